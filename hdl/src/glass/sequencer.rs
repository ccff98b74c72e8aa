use super::Schedule;
use super::slot::{self, Phase, Step};
use crate::parts::{Counter, Rom, assemble, constant, mask_for};
use crate::prelude::*;

// The ROM's address is the level, the plane and the step.
const MOST_PLANES: usize = 4;
const WORDS_PER_PLANE: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct StepWord {
    latch: Bit,
    lit: Bit,
    shift: Bit,
    advance: Bit,
    ends_plane: Bit,
    ends_slot: Bit,
    /// The step's length, less one.
    cycles: Bits<25>,
}

/// Plays a [`Schedule`] for ever, and switches the high voltage.
///
/// No input changes the length of a slot. `level` is read between frames. `power` is read just after a latch pulse,
/// when the drivers are blanked and hold a known pattern. With the high voltage off the drivers stay blanked,
/// because the supply takes long to fall.
///
/// It keeps no count of planes, and plays the one that it is told is next. So it cannot get out of step with the scan.
#[derive(LogicBlock, Settle)]
pub struct Sequencer {
    pub clock: Signal<In, Clock>,
    pub awake: Signal<In, Bit>,
    /// An index into the schedule's levels.
    pub level: Signal<In, Bits<3>>,
    pub power: Signal<In, Bit>,
    /// The plane of the pattern to be latched next.
    pub plane: Signal<In, Bits<2>>,
    /// That pattern is the first of a frame.
    pub frame_is_next: Signal<In, Bit>,
    /// Pulse: a pattern is being latched, so the next may be chosen.
    pub next_pattern: Signal<Out, Bit>,
    /// Pulse: start the chosen pattern's transfer.
    pub shift: Signal<Out, Bit>,
    /// Pulse: move the grid register on.
    pub advance: Signal<Out, Bit>,
    pub latch: Signal<Out, Bit>,
    pub lit: Signal<Out, Bit>,
    pub powered: Signal<Out, Bit>,

    steps: Rom<StepWord, 8>,
    power_up: Counter<28>,
    stepping: Signal<Local, Bit>,
    frame_level: DFF<Bits<3>>,
    /// The plane and step after the present one, which the ROM is fetching.
    upcoming: DFF<Bits<5>>,
    remaining: DFF<Bits<25>>,
    /// The chain has been filled once, so it may be latched.
    primed: DFF<Bit>,
    latch_on: DFF<Bit>,
    lit_on: DFF<Bit>,
    power_on: DFF<Bit>,
    level_mask: Constant<Bits<3>>,
    step_mask: Constant<Bits<5>>,
    cycles_mask: Constant<Bits<25>>,
}

impl Sequencer {
    pub fn new(schedule: &Schedule) -> Self {
        let (levels, planes) = (schedule.slots.len(), schedule.dimming.planes);
        let most_steps = schedule.slots.iter().flatten().map(Vec::len).max().unwrap_or(1);
        // A level or plane past the last plays as the last, so that every address leads on.
        let page = |page: usize| {
            let (level, plane) = ((page / MOST_PLANES).min(levels - 1), (page % MOST_PLANES).min(planes - 1));
            words(&schedule.slots[level][plane], plane == planes - 1)
        };
        assemble! {
            steps: Rom::new((0..levels.next_power_of_two() * MOST_PLANES).flat_map(page)),
            power_up: Counter::new(schedule.power_up + 1),
            level_mask: mask_for(levels as u64 - 1),
            step_mask: constant((planes.next_power_of_two() - 1) * WORDS_PER_PLANE + most_steps.next_power_of_two() - 1),
            cycles_mask: mask_for(schedule.slot);
            clock, awake, level, power, plane, frame_is_next, next_pattern, shift, advance, latch, lit, powered,
            stepping, frame_level, upcoming, remaining, primed, latch_on, lit_on, power_on
        }
    }
}

/// Unused words are dark and end the plane, so that even an upset counter cannot light a grid.
fn words(steps: &[Step], last_plane: bool) -> [StepWord; WORDS_PER_PLANE] {
    std::array::from_fn(|index| {
        let step = steps.get(index).unwrap_or(const { &slot::step(Phase::Dark, 2) });
        let ends_plane = index + 1 >= steps.len();
        StepWord {
            latch: step.phase == Phase::Latch,
            lit: step.phase == Phase::Lit,
            shift: step.shift,
            advance: step.phase == Phase::Advance,
            ends_plane,
            ends_slot: ends_plane && last_plane,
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
            (bit_cast::<8, 3>(self.frame_level.q.val()) << 5) | bit_cast::<8, 5>(self.upcoming.q.val());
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
            if self.steps.data.val().ends_plane {
                self.upcoming.d.next = (bit_cast::<5, 2>(self.plane.val()) << 3) & self.step_mask.val();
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
        self.advance.next = self.stepping.val() && self.steps.data.val().advance;
        self.latch.next = self.latch_on.q.val();
        self.lit.next = self.lit_on.q.val();
        self.powered.next = self.power_on.q.val();
    }
}
