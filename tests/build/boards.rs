//! Board files, shipped and users' own.

use relight::constraints::board::{self, Board};
use relight::hdl::module::MODULES;

use crate::folder::Folder;
use crate::untidy;

const OPEN_BOARDS: [(&str, &str); 5] = [
    ("icebreaker", "relight.pcf"),
    ("upduino", "relight.pcf"),
    ("hx8k-breakout", "relight.pcf"),
    ("ulx3s", "relight.lpf"),
    ("tang-nano-9k", "relight.cst"),
];

#[test]
fn list_shows_every_board_under_the_name_in_its_file() {
    let listing = Folder::new().relight("list").done().stdout;
    assert_eq!(board::SHIPPED.len(), 7);
    for (name, _) in board::SHIPPED {
        assert_eq!(Board::shipped(name).unwrap().name, *name);
        assert!(listing.contains(&format!("\n  {name} ")), "{listing}");
    }
}

#[test]
fn every_module_fits_every_large_board_at_its_clock() {
    for ((board, pin_file), clock) in OPEN_BOARDS.into_iter().zip([12, 12, 12, 25, 27]) {
        for module in MODULES {
            let folder = Folder::new();
            folder.relight(&format!("verilog {} --board {board} -o .", module.short_name)).done();
            assert_eq!(folder.names(), [pin_file, "relight.v", "relight_top.v", "wiring.md"]);
            assert!(folder.text("relight.v").contains(&format!("// Clock: {clock} MHz")));
        }
    }
}

#[test]
fn an_untidy_copy_of_a_board_file_works_like_the_shipped_one() {
    for (board, pin_file) in OPEN_BOARDS {
        let folder = Folder::new().with_board(board);
        let text = untidy(&folder.text("board.toml"));
        let folder = folder.with("board.toml", text);
        folder.relight(&format!("verilog cu205 --board {} -o shipped", board.to_uppercase())).done();
        folder.relight("verilog cu205 --board board.toml -o own").done();
        for name in [pin_file, "relight_top.v"] {
            assert_eq!(folder.text(&format!("own/{name}")), folder.text(&format!("shipped/{name}")));
        }
        let (own, shipped) = (Board::read(&folder.path("board.toml")).unwrap(), Board::shipped(board).unwrap());
        assert_eq!((own.fpga, own.flash, own.buttons), (shipped.fpga, shipped.flash, shipped.buttons));
    }
}

#[test]
fn the_manuals_board_file_has_just_enough_pins() {
    let manual = include_str!("../../docs/boards.md");
    let example = manual.split("```toml\n").find(|block| block.starts_with("format = 1")).unwrap();
    let folder = Folder::new().with("board.toml", example.split("```").next().unwrap());
    assert_eq!(folder.pins("cu205 --board board.toml").len(), 1 + 18);
    let folder = folder.edit("board.toml", " 48\"", "\"");
    folder.relight("verilog cu205 --board board.toml -o out").refused(&["needs 18 pins", "has 17"]);
}

#[test]
fn a_fault_in_a_board_file_is_refused_with_its_line() {
    for (from, to, complaint) in [
        ("format = 1", "format = 2", "formats up to 1"),
        ("\"ice40\"", "\"ice4O\"", "did you mean `ice40`"),
        ("\"12MHz\"", "\"12000000\"", "not a rate"),
        ("title =", "titel =", "did you mean `title`"),
        ("0x40000", "0x41000", "multiple of 0x2000"),
        ("0x40000", "0x1000000", "below 0x1000000"),
        ("43 38 34", "43 35 34", "pin 35 is already used at board.toml:"),
        ("43 38 34", "43 4 34", "pin 4 is already used"),
        ("rx = \"6\"", "rx = \"16\"", "pin 16 is already used"),
        ("43 38 34", "43 15 34", "pin 15 is already used"),
        ("sck = \"15\"", "sck = \"USRMCLK\"", "not an FPGA pin"),
    ] {
        let folder = Folder::new().with_board("icebreaker").edit("board.toml", from, to);
        folder
            .relight("verilog cu205 --board board.toml -o out")
            .refused(&[&folder.place("board.toml", to), complaint]);
    }
}

#[test]
fn no_name_in_a_board_file_can_reach_a_script_as_anything_but_a_word() {
    for (board, from, to) in [
        ("icebreaker", "\"icebreaker\"", r#""x\nmodule other; endmodule""#),
        ("icebreaker", "\"up5k\"", r#""run other.py""#),
        ("icebreaker", "\"sg48\"", r#""sg48 --run other.py""#),
        ("icebreaker", "\"35\"", r#""35\nset_io other 1""#),
        ("icebreaker", "\"12\"", r#""12; assign x = 1""#),
        ("icebreaker", "43 38", "43;38"),
        ("icebreaker", "\"ice40_generic\"", r#""--bulk-erase""#),
        ("tang-nano-9k", "\"GW1N-9C\"", r#""GW1N-9C --other""#),
        ("tang-nano-9k", "\"LVCMOS18\"", r#""LVCMOS18; IO_LOC""#),
        ("xem6010", "\"xc6slx45\"", r#""[puts 1]""#),
    ] {
        let folder = Folder::new().with_board(board).edit("board.toml", from, to);
        folder.relight("verilog cu205 --board board.toml -o out").refused(&[&folder.place("board.toml", to)]);
    }
}

#[test]
fn the_upduinos_serial_port_deselects_the_flash_whose_wires_it_shares() {
    let folder = Folder::new();
    let probe = folder.pins("cu24043 --board upduino --probe");
    assert_eq!(["uart_rx", "uart_tx", "high_16"].map(|name| probe[name].as_str()), ["15", "14", "16"]);
    let module = folder.pins("cu24043 --board upduino");
    let flash = ["flash_cs_n", "flash_sck", "flash_mosi", "flash_miso"];
    assert_eq!(flash.map(|name| module[name].as_str()), ["16", "15", "14", "17"]);
    assert!(!module.contains_key("high_16"));
}

#[test]
fn the_icestick_has_the_glass_on_its_pmod_and_its_irda_transceiver_shut_down() {
    let pins = Folder::new().pins("cu20029 --board icestick");
    let glass = ["glass_clock", "glass_data", "glass_latch", "glass_blank", "hv_enable", "heartbeat"];
    assert_eq!(glass.map(|name| pins[name].as_str()), ["78", "79", "80", "81", "87", "88"]);
    assert_eq!(pins["high_107"], "107");
}

#[test]
fn a_clock_too_slow_for_the_module_is_refused() {
    let folder = Folder::new().with_board("icebreaker").edit("board.toml", "12MHz", "1MHz");
    folder.relight("build cu205 --board board.toml").refused(&["needs a clock of", "not 1 MHz"]);
}
