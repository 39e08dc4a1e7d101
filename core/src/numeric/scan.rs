//! Global minimisation of a function that may have several minima.

use super::bisection::bisect;
use super::false_position::false_position;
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
/// `f` is called at most 256 times, and usually about 4 times more for each dip. A dip without a
/// usable slope takes up to 70 calls in `f32` and 130 in `f64`.
pub(crate) fn scan<F: Real>(
    f: &dyn Fn(F) -> Evaluation<F>,
    resolution: F,
    high: F,
) -> Result<F, SearchError> {
    let mut best = (high, F::INFINITY);
    let mut right = (high, F::INFINITY);
    let first = f(high);
    let mut here = (high, require::number(first.value)?);
    // The slopes at `here` and at `right`.
    let mut slopes = (first.slope, F::NAN);
    for _ in 0..MAX_POINTS {
        let x = if here.0 > resolution {
            here.0 * F::of(core::f64::consts::FRAC_1_SQRT_2)
        } else {
            F::ZERO
        };
        let last = here.0 == F::ZERO;
        let Evaluation {
            value,
            slope,
            floor,
        } = f(x);
        let left = (
            x,
            if last {
                F::INFINITY
            } else {
                require::number(value)?
            },
        );
        if here.1.is_finite() && here.1 <= right.1 && here.1 < left.1 {
            let bracket = if slopes.0 > F::ZERO {
                [(x, slope), (here.0, slopes.0)]
            } else {
                [(here.0, slopes.0), (right.0, slopes.1)]
            };
            let dip = match follow_slope(f, bracket) {
                Some(dip) => lower(dip, here, here.0 == x || here.0 == right.0),
                None => refine(f, left.0, here, right.0)?,
            };
            if dip.1 < best.1 {
                best = dip;
            }
        }
        if last || (best.1.is_finite() && floor >= best.1) {
            return Ok(best.0);
        }
        (right, here, slopes) = (here, left, (slope, slopes.0));
    }
    Err(SearchError::NotConverged)
}

/// The bottom of a dip and its value, if the slope rises through 0 between two points. Each of them
/// comes with its slope.
fn follow_slope<F: Real>(
    f: &dyn Fn(F) -> Evaluation<F>,
    [low, high]: [(F, F); 2],
) -> Option<(F, F)> {
    if !(low.1 < F::ZERO && high.1 > F::ZERO && (high.1 - low.1).is_finite()) {
        return None;
    }
    let mut value = F::NAN;
    let slope = |x| {
        let evaluation = f(x);
        value = evaluation.value;
        evaluation.slope
    };
    let x = false_position(slope, low, high, F::TOLERANCE * high.0)?;
    Some((x, value))
}

/// The bottom of the dip around `sampled` and its value, by slower methods that always work.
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
    Ok(lower((x, f(x).value), sampled, at_an_end))
}

/// The lower of two points with their values. Within rounding, `sampled` wins if it is `at_an_end`.
fn lower<F: Real>(refined: (F, F), sampled: (F, F), at_an_end: bool) -> (F, F) {
    let rounding = F::of(16.0) * F::EPSILON * sampled.1.abs();
    let to_beat = if at_an_end {
        sampled.1 - rounding
    } else {
        sampled.1 + rounding
    };
    if refined.1 < to_beat {
        refined
    } else {
        sampled
    }
}
