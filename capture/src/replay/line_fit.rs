//! Finds the baud rate, parity and polarity that a troubled serial line would fit.

use relight_constraints::Time;
use relight_hdl::{Design, Parity};
use relight_sim::host::SerialFormat;

use super::uart::Uart;

/// This many of the line's first edges are enough to judge by.
pub(super) const EDGES_NEEDED: usize = 4000;
const RATES: [u32; 14] = [300, 600, 1200, 2400, 4800, 9600, 14400, 19200, 28800, 38400, 57600, 76800, 115200, 230400];
const PARITIES: [(Parity, &str); 3] = [(Parity::Even, "even"), (Parity::Odd, "odd"), (Parity::None, "none")];
/// The share of characters that may still be bad: a capture may begin in the middle of one.
const MOST_TROUBLE: f64 = 0.15;
/// Of one character.
const MOST_EDGES: usize = 10;

pub(crate) struct Fit {
    pub format: SerialFormat,
    baud: u32,
    parity: &'static str,
}

impl Fit {
    /// For a line with these levels, on which a module that expects `present` has met errors.
    pub fn best(present: SerialFormat, levels: &[(Time, bool)]) -> Option<Self> {
        let candidates = [present.inverted, !present.inverted].into_iter().flat_map(|inverted| {
            let format = move |baud, parity| SerialFormat { inverted, ..SerialFormat::new(baud, parity) };
            let fit = move |baud, (bit, parity)| Self { format: format(baud, bit), baud, parity };
            RATES.into_iter().flat_map(move |baud| PARITIES.map(|parity| fit(baud, parity)))
        });
        let rank = |fit: Self| {
            let Self { format, .. } = fit;
            ((trouble(format, levels), format.inverted != present.inverted, format.parity != present.parity), fit)
        };
        let best = candidates.map(rank).min_by(|a, b| a.0.partial_cmp(&b.0).expect("no share is NaN"));
        best.filter(|((trouble, ..), _)| *trouble <= MOST_TROUBLE).map(|(_, fit)| fit)
    }

    /// As [`Self::best`], for a few levels that may begin in the middle of a character.
    pub fn of_excerpt(present: SerialFormat, levels: &[(Time, bool)]) -> Option<Self> {
        let starts = (0..levels.len().div_ceil(2).min(MOST_EDGES + 1)).map(|start| &levels[start..]);
        let fits =
            starts.filter_map(|levels| Self::best(present, levels).map(|fit| (trouble(fit.format, levels), fit)));
        let rank =
            |(trouble, fit): &(f64, Self)| (*trouble, fit.format != present, fit.format.inverted != present.inverted);
        fits.min_by(|a, b| rank(a).partial_cmp(&rank(b)).expect("no share is NaN")).map(|(_, fit)| fit)
    }

    /// The options that would make this the module's format.
    pub fn advice(&self, design: &Design, present: SerialFormat) -> String {
        let Self { format, baud, parity } = *self;
        let module = design.module();
        let offers = |key: &str, value: &str| module.settings.iter().any(|s| s.key == key && s.values.contains(&value));
        let polarity = if format.inverted { "inverted" } else { "normal" };
        let changes = [
            (format.bit_time != present.bit_time, "baud", baud.to_string()),
            (format.parity != present.parity, "parity", parity.to_owned()),
            (format.inverted != present.inverted, "serial-polarity", polarity.to_owned()),
        ];
        let (mut flags, mut lacking) = (String::new(), Vec::new());
        for (_, key, value) in changes.iter().filter(|(changed, ..)| *changed) {
            match (offers(key, value), *key) {
                (true, _) => flags += &format!(" --set {key}={value}"),
                (false, "serial-polarity") => flags += " --invert sin",
                (false, _) => lacking.push(format!("{key}={value}")),
            }
        }
        let fits = format!("the line fits {baud} baud, parity {parity}, {polarity} polarity");
        match lacking.is_empty() {
            true => format!("{fits}: give{flags}"),
            false => format!("{fits}, but the {} does not offer {}", module.part_number, lacking.join(" or ")),
        }
    }
}

/// The share of the characters that are bad in this format.
fn trouble(format: SerialFormat, levels: &[(Time, bool)]) -> f64 {
    let mut uart = Uart::new(format);
    let mut characters: Vec<_> = levels.iter().flat_map(|&(at, high)| uart.set(at, high)).collect();
    if levels.len() < EDGES_NEEDED {
        characters.extend(uart.read_to(Time::MAX));
    }
    // A character has ten edges at most. Many more mean that the line's pulses are being taken for spikes.
    if characters.is_empty() || levels.len() > 13 * characters.len() {
        return 1.0;
    }
    characters.iter().filter(|character| character.fault.is_some() || character.ragged).count() as f64
        / characters.len() as f64
}
