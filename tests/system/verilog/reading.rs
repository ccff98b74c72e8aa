//! What a person finds in the file.

use std::collections::HashSet;
use std::path::Path;

use relight::hdl::module::{CU205, CU20029, MODULES};
use relight::hdl::{Design, Module};

use crate::common;

/// Each kind of top, with each kind of port.
fn designs() -> Vec<Design> {
    let others = [
        common::design(Module::find("cu20045").unwrap(), "bus=serial"),
        Design::builder(&CU205).probe(None).build().unwrap(),
    ];
    MODULES.iter().map(|module| common::design(module, "")).chain(others).collect()
}

/// Each module's heading comment, its name, and its text after that.
fn modules(verilog: &str) -> Vec<(Vec<&str>, &str, &str)> {
    let each = verilog.split("\nendmodule").filter_map(|text| {
        let (before, rest) = text.split_once("\nmodule ")?;
        let (name, body) = rest.split_once('(')?;
        Some((before.lines().filter_map(|line| line.strip_prefix("///")).map(str::trim).collect(), name, body))
    });
    each.collect()
}

#[test]
fn each_module_is_named_after_its_block_and_headed_by_that_block_s_comment_and_file() {
    for design in designs() {
        for (heading, name, _) in modules(&design.verilog()) {
            let (origin, doc) = heading.split_last().unwrap();
            let (block, file) = origin.strip_prefix("From `").unwrap().split_once("` in ").unwrap();
            assert!(name == "relight" || name.split('$').nth(1) == Some(block), "{name} is from {block}");
            assert!(!doc.is_empty(), "{block} needs a doc comment");
            if !file.contains("rust-hdl") {
                let source = std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(file)).expect(file);
                let declares =
                    |line: &str| [" ", "<"].iter().any(|after| line.contains(&format!("struct {block}{after}")));
                let above: Vec<_> = source.lines().take_while(|line| !declares(line)).collect();
                let comment = above.iter().rev().filter(|line| !line.starts_with("#["));
                let comment = comment.map_while(|line| line.strip_prefix("///")).map(str::trim);
                assert!(comment.eq(doc.iter().rev().copied()), "{block} in {file} is not headed {doc:?}");
            }
        }
    }
}

#[test]
fn each_port_of_the_top_has_a_comment_and_a_place_in_the_manual() {
    let manual = include_str!("../../../docs/verilog.md");
    for design in designs() {
        let verilog = design.verilog();
        let lines: Vec<_> = modules(&verilog)[0].2.lines().map(str::trim).collect();
        // A bus is described at its first bit.
        let is_later_bit = |name: &str| matches!(name.as_bytes(), [b'd', b'1'..=b'7', ..]);
        for name in design.ports().iter().map(|port| port.name).chain(["clock"]).filter(|name| !is_later_bit(name)) {
            let place = lines.iter().position(|line| line.ends_with(&format!(" {name};"))).unwrap();
            assert!(lines[place - 1].starts_with("/// "), "{name} needs a doc comment in the port table");
            assert!(manual.contains(&format!("`{name}")), "{name} is not in docs/verilog.md");
        }
    }
}

#[test]
fn no_two_modules_are_alike_and_nothing_depends_on_the_host() {
    for design in designs() {
        let (verilog, mut seen) = (design.verilog(), HashSet::new());
        for (heading, name, body) in modules(&verilog) {
            assert!(seen.insert((heading, body)), "{name} is a copy");
        }
        assert!(verilog.is_ascii() && !verilog.contains('\r') && !verilog.contains(env!("CARGO_MANIFEST_DIR")));
        assert_eq!(verilog.lines().find(|line| line.contains("64'h")), None, "a `usize` is as wide as this host's");
    }
}

#[test]
fn the_cu20029_has_under_half_of_the_first_release_s_6794_lines() {
    let lines = common::design(&CU20029, "").verilog().lines().count();
    assert!(lines <= 6794 / 2, "{lines}");
}
