//! An age to the hour meter's tick.

use crate::wire::{Input, Output};

/// The bits of an `f64` that is 0, or positive and inside the normal range of an `f32`.
///
/// Its arithmetic gives what `f64` gives. A Cortex-M has no instructions for that, and the general
/// routines take 3 KiB of flash. These need no sign, no infinity and no subnormal numbers, and two
/// such numbers are in the same order as their bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(Rust, packed(4))]
pub(crate) struct Age(u64);

/// An `f64` has so many more bits of mantissa than an `f32`.
const MORE_DIGITS: u32 = f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS;
/// The lowest bit of an `f64`'s exponent.
const EXPONENT_ONE: u64 = 1 << 52;
/// What an `f64`'s exponent has more than that of the same `f32`.
const MORE_BIAS: u64 = (1023 - 127) * EXPONENT_ONE;
/// The top bit of a mantissa that has 10 more bits, to be rounded off.
const TOP: u64 = 1 << 62;

impl Age {
    pub(crate) const ZERO: Self = Self(0);

    /// For an age that is valid.
    pub(crate) fn of(age: f32) -> Self {
        match age.abs().to_bits() {
            0 => Self::ZERO,
            bits => Self((u64::from(bits) << MORE_DIGITS) + MORE_BIAS),
        }
    }

    /// The nearest `f32`.
    #[inline(never)]
    pub(crate) fn rounded(self) -> f32 {
        let bits = self.0.saturating_sub(MORE_BIAS);
        f32::from_bits(round_off(bits, MORE_DIGITS) as u32)
    }

    /// `ticks` / `per_unit`, by long division. `per_unit` must not be 0.
    #[cfg(any(feature = "pins", test))]
    #[inline(never)]
    pub(crate) const fn ratio(mut ticks: u64, per_unit: u64) -> Self {
        if ticks == 0 {
            return Self::ZERO;
        }
        let (mut quotient, mut rest, mut exponent) = (0_u64, 0_u64, 1023 + 61 + 64);
        // The ratio is over 2⁻⁶⁴, so this ends within 191 turns.
        while quotient < TOP {
            let overflows = rest >> 63 != 0;
            (rest, ticks) = (rest << 1 | ticks >> 63, ticks << 1);
            (quotient, exponent) = (quotient << 1, exponent - 1);
            if overflows || rest >= per_unit {
                (rest, quotient) = (rest.wrapping_sub(per_unit), quotient | 1);
            }
        }
        Self::join(quotient | (rest | ticks != 0) as u64, exponent)
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        self.max(other).combine(self.min(other), false)
    }

    /// The difference, or 0 if `other` is the greater.
    pub(crate) fn minus(self, other: Self) -> Self {
        self.combine(self.min(other), true)
    }

    #[inline(never)]
    fn combine(self, smaller: Self, subtract: bool) -> Self {
        if smaller == Self::ZERO {
            return self;
        }
        let ((own, exponent), (mut other, from)) = (self.split(), smaller.split());
        for _ in from..exponent {
            // The lowest bit remembers that something was lost, which decides a tie.
            other = other >> 1 | other & 1;
        }
        Self::join(if subtract { own - other } else { own + other }, exponent)
    }

    /// A mantissa whose top bit is the one below [`TOP`], and the exponent's field.
    fn split(self) -> (u64, u32) {
        let mantissa = (self.0 % EXPONENT_ONE + EXPONENT_ONE) << 9;
        (mantissa, (self.0 / EXPONENT_ONE) as u32)
    }

    /// The way back from [`split`](Self::split), for any mantissa below twice [`TOP`].
    #[inline(never)]
    const fn join(mut mantissa: u64, mut exponent: u32) -> Self {
        if mantissa == 0 {
            return Self::ZERO;
        }
        while mantissa < TOP {
            (mantissa, exponent) = (mantissa << 1, exponent - 1);
        }
        // The mantissa's top bit, and a carry out of it, add to the field of the exponent.
        Self(exponent as u64 * EXPONENT_ONE + round_off(mantissa, 10))
    }

    pub(super) fn put(self, out: &mut Output<'_>) {
        out.long(self.0);
    }

    #[inline(never)]
    pub(super) fn take(input: &mut Input<'_>) -> Self {
        let bits = input.long();
        // A stored 0 may have a sign.
        if bits << 1 == 0 {
            return Self::ZERO;
        }
        let exponent = bits.wrapping_sub(MORE_BIAS) / EXPONENT_ONE;
        input.require((1..254).contains(&exponent));
        Self(bits)
    }
}

/// Drops the lowest `places` bits. A tie goes to the even result.
const fn round_off(value: u64, places: u32) -> u64 {
    (value + (1 << (places - 1)) - 1 + (value >> places & 1)) >> places
}

#[cfg(test)]
mod tests {
    use rand::rngs::ChaCha8Rng;
    use rand::{RngExt, SeedableRng};

    use super::{Age, Input};

    fn age(value: f64) -> Age {
        Age(value.to_bits())
    }

    /// A whole number of any length that an `f64` holds exactly. Many end in zeros, to bring ties.
    fn whole(random: &mut ChaCha8Rng) -> u64 {
        (random.random::<u64>() >> random.random_range(11..64)) << random.random_range(0..12)
    }

    #[test]
    fn the_arithmetic_is_that_of_f64() {
        let random = &mut ChaCha8Rng::seed_from_u64(1);
        let mut previous = 0.0;
        for _ in 0..200_000 {
            let ticks = whole(random);
            let per_unit = match random.random() {
                true => whole(random).max(1),
                false => 1 << random.random_range(0..64),
            };
            let value = ticks as f64 / per_unit as f64;
            assert_eq!(Age::ratio(ticks, per_unit), age(value));
            assert_eq!(age(value).rounded(), value as f32);
            assert_eq!(Age::of(value as f32), age((value as f32).into()));
            for other in [previous, value, (value as f32).into()] {
                assert_eq!(age(value).plus(age(other)), age(value + other));
                assert_eq!(age(value).minus(age(other)), age((value - other).max(0.0)));
                assert_eq!(age(value) < age(other), value < other);
            }
            previous = value;
        }
        assert_eq!(Age::ratio(u64::MAX, u64::MAX), age(1.0));
        assert_eq!(Age::ratio(u64::MAX, 1), age(u64::MAX as f64));
        assert_eq!(Age::ratio(1, u64::MAX), age(1.0 / u64::MAX as f64));
    }

    #[test]
    fn only_ages_are_read() {
        let read = |value: f64| {
            let bytes = &mut value.to_le_bytes().into_iter();
            let input = &mut Input::new(bytes);
            Some(Age::take(input)).filter(|_| input.is_sound())
        };
        for value in [0.0, -0.0, 1e-20, 910.25, 1e19_f64] {
            assert_eq!(read(value), Some(age(value.abs())));
        }
        for value in [-1.0, 1e-40, 1e39, f64::INFINITY, f64::NAN] {
            assert_eq!(read(value), None);
        }
    }
}
