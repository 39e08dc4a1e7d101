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

use super::Belief;
use crate::error::Error;
use crate::input::prior::{Prior, PriorKind};
use crate::learn::Evidence;
use crate::numeric::{Exponents, Real};

/// A prior, with the part of the update that does not depend on evidence worked out once.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PreparedPrior<F, const CELLS: usize> {
    prior: Prior<F>,
    /// How much the term in square brackets, in the module's formula, changes from each cell to the
    /// next.
    steps: [F; CELLS],
}

impl<F: Real, const CELLS: usize> PreparedPrior<F, CELLS> {
    /// One with no cells, to be [set](Self::set).
    #[cfg(feature = "storage")]
    pub(crate) const UNSET: Self = Self {
        prior: Prior {
            grid: crate::ShapeGrid::EMPTY,
            kind: PriorKind::NonInformative,
        },
        steps: [F::ZERO; CELLS],
    };

    pub(crate) fn new(prior: Prior<F>) -> Result<Self, Error> {
        let mut steps = [F::ZERO; CELLS];
        fill_steps(&prior, &mut steps)?;
        Ok(Self { prior, steps })
    }

    /// Becomes what [`new`](Self::new) gives. After an error it is of no use.
    #[cfg(feature = "storage")]
    pub(crate) fn set(&mut self, prior: Prior<F>) -> Result<(), Error> {
        self.prior = prior;
        fill_steps(&self.prior, &mut self.steps)
    }

    pub(crate) fn prior(&self) -> &Prior<F> {
        &self.prior
    }

    /// Fills a blank `belief`. The evidence must be on the prior's grid.
    // It is not inlined, so that its stack is free again before the planner runs.
    #[inline(never)]
    pub(crate) fn update(
        &self,
        evidence: &Evidence<F, CELLS>,
        belief: &mut Belief<F, CELLS>,
    ) -> Result<(), Error> {
        let (grid, oldest) = (&self.prior.grid, evidence.oldest_age());
        let failures = F::count(evidence.failures());
        let (mut scale, mut strength, mut tilt) = (evidence.scale(), failures, evidence.log_ages());
        let mut longest_age = oldest;
        let (log_rates, exposures) = belief.cells_mut();
        evidence.exposures(exposures);
        match self.prior.kind {
            PriorKind::Known { scale: known } => {
                exposures.fill(F::ONE);
                (scale, strength, longest_age) = (known, F::ONE, oldest.at_least(known));
            }
            PriorKind::NonInformative
                if failures == F::ZERO || exposures.first() == Some(&F::ZERO) =>
            {
                return Err(Error::NoFailureYet);
            }
            PriorKind::NonInformative => {}
            PriorKind::GammaBeta {
                reference_age,
                expected_failures,
                strength: worth,
                ..
            } => {
                let guess = worth / expected_failures;
                let log = (reference_age / scale).ln();
                let (mut factor, ratio) = grid.shapes().first_and_ratio_from_log(-log.abs());
                if reference_age <= scale {
                    tilt += worth * log;
                    factor *= guess;
                    for exposure in &mut *exposures {
                        (*exposure, factor) = (*exposure + factor, factor * ratio);
                    }
                } else {
                    (tilt, scale) = (tilt - failures * log, reference_age);
                    for exposure in &mut *exposures {
                        (*exposure, factor) = (*exposure * factor + guess, factor * ratio);
                    }
                }
                (strength, longest_age) = (worth + failures, oldest.at_least(reference_age));
            }
        }
        // Exposures fall as the shape rises, so the last is the first to lose digits.
        if exposures.last().is_some_and(|&exposure| exposure < F::TINY) {
            return Err(Error::Precision);
        }

        let (power, tilt) = (strength + F::ONE, tilt * grid.shapes().step);
        let mut peak = self.fill_log_rates(log_rates, exposures, power, tilt);
        if !evidence.reliefs().is_empty() {
            let wearing = log_rates.get_mut(grid.steady()..).unwrap_or_default();
            wearing
                .iter_mut()
                .zip(evidence.reliefs())
                .for_each(|(rate, relief)| *rate += relief.value);
            peak = log_rates
                .iter()
                .fold(-F::INFINITY, |peak, &rate| peak.at_least(rate));
        }
        (belief.scale, belief.strength, belief.longest_age) = (scale, strength, longest_age);
        belief.certain = matches!(self.prior.kind, PriorKind::Known { .. });
        belief.weigh(peak)?;
        belief.check_rounding(
            F::EPSILON * (F::of(3.0) * power + F::of(2.0) * tilt.abs() + peak.abs()),
        )
    }

    /// Builds `log_rates` up from the first, which stays 0, and gives the greatest.
    fn fill_log_rates(&self, log_rates: &mut [F], exposures: &[F], power: F, tilt: F) -> F {
        let ([_, log_rates @ ..], [first, exposures @ ..]) = (log_rates, exposures) else {
            return F::ZERO;
        };
        let Exponents {
            first: mut shape,
            step: shape_step,
        } = self.prior.grid.shapes();
        let (mut previous, mut log_rate, mut peak) = (shape / *first, F::ZERO, F::ZERO);
        for ((slot, &exposure), &step) in log_rates.iter_mut().zip(exposures).zip(&self.steps) {
            shape += shape_step;
            let ratio = shape / exposure;
            log_rate += power * ratio.log_ratio(previous) + tilt + step;
            (*slot, previous, peak) = (log_rate, ratio, peak.at_least(log_rate));
        }
        peak
    }
}

fn fill_steps<F: Real>(prior: &Prior<F>, steps: &mut [F]) -> Result<(), Error> {
    let power = match prior.kind {
        PriorKind::GammaBeta { strength, .. } => strength + F::ONE,
        PriorKind::NonInformative | PriorKind::Known { .. } => F::ONE,
    };
    let (mut slots, mut previous) = (steps.iter_mut(), None);
    for (weight, shape) in prior.log_weights().zip(prior.grid.shapes().values()) {
        let weight = weight?;
        if let Some((last_weight, last_shape)) = previous.replace((weight, shape)) {
            *slots.next().ok_or(Error::TooManyCells)? =
                weight - last_weight - power * (shape / last_shape).ln();
        }
    }
    Ok(())
}
