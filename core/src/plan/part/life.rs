//! One life of a part whose shape and rate of failures are known.

use crate::numeric::{Real, kept_and_lost, ln_gamma, lower_gamma, upper_gamma};

/// A part that is replaced at the age T, or at an earlier failure.
pub(crate) struct Part<'a, F> {
    pub(super) shape: F,
    /// 1 / `shape`.
    pub(super) inverse_shape: F,
    /// H(T), which may have overflowed.
    pub(super) hazard: F,
    /// Works out ln H(T), which has not.
    pub(super) log_hazard: &'a dyn Fn() -> F,
    /// δT, or 0 without a discount.
    pub(super) discount: F,
}

/// What to expect of a life. With R = e^−H, each figure is discounted to age 0.
pub(crate) struct Life<F> {
    /// Its length as a share of T: ∫ e^(−δt)·R dt / T.
    pub(super) length: F,
    /// The chance that it ends in a failure: ∫ e^(−δt)·h·R dt.
    pub(super) failure: F,
    /// The chance that it ends at T: e^(−δT)·R(T).
    pub(super) survival: F,
}

/// The life without a discount. Its length is an incomplete gamma function of H(T), which is summed
/// to 3·10⁻⁵ in `f32` and 10⁻¹⁰ in `f64`.
///
/// `log_mean` keeps ln Γ(1 + 1/β) for the next part of the same shape.
pub(super) fn undiscounted<F: Real>(part: &Part<'_, F>, log_mean: &mut Option<F>) -> Life<F> {
    let (power, hazard) = (part.inverse_shape, part.hazard);
    let (survival, failure) = kept_and_lost(hazard);
    let tolerance = F::of(3.0) * F::TOLERANCE;
    let length = if hazard <= power + F::of(3.0) && survival > F::ZERO {
        survival * lower_gamma(power, hazard, tolerance)
    } else if hazard <= power + F::of(3.0) {
        // The life is shorter than T by a factor beyond the range of `F`.
        F::ZERO
    } else {
        let log_mean = *log_mean.get_or_insert_with(|| ln_gamma(F::ONE + power));
        let mean = (log_mean - power * (part.log_hazard)()).exp();
        // The part of the mean life that lies beyond T is less than this.
        let beyond = power * survival;
        if beyond <= tolerance * mean {
            mean
        } else {
            mean - beyond * upper_gamma(power, hazard, tolerance * mean / beyond)
        }
    };
    Life {
        length,
        failure,
        survival,
    }
}
