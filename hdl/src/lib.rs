//! The relight gateware, in RustHDL.
//!
//! A [`Design`] is one [`Module`] with its settings, tube, font and clock. It gives Verilog, or blocks to step:
//!
//! ```
//! use relight_hdl::{Design, Module};
//!
//! let design = Design::builder(Module::find("cu205")?).set("baud", "9600")?.build()?;
//! assert!(design.verilog().contains("module relight("));
//! # Ok::<(), relight_support::Error>(())
//! ```

// `#[hdl_gen]` expands to pushes on a new vector, and cannot translate `+=`, a range's `contains` or a match guard.
#![allow(
    clippy::vec_init_then_push,
    clippy::assign_op_pattern,
    clippy::manual_range_contains,
    clippy::collapsible_match
)]

mod bits;
mod command;
pub mod console;
mod design;
#[cfg(test)]
mod engine_rules;
mod flash;
pub mod font;
mod glass;
mod host;
pub mod module;
mod parts;
pub mod port;
mod prelude;
mod probe;
mod screen;
mod settle;
mod stepper;
mod verilog;

pub use design::{Design, DesignBuilder};
pub use glass::{LONGEST_PROBE_PULSE, Schedule};
pub use module::{Bus, HostPort, Module, Parity, Series, Settings};
pub use port::{Gateware, Pins, Port};
pub use probe::BAUD as PROBE_BAUD;
pub use settle::update_until_settled;
pub use stepper::Stepper;
