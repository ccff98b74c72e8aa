use super::{Kept, TICK, WAIT_UNIT, YOp, ticks};
use crate::Design;
use crate::parts::{Counter, assemble};
use crate::prelude::*;
use crate::screen::Blinker;

/// Wait and Display Blink. `busy` holds up the parser for a wait, or for a blink with a count.
#[derive(LogicBlock, Settle)]
pub struct TimedCommands {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    pub initialise: Signal<In, Bit>,
    pub op: Signal<In, YOp>,
    pub code: Signal<In, Bits<8>>,
    pub kept: Signal<In, Kept>,
    pub busy: Signal<Out, Bit>,
    pub blinking: Signal<Out, Bit>,
    pub blinked_off: Signal<Out, Bit>,

    wait_unit: Counter<14>,
    blinker: Blinker,
    /// Half seconds, or blinks.
    remaining: DFF<Bits<8>>,
    waiting: DFF<Bit>,
    running: DFF<Bit>,
    /// The pattern is 1, which blanks the display; pattern 0 only takes the time.
    blanks: DFF<Bit>,
    normal_time: DFF<Bits<8>>,
    blank_time: DFF<Bits<8>>,
}

impl TimedCommands {
    pub fn new(design: &Design) -> Self {
        assemble! {
            wait_unit: Counter::new(ticks(WAIT_UNIT)),
            blinker: Blinker::new(design, Some(TICK));
            clock, tick, initialise, op, code, kept, busy, blinking, blinked_off, remaining, waiting, running, blanks,
            normal_time, blank_time
        }
    }
}

impl Logic for TimedCommands {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, wait_unit, blinker);
        dff_setup!(self, clock, remaining, waiting, running, blanks, normal_time, blank_time);
        self.busy.next = self.remaining.q.val().any();
        self.wait_unit.restart.next = !self.busy.val();
        self.wait_unit.step.next = self.tick.val();
        self.blinker.tick.next = self.tick.val();
        self.blinker.restart.next = !self.running.q.val() || self.op.val() == YOp::DisplayBlink;
        self.blinker.first_length.next = self.normal_time.q.val();
        self.blinker.second_length.next = self.blank_time.q.val();
        // The screen holds the change to the end of the frame.
        self.blinker.between_frames.next = true;

        if self.busy.val() && self.waiting.q.val() && self.tick.val() && self.wait_unit.at_last.val() {
            self.remaining.d.next = self.remaining.q.val() - 1;
        }
        if self.busy.val() && !self.waiting.q.val() && self.blinker.cycle_ends.val() {
            self.remaining.d.next = self.remaining.q.val() - 1;
            self.running.d.next = self.remaining.q.val() != 1;
        }
        match self.op.val() {
            YOp::Nothing => {}
            YOp::Wait => {
                self.remaining.d.next = self.code.val();
                self.waiting.d.next = true;
            }
            YOp::DisplayBlink => {
                self.remaining.d.next = self.code.val();
                self.waiting.d.next = false;
                self.running.d.next = true;
                self.blanks.d.next = self.kept.val().third_last == 1;
                self.normal_time.d.next = self.kept.val().second_last;
                self.blank_time.d.next = self.kept.val().last;
            }
            YOp::StopBlink => self.running.d.next = false,
            _ => {}
        }
        if self.initialise.val() {
            self.remaining.d.next = 0.into();
            self.running.d.next = false;
        }
        self.blinking.next = self.running.q.val();
        self.blinked_off.next = self.running.q.val() && self.blanks.q.val() && self.blinker.second.val();
    }
}
