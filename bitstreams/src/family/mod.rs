//! What differs between FPGA families: the pin file, and the tools that make the bitstream.

mod ecp5;
mod gowin;
mod ice40;
mod open_flow;
#[cfg(feature = "xem6010")]
mod xem6010;

use relight_constraints::Frequency;
use relight_constraints::board::{Board, Family};
use relight_support::{Error, Result};

use crate::tools::Workshop;
use crate::{Build, PinTiming};

pub const CORE: &str = "relight.v";
const TOP: &str = "relight_top.v";

/// Every file that one family writes and another would not replace.
pub const PRODUCTS: &[&str] = &[
    "relight.bin",
    "relight.bit",
    "relight.fs",
    "relight.pcf",
    "relight.lpf",
    "relight.cst",
    "relight.ucf",
    "relight.tcl",
    "yosys.log",
    "nextpnr.log",
    "pack.log",
    "ise.log",
];

/// A design that has been placed and routed, and meets timing.
pub struct Placed {
    pub file_name: &'static str,
    pub bitstream: Vec<u8>,
    /// How much the FPGA reads at power-on.
    pub configuration_bits: u64,
    pub logic_cells: Option<u64>,
    pub block_rams: Option<u64>,
    pub fmax_mhz: Option<f64>,
    pub pin_timing: Vec<PinTiming>,
}

pub trait Backend: Send + Sync {
    /// The board's top level and its pin file, each with its name.
    fn sources(&self, build: &Build) -> Vec<(&'static str, String)>;

    /// Runs the tools on the sources in `workshop`. None if only a vendor's tool could, and it is not installed.
    fn place(&self, build: &Build, workshop: &mut Workshop) -> Result<Option<Placed>>;
}

pub fn backend(board: &Board) -> Result<Box<dyn Backend>> {
    match board.fpga.family {
        Family::Ice40 => Ok(Box::new(ice40::Ice40)),
        Family::Ecp5 => Ok(Box::new(ecp5::Ecp5)),
        Family::Gowin => Ok(Box::new(gowin::Gowin)),
        #[cfg(feature = "xem6010")]
        Family::Xem6010 => Ok(Box::new(xem6010::Xem6010::new(board)?)),
        _ => Err(Error::input(format!(
            "this relight was compiled without the `xem6010` feature, which the {} board needs; \
             in relight's source folder, run `bitstreams/xem6010/cargo install --locked --path .`",
            board.name
        ))),
    }
}

/// A board file's rate of loading, or the bitstream's own if that is slower.
pub fn loading_rate(board: &Board, stated: Frequency) -> Frequency {
    if board.fpga.family == Family::Ecp5 { stated.min(ecp5::LOADING_CLOCK) } else { stated }
}

/// None for another family than the iCE40, or one of its rarer parts.
pub fn die(board: &Board) -> Option<ice40::Die> {
    ice40::Die::of(&board.fpga.device).filter(|_| board.fpga.family == Family::Ice40)
}

/// Whether open tools can take this board all the way to a bitstream.
pub fn has_open_flow(board: &Board) -> bool {
    board.fpga.family != Family::Xem6010
}
