//! The probe image, which lights one pair of chain bits at a time so that an unknown tube can be mapped.

mod bit_number;
mod console;
mod top;

use crate::prelude::*;
pub use top::ProbeTop;

/// The rate of the probe's serial port, which has no parity.
pub const BAUD: u32 = 115_200;

/// Two bit numbers, each as three decimal digits, since they are typed and printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct BitPair {
    pub j: Bits<12>,
    pub k: Bits<12>,
}

pub fn decimal(number: usize) -> Bits<12> {
    (((number / 100) << 8) | ((number / 10 % 10) << 4) | (number % 10)).to_bits()
}
