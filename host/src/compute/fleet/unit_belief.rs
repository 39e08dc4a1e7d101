//! What the posterior says about one unit.
//!
//! Given the shape, the level α and the variance θ, a unit with n failures in the exposure E has a
//! gamma-distributed relative rate z, with the mean (1 + θn)/(1 + θαE) and the shape parameter
//! 1/θ + n. The means of z, of αz and of (αz)² are thus polynomials in n, whose coefficients are
//! smooth functions of E. Those are tabulated once, for all units.

use rayon::prelude::*;
use wearout_core::{Belief, Error, Evidence};

use super::ladder::{Foothold, Ladder};
use super::member::Members;
use super::posterior::{Cell, Posterior};
use super::window::Window;

/// The coefficients of the means of z (two), of αz (two) and of (αz)² (three). α is in units of its
/// own mean.
type Moments = [f64; 7];

/// Turns a unit's evidence into its belief.
pub(super) struct Tables<'a> {
    posterior: &'a Posterior,
    /// The cells on which a unit's evidence is gathered. They include those that matter.
    pub(super) frame: Window,
    /// For each cell that matters: by exposure, and with no exposure.
    tables: Vec<(Ladder<7>, Moments)>,
    most_spread: f64,
}

/// One unit's posterior.
pub(super) struct Estimate {
    pub(super) relative_rate: f64,
    /// The failures that the average unit expects in the same exposure.
    pub(super) average_failures: f64,
    /// Those that it expects itself.
    pub(super) fitted_failures: f64,
    /// Given the shape, the variance of its rate over the square of the mean.
    pub(super) spread: f64,
    /// For each cell that matters, the failures that it expects by the reference age.
    pub(super) rates: Vec<f64>,
}

impl<'a> Tables<'a> {
    pub(super) fn new(posterior: &'a Posterior, members: &Members<'_>) -> Self {
        let of_level = posterior.strength().map_or(0.0, f64::recip);
        Self {
            posterior,
            frame: if members.suit_any_grid() {
                posterior.window()
            } else {
                Window::whole(posterior.grid)
            },
            tables: posterior.cells.par_iter().map(tabulate).collect(),
            // In a small fleet with no prior, a far tail can make the variance of a unit with
            // little exposure infinite. That says nothing about the bulk of its distribution.
            most_spread: 2.0 * ((1.0 + of_level) * (1.0 + posterior.variance()) - 1.0),
        }
    }

    /// A unit's exposure in each cell that matters. Its `evidence` is on the [frame](Self::frame).
    pub(super) fn exposures<const CELLS: usize>(
        &self,
        evidence: &Evidence<f64, CELLS>,
    ) -> Result<impl Iterator<Item = f64>, Error> {
        let cells = evidence.likelihood(self.posterior.reference_age)?;
        Ok(cells.skip(self.skipped()).map(|cell| cell.exposure()))
    }

    pub(super) fn estimate<const CELLS: usize>(
        &self,
        evidence: &Evidence<f64, CELLS>,
    ) -> Result<Estimate, Error> {
        let n = f64::from(evidence.failures());
        let mut estimate = Estimate {
            relative_rate: 0.0,
            average_failures: 0.0,
            fitted_failures: 0.0,
            spread: 0.0,
            rates: Vec::with_capacity(self.tables.len()),
        };
        let cells = self.posterior.cells.iter().zip(&self.tables);
        for ((cell, (table, unseen)), exposure) in cells.zip(self.exposures(evidence)?) {
            let moments = Foothold::of(exposure).map_or(*unseen, |foothold| table.read(&foothold));
            let [z0, z1, rate0, rate1, square0, square1, square2] = moments;
            let (rate, square) = (rate0 + n * rate1, square0 + n * (square1 + n * square2));
            estimate.relative_rate += cell.probability * (z0 + n * z1);
            estimate.average_failures += cell.probability * cell.level * exposure;
            estimate.fitted_failures += cell.probability * rate * cell.level * exposure;
            estimate.spread += cell.probability * (square / (rate * rate) - 1.0);
            estimate.rates.push(rate * cell.level);
        }
        estimate.spread = estimate.spread.min(self.most_spread).max(1e-12);
        Ok(estimate)
    }

    /// The belief on the [frame](Self::frame). Given the shape, it has the gamma distribution with
    /// the mean and the variance of the unit's rate.
    pub(super) fn belief<const CELLS: usize>(
        &self,
        estimate: &Estimate,
    ) -> Result<Belief<f64, CELLS>, Error> {
        let Posterior {
            cells,
            reference_age,
            ..
        } = self.posterior;
        let cells = (0..self.frame.len()).map(|index| {
            let index = index.wrapping_sub(self.skipped());
            let cell = cells.get(index).zip(estimate.rates.get(index));
            cell.map_or((0.0, 1.0), |(cell, &rate)| (cell.probability, rate))
        });
        let strength = Some(estimate.spread.recip());
        Belief::from_cells(self.frame.grid()?, *reference_age, strength, cells)
    }

    /// The cells of the frame below the first that matters.
    fn skipped(&self) -> usize {
        self.posterior.first - self.frame.cell(0)
    }
}

fn tabulate(cell: &Cell) -> (Ladder<7>, Moments) {
    let nodes = cell.rows.iter().flat_map(|row| {
        let nodes = row.nodes.iter();
        nodes.map(|node| {
            (
                node.probability,
                node.log_level.exp() / cell.level,
                row.variance,
            )
        })
    });
    let nodes: Vec<_> = nodes.collect();
    let moments = |exposure: f64| {
        let (mut sums, expected) = ([0.0; 7], cell.level * exposure);
        for &(probability, level, variance) in &nodes {
            let shrunk = (1.0 + variance * level * expected).recip();
            let z = probability * shrunk;
            let rate = z * level;
            let square = rate * level * shrunk;
            let terms = [
                z,
                z * variance,
                rate,
                rate * variance,
                square * (1.0 + variance),
                square * variance * (2.0 + variance),
                square * variance * variance,
            ];
            sums.iter_mut()
                .zip(terms)
                .for_each(|(sum, term)| *sum += term);
        }
        sums
    };
    (cell.ladder.tabulate(moments), moments(0.0))
}
