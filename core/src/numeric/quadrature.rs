//! Numerical integration.

use super::real::Real;
use super::search_error::{SearchError, require};

const MAX_PANELS: u32 = 16_384;
/// No panel is wider than 2⁻³ of the interval, nor narrower than 2⁻⁴⁰.
const DEPTHS: (u32, u32) = (3, 40);

/// Integrates a bounded `f` from `low` to `high` by Simpson's rule, halving each panel until its
/// error is below `tolerance`.
///
/// Kinks and jumps cost up to 80 panels each. It gives up after 16,384 panels, of five calls each.
pub(crate) fn integrate<F: Real>(
    f: impl Fn(F) -> F,
    low: F,
    high: F,
    tolerance: F,
) -> Result<F, SearchError> {
    // The present panel is number `index` of 2^`depth` equal ones. So no stack of panels is needed.
    let (mut index, mut depth) = (0u64, DEPTHS.0);
    let mut width = (high - low) * F::of(0.125);
    let (mut start, mut total) = (low, F::ZERO);
    for _ in 0..MAX_PANELS {
        let at = |part| f((start + width * F::of(part)).at_most(high));
        let (ends, middle, quarters) = (at(0.0) + at(1.0), at(0.5), at(0.25) + at(0.75));
        let coarse = (ends + F::of(4.0) * middle) * width / F::of(6.0);
        let fine = (ends + F::of(2.0) * middle + F::of(4.0) * quarters) * width / F::of(12.0);
        if require::number(fine - coarse)?.abs() > tolerance && depth < DEPTHS.1 {
            (index, depth, width) = (index * 2, depth + 1, width * F::of(0.5));
            continue;
        }
        total += fine + (fine - coarse) / F::of(15.0);
        start += width;
        index += 1;
        let widenings = index.trailing_zeros().min(depth - DEPTHS.0);
        for _ in 0..widenings {
            (index, depth, width) = (index / 2, depth - 1, width + width);
        }
        if index >> depth != 0 {
            return Ok(total);
        }
    }
    Err(SearchError::NotConverged)
}
