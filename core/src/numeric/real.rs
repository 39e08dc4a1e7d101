//! The number types, and the functions taken from libm.

use core::fmt::Debug;
use core::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub};

use super::fast_f32;

/// A number type that the crate computes in: `f32` or `f64`.
///
/// The trait is sealed, and its operations are not part of the API.
pub trait Real: Copy + Debug + PartialOrd + Send + Sync + 'static + sealed::Math {}

impl Real for f32 {}
impl Real for f64 {}

mod sealed {
    use super::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub};

    pub trait Math:
        Copy
        + PartialOrd
        + Add<Output = Self>
        + Sub<Output = Self>
        + Mul<Output = Self>
        + Div<Output = Self>
        + Neg<Output = Self>
        + AddAssign
        + MulAssign
    {
        /// Whether this is `f32`, for which a series needs fewer terms.
        const IS_SHORT: bool;
        const ZERO: Self;
        const ONE: Self;
        const MINUS_ONE: Self;
        const INFINITY: Self;
        const NAN: Self;
        const EPSILON: Self;
        /// The smallest number that keeps all its digits when multiplied by `EPSILON`.
        const TINY: Self;
        /// ln(`TINY`).
        const LN_TINY: Self;
        /// The relative accuracy that searches and integrals aim for.
        const TOLERANCE: Self;
        /// A relative step so small that a second-order method lands within about `TOLERANCE`.
        const LAST_STEP: Self;

        /// Rounds. On a literal this happens at compile time, and links no `f64` code.
        fn of(value: f64) -> Self;
        fn count(value: u32) -> Self;
        /// Rounds towards zero and saturates.
        fn to_count(self) -> u32;
        fn to_f64(self) -> f64;
        fn is_finite(self) -> bool;
        fn is_nan(self) -> bool;
        /// Unlike a comparison, this is one instruction on a chip without an FPU.
        fn is_sign_negative(self) -> bool;
        fn abs(self) -> Self;
        /// The power of two in (`self`, 2·`self`], for a positive normal number.
        fn power_of_two_above(self) -> Self;
        fn exp(self) -> Self;
        fn exp_m1(self) -> Self;
        fn ln(self) -> Self;
        fn ln_1p(self) -> Self;
        /// ln(`self` / `other`), fastest where that is near 0.
        fn log_ratio(self, other: Self) -> Self;
        /// `exp` from `LN_TINY` to 0, good to `TOLERANCE`.
        fn decay(self) -> Self;
        /// A power that may be off by a percent, for a guess that will be corrected.
        fn rough_power(self, exponent: Self) -> Self;

        // Unlike the standard `max` and `min`, these spend no instructions on NaN.
        #[inline]
        fn at_least(self, bound: Self) -> Self {
            if self < bound { bound } else { self }
        }

        #[inline]
        fn at_most(self, bound: Self) -> Self {
            if self > bound { bound } else { self }
        }
    }
}

macro_rules! math {
    ($float:ident, $ln_tiny:expr, $tolerance:expr, $last_step:expr, $fast:ident) => {
        impl sealed::Math for $float {
            const IS_SHORT: bool = $float::MANTISSA_DIGITS < 32;
            const ZERO: Self = 0.0;
            const ONE: Self = 1.0;
            const MINUS_ONE: Self = -1.0;
            const INFINITY: Self = $float::INFINITY;
            const NAN: Self = $float::NAN;
            const EPSILON: Self = $float::EPSILON;
            const TINY: Self = $float::MIN_POSITIVE / $float::EPSILON;
            const LN_TINY: Self = $ln_tiny;
            const TOLERANCE: Self = $tolerance;
            const LAST_STEP: Self = $last_step;

            #[inline(always)]
            fn of(value: f64) -> Self {
                value as $float
            }
            #[inline]
            fn count(value: u32) -> Self {
                value as $float
            }
            #[inline]
            fn to_count(self) -> u32 {
                self as u32
            }
            #[inline]
            fn to_f64(self) -> f64 {
                self.into()
            }
            #[inline]
            fn is_finite(self) -> bool {
                $float::is_finite(self)
            }
            #[inline]
            fn is_nan(self) -> bool {
                $float::is_nan(self)
            }
            #[inline]
            fn is_sign_negative(self) -> bool {
                $float::is_sign_negative(self)
            }
            #[inline]
            fn abs(self) -> Self {
                $float::abs(self)
            }
            #[inline]
            fn power_of_two_above(self) -> Self {
                // The bits of infinity are exactly those of the exponent, so they serve as its mask.
                2.0 * $float::from_bits(self.to_bits() & $float::INFINITY.to_bits())
            }
            #[inline]
            fn exp(self) -> Self {
                libm::Libm::<$float>::exp(self)
            }
            #[inline]
            fn exp_m1(self) -> Self {
                $fast::exp_m1(self)
            }
            #[inline]
            fn ln(self) -> Self {
                libm::Libm::<$float>::log(self)
            }
            #[inline]
            fn ln_1p(self) -> Self {
                $fast::ln_1p(self)
            }
            #[inline]
            fn log_ratio(self, other: Self) -> Self {
                $fast::log_ratio(self, other)
            }
            #[inline]
            fn decay(self) -> Self {
                $fast::decay(self)
            }
            #[inline]
            fn rough_power(self, exponent: Self) -> Self {
                $fast::rough_power(self, exponent)
            }
        }
    };
}

/// `f64` uses libm's exact functions.
mod exact {
    pub(super) use libm::{exp as decay, expm1 as exp_m1, log1p as ln_1p};

    pub(super) fn rough_power(base: f64, exponent: f64) -> f64 {
        libm::exp(libm::log(base) * exponent)
    }

    pub(super) fn log_ratio(a: f64, b: f64) -> f64 {
        libm::log(a / b)
    }
}

math!(f32, -71.39, 1e-5, 2e-2, fast_f32);
math!(f64, -672.35, 1e-11, 1e-5, exact);
