//! `relight flash`, against the real openFPGALoader and a stand-in.

use std::collections::BTreeSet;

use crate::folder::Folder;

/// With a finished build in `out`, for a board that openFPGALoader knows as `loader`.
fn built_for(loader: &str) -> Folder {
    let folder = Folder::new().with_stand_ins().with_board("icebreaker");
    let folder = folder.edit("board.toml", "board = \"ice40_generic\"", loader);
    folder.relight_alone("build cu205 --board board.toml").done();
    folder
}

fn with_loader(script: &str) -> Folder {
    built_for("board = \"ice40_generic\"").with_tool("openFPGALoader", "", script)
}

/// The real program checks its options and the board's name before it looks on USB. The serial number is no real
/// board's, so this cannot write to one that happens to be plugged in.
#[test]
fn the_real_loader_takes_the_arguments_and_finds_no_board() {
    let flash =
        |folder: &Folder, options| folder.relight(&format!("flash out {options} -- --ftdi-serial no-such-board"));
    let shipped = relight::constraints::board::SHIPPED.iter();
    let loaders: BTreeSet<_> =
        shipped.filter_map(|(_, text)| text.split_once("[loader]\n")?.1.split("\n\n").next()).collect();
    assert_eq!(loaders.len(), 4);
    for loader in loaders.into_iter().chain(["cable = \"digilent_hs2\""]) {
        let folder = built_for(loader);
        flash(&folder, "").ended_with(1, &["write to flash", "no board is attached"]);
        flash(&folder, "--sram").ended_with(1, &["write to ram", "no board is attached"]);
    }
    flash(&built_for("board = \"no_such_name\""), "").ended_with(1, &["could not load"]);
}

/// Any other option, such as a bulk erase or an offset, could reach the font.
#[test]
fn the_loader_is_asked_to_write_the_bitstream_and_nothing_else() {
    let folder = with_loader("echo \"$@\" > arguments");
    let bitstream = folder.path("out/relight.bin").canonicalize().unwrap();
    for (options, expected) in
        [("", "--write-flash --verify"), ("--sram", "--write-sram"), ("-- -v", "--write-flash --verify -v")]
    {
        folder.relight_alone(&format!("flash out {options}")).done();
        assert_eq!(folder.text("arguments"), format!("--board=ice40_generic {expected} {}\n", bitstream.display()));
    }
}

#[test]
fn the_upduino_is_loaded_through_its_own_kind_of_cable() {
    let folder = Folder::new().with_stand_ins().with_tool("openFPGALoader", "", "echo \"$@\" > arguments");
    folder.relight_alone("build cu205 --board upduino").done();
    folder.relight_alone("flash out").done();
    assert!(folder.text("arguments").starts_with("--board=ice40_generic --cable=ft232 --write-flash"));
}

#[test]
fn a_loader_that_fails_fails_the_command_even_with_status_0() {
    for (script, complaint) in [
        ("echo 'Wait for CDONE FAIL'", "could not load"),
        ("echo 'Error: block protection is set'; echo 'Wait for CDONE DONE'", "-- --unprotect-flash"),
        ("echo 'Verifying write (May take time)'; echo 'Verification failed at 4096'", "failed at 4096"),
        ("echo 'write en: Error'", "could not load"),
        ("echo 'Failed to read flash'", "could not load"),
        ("exit 1", "could not load"),
        ("echo 'unable to open ftdi device: -4 (usb_open() failed)' >&2; exit 1", "udev rules"),
    ] {
        with_loader(script).relight_alone("flash out").ended_with(1, &[complaint]);
    }
}

#[test]
fn a_write_that_was_not_checked_is_warned_of_and_a_path_or_a_status_bit_is_no_failure() {
    for (script, unchecked) in [
        ("echo \"Parse $4\"; printf '\\tFail Flag\\nVerifying write\\n'", false),
        ("echo 'writing verification not supported'; echo 'CRC check: Success'", false),
        ("echo 'writing verification not supported'", true),
    ] {
        let folder = with_loader(script);
        std::fs::rename(folder.path("out"), folder.path("fail-safe")).unwrap();
        assert_eq!(folder.relight_alone("flash fail-safe").done().stderr.contains("did not check"), unchecked);
    }
}

#[test]
fn a_missing_loader_is_named_with_its_package() {
    built_for("board = \"ulx3s\"").relight_alone("flash out").ended_with(1, &["apt install openfpgaloader"]);
}

#[test]
fn only_a_whole_build_is_loaded() {
    let build = || with_loader("true");
    build().relight_alone("flash elsewhere").refused(&["elsewhere", "relight build"]);
    build().with("out/relight.bin", "cut short").relight_alone("flash out").refused(&["not the file"]);
    build().with("out/report.json", "{").relight_alone("flash out").refused(&["not a build's report"]);
    build().edit("out/report.json", "\"format\": 1", "\"format\": 2").relight_alone("flash out").refused(&["newer"]);
    build().edit("out/report.json", "\"ice40_generic\"", "null").relight_alone("flash out").refused(&["[loader]"]);
}
