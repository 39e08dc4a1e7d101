//! The posterior of the shape β and of α, the failures expected by the reference age.
//!
//! With n failures, the core's log-hazard L and exposure E, and the prior α ~ Gamma(a, b):
//!
//! ```text
//! α | β ~ Gamma(a + n, b + E(β))        p(β) ∝ prior(β) · e^L(β) / (b + E(β))^(a + n)
//! ```

use wearout_core::ShapeGrid;

use super::shape_prior::ShapePrior;
use super::table::{CELLS, Table};
use crate::compute::analysis::{Analysis, blank, replay};
use crate::progress::Progress;
use crate::{Config, Error};

/// What a configuration says before the log is read.
pub(super) struct Model {
    shapes: ShapePrior,
    /// a and b, which are 0 for the non-informative prior.
    strength: f64,
    rate: f64,
    reference_age: Option<f64>,
}

impl Model {
    pub(super) fn new(config: &Config) -> Result<Self, Error> {
        if config.prior().known_process().is_some() {
            return Err(Error::input(
                "prior.kind = \"known\" leaves nothing to sample; use \"gamma-beta\" or \
                 \"non-informative\", or run `wearout advise`",
            ));
        }
        let (grid, guess) = (config.prior().grid(), config.prior().guess());
        let shapes = config.prior().shape_guess();
        Ok(Self {
            shapes: ShapePrior {
                least: grid.shape_min(),
                most: grid.shape_max(),
                exponents: shapes.map(|shapes| (shapes.shape_c, shapes.shape_d)),
            },
            strength: guess.map_or(0.0, |guess| guess.strength),
            rate: guess.map_or(0.0, |guess| guess.strength / guess.expected_failures),
            reference_age: guess.map(|guess| guess.reference_age),
        })
    }
}

pub(super) struct Posterior {
    pub(super) shapes: ShapePrior,
    /// The prior's or, as the non-informative prior has none, the oldest age in the log.
    pub(super) reference_age: f64,
    /// a + n.
    pub(super) strength: f64,
    /// L − (a + n) ln(b + E) up to a constant, and ln(b + E).
    table: Table<2>,
}

impl Posterior {
    pub(super) fn new(
        model: Model,
        analysis: &Analysis<'_>,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let (config, evidence) = (analysis.config, &analysis.evidence);
        let explain = |error| config.explain(error);
        let reference_age = model.reference_age.unwrap_or(evidence.oldest_age());
        let failures = f64::from(evidence.failures());
        let tabulate = |least, most| {
            progress.advance(0);
            let grid = ShapeGrid::new(least, most, CELLS as u32).map_err(explain)?;
            let mut evidence = blank::<CELLS>(config, grid)?;
            replay(analysis.log, &mut evidence, |_, _| {})?;
            let cells = evidence.likelihood(reference_age).map_err(explain)?;
            let cells = cells.map(|cell| {
                let exposure = cell.exposure();
                let log_rate = (model.rate + exposure).ln();
                // Taking out the constant a ln b keeps the digits when the prior is very strong.
                let prior_part = if model.rate > 0.0 {
                    model.strength * (exposure / model.rate).ln_1p()
                } else {
                    0.0
                };
                let log_likelihood = cell.log_hazard() - failures * log_rate - prior_part;
                [log_likelihood, log_rate]
            });
            Ok(cells.collect())
        };
        // Maintenance acts only above shape 1, so the likelihood can jump there.
        let ShapePrior { least, most, .. } = model.shapes;
        let jump = (least < 1.0 && most > 1.0).then_some(1.0);
        let edges: Vec<_> = [least].into_iter().chain(jump).chain([most]).collect();
        // The second term allows for rounding, which grows with the sums.
        let table = Table::new(&edges, 1e-3 + 1e-10 * failures, tabulate)?;
        Ok(Self {
            shapes: model.shapes,
            reference_age,
            strength: model.strength + failures,
            table: table.ok_or_else(|| explain(wearout_core::Error::Precision))?,
        })
    }

    /// The logarithm of the density at a [`ShapePrior`]'s `coordinate`, up to a constant.
    pub(super) fn log_density(&self, coordinate: f64) -> f64 {
        let (shape, log_prior) = self.shapes.at(coordinate);
        log_prior + self.table.at(0, shape)
    }

    /// ln(b + E): given `shape`, the logarithm of the rate of α's gamma distribution.
    pub(super) fn log_rate(&self, shape: f64) -> f64 {
        self.table.at(1, shape)
    }
}
