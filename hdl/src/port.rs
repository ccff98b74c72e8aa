//! The ports of the top module `relight`, and one word that holds the levels of them all.

use rust_hdl::prelude::*;

use crate::settle::update_until_settled;

/// A port, and where it lies in [`Pins`]. A name has the same place on every module that has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Port {
    pub name: &'static str,
    pub lsb: u32,
    pub width: u32,
}

const FIRST_OUTPUT_BIT: u32 = 27;

macro_rules! port_table {
    ($($(#[$doc:meta])* $constant:ident = $name:ident @ $lsb:literal $(+ $width:literal)?;)*) => {
        $($(#[$doc])* pub const $constant: Port =
            Port { name: stringify!($name), lsb: $lsb, width: 1 $(* $width)? };)*
        const ALL: &[Port] = &[$($constant),*];
    };
}

port_table! {
    D0 = d0 @ 0; D1 = d1 @ 1; D2 = d2 @ 2; D3 = d3 @ 3; D4 = d4 @ 4; D5 = d5 @ 5; D6 = d6 @ 6; D7 = d7 @ 7;
    WR_N = wr_n @ 8;
    CS_N = cs_n @ 9;
    SIN = sin @ 10;
    RS = rs @ 11;
    /// R/W on the M68 bus, /WR on the i80 bus.
    RW = rw @ 12;
    /// E on the M68 bus, /RD on the i80 bus.
    E = e @ 13;
    RESET_N = reset_n @ 14;
    SCK = sck @ 15;
    FLASH_MISO = flash_miso @ 16;
    /// 1 is open. Read only with `jumpers=pins`; `Module::jumpers` names the bits.
    JUMPERS = jumpers @ 17 + 6;
    // The probe image's inputs. A pressed button is high.
    BUTTON_J = button_j @ 23;
    BUTTON_K = button_k @ 24;
    BUTTON_BACK = button_back @ 25;
    UART_RX = uart_rx @ 26;

    PBUSY = pbusy @ 27;
    SBUSY = sbusy @ 28;
    GLASS_CLOCK = glass_clock @ 29;
    GLASS_DATA = glass_data @ 30;
    /// The data of a separate grid chain. Low if the tube has none.
    GRID_DATA = grid_data @ 31;
    GLASS_LATCH = glass_latch @ 32;
    GLASS_BLANK = glass_blank @ 33;
    HV_ENABLE = hv_enable @ 34;
    /// Toggles once a slot, for an outside monostable.
    HEARTBEAT = heartbeat @ 35;
    /// For an H-bridge. Low if the tube's profile has no filament.
    FILAMENT_A = filament_a @ 36;
    FILAMENT_B = filament_b @ 37;
    /// No byte is queued, no command is running, and the high voltage is as the host asked.
    IDLE = idle @ 38;
    /// High while the module drives the host's data bus.
    BUS_DIR = bus_dir @ 39;
    /// Low while the outside transceiver may pass data, in either direction.
    BUS_OE_N = bus_oe_n @ 40;
    FLASH_CS_N = flash_cs_n @ 41;
    FLASH_SCK = flash_sck @ 42;
    FLASH_MOSI = flash_mosi @ 43;
    BUSY = busy @ 44;
    UART_TX = uart_tx @ 45;
    D0_OUT = d0_out @ 48; D1_OUT = d1_out @ 49; D2_OUT = d2_out @ 50; D3_OUT = d3_out @ 51;
    D4_OUT = d4_out @ 52; D5_OUT = d5_out @ 53; D6_OUT = d6_out @ 54; D7_OUT = d7_out @ 55;
    /// The decoder's state, for waveforms. `Module::state_names` names the values.
    STATE = state @ 56 + 5;
}

/// `d0` to `d7` as one byte. Not itself a Verilog port.
pub const DATA: Port = Port { name: "d", lsb: D0.lsb, width: 8 };
/// `d0_out` to `d7_out` as one byte. Not itself a Verilog port.
pub const DATA_OUT: Port = Port { name: "d_out", lsb: D0_OUT.lsb, width: 8 };

impl Port {
    pub const fn is_input(self) -> bool {
        self.lsb < FIRST_OUTPUT_BIT
    }

    /// This port's bits in [`Pins`].
    pub const fn mask(self) -> u64 {
        ((1 << self.width) - 1) << self.lsb
    }

    /// For use at compile time, where an unknown name stops the build.
    pub(crate) const fn named(name: &str) -> Self {
        let mut index = 0;
        while !ALL[index].name.as_bytes().eq_ignore_ascii_case(name.as_bytes()) {
            index += 1;
        }
        ALL[index]
    }
}

/// The level of every port but the core clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pins(pub u64);

impl Pins {
    /// The bits of all input ports.
    pub const INPUTS: u64 = (1 << FIRST_OUTPUT_BIT) - 1;

    pub const fn get(self, port: Port) -> u64 {
        (self.0 & port.mask()) >> port.lsb
    }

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

    /// Gives a block that has settled one pulse of the core clock, and lets it settle again.
    fn pulse(&mut self) {
        for high in [true, false] {
            self.drive_clock(high);
            update_until_settled(self);
        }
    }
}

/// What a top-level signal can hold.
pub(crate) trait Level {
    fn from_word(word: u64) -> Self;
    fn word(self) -> u64;
}

impl Level for Bit {
    fn from_word(word: u64) -> Self {
        word != 0
    }

    fn word(self) -> u64 {
        self.into()
    }
}

impl<const N: usize> Level for Bits<N> {
    fn from_word(word: u64) -> Self {
        word.into()
    }

    fn word(self) -> u64 {
        self.to_u64()
    }
}

/// Implements [`Gateware`] for a block whose signals are named after ports.
macro_rules! gateware {
    ($block:ty, inputs: [$($input:ident),*], outputs: [$($output:ident),*]) => {
        const _: () = {
            use $crate::port::{Gateware, Level, Pins, Port};
            impl Gateware for $block {
                fn ports(&self) -> &'static [Port] {
                    const { &[$(Port::named(stringify!($input)),)* $(Port::named(stringify!($output))),*] }
                }

                fn drive_clock(&mut self, high: bool) {
                    self.clock.next = high.into();
                }

                fn drive(&mut self, inputs: Pins) {
                    $(self.$input.next = Level::from_word(inputs.get(const { Port::named(stringify!($input)) }));)*
                }

                fn sample(&self) -> Pins {
                    Pins(0 $(| self.$output.val().word() << const { Port::named(stringify!($output)).lsb })*)
                }

                fn pulse(&mut self) {
                    self.drive_clock(true);
                    self.pulse_clock();
                }
            }
        };
    };
}
pub(crate) use gateware;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_ports_share_a_bit() {
        let bits: u32 = ALL.iter().map(|port| port.width).sum();
        assert_eq!(ALL.iter().fold(0, |all, port| all | port.mask()).count_ones(), bits);
    }
}
