use relight_constraints::Time;

use super::TICK;
use crate::parts::{Counter, assemble, constant};
use crate::prelude::*;

/// How long SIN must stay low after power-on or Initialise.
const ENTRY_TIME: Time = Time::ms(100);
const PAGE_TIME: Time = Time::ms(1024);

/// Watches for test mode's entry, then feeds the decoder both tables, a screenful at a time, until the power goes.
#[derive(LogicBlock, Settle)]
pub struct TestMode {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    pub initialising: Signal<In, Bit>,
    pub sin_low: Signal<In, Bit>,
    pub katakana: Signal<In, Bit>,
    pub in_last_cell: Signal<In, Bit>,
    pub ready: Signal<In, Bit>,
    pub active: Signal<Out, Bit>,
    /// Asks for an Initialise, to undo whatever the host had set.
    pub restart: Signal<Out, Bit>,
    pub data: Signal<Out, Bits<8>>,
    pub valid: Signal<Out, Bit>,

    /// Times the entry, and later each page.
    timer: Counter<12>,
    watching: DFF<Bit>,
    entered: DFF<Bit>,
    needs_restart: DFF<Bit>,
    showing_page: DFF<Bit>,
    next_byte: DFF<Bits<8>>,
    entry_ticks: Constant<Bits<12>>,
    forced: Constant<Bit>,
}

impl TestMode {
    pub fn new(forced: bool) -> Self {
        assemble! {
            timer: Counter::new(PAGE_TIME.as_ps() / TICK.as_ps()),
            // The first tick may come at once.
            entry_ticks: constant(ENTRY_TIME.as_ps() / TICK.as_ps() + 1),
            forced: Constant::new(forced);
            clock, tick, initialising, sin_low, katakana, in_last_cell, ready, active, restart, data, valid, watching,
            entered, needs_restart, showing_page, next_byte
        }
    }
}

impl Logic for TestMode {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, timer);
        dff_setup!(self, clock, watching, entered, needs_restart, showing_page, next_byte);
        self.active.next = self.entered.q.val() || self.forced.val();
        self.restart.next = self.needs_restart.q.val();
        self.data.next = self.next_byte.q.val();
        self.valid.next = self.active.val() && !self.showing_page.q.val();
        self.timer.step.next = self.tick.val();
        self.timer.restart.next = !self.watching.q.val() && !self.showing_page.q.val();

        // An Initialise during the watch does not restart it: SIN has been low since the first.
        self.watching.d.next =
            (self.watching.q.val() || self.initialising.val()) && self.sin_low.val() && !self.active.val();
        // As in `Counter`, the first count to have all of these ones is the one sought.
        if self.watching.q.val()
            && (self.timer.count.val() & self.entry_ticks.val()) == self.entry_ticks.val()
            && !self.active.val()
        {
            self.entered.d.next = true;
            self.needs_restart.d.next = true;
        }
        if self.ready.val() && self.needs_restart.q.val() {
            self.needs_restart.d.next = false;
        }

        if self.initialising.val() {
            self.next_byte.d.next = 0x20.into();
        } else if self.valid.val() && self.ready.val() && !self.needs_restart.q.val() {
            if self.next_byte.q.val().get_bits::<3>(5) == 0 {
                self.next_byte.d.next = 0x20.into();
            } else {
                self.showing_page.d.next = self.in_last_cell.val();
                if !self.next_byte.q.val().all() {
                    self.next_byte.d.next = self.next_byte.q.val() + 1;
                } else if self.katakana.val() {
                    self.next_byte.d.next = 0x18.into();
                } else {
                    self.next_byte.d.next = 0x19.into();
                }
            }
        }
        if self.timer.at_last.val() {
            self.showing_page.d.next = false;
        }
    }
}
