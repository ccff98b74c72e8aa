//! A signal's value as one machine word. RustHDL takes any type that implements `Synth`, and its own `Bits` sends every
//! shift through a big integer on the heap. Its macros find these names in scope, so the Verilog is the same.

use std::cmp::Ordering;
use std::ops::{Add, BitAnd, BitOr, BitXor, Not, Shl, Shr, Sub};

use rust_hdl::prelude::{self as theirs, Synth, TypeDescriptor, VCDValue, VerilogLiteral};

/// An unsigned number of `N` bits, up to 64. Arithmetic wraps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bits<const N: usize>(u64);

impl<const N: usize> Bits<N> {
    const ONES: u64 = u64::MAX >> 64_usize.saturating_sub(N);

    #[inline(always)]
    fn wrapping(value: u64) -> Self {
        // A wider struct can still be a signal: RustHDL takes it as one number only for its first value.
        assert!(N <= 64 || value == 0, "{N} bits do not fit a word");
        Self(value & Self::ONES)
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        self.0 != 0
    }

    #[inline(always)]
    pub fn all(self) -> bool {
        self.0 == Self::ONES
    }

    #[inline(always)]
    pub fn xor(self) -> bool {
        self.0.count_ones() % 2 == 1
    }

    /// Panics past the end, where Verilog would give X.
    #[inline(always)]
    pub fn get_bit(self, index: usize) -> bool {
        assert!(index < N, "no such bit");
        self.0 >> index & 1 != 0
    }

    #[inline(always)]
    pub fn get_bits<const M: usize>(self, lowest: usize) -> Bits<M> {
        assert!(lowest + M <= N, "no such bits");
        Bits::wrapping(self.0 >> lowest)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub fn to_u64(self) -> u64 {
        self.0
    }
}

/// Drops high bits, or adds zeros.
#[inline(always)]
pub fn bit_cast<const TO: usize, const FROM: usize>(value: Bits<FROM>) -> Bits<TO> {
    Bits::wrapping(value.0)
}

/// Panics if the value does not fit. No other integer converts, so that a bare literal needs no suffix.
impl<const N: usize> From<u64> for Bits<N> {
    #[inline(always)]
    fn from(value: u64) -> Self {
        assert!(value <= Self::ONES, "{value} does not fit {N} bits");
        Self(value)
    }
}

impl From<bool> for Bits<1> {
    #[inline(always)]
    fn from(level: bool) -> Self {
        Self(level.into())
    }
}

pub trait ToBits {
    /// Panics if the value does not fit.
    fn to_bits<const N: usize>(self) -> Bits<N>;
}

macro_rules! to_bits {
    ($($integer:ty),*) => {$(
        impl ToBits for $integer {
            #[inline(always)]
            fn to_bits<const N: usize>(self) -> Bits<N> {
                (self as u64).into()
            }
        }
    )*};
}
to_bits!(u8, u16, u32, u64, usize);

/// Between equal widths, or with a literal that fits.
macro_rules! operators {
    ($($operator:ident $method:ident by $word_method:ident;)*) => {$(
        impl<const N: usize> $operator for Bits<N> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::wrapping(self.0.$word_method(other.0))
            }
        }

        impl<const N: usize> $operator<u64> for Bits<N> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, literal: u64) -> Self {
                self.$method(Self::from(literal))
            }
        }
    )*};
}
operators! {
    Add add by wrapping_add;
    Sub sub by wrapping_sub;
    BitAnd bitand by bitand;
    BitOr bitor by bitor;
    BitXor bitxor by bitxor;
}

/// By a literal or a signal of any width. Bits that leave either end are lost.
macro_rules! shifts {
    ($($operator:ident $method:ident;)*) => {$(
        impl<const N: usize> $operator<u64> for Bits<N> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, places: u64) -> Self {
                Self::wrapping(if places < 64 { self.0.$method(places) } else { 0 })
            }
        }

        impl<const N: usize, const M: usize> $operator<Bits<M>> for Bits<N> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, places: Bits<M>) -> Self {
                self.$method(places.0)
            }
        }
    )*};
}
shifts! {
    Shl shl;
    Shr shr;
}

impl<const N: usize> Not for Bits<N> {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        Self::wrapping(!self.0)
    }
}

impl<const N: usize> PartialEq<u64> for Bits<N> {
    #[inline(always)]
    fn eq(&self, &literal: &u64) -> bool {
        *self == Self::from(literal)
    }
}

impl<const N: usize> PartialOrd<u64> for Bits<N> {
    #[inline(always)]
    fn partial_cmp(&self, &literal: &u64) -> Option<Ordering> {
        Some(self.cmp(&literal.into()))
    }
}

impl<const N: usize> Synth for Bits<N> {
    const BITS: usize = N;

    fn descriptor() -> TypeDescriptor {
        theirs::Bits::<N>::descriptor()
    }

    fn vcd(self) -> VCDValue {
        theirs::bits::<N>(self.0).vcd()
    }

    fn verilog(self) -> VerilogLiteral {
        self.into()
    }
}

impl<const N: usize> From<Bits<N>> for VerilogLiteral {
    fn from(value: Bits<N>) -> Self {
        theirs::bits::<N>(value.0).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each expression gives the same with RustHDL's type as with this one.
    macro_rules! agree {
        ($x:ident, $y:ident: $($expression:expr),* $(,)?) => {
            for (x, y) in (0..128).flat_map(|x| (0..128).map(move |y| (x, y))) {$(
                let ours = { let ($x, $y) = (Bits::<7>::from(x), Bits::<7>::from(y)); let _ = $y; $expression };
                let reference = {
                    #[allow(unused_imports)]
                    use theirs::bit_cast;
                    let ($x, $y) = (theirs::bits::<7>(x), theirs::bits::<7>(y));
                    let _ = $y;
                    $expression
                };
                assert_eq!(ours, reference, "{} for {x} and {y}", stringify!($expression));
            )*}
        };
    }

    #[test]
    fn every_operation_is_rust_hdl_s() {
        agree! { x, y:
            [x + y, x - y, x & y, x | y, x ^ y, !x, x << y, x >> y, x + 100, x - 1, x << 3].map(|bits| bits.to_u64()),
            [x == y, x < y, x >= y, x == 5, x > 64, x.any(), x.all(), x.xor(), x.get_bit(y.index() % 7)],
            [x.get_bits::<3>(2).index(), bit_cast::<4, 7>(x).index(), (bit_cast::<9, 7>(x) << 3).index()],
        }
    }

    #[test]
    #[should_panic(expected = "128 does not fit 7 bits")]
    fn a_value_that_does_not_fit_is_no_constant() {
        let _: Bits<7> = 128_u8.to_bits();
    }
}
