//! What passes on the console's serial port, which has eight data bits and no parity.
//!
//! Any byte to the board asks for one report. A report is a run of packets, each with one [`Block`] of the console's
//! memory: its identity, every page of a frame's words, the serial line's pulses, and the log of the host's bytes.
//!
//! A packet is 16-bit words, low byte first: the block, [`Status`], and a CRC-16/KERMIT of both. Its length, its CRC
//! and the place of [`MARK`] are the same in every version, so that a reader can name a version that it does not know.

/// It divides any whole number of megahertz, and the usual USB bridges make it exactly.
pub const BAUD: u32 = 1_000_000;
/// The low byte of a status's first word. The high byte is the version.
pub const MARK: u8 = 0xC5;
/// Raise it with any change to this file's meaning.
pub const VERSION: u8 = 1;

pub const BLOCK_WORDS: usize = 32;
const STATUS_WORDS: usize = 5;
pub const PACKET_BYTES: usize = 2 * (BLOCK_WORDS + STATUS_WORDS + 1);
/// Reflected, since bits go out lowest first.
pub(super) const CRC_POLYNOMIAL: u16 = 0x8408;

/// What the memory holds where nothing has been written.
pub const UNWRITTEN: u16 = u16::MAX;
/// An entry is the byte, then a bit for RS=0, then seven bits of how many times the log had gone round.
pub const LOG_ENTRIES: usize = 4 * BLOCK_WORDS;
/// An entry is the microseconds, less one, for which SIN stood before an edge, then in bit 15 whether the ring had gone
/// round an odd number of times. A length stops at 2^14. Even entries are marks.
pub const PULSE_ENTRIES: usize = 2 * BLOCK_WORDS;

pub const MOST_DROPPED: u32 = 1 << 10;

/// Asks for a report. It is one pulse of a microsecond, which any slower device takes for a spike.
pub const ASK: u8 = 0xFF;
// An order is `OPEN`, then a byte for each of its bits. Any other byte ends it, so noise would have to make ten right
// bytes in a row, and a damaged or lost one costs the whole order.
pub(super) const OPEN: u8 = 0x96;
pub(super) const ZERO: u8 = 0xA5;
pub(super) const ONE: u8 = 0xBA;
pub(super) const ADDRESS_BITS: u32 = 7;

/// What a computer can tell the console to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// A byte for the T or Y series' decoder, in a cycle that the host leaves free.
    Byte(u8),
    /// A code for the U series' DD RAM. The host's address counter and nibble phase are not touched.
    Cell { address: u8, code: u8 },
    /// Until the host's next byte: the test pattern in place of the screen, and the high voltage whatever it asked.
    Show { pattern: bool, power: bool },
}

impl Order {
    /// Its bytes. On the U series every order is `addressed`.
    pub fn bytes(self, addressed: bool) -> Vec<u8> {
        let (show, value, address) = match self {
            Self::Byte(byte) => (false, byte, 0),
            Self::Cell { address, code } => (false, code, address),
            Self::Show { pattern, power } => (true, u8::from(pattern) | u8::from(power) << 1, 0),
        };
        let word = u16::from(show) << 15 | u16::from(value) << ADDRESS_BITS | u16::from(address & 0x7F);
        let bits = (if addressed { 0 } else { ADDRESS_BITS }..16).rev();
        [OPEN].into_iter().chain(bits.map(|bit| if word >> bit & 1 != 0 { ONE } else { ZERO })).collect()
    }
}

/// What a packet's words are. A report has them in this order, but for the pages' own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Block {
    Identity,
    /// By number: see [`Sampling`](super::Sampling).
    Page(usize),
    /// By its first entry, as is the next.
    Pulses(usize),
    Log(usize),
}

/// The board's state as a packet was sent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Status {
    /// Bytes taken from the host since power-on, modulo 2^24.
    pub taken: u32,
    /// It stops at [`MOST_DROPPED`].
    pub dropped: u32,
    /// The level of `hv_enable` is the one that turns the high voltage on.
    pub high_voltage: bool,
    pub test_pattern: bool,
    /// An index into the module's brightness levels.
    pub level: usize,
    /// The host wants the display on, and has at some time.
    pub display_on: bool,
    pub was_on: bool,
    /// A strobe has come, if only a read or half a byte.
    pub strobed: bool,
    /// A serial byte has had a framing or parity error.
    pub serial_fault: bool,
    pub in_reset: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Packet {
    pub block: Block,
    pub words: [u16; BLOCK_WORDS],
    pub status: Status,
}

impl Packet {
    /// None unless these bytes are a whole and sound packet. The error is the version of one that cannot be read.
    pub fn parse(bytes: &[u8; PACKET_BYTES]) -> Option<Result<Self, u8>> {
        let (mark, version) = (bytes[2 * BLOCK_WORDS], bytes[2 * BLOCK_WORDS + 1]);
        if mark != MARK || crc(bytes) != 0 {
            return None;
        }
        if version != VERSION {
            return Some(Err(version));
        }
        let word = |index: usize| u16::from_le_bytes([bytes[2 * index], bytes[2 * index + 1]]);
        let [tag, taken, flags, dropped] = std::array::from_fn(|index| word(BLOCK_WORDS + 1 + index));
        let block = match usize::from(tag & 7) {
            0 => Block::Identity,
            1 => Block::Page(usize::from(tag >> 5)),
            number @ 2..4 => Block::Pulses((number - 2) * BLOCK_WORDS),
            number => Block::Log((number - 4) * BLOCK_WORDS),
        };
        let flag = |bit: u32| flags >> bit & 1 != 0;
        let status = Status {
            taken: u32::from(flags & 0xFF) << 16 | u32::from(taken),
            dropped: dropped.into(),
            high_voltage: tag >> 3 & 1 != 0,
            test_pattern: tag >> 4 & 1 != 0,
            level: usize::from(flags >> 8 & 7),
            display_on: flag(11),
            was_on: flag(12),
            strobed: flag(13),
            serial_fault: flag(14),
            in_reset: flag(15),
        };
        Some(Ok(Self { block, words: std::array::from_fn(word), status }))
    }
}

/// 0 for bytes that end with their own.
pub fn crc(bytes: &[u8]) -> u16 {
    let step = |crc: u16, _| (crc >> 1) ^ if crc & 1 != 0 { CRC_POLYNOMIAL } else { 0 };
    bytes.iter().fold(0, |crc, &byte| (0..8).fold(crc ^ u16::from(byte), step))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_crc_gives_kermit_s_check_value() {
        assert_eq!(super::crc(b"123456789"), 0x2189);
    }
}
