//! The Verilator engine on a system that is not Unix, where it cannot be started.

use relight_hdl::{Design, Pins};
use relight_support::{Error, Result};

use super::Engine;

pub enum Verilator {}

fn refusal() -> Error {
    Error::input("the Verilator engine needs Unix, such as WSL; on this system only the native engine runs")
}

impl Verilator {
    pub fn new(_: &Design) -> Result<Self> {
        Err(refusal())
    }

    pub(crate) fn of_verilog(_: &Design, _: String) -> Result<Self> {
        Err(refusal())
    }

    pub fn is_cached(_: &Design) -> Result<bool> {
        Err(refusal())
    }
}

impl Engine for Verilator {
    fn drive(&mut self, _: Pins) -> Pins {
        match *self {}
    }

    fn run(&mut self, _: u64, _: u64) -> (u64, Pins) {
        match *self {}
    }

    fn restart(&mut self) {
        match *self {}
    }
}
