use super::protocol::{CRC_POLYNOMIAL, PACKET_BYTES};
use crate::parts::{Counter, assemble, constant};
use crate::prelude::*;

/// A start bit, eight data bits and a stop bit.
const BITS_PER_BYTE: u64 = 10;

/// Sends a packet whenever `start` is high at a `tick` and none is going out. It asks for each word by `index`, a bit's
/// time ahead, and makes the last one itself: the CRC.
#[derive(LogicBlock, Settle)]
pub struct PacketSender {
    pub clock: Signal<In, Clock>,
    /// One for each bit.
    pub tick: Signal<In, Bit>,
    pub start: Signal<In, Bit>,
    pub index: Signal<Out, Bits<6>>,
    pub word: Signal<In, Bits<16>>,
    /// `word` may be wrong in this cycle.
    pub word_unsound: Signal<In, Bit>,
    /// Pulse: the last stop bit begins.
    pub done: Signal<Out, Bit>,
    pub mark: Signal<Out, Bit>,

    bits: Counter<4>,
    bytes: Counter<7>,
    outgoing: Signal<Local, Bit>,
    sending: DFF<Bit>,
    unsent: DFF<Bits<16>>,
    /// Sending it leaves it at 0 for the next packet.
    crc: DFF<Bits<16>>,
    space: DFF<Bit>,
    polynomial: Constant<Bits<16>>,
    crc_index: Constant<Bits<6>>,
}

impl Default for PacketSender {
    fn default() -> Self {
        assemble! {
            bits: Counter::new(BITS_PER_BYTE),
            bytes: Counter::new(PACKET_BYTES as u64),
            polynomial: constant(CRC_POLYNOMIAL),
            crc_index: constant(PACKET_BYTES / 2 - 1);
            clock, tick, start, index, word, word_unsound, done, mark, outgoing, sending, unsent, crc, space
        }
    }
}

impl Logic for PacketSender {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, bits, bytes);
        dff_setup!(self, clock, sending, unsent, crc, space);
        self.bits.restart.next = false;
        self.bits.step.next = self.sending.q.val() && self.tick.val();
        self.bytes.restart.next = false;
        self.bytes.step.next = self.bits.step.val() && self.bits.at_last.val();
        self.done.next = self.bytes.step.val() && self.bytes.at_last.val();
        self.index.next = self.bytes.count.val().get_bits::<6>(1);
        self.outgoing.next = self.unsent.q.val().get_bit(0);
        if (self.index.val() & self.crc_index.val()) == self.crc_index.val() {
            self.outgoing.next = self.crc.q.val().get_bit(0);
        }

        if !self.sending.q.val() {
            self.sending.d.next = self.tick.val() && self.start.val();
        } else if !self.bits.count.val().any() {
            if !self.bytes.count.val().get_bit(0) && !self.word_unsound.val() {
                self.unsent.d.next = self.word.val();
            }
            self.space.d.next = self.tick.val();
        } else if self.tick.val() {
            if self.bits.at_last.val() {
                self.space.d.next = false;
                self.sending.d.next = !self.bytes.at_last.val();
            } else {
                self.space.d.next = !self.outgoing.val();
                self.unsent.d.next = self.unsent.q.val() >> 1;
                self.crc.d.next = self.crc.q.val() >> 1;
                if self.outgoing.val() != self.crc.q.val().get_bit(0) {
                    self.crc.d.next = (self.crc.q.val() >> 1) ^ self.polynomial.val();
                }
            }
        }
        self.mark.next = !self.space.q.val();
    }
}
