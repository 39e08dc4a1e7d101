//! The maximum-likelihood fit, which owes nothing to the prior or its grid.

use serde::Serialize;
use wearout_core::ShapeGrid;

use super::profile::{CELLS, Cell, Profile};
use crate::{Config, Log};

const ALL_SHAPES: (f64, f64) = (0.0, 50.0);
const LEAST_SHAPE: f64 = 0.01;
const MAX_PASSES: usize = 16;
/// A log with many more events than this has its peak located first from a share of its units.
const PILOT_EVENTS: usize = 10_000;

/// The Weibull process under which the log is most likely.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Fit {
    pub(crate) shape: f64,
    pub(crate) scale: f64,
    /// From the curvature of the profile likelihood.
    pub(crate) shape_standard_error: f64,
}

impl Fit {
    /// `None` without a failure, or if the likelihood has no peak between shapes 0.01 and 50.
    pub(super) fn new(config: &Config, log: &Log) -> Option<Self> {
        let every = |stride| move |grid| Profile::new(config, log.units().step_by(stride), grid);
        let stride = (log.event_count() / PILOT_EVENTS) | 1;
        if stride == 1 {
            return search(every(1), ALL_SHAPES, 1e-4);
        }
        let pilot = search(every(stride), ALL_SHAPES, 0.05);
        let range = pilot.map_or(ALL_SHAPES, |fit| (0.95 * fit.shape, 1.05 * fit.shape));
        let whole = |grid| match log.first_maintenance() {
            Some(_) => every(1)(grid),
            None => Profile::unmaintained(config, log, grid),
        };
        search(whole, range, 5e-3)
    }
}

/// Moves and narrows a grid of shapes until it holds the peak, with steps under `fineness` of it.
pub(super) fn search(
    profile: impl Fn(ShapeGrid<f64>) -> Option<Profile>,
    (mut low, mut high): (f64, f64),
    fineness: f64,
) -> Option<Fit> {
    for _ in 0..MAX_PASSES {
        (low, high) = (low.max(ALL_SHAPES.0), high.min(ALL_SHAPES.1));
        let grid = ShapeGrid::new(low, high, CELLS as u32).ok()?;
        let Profile {
            cells,
            failures,
            oldest,
        } = profile(grid)?;
        let height = |cell: usize| cells[cell].height;
        let best = (0..CELLS).max_by(|&a, &b| height(a).total_cmp(&height(b)))?;
        let (shape, step) = (cells[best].shape, (high - low) / CELLS as f64);
        if failures == 0.0 || !height(best).is_finite() || shape < LEAST_SHAPE {
            return None;
        }
        let beyond = (best < 2 && low > ALL_SHAPES.0) || (best + 2 >= CELLS && high < ALL_SHAPES.1);
        if !beyond && step <= fineness * shape {
            let around = cells.get(best.checked_sub(2)?..)?.first_chunk()?;
            return interpolate(around, failures, oldest);
        }
        let reach = if beyond {
            2.0 * (high - low)
        } else {
            1.3 * step
        };
        (low, high) = (shape - reach, shape + reach);
    }
    None
}

/// The peak of a polynomial through five evenly spaced shapes, the middle one of which is best.
fn interpolate(cells: &[Cell; 5], failures: f64, oldest: f64) -> Option<Fit> {
    let derivatives = |[a, b, c, d, e]: [f64; 5]| {
        let first = (a - 8.0 * b + 8.0 * d - e) / 12.0;
        (first, b - 2.0 * c + d, 0.5 * (e - a) + b - d)
    };
    let (slope, curvature, third) = derivatives(cells.map(|cell| cell.height));
    let offset = -slope / (curvature - 0.5 * third * slope / curvature);
    let step = cells[3].shape - cells[2].shape;
    let shape = cells[2].shape + offset * step;

    let logs = cells.map(|cell| cell.exposure.ln());
    let (rise, bend, _) = derivatives(logs);
    let log_exposure = logs[2] + offset * (rise + 0.5 * offset * bend);
    let fit = Fit {
        shape,
        scale: oldest * ((log_exposure - failures.ln()) / shape).exp(),
        shape_standard_error: step / (-curvature - third * offset).sqrt(),
    };
    // A likelihood that is flat to rounding has a highest cell, but no peak.
    let peaked = offset.abs() <= 1.0 && fit.shape_standard_error < 100.0 * shape;
    (peaked && fit.scale.is_normal()).then_some(fit)
}
