//! Two ways to run a design, which give the same pins on every cycle.

mod native;
#[cfg_attr(not(unix), path = "no_verilator.rs")]
mod verilator;

use std::fmt;

use relight_hdl::{Design, Pins};
use relight_support::{Result, choose};
use serde::Serialize;

pub use native::Native;
pub use verilator::Verilator;

/// A busy job of more cycles than this takes longer natively than Verilator takes to compile and run it.
const CYCLES_WORTH_COMPILING: u64 = 12_000_000;

/// A design that can be clocked. It starts as at power-on, with every input low.
pub trait Engine: Send {
    /// Sets every input at once, lets the logic settle, and gives the outputs.
    fn drive(&mut self, inputs: Pins) -> Pins;

    /// Gives up to `cycles` clock pulses, stopping after one that changes an output in `watch`. Returns the pulses
    /// given, and the outputs.
    fn run(&mut self, cycles: u64, watch: u64) -> (u64, Pins);

    /// Returns to the state of power-on.
    fn restart(&mut self);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum EngineKind {
    /// The RustHDL blocks, stepped directly. Needs nothing.
    Native,
    /// The generated Verilog, compiled once and cached. Needs Unix, Verilator 5.006 or later and a C++ compiler.
    Verilator,
}

impl EngineKind {
    /// By the name that it prints as. `auto` gives None, for [`Self::best_for`] to decide.
    pub fn find(name: &str) -> Result<Option<Self>> {
        choose("engine", name, [("auto", None), ("native", Some(Self::Native)), ("verilator", Some(Self::Verilator))])
    }

    /// Verilator, if it is installed and either this design is cached or `cycles` will repay the compile.
    pub fn best_for(design: &Design, cycles: u64) -> Self {
        match Verilator::is_cached(design) {
            Ok(cached) if cached || cycles > CYCLES_WORTH_COMPILING => Self::Verilator,
            _ => Self::Native,
        }
    }

    pub fn start(self, design: &Design) -> Result<Box<dyn Engine>> {
        Ok(match self {
            Self::Native => Box::new(Native::new(design)),
            Self::Verilator => Box::new(Verilator::new(design)?),
        })
    }
}

impl fmt::Display for EngineKind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Native => "native",
            Self::Verilator => "verilator",
        })
    }
}
