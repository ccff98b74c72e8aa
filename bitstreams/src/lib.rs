//! From a design to a bitstream: board top levels, pin files, the yosys and nextpnr flow, and loading a board.
//!
//! ```
//! use relight_bitstreams::{Build, Target};
//! use relight_constraints::board::Board;
//! use relight_hdl::{Design, Module};
//!
//! let target = Target::new(Board::shipped("ulx3s")?);
//! let design = target.fit(Design::builder(Module::find("cu205")?)).build()?;
//! let sources = Build::new(&design, &target)?.sources();
//! assert!(sources.iter().any(|(name, _)| *name == "relight.lpf"));
//! # Ok::<(), relight_support::Error>(())
//! ```

mod adapter;
mod build;
mod circuit;
mod family;
mod gates;
mod load;
mod pinout;
mod power_up;
mod project;
mod readiness;
mod release;
mod report;
mod room;
mod starter;
mod target;
mod timing;
mod tools;
mod top;
mod wiring;

pub use build::{Build, Judge, Progress};
pub use load::{Memory, load};
pub use power_up::{USUAL_POWER_UP, power_up_warning};
pub use project::Project;
pub use release::release;
pub use report::Report;
pub use starter::{start_adapter_project, start_project};
pub use target::Target;
pub use timing::PinTiming;
pub use tools::ToolChoice;
