//! A distribution of the shape, with each cell's probability spread evenly over the cell.

use wearout_core::{Prior, ShapeGrid};

use super::interval::{ENDS, Interval};
use crate::compute::analysis::Analysis;

pub(crate) struct Shapes {
    pub(crate) grid: ShapeGrid<f64>,
    /// One for each cell. They sum to 1.
    pub(crate) probabilities: Vec<f64>,
}

impl Shapes {
    /// The posterior.
    pub(crate) fn believed(analysis: &Analysis<'_>) -> Self {
        let cells = analysis.belief.cells();
        Self {
            grid: analysis.evidence.grid(),
            probabilities: cells.map(|cell| cell.probability()).collect(),
        }
    }

    pub(crate) fn prior(prior: &Prior<f64>) -> Option<Self> {
        let logs = prior.log_weights().collect::<Result<_, _>>().ok()?;
        Self::from_logs(prior.grid(), logs)
    }

    /// From the logarithms of weights.
    pub(super) fn from_logs(grid: ShapeGrid<f64>, logs: Vec<f64>) -> Option<Self> {
        let peak = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let weights = logs.into_iter().map(|log| (log - peak).exp());
        let total: f64 = weights.clone().sum();
        total.is_finite().then(|| Self {
            grid,
            probabilities: weights.map(|weight| weight / total).collect(),
        })
    }

    /// The width of a cell.
    pub(crate) fn step(&self) -> f64 {
        (self.grid.shape_max() - self.grid.shape_min()) / f64::from(self.grid.cells())
    }

    /// The shape that lies this many cells up the range.
    pub(crate) fn shape_at(&self, place: f64) -> f64 {
        self.grid.shape_min() + place * self.step()
    }

    /// Each cell's middle and probability.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (f64, f64)> {
        let cells = self.probabilities.iter().enumerate();
        cells.map(|(cell, &probability)| (self.shape_at(cell as f64 + 0.5), probability))
    }

    /// How many cells up the range it takes to gather `probability`, which is above 0.
    pub(crate) fn place(&self, mut probability: f64) -> f64 {
        for (cell, &own) in self.probabilities.iter().enumerate() {
            if probability <= own {
                return cell as f64 + probability / own;
            }
            probability -= own;
        }
        self.probabilities.len() as f64
    }

    pub(super) fn interval(&self) -> Interval {
        let [low, high] = ENDS.map(|end| self.shape_at(self.place(end)));
        Interval { low, high }
    }
}
