//! The generated Verilog, in other people's tools.

mod equivalence;
mod in_a_design;
mod reading;

use std::process::Command;

use relight::constraints::Time;
use relight::hdl::module::MODULES;
use relight::hdl::{Design, HostPort, Module, Pins, port};
use relight::sim::{EngineKind, Script};

use crate::folder::Folder;
use crate::{common, waves};

/// A step that pulses the clock. Any other step is the levels of the inputs.
const CLOCK_PULSE: u64 = Pins::INPUTS + 1;

fn exported(module: &Module) -> Folder {
    let folder = Folder::new();
    folder.relight(&format!("verilog {} -o .", module.short_name)).done();
    folder
}

fn assert_read_in_silence(tool: &str, arguments: &[&str]) {
    for design in MODULES.iter().map(|module| module.short_name).chain(["cu205 --probe"]) {
        let folder = Folder::new();
        folder.relight(&format!("verilog {design} -o .")).done();
        assert_eq!(folder.printed_by(tool, &[&[tool], arguments].concat()), "", "{design}");
    }
}

#[test]
fn verilator_lints_it_with_no_warning() {
    assert_read_in_silence("verilator", &["--lint-only", "--top-module", "relight", "relight.v"]);
}

#[test]
fn icarus_reads_it_with_no_warning_as_verilog_and_as_systemverilog() {
    for language in ["-g2005", "-g2012"] {
        assert_read_in_silence("iverilog", &[language, "-Wall", "-t", "null", "relight.v"]);
    }
}

#[test]
fn yosys_reads_it_with_no_warning_latch_or_loop() {
    let script = "read_verilog relight.v; hierarchy -check -top relight; proc; flatten; check -assert; \
                  select -assert-none t:$*latch*";
    assert_read_in_silence("yosys", &["-q", "-p", script]);
}

#[test]
fn yosys_does_not_merge_two_synchronisers_of_one_line() {
    let twins = "module twins(input clock, line, output a, b);
        relight$Synchronizer one(.clock(clock), .line(line), .level(a)), other(.clock(clock), .line(line), .level(b));
        endmodule";
    let script = "read_verilog relight.v twins.v; synth -flatten -top twins; select -assert-count 4 t:*DFF*";
    exported(MODULES[0]).with("twins.v", twins).run(Command::new("yosys").args(["-q", "-p", script])).done();
}

#[test]
fn it_names_its_module_and_settings_and_cannot_collide_with_other_modules() {
    for module in MODULES {
        let folder = Folder::new();
        folder.relight(&format!("verilog {} --set test=on -o new/folder", module.short_name)).done();
        let verilog = String::from_utf8(folder.read("new/folder/relight.v")).unwrap();
        let header = verilog.split("\n\n").next().unwrap();
        for part in [module.part_number, env!("CARGO_PKG_VERSION"), "test=on", "ASSUMED"] {
            assert!(header.contains(part), "no {part} in {header}");
        }
        let declared = verilog.lines().filter_map(|line| line.trim().strip_prefix("module "));
        let unprefixed: Vec<_> = declared.filter(|name| !name.starts_with("relight$")).collect();
        assert!(matches!(unprefixed[..], [top] if top.starts_with("relight(")), "{unprefixed:?}");
        // Made by another process, so this also shows that it is the same every time.
        assert!(verilog == common::design(module, "test=on").verilog());
    }
}

/// Icarus has four-state logic and its own order of events, so it finds the unset registers and the races that
/// both engines hide.
#[test]
fn under_icarus_it_gives_the_native_outputs_and_no_x() {
    for module in MODULES {
        let design = common::design(module, "");
        let steps = steps_until_lit(&design);
        let hex: String = steps.iter().map(|step| format!("{step:x}\n")).collect();
        let folder = exported(module).with("steps.hex", hex).with("bench.v", testbench(&design, &steps));
        // A loop with no delay would never end.
        let script = "iverilog -o bench bench.v relight.v && timeout 600 vvp -n bench";
        let printed = folder.printed_by("iverilog", &["sh", "-c", script]);

        let mut lines = printed.lines();
        let mut native = EngineKind::Native.start(&design).unwrap();
        for (number, &step) in steps.iter().enumerate() {
            let outputs = if step == CLOCK_PULSE { native.run(1, 0).1 } else { native.drive(Pins(step)) };
            let expected = format!("{:064b}", outputs.0);
            assert_eq!(lines.next(), Some(expected.as_str()), "{}, step {number}", module.part_number);
        }
    }
}

/// What the inputs do from power-on, through a short text, until two grids have been lit.
fn steps_until_lit(design: &Design) -> Vec<u64> {
    let edges = waves::record(design, EngineKind::Verilator, HostPort::Parallel, |session| {
        session.run(&Script::from_text(design, "Icarus").unwrap()).unwrap();
        session.bench().wait_for(port::HV_ENABLE, true).unwrap();
        session.bench().wait(design.tube().longest_slot() * 2).unwrap();
    });
    let cycles_by = |time: Time| design.clock().cycles_at_most(time);
    let (mut steps, mut cycles) = (vec![edges[0].pins.0 & Pins::INPUTS], 0);
    for edge in &edges[1..] {
        steps.extend((cycles..cycles_by(edge.at)).map(|_| CLOCK_PULSE));
        cycles = cycles_by(edge.at);
        steps.extend(edge.port.is_input().then_some(edge.pins.0 & Pins::INPUTS));
    }
    steps
}

/// Plays `steps.hex`, and prints the outputs after each step in the layout of [`Pins`].
fn testbench(design: &Design, steps: &[u64]) -> String {
    let (mut connections, mut driven) = (String::new(), 0);
    for port in design.ports() {
        let word = if port.is_input() { "inputs" } else { "outputs" };
        connections += &format!(", .{}({word}[{} +: {}])", port.name, port.lsb, port.width);
        driven |= port.mask() & !Pins::INPUTS;
    }
    let (first, last) = (steps[0], steps.len() - 1);
    format!(
        "module bench;
            reg clock = 0;
            reg [63:0] inputs = {first}, steps [0:{last}];
            wire [63:0] outputs;
            integer step;
            relight dut(.clock(clock){connections});
            initial begin
                $readmemh(\"steps.hex\", steps);
                for (step = 0; step <= {last}; step = step + 1) begin
                    if (steps[step] == {CLOCK_PULSE}) clock = 1; else inputs = steps[step];
                    #1 clock = 0;
                    #1 $display(\"%b\", outputs & 64'h{driven:x});
                end
            end
        endmodule\n"
    )
}
