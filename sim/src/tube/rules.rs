use std::fmt;

use relight_constraints::Time;
use serde::{Serialize, Serializer};

/// Clock edges fall on whole picoseconds, so a sum of a few measured lengths may be out by this much.
pub(super) const ROUNDING: Time = Time::ps(10);

/// The glass rules, numbered as in `docs/tubes.md`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    ScanRuns = 1,
    OneGrid,
    LatchWhileBlanked,
    DriverTiming,
    QuietTransfer,
    MinimumLit,
    PowerOrder,
    Heartbeat,
    SafeStart,
    FilamentBridge,
}

impl Rule {
    fn title(self) -> &'static str {
        match self {
            Self::ScanRuns => "the scan never stops",
            Self::OneGrid => "one grid, for its share",
            Self::LatchWhileBlanked => "latch while blanked",
            Self::DriverTiming => "driver timing",
            Self::QuietTransfer => "quiet transfers, even frames",
            Self::MinimumLit => "minimum lit time",
            Self::PowerOrder => "high voltage last",
            Self::Heartbeat => "heartbeat",
            Self::SafeStart => "safe start",
            Self::FilamentBridge => "filament bridge",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    pub rule: Rule,
    pub at: Time,
    pub message: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "glass rule {} ({}) at {}: {}", self.rule as u8, self.rule.title(), self.at, self.message)
    }
}

impl Serialize for Violation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// Keeps the first breach of each rule, so that a broken design cannot fill memory.
#[derive(Default)]
pub(super) struct Violations {
    pub now: Time,
    list: Vec<Violation>,
}

impl Violations {
    pub fn add(&mut self, rule: Rule, message: String) {
        self.add_with(rule, || message);
    }

    pub fn add_with(&mut self, rule: Rule, message: impl FnOnce() -> String) {
        if self.list.iter().all(|violation| violation.rule != rule) {
            self.list.push(Violation { rule, at: self.now, message: message() });
        }
    }

    /// Notes a breach if the time `since` an event, if there was one, is under `minimum`.
    pub fn require(&mut self, rule: Rule, what: &str, since: Option<Time>, minimum: Time) {
        if let Some(actual) = since.map(|since| self.now - since).filter(|&actual| actual + ROUNDING < minimum) {
            self.add_with(rule, || format!("{what} was {actual}; the minimum is {minimum}"));
        }
    }

    pub fn list(&self) -> &[Violation] {
        &self.list
    }
}
