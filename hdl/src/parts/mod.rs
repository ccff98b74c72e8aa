//! Small blocks that know nothing of displays.

mod counter;
mod lookup;
mod memory;
mod power_on;
mod reset_dff;
mod synchronizer;
mod ticker;

use crate::prelude::*;
pub use counter::Counter;
pub use lookup::Lookup;
pub use memory::{Ram, Rom};
pub use power_on::PowerOn;
pub use reset_dff::ResetDff;
pub use synchronizer::{KeptDff, Synchronizer};
pub use ticker::Ticker;

/// A constant of any width. Panics if `value` does not fit: the limits checked at elaboration must rule that out.
pub fn constant<const N: usize>(value: impl ToBits) -> Constant<Bits<N>> {
    Constant::new(value.to_bits())
}

/// The bits that values up to `largest` need. Widths are fixed in RustHDL, so a register is declared wide and its
/// input masked; synthesis then drops the bits that stay 0.
pub fn mask_for<const N: usize>(largest: u64) -> Constant<Bits<N>> {
    constant((largest + 1).next_power_of_two() - 1)
}

/// Builds `Self` from the fields that are given a value and, after the semicolon, those that take their default.
/// `Constant` has no default, which rules out `..Default::default()`.
macro_rules! assemble {
    ($($given:ident: $value:expr),+; $($plain:ident),+ $(,)?) => {
        Self { $($given: $value,)+ $($plain: Default::default(),)+ }
    };
}
pub(crate) use assemble;
