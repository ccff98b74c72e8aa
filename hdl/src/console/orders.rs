use super::protocol::{ADDRESS_BITS, ONE, OPEN, ZERO};
use crate::parts::{Counter, Synchronizer, assemble, constant};
use crate::prelude::*;

/// Receives the computer's bytes, and gathers them into orders. An order stands until it is taken, or the next begins.
#[derive(LogicBlock, Settle)]
pub struct Orders {
    pub clock: Signal<In, Clock>,
    pub rx: Signal<In, Bit>,
    /// Pulse: something has come, sound or not.
    pub heard: Signal<Out, Bit>,
    pub valid: Signal<Out, Bit>,
    pub ready: Signal<In, Bit>,
    /// It is about what to show, and `value` is no text.
    pub is_show: Signal<Out, Bit>,
    pub value: Signal<Out, Bits<8>>,
    pub address: Signal<Out, Bits<7>>,

    line: Synchronizer,
    bit_time: Counter<7>,
    receiving: DFF<Bit>,
    /// The line's spaces come in at the top, behind a 1 that says when ten have.
    spaces: DFF<Bits<11>>,
    /// The order's bits come in at `entry`, likewise behind a 1.
    order: DFF<Bits<17>>,
    is_open: DFF<Bit>,
    middle: Constant<Bits<7>>,
    opening: Constant<Bits<11>>,
    zero: Constant<Bits<11>>,
    one: Constant<Bits<11>>,
    entry: Constant<Bits<17>>,
    order_mask: Constant<Bits<17>>,
}

impl Orders {
    pub fn new(cycles_per_bit: u64, addressed: bool) -> Self {
        // The leading 1, the start bit, the data and the stop bit.
        let spaces = |byte: u8| constant(0b11 | u16::from(!byte) << 2);
        let entry = if addressed { 1 } else { 1_u32 << ADDRESS_BITS };
        assemble! {
            bit_time: Counter::new(cycles_per_bit),
            middle: constant(cycles_per_bit / 2 - 1),
            opening: spaces(OPEN),
            zero: spaces(ZERO),
            one: spaces(ONE),
            entry: constant(entry),
            order_mask: constant((1 << 17) - entry);
            clock, rx, heard, valid, ready, is_show, value, address, line, receiving, spaces, order, is_open
        }
    }
}

impl Logic for Orders {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, line, bit_time);
        dff_setup!(self, clock, receiving, spaces, order, is_open);
        self.line.line.next = !self.rx.val();
        self.bit_time.step.next = true;
        self.bit_time.restart.next = !self.receiving.q.val();
        self.heard.next = self.receiving.q.val() && self.spaces.q.val().get_bit(0);
        if !self.receiving.q.val() {
            self.receiving.d.next = self.line.level.val();
            self.spaces.d.next = 0x400.into();
        } else if self.heard.val() {
            self.receiving.d.next = false;
        } else if self.bit_time.count.val() == self.middle.val() {
            self.spaces.d.next = (self.spaces.q.val() >> 1) | (bit_cast::<11, 1>(self.line.level.val().into()) << 10);
        }

        self.valid.next = self.is_open.q.val() && self.order.q.val().get_bit(16);
        if self.valid.val() && self.ready.val() {
            self.is_open.d.next = false;
        }
        if self.heard.val() {
            if self.spaces.q.val() == self.opening.val() {
                self.order.d.next = self.entry.val();
                self.is_open.d.next = true;
            } else if !self.order.q.val().get_bit(16) {
                self.order.d.next = (self.order.q.val() << 1) & self.order_mask.val();
                if self.spaces.q.val() == self.one.val() {
                    self.order.d.next = ((self.order.q.val() << 1) & self.order_mask.val()) | self.entry.val();
                } else if self.spaces.q.val() != self.zero.val() {
                    self.is_open.d.next = false;
                }
            }
        }
        self.is_show.next = self.order.q.val().get_bit(15);
        self.value.next = self.order.q.val().get_bits::<8>(7);
        self.address.next = self.order.q.val().get_bits::<7>(0);
    }
}
