use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use relight_constraints::board::{Board, Loader};
use relight_hdl::Design;
use relight_support::{Error, Result, files, shown};

use crate::circuit::Circuit;
use crate::family::{self, Backend, Placed};
use crate::gates::Unpacker;
use crate::pinout::{self, Wire};
use crate::tools::Workshop;
use crate::{Report, Target, ToolChoice, power_up_warning, readiness, wiring};

/// Hears what a long job is doing, a line at a time. One that ends in `...` only says which step has begun.
pub type Progress<'a> = &'a (dyn Fn(&str) + Sync);
/// Accepts or refuses the Verilog of an unpacked bitstream.
pub type Judge<'a> = &'a dyn Fn(&str) -> Result<()>;

const WIRING: &str = "wiring.md";
/// A loader erases the flash in blocks of this size.
const ERASE_BLOCK: usize = 64 << 10;

/// Gateware with its pins assigned on a board, ready for the tools.
pub struct Build {
    pub(crate) circuit: Circuit,
    pub(crate) board: Board,
    pub(crate) wires: Vec<Wire>,
    pin_warnings: Vec<String>,
    backend: Box<dyn Backend>,
}

impl Build {
    /// `design` must have been through [`Target::fit`]. Refuses one that needs more pins than the board has,
    /// or is far too large for its FPGA.
    pub fn new(design: &Design, target: &Target) -> Result<Self> {
        let (name, made_for, actual) = (&target.board.name, design.flash_address(), target.board.flash.font_address);
        if made_for != actual {
            return Err(Error::input(format!("this design's font is at {made_for:#x}, the {name}'s at {actual:#x}")));
        }
        let (circuit, mut board) = (Circuit::on(design, target)?, target.board.clone());
        if circuit.clock != board.clock {
            let (name, made_for, actual) = (&board.name, circuit.clock, board.clock);
            return Err(Error::input(format!("this design is for {made_for}, but the {name} runs at {actual}")));
        }
        let backend = family::backend(&board)?;
        board.configuration.rate = board.configuration.rate.map(|rate| family::loading_rate(&board, rate));
        let wires = pinout::assign(&circuit, target)?;
        Ok(Self { pin_warnings: target.pin_warnings(&wires), wires, circuit, board, backend })
    }

    /// What a user must hear before this goes on a real tube, an assumed wiring aside.
    pub fn warnings(&self) -> Vec<String> {
        let guess = readiness::needless_guess_warning(&self.circuit, &self.board);
        power_up_warning(self.circuit.power_up).into_iter().chain(guess).chain(self.pin_warnings()).collect()
    }

    /// Those of [`Self::warnings`] that are about the choice of pins.
    pub fn pin_warnings(&self) -> Vec<String> {
        self.pin_warnings.clone()
    }

    /// Each file that the tools read, with its name: the Verilog, the board's top level and the pin file.
    pub fn sources(&self) -> Vec<(&'static str, String)> {
        let mut sources = vec![(family::CORE, self.circuit.verilog.clone())];
        sources.extend(self.backend.sources(self));
        sources
    }

    /// The name and text of `wiring.md`, without the figures that only a routed design has.
    pub fn wiring(&self) -> (&'static str, String) {
        (WIRING, wiring::page(self, None))
    }

    /// Writes the sources, the tools' logs, the bitstream, `wiring.md` and `report.json` into `folder`.
    ///
    /// An earlier build's products are removed first, so after a failure there is no bitstream and no report.
    pub fn run(&self, folder: &Path, tools: ToolChoice, progress: Progress) -> Result<Report> {
        self.make(folder, tools, progress, None)
    }

    /// Fails as [`Self::run_verified`] would at its start: on another FPGA than an iCE40, or without icestorm.
    pub fn check_verifiable(&self) -> Result<()> {
        Unpacker::find(&self.board).map(drop)
    }

    /// As [`Self::run`], but before the bitstream is written it is unpacked to Verilog, which `judge` must accept.
    /// That Verilog's module `relight` has the design's ports. Only for an iCE40.
    pub fn run_verified(&self, folder: &Path, tools: ToolChoice, progress: Progress, judge: Judge) -> Result<Report> {
        self.make(folder, tools, progress, Some((Unpacker::find(&self.board)?, judge)))
    }

    fn make(
        &self,
        folder: &Path,
        tools: ToolChoice,
        progress: Progress,
        verifier: Option<(Unpacker, Judge)>,
    ) -> Result<Report> {
        let sources = self.sources();
        let outputs = products(folder).chain(sources.iter().map(|(name, _)| folder.join(name)));
        files::check_outputs(outputs.collect::<BTreeSet<_>>())?;
        files::make_folder(folder)?;
        remove_products(folder)?;
        let mut workshop = Workshop::new(folder, tools, progress)?;
        for (name, text) in sources {
            files::write(&folder.join(name), &text)?;
            workshop.put(name, &text)?;
        }
        let placed = self.backend.place(self, &mut workshop)?;
        if let Some(placed) = &placed {
            self.check_font_is_clear(placed.bitstream.len())?;
            if let Some((unpacker, judge)) = &verifier {
                let gates = unpacker.verilog(self, &placed.bitstream, &mut workshop)?;
                progress("simulating the unpacked bitstream...");
                judge(&gates)?;
            }
        }

        let report = Report { verified: verifier.is_some(), ..self.report(placed.as_ref(), workshop.into_versions()) };
        files::write(&folder.join(WIRING), wiring::page(self, placed.as_ref()))?;
        if let Some(placed) = &placed {
            files::write(&folder.join(placed.file_name), &placed.bitstream)?;
        }
        report.write(folder).or_else(|error| remove_products(folder).and(Err(error)))?;
        Ok(report)
    }

    fn check_font_is_clear(&self, length: usize) -> Result<()> {
        let (flash, erased) = (&self.board.flash, length.next_multiple_of(ERASE_BLOCK));
        if flash.holds_bitstream && erased > flash.font_address as usize {
            return Err(Error::failed(format!(
                "loading this bitstream of {length} bytes would erase the font at {:#x}; \
                 raise `font_address` in the board file to {erased:#x} or more",
                flash.font_address
            )));
        }
        Ok(())
    }

    fn report(&self, placed: Option<&Placed>, tools: BTreeMap<String, String>) -> Report {
        let (loader_board, loader_cable) = match self.board.loader.clone() {
            Some(Loader::Board(name)) => (Some(name), self.board.loader_cable.clone()),
            Some(Loader::Cable(name)) => (None, Some(name)),
            None => (None, None),
        };
        Report {
            format: Report::FORMAT,
            module: self.circuit.module.part_number.into(),
            build: self.circuit.identity.clone(),
            board: self.board.name.clone(),
            device: self.board.fpga.device.clone(),
            assumed_tube: self.circuit.assumed_tube,
            probe: self.circuit.is_probe,
            logic_cells: placed.and_then(|placed| placed.logic_cells),
            block_rams: placed.and_then(|placed| placed.block_rams),
            clock_mhz: self.board.clock.as_mhz(),
            fmax_mhz: placed.and_then(|placed| placed.fmax_mhz).map(|fmax| (fmax * 100.0).floor() / 100.0),
            bitstream: placed.map(|placed| placed.file_name.into()),
            sha256: placed.map(|placed| files::sha256(&placed.bitstream)),
            pin_timing: placed.map(|placed| placed.pin_timing.clone()).unwrap_or_default(),
            verified: false,
            warnings: self.warnings(),
            tools,
            pins: self.wires.iter().map(|wire| (wire.name.clone(), wire.pin.to_string())).collect(),
            loader_board,
            loader_cable,
        }
    }
}

/// What a build for any board may have left.
fn products(folder: &Path) -> impl Iterator<Item = PathBuf> {
    [Report::FILE, WIRING].iter().chain(family::PRODUCTS).map(|name| folder.join(name))
}

fn remove_products(folder: &Path) -> Result<()> {
    for path in products(folder) {
        match fs::remove_file(&path) {
            Err(error) if error.kind() != ErrorKind::NotFound => {
                return Err(Error::input(format!("cannot remove the old {}: {error}", shown(path))));
            }
            _ => {}
        }
    }
    Ok(())
}
