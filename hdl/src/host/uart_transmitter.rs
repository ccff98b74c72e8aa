use crate::parts::{Counter, assemble};
use crate::prelude::*;

/// A start bit, eight data bits and a stop bit, at sixteen ticks each.
const TICKS_PER_FRAME: u64 = 160;

/// Sends bytes with no parity. `busy` lasts to the end of the stop bit.
#[derive(LogicBlock, Settle)]
pub struct UartTransmitter {
    pub clock: Signal<In, Clock>,
    /// Abandons a byte.
    pub reset: Signal<In, Bit>,
    pub tick: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    pub valid: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    pub busy: Signal<Out, Bit>,
    pub mark: Signal<Out, Bit>,

    ticks: Counter<8>,
    sending: DFF<Bit>,
    /// The bits still to send, inverted, so that zeros rest the line.
    spaces: DFF<Bits<9>>,
}

impl Default for UartTransmitter {
    fn default() -> Self {
        assemble! { ticks: Counter::new(TICKS_PER_FRAME); clock, reset, tick, data, valid, ready, busy, mark, sending, spaces }
    }
}

impl Logic for UartTransmitter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, ticks);
        dff_setup!(self, clock, sending, spaces);
        self.ticks.restart.next = self.reset.val();
        self.ticks.step.next = self.tick.val() && self.sending.q.val();
        self.ready.next = self.tick.val() && (!self.sending.q.val() || self.ticks.at_last.val());
        if self.reset.val() {
            self.sending.d.next = false;
            self.spaces.d.next = 0.into();
        } else if self.ready.val() {
            self.sending.d.next = self.valid.val();
            if self.valid.val() {
                self.spaces.d.next = (bit_cast::<9, 8>(self.data.val() ^ 0xFF) << 1) | 1;
            }
        } else if self.tick.val() && self.ticks.count.val().get_bits::<4>(0).all() {
            self.spaces.d.next = self.spaces.q.val() >> 1;
        }
        self.busy.next = self.sending.q.val();
        self.mark.next = !self.spaces.q.val().get_bit(0);
    }
}
