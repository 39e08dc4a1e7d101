//! Whether the prior's grid of shapes is wide and fine enough for the belief.

use super::conflict::fitted_tails;
use super::fit::Fit;
use super::shape::Shapes;

/// The belief presses on an end if the outer tenth of the range holds this much of it.
const PRESSING: f64 = 0.2;
const ALARM: f64 = 0.01;
/// A belief with a standard deviation under this many cells is too narrow for them.
const NARROW: f64 = 0.55;
/// Cells narrower than this share of the shape are fine enough for any plan.
const FINE: f64 = 0.005;

#[derive(Clone, Copy)]
pub(super) enum Edge {
    Low,
    High,
}

/// The end of the range that holds the belief back, if one does: the belief crowds there and the
/// evidence does not speak against that end, or the fit lies well beyond it.
pub(super) fn edge(belief: &Shapes, prior: &Shapes, fit: Option<&Fit>) -> Option<Edge> {
    let pairs = belief.probabilities.iter().zip(&prior.probabilities);
    // A cell that neither gives any weight has NaN, which `max` and `>=` pass over.
    let likelihoods: Vec<f64> = pairs.map(|(after, before)| after / before).collect();
    let cells = likelihoods.len();
    let best = likelihoods.iter().copied().fold(0.0, f64::max);
    let allows = |cell: usize| cells > 1 && likelihoods[cell] >= 0.5 * best;
    let crowds_low = allows(0) && belief.place(PRESSING) <= 0.1 * cells as f64;
    let crowds_high = allows(cells - 1) && belief.place(1.0 - PRESSING) >= 0.9 * cells as f64;

    let tails = |shape| fit.and_then(|fit| fitted_tails(fit, shape));
    let (low, high) = (belief.grid.shape_min(), belief.grid.shape_max());
    if crowds_high || tails(high).is_some_and(|[_, at_least]| at_least < ALARM) {
        Some(Edge::High)
    } else if low > 0.0 && (crowds_low || tails(low).is_some_and(|[at_most, _]| at_most < ALARM)) {
        Some(Edge::Low)
    } else {
        None
    }
}

/// Whether the belief sits in one cell, or in two neighbours, of a width that matters.
pub(super) fn is_coarse(belief: &Shapes, mean: f64) -> bool {
    let squares = belief.cells().map(|(shape, p)| p * (shape - mean).powi(2));
    squares.sum::<f64>().sqrt() < NARROW * belief.step() && belief.step() > FINE * mean
}
