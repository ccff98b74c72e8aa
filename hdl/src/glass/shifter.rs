use relight_constraints::Tube;
use rust_hdl::prelude::*;

use super::Schedule;
use crate::parts::{Counter, assemble, constant};
use crate::settle::Settle;

/// A bit for the main chain, and one for the grids' own.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct ChainBits {
    pub main: Bit,
    pub grids: Bit,
}

/// Clocks one pattern into the driver chain. Never touches latch or blank: `Sequencer` owns those.
///
/// It asks for each bit by `index`, which counts one past the last, and takes `wanted` in the first cycle of the next
/// index. A `start` during a transfer is dropped.
#[derive(LogicBlock, Settle)]
pub struct Shifter {
    pub clock: Signal<In, Clock>,
    pub start: Signal<In, Bit>,
    pub wanted: Signal<In, ChainBits>,
    pub index: Signal<Out, Bits<9>>,
    pub data: Signal<Out, ChainBits>,
    pub chain_clock: Signal<Out, Bit>,

    phase: Counter<16>,
    position: Counter<9>,
    sending: Signal<Local, Bit>,
    running: DFF<Bit>,
    sent: DFF<ChainBits>,
    /// The chain clock is away from its idle level.
    pulse: DFF<Bit>,
    setup: Constant<Bits<16>>,
    idle_high: Constant<Bit>,
}

impl Shifter {
    pub fn new(tube: &Tube, schedule: &Schedule) -> Self {
        assemble! {
            phase: Counter::new(schedule.bit_period),
            position: Counter::new(schedule.bits + 1),
            setup: constant(schedule.bit_setup),
            idle_high: Constant::new(tube.driver.clock_idle.is_high());
            clock, start, wanted, index, data, chain_clock, sending, running, sent, pulse
        }
    }
}

impl Logic for Shifter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, phase, position);
        dff_setup!(self, clock, running, sent, pulse);
        self.phase.restart.next = false;
        self.phase.step.next = self.running.q.val();
        self.position.restart.next = false;
        self.position.step.next = self.phase.at_last.val();
        if !self.running.q.val() {
            self.running.d.next = self.start.val();
        } else if self.phase.at_last.val() && self.position.at_last.val() {
            self.running.d.next = false;
        }

        // Whichever way the clock idles, it is low for the setup time after the data changes, and then rises.
        self.sending.next = self.position.count.val().any();
        self.pulse.d.next = self.sending.val() && ((self.phase.count.val() < self.setup.val()) == self.idle_high.val());
        if self.sending.val() && !self.phase.count.val().any() {
            self.sent.d.next = self.wanted.val();
        }

        self.index.next = self.position.count.val();
        self.data.next = self.sent.q.val();
        self.chain_clock.next = self.pulse.q.val() ^ self.idle_high.val();
    }
}
