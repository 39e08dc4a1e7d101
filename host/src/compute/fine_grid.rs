//! `prior.cells = "auto"`: a grid of shapes that is as fine as the evidence needs.

use std::borrow::Cow;

use wearout_core::ShapeGrid;

use super::analysis::{believe, gather};
use crate::input::config::MAX_CELLS;
use crate::{Config, Error, Fleet, Log};

/// The cells in one standard deviation of the belief.
const PER_DEVIATION: f64 = 4.0;
/// No cell needs to be narrower than this share of the shape: no plan could tell.
const FINEST: f64 = 0.004;
/// Two or three are usual.
const MAX_ROUNDS: usize = 7;

/// `config`, with the number of cells chosen for this evidence if that is left to the host.
pub(crate) fn fitted<'a>(
    config: &'a Config,
    log: &Log,
    dumps: Option<&Fleet>,
) -> Result<Cow<'a, Config>, Error> {
    if !config.chooses_cells() {
        return Ok(Cow::Borrowed(config));
    }
    // A controller that has kept only its evidence leaves no choice.
    if let Some(cells) = dumps.and_then(Fleet::cells) {
        return config.with_cells(cells).map(Cow::Owned);
    }
    let grid = config.prior().grid();
    let mut config = config.with_cells(with_edge_at_one(grid, grid.cells().into()))?;
    for _ in 0..MAX_ROUNDS {
        let (evidence, _) = gather(&config, log, dumps)?;
        // What stands in the way of a belief is for the analysis to report.
        let Ok(belief) = believe(&config, &evidence) else {
            break;
        };
        let (grid, mean) = (evidence.grid(), belief.shape_mean());
        let squares = belief
            .cells()
            .map(|cell| cell.probability() * (cell.shape() - mean).powi(2));
        let width = grid.shape_max() - grid.shape_min();
        let step = width / f64::from(grid.cells());
        // A belief in one or two cells does not show its width, but the failures do, roughly.
        let deviation = match squares.sum::<f64>().sqrt() {
            shown if shown > 0.55 * step => shown,
            _ => (mean / f64::from(evidence.failures()).sqrt()).min(0.55 * step),
        };
        // The shape itself may be rounded to a cell.
        let finest = FINEST * (mean - 0.5 * step).max(0.5 * mean);
        let wanted = (deviation / PER_DEVIATION).max(finest);
        if step <= 1.25 * wanted || grid.cells() as usize > MAX_CELLS - 32 {
            break;
        }
        config = config.with_cells(with_edge_at_one(grid, (width / wanted).ceil()))?;
        if wanted == finest && step < 0.25 * mean {
            break;
        }
    }
    Ok(Cow::Owned(config))
}

/// A few more cells than `least`, so that shape 1 lies on or near an edge, and hardly a cell is
/// partly wear-out and partly not.
fn with_edge_at_one(grid: ShapeGrid<f64>, least: f64) -> u32 {
    let place = (1.0 - grid.shape_min()) / (grid.shape_max() - grid.shape_min());
    let miss = |&cells: &u32| {
        let edge = place * f64::from(cells);
        (100.0 * (edge - edge.round()).abs()).round() as u32
    };
    let least = (least as u32).min(MAX_CELLS as u32 - 31);
    (least..least + 32).min_by_key(miss).unwrap_or(least)
}
