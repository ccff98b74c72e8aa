//! Projects that name the boards in `hardware/`. The boards themselves are in `tests/hardware`.

use crate::folder::Folder;
use crate::wiring::wiring_row;
use crate::{FOUR_CHAINS, PLAIN_WIRING};

pub fn project(module: &str) -> Folder {
    let folder = Folder::new();
    folder.relight(&format!("init {module} --board icebreaker --adapter pmod")).done();
    folder
}

#[test]
fn its_pins_are_the_icebreakers_usual_ones() {
    for (module, settings) in [("cu205", ""), ("cu40025", ""), ("cu24043", " --set serial=sync")] {
        let folder = project(module);
        let usual = folder.pins(&format!("{module} --board icebreaker --set console=on{settings}"));
        assert_eq!(folder.pins(&format!("relight.toml{settings}")), usual);
    }
}

#[test]
fn a_pin_may_be_named_but_not_moved() {
    let with = |line: &str| project("cu205").edit("relight.toml", "[pins]", &format!("[pins]\n{line}"));
    assert_eq!(with("d0 = 4").pins("relight.toml")["d0"], "4");
    let folder = with("hv_enable = 'PMOD2 10'");
    let place = folder.place("relight.toml", "hv_enable = 'PMOD2");
    folder.relight("build relight.toml").refused(&[&place, "`hv_enable` is on PMOD1B 7", "no pin can move"]);
}

#[test]
fn what_the_boards_cannot_serve_is_refused_with_the_reason() {
    for (driver, wiring, reason) in [
        ("logic_supply = '12V'", PLAIN_WIRING, "3.3 V to 5 V, and this tube's is 12 V"),
        ("logic_supply = '2.5V'", PLAIN_WIRING, "this tube's is 2.5 V"),
        ("hv_active = 'low'", PLAIN_WIRING, "remove `hv_active`"),
        ("", FOUR_CHAINS, "this tube has 4"),
    ] {
        let folder = project("cu205").with_tube(driver, wiring);
        for command in ["build relight.toml", "verilog relight.toml -o out"] {
            folder.relight(command).refused(&[&folder.place("relight.toml", "adapter ="), reason]);
        }
    }
    let folder = project("cu20027");
    folder.relight("build relight.toml --set jumpers=pins").refused(&["no pins for `jumpers=pins`"]);
    folder.relight("build relight.toml --set serial-polarity=inverted").refused(&["its own RS-232 receiver"]);
    folder.relight("build relight.toml --board ulx3s").refused(&["which the ulx3s is not"]);
    folder.relight("init cu205 --board ulx3s --adapter pmod -o other").refused(&["which the ulx3s is not"]);
    folder.relight("init cu205 --board icebreaker --adapter shield -o other").refused(&["unknown adapter", "pmod"]);
}

#[test]
fn the_sheet_shrinks_to_jumpers_and_wires() {
    let folder = project("cu40025");
    folder.relight("verilog relight.toml --set bus=i80 -o out").done();
    let page = folder.text("out/wiring.md");
    assert_eq!(wiring_row(&folder, "d0")[..2], ["module pin 7", "host J6 7"]);
    assert_eq!(wiring_row(&folder, "glass_blank")[1], "glass J2 7, BLANK");
    assert!(page.contains("| host JP1, BUS | 2-3, i80 |") && page.contains("never been built"), "{page}");
    assert!(!page.contains("74L") && !page.contains("Level shifters"), "{page}");
}

#[test]
fn the_probe_image_has_no_buttons_for_a_host_board_to_press() {
    let pins = project("cu205").pins("relight.toml --probe --length 96");
    assert!(pins["heartbeat"] == "36" && pins.keys().all(|signal| !signal.starts_with("button")), "{pins:?}");
}

/// The stand-in's design needs 3.1 ns of hold, which the bare FPGA may.
#[test]
fn a_build_with_under_3_ns_of_hold_to_spare_at_the_connector_fails() {
    let folder = project("cu205").with_stand_ins();
    folder.relight_alone("build relight.toml").ended_with(1, &["data hold is 7.5 ns, and may be at most 7"]);
    folder.relight_alone("build cu205 --board icebreaker").done();
}
