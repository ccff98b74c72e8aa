//! The console on a board: where `init` turns it on, its pins, and the build's name.

use relight::hdl::console::Identity;
use relight::hdl::module::CU205;

use crate::common::design;
use crate::folder::Folder;

fn has_console(folder: &Folder) -> bool {
    folder.text("relight.toml").contains("\nconsole = \"on\"\n")
}

#[test]
fn init_turns_it_on_where_the_board_has_a_serial_port_that_is_free() {
    for (module, board, expected) in [
        ("cu205", "icestick", true),
        ("cu24043", "icebreaker", true),
        ("cu40025", "upduino", true),
        // Its serial port is on the wires of the font's flash.
        ("cu24043", "upduino", false),
    ] {
        assert_eq!(has_console(&Folder::new().with_project(module, board)), expected, "{module} {board}");
    }
}

#[test]
fn init_leaves_it_off_without_a_serial_port_or_a_clock_that_suits() {
    for (from, to) in [("[serial]\nrx = \"6\"\ntx = \"9\"\n", ""), ("12MHz", "12.5MHz")] {
        let folder = Folder::new().with_board("icebreaker").edit("board.toml", from, to);
        assert!(!has_console(&folder.with_project("cu205", "board.toml")), "{from}");
    }
}

#[test]
fn it_takes_the_boards_own_port_and_led_and_moves_no_other_pin() {
    for (board, own) in [("icebreaker", ["6", "9", "37"]), ("icestick", ["9", "8", "95"])] {
        let folder = Folder::new();
        let mut on = folder.pins(&format!("cu20029 --board {board} --set console=on"));
        assert!(folder.text("pins/relight.pcf").contains(&format!("-pullup yes uart_rx {}", own[0])));
        assert_eq!(["uart_rx", "uart_tx", "led"].map(|name| on.remove(name).unwrap()), own);
        assert_eq!(on, folder.pins(&format!("cu20029 --board {board}")));
    }
}

#[test]
fn a_report_names_the_build_as_the_console_does() {
    let folder = Folder::new().with_stand_ins();
    folder.relight_alone("build cu205 --board icebreaker --set console=on").done();
    assert_eq!(folder.report("out")["build"], Identity::of(&design(&CU205, "console=on")).id());
    folder.relight_alone("build cu205 --board icebreaker").done();
    assert!(folder.report("out")["build"].is_null());
}
