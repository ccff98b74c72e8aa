//! The file among a user's own: `--name`, `--clock`, Verilator's lint, and the manual's example.

use std::process::Command;

use relight::constraints::{Frequency, Time};
use relight::hdl::module::{CU205, CU20029};
use relight::hdl::{Design, Port, port};
use relight::sim::Bench;

use crate::common;
use crate::folder::{Folder, Outcome};

const MANUAL: &str = include_str!("../../../docs/verilog.md");

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

fn lint(folder: &Folder, files: &str) -> Outcome {
    folder.run(Command::new("verilator").arg("--lint-only").args(files.split(' ')))
}

/// An instance with every input low and every output open.
fn idle_instance(design: &Design, module: &str, name: &str) -> String {
    let pin = |port: &Port| {
        format!(", .{}({})", port.name, if port.is_input() { format!("{}'b0", port.width) } else { String::new() })
    };
    format!("{module} {name}(.clock(clock){});\n", design.ports().iter().map(pin).collect::<String>())
}

#[test]
fn the_manual_s_example_lints_and_lights_its_greeting() {
    let block = |language: &str| MANUAL.split_once(&format!("```{language}\n")).unwrap().1.split_once("```").unwrap().0;
    let folder = Folder::new().with("greeter.v", block("verilog"));
    for line in block("sh").lines() {
        match line.split_once(' ').unwrap() {
            ("relight", arguments) => drop(folder.relight(arguments).done()),
            (tool, arguments) => {
                assert_eq!(folder.run(Command::new(tool).args(arguments.split(' '))).done().stderr, "")
            }
        }
    }

    // The bench takes the greeter for the module, so the tube model judges its pins.
    let design = Design::builder(&CU20029).clock(Frequency::mhz(25)).build().unwrap();
    let declare = |port: &Port| {
        format!(", {} [{}:0] {}", if port.is_input() { "input" } else { "output" }, port.width - 1, port.name)
    };
    let glass = ["glass_clock", "glass_data", "grid_data", "glass_latch", "glass_blank", "hv_enable", "heartbeat"];
    let (ports, pins): (String, String) =
        (design.ports().iter().map(declare).collect(), glass.map(|name| format!(", .{name}({name})")).concat());
    let top = format!("module relight(input clock{ports});\ngreeter greeter(.clock(clock){pins});\nendmodule\n");
    let mut bench = Bench::of_verilog(&design, text(&folder, "rtl/panel.v") + block("verilog") + &top).unwrap();
    bench.wait_for(port::HV_ENABLE, true).unwrap();
    bench.wait(Time::ms(20)).unwrap();
    assert_eq!(bench.next_picture().unwrap().text[0].trim_end(), "HELLO");
    assert!(bench.violations().is_empty());
}

#[test]
fn two_designs_pass_the_lint_together_in_any_order_with_or_without_a_timescale() {
    let probe = |module| Design::builder(module).probe(None).build().unwrap();
    let both = idle_instance(&probe(&CU205), "left", "a") + &idle_instance(&probe(&CU20029), "left_2", "b");
    let top = format!("`default_nettype none\nmodule mine(input wire clock);\n{both}endmodule\n");
    let folder = Folder::new().with("timed.v", format!("`timescale 1ns / 1ps\n{top}")).with("bare.v", top);
    folder.relight("verilog cu205 --probe --name left -o .").done();
    folder.relight("verilog cu20029 --probe --name left_2 -o .").done();
    for mine in ["timed.v", "bare.v"] {
        for files in [format!("{mine} left.v left_2.v"), format!("left.v left_2.v {mine}")] {
            assert_eq!(lint(&folder, &files).done().stderr, "", "{files}");
        }
    }
}

#[test]
fn no_waiver_or_directive_reaches_the_next_file() {
    let wrong = "module wrong(input wire [7:0] wide, output wire [3:0] narrow);\nassign narrow = wide;\nendmodule\n";
    let folder = Folder::new().with("mine.v", format!("`include \"relight.v\"\n{wrong}"));
    folder.relight("verilog cu205 --probe -o .").done();
    lint(&folder, "--top-module wrong mine.v").ended_with(1, &["%Warning-WIDTH", "mine.v:3"]);

    let verilog = common::design(&CU20029, "").verilog();
    let directives = verilog.lines().map(str::trim).filter(|line| !line.starts_with("//") && line.contains('`'));
    let directives: Vec<_> = directives.collect();
    assert!(directives.chunks(2).all(|pair| pair == ["`ifndef SYNTHESIS", "`endif"]), "{directives:?}");
}

#[test]
fn a_name_changes_the_names_of_the_file_and_its_modules_and_nothing_else() {
    let (folder, name) = (Folder::new(), "_Panel9".repeat(9) + "x");
    folder.relight(&format!("verilog cu205 --name {name} -o .")).done();
    assert_eq!(folder.names(), [format!("{name}.v")]);
    let (design, named) = (common::design(&CU205, ""), text(&folder, &format!("{name}.v")));
    assert!(!named.contains("relight$") && !named.contains("module relight"));
    let words = |text: &str| text.split_whitespace().collect::<String>();
    assert!(words(&named.replace(&name, "relight")) == words(&design.verilog()));
    assert!(named == design.verilog_named(&name).unwrap());
}

#[test]
fn a_name_that_a_tool_would_trip_over_is_refused() {
    let (folder, long) = (Folder::new(), "n".repeat(65));
    for (names, reason) in [
        (&["9lives", "my-panel", "../up", "a$b", "panel.v", "écran", ""][..], "no Verilog name"),
        (&["module", "wire", "logic", "interface", "xor", "accept_on", "std"], "keyword"),
        (&["clock", "busy", "d0"], "own ports"),
        (&["nul", "AUX", "Com1"], "Windows"),
        (&[&long], "at most 64"),
    ] {
        for name in names {
            folder.relight(&format!("verilog cu205 --name={name} -o out")).refused(&["--name", reason]);
        }
    }
    assert!(folder.names().is_empty());
}

#[test]
fn a_clock_gives_the_design_for_that_rate_or_a_refusal() {
    let folder = Folder::new();
    folder.relight("verilog cu205 --clock fast -o out").refused(&["--clock", "not a rate"]);
    folder.relight("verilog cu205 --clock 101MHz -o out").refused(&["100 MHz", "not 101 MHz"]);
    for flag in ["--clock 25MHz", "--name panel"] {
        folder.relight(&format!("verilog cu205 {flag} --board ulx3s -o out")).refused(&["--board", "leave one out"]);
    }
    assert!(folder.names().is_empty());

    folder.relight("verilog cu205 --clock 14.7456MHz -o out").done();
    let expected = Design::builder(&CU205).clock(Frequency::hz(14_745_600)).build().unwrap().verilog();
    assert!(text(&folder, "out/relight.v") == expected && expected.contains("// Clock: 14745600 Hz\n"));
}

#[test]
fn a_project_s_board_gives_the_clock_unless_one_is_given_and_adds_no_file() {
    let folder = Folder::new();
    folder.relight("init cu205 --board ulx3s").done();
    for (arguments, file, clock) in [("--name a", "a.v", "25 MHz"), ("--clock 48MHz", "relight.v", "48 MHz")] {
        folder.relight(&format!("verilog relight.toml {arguments} -o .")).done();
        assert!(text(&folder, file).contains(&format!("// Clock: {clock}\n")));
    }
    assert_eq!(folder.names(), ["a.v", "relight.toml", "relight.v", "tube.toml"]);
}
