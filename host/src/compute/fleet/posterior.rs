//! The joint posterior of the shape, the variation and the fleet's level, as weighted nodes.

use rayon::prelude::*;
use statrs::function::gamma::digamma;
use wearout_core::{Belief, Error, ShapeGrid, bisect};

use super::ladder::Ladder;
use super::level::Level;
use super::member::Members;
use super::survey::{NEGLIGIBLE, Survey};
use super::variation::{Rule, greatest, variance};
use super::window::Window;
use crate::input::config::Variation;

/// One value of the variation and of the level.
#[derive(Clone, Copy)]
pub(super) struct Node {
    /// Given the shape.
    pub(super) probability: f64,
    pub(super) log_level: f64,
}

/// The levels that go with one value of the variation.
pub(super) struct Row {
    /// The number of that value in the [`Rule`].
    index: usize,
    pub(super) variance: f64,
    /// Between the logarithms of the levels.
    pub(super) step: f64,
    pub(super) nodes: Vec<Node>,
}

/// One shape, and the posterior given that shape.
pub(super) struct Cell {
    pub(super) shape: f64,
    pub(super) probability: f64,
    /// The mean of the level.
    pub(super) level: f64,
    pub(super) rows: Vec<Row>,
    /// The units and their failures, by exposure.
    pub(super) ladder: Ladder<2>,
}

/// What a fleet has taught.
pub(crate) struct Posterior {
    pub(super) grid: ShapeGrid<f64>,
    pub(super) reference_age: f64,
    /// The cells of the grid that matter, from its cell `first` on.
    pub(super) cells: Vec<Cell>,
    pub(super) first: usize,
    rule: Rule,
}

impl Posterior {
    pub(super) fn new(members: &Members<'_>, variation: Variation) -> Result<Self, Error> {
        let Survey {
            window,
            tally,
            levels,
            rule,
            kept,
        } = Survey::new(members, variation)?;
        let cells = kept.clone().into_par_iter().map(|index| {
            let (rows, log_weight) = rows(&levels[index], &rule)?;
            let nodes = rows.iter().flat_map(|row| &row.nodes);
            let cell = Cell {
                shape: tally.columns[index].shape,
                probability: log_weight,
                level: nodes
                    .map(|node| node.probability * node.log_level.exp())
                    .sum(),
                ladder: tally.columns[index].ladder.clone(),
                rows,
            };
            Ok(cell)
        });
        let mut cells = cells.collect::<Result<Vec<_>, Error>>()?;
        normalise(cells.iter_mut().map(|cell| &mut cell.probability).collect());
        Ok(Self {
            grid: members.config.prior().grid(),
            reference_age: members.reference_age,
            cells,
            first: window.cell(kept.start),
            rule,
        })
    }

    /// The mean of the variation.
    pub(crate) fn variation(&self) -> f64 {
        match self.rule.nodes[..] {
            [(given, _)] => given,
            _ => self.mean(|_, row, _| self.rule.nodes[row.index].0),
        }
    }

    /// The variations below which these `shares` of the posterior lie.
    pub(crate) fn variation_quantiles(&self, shares: [f64; 2]) -> [f64; 2] {
        let mut probabilities = vec![0.0; self.rule.nodes.len()];
        for (cell, row, node) in self.nodes() {
            probabilities[row.index] += cell.probability * node.probability;
        }
        self.rule.quantiles(&probabilities, shares)
    }

    /// The mean of the variation's square.
    pub(crate) fn variance(&self) -> f64 {
        self.mean(|_, row, _| row.variance)
    }

    /// The belief about the average unit, whose relative rate is 1.
    pub(super) fn average_unit<const CELLS: usize>(&self) -> Result<Belief<f64, CELLS>, Error> {
        let cells = (0..self.grid.cells() as usize).map(|index| {
            let cell = self.cells.get(index.wrapping_sub(self.first));
            cell.map_or((0.0, 1.0), |cell| (cell.probability, cell.level))
        });
        Belief::from_cells(self.grid, self.reference_age, self.strength(), cells)
    }

    /// Given the shape, the level is near a gamma variable with this shape parameter. `None` if it
    /// is known.
    pub(super) fn strength(&self) -> Option<f64> {
        let uncertain = self.cells[0].rows[0].nodes.len() > 1;
        uncertain.then(|| gamma_shape(self.mean(|cell, _, node| cell.level.ln() - node.log_level)))
    }

    /// The cells that matter, as a window on the grid.
    pub(super) fn window(&self) -> Window {
        Window::new(self.grid, self.first..self.first + self.cells.len())
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = (&Cell, &Row, &Node)> {
        let rows = self.cells.iter();
        let rows = rows.flat_map(|cell| cell.rows.iter().map(move |row| (cell, row)));
        rows.flat_map(|(cell, row)| row.nodes.iter().map(move |node| (cell, row, node)))
    }

    pub(super) fn mean(&self, value: impl Fn(&Cell, &Row, &Node) -> f64) -> f64 {
        let term = |(cell, row, node): (&Cell, &Row, &Node)| {
            cell.probability * node.probability * value(cell, row, node)
        };
        self.nodes().map(term).sum()
    }
}

/// The shape parameter of a gamma variable x with ln E[x] − E[ln x] = `gap`. Unlike the variance,
/// that gap is finite for any fleet.
pub(super) fn gamma_shape(gap: f64) -> f64 {
    if gap < 1e-6 {
        return 0.5 / gap.max(1e-13);
    }
    let excess = |shape: f64| shape.ln() - digamma(shape) - gap;
    bisect(excess, 0.49 / gap, 1.01 / gap, 1e-10 / gap).unwrap_or(0.5 / gap)
}

/// The nodes of one shape, and the logarithm of its weight.
fn rows(level: &Level, rule: &Rule) -> Result<(Vec<Row>, f64), Error> {
    let peaks = rule.nodes.iter().map(|&(variation, factor)| {
        let peak = level.peak(variance(variation))?;
        Ok((variance(variation), factor, peak))
    });
    let peaks = peaks.collect::<Result<Vec<_>, Error>>()?;
    let best = greatest(
        peaks
            .iter()
            .map(|(_, factor, peak)| factor + peak.log_mass()),
    );
    let mut rows = Vec::new();
    for (index, (variance, factor, peak)) in peaks.into_iter().enumerate() {
        if factor + peak.log_mass() >= best - NEGLIGIBLE {
            let node = |(log_level, log_weight): (f64, f64)| Node {
                probability: log_weight + factor,
                log_level,
            };
            rows.push(Row {
                index,
                variance,
                step: peak.step(),
                nodes: level
                    .nodes(variance, &peak)?
                    .into_iter()
                    .map(node)
                    .collect(),
            });
        }
    }
    let nodes = rows.iter_mut().flat_map(|row| &mut row.nodes);
    let log_weight = normalise(nodes.map(|node| &mut node.probability).collect());
    Ok((rows, log_weight))
}

/// Turns logarithms of weights into probabilities, and gives the logarithm of their sum. None of
/// them becomes 0.
fn normalise(mut values: Vec<&mut f64>) -> f64 {
    let peak = greatest(values.iter().map(|value| **value));
    let mut total = 0.0;
    for value in &mut values {
        **value = (**value - peak).exp().max(1e-290);
        total += **value;
    }
    values.into_iter().for_each(|value| *value /= total);
    peak + total.ln()
}
