//! Root finding by bisection.

use super::real::Real;
use super::search_error::{SearchError, require};

const MAX_HALVINGS: u32 = 128;

/// Finds where `f` changes sign between `low` and `high`.
///
/// The result is within `tolerance` of a sign change, or as close as `F` can get. `f` need not be
/// continuous and may be infinite. It is called 2 + log₂((`high` − `low`) / `tolerance`) times,
/// and never more than 130.
///
/// # Errors
///
/// [`SearchError::NoBracket`] if the ends have the same sign, and [`SearchError::NotConverged`] if
/// 128 halvings are not enough. See [`SearchError`] for invalid input.
///
/// # Example
///
/// ```
/// let root = wearout_core::bisect(|x: f64| x * x - 2.0, 0.0, 2.0, 1e-9)?;
/// assert!((root - 2f64.sqrt()).abs() <= 1e-9);
/// # Ok::<(), wearout_core::SearchError>(())
/// ```
pub fn bisect<F: Real>(
    mut f: impl FnMut(F) -> F,
    mut low: F,
    mut high: F,
    tolerance: F,
) -> Result<F, SearchError> {
    require::interval(low, high, tolerance)?;
    let (at_low, at_high) = (require::number(f(low))?, require::number(f(high))?);
    if at_low == F::ZERO {
        return Ok(low);
    }
    if at_high == F::ZERO {
        return Ok(high);
    }
    let rising = at_low < F::ZERO;
    if rising == (at_high < F::ZERO) {
        return Err(SearchError::NoBracket);
    }
    for _ in 0..MAX_HALVINGS {
        let half = (high - low) * F::of(0.5);
        let middle = low + half;
        if half <= tolerance || middle <= low || middle >= high {
            return Ok(middle);
        }
        let value = require::number(f(middle))?;
        if value == F::ZERO {
            return Ok(middle);
        }
        if (value < F::ZERO) == rising {
            low = middle;
        } else {
            high = middle;
        }
    }
    Err(SearchError::NotConverged)
}

/// Finds where `is_past` turns true, given that it is false at `low` and true at `high`.
///
/// This is [`bisect`] for a caller that has checked the ends itself, in much less flash. It calls
/// `is_past` log₂((`high` − `low`) / `tolerance`) times, and never more than 128.
pub(crate) fn boundary<F: Real>(
    is_past: impl Fn(F) -> bool,
    mut low: F,
    mut high: F,
    tolerance: F,
) -> F {
    let mut middle = low;
    for _ in 0..MAX_HALVINGS {
        let half = (high - low) * F::of(0.5);
        middle = low + half;
        if half <= tolerance {
            break;
        }
        *(if is_past(middle) { &mut high } else { &mut low }) = middle;
    }
    middle
}
