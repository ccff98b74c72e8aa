use relight_constraints::tube::Level;
use relight_support::{Error, Result};

use super::open_flow::OpenFamily;
use crate::Build;
use crate::pinout::Wire;
use crate::room::Size;
use crate::tools::{NEXTPNR_ICE40, Suite, words};

/// The synchronisation word, and the command that sets the configuration oscillator's range.
const SET_RANGE: [u8; 5] = [0x7E, 0xAA, 0x99, 0x7E, 0x51];
const HIGH_RANGE: u8 = 2;
const RESET_CRC: [u8; 2] = [0x01, 0x05];

/// What nextpnr lets a design use of an iCE40, and the length of its every bitstream.
#[derive(Clone, Copy)]
pub struct Die {
    pub size: Size,
    pub bitstream_bytes: u64,
}

impl Die {
    pub fn of(device: &str) -> Option<Self> {
        let (logic_cells, block_rams, bitstream_bytes) = match device {
            "hx1k" | "lp1k" => (1_280, 16, 32_220),
            "up5k" => (5_280, 30, 104_090),
            "hx8k" | "lp8k" => (7_680, 32, 135_100),
            _ => return None,
        };
        Some(Self { size: Size { logic_cells, block_rams }, bitstream_bytes })
    }
}

pub struct Ice40;

impl OpenFamily for Ice40 {
    const PIN_FILE: &str = "relight.pcf";
    const BITSTREAM: &str = "relight.bin";
    const SYNTHESIS: &str = "synth_ice40";
    const NEXTPNR: Suite = NEXTPNR_ICE40;
    const LOGIC_CELLS: &[&str] = &["ICESTORM_LC"];
    const BLOCK_RAM: &str = "ICESTORM_RAM";

    fn pin_file(wires: &[Wire]) -> Vec<String> {
        let line = |wire: &Wire| {
            let pull = if wire.pull == Some(Level::High) { "-pullup yes " } else { "" };
            format!("set_io {pull}{} {}", wire.name, wire.pin)
        };
        wires.iter().map(line).collect()
    }

    fn place_arguments(build: &Build) -> Vec<String> {
        let fpga = &build.board.fpga;
        words(&format!("--{} --package {} --pcf {} --asc routed.asc", fpga.device, fpga.package, Self::PIN_FILE))
    }

    fn pack_arguments(_: &Build) -> Vec<String> {
        words(&format!("routed.asc {}", Self::BITSTREAM))
    }

    /// Selects the fastest configuration rate, for which icepack has no option. The CRC starts after that byte.
    fn finish(bitstream: &mut [u8]) -> Result<u64> {
        let is_preamble = |bytes: &[u8]| bytes.starts_with(&SET_RANGE) && bytes.ends_with(&RESET_CRC);
        let start = bitstream.windows(SET_RANGE.len() + 1 + RESET_CRC.len()).position(is_preamble);
        let start = start.ok_or_else(|| Error::failed("icepack's output does not start like an iCE40 bitstream"))?;
        bitstream[start + SET_RANGE.len()] = HIGH_RANGE;
        Ok(8 * bitstream.len() as u64)
    }
}
