//! Bayes' rule on the grid.
//!
//! With H(t) = α t^β, α ~ Gamma(a, b) and n failures, a cell with prior weight P, exposure E and
//! log-hazard sum L = n ln β + (β − 1) Σ ln t has the posterior weight
//!
//! ```text
//! ln P* = ln P + L + a ln b − (a + n) ln(b + E) + constant
//! ```
//!
//! Ages are measured in a scale that is at least both the oldest age and the reference age t₀. So
//! b = (strength / expected failures)·t₀^β differs by cell, and neither b nor E can overflow.
//! What the planner needs is P*/(b + E), whose logarithm is, up to a constant,
//!
//! ```text
//! [ln P − (a + 1) ln β] + (a + n + 1) ln(β/(b + E)) + β (Σ ln t + a ln t₀)
//! ```
//!
//! It is built up from each cell to the next. The terms of a step are small, so a large count has
//! little rounding to multiply, and the step's logarithm is that of a ratio near 1.

use heapless::Vec;

use super::Belief;
use crate::error::Error;
use crate::evidence::Evidence;
use crate::grid::fill;
use crate::numeric::{Real, log_ratio};
use crate::prior::{Kind, Prior};

/// A prior with the part of the update that no evidence changes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Prepared<F, const CELLS: usize> {
    prior: Prior<F>,
    /// The step of the bracket above into each cell but the first.
    steps: Vec<F, CELLS>,
}

impl<F: Real, const CELLS: usize> Prepared<F, CELLS> {
    pub(crate) fn new(prior: Prior<F>) -> Result<Self, Error> {
        let power = match prior.kind {
            Kind::GammaBeta { strength, .. } => strength + F::ONE,
            Kind::NonInformative | Kind::Known { .. } => F::ONE,
        };
        let (mut steps, mut previous) = (Vec::new(), None);
        for (weight, shape) in prior.log_weights().zip(prior.grid.shapes().values()) {
            let weight = weight?;
            if let Some((last_weight, last_shape)) = previous.replace((weight, shape)) {
                let step = weight - last_weight - power * log_ratio(shape, last_shape);
                steps.push(step).map_err(|_| Error::TooManyCells)?;
            }
        }
        Ok(Self { prior, steps })
    }

    pub(crate) fn prior(&self) -> &Prior<F> {
        &self.prior
    }

    /// Fills a blank `belief`. The evidence must be on the prior's grid.
    #[inline(never)]
    pub(crate) fn update(
        &self,
        evidence: &Evidence<F, CELLS>,
        belief: &mut Belief<F, CELLS>,
    ) -> Result<(), Error> {
        fill(&mut belief.rates, self.prior.grid.len(), F::ZERO)?;
        fill(&mut belief.exposures, self.prior.grid.len(), F::ONE)?;
        let failures = F::count(evidence.failures());
        let shapes = self.prior.grid.shapes();
        let mut tilt = evidence.log_ages();
        belief.longest_age = evidence.oldest_age();
        belief.scale = evidence.scale();
        belief.strength = failures;
        match self.prior.kind {
            Kind::Known { scale } => {
                belief.longest_age = belief.longest_age.at_least(scale);
                (belief.scale, belief.strength, belief.certain) = (scale, F::ONE, true);
                return belief.weigh(F::ZERO);
            }
            Kind::NonInformative => {
                evidence.exposures(&mut belief.exposures);
                if evidence.failures() == 0 || belief.exposures.first() == Some(&F::ZERO) {
                    return Err(Error::NoFailureYet);
                }
            }
            Kind::GammaBeta {
                reference_age,
                expected_failures,
                strength,
                ..
            } => {
                evidence.exposures(&mut belief.exposures);
                let guess = strength / expected_failures;
                if reference_age <= belief.scale {
                    let log = (reference_age / belief.scale).ln();
                    tilt += strength * log;
                    let guesses = shapes.exponentials(guess, log);
                    belief
                        .exposures
                        .iter_mut()
                        .zip(guesses)
                        .for_each(|(e, guess)| *e += guess);
                } else {
                    let log = (belief.scale / reference_age).ln();
                    tilt += failures * log;
                    let factors = shapes.exponentials(F::ONE, log);
                    belief
                        .exposures
                        .iter_mut()
                        .zip(factors)
                        .for_each(|(e, f)| *e = *e * f + guess);
                    belief.scale = reference_age;
                }
                belief.longest_age = belief.longest_age.at_least(reference_age);
                belief.strength += strength;
            }
        }
        // Exposures fall as the shape rises, so the last is the first to lose digits.
        if belief
            .exposures
            .last()
            .is_some_and(|&exposure| exposure < F::TINY)
        {
            return Err(Error::Precision);
        }

        let (power, tilt) = (belief.strength + F::ONE, tilt * shapes.step);
        let peak = self.log_rates(evidence, belief, power, tilt);
        belief.weigh(peak)?;
        belief.check_rounding(
            F::EPSILON * (F::of(3.0) * power + F::of(2.0) * tilt.abs() + peak.abs()),
        )
    }

    /// Fills the belief's `rates` with their logarithms, the first being 0, and gives the greatest.
    fn log_rates(
        &self,
        evidence: &Evidence<F, CELLS>,
        belief: &mut Belief<F, CELLS>,
        power: F,
        tilt: F,
    ) -> F {
        let shapes = self.prior.grid.shapes();
        let (Some((_, log_rates)), Some((&first, exposures))) = (
            belief.rates.split_first_mut(),
            belief.exposures.split_first(),
        ) else {
            return F::ZERO;
        };
        let (mut shape, mut previous, mut log_rate) = (shapes.first, shapes.first / first, F::ZERO);
        for ((slot, &exposure), &step) in log_rates
            .iter_mut()
            .zip(exposures)
            .zip(self.steps.as_slice())
        {
            shape += shapes.step;
            let ratio = shape / exposure;
            log_rate += power * log_ratio(ratio, previous) + tilt + step;
            (*slot, previous) = (log_rate, ratio);
        }
        let wearing = belief
            .rates
            .get_mut(self.prior.grid.steady()..)
            .unwrap_or_default();
        wearing
            .iter_mut()
            .zip(evidence.reliefs())
            .for_each(|(slot, relief)| *slot += relief.value);
        belief
            .rates
            .iter()
            .fold(-F::INFINITY, |peak, &rate| peak.at_least(rate))
    }
}

impl<F: Real, const CELLS: usize> Belief<F, CELLS> {
    /// Turns `rates` from logarithms, the greatest of which is `peak`, into numbers, and sums them.
    #[inline(never)]
    pub(super) fn weigh(&mut self, peak: F) -> Result<(), Error> {
        let (mut total, mut total_rate, mut cell_sum) = (F::ZERO, F::ZERO, F::ZERO);
        let mut wearing = F::ZERO;
        let cells = self.rates.iter_mut().zip(&self.exposures).enumerate();
        for (cell, (rate, &exposure)) in cells.rev() {
            let log_rate = *rate - peak;
            cell_sum += total;
            if log_rate < F::LN_TINY {
                *rate = F::ZERO;
                // Far enough out in age, a high shape outgrows the rest however little it weighs.
                if total == F::ZERO && cell > 0 {
                    let margin = -log_rate - F::of(16.0);
                    self.reach = self.reach.at_most(margin / F::count(cell as u32));
                }
            } else {
                *rate = log_rate.rough_exp();
                total_rate += *rate;
                total += *rate * exposure;
            }
            if cell == self.grid.steady() {
                wearing = total;
            }
        }
        let shapes = self.grid.shapes();
        self.norm = self.strength / total;
        self.failures_by_scale = self.norm * total_rate;
        self.shape_mean = shapes.first + shapes.step * (cell_sum / total);
        self.wear_out_probability = wearing / total;
        let sound = total.is_finite() && self.failures_by_scale.is_finite();
        if sound { Ok(()) } else { Err(Error::Precision) }
    }

    /// Refuses if an error of `noise` in the log-weights could move the mean shape by 0.2%, which
    /// would move the cost of the plan by up to about 0.01%.
    ///
    /// In `f32` that takes some 100,000 failures and two cells that nearly tie.
    fn check_rounding(&self, noise: F) -> Result<(), Error> {
        if noise < F::of(0.004) {
            return Ok(());
        }
        let step = self.grid.shapes().step;
        // The weight outside a cell that sits at the mean, times its squared distance.
        let cells = self
            .rates
            .iter()
            .zip(&self.exposures)
            .zip(self.grid.shapes().values());
        let squares = cells.fold(F::ZERO, |sum, ((&rate, &exposure), shape)| {
            let distance = (shape - self.shape_mean).abs();
            if distance < step * F::of(0.25) {
                sum
            } else {
                sum + rate * exposure * distance * distance
            }
        });
        let variance = squares * (self.norm / self.strength);
        // Past 60, even a cell that was dropped could be the true peak.
        let sound = noise < F::of(60.0)
            && noise.exp_m1() * variance <= F::of(0.002) * self.shape_mean * step;
        if sound { Ok(()) } else { Err(Error::Precision) }
    }
}
