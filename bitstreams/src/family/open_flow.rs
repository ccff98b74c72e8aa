//! yosys, nextpnr and a packer, as every family with open tools runs them.

use std::collections::BTreeMap;

use relight_constraints::tube::Level;
use relight_support::{Error, Result};
use serde::Deserialize;

use super::{Backend, CORE, Placed, TOP};
use crate::pinout::Wire;
use crate::room::{self, Size};
use crate::tools::{Program, Suite, Workshop, YOSYS, words};
use crate::{Build, PinTiming, adapter, timing, top};

const NETLIST: &str = "netlist.json";
const TIMING: &str = "timing.json";
const DELAYS: &str = "delays.sdf";
const SEEDS: u32 = 4;

pub trait OpenFamily: Send + Sync {
    const PIN_FILE: &str;
    const BITSTREAM: &str;
    /// The yosys command.
    const SYNTHESIS: &str;
    const NEXTPNR: Suite;
    /// nextpnr's names for what the report counts.
    const LOGIC_CELLS: &[&str];
    const BLOCK_RAM: &str;

    /// yosys commands to run once the memories are known, before they are mapped.
    const BEFORE_MEMORIES: Option<&str> = None;

    /// The lines of the pin file.
    fn pin_file(wires: &[Wire]) -> Vec<String>;
    /// What tells nextpnr the chip, the pin file and its output.
    fn place_arguments(build: &Build) -> Vec<String>;
    fn pack_arguments(build: &Build) -> Vec<String>;

    /// Last changes to the packer's output. Gives the number of bits that the FPGA loads.
    fn finish(bitstream: &mut [u8]) -> Result<u64> {
        Ok(8 * bitstream.len() as u64)
    }
}

impl<F: OpenFamily> Backend for F {
    fn sources(&self, build: &Build) -> Vec<(&'static str, String)> {
        let top = top::verilog(&build.circuit, &build.board, &build.wires, None);
        vec![(TOP, top), (F::PIN_FILE, F::pin_file(&build.wires).join("\n") + "\n")]
    }

    fn place(&self, build: &Build, workshop: &mut Workshop) -> Result<Option<Placed>> {
        let (yosys, nextpnr) = (workshop.find(&YOSYS)?, workshop.find(&F::NEXTPNR)?);

        let synthesis = format!("{} -top {} -json {NETLIST}", F::SYNTHESIS, top::MODULE);
        let steps = match F::BEFORE_MEMORIES {
            Some(commands) => format!("{synthesis} -run :map_ram; {commands}; {synthesis} -run map_ram:"),
            None => synthesis,
        };
        let script = format!("read_verilog {CORE} {TOP}; {steps}");
        workshop.run(&yosys.program, &["-p".into(), script], "yosys.log")?;

        let (timing, pin_timing) = route::<F>(build, workshop, &nextpnr.program)?;
        let fmax_mhz = timing.core_fmax()?;

        let packer = nextpnr.packer.as_ref().expect("every nextpnr comes with a packer");
        workshop.run(packer, &F::pack_arguments(build), "pack.log")?;
        let mut bitstream = workshop.take(F::BITSTREAM)?;
        Ok(Some(Placed {
            file_name: F::BITSTREAM,
            configuration_bits: F::finish(&mut bitstream)?,
            bitstream,
            logic_cells: F::LOGIC_CELLS.iter().map(|kind| timing.used(kind)).sum(),
            block_rams: timing.used(F::BLOCK_RAM),
            fmax_mhz: Some(fmax_mhz),
            pin_timing,
        }))
    }
}

/// nextpnr does not aim for the host bus's timing, so a placement that misses it is tried again with the next seed.
fn route<F: OpenFamily>(build: &Build, workshop: &Workshop, nextpnr: &Program) -> Result<(Timing, Vec<PinTiming>)> {
    let overfull = |log: &str| {
        let (needed, available) = counted_in::<F>(log).filter(|(needed, available)| !available.holds(*needed))?;
        Some(room::too_large(&build.circuit, &build.board, needed, available))
    };
    let (clock, pads) = (build.board.clock.as_mhz(), timing::pad_delay(&build.board.fpga));
    let sdf = pads.map(|_| format!("--sdf {DELAYS}")).unwrap_or_default();
    let mut misses = String::new();
    for seed in 1..=SEEDS {
        // The target holds for every clock, so the strobes' own domains must keep the core's pace too.
        let options = words(&format!("--json {NETLIST} --report {TIMING} {sdf} --freq {clock} --seed {seed}"));
        workshop.run_explained(nextpnr, &[F::place_arguments(build), options].concat(), "nextpnr.log", overfull)?;
        let report = Timing::parse(&workshop.take(TIMING)?)?;
        let Some(pads) = pads else { return Ok((report, Vec::new())) };

        let mut figures =
            timing::analyse(&String::from_utf8_lossy(&workshop.take(DELAYS)?), &build.circuit.bus_limits, pads)
                .map_err(|name| Error::failed(format!("nextpnr's SDF has no path for {name}; try --pinned-tools")))?;
        if build.circuit.has_adapter {
            let pairs = build.circuit.bus_limits.iter().zip(figures);
            figures = pairs.map(|(limit, figure)| adapter::timing::at_connector(limit, figure)).collect();
        }
        let describe = |PinTiming { name, routed_ns, promised_ns, .. }: &PinTiming| {
            format!("    {name} is {routed_ns} ns, and may be at most {promised_ns}\n")
        };
        misses = figures.iter().filter(|figure| !figure.is_kept()).map(describe).collect();
        if misses.is_empty() {
            return Ok((report, figures));
        }
    }
    let mend = if build.circuit.has_adapter { "Try --pinned-tools" } else { "Try other [pins] in relight.toml" };
    Err(Error::failed(format!("timing missed at the host's pins in {SEEDS} placements; in the last:\n{misses}{mend}")))
}

/// What the design needs and what the chip has, from such lines of nextpnr's log as `Info: ICESTORM_RAM: 18/ 16 112%`.
fn counted_in<F: OpenFamily>(log: &str) -> Option<(Size, Size)> {
    let count = |resource: &str| {
        log.lines().find_map(|line| {
            let (used, rest) =
                line.strip_prefix("Info:")?.trim().strip_prefix(resource)?.strip_prefix(':')?.split_once('/')?;
            Some((used.trim().parse().ok()?, rest.split_whitespace().next()?.parse().ok()?))
        })
    };
    let (cells, rams) = (count(F::LOGIC_CELLS[0])?, count(F::BLOCK_RAM)?);
    Some((Size { logic_cells: cells.0, block_rams: rams.0 }, Size { logic_cells: cells.1, block_rams: rams.1 }))
}

/// As Lattice's and Gowin's pin files spell it.
pub fn pull_mode(pull: Option<Level>) -> &'static str {
    match pull {
        Some(Level::High) => "UP",
        Some(Level::Low) => "DOWN",
        None => "NONE",
    }
}

/// nextpnr's report.
#[derive(Deserialize)]
struct Timing {
    /// By clock net.
    fmax: BTreeMap<String, Speed>,
    utilization: BTreeMap<String, Use>,
}

#[derive(Deserialize)]
struct Speed {
    achieved: f64,
    constraint: f64,
}

#[derive(Deserialize)]
struct Use {
    used: u64,
}

impl Timing {
    fn parse(json: &[u8]) -> Result<Self> {
        serde_json::from_slice(json).map_err(|error| Error::failed(format!("cannot read nextpnr's report: {error}")))
    }

    fn used(&self, resource: &str) -> Option<u64> {
        self.utilization.get(resource).map(|resource| resource.used)
    }

    /// Fails if any clock misses its target.
    fn core_fmax(&self) -> Result<f64> {
        if let Some((net, speed)) = self.fmax.iter().find(|(_, speed)| speed.achieved < speed.constraint) {
            let Speed { achieved, constraint } = speed;
            return Err(Error::failed(format!("timing missed: {net} reaches {achieved:.2} of {constraint:.2} MHz")));
        }
        // nextpnr decorates the port's name: `clock$SB_IO_IN_$glb_clk`, `$glbnet$clock$TRELLIS_IO_IN`, `core.clock`.
        let core = self.fmax.iter().find(|(net, _)| net.split('$').any(|part| ["clock", "core.clock"].contains(&part)));
        core.map(|(_, speed)| speed.achieved).ok_or_else(|| {
            let nets: Vec<_> = self.fmax.keys().map(String::as_str).collect();
            Error::failed(format!("nextpnr did not time the core clock, only these: {}", nets.join(", ")))
        })
    }
}
