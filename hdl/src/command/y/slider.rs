use relight_constraints::Geometry;

use super::{BLINK_UNIT, YOp, ticks};
use crate::parts::{Counter, assemble};
use crate::prelude::*;

/// Times a horizontal scroll. While `run` is high it counts `dots` through one cell and then pulses `done`, taking
/// the scroll speed's time, or half of it for each cell of a wide character. At speed 0 it is done at once.
#[derive(LogicBlock, Settle)]
pub struct Slider {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    pub initialise: Signal<In, Bit>,
    pub op: Signal<In, YOp>,
    pub code: Signal<In, Bits<8>>,
    pub wide: Signal<In, Bit>,
    pub run: Signal<In, Bit>,
    pub dots: Signal<Out, Bits<3>>,
    pub done: Signal<Out, Bit>,

    /// One dot column of a wide character, at speed 1.
    unit: Counter<5>,
    dot_column: Counter<3>,
    units_per_dot: Signal<Local, Bits<6>>,
    units_done: Signal<Local, Bits<6>>,
    steps: Signal<Local, Bit>,
    speed: DFF<Bits<5>>,
    units: DFF<Bits<6>>,
}

impl Default for Slider {
    fn default() -> Self {
        let dot_columns = Geometry::DOT_COLUMNS as u64;
        assemble! {
            unit: Counter::new(ticks(BLINK_UNIT / (2 * dot_columns))),
            dot_column: Counter::new(dot_columns);
            clock, tick, initialise, op, code, wide, run, dots, done, units_per_dot, units_done, steps, speed, units
        }
    }
}

impl Logic for Slider {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, unit, dot_column);
        dff_setup!(self, clock, speed, units);
        if self.initialise.val() {
            self.speed.d.next = 0.into();
        } else if self.op.val() == YOp::ScrollSpeed {
            self.speed.d.next = self.code.val().get_bits::<5>(0);
        }
        if self.wide.val() {
            self.units_per_dot.next = bit_cast::<6, 5>(self.speed.q.val());
        } else {
            self.units_per_dot.next = bit_cast::<6, 5>(self.speed.q.val()) << 1;
        }

        self.unit.restart.next = !self.run.val();
        self.unit.step.next = self.tick.val();
        self.units_done.next = self.units.q.val() + 1;
        self.steps.next =
            self.tick.val() && self.unit.at_last.val() && self.units_done.val() == self.units_per_dot.val();
        if !self.run.val() || self.steps.val() {
            self.units.d.next = 0.into();
        } else if self.tick.val() && self.unit.at_last.val() {
            self.units.d.next = self.units_done.val();
        }
        self.dot_column.restart.next = !self.run.val();
        self.dot_column.step.next = self.steps.val();
        self.dots.next = self.dot_column.count.val();
        self.done.next = !self.speed.q.val().any() || (self.steps.val() && self.dot_column.at_last.val());
    }
}
