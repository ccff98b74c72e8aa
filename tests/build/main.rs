//! Board and project files, pins, the tool flow, real bitstreams and loading them.
//!
//! `bitstreams` runs the real tools. The other suites run none, or stand-ins.

#[path = "../common/mod.rs"]
mod common;
#[allow(dead_code)]
#[path = "../system/folder.rs"]
mod folder;

mod adapter;
mod bitstreams;
mod boards;
mod console;
mod flash;
mod pin_timing;
mod pins;
mod power_on;
mod probe;
mod projects;
mod room;
mod safe_defaults;
mod stand_ins;
mod sweep;
mod tools;
mod wiring;
mod xem6010;

use std::collections::BTreeMap;

use folder::Folder;
use relight::constraints::board;
use serde_json::Value;

const PLAIN_WIRING: &str = "chain = ['grid 1-20', 'row 1 dot 1-35']";
const FOUR_CHAINS: &str = "chains = [['grid 1-20'], ['row 1 dot 1-12'], ['row 1 dot 13-24'], ['row 1 dot 25-35']]";

impl Folder {
    /// With a `tube.toml` for the CU205, which has these further lines under `[driver]` and `[wiring]`.
    fn with_tube(self, driver: &str, wiring: &str) -> Self {
        let limits = "refresh = '125Hz'\nsettle = '10us'\nmin_lit = '25us'\npower_up = '300ms'";
        let head = format!("format = 1\n[driver]\npreset = 'max6921'\n{driver}\n[limits]\n{limits}");
        self.with("tube.toml", format!("{head}\n[wiring]\ngrids = 'per-column'\n{wiring}\n"))
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    fn report(&self, build: &str) -> Value {
        serde_json::from_slice(&self.read(&format!("{build}/report.json"))).unwrap()
    }

    /// Replaces the first `from` in a file.
    #[track_caller]
    fn edit(self, name: &str, from: &str, to: &str) -> Self {
        let text = self.text(name);
        assert!(text.contains(from), "no {from:?} in {name}");
        self.with(name, text.replacen(from, to, 1))
    }

    /// `name:line`, for the first line of a file that has `part`.
    fn place(&self, name: &str, part: &str) -> String {
        format!("{name}:{}:", 1 + self.text(name).lines().position(|line| line.contains(part)).unwrap())
    }

    /// Each signal's pin, from the pin file that `relight verilog ARGUMENTS` writes for an iCE40 board.
    fn pins(&self, arguments: &str) -> BTreeMap<String, String> {
        self.relight(&format!("verilog {arguments} -o pins")).done();
        let signal_and_pin = |line: &str| {
            let mut words = line.rsplit(' ').map(str::to_owned);
            let pin = words.next().unwrap();
            (words.next().unwrap(), pin)
        };
        self.text("pins/relight.pcf").lines().map(signal_and_pin).collect()
    }

    /// With a copy of a shipped board file as `board.toml`.
    fn with_board(self, name: &str) -> Self {
        self.with("board.toml", board::SHIPPED.iter().find(|(shipped, _)| *shipped == name).unwrap().1)
    }

    /// With the files that `relight init` writes.
    fn with_project(self, module: &str, board: &str) -> Self {
        self.relight(&format!("init {module} --board {board}")).done();
        self
    }
}

/// A file as an editor on Windows and a careless hand might leave it.
fn untidy(text: &str) -> String {
    let line = |line: &str| match line.split_once(" = ") {
        _ if line.contains(".toml") => format!("{line}\r\n"),
        Some((key, value)) if value.starts_with('"') => {
            format!("  {}  =  {} \r\n", key.to_uppercase(), swap_case(value))
        }
        _ => format!("{line} \r\n"),
    };
    format!("\u{feff}{}", text.lines().map(line).collect::<String>())
}

fn swap_case(text: &str) -> String {
    text.chars().map(|c| if c.is_ascii_lowercase() { c.to_ascii_uppercase() } else { c.to_ascii_lowercase() }).collect()
}
