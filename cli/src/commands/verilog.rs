use std::path::PathBuf;

use clap::Args;
use relight_bitstreams::Build;
use relight_constraints::Frequency;
use relight_support::{Error, Result, files, shown};

use crate::options::{ChainOptions, DesignOptions};
use crate::print;

#[derive(Args)]
pub struct Verilog {
    #[command(flatten)]
    design: DesignOptions,
    /// Use this board's clock, and write its top level, pin file and wiring.md too
    #[arg(long)]
    board: Option<String>,
    /// Call the top module NAME and the file NAME.v, for use inside your own design [default: relight]
    #[arg(long)]
    name: Option<String>,
    /// The core clock, such as 25MHz, for use inside your own design [default: the project's board's, or 12MHz]
    #[arg(long, value_name = "RATE")]
    clock: Option<String>,
    /// The folder for the files
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Write the probe image, for finding a tube's wiring
    #[arg(long)]
    probe: bool,
    #[command(flatten)]
    chain: ChainOptions,
}

impl Verilog {
    pub fn run(self) -> Result<()> {
        let is_core_alone = self.name.is_some() || self.clock.is_some();
        if is_core_alone && self.board.is_some() {
            return Err(Error::input(
                "--name and --clock are for a core inside your own top level, and --board writes a whole FPGA's; \
                 leave one out",
            ));
        }
        let project = self.design.project(self.board.as_deref())?;
        let mut builder = project.builder()?;
        if let Some(rate) = &self.clock {
            builder = builder.clock(rate.parse::<Frequency>().map_err(|error| error.at("--clock"))?);
        }
        let design = self.chain.image(builder, self.probe)?;
        let sources: Vec<(String, String)> = match project.target().filter(|_| !is_core_alone) {
            Some(target) => {
                let build = Build::new(&design, &target)?;
                build.pin_warnings().into_iter().for_each(print::warning);
                build.sources().into_iter().chain([build.wiring()]).map(|(name, text)| (name.into(), text)).collect()
            }
            None => {
                let name = self.name.as_deref().unwrap_or("relight");
                vec![(format!("{name}.v"), design.verilog_named(name).map_err(|error| error.at("--name"))?)]
            }
        };
        files::check_outputs(sources.iter().map(|(name, _)| self.output.join(name)))?;
        files::make_folder(&self.output)?;
        for (name, text) in sources {
            let path = self.output.join(name);
            files::write(&path, text)?;
            print::note(format_args!("wrote {}", shown(path)));
        }
        Ok(())
    }
}
