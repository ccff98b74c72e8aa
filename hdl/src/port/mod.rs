//! The ports of the top module `relight`, and one word that holds the levels of them all.

mod table;
mod top;

pub(crate) use relight_derive::Top;
pub use table::*;
pub(crate) use top::{Level, TopPorts};

use crate::prelude::*;
use crate::settle::update_until_settled;
use crate::verilog::Origin;

/// A port, and where it lies in [`Pins`]. A name has the same place in every design that has it. Two ports that no
/// design has together may share a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Port {
    pub name: &'static str,
    pub lsb: u32,
    pub width: u32,
}

impl Port {
    pub const fn is_input(self) -> bool {
        self.lsb < FIRST_OUTPUT_BIT
    }

    /// This port's bits in [`Pins`].
    #[inline]
    pub const fn mask(self) -> u64 {
        ((1 << self.width) - 1) << self.lsb
    }
}

/// The level of every port but the core clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pins(pub u64);

impl Pins {
    /// The bits of all input ports.
    pub const INPUTS: u64 = (1 << FIRST_OUTPUT_BIT) - 1;

    #[inline]
    pub const fn get(self, port: Port) -> u64 {
        (self.0 & port.mask()) >> port.lsb
    }

    #[inline]
    pub const fn is_high(self, port: Port) -> bool {
        self.0 & port.mask() != 0
    }

    /// A copy with `port` set to the low bits of `value`.
    #[must_use]
    pub fn with(self, port: Port, value: impl Into<u64>) -> Self {
        Self(self.0 & !port.mask() | (value.into() << port.lsb) & port.mask())
    }
}

/// A top-level block, seen through its ports. A change shows only once it has settled.
pub trait Gateware: Block + Send {
    /// Every port but `clock`, in the order of the Verilog.
    fn ports(&self) -> &'static [Port];
    fn drive_clock(&mut self, high: bool);
    fn drive(&mut self, inputs: Pins);
    /// The outputs alone.
    fn sample(&self) -> Pins;

    /// Where each of its blocks comes from, itself first.
    #[doc(hidden)]
    fn origins(&self) -> Vec<&'static Origin> {
        Vec::new()
    }

    /// Gives a block that has settled one pulse of the core clock, and lets it settle again.
    fn pulse(&mut self) {
        for high in [true, false] {
            self.drive_clock(high);
            update_until_settled(self);
        }
    }
}
