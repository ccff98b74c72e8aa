//! What a block is written with.

pub(crate) use relight_derive::Traced;
pub(crate) use rust_hdl::prelude::*;

pub(crate) use crate::bits::{Bits, ToBits, bit_cast};
pub(crate) use crate::settle::Settle;
