//! The file is the same circuit as RustHDL's own generator writes, with its module for every instance.
//!
//! Yosys cuts each circuit at its registers and memories. Those must be alike in name, kind, clock edge, first contents
//! and attributes, and a solver must show that the logic between them is equal for every input and every state.

use std::fs;
use std::process::Command;

use relight::constraints::Profile;
use relight::hdl::module::{CU205, CU20027, MODULES, SHIPPED};
use relight::hdl::{Design, Module, Port, port};
use relight::support::{Source, files};
use rust_hdl::prelude::ModuleDefines;
use serde_json::Value;

use crate::common;
use crate::folder::Folder;

const EQUIVALENT: &str = "equivalent";
const OTHER_STATE: &str = "the registers, memories or names differ";
const OTHER_LOGIC: &str = "the logic differs";

/// For the file `SIDE.v`. An X, which stands only where a memory is not being written, becomes 0.
const CUT: &str = "
    read_verilog -nosynthesis SIDE.v; hierarchy -check -top bench; proc -norom; memory_collect
    opt_clean; rename -wire t:$*dff*; flatten; hierarchy -top bench
    json -o SIDE.json t:$*dff* t:$mem* w:dut.*.*
    setundef -zero; expose -evert t:$*dff* t:$mem*; select -assert-none t:$*ff* t:$*latch*
    setattr -unset init -unset keep; rename bench SIDE; design -stash SIDE
";
const COMPARE: &str = "
    design -copy-from gold gold; design -copy-from gate gate
    miter -equiv -flatten gold gate miter; hierarchy -top miter
    opt_merge; opt_expr; opt_clean -purge; sat -verify -prove trigger 0 miter
";

/// `text`, and a module `bench` with the design's ports, in which `top` is connected as `connections` say.
fn on_bench(design: &Design, text: &str, top: &str, connections: impl Iterator<Item = String>) -> String {
    let declare = |port: &Port| {
        format!(", {} [{}:0] {}", if port.is_input() { "input" } else { "output" }, port.width - 1, port.name)
    };
    let (ports, connections): (String, String) = (design.ports().iter().map(declare).collect(), connections.collect());
    format!(
        "{text}\nmodule bench(input clock{ports});\nwire [63:0] spare;\n{top} dut(.clock(clock){connections});\nendmodule\n"
    )
}

/// RustHDL's top has a port for each of its signals. A bundle's bits are found by their places in `Pins`. An input
/// that the design lacks is low.
fn gold(design: &Design) -> String {
    let mut modules = ModuleDefines::default();
    design.gateware().accept("plain", &mut modules);
    let text = modules.defines();
    let (signals, body) = text.split_once("module plain(clock,").unwrap().1.split_once(");").unwrap();
    let signals: Vec<_> = signals.split(',').collect();
    let connect = |signal: &&str| {
        let declaration = body.lines().find(|line| line.ends_with(&format!(" {signal};"))).unwrap();
        let is_input = declaration.contains("input ");
        let bit =
            |place: u32| match design.ports().iter().find(|port| port.lsb == place && !signals.contains(&port.name)) {
                Some(port) => port.name.to_owned(),
                None if is_input => "1'b0".to_owned(),
                None => format!("spare[{place}]"),
            };
        let net = match [port::DATA, port::DATA_OUT, port::GLASS].iter().find(|bundle| bundle.name == *signal) {
            Some(Port { lsb, width, .. }) => {
                format!("{{{}}}", (*lsb..lsb + width).rev().map(bit).collect::<Vec<_>>().join(", "))
            }
            None if design.ports().iter().any(|port| port.name == *signal) => signal.to_string(),
            None => if is_input { "1'b0" } else { "" }.to_owned(),
        };
        format!(", .{signal}({net})")
    };
    on_bench(design, &text, "plain", signals.iter().map(connect))
}

/// Each register, memory and inner signal, with all but its wiring and its line in the file.
fn state(folder: &Folder, side: &str) -> Option<Value> {
    let mut bench =
        serde_json::from_slice::<Value>(&fs::read(folder.path(side)).ok()?).unwrap()["modules"]["bench"].take();
    for list in ["cells", "netnames"] {
        let items = bench[list].as_object_mut().unwrap();
        assert!(items.len() > 20, "yosys found only {} {list}", items.len());
        for item in items.values_mut() {
            item["attributes"]["src"].take();
            item["connections"].take();
            item["bits"] = item["bits"].as_array().map(Vec::len).into();
        }
    }
    // Yosys numbers the wires that it makes.
    bench["netnames"].as_object_mut().unwrap().retain(|name, _| name.starts_with("dut."));
    Some(Value::from(vec![bench["cells"].take(), bench["netnames"].take()]))
}

/// The verdict is kept under the hash of both circuits, yosys's version and this file.
fn judge(design: &Design, verilog: &str) -> String {
    let gate =
        on_bench(design, verilog, "relight", design.ports().iter().map(|port| format!(", .{0}({0})", port.name)));
    let (gold, script) = (gold(design), CUT.replace("SIDE", "gold") + &CUT.replace("SIDE", "gate") + COMPARE);
    let version = Folder::new().run(Command::new("yosys").arg("-V")).done().stdout;
    let hash = files::sha256([&gold, &gate, &version, include_str!("equivalence.rs")].join("\0"));
    let kept = files::cache_folder("proofs").unwrap().join(format!("equivalence-{}", &hash[..32]));
    let known = fs::read_to_string(&kept).ok().filter(|kept| [EQUIVALENT, OTHER_STATE, OTHER_LOGIC].contains(&&**kept));
    let verdict = known.unwrap_or_else(|| {
        let folder = Folder::new().with("gold.v", gold).with("gate.v", gate).with("script.ys", script);
        let outcome = folder.run(Command::new("yosys").args(["-q", "script.ys"]));
        let [gold, gate] = ["gold.json", "gate.json"].map(|side| state(&folder, side).expect(&outcome.stderr));
        if gold != gate {
            OTHER_STATE.to_owned()
        } else if outcome.stderr.contains("proof did fail") {
            OTHER_LOGIC.to_owned()
        } else {
            outcome.done();
            EQUIVALENT.to_owned()
        }
    });
    // Written again each time, since old entries are told by their dates.
    files::write(&kept, &verdict).unwrap();
    verdict
}

fn assert_equivalent(design: &Design) {
    assert_eq!(judge(design, &design.verilog()), EQUIVALENT, "{}", design.module().part_number);
}

#[test]
fn each_module_is_rusthdl_s_circuit() {
    for module in if common::is_sweep() { SHIPPED } else { MODULES } {
        assert_equivalent(&common::design(module, ""));
    }
}

#[test]
fn so_are_the_designs_with_other_ports() {
    assert_equivalent(&common::design(Module::find("cu20045").unwrap(), "bus=serial"));
    let tube = Source::new("tube.toml", include_str!("../../formal/tubes/latch-clock.toml"));
    let builder = Design::builder(&CU20027).profile(Profile::parse(&tube, CU20027.geometry).unwrap());
    assert_equivalent(&builder.probe(None).build().unwrap());
}

#[test]
fn a_small_change_of_any_kind_is_found() {
    let design = Design::builder(&CU205).probe(None).build().unwrap();
    let verilog = design.verilog();
    assert_eq!(judge(&design, &verilog), EQUIVALENT);
    let changes = [
        (" + 32'h1", " + 32'h3", OTHER_LOGIC),
        ("assign glass_data = glass[1];", "assign glass_data = glass[2];", OTHER_LOGIC),
        ("always @(posedge clock) q <= d;", "always @(posedge (&d)) q <= d;", OTHER_LOGIC),
        ("always @(posedge clock) q <= d;", "always @(negedge clock) q <= d;", OTHER_STATE),
        ("initial q = ", "initial q = ~", OTHER_STATE),
        ("words[1] = ", "words[1] = ~", OTHER_STATE),
        ("(* keep *) always", "always", OTHER_STATE),
    ];
    let verdicts = changes.map(|(old, new, _)| judge(&design, &verilog.replace(old, new)));
    assert_eq!(verdicts, changes.map(|(.., verdict)| verdict));
}
