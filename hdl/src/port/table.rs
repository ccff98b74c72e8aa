//! Every port, named once. A new glass pin is a line here, and a line in the block that drives it.

use super::{Level, Port};
use crate::prelude::*;

pub(super) const FIRST_OUTPUT_BIT: u32 = 24;

#[derive(Clone, Copy)]
struct Entry {
    port: Port,
    doc: &'static str,
}

/// A constant for each port, and a list of them with their comments, which document the ports in the Verilog. With
/// `as`, also a struct with a bit for each.
macro_rules! ports {
    ($list:ident: $($(#[doc = $doc:literal])* $constant:ident = $name:ident @ $lsb:literal $(+ $width:literal)?;)*) => {
        $($(#[doc = $doc])* pub const $constant: Port =
            Port { name: stringify!($name), lsb: $lsb, width: 1 $(* $width)? };)*
        const $list: &[Entry] = &[$(Entry { port: $constant, doc: concat!($($doc, "\n"),*) }),*];
    };
    ($list:ident as $bundle:ident: $($(#[doc = $doc:literal])* $constant:ident = $name:ident @ $lsb:literal;)*) => {
        ports! { $list: $($(#[doc = $doc])* $constant = $name @ $lsb;)* }

        #[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
        pub(crate) struct $bundle {
            $(pub $name: Bit,)*
        }

        impl Level for $bundle {
            fn from_word(word: u64) -> Self {
                Self { $($name: word >> ($lsb - $list[0].port.lsb) & 1 != 0,)* }
            }

            fn word(self) -> u64 {
                0 $(| u64::from(self.$name) << ($lsb - $list[0].port.lsb))*
            }
        }
    };
}

ports! { DATA_BITS:
    /// The host's data bus, from `d0`, its lowest bit, to `d7`.
    D0 = d0 @ 0; D1 = d1 @ 1; D2 = d2 @ 2; D3 = d3 @ 3; D4 = d4 @ 4; D5 = d5 @ 5; D6 = d6 @ 6; D7 = d7 @ 7;
}

ports! { INPUTS:
    /// The host's write strobe. The byte is taken as it rises.
    WR_N = wr_n @ 8;
    /// Chip select: a write counts only while it is low.
    CS_N = cs_n @ 9;
    /// Serial data from the host.
    SIN = sin @ 10;
    /// Register select: low for an instruction or the status, and high for data.
    RS = rs @ 11;
    /// R/W on the M68 bus, /WR on the i80 bus.
    RW = rw @ 12;
    /// E on the M68 bus, /RD on the i80 bus.
    E = e @ 13;
    /// Low resets the module. Tie it high if the host has no such line.
    RESET_N = reset_n @ 14;
    /// The host's clock for synchronous serial data, which is taken as it rises.
    SCK = sck @ 15;
    /// Data from the SPI flash that keeps the user's font.
    FLASH_MISO = flash_miso @ 16;
    /// The module's jumpers; 1 is open. Read only with `jumpers=pins`. `relight list MODULE` names them.
    JUMPERS = jumpers @ 17 + 6;
    /// Serial data from a computer, not from the host. It idles high.
    UART_RX = uart_rx @ 23;
    // The three-wire port takes the place of the U series' bus. Whatever treats `d0` as a data pin treats `sio` so too.
    /// The three-wire port's strobe: low for the length of a frame.
    STB = stb @ 12;
    /// The three-wire port's data, from the host.
    SIO = sio @ 0;
    // The probe image's buttons, high while pressed. It has no host, so they take the places of a host's pins.
    /// High while pressed: steps the first bit of the probe's pair.
    BUTTON_J = button_j @ 11;
    /// High while pressed: steps the second bit of the probe's pair.
    BUTTON_K = button_k @ 12;
    /// High while pressed: the other two buttons step backwards.
    BUTTON_BACK = button_back @ 13;
}

ports! { GLASS_BITS as GlassPins:
    /// The drivers' shift clock. It, the data, the latch and the blank have the polarities of the tube's profile.
    GLASS_CLOCK = glass_clock @ 24;
    /// The data of the drivers' first chain.
    GLASS_DATA = glass_data @ 25;
    /// The data of a separate grid chain. Low if the tube has none.
    GRID_DATA = grid_data @ 26;
    /// Moves the shifted bits to the drivers' outputs.
    GLASS_LATCH = glass_latch @ 27;
    /// Turns the drivers' outputs off.
    GLASS_BLANK = glass_blank @ 28;
    /// High while the tube's high voltage may be on.
    HV_ENABLE = hv_enable @ 29;
    /// Rises at least once a millisecond, for an outside monostable.
    HEARTBEAT = heartbeat @ 30;
    /// One side of an H-bridge for the filament. Low if the tube's profile has no filament.
    FILAMENT_A = filament_a @ 31;
    /// The other side. The two are never high together.
    FILAMENT_B = filament_b @ 32;
    /// The grid register's shift clock, only where it has one of its own.
    GRID_CLOCK = grid_clock @ 33;
    // Only where the tube has that many chains.
    /// The data of the second chain.
    GLASS_DATA2 = glass_data2 @ 34;
    /// The data of the third chain.
    GLASS_DATA3 = glass_data3 @ 35;
    /// The data of the fourth chain.
    GLASS_DATA4 = glass_data4 @ 36;
    /// The data of the fifth chain.
    GLASS_DATA5 = glass_data5 @ 37;
    /// The data of the sixth chain.
    GLASS_DATA6 = glass_data6 @ 38;
}

ports! { OUTPUTS:
    /// High while the host must not write.
    BUSY = busy @ 39;
    /// High while the host must not write to the parallel port.
    PBUSY = pbusy @ 40;
    /// Tells a serial host to wait. In serial out mode it carries the module's replies.
    SBUSY = sbusy @ 41;
    /// No byte is queued, no command is running, and the high voltage is as the host asked.
    IDLE = idle @ 42;
    /// High while the module drives the host's data bus, or `sio`.
    BUS_DIR = bus_dir @ 43;
    /// Low while the outside transceiver may pass data, in either direction.
    BUS_OE_N = bus_oe_n @ 44;
    /// Low selects the SPI flash.
    FLASH_CS_N = flash_cs_n @ 45;
    /// The SPI flash's clock.
    FLASH_SCK = flash_sck @ 46;
    /// Data to the SPI flash.
    FLASH_MOSI = flash_mosi @ 47;
    /// The decoder's state, for waveforms. A VCD's header names the values, and so does `Module::state_names`.
    STATE = state @ 56 + 5;
    /// Serial data to a computer. It idles high.
    UART_TX = uart_tx @ 61;
    /// High lights the console's LED, which blinks while the scan runs, and faster while bytes arrive.
    LED = led @ 62;
    /// What to drive onto `sio` while `bus_dir` is high.
    SIO_OUT = sio_out @ 48;
}

ports! { DATA_OUT_BITS:
    /// `d0_out` to `d7_out` are what to drive onto the host's data bus while `bus_dir` is high.
    D0_OUT = d0_out @ 48; D1_OUT = d1_out @ 49; D2_OUT = d2_out @ 50; D3_OUT = d3_out @ 51;
    D4_OUT = d4_out @ 52; D5_OUT = d5_out @ 53; D6_OUT = d6_out @ 54; D7_OUT = d7_out @ 55;
}

/// `d0` to `d7` as one byte. Not itself a Verilog port.
pub const DATA: Port = bundle("d", DATA_BITS);
/// `d0_out` to `d7_out` as one byte. Not itself a Verilog port.
pub const DATA_OUT: Port = bundle("d_out", DATA_OUT_BITS);
/// Every pin of the glass side. Not itself a Verilog port.
pub const GLASS: Port = bundle("glass", GLASS_BITS);
/// The data line of each of a tube's chains, apart from the grids' own.
pub const GLASS_DATA_LINES: [Port; 6] = [GLASS_DATA, GLASS_DATA2, GLASS_DATA3, GLASS_DATA4, GLASS_DATA5, GLASS_DATA6];

const fn bundle(name: &'static str, bits: &[Entry]) -> Port {
    Port { name, lsb: bits[0].port.lsb, width: bits.len() as u32 }
}

impl Port {
    /// What a top's signal of this name carries. At compile time, an unknown name stops the build.
    pub(crate) const fn named(name: &str) -> Self {
        let bundles =
            [Entry { port: DATA, doc: "" }, Entry { port: DATA_OUT, doc: "" }, Entry { port: GLASS, doc: "" }];
        let lists = [&bundles, INPUTS, OUTPUTS];
        let (mut list, mut index) = (0, 0);
        while !lists[list][index].port.name.as_bytes().eq_ignore_ascii_case(name.as_bytes()) {
            (list, index) = if index + 1 < lists[list].len() { (list, index + 1) } else { (list + 1, 0) };
        }
        lists[list][index].port
    }

    /// The Verilog ports that a signal stands for, lowest bit first.
    pub(crate) fn members(self) -> Vec<Port> {
        let entries = match self {
            DATA => DATA_BITS,
            DATA_OUT => DATA_OUT_BITS,
            GLASS => GLASS_BITS,
            _ => return vec![self],
        };
        entries.iter().map(|entry| entry.port).collect()
    }

    /// Its comment in this table. That of a data bus is at its first bit.
    pub(crate) fn doc(self) -> &'static str {
        let mut entries = [DATA_BITS, INPUTS, GLASS_BITS, OUTPUTS, DATA_OUT_BITS].into_iter().flatten();
        entries.find(|entry| entry.port == self).map_or("", |entry| entry.doc)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bundle_s_bits_follow_one_another() {
        for bundle in [DATA, DATA_OUT, GLASS] {
            assert!(bundle.members().iter().map(|port| port.lsb).eq(bundle.lsb..bundle.lsb + bundle.width));
        }
    }
}
