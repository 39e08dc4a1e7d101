//! The replacements that a renewing warranty pays for.

use crate::error::Error;
use crate::learn::belief::{BeliefView, Component};
use crate::numeric::{Pause, Real};

/// The units that fail before the age r and are replaced, until one survives to it.
#[derive(Clone, Copy)]
pub(crate) struct Renewals<F> {
    /// How many are expected: R = E[e^H(r)] − 1.
    pub(super) count: F,
    /// The time that they run, in units of r: J/r = ∫₀¹ (E[e^(H(r) − H(ur))] − 1) du.
    pub(super) time: F,
    /// M(r). The survivor has none of these failures.
    pub(super) failures_avoided: F,
}

impl<F: Real> Renewals<F> {
    pub(super) const NONE: Self = Self {
        count: F::ZERO,
        time: F::ZERO,
        failures_avoided: F::ZERO,
    };

    pub(crate) fn new(view: &BeliefView<'_, F>, length: F) -> Result<Self, Error> {
        let (mixture, length) = (&view.mixture, length / view.scale);
        let mut total = Self::NONE;
        for (cell, power) in mixture.components().zip(mixture.shapes().powers(length)) {
            // Below this bound, a cell whose probability was too small for `F` cannot matter.
            let count = cell.log_moment(power).exp_m1();
            if !count.is_finite() || count * F::TINY > F::TOLERANCE {
                return Err(Error::EndlessWarranty);
            }
            if cell.probability > F::ZERO {
                total.count += cell.probability * count;
                total.time += cell.probability * time(&cell, power, mixture.pause)?;
                total.failures_avoided += cell.probability * cell.mean * power;
            }
        }
        Ok(total)
    }
}

/// J/r for one cell, where r^β = `power`.
///
/// Expanding the exponential gives Σ E[(α r^β)^k]/k! · ∫₀¹ (1 − u^β)^k du over k ≥ 1. The moments
/// of a gamma variable and that integral are both products over k, so each term is the previous one
/// times a ratio, and all are positive.
fn time<F: Real>(cell: &Component<F>, power: F, pause: Pause<'_>) -> Result<F, Error> {
    let spread = cell.spread * power;
    let (mut moment, mut divisor) = (cell.mean * power, F::ONE / cell.shape + F::ONE);
    let (mut term, mut sum) = (F::ONE, F::ZERO);
    // Enough while r^β stays 0.3% below where R is infinite in `f32`, and 0.004% in `f64`.
    let max_terms = if F::EPSILON > F::of(1e-8) {
        1 << 12
    } else {
        1 << 20
    };
    for done in 0..max_terms {
        if done % 256 == 0 {
            pause.here();
        }
        term *= moment / divisor;
        sum += term;
        if term <= sum * F::EPSILON {
            return Ok(sum);
        }
        moment += spread;
        divisor += F::ONE;
    }
    Err(Error::EndlessWarranty)
}
