//! `serve`, on a system without pseudo-terminals.

use std::ffi::OsString;

use clap::Args;
use relight_support::{Error, Result};

const REFUSAL: &str = "`serve` needs a pseudo-terminal, which only Unix has; run it under WSL, \
                       or give your host's bytes to `relight sim` or `relight replay`";

#[derive(Args)]
#[command(after_help = REFUSAL)]
pub struct Serve {
    #[arg(hide = true, allow_hyphen_values = true)]
    _arguments: Vec<OsString>,
}

impl Serve {
    pub fn run(self) -> Result<()> {
        Err(Error::input(REFUSAL))
    }
}
