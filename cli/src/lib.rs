//! Open gateware that replaces the controller of Noritake character VFD modules.
//!
//! This crate is the `relight` command, and one dependency for all of the libraries behind it.

mod commands;
mod drawing;
mod keep;
mod options;
mod print;
mod serial;
#[cfg(unix)]
#[doc(hidden)]
pub mod serve;
mod signals;

use std::ffi::OsString;

use clap::Parser;
pub use relight_bitstreams as bitstreams;
pub use relight_capture as capture;
pub use relight_constraints as constraints;
pub use relight_hdl as hdl;
pub use relight_support::{self as support, Error, Result};

/// The bench, and all that can drive it: scripts, captures and a pseudo-terminal.
pub mod sim {
    pub use relight_capture::{diff, formats as capture, replay};
    pub use relight_sim::*;

    #[cfg(unix)]
    #[doc(inline)]
    pub use crate::serve;
}

/// Runs a command line, program name first, and gives the exit status.
pub fn run_command(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let run = |command: commands::Command| support::files::Run::default().watch(|| command.run());
    match commands::Command::try_parse_from(arguments).map(run) {
        Ok(Ok(())) => 0,
        Ok(Err(error)) => {
            print::note(format_args!("error: {error}"));
            error.exit_status()
        }
        Err(usage) => {
            // If the message cannot be printed, the status still tells.
            let _ = usage.print();
            if usage.use_stderr() { 2 } else { 0 }
        }
    }
}
