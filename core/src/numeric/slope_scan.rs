//! Global minimisation of a function whose values level off before its slope does.

use super::bisection::bisect;
use super::real::Real;
use super::scan::Evaluation;
use super::search_error::{SearchError, require};

/// Covers a range of 2¹²⁸.
const MAX_POINTS: u32 = 256;

/// Finds where `f` is least in [0, `high`], as [`scan`](super::scan) does and with as many calls.
///
/// It finds the dips by the sign of the slope, which must be known, and uses the values only to
/// choose among them. A slope that has underflowed to 0 counts as falling, and a dip wins a tie with
/// `high`.
pub(crate) fn slope_scan<F: Real>(
    f: &dyn Fn(F) -> Evaluation<F>,
    resolution: F,
    high: F,
) -> Result<F, SearchError> {
    // An overflow counts as rising, but not at 0, where a function may fall from infinity.
    let rises = |x: F, at: &Evaluation<F>| match at.value.is_finite() {
        true => at.slope > F::ZERO,
        false => x > F::ZERO,
    };
    let mut best = (high, F::INFINITY);
    let mut right: Option<(F, bool)> = None;
    let mut x = high;
    for _ in 0..MAX_POINTS {
        let here = f(x);
        let is_rising = rises(x, &here);
        let mut offer = |x: F, value: F| {
            if require::number(value)? - F::of(16.0) * F::EPSILON * value.abs() <= best.1 {
                best = (x, value);
            }
            Ok(())
        };
        match right {
            None if !is_rising => offer(x, here.value)?,
            Some((end, true)) if !is_rising => {
                let side = |x| if rises(x, &f(x)) { F::ONE } else { -F::ONE };
                let dip = bisect(side, x, end, F::TOLERANCE * end)?;
                // What was found may be where the function overflows, and no dip.
                if !f(dip + F::of(4.0) * F::TOLERANCE * end).value.is_finite() {
                    return Err(SearchError::NotConverged);
                }
                offer(dip, f(dip).value)?;
            }
            _ if x == F::ZERO && is_rising => offer(x, here.value)?,
            _ => {}
        }
        if x == F::ZERO || (best.1.is_finite() && here.floor > best.1) {
            return Ok(best.0);
        }
        right = Some((x, is_rising));
        x = if x > resolution {
            x * F::of(core::f64::consts::FRAC_1_SQRT_2)
        } else {
            F::ZERO
        };
    }
    Err(SearchError::NotConverged)
}
