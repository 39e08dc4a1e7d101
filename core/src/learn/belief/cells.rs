//! A belief cell by cell: for plots and intervals, and for beliefs made elsewhere.

use super::Belief;
use crate::error::Error;
use crate::input::{Key, ShapeGrid, check};
use crate::numeric::Real;

/// One cell of a [`Belief`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ShapeCell<F> {
    shape: F,
    probability: F,
    expected_failures: F,
}

impl<F: Real> ShapeCell<F> {
    /// The shape at the cell's middle.
    pub fn shape(&self) -> F {
        self.shape
    }

    /// The probability of this shape.
    pub fn probability(&self) -> F {
        self.probability
    }

    /// Given this shape, the failures expected by [`Belief::reference_age`].
    pub fn expected_failures(&self) -> F {
        self.expected_failures
    }
}

impl<F: Real, const CELLS: usize> Belief<F, CELLS> {
    /// A belief made elsewhere, such as from a sampler's draws.
    ///
    /// `cells` gives, for each cell of `grid`, a weight and the failures expected by
    /// `reference_age`. The weights need not sum to 1, and the failures of a cell without weight
    /// are ignored. See [`strength`](Self::strength) for `strength`.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] unless `reference_age` and `strength` are positive,
    /// [`Error::TooManyCells`], and [`Error::Inconsistent`] unless there is one item per cell, with
    /// a finite weight of 0 or more and positive failures, and some weight in all.
    pub fn from_cells(
        grid: ShapeGrid<F>,
        reference_age: F,
        strength: Option<F>,
        cells: impl IntoIterator<Item = (F, F)>,
    ) -> Result<Self, Error> {
        let mut belief = Self::blank(grid);
        belief.scale = check::setting(Key::ReferenceAge, reference_age)?;
        belief.longest_age = belief.scale;
        belief.strength = check::setting(Key::Strength, strength.unwrap_or(F::ONE))?;
        belief.certain = strength.is_none();
        if grid.len() > CELLS {
            return Err(Error::TooManyCells);
        }
        let (mut cells, mut peak, strength) = (cells.into_iter(), -F::INFINITY, belief.strength);
        let (log_rates, exposures) = belief.cells_mut();
        for (log_rate, exposure) in log_rates.iter_mut().zip(exposures) {
            let (weight, failures) = cells.next().ok_or(Error::Inconsistent)?;
            let failures = if weight == F::ZERO { F::ONE } else { failures };
            (*log_rate, *exposure) = (weight.ln() + failures.ln(), strength / failures);
            if !(*log_rate < F::INFINITY && *exposure >= F::TINY && exposure.is_finite()) {
                return Err(Error::Inconsistent);
            }
            peak = peak.at_least(*log_rate);
        }
        if cells.next().is_some() || !peak.is_finite() {
            return Err(Error::Inconsistent);
        }
        belief.weigh(peak)?;
        Ok(belief)
    }

    /// Its cells, from the lowest shape up.
    pub fn cells(&self) -> impl Iterator<Item = ShapeCell<F>> + '_ {
        self.mixture().components().map(|cell| ShapeCell {
            shape: cell.shape,
            probability: cell.probability.at_most(F::ONE),
            expected_failures: cell.mean,
        })
    }

    /// The age that the cells' expected failures refer to. The belief chooses it to keep numbers in
    /// range, so it need not be the prior's.
    pub fn reference_age(&self) -> F {
        self.scale
    }

    /// How many failures the belief is worth: given the shape, the expected failures have a gamma
    /// distribution with this shape parameter. `None` if they are certain.
    pub fn strength(&self) -> Option<F> {
        (!self.certain).then_some(self.strength)
    }
}
