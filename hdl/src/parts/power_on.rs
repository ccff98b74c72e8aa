use rust_hdl::prelude::*;

use super::{Counter, assemble};
use crate::settle::Settle;

/// An iCE40's block RAM reads 0 for about 36 cycles after configuration.
const ASLEEP_CYCLES: u64 = 64;

/// Raises `awake`, for good, once the memories can be trusted. Until then the ports are deaf and the scan waits.
#[derive(LogicBlock, Settle)]
pub struct PowerOn {
    pub clock: Signal<In, Clock>,
    pub awake: Signal<Out, Bit>,
    timer: Counter<6>,
    done: DFF<Bit>,
}

impl Default for PowerOn {
    fn default() -> Self {
        assemble! { timer: Counter::new(ASLEEP_CYCLES); clock, awake, done }
    }
}

impl Logic for PowerOn {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, timer, done);
        self.timer.step.next = !self.done.q.val();
        self.timer.restart.next = false;
        self.done.d.next = self.done.q.val() || self.timer.at_last.val();
        self.awake.next = self.done.q.val();
    }
}
