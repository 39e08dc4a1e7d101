//! Units that differ: each fails at the fleet's level times a relative rate of its own.
//!
//! ```text
//! Members ─► Tally ─► Survey ──────► Posterior ─► Tables ─► each unit's Belief ─► its Plan
//!                                        └──────► the prior of one more unit
//! ```
//!
//! `docs/fleet.md` gives the model, the method and its errors.

mod draws;
mod ladder;
mod level;
mod member;
mod newcomer;
mod plans;
mod posterior;
mod survey;
mod tally;
mod unit_belief;
mod variation;
mod window;

use rayon::prelude::*;
use wearout_core::{Belief, Forecast, Plan, ShapeGrid};

pub(crate) use member::{Member, Members};
pub(crate) use newcomer::newcomer;
pub(crate) use plans::Own;

use crate::Error;
use crate::input::config::{MAX_CELLS, Variation};
use draws::Draws;
use level::{Level, LevelPrior};
use plans::Pass;
use posterior::Posterior;
use tally::Tally;

/// Without a prior, the level has a mean only if the units outnumber the variation's square.
const FEWEST_WITHOUT_PRIOR: usize = 5;

/// Some units, and what they have taught.
pub(crate) struct FleetModel<'a> {
    members: Members<'a>,
    pub(crate) posterior: Posterior,
}

impl<'a> FleetModel<'a> {
    pub(crate) fn new(members: Members<'a>, variation: Variation) -> Result<Self, Error> {
        let config = members.config;
        if config.prior().guess().is_none() && config.prior().known_process().is_none() {
            check_without_prior(&members, variation)?;
        }
        let posterior = Posterior::new(&members, variation);
        Ok(Self {
            posterior: posterior.map_err(|error| config.explain(error))?,
            members,
        })
    }

    pub(crate) fn members(&self) -> &[Member<'a>] {
        &self.members.list
    }

    /// The belief about a unit whose relative rate is 1.
    pub(crate) fn average_unit(&self) -> Result<Box<Belief<f64, MAX_CELLS>>, Error> {
        let belief = self.posterior.average_unit().map(Box::new);
        belief.map_err(|error| self.members.config.explain(error))
    }

    /// What is known of each member. `average` is the plan of the average unit.
    pub(crate) fn plans(&self, average: &Plan<f64>) -> Result<Vec<Own>, Error> {
        Pass::new(&self.members, &self.posterior).plans(average)
    }

    /// The forecast of each member that still runs.
    pub(crate) fn forecasts(&self, horizon: f64) -> Result<Vec<Forecast<f64>>, Error> {
        Pass::new(&self.members, &self.posterior).forecasts(horizon)
    }

    /// For the members with these `numbers`, the relative rates below which these `shares` of
    /// their posteriors lie.
    pub(crate) fn rate_quantiles(
        &self,
        numbers: &[usize],
        shares: [f64; 2],
    ) -> Result<Vec<[f64; 2]>, Error> {
        let (draws, members) = (Draws::new(&self.posterior), &self.members);
        let quantiles = numbers
            .par_iter()
            .map(|&number| draws.quantiles(members, &members.list[number], shares));
        let quantiles: Result<_, _> = quantiles.collect();
        quantiles.map_err(|error| members.config.explain(error))
    }

    /// The posterior that the same members give under another `variation`.
    pub(crate) fn under(&self, variation: Variation) -> Option<Posterior> {
        Posterior::new(&self.members, variation).ok()
    }
}

/// For each shape of `grid`: that shape, the log-likelihood of `members` at the best level, and
/// that level. The relative rates have this `variation`.
pub(crate) fn profile(
    members: &Members<'_>,
    variation: f64,
    grid: ShapeGrid<f64>,
) -> Option<Vec<[f64; 3]>> {
    let tally = Tally::new(members, grid).ok()?;
    let cells = tally.columns.iter().map(|column| {
        let level = Level::new(LevelPrior::Flat, 0.0, column, tally.failures());
        match level.peak(variation::variance(variation)) {
            Ok(peak) => [column.shape, peak.height, peak.log_level.exp()],
            Err(_) => [column.shape, f64::NEG_INFINITY, 1.0],
        }
    });
    Some(cells.collect())
}

/// Refuses a fleet for which a non-informative prior has no answer.
fn check_without_prior(members: &Members<'_>, variation: Variation) -> Result<(), Error> {
    let config = members.config;
    let explain = |error| config.explain(error);
    let blank = members
        .blank::<MAX_CELLS>(config.prior().grid())
        .map_err(explain)?;
    let needed = match variation {
        Variation::Given(0.0) => 1,
        _ => FEWEST_WITHOUT_PRIOR,
    };
    let (mut observed, mut failed) = (0, false);
    for member in &members.list {
        let evidence = member.evidence(&blank).map_err(explain)?;
        if evidence.oldest_age() > 0.0 {
            let mut cells = evidence
                .likelihood(members.reference_age)
                .map_err(explain)?;
            observed += usize::from(cells.next().is_some_and(|cell| cell.exposure() > 0.0));
        }
        failed |= evidence.failures() > 0;
        if failed && observed >= needed {
            return Ok(());
        }
    }
    if !failed || observed == 0 {
        return Err(explain(wearout_core::Error::NoFailureYet));
    }
    Err(config.fleet_error(format!(
        "with prior.kind = \"non-informative\", fleet.variation needs at least five units that have \
         run, and there {}: so few leave the average unit's rate without bound; use a \
         \"gamma-beta\" prior, or take out [fleet]",
        match observed {
            1 => "is 1".to_owned(),
            more => format!("are {more}"),
        }
    )))
}
