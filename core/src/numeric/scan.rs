//! Global minimisation of a function that may have several minima.

use super::bisection::bisect;
use super::golden_section::golden_section;
use super::real::Real;
use super::search_error::{SearchError, require};

/// Covers a range of 2¹²⁸.
const MAX_POINTS: u32 = 256;

/// What is known of a function at one point.
#[derive(Clone, Copy)]
pub(crate) struct Evaluation<F> {
    /// Infinite where it overflows.
    pub(crate) value: F,
    /// Anything with the derivative's sign, or NaN if that is not known.
    pub(crate) slope: F,
    /// No value to the left of this point is lower than this.
    pub(crate) floor: F,
}

/// Finds where `f` is least in [0, `high`].
///
/// It steps down from `high` by factors of √2 and refines every dip that it meets, so it can miss
/// only a minimum narrower than one step. It stops when the floor rules out the rest, or goes
/// straight to 0 from below `resolution`. An end wins a tie, and is returned exactly.
///
/// `f` is called at most 256 times, and for each dip about 20 times more in `f32` and 40 in `f64`.
pub(crate) fn scan<F: Real>(
    f: &dyn Fn(F) -> Evaluation<F>,
    resolution: F,
    high: F,
) -> Result<F, SearchError> {
    let mut best = (high, F::INFINITY);
    let mut right = (high, F::INFINITY);
    let mut here = (high, require::number(f(high).value)?);
    for _ in 0..MAX_POINTS {
        let x = if here.0 > resolution {
            here.0 * F::of(core::f64::consts::FRAC_1_SQRT_2)
        } else {
            F::ZERO
        };
        let last = here.0 == F::ZERO;
        let Evaluation { value, floor, .. } = f(x);
        let left = (
            x,
            if last {
                F::INFINITY
            } else {
                require::number(value)?
            },
        );
        if here.1.is_finite() && here.1 <= right.1 && here.1 < left.1 {
            let dip = refine(f, left.0, here, right.0)?;
            if dip.1 < best.1 {
                best = dip;
            }
        }
        if last || (best.1.is_finite() && floor >= best.1) {
            return Ok(best.0);
        }
        (right, here) = (here, left);
    }
    Err(SearchError::NotConverged)
}

/// The bottom of the dip around `sampled`, with its value.
fn refine<F: Real>(
    f: &dyn Fn(F) -> Evaluation<F>,
    low: F,
    sampled: (F, F),
    high: F,
) -> Result<(F, F), SearchError> {
    let tolerance = F::TOLERANCE * high;
    let at_an_end = sampled.0 == low || sampled.0 == high;
    // The slope locates a minimum to all of the digits. The values alone give only half of them.
    let x = match bisect(|x| f(x).slope, low, high, tolerance) {
        Ok(x) => x,
        Err(SearchError::NoBracket) if at_an_end => return Ok(sampled),
        Err(_) => golden_section(|x| f(x).value, low, high, tolerance)?,
    };
    let value = f(x).value;
    let rounding = F::of(16.0) * F::EPSILON * sampled.1.abs();
    let to_beat = if at_an_end {
        sampled.1 - rounding
    } else {
        sampled.1 + rounding
    };
    Ok(if value < to_beat { (x, value) } else { sampled })
}
