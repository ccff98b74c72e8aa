use super::{assemble, constant, mask_for};
use crate::prelude::*;

/// Counts the cycles in which `step` is high, from 0 to `length - 1` and round again. `restart` wins over `step`.
#[derive(LogicBlock, Settle)]
pub struct Counter<const N: usize> {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub restart: Signal<In, Bit>,
    pub count: Signal<Out, Bits<N>>,
    /// `count` is `length - 1`.
    pub at_last: Signal<Out, Bit>,
    value: DFF<Bits<N>>,
    last: Constant<Bits<N>>,
    mask: Constant<Bits<N>>,
}

impl<const N: usize> Counter<N> {
    pub fn new(length: u64) -> Self {
        assemble! { last: constant(length - 1), mask: mask_for(length - 1); clock, step, restart, count, at_last, value }
    }
}

impl<const N: usize> Logic for Counter<N> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, value);
        self.count.next = self.value.q.val();
        // Counting up, `last` is the first value to have all of its ones, so its zeros need no test.
        self.at_last.next = (self.value.q.val() & self.last.val()) == self.last.val();
        if self.restart.val() || (self.step.val() && self.at_last.val()) {
            self.value.d.next = 0.into();
        } else if self.step.val() {
            self.value.d.next = (self.value.q.val() + 1) & self.mask.val();
        }
    }
}
