//! One module for each command: its arguments and its printing.

mod build;
mod compare;
mod diff;
mod flash;
mod font;
mod init;
mod inspect;
mod learn;
mod lesson;
mod list;
mod monitor;
mod probe;
mod release;
mod replay;
#[cfg_attr(not(unix), path = "no_serve.rs")]
mod serve;
mod sim;
mod tube;
mod verilog;

use clap::Parser;
use relight_support::Result;

/// Open gateware that replaces the controller of Noritake character VFD modules.
#[derive(Parser)]
#[command(name = "relight", version, after_help = "Try: relight sim cu20029 --text \"Hello, world\"")]
pub enum Command {
    /// List the modules with their ports and settings, the boards and the tubes; or describe one module
    List(list::List),
    /// Drive the gateware from a script, and show the tube
    Sim(sim::Sim),
    /// Write the gateware as Verilog
    Verilog(verilog::Verilog),
    /// Drive the gateware from a logic-analyser capture
    Replay(replay::Replay),
    /// Compare with a working module, from one capture of its host side and its glass side
    Compare(compare::Compare),
    /// Run a live module on a pseudo-terminal
    Serve(serve::Serve),
    /// Compare two waveforms
    Diff(diff::Diff),
    /// Export, chart or import a module's font
    #[command(subcommand)]
    Font(font::Font),
    /// Write relight.toml and tube.toml, ready to edit
    Init(init::Init),
    /// Check a tube profile, draw its mapping and print its timing
    Tube(tube::Tube),
    /// Say what a capture of a scanned display's driver lines shows
    Inspect(inspect::Inspect),
    /// Write or send the script that makes a working module show all that `learn` needs
    Lesson(lesson::Lesson),
    /// Write a tube profile and a font, from a capture of a working module's glass side during its lesson
    Learn(learn::Learn),
    /// Map an unknown tube from what the probe image lights, and write its profile
    Probe(probe::Probe),
    /// Build a bitstream for a board
    Build(build::Build),
    /// Load a build with openFPGALoader
    Flash(flash::Flash),
    /// Show what a running board gets from its host and sends to its tube, and say what is wrong
    Monitor(monitor::Monitor),
    /// Build every module for every board, into one folder with checksums
    Release(release::Release),
}

impl Command {
    pub fn run(self) -> Result<()> {
        match self {
            Self::List(command) => command.run(),
            Self::Sim(command) => command.run(),
            Self::Verilog(command) => command.run(),
            Self::Replay(command) => command.run(),
            Self::Compare(command) => command.run(),
            Self::Serve(command) => command.run(),
            Self::Diff(command) => command.run(),
            Self::Font(command) => command.run(),
            Self::Init(command) => command.run(),
            Self::Tube(command) => command.run(),
            Self::Inspect(command) => command.run(),
            Self::Lesson(command) => command.run(),
            Self::Learn(command) => command.run(),
            Self::Probe(command) => command.run(),
            Self::Build(command) => command.run(),
            Self::Flash(command) => command.run(),
            Self::Monitor(command) => command.run(),
            Self::Release(command) => command.run(),
        }
    }
}
