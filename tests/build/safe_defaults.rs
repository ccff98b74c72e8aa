//! What a new project gets for a real board and tube, and what an older one keeps.

use std::collections::BTreeMap;

use crate::folder::Folder;
use crate::stand_ins::route_at;

fn warnings(folder: &Folder, arguments: &str) -> String {
    let stderr = folder.relight_alone(arguments).done().stderr;
    stderr.lines().filter(|line| line.starts_with("warning: ") && !line.contains("ASSUMED")).collect()
}

#[test]
fn a_new_project_waits_for_the_filament_in_its_bitstream_but_not_in_simulation() {
    let folder = Folder::new().with_stand_ins().with_project("cu205", "icebreaker");
    assert_eq!(warnings(&folder, "build relight.toml"), "");
    assert!(folder.text("out/wiring.md").contains("no sooner than 300 ms"));
    let seconds = |folder: &Folder| folder.relight("sim . --text Hi --json").json()["simulated_s"].as_f64().unwrap();
    assert!(seconds(&folder) < 0.03);
    let folder = folder.edit("tube.toml", "\"300 ms\"", "\"40 ms\"").edit("relight.toml", "simulated_power_up", "#");
    assert!(seconds(&folder) > 0.04);
}

#[test]
fn every_build_and_its_loading_warn_of_a_short_power_up() {
    let folder = Folder::new().with_stand_ins().with_project("cu205", "icebreaker");
    let folder = folder.edit("tube.toml", "\"300 ms\"", "\"99 ms\"").edit("tube.toml", "assumed = true", "");
    let folder = folder.with_tool("openFPGALoader", "", "true");
    for arguments in ["build cu205 --board icebreaker", "build . --probe", "build .", "flash out"] {
        assert!(warnings(&folder, arguments).contains("`power_up` is only"), "{arguments}");
    }
}

#[test]
fn an_ecp5_loads_within_its_flashs_50_mhz_whatever_the_board_file_says() {
    let folder = Folder::new().with_stand_ins().with_board("ulx3s").edit("board.toml", "38.8MHz", "62MHz");
    let folder = folder.with_tool("nextpnr-ecp5", "(Version 0.12)", &route_at(40));
    let folder = folder.with_tool("ecppack", "", "echo \"$@\" > relight.bit");
    folder.relight_alone("build cu205 --board board.toml").done();
    assert!(folder.text("out/relight.bit").contains("--freq 38.8 "));
    assert!(folder.text("out/wiring.md").contains("at 38.8 Mbit/s"));
}

/// With a filament. Gives each signal's pin, and the warnings.
fn on_the_tang_nano(folder: &Folder, project: &str) -> (BTreeMap<String, u8>, String) {
    let tube = folder.text("tube.toml") + "[filament]\nfrequency = '25kHz'\ndead_time = '1us'\n";
    std::fs::write(folder.path("heated.toml"), tube).unwrap();
    let warnings = warnings(folder, &format!("verilog {project} --tube heated.toml -o out"));
    let pin = |line: &str| {
        let (signal, pin) = line.strip_prefix("IO_LOC \"")?.strip_suffix(';')?.split_once("\" ")?;
        Some((signal.to_owned(), pin.parse().unwrap()))
    };
    (folder.text("out/relight.cst").lines().filter_map(pin).collect(), warnings)
}

#[test]
fn the_tang_nanos_glass_is_off_its_configuration_pins_unless_a_project_was_wired_so() {
    let guarded = |pins: &BTreeMap<String, u8>| ["heartbeat", "filament_a", "filament_b"].map(|signal| pins[signal]);
    let folder = Folder::new().with_project("cu205", "tang-nano-9k");
    let (new, warnings) = on_the_tang_nano(&folder, ".");
    assert_eq!((guarded(&new), warnings.as_str()), ([29, 33, 34], ""));

    let (bare, warnings) = on_the_tang_nano(&folder, "cu205 --board tang-nano-9k --set console=on");
    assert!(bare == new && warnings.contains("`pinout = 1`"), "{warnings}");

    let mut folder = folder;
    for (from, to) in [("pinout = 2", "pinout = 1"), ("pinout = 1", "")] {
        folder = folder.edit("relight.toml", from, to);
        let (old, warnings) = on_the_tang_nano(&folder, ".");
        assert_eq!((guarded(&old), old["d7"], old["busy"]), ([53, 55, 56], 34, 36));
        assert!(warnings.contains("`heartbeat` on 53") && warnings.contains("`pinout = 2`"), "{warnings}");
    }
}
