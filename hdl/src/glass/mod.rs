//! Everything from the screen to the glass pins. It only reads, so no host can stall it.

mod drive;
mod filament;
mod pattern;
mod probe_scan;
mod scan;
mod schedule;
mod sequencer;
mod shifter;
mod slot;
mod token;
mod transfer;

pub use pattern::Pattern;
pub use probe_scan::ProbeScan;
pub use scan::{DotRequest, Scan};
pub use schedule::{Dimming, LONGEST_PROBE_PULSE, Schedule};
