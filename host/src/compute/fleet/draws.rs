//! Credible intervals of relative rates, from seeded draws. An end is good to about 2% of the
//! posterior's standard deviation.

use rand::RngExt;
use rand_distr::{Distribution, Gamma};
use wearout_core::Error;

use super::member::{Member, Members};
use super::posterior::{Posterior, Row};
use crate::compute::monte_carlo::{Sorted, stream};
use crate::input::config::MAX_CELLS;

const DRAWS: u32 = 20_000;

/// Draws of the shape's cell, the variance and the level.
pub(super) struct Draws<'a> {
    posterior: &'a Posterior,
    draws: Vec<(usize, f64, f64)>,
}

impl<'a> Draws<'a> {
    /// Takes nodes at even steps of their cumulative probability.
    pub(super) fn new(posterior: &'a Posterior) -> Self {
        let (mut draws, mut random, mut owed) = (Vec::new(), stream(1, 0), 0.5);
        for (index, cell) in posterior.cells.iter().enumerate() {
            for row in &cell.rows {
                let blur = blur(row);
                for node in &row.nodes {
                    owed += f64::from(DRAWS) * cell.probability * node.probability;
                    while owed >= 1.0 {
                        let level = blur(node.log_level, random.random()).exp();
                        draws.push((index, row.variance, level));
                        owed -= 1.0;
                    }
                }
            }
        }
        Self { posterior, draws }
    }

    /// The relative rates below which these `shares` of the posterior of `member` lie.
    pub(super) fn quantiles(
        &self,
        members: &Members<'_>,
        member: &Member<'_>,
        shares: [f64; 2],
    ) -> Result<[f64; 2], Error> {
        let evidence = member.evidence(&*members.blank::<MAX_CELLS>(self.posterior.grid)?)?;
        let cells = evidence.likelihood(self.posterior.reference_age)?;
        let exposures: Vec<_> = cells
            .skip(self.posterior.first)
            .map(|cell| cell.exposure())
            .collect();
        let (failures, mut random) = (f64::from(evidence.failures()), stream(1, 1));
        let rates = self.draws.iter().map(|&(cell, variance, level)| {
            let k = variance.recip();
            let rate = Gamma::new(k + failures, (k + level * exposures[cell]).recip());
            Ok(rate.map_err(|_| Error::Precision)?.sample(&mut random))
        });
        let rates = Sorted::new(&rates.collect::<Result<Vec<_>, Error>>()?);
        Ok(shares.map(|share| rates.quantile(share)))
    }
}

/// Spreads a node's log-level over its step, by a uniform number. It also draws the node towards
/// the middle of its row, so that the row keeps its variance.
fn blur(row: &Row) -> impl Fn(f64, f64) -> f64 + use<> {
    let sum = |term: &dyn Fn(f64) -> f64| -> f64 {
        let nodes = row.nodes.iter();
        nodes
            .map(|node| node.probability * term(node.log_level))
            .sum()
    };
    let total = sum(&|_| 1.0);
    let mean = sum(&|log| log) / total;
    let variance = sum(&|log| (log - mean).powi(2)) / total;
    let step = if row.nodes.len() > 1 { row.step } else { 0.0 };
    let kept = (1.0 - step * step / (12.0 * variance)).max(0.0).sqrt();
    move |log_level, uniform| mean + kept * (log_level - mean) + step * (uniform - 0.5)
}
