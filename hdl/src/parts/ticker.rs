use super::{assemble, constant, mask_for};
use crate::prelude::*;

/// Raises `tick` in the last cycle of every period, for ever. Unlike a `Counter` it keeps its count to itself, so the
/// native engine need not run its parent in between.
#[derive(LogicBlock, Settle)]
pub struct Ticker {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<Out, Bit>,
    value: DFF<Bits<16>>,
    last: Constant<Bits<16>>,
    mask: Constant<Bits<16>>,
}

impl Ticker {
    pub fn new(period: u64) -> Self {
        assemble! { last: constant(period - 1), mask: mask_for(period - 1); clock, tick, value }
    }
}

impl Logic for Ticker {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, value);
        self.tick.next = (self.value.q.val() & self.last.val()) == self.last.val();
        if self.tick.val() {
            self.value.d.next = 0.into();
        } else {
            self.value.d.next = (self.value.q.val() + 1) & self.mask.val();
        }
    }
}
