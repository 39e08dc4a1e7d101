//! A part's rate of cost or of downtime, averaged over the belief.
//!
//! The rate is worked out for each shape and rate of failures as if they were known, and then
//! averaged. The mean life under a weak belief is infinite, so the ratio of the means, which serves
//! a repaired unit, would always say to run to failure.

use super::life::{self, Life, Part};
use crate::learn::belief::{Component, Mixture};
use crate::numeric::{Accuracy, GammaMean, Real, bisect, kept_and_lost, ln_gamma, mean_error};

/// What a part's life is charged, in money or in downtime.
#[derive(Clone, Copy)]
pub(super) struct PartTariff<F> {
    pub(super) replacement: F,
    /// What a failure adds to that.
    pub(super) failure: F,
    /// δ, and the formula for a life under it.
    pub(super) discount: Option<(F, DiscountedLife<F>)>,
}

pub(crate) type DiscountedLife<F> = fn(&Part<'_, F>) -> Life<F>;

/// What is known of a function of the replacement age T at one age.
#[derive(Clone, Copy)]
pub(super) struct AgeProbe<F> {
    pub(super) value: F,
    /// The first two derivatives by ln T.
    pub(super) slope: F,
    pub(super) curvature: F,
    /// No later age has a value below this.
    pub(super) floor: F,
}

impl<F: Real> AgeProbe<F> {
    pub(super) const ZERO: Self = Self {
        value: F::ZERO,
        slope: F::ZERO,
        curvature: F::ZERO,
        floor: F::ZERO,
    };

    fn flat(value: F) -> Self {
        Self {
            value,
            floor: value,
            ..Self::ZERO
        }
    }

    pub(super) fn add(&mut self, weight: F, other: &Self) {
        self.value += weight * other.value;
        self.slope += weight * other.slope;
        self.curvature += weight * other.curvature;
        self.floor += weight * other.floor;
    }
}

impl<F: Real> PartTariff<F> {
    /// T times the rate of a known `part`.
    fn rate(&self, part: &Part<'_, F>, log_mean: &mut Option<F>) -> AgeProbe<F> {
        let life = match self.discount {
            Some((_, discounted)) => discounted(part),
            None => life::undiscounted(part, log_mean),
        };
        let per_length = F::ONE / life.length;
        let replacements = life.survival + life.failure;
        let value = (self.replacement * replacements + self.failure * life.failure) * per_length;
        if life.survival == F::ZERO {
            return AgeProbe::flat(value);
        }
        // A later T adds life at the rate `gain`. That life costs `marginal` for its failures, and
        // earns the interest on the replacement that it puts off.
        let (gain, hazard) = (life.survival * per_length, part.shape * part.hazard);
        let marginal = self.failure * hazard;
        let slope = gain * (marginal - value - part.discount * self.replacement);
        let fading = hazard + part.discount + gain;
        AgeProbe {
            value,
            slope,
            curvature: slope * (F::ONE - fading - gain) + gain * (part.shape - F::ONE) * marginal,
            // If the part wears out, the life that is left is no longer, and no cheaper, than it
            // would be at the present hazard.
            floor: if slope < F::ZERO {
                value + slope / fading
            } else {
                value
            },
        }
    }
}

/// The mean rate under one tariff, against the replacement age in units of the belief's scale.
#[derive(Clone, Copy)]
pub(super) struct MeanRate<'a, F: Real> {
    pub(super) tariff: PartTariff<F>,
    pub(super) mixture: &'a Mixture<'a, F>,
    pub(super) gamma: &'a GammaMean<F>,
    pub(super) accuracy: Accuracy,
}

impl<F: Real> MeanRate<'_, F> {
    /// The shares of the rate at `age` from the cells that do not wear out, and from those that do.
    /// Only the second has a floor: the first share falls with age for ever.
    pub(super) fn shares(&self, age: F) -> (AgeProbe<F>, AgeProbe<F>) {
        let discount = self.tariff.discount.map_or(F::ZERO, |(rate, _)| rate * age);
        let flawless = Part {
            shape: F::ONE,
            inverse_shape: F::ONE,
            hazard: F::ZERO,
            log_hazard: &|| -F::INFINITY,
            discount,
        };
        let flawless = self.tariff.rate(&flawless, &mut None);
        let (steady, wearing) = self.mixture.steady_and_wearing();
        // A rate grows no faster than α where the shape is above 1, so a light cell cannot matter.
        let lightest = F::of(1e-3) * F::EPSILON;
        (
            self.share(&steady, F::ZERO, age, discount, &flawless),
            self.share(&wearing, lightest, age, discount, &flawless),
        )
    }

    /// The share of the `cells` that weigh more than `lightest`. `flawless` is for a part that never
    /// fails.
    fn share(
        &self,
        cells: &Mixture<'_, F>,
        lightest: F,
        age: F,
        discount: F,
        flawless: &AgeProbe<F>,
    ) -> AgeProbe<F> {
        let mut total = AgeProbe::ZERO;
        let (log_age, per_age) = (age.ln(), F::ONE / age);
        for (cell, power) in cells.components().zip(cells.shapes().powers(age)) {
            if cell.probability <= lightest {
                continue;
            }
            cells.pause.here();
            let rate = self.in_cell(&cell, (power, log_age), discount, flawless);
            total.add(cell.probability * per_age, &rate);
        }
        total
    }

    /// T times the rate in one cell, where T^β = `power`.
    fn in_cell(
        &self,
        cell: &Component<F>,
        (power, log_age): (F, F),
        discount: F,
        flawless: &AgeProbe<F>,
    ) -> AgeProbe<F> {
        let is_certain = cell.spread == F::ZERO;
        // Given the shape, α is `unit` times a gamma variable y.
        let unit = if is_certain { cell.mean } else { cell.spread };
        let (scale, inverse_shape) = (unit * power, F::ONE / cell.shape);
        let log_hazard = |y: F| (unit * y).ln() + cell.shape * log_age;
        let mut log_mean = None;
        let mut rate = |y: F| {
            self.mixture.pause.here();
            let part = Part {
                shape: cell.shape,
                inverse_shape,
                hazard: scale * y,
                log_hazard: &|| log_hazard(y),
                discount,
            };
            self.tariff.rate(&part, &mut log_mean)
        };
        if is_certain {
            return rate(F::ONE);
        }
        let is_plain = self.tariff.discount.is_none();
        if is_plain
            && scale > F::of(2.0)
            && let Some(value) = self.all_failed(inverse_shape, log_hazard(F::ONE))
        {
            return AgeProbe::flat(value);
        }
        let mut mean = AgeProbe::ZERO;
        let left = self.gamma.visit(
            self.accuracy,
            scale,
            inverse_shape,
            flawless.value,
            &mut |y, weight| {
                let rate = rate(y);
                mean.add(weight, &rate);
                rate.value
            },
        );
        mean.add(left, flawless);
        // Without a discount a known part's rate has one dip. So has a cell's, since the gamma
        // density is log-concave in ln α.
        if is_plain && mean.slope > F::ZERO {
            mean.floor = mean.value;
        }
        mean
    }

    /// T times the rate in a cell that wears out, if so few parts reach T that it is the closed form
    /// for running to failure. Those that do change it by under (1 + a)/scale^a, in units of the cost
    /// of a failure.
    fn all_failed(&self, inverse_shape: F, log_scale: F) -> Option<F> {
        let a = self.mixture.strength();
        let error = (F::ONE + a) * kept_and_lost((a + inverse_shape) * log_scale).0;
        if inverse_shape > F::ONE || error > mean_error::<F>() * a.at_most(F::ONE) {
            return None;
        }
        let log = self.gamma.log_moment(inverse_shape)? + inverse_shape * log_scale;
        let lives = (log - ln_gamma(F::ONE + inverse_shape)).exp();
        Some((self.tariff.replacement + self.tariff.failure) * lives)
    }

    /// An age up to which the rate is sure to fall, or `None` if it falls as far as `max_age`.
    ///
    /// The slope is negative in the cells that do not wear out. In the others together, it is
    /// negative while failure·T·M′ + replacement·M is below `replacement` times their probability.
    pub(super) fn falls_until(&self, wear_out_probability: F, max_age: F) -> Option<F> {
        let (tariff, wearing) = (&self.tariff, self.mixture.steady_and_wearing().1);
        let side = |log: F| {
            wearing.pause.here();
            let [failures, hazard, ..] = wearing.derivatives::<2>(max_age * log.exp());
            let amount = hazard * (tariff.failure / tariff.replacement) + failures;
            // An overflow, even to NaN, is far to the right.
            if amount <= wear_out_probability {
                -F::ONE
            } else {
                F::ONE
            }
        };
        if side(F::ZERO) < F::ZERO {
            return None;
        }
        let (least, tolerance) = (F::of(-70.0), F::of(0.02));
        let log = bisect(side, least, F::ZERO, tolerance).unwrap_or(least);
        Some(max_age * (log - tolerance).exp())
    }
}
