//! `relight init`, and `relight.toml` in place of a module.

use std::fs;

use relight::constraints::{Time, Tube};
use relight::hdl::module::MODULES;

use crate::common::design;
use crate::folder::{Folder, relight};
use crate::untidy;

fn project() -> Folder {
    Folder::new().with_project("cu205", "icebreaker")
}

/// The header of the Verilog, which names the clock, settings and tube.
fn header(folder: &Folder, arguments: &str) -> String {
    folder.relight(&format!("verilog {arguments} -o out")).done();
    folder.text("out/relight.v").split("\n\n").next().unwrap().to_owned()
}

#[test]
fn a_new_project_is_the_factorys_module_with_its_shipped_tube_and_the_console() {
    for module in MODULES {
        let folder = Folder::new().with_project(module.short_name, "icebreaker");
        let (factory, mut tube) =
            (design(module, "console=on"), Tube::read(&folder.path("tube.toml"), module.geometry).unwrap());
        tube.name = module.tube.into();
        assert_eq!(std::mem::replace(&mut tube.limits.power_up, Time::ms(1)), Time::ms(300));
        assert_eq!(&tube, factory.tube());
        let folder = folder.edit("tube.toml", "\"300 ms\"", "\"1 ms\"");
        folder.relight("verilog relight.toml -o out").done();
        assert!(folder.text("out/relight.v").replace("tube.toml", module.tube) == factory.verilog());
    }
}

#[test]
fn the_commented_figures_and_pins_are_the_ones_in_force() {
    let folder = project();
    let tube = |folder: &Folder| Tube::read(&folder.path("tube.toml"), MODULES[0].geometry).unwrap();
    let before = (tube(&folder), folder.pins("relight.toml"));
    let uncomment = |name, from: &str, until: &str| {
        let text = folder.text(name);
        let (start, end) = (text.find(from).unwrap(), text.find(until).unwrap_or(text.len()));
        format!("{}{}{}", &text[..start], text[start..end].replace("\n# ", "\n"), &text[end..])
    };
    let (pins, driver) =
        (uncomment("relight.toml", "[pins]", "\0"), uncomment("tube.toml", "\n# max_clock", "[limits]"));
    assert!(pins.contains("\nhv_enable = "));
    let folder = folder.with("relight.toml", pins).with("tube.toml", driver).edit("tube.toml", "\npreset =", "\n#");
    assert_eq!((tube(&folder), folder.pins("relight.toml")), before);
}

#[test]
fn init_overwrites_neither_file_and_then_writes_nothing() {
    for name in ["relight.toml", "tube.toml"] {
        let folder = Folder::new().with(name, "mine");
        folder.relight("init cu205 --board icebreaker").refused(&[name, "never overwritten"]);
        assert_eq!((folder.names(), folder.text(name)), (vec![name.to_owned()], "mine".into()));
    }
}

#[test]
fn the_command_that_init_suggests_can_be_pasted() {
    let stdout = Folder::new().run(relight("init cu205 --board icebreaker -o").arg("Jo's panel")).done().stdout;
    assert!(stdout.contains(r"relight sim 'Jo'\''s panel/relight.toml' --text"), "{stdout}");
}

#[test]
fn paths_start_from_the_project_file_and_move_with_it() {
    let folder = Folder::new().with_board("ulx3s");
    fs::create_dir(folder.path("old")).unwrap();
    fs::rename(folder.path("board.toml"), folder.path("old/it's\"mine\".toml")).unwrap();
    folder.relight("init cu205 --board old/it's\"mine\".toml -o old/panel").done();
    fs::rename(folder.path("old"), folder.path("new")).unwrap();
    for name in ["new/panel/relight.toml", "new/panel"] {
        let header = header(&folder, name);
        assert!(header.contains("25 MHz") && header.contains("tube.toml"), "{header}");
    }
}

#[test]
fn a_projects_board_sets_the_simulated_clock() {
    let folder = Folder::new().with_project("cu205", "ulx3s");
    let report = folder.relight("sim relight.toml --text Hello --json").json();
    assert_eq!(report["text"][0].as_str().unwrap().trim_end(), "Hello");
    let rate = report["cycles"].as_f64().unwrap() / report["simulated_s"].as_f64().unwrap();
    assert!((rate / 25e6 - 1.0).abs() < 0.01, "{rate}");
}

#[test]
fn options_override_the_project_even_where_its_tube_is_missing() {
    let folder = project().edit("relight.toml", "\"19200\"", "9600").edit("relight.toml", "\"off\"", "true");
    assert!(header(&folder, "relight.toml").contains("baud=9600 parity=even font=international test=on"));
    fs::rename(folder.path("tube.toml"), folder.path("other.toml")).unwrap();
    folder.relight("verilog relight.toml -o out").refused(&["cannot read tube.toml"]);
    let header = header(&folder, "relight.toml --set baud=300 --board tang-nano-9k --tube other.toml");
    assert!(["baud=300 ", "test=on", "27 MHz", "other.toml"].iter().all(|part| header.contains(part)), "{header}");
}

#[test]
fn a_projects_font_is_read() {
    let folder = project().edit("relight.toml", "# font = ", "font = ");
    folder.relight("verilog relight.toml -o out").refused(&["cannot read font.txt"]);
}

#[test]
fn device_chooses_among_a_boards_sizes() {
    let folder = project().with_stand_ins().edit("relight.toml", "# device = \"85k\"", "device = \"up3k\"");
    for arguments in ["build relight.toml", "build relight.toml --board icebreaker"] {
        folder.relight_alone(arguments).done();
        assert_eq!(folder.report("out")["device"], "up3k");
    }
}

#[test]
fn untidy_project_files_read_like_clean_ones() {
    let folder = project().edit("relight.toml", "# d0 = \"4\"", "d0 = \"Pmod2 10\"");
    let outputs = |folder: &Folder| (folder.pins("relight.toml"), folder.text("pins/relight.v"));
    let clean = outputs(&folder);
    let (project, tube) = (untidy(&folder.text("relight.toml")), untidy(&folder.text("tube.toml")));
    assert!(outputs(&folder.with("relight.toml", project).with("tube.toml", tube)) == clean);
}

#[test]
fn a_fault_in_a_project_is_refused_with_its_line() {
    for (from, to, complaint) in [
        ("format = 1", "format = 7", "formats up to 1"),
        ("CU205SCPB-T21A", "CU205SCPB-T99", "did you mean `CU205SCPB-T21A`"),
        ("\"icebreaker\"", "\"icebraker\"", "did you mean `icebreaker`"),
        ("\"19200\"", "\"115200\"", "did you mean `19200`"),
        ("parity =", "parrity =", "did you mean `parity`"),
        ("tube =", "tueb =", "did you mean `tube`"),
        ("# device = \"85k\"", "device = \"85k\" ", "unknown device"),
        ("# d0 = \"4\"", "dO = \"18\"", "unknown CU205SCPB-T21A header signal `do`"),
        ("# d0 = \"4\"", "d0 = \"35\"", "unknown free icebreaker pin `35`"),
        ("# d0 = \"4\"", "d0 = \"PMOD1A 5\"", "unknown free icebreaker pin"),
        ("# d0 = \"4\"", "d0 = \"18\\nset_io other 1\"", "unknown free icebreaker pin"),
        ("# d0 = \"4\"", "d0 = \"42\" ", "`hv_enable` is on 42 too"),
        ("# busy = \"26\"", "busy = \"4\"", "`d0` is on 4 too"),
    ] {
        let folder = project().edit("relight.toml", from, to);
        folder.relight("build relight.toml").refused(&[&folder.place("relight.toml", to), complaint]);
    }
}
