//! Each unit's own rate, plan and forecast.

use std::collections::HashMap;

use rayon::prelude::*;
use wearout_core::{Evidence, Forecast, Plan, Planner, Unit};

use super::member::{Member, Members};
use super::posterior::Posterior;
use super::unit_belief::{Estimate, Tables};
use super::window::FEW_CELLS;
use crate::Error;
use crate::compute::trust::planning_work;
use crate::input::config::MAX_CELLS;
use crate::input::log::quoted;

/// Beyond this [`planning_work`] for all units together, those that are nearly alike share a plan.
const BUDGET: f64 = 2e7;
/// A plan with less work for each cell is made sooner than it is looked up.
const QUICK: f64 = 2.0;

/// What is known of one unit.
#[derive(Clone, Copy)]
pub(crate) struct Own {
    pub(crate) failures: u32,
    /// Those that the average unit expects in the same time and at the same ages.
    pub(crate) average_failures: f64,
    /// Those that it expects at its own rate.
    pub(crate) fitted_failures: f64,
    pub(crate) relative_rate: f64,
    pub(crate) state: Unit<f64>,
    /// `None` if it no longer runs.
    pub(crate) plan: Option<Plan<f64>>,
}

impl Own {
    /// Its expected rate over that of the average unit. Where the average is uncertain, this is a
    /// little less than the relative rate, which is the mean of that ratio.
    pub(crate) fn rate_factor(&self) -> f64 {
        if self.average_failures > 0.0 {
            self.fitted_failures / self.average_failures
        } else {
            1.0
        }
    }
}

/// Units whose rates and shapes agree to about 1%, and whose rates are about as certain.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Likeness([i32; 3]);

/// A pass over the units, once the posterior is known.
pub(super) struct Pass<'a> {
    members: &'a Members<'a>,
    posterior: &'a Posterior,
    tables: Tables<'a>,
}

impl<'a> Pass<'a> {
    pub(super) fn new(members: &'a Members<'a>, posterior: &'a Posterior) -> Self {
        Self {
            members,
            posterior,
            tables: Tables::new(posterior, members),
        }
    }

    /// One for each member. `average` is the plan of the average unit.
    pub(super) fn plans(&self, average: &Plan<f64>) -> Result<Vec<Own>, Error> {
        let work = planning_work(self.members.config);
        let total = work * (self.members.list.len() * self.tables.frame.len()) as f64;
        let shared_at = (work > QUICK && total > BUDGET).then(|| average.schedule().age());
        if self.tables.frame.len() <= FEW_CELLS {
            self.plans_with::<FEW_CELLS>(shared_at)
        } else {
            self.plans_with::<MAX_CELLS>(shared_at)
        }
    }

    /// One for each member that still runs.
    pub(super) fn forecasts(&self, horizon: f64) -> Result<Vec<Forecast<f64>>, Error> {
        if self.tables.frame.len() <= FEW_CELLS {
            self.forecasts_with::<FEW_CELLS>(horizon)
        } else {
            self.forecasts_with::<MAX_CELLS>(horizon)
        }
    }

    fn forecasts_with<const CELLS: usize>(
        &self,
        horizon: f64,
    ) -> Result<Vec<Forecast<f64>>, Error> {
        let running: Vec<_> = self
            .members
            .list
            .iter()
            .copied()
            .filter(Member::is_running)
            .collect();
        let forecasts = self.each::<CELLS, _>(&running, |_, evidence, estimate| {
            let forecast = self.tables.belief(estimate)?.forecast(evidence, horizon)?;
            Ok(forecast.under(self.members.config.policy()))
        });
        forecasts.map_err(|(_, error)| Error::input(format!("the horizon {horizon}: {error}")))
    }

    /// With `shared_at`, units that are alike at that age get the plan of the first of them.
    fn plans_with<const CELLS: usize>(&self, shared_at: Option<f64>) -> Result<Vec<Own>, Error> {
        let Members { config, list, .. } = self.members;
        let explain = |(member, error): (Member<'_>, _)| {
            let (name, cause) = (quoted(&member.name()), config.explain(error));
            Error::input(format!("unit {name} has no plan of its own: {cause}"))
        };
        let plan = |estimate: &Estimate| {
            Planner::new(&self.tables.belief::<CELLS>(estimate)?, config.policy())?.best()
        };
        let own = |evidence: &Evidence<f64, CELLS>, estimate: &Estimate, plan| Own {
            failures: evidence.failures(),
            average_failures: estimate.average_failures,
            fitted_failures: estimate.fitted_failures,
            relative_rate: estimate.relative_rate,
            state: evidence.unit(),
            plan,
        };
        let Some(age) = shared_at else {
            let units = self.each(list, |member, evidence, estimate| {
                let plan = member.is_running().then(|| plan(estimate)).transpose()?;
                Ok(own(evidence, estimate, plan))
            });
            return units.map_err(explain);
        };

        let likeness = self.likeness(age);
        let units = self.each(list, |member, evidence, estimate| {
            let likeness = member.is_running().then(|| likeness(estimate));
            Ok((own(evidence, estimate, None), likeness))
        });
        let units = units.map_err(explain)?;
        let (mut numbers, mut firsts) = (HashMap::new(), Vec::new());
        for (&member, (_, likeness)) in list.iter().zip(&units) {
            if let Some(likeness) = *likeness {
                numbers.entry(likeness).or_insert_with(|| {
                    firsts.push(member);
                    firsts.len() - 1
                });
            }
        }
        let plans = self.each::<CELLS, _>(&firsts, |_, _, estimate| plan(estimate));
        let plans = plans.map_err(explain)?;
        let with_plan = |(own, likeness): (Own, Option<Likeness>)| Own {
            plan: likeness.map(|likeness| plans[numbers[&likeness]]),
            ..own
        };
        Ok(units.into_iter().map(with_plan).collect())
    }

    /// Sorts units by the failures that they expect by `age`, the shape there, and their spread.
    fn likeness(&self, age: f64) -> impl Fn(&Estimate) -> Likeness + Sync {
        let Posterior {
            cells,
            reference_age,
            ..
        } = self.posterior;
        let weights = cells.iter().map(|cell| {
            let weight = cell.probability * (age / reference_age).powf(cell.shape);
            (weight, weight * cell.shape)
        });
        let weights: Vec<_> = weights.collect();
        move |estimate| {
            let (mut failures, mut shapes) = (0.0, 0.0);
            for (rate, weights) in estimate.rates.iter().zip(&weights) {
                failures += rate * weights.0;
                shapes += rate * weights.1;
            }
            let places = [
                failures.ln() / 0.01,
                shapes / failures / 0.01,
                estimate.spread.ln_1p() / 0.05,
            ];
            Likeness(places.map(|place| place.floor() as i32))
        }
    }

    /// What `work` makes of each of `list`, or the first member for which it fails.
    fn each<const CELLS: usize, T: Send>(
        &self,
        list: &[Member<'a>],
        work: impl Fn(&Member<'_>, &Evidence<f64, CELLS>, &Estimate) -> Result<T, wearout_core::Error>
        + Sync,
    ) -> Result<Vec<T>, (Member<'a>, wearout_core::Error)> {
        let blank = (self.tables.frame.grid()).and_then(|grid| self.members.blank::<CELLS>(grid));
        let one = |member: &Member<'_>| {
            let evidence = member.evidence(blank.as_deref().map_err(|&error| error)?)?;
            work(member, &evidence, &self.tables.estimate(&evidence)?)
        };
        let results: Vec<_> = list.par_iter().map(one).panic_fuse().collect();
        let results = results.into_iter().zip(list);
        results
            .map(|(result, &member)| result.map_err(|error| (member, error)))
            .collect()
    }
}
