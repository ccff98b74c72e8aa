use relight_constraints::Time;

use crate::Design;
use crate::parts::{Counter, assemble};
use crate::prelude::*;

/// Alternates between two phases, each a number of units long (0 means 256). It starts in the first, in which the
/// glyph is visible. `second` changes only between frames.
#[derive(LogicBlock, Settle)]
pub struct Blinker {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    /// Raise it whenever a length changes.
    pub restart: Signal<In, Bit>,
    pub first_length: Signal<In, Bits<8>>,
    pub second_length: Signal<In, Bits<8>>,
    pub between_frames: Signal<In, Bit>,
    pub second: Signal<Out, Bit>,
    /// Pulse: both phases have passed.
    pub cycle_ends: Signal<Out, Bit>,

    unit: Counter<26>,
    /// A unit is counted in cycles, and `tick` is not read.
    by_cycles: Constant<Bit>,
    step: Signal<Local, Bit>,
    unit_ends: Signal<Local, Bit>,
    length: Signal<Local, Bits<8>>,
    /// When the present unit ends.
    units_done: Signal<Local, Bits<8>>,
    /// `units_done`, which starts at 1, with its low bit inverted. The sum then has no reader but this register.
    units: DFF<Bits<8>>,
    phase: DFF<Bit>,
    shown_phase: DFF<Bit>,
}

impl Blinker {
    /// `tick` is the time between pulses on that input, if it has any. Counting those takes fewer logic cells, where
    /// they divide the design's unit.
    pub fn new(design: &Design, tick: Option<Time>) -> Self {
        let unit = design.blink().unit;
        let ticks =
            tick.filter(|tick| unit.as_ps().is_multiple_of(tick.as_ps())).map(|tick| unit.as_ps() / tick.as_ps());
        assemble! {
            unit: Counter::new(ticks.unwrap_or_else(|| design.clock().cycles_at_least(unit))),
            by_cycles: Constant::new(ticks.is_none());
            clock, tick, restart, first_length, second_length, between_frames, second, cycle_ends, unit_ends, length,
            step, units_done, units, phase, shown_phase
        }
    }
}

impl Logic for Blinker {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, unit);
        dff_setup!(self, clock, units, phase, shown_phase);
        self.step.next = self.tick.val() || self.by_cycles.val();
        self.unit.step.next = self.step.val();
        self.unit.restart.next = self.restart.val();
        self.unit_ends.next = self.step.val() && self.unit.at_last.val();
        self.units_done.next = self.units.q.val() ^ 1;
        if self.phase.q.val() {
            self.length.next = self.second_length.val();
        } else {
            self.length.next = self.first_length.val();
        }

        if self.restart.val() {
            self.units.d.next = 0.into();
            self.phase.d.next = false;
        } else if self.unit_ends.val() && self.units_done.val() == self.length.val() {
            self.units.d.next = 0.into();
            self.phase.d.next = !self.phase.q.val();
        } else if self.unit_ends.val() {
            self.units.d.next = (self.units_done.val() + 1) ^ 1;
        }
        if self.between_frames.val() {
            self.shown_phase.d.next = self.phase.q.val();
        }
        self.second.next = self.shown_phase.q.val();
        self.cycle_ends.next = self.unit_ends.val() && self.phase.q.val() && self.units_done.val() == self.length.val();
    }
}
