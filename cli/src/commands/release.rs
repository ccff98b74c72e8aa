use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::Args;
use relight_bitstreams::release;
use relight_constraints::board::Board;
use relight_hdl::Module;
use relight_hdl::module::SHIPPED;
use relight_support::{Result, shown};

use super::build::summary;
use crate::print;

#[derive(Args)]
pub struct Release {
    /// A new or empty folder
    #[arg(short, long, value_name = "DIR", default_value = "dist")]
    output: PathBuf,
    /// Build only this module; repeatable
    #[arg(long = "module", value_name = "MODULE")]
    modules: Vec<String>,
    /// Build only for this board; repeatable
    #[arg(
        long = "board",
        value_name = "BOARD",
        default_values = ["icebreaker", "icestick", "upduino", "hx8k-breakout", "ulx3s", "tang-nano-9k"]
    )]
    boards: Vec<String>,
    /// How many builds run at once [default: one for each processor]
    #[arg(short, long)]
    jobs: Option<NonZeroUsize>,
}

impl Release {
    pub fn run(self) -> Result<()> {
        let chosen: Vec<_> = self.modules.iter().map(|name| Module::find(name)).collect::<Result<_>>()?;
        let modules = if chosen.is_empty() { SHIPPED } else { &chosen };
        let boards: Vec<_> = self.boards.iter().map(|name| Board::find(name, Path::new(""))).collect::<Result<_>>()?;
        let jobs = self.jobs.or_else(|| std::thread::available_parallelism().ok()).unwrap_or(NonZeroUsize::MIN);

        let reports = release(&self.output, modules, &boards, jobs, &print::progress)?;
        print::note("warning: these builds are for ASSUMED tube wirings; do not connect them to a real tube");
        reports
            .iter()
            .flat_map(|report| &report.warnings)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .for_each(print::warning);
        let figures: String = reports.iter().map(|report| summary(report) + "\n").collect();
        print::out(format!("{figures}wrote {}\n", shown(self.output.join("SHA256SUMS"))))
    }
}
