use relight_constraints::{Frequency, Time};

use super::{Counter, assemble};
use crate::prelude::*;

/// An iCE40's block RAM reads 0 for about 3 us after configuration, whatever the clock. This is five times that.
const ASLEEP: Time = Time::us(15);

/// Raises `awake`, for good, once the memories can be trusted. Until then the ports are deaf and the scan waits.
#[derive(LogicBlock, Settle)]
pub struct PowerOn {
    pub clock: Signal<In, Clock>,
    pub awake: Signal<Out, Bit>,
    timer: Counter<11>,
    done: DFF<Bit>,
}

impl PowerOn {
    pub fn new(clock: Frequency) -> Self {
        assemble! { timer: Counter::new(clock.cycles_at_least(ASLEEP)); clock, awake, done }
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
