//! What a fleet says of one more unit, as a `gamma-beta` prior.

use statrs::function::gamma::digamma;
use wearout_core::{Error, Prior, ShapeGrid, bisect};

use super::posterior::{Cell, Posterior, gamma_shape};
use super::{FleetModel, Members};
use crate::compute::{analysis::gather, fine_grid::fitted};
use crate::input::config::Variation;
use crate::{Config, Fleet, Log};

/// The least and the most of `shape_c` + `shape_d`. The most is enough to put 99% into one of 32
/// cells, and `f32` still weighs the cells to 0.1%.
const CONCENTRATION: (f64, f64) = (0.5, 8000.0);
/// No rate is surer than 0.1% to a controller.
const MOST_STRENGTH: f64 = 1e6;

/// The prior of a unit that is neither in `log` nor among the `controllers`.
///
/// It keeps the grid of `config`, so that a controller's evidence still suits the host.
pub(crate) fn newcomer(
    config: &Config,
    log: &Log,
    controllers: &Fleet,
) -> Result<Prior<f64>, crate::Error> {
    let log = &*log.counted(config.policy().failure_filter());
    let fine = fitted(config, log, Some(controllers))?;
    let (evidence, _) = gather(&fine, log, Some(controllers))?;
    let members = Members::of(&fine, log, Some(controllers), evidence.oldest_age());
    let model = FleetModel::new(members, config.variation().unwrap_or(Variation::Given(0.0)))?;
    let prior = model.posterior.as_prior(config.prior().grid());
    prior.map_err(|error| config.explain(error))
}

impl Posterior {
    /// The nearest prior on `grid` for one more unit. Its numbers have five digits.
    fn as_prior(&self, grid: ShapeGrid<f64>) -> Result<Prior<f64>, Error> {
        let mean = |value: &dyn Fn(&Cell) -> f64| -> f64 {
            self.cells
                .iter()
                .map(|cell| cell.probability * value(cell))
                .sum()
        };
        let age = rounded(self.uncorrelated_age());
        let log_failures =
            |cell: &Cell| cell.level.ln() + cell.shape * (age / self.reference_age).ln();
        let failures = mean(&|cell| log_failures(cell).exp());
        let log_relative_rate = |variance: f64| match variance {
            ..1e-6 => -0.5 * variance,
            _ => digamma(variance.recip()) + variance.ln(),
        };
        let mean_log = self.mean(|cell, row, node| {
            log_failures(cell) + node.log_level - cell.level.ln() + log_relative_rate(row.variance)
        });
        let strength = gamma_shape(failures.ln() - mean_log).min(MOST_STRENGTH);
        let rate = Prior::gamma_beta(age, rounded(failures), rounded(strength))?;

        if grid.shape_min() == grid.shape_max() {
            // A known shape becomes the narrowest range there is, which evidence takes for the same.
            let shape = grid.shape_min() as f32;
            let range = ShapeGrid::new(shape.next_down().into(), shape.into(), 1)?;
            return rate.with_shapes(range, 1.0, 1.0);
        }
        let shape = mean(&|cell| cell.shape);
        let (c, d) = exponents(
            rate,
            grid,
            shape,
            mean(&|cell| (cell.shape - shape).powi(2)),
        );
        rate.with_shapes(grid, rounded(c), rounded(d))
    }

    /// The age by which the failures to expect do not depend on the shape, to first order.
    fn uncorrelated_age(&self) -> f64 {
        // Where one cell has all the weight, its neighbours still show the slope.
        let sum = |value: &dyn Fn(&Cell) -> f64| -> f64 {
            let cells = self.cells.iter();
            cells
                .map(|cell| cell.probability.max(1e-9) * value(cell))
                .sum()
        };
        let shape = sum(&|cell| cell.shape) / sum(&|_| 1.0);
        let slope = sum(&|cell| (cell.shape - shape) * cell.level.ln())
            / sum(&|cell| (cell.shape - shape).powi(2));
        match self.cells.len() {
            1 => self.reference_age,
            _ => self.reference_age * (-slope).exp(),
        }
    }
}

/// The exponents of the beta distribution whose cells on `grid` have this `mean`, and a variance
/// as near this `variance` as they can.
fn exponents(rate: Prior<f64>, grid: ShapeGrid<f64>, mean: f64, variance: f64) -> (f64, f64) {
    let cells = f64::from(grid.cells());
    let step = (grid.shape_max() - grid.shape_min()) / cells;
    // The mean less the wanted one, and the variance.
    let moments = |place: f64, sum: f64| {
        let prior = rate
            .with_shapes(grid, place * sum, (1.0 - place) * sum)
            .ok()?;
        let logs = prior.log_weights().collect::<Result<Vec<_>, _>>().ok()?;
        let peak = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let [mut total, mut first, mut second] = [0.0; 3];
        for (cell, log) in logs.into_iter().enumerate() {
            let weight = (log - peak).exp();
            let distance = grid.shape_min() + (cell as f64 + 0.5) * step - mean;
            total += weight;
            first += weight * distance;
            second += weight * distance * distance;
        }
        Some((first / total, second / total - (first / total).powi(2)))
    };
    let place = |sum: f64| {
        let excess = |place| moments(place, sum).map_or(f64::NAN, |(excess, _)| excess);
        root(excess, 0.1 / cells, 1.0 - 0.1 / cells, 1e-6)
    };
    let shortfall = |log: f64| {
        let found = moments(place(log.exp()), log.exp());
        found.map_or(f64::NAN, |(_, found)| variance - found)
    };
    let sum = root(shortfall, CONCENTRATION.0.ln(), CONCENTRATION.1.ln(), 1e-3).exp();
    (place(sum) * sum, (1.0 - place(sum)) * sum)
}

/// Where `rising` is 0, or the end that comes nearest.
fn root(rising: impl Fn(f64) -> f64, low: f64, high: f64, tolerance: f64) -> f64 {
    bisect(&rising, low, high, tolerance)
        .unwrap_or_else(|_| if rising(low) > 0.0 { low } else { high })
}

fn rounded(value: f64) -> f64 {
    format!("{value:.4e}").parse().unwrap_or(value)
}
