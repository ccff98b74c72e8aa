//! The XEM6010. Run these with the feature too: `bitstreams/xem6010/cargo test --test build xem6010`.

use crate::folder::Folder;

#[cfg(not(feature = "xem6010"))]
#[test]
fn without_the_feature_the_board_says_how_to_get_it() {
    let folder = Folder::new();
    for command in ["build", "verilog"] {
        folder.relight(&format!("{command} cu205 --board xem6010 -o out")).refused(&["`xem6010` feature", "install"]);
    }
    assert!(folder.names().is_empty());
}

#[cfg(feature = "xem6010")]
mod with_the_feature {
    use relight::hdl::module::MODULES;

    use super::*;

    const BUILD: &str = "build cu205 --board xem6010";

    #[test]
    fn without_ise_a_build_gives_the_sources_and_says_that_there_is_no_bitstream() {
        for module in MODULES {
            let folder = Folder::new();
            let said = folder.relight_alone(&format!("build {} --board xem6010 -o .", module.short_name)).done().stdout;
            assert!(said.contains("NO BITSTREAM") && said.contains("xtclsh relight.tcl"), "{said}");
            let names = ["relight.tcl", "relight.ucf", "relight.v", "relight_top.v", "report.json", "wiring.md"];
            assert_eq!(folder.names(), names);
            assert!(folder.report(".")["bitstream"].is_null());
        }
    }

    #[test]
    fn the_pin_file_has_the_support_crates_clock_and_leds_and_frees_the_strobes() {
        let folder = Folder::new();
        folder.relight("verilog cu205 --board xem6010 -o .").done();
        let ucf = folder.text("relight.ucf");
        for line in [
            "NET clock LOC=AB13;",
            "PERIOD SystemClk 10 ns",
            "NET led<0> LOC=Y17;",
            "NET \"d0\" LOC=W20 | IOSTANDARD=LVCMOS33;",
            "NET \"wr_n\" CLOCK_DEDICATED_ROUTE = FALSE;",
        ] {
            assert!(ucf.contains(line), "no {line} in {ucf}");
        }
        assert!(ucf.lines().all(|line| line.ends_with(';')), "{ucf}");
    }

    #[test]
    fn a_board_file_that_disagrees_with_the_support_crate_is_refused() {
        for (from, to) in [("\"AB13\"", "\"Y11\""), ("\"100MHz\"", "\"50MHz\"")] {
            let folder = Folder::new().with_board("xem6010").edit("board.toml", from, to);
            folder.relight("build cu205 --board board.toml").refused(&["100 MHz on AB13"]);
        }
    }

    /// Only a stand-in: the real ISE has never run this script.
    #[test]
    fn ise_is_run_if_it_is_there_and_must_meet_timing() {
        let ise = |verdict| format!("[ -f \"$1\" ] && echo bits > relight_top.bit && echo 'Release 14.7 {verdict}'");
        let folder = Folder::new().with_tool("xtclsh", "", &ise("All constraints were met."));
        folder.relight_alone(BUILD).done();
        assert_eq!(folder.text("out/relight.bit"), "bits\n");
        assert_eq!(folder.report("out")["tools"]["ise"], "14.7");

        let folder = folder.with_tool("xtclsh", "", &ise("1 constraint not met."));
        folder.relight_alone(BUILD).ended_with(1, &["1 constraint not met"]);
        assert!(!folder.path("out/relight.bit").exists());
    }

    #[test]
    fn yosys_synthesises_it_for_the_spartan_6() {
        let folder = Folder::new();
        folder.relight("verilog cu40025 --board xem6010 -o .").done();
        let script = "read_verilog relight.v relight_top.v; synth_xilinx -family xc6s -flatten -top relight_top; \
                      check -assert; select -assert-min 100 t:FD*; select -assert-count 8 t:IOBUF";
        folder.printed_by("yosys", &["yosys", "-q", "-p", script]);
    }
}
