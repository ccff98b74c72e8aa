use super::FONT_GLYPHS;
use crate::font::Glyph;
use crate::parts::{Counter, Lookup, assemble, constant};
use crate::prelude::*;

/// The last byte is the format version.
const SIGNATURE: [u8; 4] = *b"RLF\x01";
const FONT_START: usize = SIGNATURE.len() + 1;
const FONT_END: usize = FONT_START + FONT_GLYPHS * Glyph::BYTES;
const LENGTH: usize = FONT_END + 4;
const CRC_POLYNOMIAL: u32 = 0x04C1_1DB7;

/// Follows one record as it is read or written: where it has got to, what belongs there, and its CRC.
#[derive(LogicBlock, Settle)]
pub struct Record {
    pub clock: Signal<In, Clock>,
    pub rewind: Signal<In, Bit>,
    pub bit_ends: Signal<In, Bit>,
    pub data_bit: Signal<In, Bit>,
    pub byte_ends: Signal<In, Bit>,
    pub sequence_number: Signal<In, Bits<8>>,
    pub font_byte: Signal<In, Bits<8>>,
    /// The byte that a new record has here.
    pub wanted: Signal<Out, Bits<8>>,
    pub page: Signal<Out, Bits<3>>,
    pub in_signature: Signal<Out, Bit>,
    pub in_sequence: Signal<Out, Bit>,
    pub in_font: Signal<Out, Bit>,
    pub ends_page: Signal<Out, Bit>,
    /// Every byte has passed.
    pub complete: Signal<Out, Bit>,
    /// Complete, with a good CRC.
    pub sound: Signal<Out, Bit>,

    position: Counter<11>,
    signature: Lookup<Bits<8>, 2>,
    crc: DFF<Bits<32>>,
    finished: DFF<Bit>,
    font_start: Constant<Bits<11>>,
    font_end: Constant<Bits<11>>,
    polynomial: Constant<Bits<32>>,
    crc_start: Constant<Bits<32>>,
}

impl Default for Record {
    fn default() -> Self {
        assemble! {
            position: Counter::new(LENGTH as u64),
            signature: Lookup::new(SIGNATURE.map(|byte| byte.to_bits())),
            font_start: constant(FONT_START),
            font_end: constant(FONT_END),
            polynomial: constant(CRC_POLYNOMIAL),
            crc_start: constant(u32::MAX);
            clock, rewind, bit_ends, data_bit, byte_ends, sequence_number, font_byte, wanted, page, in_signature,
            in_sequence, in_font, ends_page, complete, sound, crc, finished
        }
    }
}

impl Logic for Record {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, position);
        dff_setup!(self, clock, crc, finished);
        self.position.restart.next = self.rewind.val();
        self.position.step.next = self.byte_ends.val();
        self.finished.d.next =
            !self.rewind.val() && (self.finished.q.val() || (self.byte_ends.val() && self.position.at_last.val()));
        if self.rewind.val() {
            self.crc.d.next = self.crc_start.val();
        } else if self.bit_ends.val() && self.data_bit.val() != self.crc.q.val().get_bit(31) {
            self.crc.d.next = (self.crc.q.val() << 1) ^ self.polynomial.val();
        } else if self.bit_ends.val() {
            self.crc.d.next = self.crc.q.val() << 1;
        }

        self.signature.index.next = self.position.count.val().get_bits::<2>(0);
        self.in_signature.next = !self.position.count.val().get_bits::<9>(2).any();
        self.in_font.next =
            self.position.count.val() >= self.font_start.val() && self.position.count.val() < self.font_end.val();
        self.in_sequence.next = !self.in_signature.val() && self.position.count.val() < self.font_start.val();
        if self.in_signature.val() {
            self.wanted.next = self.signature.value.val();
        } else if self.in_sequence.val() {
            self.wanted.next = self.sequence_number.val();
        } else if self.in_font.val() {
            self.wanted.next = self.font_byte.val();
        } else {
            // Sending the CRC's own top byte shifts the next one up.
            self.wanted.next = self.crc.q.val().get_bits::<8>(24);
        }
        self.page.next = self.position.count.val().get_bits::<3>(8);
        self.ends_page.next = self.position.count.val().get_bits::<8>(0).all();
        self.complete.next = self.finished.q.val();
        self.sound.next = self.finished.q.val() && !self.crc.q.val().any();
    }
}
