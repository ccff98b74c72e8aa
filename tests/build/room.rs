//! What does not fit a board is refused, with the counts and the boards that would do.

use crate::folder::Folder;

#[test]
fn the_y_series_is_refused_for_the_icestick_before_any_tool_runs_or_file_is_written() {
    let folder = Folder::new();
    for command in ["init cu24043", "verilog cu20027 -o out", "build cu22042", "release --module cu24063"] {
        let parts = ["logic cells and", "hx1k has 1280 and 16", "use the icebreaker, upduino or hx8k-breakout"];
        folder.relight_alone(&format!("{command} --board icestick")).refused(&parts);
        assert!(folder.names().is_empty(), "{command}");
    }
    folder.relight("verilog cu24043 --board icestick --probe -o out").done();
}

#[test]
fn a_design_that_nextpnr_finds_too_large_is_told_its_counts_and_the_boards_that_hold_them() {
    for (cells, rams, boards) in [
        (900, 17, "use the icebreaker, upduino or hx8k-breakout"),
        (1_281, 16, "use the icebreaker, upduino or hx8k-breakout"),
        (900, 31, "use the hx8k-breakout"),
        (900, 33, "use a larger FPGA"),
    ] {
        let log =
            format!(r"Info: \t ICESTORM_LC: {cells}/ 1280 1%%\nInfo: \t ICESTORM_RAM: {rams}/ 16 1%%\nERROR: full\n");
        let folder = Folder::new().with_stand_ins();
        let folder = folder.with_tool("nextpnr-ice40", "nextpnr-0.12", &format!("printf '{log}'; exit 1"));
        let counts =
            format!("needs {cells} logic cells and {rams} block RAMs, and the icestick's hx1k has 1280 and 16");
        folder.relight_alone("build cu205 --board icestick").ended_with(1, &[&counts, boards]);
    }
}

#[test]
fn too_many_pins_are_refused_with_boards_that_take_them() {
    let folder = Folder::new();
    let design = "cu20029 --tube noritake-independent --set jumpers=pins";
    let build = |board: &str| folder.relight(&format!("verilog {design} --board {board} -o out"));
    build("icestick").refused(&["needs 26 pins", "icestick has 24", "use the upduino, hx8k-breakout or ulx3s"]);
    for board in ["upduino", "hx8k-breakout", "ulx3s"] {
        build(board).done();
    }
}
