//! The probe image's pins.

use std::collections::BTreeMap;

use relight::bitstreams::{Build, Report, Target};
use relight::constraints::board::Board;
use relight::hdl::Design;
use relight::hdl::module::CU205;

use crate::folder::Folder;

fn project() -> Folder {
    Folder::new().with_stand_ins().with_project("cu205", "icebreaker")
}

fn pins(folder: &Folder, options: &str) -> BTreeMap<String, String> {
    folder.relight_alone(&format!("build relight.toml {options}")).done();
    Report::read(&folder.path("out")).unwrap().pins
}

#[test]
fn the_glass_is_where_the_modules_own_build_has_it() {
    let folder = project().edit("relight.toml", "[pins]", "[pins]\nhv_enable = 18\nd0 = 2\nd1 = 4");
    let (module, mut probe) = (pins(&folder, ""), pins(&folder, "--probe"));
    assert_eq!([&probe["hv_enable"], &probe["uart_rx"], &probe["uart_tx"]], ["18", "6", "9"]);
    probe.retain(|signal, pin| module.get(signal) != Some(pin));
    // The third button's pin is taken.
    let controls = [("button_j", "20"), ("button_k", "19")];
    assert_eq!(probe, controls.map(|(signal, pin)| (signal.into(), pin.into())).into());
}

#[test]
fn a_misspelt_glass_pin_is_refused_for_the_probe_too() {
    let folder = project().edit("relight.toml", "[pins]", "[pins]\nhv_enabel = 18");
    folder.relight_alone("build relight.toml --probe").refused(&["did you mean `hv_enable`"]);
}

#[test]
fn a_second_chain_gets_its_pin_and_lengths_need_the_probe() {
    let folder = project();
    assert_eq!(pins(&folder, "--probe --length 40 --grid-length 20")["grid_data"], "32");
    assert!(!folder.text("out/wiring.md").contains("ASSUMED tube"), "it is safe whatever the wiring");
    folder.relight_alone("build relight.toml --length 40").refused(&["--probe"]);
}

#[test]
fn a_pressed_button_is_high_and_a_missing_one_is_never_pressed() {
    let target = Target::new(Board::shipped("tang-nano-9k").unwrap());
    let design = target.fit(Design::builder(&CU205)).probe(None).build().unwrap();
    let sources: BTreeMap<_, _> = Build::new(&design, &target).unwrap().sources().into_iter().collect();
    for connection in [".button_j(!button_j)", ".button_back(1'b0)"] {
        assert!(sources["relight_top.v"].contains(connection), "{connection}");
    }
    assert!(sources["relight.cst"].contains("\"button_j\" IO_TYPE=LVCMOS18 PULL_MODE=UP"));
}
