//! Draws from the continuous posterior, as a check on the grid.
//!
//! ```text
//! Log ─► Table ─► Posterior ─► chains of Draws ─► diagnostics
//!                     ▲               └─────────► Belief ─► Plan
//!                 ShapePrior
//! ```
//!
//! `docs/sampling.md` gives the method.

mod chain;
mod diagnostics;
mod plan;
mod posterior;
mod shape_prior;
mod summary;
mod table;

use crate::compute::analysis::Analysis;
use crate::compute::fine_grid::fitted;
use crate::compute::monte_carlo::{in_parallel, stream};
use crate::progress::Progress;
use crate::{Config, Error, Log, Question};
pub(crate) use chain::{Draw, FIELDS};
use posterior::{Model, Posterior};
pub(crate) use summary::{Conclusion, Parameter, Summary, column};

/// How much to sample.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub(crate) struct Sampler {
    pub(crate) chains: u32,
    /// Kept from each chain, after its warm-up.
    pub(crate) draws: u32,
    pub(crate) seed: u64,
}

/// The draws, and what they say.
pub(crate) struct Sample {
    pub(crate) chains: Vec<Vec<Draw>>,
    /// The grid's belief, as the height of each cell at its two edges.
    pub(crate) grid_density: Vec<(f64, f64)>,
    pub(crate) summary: Summary,
}

impl Sampler {
    pub(crate) fn run(self, config: &Config, log: &Log) -> Result<Sample, Error> {
        if config.units_differ() {
            return Err(config.fleet_error(
                "`wearout sample` draws one rate for all units, and [fleet] gives each its own; \
                 take out [fleet] to sample that one rate, or see `wearout advise` for intervals",
            ));
        }
        let log = &*log.counted(config.policy().failure_filter());
        let config = &*fitted(config, log, None)?;
        let model = Model::new(config)?;
        let question = Question::new(config, log);
        let analysis = question.analysis()?;
        let steps = u64::from(self.chains) * u64::from(self.draws + chain::WARM_UP);
        let progress = Progress::new("sampling", Some(steps));
        let posterior = Posterior::new(model, &analysis, &progress)?;
        let chains = in_parallel(self.chains, |number| {
            let start = (f64::from(number) + 0.5) / f64::from(self.chains);
            let random = stream(self.seed, number.into());
            chain::run(&posterior, start, self.draws, random, &progress)
        })?;
        let sampled = plan::from_draws(&posterior, &chains, &analysis)?;
        let answer = question.answer_from(&analysis)?;
        Ok(Sample {
            summary: Summary::new(self, &posterior, &chains, &sampled, &analysis, &answer),
            grid_density: grid_density(&analysis),
            chains,
        })
    }
}

/// The outline of the grid's belief as a density: each cell's height at its two edges.
fn grid_density(analysis: &Analysis<'_>) -> Vec<(f64, f64)> {
    let grid = analysis.evidence.grid();
    let width = (grid.shape_max() - grid.shape_min()) / f64::from(grid.cells());
    let outline = analysis.belief.cells().flat_map(|cell| {
        [-0.5, 0.5].map(|side| (cell.shape() + side * width, cell.probability() / width))
    });
    outline.collect()
}
