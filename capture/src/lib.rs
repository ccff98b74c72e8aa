//! Recorded signals: the formats that analysers and simulators write, and what can be done with a recording.

pub mod compare;
pub mod console;
pub mod diff;
pub mod formats;
mod glass;
pub mod inspect;
pub mod learn;
pub mod lesson;
pub mod replay;
