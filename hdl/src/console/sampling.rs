use relight_constraints::{Frequency, Time};
use relight_support::{Error, Result};

use super::protocol::{BAUD, BLOCK_WORDS, PACKET_BYTES};
use crate::Design;
use crate::glass::Pattern;

/// A word's high byte is not used: that saves more logic than it costs time.
const WORD_BITS: usize = 8;
const PAGE_BITS: usize = BLOCK_WORDS * WORD_BITS;
/// What a packet can number.
const MOST_PAGES: usize = 1 << 11;
/// The receiver needs this many looks at a bit.
const FEWEST_CYCLES_PER_BIT: u64 = 8;
const RATE_TOLERANCE: f64 = 0.02;

/// How the console records a frame: one sample of the data pins at every edge that shifts a driver's register.
///
/// Samples fill the low bytes of words from the top, words fill pages, and one page is kept at a time. So a picture's
/// pages come from a few frames in a row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sampling {
    /// A frame, in the order sent.
    pub patterns: Vec<Pattern>,
    /// `glass_data` is bit 0 of a sample, and the tube's further lines follow. The next bit is `grid_data`.
    pub lines: usize,
    /// Of a sample: 1, 2, 4 or 8.
    pub bits: usize,
}

impl Sampling {
    pub fn of(design: &Design) -> Self {
        let (profile, lines) = (design.profile(), design.schedule().data_lines());
        let bits = (lines + usize::from(!profile.wiring.grid_chain.is_empty())).next_power_of_two();
        Self { patterns: design.schedule().patterns(profile), lines, bits }
    }

    fn samples(&self) -> usize {
        self.patterns.iter().map(|pattern| pattern.pulses + pattern.token_pulses).sum()
    }

    pub fn pages(&self) -> usize {
        (self.samples() * self.bits).div_ceil(PAGE_BITS)
    }

    /// A frame's samples, from the words of all its pages in order.
    pub fn unpack(&self, words: &[u16]) -> Vec<u8> {
        let (samples, per_word) = (self.samples(), WORD_BITS / self.bits);
        let sample = |index: usize| {
            // The last word may not have been filled.
            let later_in_word = (per_word - 1 - index % per_word).min(samples - 1 - index);
            (words[index / per_word] >> (later_in_word * self.bits) & ((1 << self.bits) - 1)) as u8
        };
        (0..samples).map(sample).collect()
    }

    /// From each page to the next that is recorded: past those that go by while a packet is sent. It is odd, so it
    /// leads through every page. Any other odd number would only make a picture take longer.
    pub(super) fn stride(&self, design: &Design) -> usize {
        let (schedule, sending) = (design.schedule(), Time::seconds(10 * PACKET_BYTES as u64 + 2) / BAUD.into());
        let by_pulses = sending.ratio(schedule.bit_time());
        let slots = sending.ratio(schedule.slot_time()).ceil() + 1.0;
        let by_slots = slots * self.samples() as f64 * schedule.slot_time().ratio(schedule.frame_time());
        ((by_pulses.min(by_slots) as usize * self.bits).div_ceil(PAGE_BITS) + 1) | 1
    }
}

pub(super) fn cycles_per_bit(clock: Frequency) -> u64 {
    (clock.as_hz() + u64::from(BAUD / 2)) / u64::from(BAUD)
}

/// Refuses a design that cannot have a console.
pub(crate) fn check(design: &Design) -> Result<()> {
    let (clock, cycles) = (design.clock(), cycles_per_bit(design.clock()));
    let error = (clock.as_hz() as f64 / (cycles * u64::from(BAUD)) as f64 - 1.0).abs();
    if cycles < FEWEST_CYCLES_PER_BIT || error > RATE_TOLERANCE {
        return Err(Error::input(format!(
            "the console's {BAUD} baud cannot be made from {clock}; use a clock within 2 % of a whole number of \
             megahertz, from {FEWEST_CYCLES_PER_BIT} up, or set console=off"
        )));
    }
    if Sampling::of(design).pages() > MOST_PAGES {
        let most = MOST_PAGES * PAGE_BITS;
        let message = format!("a frame has more than the {most} bits that the console can record; set console=off");
        return Err(Error::input(message).at(&design.profile().name));
    }
    Ok(())
}
