//! One life of a known part under a discount, which has no closed form.
//!
//! Both integrals have the factor e^(−δt − H(t)). Up to the age at which δt or H reaches 1, they are
//! summed as double power series. From there on they are smooth in ln t, and Gauss's rule takes them
//! panel by panel. The relative error is under 10⁻⁴ in `f32` and 10⁻⁹ in `f64`.

use super::life::{Life, Part};
use crate::numeric::{Real, kept_and_lost};

/// A term of the series is below 1/k!, so this many are enough in `f64`.
const MAX_TERMS: u32 = 16;
/// One panel or two are usual in `f32`, and four in `f64`.
const MAX_PANELS: u32 = 4096;

/// The life of `part`. Its length is NaN if the panels run out, which takes a shape below 0.002.
pub(crate) fn discounted_life<F: Real>(part: &Part<'_, F>) -> Life<F> {
    let survival = kept_and_lost(part.discount + part.hazard).0;
    let (length, failure) = if part.discount <= F::ONE && part.hazard <= F::ONE {
        series(part.shape, part.discount, part.hazard)
    } else {
        series_and_panels(part)
    };
    Life {
        length,
        failure,
        survival,
    }
}

/// The length and the chance of failure up to an age at which δt = `discount` and H = `hazard`, which
/// are both at most 1. The length is a share of that age.
fn series<F: Real>(shape: F, discount: F, hazard: F) -> (F, F) {
    let (mut length, mut failure) = (F::ZERO, F::ZERO);
    // The terms are (−H)^j/j! · (−δt)^k/k! · ∫₀¹ u^(jβ + k) du, and likewise with h for a factor.
    let mut first = F::ONE;
    for j in (0..MAX_TERMS).map(F::count) {
        let (mut term, mut power) = (first, j * shape);
        for k in (1..=MAX_TERMS).map(F::count) {
            length += term / (power + F::ONE);
            failure += term / (power + shape);
            term *= -discount / k;
            power += F::ONE;
            if term.abs() <= F::TOLERANCE {
                break;
            }
        }
        first *= -hazard / (j + F::ONE);
        if first.abs() <= F::TOLERANCE {
            break;
        }
    }
    (length, failure * shape * hazard)
}

fn series_and_panels<F: Real>(part: &Part<'_, F>) -> (F, F) {
    let (shape, log_hazard) = (part.shape, (part.log_hazard)());
    // At ln(t/T) = `log`: t/T, δt and H(t).
    let at = |log: F| {
        let share = log.exp();
        (
            share,
            part.discount * share,
            (log_hazard + shape * log).exp(),
        )
    };
    let mut from = -part.discount.ln().at_least(log_hazard * part.inverse_shape);
    let (share, discount, hazard) = at(from);
    let (length, mut failure) = series(shape, discount, hazard);
    let mut length = length * share;

    let widest = F::of(if F::IS_SHORT { 2.4 } else { 0.9 }) / shape.at_least(F::ONE);
    for _ in 0..MAX_PANELS {
        let half = F::of(0.5) * widest.at_most(-from);
        let mut is_done = -from <= widest;
        for (place, weight) in gauss_legendre::<F>() {
            let (share, discount, hazard) = at(from + half + half * place);
            let alive = kept_and_lost(discount + hazard).0;
            length += half * weight * alive * share;
            failure += half * weight * alive * shape * hazard;
            // The length's integrand falls at least this fast in ln t from here on, and the chance of
            // a later failure is below `alive`.
            let fall = discount + shape * hazard - F::ONE;
            let small = F::of(3.0) * F::TOLERANCE;
            is_done |= alive <= small * failure && alive * share <= small * length * fall;
        }
        if is_done {
            return (length, failure);
        }
        from += widest;
    }
    (F::NAN, F::NAN)
}

/// The six points of Gauss's rule from −1 to 1, with their weights.
fn gauss_legendre<F: Real>() -> impl Iterator<Item = (F, F)> {
    let pairs = [
        (F::of(0.238_619_186_083_196_9), F::of(0.467_913_934_572_691)),
        (
            F::of(0.661_209_386_466_264_5),
            F::of(0.360_761_573_048_138_6),
        ),
        (
            F::of(0.932_469_514_203_152),
            F::of(0.171_324_492_379_170_36),
        ),
    ];
    let both = |(place, weight): (F, F)| [(-place, weight), (place, weight)];
    pairs.into_iter().flat_map(both)
}
