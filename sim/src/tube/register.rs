//! Shift registers, and the clock line that a group of them shares.

use relight_constraints::{Profile, Time};
use relight_hdl::{Pins, Port};

use super::rules::{Rule, Violations};

/// What one stage of a register, or one output, holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bit {
    Off,
    On,
    /// Whatever it powered up with.
    Unknown,
    /// On, though no pin sent it.
    Stray,
}

pub(super) struct Register {
    data: Port,
    /// Otherwise its outputs follow its stages.
    pub has_latch: bool,
    /// The number of its farthest output, among those of all registers.
    first_output: usize,
    /// A ring, in which `farthest` is the stage farthest from the data pin.
    stages: Vec<Bit>,
    farthest: usize,
}

impl Register {
    pub fn new(data: Port, length: usize, first_output: usize, has_latch: bool) -> Self {
        Self { data, has_latch, first_output, stages: vec![Bit::Unknown; length], farthest: 0 }
    }

    pub fn length(&self) -> usize {
        self.stages.len()
    }

    pub fn copy_to(&self, outputs: &mut [Bit]) {
        let (near, far) = self.stages.split_at(self.farthest);
        let own = &mut outputs[self.first_output..][..self.stages.len()];
        own[..far.len()].copy_from_slice(far);
        own[far.len()..].copy_from_slice(near);
    }

    /// Turns on the stage behind `output`, if that is one of this register's and is off.
    pub fn disturb(&mut self, output: usize) {
        if let Some(place) = output.checked_sub(self.first_output).filter(|&place| place < self.length()) {
            let index = (self.farthest + place) % self.length();
            if self.stages[index] == Bit::Off {
                self.stages[index] = Bit::Stray;
            }
        }
    }

    pub fn shift(&mut self, on: bool) {
        self.stages[self.farthest] = if on { Bit::On } else { Bit::Off };
        self.farthest = if self.farthest + 1 == self.stages.len() { 0 } else { self.farthest + 1 };
    }
}

/// The registers on one clock, and the timing that they need of it and of their data.
pub(super) struct Lane {
    pub clock: Port,
    pub registers: Vec<Register>,
    /// Since power-on.
    pub pulses: usize,
    pub any_latched: bool,
    pub any_unlatched: bool,
    data_pins: u64,
    shifts_at_high: bool,
    on_at_high: bool,
    period: Time,
    setup: Time,
    hold: Time,
    shifted_at: Option<Time>,
    data_changed: Option<Time>,
}

impl Lane {
    pub fn new(profile: &Profile, clock: Port, registers: Vec<Register>) -> Self {
        Self {
            clock,
            pulses: 0,
            any_latched: registers.iter().any(|register| register.has_latch),
            any_unlatched: registers.iter().any(|register| !register.has_latch),
            data_pins: registers.iter().fold(0, |pins, register| pins | register.data.mask()),
            registers,
            shifts_at_high: profile.signalling.clock_edge.level().is_high(),
            on_at_high: profile.signalling.data_active.is_high(),
            period: profile.driver.max_clock.period(),
            setup: profile.driver.setup,
            hold: profile.driver.hold,
            shifted_at: None,
            data_changed: None,
        }
    }

    /// Returns whether the registers shifted.
    pub fn observe(&mut self, now: Time, changed: Pins, pins: Pins, violations: &mut Violations) -> bool {
        if changed.0 & self.data_pins != 0 {
            violations.require(Rule::DriverTiming, "data hold", self.shifted_at, self.hold);
            self.data_changed = Some(now);
        }
        if !changed.is_high(self.clock) || pins.is_high(self.clock) != self.shifts_at_high {
            return false;
        }
        violations.require(Rule::DriverTiming, "the clock period", self.shifted_at, self.period);
        violations.require(Rule::DriverTiming, "data setup", self.data_changed, self.setup);
        self.shifted_at = Some(now);
        self.pulses += 1;
        for register in &mut self.registers {
            register.shift(pins.is_high(register.data) == self.on_at_high);
        }
        true
    }
}
