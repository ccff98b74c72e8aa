//! The host's bytes, gathered from the logs of one report after another.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Range;

use relight_constraints::Time;
use relight_hdl::console::protocol::LOG_ENTRIES;
use relight_hdl::{Design, Series};

use crate::replay::Entry;
use crate::replay::listing::Listing;

/// What an entry's place and its count of rounds can number.
const NUMBERED: u32 = (LOG_ENTRIES as u32) << 7;
/// Older bytes are forgotten.
const MOST_BYTES: usize = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Written {
    byte: u8,
    /// With RS=0.
    is_command: bool,
}

#[derive(Default)]
pub(super) struct History {
    /// By their numbers since power-on.
    bytes: BTreeMap<u32, Written>,
    taken: u32,
}

/// The latest bytes that the host sent, with none missing between them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Traffic {
    /// As `replay --list` has them, but that the console keeps no times.
    pub entries: Vec<Entry>,
    /// How many bytes came before these.
    pub earlier: u32,
    /// What the U series lacked, if these are all since power-on.
    pub(super) missed_initialisation: Option<&'static str>,
    written: Vec<Written>,
}

impl History {
    /// The host may have written while `log` was being sent, and `taken` is from after that.
    pub fn add(&mut self, log: &[u16], taken: u32) {
        let numbered = log.iter().zip(0..).filter_map(|(&word, place)| {
            let low_bits = u32::from(word >> 9) * LOG_ENTRIES as u32 + place;
            let number = taken.checked_sub(1 + taken.wrapping_sub(1 + low_bits) % NUMBERED)?;
            Some((number, Written { byte: word as u8, is_command: word >> 8 & 1 != 0 }))
        });
        let numbered: Vec<_> = numbered.collect();
        let contradicts = |(number, written): &(u32, Written)| self.bytes.get(number).is_some_and(|old| old != written);
        // The board has started again.
        if std::mem::replace(&mut self.taken, taken) > taken || numbered.iter().any(contradicts) {
            self.bytes.clear();
        }
        self.bytes.extend(numbered);
        while self.bytes.len() > MOST_BYTES {
            self.bytes.pop_first();
        }
    }

    pub fn traffic(&self, design: &Design) -> Traffic {
        let last = self.bytes.last_key_value().map_or(0, |(&number, _)| number);
        let run = self.bytes.iter().rev().zip((0..=last).rev()).take_while(|((number, _), due)| *number == due);
        let mut written: Vec<Written> = run.map(|((_, &written), _)| written).collect();
        written.reverse();

        let mut listing = Listing::of_bytes(design);
        for Written { byte, is_command } in &written {
            listing.write(Time::ZERO, !is_command, *byte, true);
        }
        let earlier = if written.is_empty() { 0 } else { last + 1 - written.len() as u32 };
        let needs_initialising = earlier == 0 && design.module().series() == Series::U;
        let missed_initialisation = listing.missed_initialisation().filter(|_| needs_initialising);
        Traffic { entries: listing.finish(), earlier, missed_initialisation, written }
    }
}

impl Traffic {
    pub fn len(&self) -> usize {
        self.written.len()
    }

    pub fn is_empty(&self) -> bool {
        self.written.is_empty()
    }

    /// Whether any is one of these instructions of the U series.
    pub(super) fn has_instruction(&self, codes: Range<u8>) -> bool {
        self.written.iter().any(|written| written.is_command && codes.contains(&written.byte))
    }

    /// A script for `relight sim` that sends these bytes.
    pub fn script(&self, design: &Design) -> String {
        let (module, has_nibbles) = (design.module(), design.settings().bus().is_some());
        let mut script = format!("# What a host sent to a {}, as its console logged it.\n", module.part_number);
        if has_nibbles && design.settings().assumed_width() == Some(4) {
            script += "width 4\n";
        }
        if self.earlier > 0 {
            let _ =
                writeln!(script, "# The first {} bytes are missing, so it may begin within a command.", self.earlier);
            if module.series() == Series::U {
                script += "cmd 0C  # not the host's: turns the display on\n";
            }
        }
        let mut written = self.written.iter();
        for entry in &self.entries {
            let spell = |Written { byte, is_command }: &Written| match (is_command, byte >> 4) {
                // The host and the module change their width together.
                (true, 2) if has_nibbles => format!("cmd {byte:02X} width 4"),
                (true, 3) if has_nibbles => format!("cmd {byte:02X} width 8"),
                (true, _) => format!("cmd {byte:02X}"),
                (false, _) => format!("{byte:02X}"),
            };
            let items: Vec<String> = written.by_ref().take(entry.bytes.len()).map(spell).collect();
            let _ = writeln!(script, "{:29}  # {}", items.join(" "), entry.meaning);
        }
        script
    }
}
