use super::decimal;
use crate::parts::assemble;
use crate::prelude::*;

/// Three decimal digits that step either way through the chain's bits, and wrap. A number past the chain may be
/// loaded: it lights nothing, and steps back into range.
#[derive(LogicBlock, Settle)]
pub struct BitNumber {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub backward: Signal<In, Bit>,
    pub load: Signal<In, Bit>,
    pub typed: Signal<In, Bits<12>>,
    pub value: Signal<Out, Bits<12>>,
    number: DFF<Bits<12>>,
    last: Constant<Bits<12>>,
}

impl BitNumber {
    pub fn new(bits: usize) -> Self {
        assemble! { last: Constant::new(decimal(bits - 1)); clock, step, backward, load, typed, value, number }
    }
}

impl Logic for BitNumber {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, number);
        self.value.next = self.number.q.val();
        // A carry or borrow skips the six codes in each digit that are not decimal.
        if self.load.val() {
            self.number.d.next = self.typed.val();
        } else if self.step.val() && self.backward.val() {
            if !self.value.val().any() || self.value.val() > self.last.val() {
                self.number.d.next = self.last.val();
            } else if self.value.val().get_bits::<8>(0) == 0 {
                self.number.d.next = self.value.val() - 0x67;
            } else if self.value.val().get_bits::<4>(0) == 0 {
                self.number.d.next = self.value.val() - 0x07;
            } else {
                self.number.d.next = self.value.val() - 1;
            }
        } else if self.step.val() {
            if self.value.val() >= self.last.val() {
                self.number.d.next = 0.into();
            } else if self.value.val().get_bits::<8>(0) == 0x99 {
                self.number.d.next = self.value.val() + 0x67;
            } else if self.value.val().get_bits::<4>(0) == 9 {
                self.number.d.next = self.value.val() + 0x07;
            } else {
                self.number.d.next = self.value.val() + 1;
            }
        }
    }
}
