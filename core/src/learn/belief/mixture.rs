//! The expected hazard under a belief: a weighted sum of power laws.

use crate::numeric::{Exponents, Pause, Real, kept_and_lost};

/// Some or all of a belief's cells, without the parameter `CELLS`.
/// Ages are in units of the belief's scale.
///
/// The expected failures by age t are M(t) = `norm` · Σ `rates[l]` · t^β_l.
#[derive(Clone, Copy)]
pub(crate) struct Mixture<'a, F> {
    pub(super) shapes: Exponents<F>,
    /// How many of the first cells do not wear out.
    pub(super) steady: usize,
    pub(super) norm: F,
    pub(super) rates: &'a [F],
    /// Given a cell's shape, the failures expected by age 1 are Gamma(`strength`, rate `exposure`).
    pub(super) exposures: &'a [F],
    pub(super) strength: F,
    /// Whether that gamma distribution is to be taken as a point at its mean.
    pub(super) certain: bool,
    /// It is kept here because every long loop of the planner has a mixture at hand.
    pub(crate) pause: Pause<'a>,
}

/// One shape of a [`Mixture`].
#[derive(Clone, Copy)]
pub(crate) struct Component<F> {
    pub(crate) shape: F,
    pub(crate) probability: F,
    /// The mean of α, the number of failures expected by age 1.
    pub(crate) mean: F,
    /// The variance of α over its mean: 0 if α is certain.
    pub(crate) spread: F,
}

impl<F: Real> Component<F> {
    /// ln E[e^(αx)]. It is not finite for x ≥ 1 / `spread`.
    pub(crate) fn log_moment(&self, x: F) -> F {
        if self.spread == F::ZERO {
            self.mean * x
        } else {
            -(-self.spread * x).ln_1p() * (self.mean / self.spread)
        }
    }
}

impl<'a, F: Real> Mixture<'a, F> {
    pub(crate) fn shapes(&self) -> Exponents<F> {
        self.shapes
    }

    /// The shape parameter of each cell's gamma distribution.
    pub(crate) fn strength(&self) -> F {
        self.strength
    }

    /// The chance that a new unit fails by `age`.
    pub(crate) fn failure_probability(&self, age: F) -> F {
        let cells = self.components().zip(self.shapes.powers(age));
        let chances = cells
            .filter(|(cell, _)| cell.probability > F::ZERO)
            .map(|(cell, power)| cell.probability * kept_and_lost(-cell.log_moment(-power)).1);
        chances
            .fold(F::ZERO, |sum, chance| sum + chance)
            .at_most(F::ONE)
    }

    pub(crate) fn components(&self) -> impl Iterator<Item = Component<F>> + use<'a, F> {
        let Self {
            shapes,
            norm,
            strength,
            certain,
            ..
        } = *self;
        let cells = self.rates.iter().zip(self.exposures).enumerate();
        cells.map(move |(cell, (&rate, &exposure))| Component {
            shape: shapes.at(cell),
            probability: rate * exposure * norm / strength,
            mean: strength / exposure,
            spread: if certain { F::ZERO } else { F::ONE / exposure },
        })
    }

    /// The cells with a shape of 1 or less, and the rest.
    pub(crate) fn steady_and_wearing(&self) -> (Self, Self) {
        self.split_at(self.steady)
    }

    /// The cells with a shape below `shape`, and the rest.
    pub(crate) fn split_at_shape(&self, shape: F) -> (Self, Self) {
        let below = self
            .shapes
            .values()
            .take(self.rates.len())
            .take_while(|&own| own < shape);
        self.split_at(below.count())
    }

    fn split_at(&self, cell: usize) -> (Self, Self) {
        let (rates, later_rates) = self
            .rates
            .split_at_checked(cell)
            .unwrap_or((self.rates, &[]));
        let (exposures, later_exposures) = self
            .exposures
            .split_at_checked(cell)
            .unwrap_or((self.exposures, &[]));
        let later = Self {
            shapes: self.shapes.skip(cell),
            steady: self.steady.saturating_sub(cell),
            rates: later_rates,
            exposures: later_exposures,
            ..*self
        };
        (
            Self {
                steady: self.steady.min(cell),
                rates,
                exposures,
                ..*self
            },
            later,
        )
    }

    /// The first `ORDERS` of M(t), t·M′(t), t²·M″(t) and t³·M‴(t) for t = `age`. The rest are 0.
    ///
    /// The factors of t keep all of them the size of M, and make them 0 at age 0. Since the shapes
    /// are evenly spaced, M is t^β₀ times a polynomial in r = t^δ, and Horner's rule gives its
    /// derivatives for two operations each per cell.
    #[inline(never)]
    pub(crate) fn derivatives<const ORDERS: usize>(&self, age: F) -> [F; 4] {
        let mut rates = self.rates.iter().rev();
        let (Some(&top), true) = (rates.next(), age > F::ZERO) else {
            return [F::ZERO; 4];
        };
        let (lowest_power, ratio) = self.shapes.first_and_ratio(age);
        let [mut p0, mut p1, mut p2, mut p3] = [top, F::ZERO, F::ZERO, F::ZERO];
        for &rate in rates {
            // The optimiser drops the orders that are not returned.
            p3 = p3 * ratio + p2;
            p2 = p2 * ratio + p1;
            p1 = p1 * ratio + p0;
            p0 = p0 * ratio + rate;
        }

        // sums[k] = Σ rate·(β − β₀)^k·r^l, where β − β₀ = l·δ.
        let Exponents { first, step } = self.shapes;
        let (q1, q2) = (p1 * ratio, F::of(2.0) * p2 * ratio * ratio);
        let q3 = F::of(6.0) * p3 * ratio * ratio * ratio;
        let third = (q3 + F::of(3.0) * q2 + q1) * step * step * step;
        let sums = [p0, q1 * step, (q2 + q1) * step * step, third];

        // Derivative k + 1 brings down a factor β − k = (β₀ − k) + (β − β₀).
        let derive = |[s0, s1, s2, s3]: [F; 4], exponent: F| {
            [
                exponent * s0 + s1,
                exponent * s1 + s2,
                exponent * s2 + s3,
                F::ZERO,
            ]
        };
        let once = derive(sums, first);
        let twice = derive(once, first - F::ONE);
        let thrice = derive(twice, first - F::of(2.0));
        let factor = self.norm * lowest_power;
        let term = |order, [sum, ..]: [F; 4]| {
            if order < ORDERS {
                factor * sum
            } else {
                F::ZERO
            }
        };
        [
            term(0, sums),
            term(1, once),
            term(2, twice),
            term(3, thrice),
        ]
    }

    /// ∫ t dM from 0 to `age`: the sum of the ages at which failures are expected.
    #[inline(never)]
    pub(crate) fn age_moment(&self, age: F) -> F {
        let (lowest_power, ratio) = self.shapes.first_and_ratio(age);
        let sum = self
            .rates
            .iter()
            .enumerate()
            .rev()
            .fold(F::ZERO, |sum, (cell, &rate)| {
                let shape = self.shapes.at(cell);
                sum * ratio + rate * shape / (shape + F::ONE)
            });
        self.norm * lowest_power * sum * age
    }
}
