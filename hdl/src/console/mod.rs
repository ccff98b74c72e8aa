//! The console: what `console=on` adds to a module, and what a computer needs to talk to it.

mod identity;
mod lamp;
mod orders;
mod overrun;
pub mod protocol;
mod pulses;
mod reporter;
mod sampling;
mod sender;
mod tap;
mod top;

pub use identity::Identity;
pub use sampling::Sampling;
pub(crate) use sampling::check;
pub(crate) use top::Console;

pub use crate::glass::Pattern;
