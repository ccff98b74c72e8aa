use rust_hdl::prelude::*;

use super::schedule::{Phase, Schedule, Step};
use crate::parts::{Counter, Rom, assemble, mask_for};
use crate::settle::Settle;

/// ROM words for each level: four steps for each of up to three planes, rounded up.
const WORDS_PER_LEVEL: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct StepWord {
    latch: Bit,
    lit: Bit,
    shift: Bit,
    ends_slot: Bit,
    /// The step's length, less one.
    cycles: Bits<25>,
}

/// Plays a [`Schedule`] for ever, and switches the high voltage.
///
/// No input changes the length of a slot. `level` is read between frames. `power` is read just after a latch pulse,
/// when the drivers are blanked and hold a known pattern. With the high voltage off the drivers stay blanked,
/// because the supply takes long to fall.
#[derive(LogicBlock, Settle)]
pub struct Sequencer {
    pub clock: Signal<In, Clock>,
    pub awake: Signal<In, Bit>,
    /// An index into the schedule's levels.
    pub level: Signal<In, Bits<3>>,
    pub power: Signal<In, Bit>,
    /// The pattern to be latched next is the first of a frame.
    pub frame_is_next: Signal<In, Bit>,
    /// Pulse: a pattern is being latched, so the next may be chosen.
    pub next_pattern: Signal<Out, Bit>,
    /// Pulse: start the chosen pattern's transfer.
    pub shift: Signal<Out, Bit>,
    pub latch: Signal<Out, Bit>,
    pub lit: Signal<Out, Bit>,
    pub powered: Signal<Out, Bit>,

    steps: Rom<StepWord, 7>,
    power_up: Counter<20>,
    stepping: Signal<Local, Bit>,
    frame_level: DFF<Bits<3>>,
    /// The step after the present one, which the ROM is fetching.
    upcoming: DFF<Bits<4>>,
    remaining: DFF<Bits<25>>,
    /// The chain has been filled once, so it may be latched.
    primed: DFF<Bit>,
    latch_on: DFF<Bit>,
    lit_on: DFF<Bit>,
    power_on: DFF<Bit>,
    level_mask: Constant<Bits<3>>,
    step_mask: Constant<Bits<4>>,
    cycles_mask: Constant<Bits<25>>,
}

impl Sequencer {
    pub fn new(schedule: &Schedule) -> Self {
        let steps_per_slot = schedule.slots.iter().map(Vec::len).max().unwrap_or(1);
        // A slot is counted as its last step begins, so the first count is short of a whole slot.
        let power_up_slots = schedule.power_up.div_ceil(schedule.slot) + 1;
        assemble! {
            steps: Rom::new(schedule.slots.iter().flat_map(|steps| words(steps))),
            power_up: Counter::new(power_up_slots + 1),
            level_mask: mask_for(schedule.slots.len() as u64 - 1),
            step_mask: mask_for(steps_per_slot as u64 - 1),
            cycles_mask: mask_for(schedule.slot);
            clock, awake, level, power, frame_is_next, next_pattern, shift, latch, lit, powered, stepping, frame_level,
            upcoming, remaining, primed, latch_on, lit_on, power_on
        }
    }
}

/// Unused words are dark and end the slot, so that even an upset counter cannot light a grid.
fn words(steps: &[Step]) -> [StepWord; WORDS_PER_LEVEL] {
    std::array::from_fn(|index| {
        let step = steps.get(index).unwrap_or(&Step { phase: Phase::Dark, cycles: 2, shift: false });
        StepWord {
            latch: step.phase == Phase::Latch,
            lit: step.phase == Phase::Lit,
            shift: step.shift,
            ends_slot: index + 1 >= steps.len(),
            cycles: (step.cycles - 1).into(),
        }
    })
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, steps, power_up);
        dff_setup!(self, clock, frame_level, upcoming, remaining, primed, latch_on, lit_on, power_on);
        self.steps.address.next =
            (bit_cast::<7, 3>(self.frame_level.q.val()) << 4) | bit_cast::<7, 4>(self.upcoming.q.val());
        self.stepping.next = self.awake.val() && !self.remaining.q.val().any();

        if self.stepping.val() {
            self.remaining.d.next = self.steps.data.val().cycles & self.cycles_mask.val();
            self.latch_on.d.next = self.steps.data.val().latch && self.primed.q.val();
            self.lit_on.d.next = self.steps.data.val().lit && self.power_on.q.val();
            self.primed.d.next = self.primed.q.val() || self.steps.data.val().shift;
            if self.latch_on.q.val() {
                self.power_on.d.next = self.power.val() && self.power_up.at_last.val();
            }
            self.upcoming.d.next = (self.upcoming.q.val() + 1) & self.step_mask.val();
            if self.steps.data.val().ends_slot {
                self.upcoming.d.next = 0.into();
                if self.frame_is_next.val() {
                    self.frame_level.d.next = self.level.val() & self.level_mask.val();
                }
            }
        } else if self.awake.val() {
            self.remaining.d.next = (self.remaining.q.val() - 1) & self.cycles_mask.val();
        }

        self.power_up.restart.next = false;
        self.power_up.step.next =
            self.stepping.val() && self.steps.data.val().ends_slot && !self.power_up.at_last.val();
        self.next_pattern.next = self.stepping.val() && self.steps.data.val().latch;
        self.shift.next = self.stepping.val() && self.steps.data.val().shift;
        self.latch.next = self.latch_on.q.val();
        self.lit.next = self.lit_on.q.val();
        self.powered.next = self.power_on.q.val();
    }
}
