use relight_constraints::{Frequency, Profile};
use relight_support::{Error, Result};

use super::Schedule;
use super::transfer::at_least;
use crate::parts::{Counter, assemble, constant};
use crate::prelude::*;

/// Shortens a slot to whole periods of the filament, so that every grid sees the same phase in every frame and nothing
/// beats. Gives the slot, and any filament's half period and dead time, in cycles.
pub(super) fn fit(profile: &Profile, clock: Frequency, slot: u64) -> Result<(u64, Option<(u64, u64)>)> {
    let Some(wanted) = profile.filament else { return Ok((slot, None)) };
    let periods = (slot as f64 * wanted.frequency.as_hz() as f64 / clock.as_hz() as f64).round() as u64;
    let (half_period, dead) = (slot.checked_div(2 * periods).unwrap_or(0), at_least(clock, wanted.dead_time));
    if half_period <= dead {
        let slowest = profile.limits.refresh.as_hz() * profile.grids().len() as u64;
        let message = format!(
            "the filament cannot run at {}: it needs a whole period in each slot, and time to conduct; use {slowest} Hz \
             to {} Hz",
            wanted.frequency,
            clock.as_hz() / (4 * dead),
        );
        return Err(Error::input(message).at(&profile.name));
    }
    Ok((2 * half_period * periods, Some((half_period, dead))))
}

/// Drives an H-bridge: `a` and `b` by turns, with both low for the dead time between. Both stay low if the tube's
/// profile has no filament. It runs whether or not the high voltage is on, so the filament is warm before that comes.
#[derive(LogicBlock, Settle)]
pub struct FilamentDrive {
    pub clock: Signal<In, Clock>,
    pub awake: Signal<In, Bit>,
    pub a: Signal<Out, Bit>,
    pub b: Signal<Out, Bit>,

    half_period: Counter<20>,
    conducts: Signal<Local, Bit>,
    second_half: DFF<Bit>,
    a_on: DFF<Bit>,
    b_on: DFF<Bit>,
    dead_cycles: Constant<Bits<20>>,
    fitted: Constant<Bit>,
}

impl FilamentDrive {
    pub fn new(schedule: &Schedule) -> Self {
        let (half_period, dead) = schedule.filament.unwrap_or((1, 0));
        assemble! {
            half_period: Counter::new(half_period),
            dead_cycles: constant(dead),
            fitted: Constant::new(schedule.filament.is_some());
            clock, awake, a, b, conducts, second_half, a_on, b_on
        }
    }
}

impl Logic for FilamentDrive {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, half_period, second_half, a_on, b_on);
        self.half_period.restart.next = false;
        self.half_period.step.next = self.awake.val();
        self.second_half.d.next = self.fitted.val() && (self.second_half.q.val() ^ self.half_period.at_last.val());
        self.conducts.next = self.fitted.val() && self.half_period.count.val() >= self.dead_cycles.val();
        self.a_on.d.next = self.conducts.val() && !self.second_half.q.val();
        self.b_on.d.next = self.conducts.val() && self.second_half.q.val();
        self.a.next = self.a_on.q.val();
        self.b.next = self.b_on.q.val();
    }
}
