//! The mass that a beta distribution gives to each of several equal cells.

use super::real::Real;
use super::search_error::SearchError;

const MAX_TERMS: u32 = 4096;

/// The Beta(`c`, `d`) distribution on [0, 1], cut into `cells` equal cells.
///
/// Masses are logarithms, so that a cell far out in a tail keeps its digits. They share an unknown
/// constant, which saves the gamma function. A logarithm is good to about c + d + `cells`
/// roundings, or to 0.003 in a cell that holds under 0.3% of the tail beyond it.
pub(crate) struct BetaCells<F> {
    pub(crate) c: F,
    pub(crate) d: F,
    pub(crate) cells: u32,
}

impl<F: Real> BetaCells<F> {
    /// ln ∫ x^(c−1) (1 − x)^(d−1) dx over one cell.
    ///
    /// It sums up to four continued fractions of at most 4,096 terms, usually under 20. It fails
    /// if c + d is too large for `F` to resolve: over 8·10⁴ in `f32`.
    pub(crate) fn log_mass(&self, index: u32) -> Result<F, SearchError> {
        let (c, d) = (self.c, self.d);
        if (c + d) * F::EPSILON > F::of(0.01) {
            return Err(SearchError::NotConverged);
        }
        // Each tail's fraction converges on its own side of the pivot. Mirroring the upper tail
        // makes it a lower one.
        let lower = self.below_pivot(c, d, index)?;
        let upper = self.below_pivot(d, c, self.cells - 1 - index)?;
        let (larger, smaller) = if lower > upper {
            (lower, upper)
        } else {
            (upper, lower)
        };
        Ok(larger + (smaller - larger).exp().ln_1p())
    }

    /// The logarithm of the part of a cell's mass that lies below the pivot.
    #[inline(never)]
    fn below_pivot(&self, c: F, d: F, index: u32) -> Result<F, SearchError> {
        let pivot = (c + F::ONE) / (c + d + F::of(2.0));
        let cells = F::count(self.cells);
        let (low, high) = (
            F::count(index) / cells,
            (F::count(index + 1) / cells).at_most(pivot),
        );
        if low >= high {
            return Ok(-F::INFINITY);
        }
        let to_high = log_tail(c, d, high)?;
        if index == 0 {
            return Ok(to_high);
        }
        let gap = to_high - log_tail(c, d, low)?;
        if gap * gap > F::of(64.0) * F::EPSILON {
            return Ok(to_high + (-(-gap).exp_m1()).ln());
        }
        // The difference of the tails is mostly rounding. That happens where the density changes
        // slowly, which suits Simpson's rule.
        let density = |x| log_kernel(c - F::ONE, d - F::ONE, x);
        let middle = density((low + high) * F::of(0.5));
        let ends = (density(low) - middle).exp() + (density(high) - middle).exp();
        Ok(middle + ((high - low) * (ends + F::of(4.0)) / F::of(6.0)).ln())
    }
}

/// ln(x^c (1 − x)^d).
#[inline(never)]
fn log_kernel<F: Real>(c: F, d: F, x: F) -> F {
    c * x.ln() + d * (-x).ln_1p()
}

/// ln ∫₀^x t^(c−1) (1 − t)^(d−1) dt, for 0 < x ≤ (c + 1)/(c + d + 2).
///
/// The integral is x^c (1 − x)^d / c over 1 + e₁/(1 + e₂/(1 + …)), evaluated by Lentz's method.
#[inline(never)]
fn log_tail<F: Real>(c: F, d: F, x: F) -> Result<F, SearchError> {
    let (mut fraction, mut numerators, mut denominators) = (F::ONE, F::ONE, F::ZERO);
    let mut settled = false;
    for term in 1..=MAX_TERMS {
        let (m, k) = (F::count(term / 2), c + F::count(term));
        let top = if term % 2 == 0 {
            m * (d - m)
        } else {
            -(c + m) * (c + d + m)
        };
        let e = top * x / (k * (c + F::count(term - 1)));
        numerators = F::ONE + e / numerators;
        denominators = F::ONE / (F::ONE + e * denominators);
        let change = numerators * denominators;
        fraction *= change;
        // Even and odd terms differ widely in size, so two in a row have to be small.
        let small = (change - F::ONE).abs() <= F::of(4.0) * F::EPSILON;
        if small && settled {
            return Ok(log_kernel(c, d, x) - (c * fraction).ln());
        }
        settled = small;
    }
    Err(SearchError::NotConverged)
}
