//! Minimisation by golden-section search.

use super::real::Real;
use super::search_error::{SearchError, require};

const MAX_SECTIONS: u32 = 192;

/// Finds where `f` is least between `low` and `high`, if it falls and then rises there.
///
/// With several minima it finds one of them. The search narrows to `tolerance`, or as far as `F`
/// can; but rounding makes a smooth minimum flat, so expect no more than half of `F`'s digits.
/// `f` may be infinite towards `high`. It is called about
/// 2 + 2.1·ln((`high` − `low`) / `tolerance`) times, and never more than 194.
///
/// # Errors
///
/// [`SearchError::NotConverged`] if 192 sections are not enough. See [`SearchError`] for invalid
/// input.
///
/// # Example
///
/// ```
/// let best = wearout_core::golden_section(|x: f64| x + 9.0 / x, 1.0, 10.0, 1e-6)?;
/// assert!((best - 3.0).abs() <= 1e-6);
/// # Ok::<(), wearout_core::SearchError>(())
/// ```
pub fn golden_section<F: Real>(
    mut f: impl FnMut(F) -> F,
    mut low: F,
    mut high: F,
    tolerance: F,
) -> Result<F, SearchError> {
    require::interval(low, high, tolerance)?;
    let section = F::of(0.381_966_011_250_105_1);
    let mut best = low + section * (high - low);
    let mut least = require::number(f(best))?;
    for _ in 0..MAX_SECTIONS {
        // Cutting the longer side keeps the proportions golden, whatever rounding does.
        let far = if high - best > best - low { high } else { low };
        let trial = best + section * (far - best);
        if (far - best).abs() <= tolerance || trial == best {
            return Ok(best);
        }
        let value = require::number(f(trial))?;
        let mut loser = trial;
        if value < least || (value == least && trial < best) {
            (loser, best, least) = (best, trial, value);
        }
        if loser < best {
            low = loser;
        } else {
            high = loser;
        }
    }
    Err(SearchError::NotConverged)
}
