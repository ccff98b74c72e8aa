//! What `wiring.md` tells those who build their own circuit.

use relight::hdl::module::MODULES;

use crate::PLAIN_WIRING;
use crate::folder::Folder;

/// The cells of the row of `out/wiring.md` for `signal`, after its name.
pub fn wiring_row(folder: &Folder, signal: &str) -> Vec<String> {
    let page = folder.text("out/wiring.md");
    let row = page.lines().find(|line| line.starts_with(&format!("| `{signal}` |"))).expect(signal);
    row.split('|').skip(2).take(6).map(|cell| cell.trim().to_owned()).collect()
}

#[test]
fn wiring_joins_the_datasheets_pins_to_the_header_through_safe_parts() {
    let folder = Folder::new().with_stand_ins();
    folder.relight_alone("build cu20029 --board icebreaker").done();
    assert_eq!(wiring_row(&folder, "d0"), ["module pin 8", "PMOD1A 1", "4", "in", "input buffer", ""]);
    assert_eq!(wiring_row(&folder, "wr_n"), ["module pin 9", "PMOD2 2", "25", "in", "Schmitt buffer", ""]);
    assert_eq!(wiring_row(&folder, "busy"), ["module pin 12", "PMOD2 7", "26", "out", "5 V driver", "4.7 k to 3.3 V"]);
    assert_eq!(wiring_row(&folder, "hv_enable")[5], "2.2 k to ground");
}

#[test]
fn the_guard_forces_blank_to_dark_on_the_drivers_supply_whichever_level_that_is() {
    for (level, resistor) in [("high", "4.7 k to the driver's supply"), ("low", "4.7 k to ground")] {
        let folder = Folder::new().with_stand_ins().with_project("cu205", "icebreaker");
        let folder = folder.edit("tube.toml", "# blank_active = \"high\"", &format!("blank_active = \"{level}\""));
        folder.relight_alone("build relight.toml").done();
        assert_eq!(wiring_row(&folder, "glass_blank")[4..], ["heartbeat guard", resistor]);
        let test = format!(
            "Lift the `heartbeat` wire at the FPGA board while `hv_enable` stays high. The switch must open, and the \
             driver's blank must stay {level}."
        );
        assert!(folder.text("out/wiring.md").contains(&test));
    }
}

#[test]
fn every_image_asks_for_the_same_monostable_and_no_weak_pull() {
    let folder = Folder::new().with_stand_ins();
    for image in ["cu205", "cu40025", "cu24043", "cu20029 --probe --length 96"] {
        folder.relight_alone(&format!("build {image} --board icebreaker")).done();
        let page = folder.text("out/wiring.md");
        assert!(
            page.contains("**R = 18 k** (1 %) and **C = 100 nF** (5 %, C0G). Its pulse is 1.5 to 2.1 ms"),
            "{page}"
        );
        assert!(!page.contains("10 k to"), "{page}");
    }
}

#[test]
fn wiring_knows_every_modules_connector() {
    let folder = Folder::new().with_stand_ins();
    for module in MODULES {
        folder.relight_alone(&format!("build {} --board icebreaker", module.short_name)).done();
        let page = folder.text("out/wiring.md");
        assert!(page.contains("| module pin ") && !page.contains("| the host |"), "{page}");
    }
}

#[test]
fn rs232_stays_off_the_logic_and_sbusy_swings_from_0_to_5_volts_in_either_polarity() {
    let folder = Folder::new().with_stand_ins();
    for (polarity, sin, sbusy) in [
        ("normal", "RS-232 receiver", ["5 V inverter", "4.7 k to 3.3 V"]),
        ("inverted", "clamp and buffer", ["5 V driver", "2.2 k to ground"]),
    ] {
        folder.relight_alone(&format!("build cu20027 --board icebreaker --set serial-polarity={polarity}")).done();
        assert_eq!(wiring_row(&folder, "sin")[4], sin);
        assert_eq!(wiring_row(&folder, "sbusy")[4..], sbusy);
    }
}

#[test]
fn the_sheet_follows_the_drivers_logic_supply() {
    for (supply, buffer, monostable) in [
        ("5 V", "74AHCT541", "74LV123A"),
        ("3.3 V", "74LVC8T245", "74LV123A"),
        ("1.8 V", "74LVC8T245", "74LVC1G123"),
        ("12 V", "CD4504B", "CD4538B"),
    ] {
        let folder = Folder::new().with_tube(&format!("logic_supply = '{supply}'"), PLAIN_WIRING);
        folder.relight("verilog cu205 --board icebreaker --tube tube.toml -o out").done();
        let (name, page) = (format!("{supply} driver to the tube"), folder.text("out/wiring.md"));
        assert_eq!(wiring_row(&folder, "glass_clock")[4], name);
        assert!(page.lines().any(|line| line.starts_with(&format!("| {name} |")) && line.contains(buffer)), "{page}");
        assert!(page.contains(&format!("Trigger a {monostable}")), "{page}");
    }
}

#[test]
fn an_active_low_enable_is_pulled_up_and_inverted_for_the_guard() {
    let folder = Folder::new().with_tube("hv_active = 'low'", PLAIN_WIRING);
    folder.relight("verilog cu205 --board icebreaker --tube tube.toml -o out").done();
    assert_eq!(wiring_row(&folder, "hv_enable")[5], "4.7 k to 3.3 V");
    let page = folder.text("out/wiring.md");
    assert!(page.contains("the inverse of `hv_enable`") && page.contains("`hv_enable` stays low"), "{page}");
}

#[test]
fn a_driver_whose_polarity_is_a_guess_is_not_put_on_a_board() {
    let folder = Folder::new().with_tube("", PLAIN_WIRING).edit("tube.toml", "max6921", "pt6306");
    folder.relight("build cu205 --board icebreaker --tube tube.toml").refused(&["`blank_active` and `data_active`"]);
}
