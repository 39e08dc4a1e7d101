//! What it pays to tell units apart: simulated fleets, each planned for in three ways.

use rand::Rng;
use rand_distr::{Distribution, Gamma};
use serde::Serialize;
use wearout_core::{Advisor, Belief, Event, Evidence, Plan, Planner};

use super::excess::{Excess, Score, excesses};
use super::owner::Owner;
use super::terms::Terms;
use super::truth::{FEWEST_FAILURES, Population, Truth};
use super::{Experiment, life, part_life};
use crate::compute::fleet::{FleetModel, Member, Members};
use crate::compute::monte_carlo::{in_parallel, stream};
use crate::input::config::{MAX_CELLS, Variation};
use crate::progress::Progress;
use crate::{Config, Error, stop};

/// How the units of a fleet are learned from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Treatment {
    /// All have one rate, and one plan.
    Alike,
    /// Each has only the prior and its own events.
    Alone,
    /// As `[fleet]` does it.
    Differing,
}

impl Treatment {
    const ALL: [Self; 3] = [Self::Alike, Self::Alone, Self::Differing];
}

/// It displays as the text of `wearout simulate --units`, and serialises as its JSON. Keys may be
/// added, and never renamed or removed.
#[derive(Debug, Serialize)]
pub(crate) struct FleetSavings {
    pub(crate) fleets: u32,
    pub(crate) units: u32,
    pub(crate) lives: u32,
    pub(crate) seed: u64,
    pub(crate) max_age: f64,
    pub(crate) scenarios: Vec<FleetScenario>,
}

#[derive(Debug, Serialize)]
pub(crate) struct FleetScenario {
    pub(crate) rate_factor: f64,
    /// The true one.
    pub(crate) variation: f64,
    pub(crate) strategies: [FleetOutcome; Treatment::ALL.len()],
}

#[derive(Debug, Serialize)]
pub(crate) struct FleetOutcome {
    pub(crate) strategy: Treatment,
    pub(crate) cost: Excess,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) downtime: Option<Excess>,
    /// The units that got no new plan, and kept the prior's.
    pub(crate) unanswered: u64,
}

/// The rates of all units of one fleet under one treatment, added up.
#[derive(Clone, Copy, Default)]
struct Total {
    cost: Score,
    downtime: Score,
    unanswered: u64,
}

/// What all fleets of an experiment share.
struct Setting<'a> {
    /// With the policy of `terms`.
    config: Config,
    terms: &'a Terms,
    advisor: Advisor<f64, MAX_CELLS>,
    population: Population,
    lives: u32,
}

impl Experiment<'_> {
    /// Draws a fleet of `units` in place of each machine, for each of the true `variations`.
    pub(crate) fn run_fleets(&self, units: u32, variations: &[f64]) -> Result<FleetSavings, Error> {
        let population = self.population()?;
        let terms = Terms::new(self.config)?;
        let advisor = Advisor::new(*self.config.prior(), terms.policy);
        let setting = Setting {
            config: self.config.with_policy(terms.policy),
            terms: &terms,
            advisor: advisor.map_err(|error| self.config.explain(error))?,
            population,
            lives: self.lives,
        };
        let count = (self.rate_factors.len() * variations.len()) as u64;
        let progress = Progress::new("simulating", Some(count * u64::from(self.machines)));
        let mut scenarios = Vec::new();
        for &rate_factor in self.rate_factors {
            for &variation in variations {
                let fleets = in_parallel(self.machines, |fleet| {
                    let random =
                        |unit: u32| stream(self.seed, u64::from(fleet) << 32 | u64::from(unit));
                    let totals = setting
                        .draw(rate_factor, variation, units, random)
                        .and_then(|units| setting.totals(&units));
                    progress.advance(1);
                    totals.map_err(|error| {
                        let cause = self.config.explain(error);
                        Error::input(format!("fleet {fleet} cannot be simulated: {cause}"))
                    })
                })?;
                scenarios.push(FleetScenario {
                    rate_factor,
                    variation,
                    strategies: Treatment::ALL.map(|treatment| outcome(treatment, &fleets)),
                });
            }
        }
        Ok(FleetSavings {
            fleets: self.machines,
            units,
            lives: self.lives,
            seed: self.seed,
            max_age: terms.first_plan.max_age(),
            scenarios,
        })
    }
}

type Drawn = (Truth, Vec<Event<f64>>);

impl Setting<'_> {
    /// Each unit's truth, and the events of its lives under the prior's plan. The fleet has the
    /// stream of `random` numbers 0, and each unit one after that.
    fn draw<R: Rng>(
        &self,
        rate_factor: f64,
        variation: f64,
        units: u32,
        random: impl Fn(u32) -> R,
    ) -> Result<Vec<Drawn>, wearout_core::Error> {
        let (shape, level) = self.population.draw(&mut random(0));
        let rates = Gamma::new(variation.powi(-2), variation.powi(2));
        let rates = rates.ok().filter(|_| variation > 1e-9);
        let unit = |number| {
            let mut random = random(number);
            let rate = rates.map_or(1.0, |rates| rates.sample(&mut random));
            let failures = (level * rate_factor * rate).max(FEWEST_FAILURES);
            let truth = Truth::new(shape, self.population.reference_age, failures)?;
            let mut owner = Owner::observer(self.terms, &self.advisor);
            for _ in 0..self.lives {
                if self.terms.policy.is_part() {
                    part_life::live(&truth, &mut owner, &mut random)?;
                } else {
                    life::live(&truth, self.terms, &mut owner, &mut random)?;
                }
            }
            Ok((truth, owner.into_events()))
        };
        (1..=units).map(unit).collect()
    }

    /// What the plans of each treatment cost in truth, in the order of [`Treatment::ALL`].
    fn totals(&self, units: &[Drawn]) -> Result<[Total; 3], wearout_core::Error> {
        let (config, policy) = (&self.config, &self.terms.policy);
        let plan = |evidence: &Evidence<f64, MAX_CELLS>| {
            let belief = Belief::new(config.prior(), evidence).ok()?;
            Planner::new(&belief, policy).ok()?.best().ok()
        };
        let blank = Evidence::for_policy(config.prior().grid(), policy)?;
        let (mut pooled, mut alone) = (blank.clone(), Vec::new());
        for (_, events) in units {
            stop::check();
            let mut own = blank.clone();
            events.iter().try_for_each(|&event| own.record(event))?;
            pooled.merge(&own)?;
            alone.push(plan(&own));
        }
        let alike = plan(&pooled);
        let differing = self.differing(units, pooled.oldest_age());

        let mut totals = [Total::default(); 3];
        for (number, (truth, _)) in units.iter().enumerate() {
            stop::check();
            let planner = Planner::new(&truth.belief, policy)?;
            let best = planner.best()?;
            let differing = differing.as_ref().and_then(|plans| plans[number]);
            for (total, plan) in totals.iter_mut().zip([alike, alone[number], differing]) {
                let rates = planner.evaluate(&plan.unwrap_or(self.terms.first_plan).schedule())?;
                total.cost.spent += rates.cost_rate();
                total.cost.ideal += best.cost_rate();
                total.downtime.spent += rates.downtime_rate().unwrap_or(0.0);
                total.downtime.ideal += best.downtime_rate().unwrap_or(0.0);
                total.unanswered += u64::from(plan.is_none());
            }
        }
        Ok(totals)
    }

    fn differing(&self, units: &[Drawn], oldest: f64) -> Option<Vec<Option<Plan<f64>>>> {
        let list = units.iter().map(|(_, events)| Member::Unnamed(events));
        let members = Members::new(&self.config, list.collect(), oldest);
        let variation = self.config.variation().unwrap_or(Variation::Learn);
        let units = FleetModel::new(members, variation)
            .ok()?
            .plans(&self.terms.first_plan)
            .ok()?;
        Some(units.into_iter().map(|unit| unit.plan).collect())
    }
}

fn outcome(treatment: Treatment, fleets: &[[Total; 3]]) -> FleetOutcome {
    let of = |treatment: Treatment| fleets.iter().map(move |totals| totals[treatment as usize]);
    let measure = |score: fn(Total) -> Score| {
        let scores = |treatment| of(treatment).map(score).collect::<Vec<_>>();
        excesses(&scores(treatment), &scores(Treatment::Differing))
    };
    let has_downtime = of(treatment).all(|total| total.downtime.ideal > 0.0);
    FleetOutcome {
        strategy: treatment,
        cost: measure(|total| total.cost),
        downtime: has_downtime.then(|| measure(|total| total.downtime)),
        unanswered: of(treatment).map(|total| total.unanswered).sum(),
    }
}
