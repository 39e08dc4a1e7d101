//! What the running unit can expect next.

use heapless::Vec;

use super::Belief;
use crate::error::Error;
use crate::input::Policy;
use crate::input::check;
use crate::input::grid::fill;
use crate::learn::Evidence;
use crate::numeric::Real;

/// The running unit's failures over a horizon, if it gets no further maintenance or replacement.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Forecast<F> {
    expected_failures: F,
    failure_probability: F,
}

impl<F: Real> Forecast<F> {
    /// The expected number of failures.
    pub fn expected_failures(&self) -> F {
        self.expected_failures
    }

    /// The chance of at least one. It allows for what is uncertain about the unit, so it is below
    /// 1 − e^(−expected failures) unless the prior is known.
    pub fn failure_probability(&self) -> F {
        self.failure_probability
    }

    /// The forecast for a unit that is kept under `policy`. A [part](Policy::for_part) fails once at
    /// most, so its expected failures are its chance of failing. Its successors are not counted.
    #[must_use]
    pub fn under(self, policy: &Policy<F>) -> Self {
        let expected_failures = if policy.is_part() {
            self.failure_probability
        } else {
            self.expected_failures
        };
        Self {
            expected_failures,
            ..self
        }
    }
}

impl<F: Real, const CELLS: usize> Belief<F, CELLS> {
    /// The forecast over the next `horizon` for the unit running in `evidence`, which may be one
    /// of many that this belief was learned from.
    ///
    /// # Errors
    ///
    /// [`Error::GridMismatch`] unless the evidence is on this belief's grid, [`Error::Age`] for an
    /// invalid horizon, and [`Error::Precision`].
    pub fn forecast(
        &self,
        evidence: &Evidence<F, CELLS>,
        horizon: F,
    ) -> Result<Forecast<F>, Error> {
        if !self.grid.matches(&evidence.grid()) {
            return Err(Error::GridMismatch);
        }
        let stretch = (evidence.unit().age(), check::age(horizon)?);
        self.view()
            .check_reach((stretch.0 + stretch.1) / self.scale)?;
        let mut exposures = Vec::<F, CELLS>::new();
        fill(&mut exposures, self.grid.len(), F::ZERO)?;
        evidence.stretch_exposures(stretch, self.scale, &mut exposures);
        let (mut failures, mut chance) = (F::ZERO, F::ZERO);
        for (cell, &exposure) in self.mixture().components().zip(&exposures) {
            if cell.probability > F::ZERO {
                failures += cell.probability * cell.mean * exposure;
                chance += -cell.probability * cell.log_moment(-exposure).exp_m1();
            }
        }
        Ok(Forecast {
            expected_failures: check::result(failures)?,
            failure_probability: check::result(chance)?.at_most(F::ONE),
        })
    }
}
