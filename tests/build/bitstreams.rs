//! Real builds, with the pinned tools: every module on the iCEBreaker, and one hard case on each other board.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use relight::bitstreams::Report;
use relight::hdl::font::{FontFile, Glyph};
use relight::hdl::module::{CU205, CU20027, CU20029, CU24043, CU40025, MODULES, SHIPPED};
use relight::hdl::{Design, Module, Series};
use relight::support::files::sha256;

use crate::common;
use crate::folder::{Folder, relight};

/// The command, with the tools' runs kept from one run of the tests to the next.
fn keeping_routes(arguments: &str) -> Command {
    let mut command = relight(arguments);
    command.env("RELIGHT_KEEP_ROUTES", "tests");
    command
}

/// The folder of a module's verified iCEBreaker build, which is made once for all the tests.
fn verified(module: &Module) -> PathBuf {
    static MADE: [OnceLock<PathBuf>; MODULES.len()] = [const { OnceLock::new() }; MODULES.len()];
    let index = MODULES.iter().position(|other| other.short_name == module.short_name).unwrap();
    let make = || {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(module.short_name);
        let arguments = format!("build {} --board icebreaker --pinned-tools --verify -o", module.short_name);
        Folder::new().run(keeping_routes(&arguments).arg(&folder)).done();
        folder
    };
    MADE[index].get_or_init(make).clone()
}

/// Builds into `out`, and checks that the report describes a bitstream that meets timing.
fn build(folder: &Folder, arguments: &str) -> Report {
    folder.run(&mut keeping_routes(&format!("build {arguments} --pinned-tools"))).done();
    let report = Report::read(&folder.path("out")).unwrap();
    assert_eq!(report.sha256, Some(sha256(folder.read(&format!("out/{}", report.bitstream.as_ref().unwrap())))));
    assert!(report.fmax_mhz.unwrap() >= report.clock_mhz && report.logic_cells.unwrap() > 50, "{report:?}");
    report
}

/// `output` is the figure for the slowest pin that the strobe drives.
fn assert_meets_its_targets(module: &Module, most_cells: u64, least_fmax_mhz: f64, output: &str) {
    let report = Report::read(&verified(module)).unwrap();
    assert!(report.verified && (300..=most_cells).contains(&report.logic_cells.unwrap()), "{report:?}");
    assert!(report.clock_mhz == 12.0 && report.fmax_mhz.unwrap() >= least_fmax_mhz, "{report:?}");
    assert!(report.pin_timing.iter().all(|figure| figure.margin_ns >= 0.0), "{report:?}");
    // The pads, a global buffer and a register alone take this long.
    assert!(report.pin_timing.iter().any(|figure| figure.name == output && figure.routed_ns > 8.0), "{report:?}");
}

#[test]
fn the_t_series_meets_its_targets_on_the_icebreaker() {
    assert_meets_its_targets(&CU205, 799, 24.0, "strobe to BUSY");
    assert_meets_its_targets(&CU20029, 799, 24.0, "strobe to BUSY");
}

#[test]
fn the_cu40025_meets_its_targets_on_the_icebreaker() {
    assert_meets_its_targets(&CU40025, 799, 24.0, "M68 strobe to read data");
}

#[test]
fn a_u_sibling_meets_its_targets_on_the_three_wire_port() {
    let report = build(&Folder::new(), "cu20045 --set bus=serial --board icebreaker --verify");
    assert!(report.verified && report.fmax_mhz.unwrap() >= 24.0, "{report:?}");
    assert!(report.pin_timing.iter().all(|figure| figure.margin_ns >= 0.0), "{report:?}");
    assert!(report.pin_timing.iter().any(|figure| figure.name == "SCK to read data" && figure.routed_ns > 8.0));
}

#[test]
fn the_y_series_meets_its_targets_on_the_icebreaker() {
    assert_meets_its_targets(&CU24043, 3_500, 18.0, "strobe to PBUSY");
    assert_meets_its_targets(&CU20027, 3_500, 18.0, "strobe to PBUSY");
}

#[test]
fn the_size_for_which_the_y_series_is_refused_is_within_a_tenth_of_a_real_builds() {
    let refusal = Folder::new().relight("verilog cu24043 --board icestick -o out").stderr;
    let mut counts = refusal.split_once("needs about ").unwrap().1.split(' ').filter_map(|word| word.parse().ok());
    let report = Report::read(&verified(&CU24043)).unwrap();
    for real in [report.logic_cells.unwrap(), report.block_rams.unwrap()] {
        assert!(real.abs_diff(counts.next().unwrap()) <= real / 10, "{refusal} {report:?}");
    }
}

/// The costliest series always, and every module in the sweep.
#[test]
fn the_console_takes_at_most_400_logic_cells_and_one_block_ram_of_the_icebreaker() {
    let modules: &[&Module] = if common::is_sweep() { SHIPPED } else { const { &[&CU20029] } };
    for module in modules {
        let size = |options| build(&Folder::new(), &format!("{} --board icebreaker {options}", module.short_name));
        let (off, on) = (size(""), size("--set console=on --verify"));
        assert!((100..=400).contains(&(on.logic_cells.unwrap() - off.logic_cells.unwrap())), "{off:?} {on:?}");
        assert_eq!(on.block_rams.unwrap(), off.block_rams.unwrap() + 1);
        assert!(on.verified && on.pin_timing.iter().all(|figure| figure.margin_ns >= 0.0), "{on:?}");
    }
}

/// With the console, as `init` has them. One bitstream is read back always, and the sweep builds every module.
#[test]
fn the_t_and_u_series_fit_the_icestick_at_twice_its_clock() {
    let modules = SHIPPED.iter().filter(|module| module.series() != Series::Y);
    for module in modules.filter(|module| common::is_sweep() || module.short_name == CU20029.short_name) {
        let folder = Folder::new();
        let report = build(&folder, &format!("{} --board icestick --set console=on --verify", module.short_name));
        assert!(report.verified && report.device == "hx1k" && report.fmax_mhz.unwrap() >= 24.0, "{report:?}");
        assert!(report.block_rams.unwrap() <= 16, "{report:?}");
        assert!(!report.pin_timing.is_empty() && report.pin_timing.iter().all(|figure| figure.margin_ns >= 0.0));
        // Its time from power-on holds only for this length and this range.
        let bits = 8 * folder.read("out/relight.bin").len();
        folder.relight(&format!("verilog {} --board icestick -o unbuilt", module.short_name)).done();
        assert!(folder.text("unbuilt/wiring.md").contains(&format!(" {bits} bits")), "{bits}");
        assert_asks_for_the_fastest_configuration(&folder.path("out/relight.bin"));
    }
}

/// No pattern can be stored once for two codes, as with a font that was learnt from a real module.
#[test]
fn a_font_with_a_glyph_for_every_code_fits_the_icestick() {
    for module in [&CU20029, &CU40025] {
        let design = Design::builder(module).build().unwrap();
        let (mut font, mut random) = (FontFile::new("Noise."), fastrand::Rng::with_seed(1));
        for table in design.tables() {
            font.codes(table, 7, (0..=u8::MAX).map(|code| (code, Glyph::from_bytes([(); 5].map(|()| random.u8(..))))));
        }
        let folder = Folder::new().with("font.txt", font.text());
        let report = build(&folder, &format!("{} --board icestick --font font.txt", module.short_name));
        assert!(report.fmax_mhz.unwrap() >= 24.0, "{report:?}");
    }
}

#[test]
fn the_adapter_leaves_3_ns_of_hold_at_the_hosts_connector() {
    for module in ["cu20029", "cu40025", "cu24043"] {
        let figures = build(&crate::adapter::project(module), "relight.toml").pin_timing;
        let holds: Vec<_> = figures.iter().filter(|figure| figure.name.ends_with("hold")).collect();
        assert!(!holds.is_empty() && holds.iter().all(|figure| figure.margin_ns >= 3.0), "{figures:?}");
        assert!(figures.iter().all(|figure| figure.margin_ns >= 0.0), "{figures:?}");
    }
}

#[test]
#[ignore = "for tests/sweep"]
fn the_siblings_meet_timing_on_the_icebreaker() {
    for module in &SHIPPED[MODULES.len()..] {
        let report = build(&Folder::new(), &format!("{} --board icebreaker", module.short_name));
        assert!(report.pin_timing.iter().all(|figure| figure.margin_ns >= 0.0), "{report:?}");
    }
}

/// Stand-in tools hand over a real bitstream that has two data pins the other way round.
#[test]
fn verify_catches_a_bitstream_that_is_not_the_design() {
    let folder = Folder::new().with_stand_ins().with_project("cu205", "icebreaker");
    // As in that bitstream, so that only the pins differ.
    let folder = folder.edit("tube.toml", "power_up = \"300 ms\"", "power_up = \"1 ms\"");
    let other = verified(&CU205).join("relight.bin");
    // With the hash in its text, a kept run of this tool is of this bitstream.
    let pack = format!("cp '{}' relight.bin # {}", other.display(), sha256(fs::read(&other).unwrap()));
    let folder = folder.with_tool("icepack", "", &pack).edit("relight.toml", "[pins]", "[pins]\nd0 = 2\nd1 = 4");
    let folder = folder.with_tool("yosys", "Yosys 0.99", "cp /usr/share/yosys/ice40/cells_sim.v cells.v");
    let path = format!("{}:{}", folder.path("bin").display(), std::env::var("PATH").unwrap());
    let outcome = folder.run(keeping_routes("build relight.toml --verify").env("PATH", path));
    outcome.ended_with(1, &["unlike the design on the parallel port: it shows"]);
    assert!(!folder.path("out/relight.bin").exists());
}

#[test]
fn verify_says_at_once_what_it_cannot_do() {
    let folder = Folder::new();
    folder.relight("build cu205 --board ulx3s --verify").refused(&["only an iCE40"]);
    folder.relight_alone("build cu205 --board icebreaker --verify").ended_with(1, &["apt install fpga-icestorm"]);
}

#[test]
fn an_ice40_bitstream_asks_for_the_fastest_configuration_and_passes_its_crc() {
    assert_asks_for_the_fastest_configuration(&verified(&CU205).join("relight.bin"));
}

fn assert_asks_for_the_fastest_configuration(bitstream: &Path) {
    let log = Folder::new().run(Command::new("iceunpack").arg("-v").arg(bitstream).arg("unpacked")).done().stderr;
    assert!(log.contains("freqrange to 'high'") && log.contains("CRC Check OK"), "{log}");
}

#[test]
fn a_release_has_the_same_bytes_as_another_build_and_a_true_checksum_for_every_file() {
    let folder = Folder::new();
    // Kept apart, so that the two come from separate runs of the tools.
    folder.run(relight("release --module cu205 --board icebreaker").env("RELIGHT_KEEP_ROUTES", "tests-again")).done();
    for name in ["relight.bin", "wiring.md"] {
        let released = folder.read(&format!("dist/cu205-icebreaker/{name}"));
        assert!(released == fs::read(verified(&CU205).join(name)).unwrap(), "{name}");
    }
    let script = "cd dist && sha256sum --check --quiet SHA256SUMS && find . -type f | wc -l";
    let files = folder.run(Command::new("sh").args(["-c", script])).done().stdout;
    assert_eq!(folder.text("dist/SHA256SUMS").lines().count() + 1, files.trim().parse::<usize>().unwrap());
}

#[test]
fn missed_timing_fails_with_nextpnrs_own_line_and_no_bitstream() {
    let folder = Folder::new().with_board("icebreaker").edit("board.toml", "12MHz", "100MHz");
    folder
        .run(&mut keeping_routes("build cu205 --board board.toml --pinned-tools"))
        .ended_with(1, &["FAIL at 100.00 MHz"]);
    assert!(!folder.path("out/relight.bin").exists());
}

#[test]
fn the_hx8k_breakout_takes_the_probe_image() {
    let report = build(&Folder::new(), "cu20029 --board hx8k-breakout --probe --length 128");
    assert!(report.probe && report.pins["uart_rx"] == "B10", "{report:?}");
}

#[test]
fn the_tang_nano_meets_hold_time_with_the_y_series_wide_rom() {
    let folder = Folder::new();
    assert!(build(&folder, "cu20027 --board tang-nano-9k").fmax_mhz.unwrap() >= 27.0);
}

#[test]
fn the_tang_nano_takes_a_two_way_data_bus() {
    let folder = Folder::new();
    assert_eq!(build(&folder, "cu40025 --board tang-nano-9k").clock_mhz, 27.0);
    assert!(folder.text("out/yosys.log").lines().any(|line| line.split_whitespace().eq(["8", "IOBUF"])));
}

#[test]
fn the_ulx3s_reaches_its_flash_clock_through_usrmclk() {
    let folder = Folder::new();
    let report = build(&folder, "cu24043 --board ulx3s");
    assert_eq!(["flash_cs_n", "flash_mosi", "flash_miso"].map(|name| report.pins[name].as_str()), ["R2", "W2", "V2"]);
    let log = folder.text("out/nextpnr.log");
    assert!(log.lines().any(|line| line.split_whitespace().skip(1).take(2).eq(["USRMCLK:", "1/"])), "{log}");
}
