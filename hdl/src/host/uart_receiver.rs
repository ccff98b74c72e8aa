use super::spike_filter::SpikeFilter;
use crate::prelude::*;

/// Receives eight data bits, an optional parity bit and a stop bit. A byte with a parity or framing error is
/// dropped, and after a break the line must rise before the next. Take a byte within one bit's time, or lose it.
#[derive(LogicBlock, Settle, Default)]
pub struct UartReceiver {
    pub clock: Signal<In, Clock>,
    /// Sixteen a bit.
    pub tick: Signal<In, Bit>,
    /// The line is low. Already synchronised.
    pub space: Signal<In, Bit>,
    pub has_parity: Signal<In, Bit>,
    pub even_parity: Signal<In, Bit>,
    pub ready: Signal<In, Bit>,
    pub data: Signal<Out, Bits<8>>,
    pub valid: Signal<Out, Bit>,
    /// Pulse: a byte is dropped.
    pub fault: Signal<Out, Bit>,
    /// A byte is arriving or waiting.
    pub active: Signal<Out, Bit>,

    filter: SpikeFilter,
    mark: Signal<Local, Bit>,
    was_mark: DFF<Bit>,
    receiving: DFF<Bit>,
    /// The high half counts bits, the start bit being 0; the low half counts ticks.
    ticks: DFF<Bits<8>>,
    shift: DFF<Bits<8>>,
    odd_ones: DFF<Bit>,
    full: DFF<Bit>,
}

impl Logic for UartReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, filter);
        dff_setup!(self, clock, was_mark, receiving, ticks, shift, odd_ones, full);
        self.filter.tick.next = self.tick.val();
        self.filter.sample.next = self.space.val();
        self.mark.next = !self.filter.majority.val();
        if self.ready.val() {
            self.full.d.next = false;
        }

        self.fault.next = false;
        if self.tick.val() {
            self.was_mark.d.next = self.mark.val();
            self.ticks.d.next = self.ticks.q.val() + 1;
            if !self.receiving.q.val() {
                self.receiving.d.next = self.was_mark.q.val() && !self.mark.val();
                self.ticks.d.next = 0.into();
                self.odd_ones.d.next = false;
            } else if self.ticks.q.val().get_bits::<4>(0) == 7 {
                self.odd_ones.d.next = self.odd_ones.q.val() ^ self.mark.val();
                if self.ticks.q.val().get_bits::<4>(4) == 0 {
                    self.receiving.d.next = !self.mark.val();
                } else if self.ticks.q.val().get_bits::<4>(4) <= 8 {
                    self.shift.d.next = (self.shift.q.val() >> 1) | (bit_cast::<8, 1>(self.mark.val().into()) << 7);
                } else if self.ticks.q.val().get_bits::<4>(4) != 9 || !self.has_parity.val() {
                    self.receiving.d.next = false;
                    self.fault.next =
                        !self.mark.val() || (self.has_parity.val() && self.odd_ones.q.val() == self.even_parity.val());
                    self.full.d.next = !self.fault.val();
                }
            }
        }

        self.data.next = self.shift.q.val();
        self.valid.next = self.full.q.val();
        self.active.next = self.receiving.q.val() || self.full.q.val();
    }
}
