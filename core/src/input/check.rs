//! Validation of the numbers that come in and go out.

use crate::error::{Error, Fault};
use crate::input::Key;
use crate::input::domain::Domain;
use crate::numeric::Real;

/// Gives `value` back if it is valid for `key`, which takes any number in a range.
///
/// Firmware has many calls of this. For a constant key, each is only a call with three small
/// integers.
#[inline(always)]
pub(crate) fn setting<F: Real>(key: Key, value: F) -> Result<F, Error> {
    let bounds = key.domain().bounds();
    within(key, value, bounds.most, bounds.zero_allowed).map(|()| value.abs())
}

/// Gives `code` back if it stands for a valid value of any `key`.
#[inline(never)]
pub(crate) fn code<F: Real>(key: Key, code: F) -> Result<F, Error> {
    let bounds = key.bounds();
    within(key, code, bounds.most, bounds.zero_allowed)?;
    if bounds.whole && F::count(code.to_count()) != code {
        return Err(Error::Setting(key, Fault::WrongKind));
    }
    Ok(code.abs())
}

#[inline(never)]
fn within<F: Real>(key: Key, value: F, most: u16, zero_allowed: bool) -> Result<(), Error> {
    let most = match most {
        0 => F::of(1e18),
        most => F::count(most.into()),
    };
    size(value, zero_allowed, most).map_err(|fault| Error::Setting(key, fault))
}

/// Gives `value` back if it is a valid count for `key`.
#[inline]
pub(crate) fn count(key: Key, value: u32) -> Result<u32, Error> {
    let fault = match key.domain() {
        Domain::Count { least, .. } if value < u32::from(least) => Fault::TooSmall,
        Domain::Count { most, .. } if value > u32::from(most) => Fault::TooLarge,
        Domain::Count { .. } => return Ok(value),
        _ => Fault::WrongKind,
    };
    Err(Error::Setting(key, fault))
}

/// Gives `value` back if it is a valid age or length of time.
pub(crate) fn age<F: Real>(value: F) -> Result<F, Error> {
    size(value, true, F::of(1e18)).map_err(Error::Age)?;
    Ok(value.abs())
}

/// Gives `value` back unless it overflowed on the way.
pub(crate) fn result<F: Real>(value: F) -> Result<F, Error> {
    if value.is_finite() {
        Ok(value)
    } else {
        Err(Error::Precision)
    }
}

/// Whether `value` is from 1e-18 to `most`, or is 0 and `zero` allows that.
///
/// With no value in it, the result stays in a register. Each caller turns −0 into 0 with `abs`.
#[inline(never)]
fn size<F: Real>(value: F, zero: bool, most: F) -> Result<(), Fault> {
    if (value >= F::of(1e-18) && value <= most) || (zero && value == F::ZERO) {
        Ok(())
    } else if value.is_nan() {
        Err(Fault::NotANumber)
    } else if !value.is_finite() {
        Err(Fault::Infinite)
    } else if value < F::ZERO {
        Err(Fault::Negative)
    } else if value > most {
        Err(Fault::TooLarge)
    } else {
        Err(Fault::TooSmall)
    }
}
