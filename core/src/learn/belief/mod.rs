//! Joins a prior and evidence into a belief.

mod cells;
mod forecast;
mod mixture;
mod update;
mod weights;

pub use cells::ShapeCell;
pub use forecast::Forecast;
pub(crate) use mixture::{Component, Mixture};
pub(crate) use update::PreparedPrior;

use crate::error::Error;
use crate::input::{Prior, ShapeGrid, check};
use crate::learn::Evidence;
use crate::numeric::{Pause, Real};

/// What is believed about a unit's failures once the evidence is in: the posterior.
///
/// It gives each cell of the grid a probability and, given that cell's shape, the rate of failures
/// a gamma distribution. A [`Planner`](crate::Planner) turns it into a plan.
#[derive(Clone, Debug, PartialEq)]
pub struct Belief<F, const CELLS: usize> {
    grid: ShapeGrid<F>,
    /// The [`Mixture`] measures ages in units of this one. The next five fields are described there.
    scale: F,
    norm: F,
    rates: [F; CELLS],
    exposures: [F; CELLS],
    strength: F,
    certain: bool,
    failures_by_scale: F,
    shape_mean: F,
    wear_out_probability: F,
    /// The greater of the prior's reference age or scale and the oldest age seen.
    longest_age: F,
    /// Cells whose probability is too small for `F` were dropped. They can be ignored at any age t
    /// for which δ·ln t is below this, where δ is the step between two shapes.
    reach: F,
}

/// What the planner needs of a belief.
#[derive(Clone, Copy)]
pub(crate) struct BeliefView<'a, F> {
    pub(crate) mixture: Mixture<'a, F>,
    pub(crate) scale: F,
    pub(crate) failures_by_scale: F,
    pub(crate) shape_mean: F,
    reach: F,
}

impl<F: Real> BeliefView<'_, F> {
    /// Refuses an `age`, in units of the scale, at which dropped cells might matter.
    pub(crate) fn check_reach(&self, age: F) -> Result<(), Error> {
        let beyond = self.reach.is_finite() && self.mixture.shapes.step * age.ln() > self.reach;
        if beyond {
            Err(Error::Precision)
        } else {
            Ok(())
        }
    }
}

impl<F: Real, const CELLS: usize> Belief<F, CELLS> {
    /// Updates `prior` with `evidence`. [`Advisor::belief`](crate::Advisor::belief) is faster, as
    /// it keeps the prior's weights.
    ///
    /// # Errors
    ///
    /// [`Error::GridMismatch`] unless the evidence is on the prior's grid, [`Error::NoFailureYet`],
    /// [`Error::Precision`], and those of [`Prior::log_weights`].
    pub fn new(prior: &Prior<F>, evidence: &Evidence<F, CELLS>) -> Result<Self, Error> {
        if !prior.grid().matches(&evidence.grid()) {
            return Err(Error::GridMismatch);
        }
        let mut belief = Self::blank(prior.grid());
        PreparedPrior::new(*prior)?.update(evidence, &mut belief)?;
        Ok(belief)
    }

    /// An empty belief. The caller fills it in place, which saves a copy on the stack.
    pub(crate) fn blank(grid: ShapeGrid<F>) -> Self {
        Self {
            grid,
            scale: F::ONE,
            norm: F::ZERO,
            rates: [F::ZERO; CELLS],
            exposures: [F::ZERO; CELLS],
            strength: F::ONE,
            certain: false,
            failures_by_scale: F::ZERO,
            shape_mean: F::ZERO,
            wear_out_probability: F::ZERO,
            longest_age: F::ZERO,
            reach: F::INFINITY,
        }
    }

    /// The mean of the shape.
    pub fn shape_mean(&self) -> F {
        self.shape_mean
    }

    /// The probability that the shape is above 1, so that failures come faster with age.
    pub fn wear_out_probability(&self) -> F {
        self.wear_out_probability
    }

    /// The failures that a new unit expects by `age`, without maintenance.
    ///
    /// # Errors
    ///
    /// [`Error::Age`] for an invalid age, and [`Error::Precision`] if the result is out of range.
    pub fn expected_failures(&self, age: F) -> Result<F, Error> {
        let age = check::age(age)? / self.scale;
        self.view().check_reach(age)?;
        let [failures, ..] = self.mixture().derivatives::<1>(age);
        check::result(failures)
    }

    /// The chance that a new unit fails at least once by `age`, without maintenance. For a part, this
    /// is the distribution of its life. It allows for what is uncertain about the unit.
    ///
    /// # Errors
    ///
    /// [`Error::Age`] for an invalid age, and [`Error::Precision`].
    pub fn failure_probability(&self, age: F) -> Result<F, Error> {
        check::result(
            self.mixture()
                .failure_probability(check::age(age)? / self.scale),
        )
    }

    pub(crate) fn longest_age(&self) -> F {
        self.longest_age
    }

    #[inline]
    pub(crate) fn view(&self) -> BeliefView<'_, F> {
        BeliefView {
            mixture: self.mixture(),
            scale: self.scale,
            failures_by_scale: self.failures_by_scale,
            shape_mean: self.shape_mean,
            reach: self.reach,
        }
    }

    /// The rates and the exposures of the cells in use.
    fn cells_mut(&mut self) -> (&mut [F], &mut [F]) {
        let used = ..self.grid.len();
        (
            self.rates.get_mut(used).unwrap_or_default(),
            self.exposures.get_mut(used).unwrap_or_default(),
        )
    }

    fn mixture(&self) -> Mixture<'_, F> {
        Mixture {
            shapes: self.grid.shapes(),
            steady: self.grid.steady(),
            norm: self.norm,
            rates: self.rates.get(..self.grid.len()).unwrap_or_default(),
            exposures: &self.exposures,
            strength: self.strength,
            certain: self.certain,
            pause: Pause::NONE,
        }
    }
}
