//! From log-weights to probabilities, and whether the number type was good enough for that.

use super::Belief;
use crate::error::Error;
use crate::input::check;
use crate::numeric::{Exponents, Real};

/// Sums over the cells taken so far, from the highest shape down.
struct CellSums<F> {
    rate: F,
    probability: F,
    /// Σ probability × the number of cells taken after its own.
    cell: F,
    reach: F,
}

impl<F: Real> CellSums<F> {
    /// Takes in more cells, the first of which is number `first`, and turns their `rates` from
    /// logarithms into numbers relative to `peak`.
    fn take(&mut self, first: usize, rates: &mut [F], exposures: &[F], peak: F) {
        let mut cell = first + rates.len();
        for (rate, &exposure) in rates.iter_mut().zip(exposures).rev() {
            let log_rate = *rate - peak;
            cell -= 1;
            self.cell += self.probability;
            if log_rate >= F::LN_TINY {
                *rate = log_rate.decay();
                self.rate += *rate;
                self.probability += *rate * exposure;
            } else {
                *rate = F::ZERO;
                // At a great enough age, a high shape expects more failures than the rest, however
                // small its probability is.
                if self.rate == F::ZERO {
                    let margin = -log_rate - F::of(16.0);
                    self.reach = self.reach.at_most(margin / F::count(cell as u32));
                }
            }
        }
    }
}

impl<F: Real, const CELLS: usize> Belief<F, CELLS> {
    /// Turns `rates` from logarithms, the greatest of which is `peak`, into numbers, and sums them.
    pub(super) fn weigh(&mut self, peak: F) -> Result<(), Error> {
        let mut totals = CellSums {
            rate: F::ZERO,
            probability: F::ZERO,
            cell: F::ZERO,
            reach: F::INFINITY,
        };
        let (steady, mut wearing) = (self.grid.steady(), None);
        for cells in [steady..self.grid.len(), 0..steady] {
            let rates = self.rates.get_mut(cells.clone()).unwrap_or_default();
            let exposures = self.exposures.get(cells.clone()).unwrap_or_default();
            totals.take(cells.start, rates, exposures, peak);
            wearing = wearing.or(Some(totals.probability));
        }
        let (shapes, total) = (self.grid.shapes(), totals.probability);
        self.norm = self.strength / total;
        self.failures_by_scale = self.norm * totals.rate;
        self.shape_mean = shapes.first + shapes.step * (totals.cell / total);
        self.wear_out_probability = wearing.unwrap_or(F::ZERO) / total;
        self.reach = totals.reach;
        check::result(self.failures_by_scale + total + peak).map(drop)
    }

    /// Refuses if an error of `noise` between neighbouring log-weights could move the mean shape by
    /// 0.2%, which would move the cost of the plan by up to about 0.01%.
    ///
    /// In `f32` that happens only with tens of thousands of failures and two cells that nearly tie.
    pub(super) fn check_rounding(&self, noise: F) -> Result<(), Error> {
        if noise < F::of(0.004) {
            return Ok(());
        }
        let Exponents { first, step } = self.grid.shapes();
        let (mut distance, mut squares) = (first - self.shape_mean, F::ZERO);
        for (&rate, &exposure) in self.rates.iter().zip(&self.exposures) {
            // An error in the weight of a cell at the mean cannot move the mean.
            if distance.abs() > F::of(0.25) * step {
                squares += rate * exposure * distance * distance;
            }
            distance += step;
        }
        let variance = squares * (self.norm / self.strength);
        // With an error above 60, even a cell that was dropped could be the most probable one.
        let sound = noise < F::of(60.0)
            && noise.exp_m1() * variance <= F::of(0.002) * self.shape_mean * step;
        if sound { Ok(()) } else { Err(Error::Precision) }
    }
}
