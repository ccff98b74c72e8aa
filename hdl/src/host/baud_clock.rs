use relight_constraints::Frequency;

use crate::parts::{Lookup, assemble};
use crate::prelude::*;

pub const TICKS_PER_BIT: u64 = 16;
const PHASE_BITS: u32 = 24;
/// The largest error of the rate. A receiver has 3 % to absorb from the host besides.
const TOLERANCE: f64 = 0.002;

/// Sixteen ticks a bit, at the rate that `rate` picks, from a phase accumulator.
#[derive(LogicBlock, Settle)]
pub struct BaudClock {
    pub clock: Signal<In, Clock>,
    pub rate: Signal<In, Bits<3>>,
    pub tick: Signal<Out, Bit>,
    increments: Lookup<Bits<25>, 3>,
    /// The top bit is the carry.
    phase: DFF<Bits<25>>,
}

impl BaudClock {
    pub fn new(clock: Frequency, rates: &[u32]) -> Self {
        assemble! { increments: Lookup::new(rates.iter().map(|&baud| increment(clock, baud).into())); clock, rate, tick, phase }
    }
}

/// The increment with the most trailing zeros that is within tolerance: synthesis drops those bits.
fn increment(clock: Frequency, baud: u32) -> u64 {
    let exact = ((TICKS_PER_BIT * u64::from(baud)) << PHASE_BITS) as f64 / clock.as_hz() as f64;
    let rounded = (0..PHASE_BITS).rev().map(|zeros| ((exact / f64::from(1 << zeros)).round() as u64) << zeros);
    let mut close = rounded.filter(|&increment| (increment as f64 / exact - 1.0).abs() <= TOLERANCE);
    close.next().expect("the clock limits leave enough precision")
}

impl Logic for BaudClock {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, phase);
        self.increments.index.next = self.rate.val();
        self.phase.d.next = bit_cast::<25, 24>(self.phase.q.val().get_bits::<24>(0)) + self.increments.value.val();
        self.tick.next = self.phase.q.val().get_bit(24);
    }
}
