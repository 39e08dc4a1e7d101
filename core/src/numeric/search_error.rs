//! How a search can fail.

use core::fmt;

/// Why [`bisect`](crate::bisect) or [`golden_section`](crate::golden_section) has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum SearchError {
    /// The ends are out of order or not a finite distance apart, or the tolerance is negative or
    /// NaN.
    BadInterval,
    /// The function has the same sign at both ends.
    NoBracket,
    /// The function returned NaN.
    NotANumber,
    /// The iterations ran out before the tolerance was met.
    NotConverged,
}

impl fmt::Display for SearchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::BadInterval => "the interval or the tolerance is not valid",
            Self::NoBracket => "the function has the same sign at both ends",
            Self::NotANumber => "the function returned NaN",
            Self::NotConverged => "the search did not converge",
        })
    }
}

impl core::error::Error for SearchError {}

/// The checks that every search makes.
pub(super) mod require {
    use super::SearchError;
    use crate::numeric::real::Real;

    pub(crate) fn interval<F: Real>(low: F, high: F, tolerance: F) -> Result<(), SearchError> {
        let valid = low <= high && (high - low).is_finite() && tolerance >= F::ZERO;
        if valid {
            Ok(())
        } else {
            Err(SearchError::BadInterval)
        }
    }

    pub(crate) fn number<F: Real>(value: F) -> Result<F, SearchError> {
        if value.is_nan() {
            Err(SearchError::NotANumber)
        } else {
            Ok(value)
        }
    }
}
