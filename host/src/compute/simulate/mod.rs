//! What the advice is worth: simulated machines, each kept by four strategies with the same luck.
//!
//! ```text
//! Population ─► Truth ─► SimulatedUnit ─► events ─► Owner ─► Course ─► Bill ─► Excess
//! ```
//!
//! `docs/savings.md` defines the excess and says why it is fair.

mod bill;
mod excess;
mod fleets;
mod life;
mod owner;
mod part_life;
mod refit;
mod savings;
mod simulated_unit;
mod terms;
#[cfg(test)]
mod tests;
mod truth;

use wearout_core::{Advisor, Planner};

use crate::Error;
use crate::compute::monte_carlo::{in_parallel, stream};
use crate::figure::figure;
use crate::input::config::{Config, MAX_CELLS};
use crate::progress::Progress;
use bill::Bill;
pub(crate) use excess::Excess;
use excess::{Score, excesses};
pub(crate) use fleets::{FleetOutcome, FleetSavings, FleetScenario, Treatment};
use owner::Owner;
pub(crate) use owner::Strategy;
pub(crate) use savings::{Outcome, Savings, Scenario};
use terms::Terms;
use truth::{Population, Truth};

/// Room for the usual grids. An advisor of this size is far quicker to copy than the largest.
const FEW_CELLS: usize = 64;

/// What to simulate.
pub(crate) struct Experiment<'a> {
    pub(crate) config: &'a Config,
    /// The configuration whose prior the truth is drawn from, if not `config`.
    pub(crate) truth: Option<&'a Config>,
    /// For each scenario, what the drawn failure rates are multiplied by.
    pub(crate) rate_factors: &'a [f64],
    pub(crate) machines: u32,
    pub(crate) lives: u32,
    pub(crate) seed: u64,
}

/// How one machine fared under one strategy.
struct Tally {
    cost: Score,
    downtime: Option<Score>,
    unanswered: u64,
}

impl Experiment<'_> {
    pub(crate) fn run(&self) -> Result<Savings, Error> {
        if self.config.prior().grid().cells() as usize <= FEW_CELLS {
            self.run_with::<FEW_CELLS>()
        } else {
            self.run_with::<MAX_CELLS>()
        }
    }

    fn population(&self) -> Result<Population, Error> {
        let own = Population::new(self.config, "--config")?;
        self.truth
            .map_or(Ok(own), |truth| Population::new(truth, "--truth"))
    }

    fn run_with<const CELLS: usize>(&self) -> Result<Savings, Error> {
        let population = self.population()?;
        let terms = Terms::new(self.config)?;
        let advisor = Advisor::<f64, CELLS>::new(*self.config.prior(), terms.policy);
        let advisor = advisor.map_err(|error| self.config.explain(error))?;
        let steps = u64::from(self.machines) * self.rate_factors.len() as u64;
        let progress = Progress::new("simulating", Some(steps));
        let scenarios = self.rate_factors.iter().map(|&rate_factor| {
            let tallies = in_parallel(self.machines, |machine| {
                let random = &mut stream(self.seed, u64::from(machine) << 32);
                let (shape, failures) = population.draw(random);
                let (age, failures) = (population.reference_age, failures * rate_factor);
                let tallies = Truth::new(shape, age, failures)
                    .and_then(|truth| self.keep(machine, &truth, &terms, &advisor));
                progress.advance(1);
                tallies.map_err(|error| {
                    Error::input(format!(
                        "a machine with shape {} and {} failures by age {} cannot be simulated: {}",
                        figure(shape),
                        figure(failures),
                        figure(age),
                        self.config.explain(error)
                    ))
                })
            })?;
            Ok(summarise(rate_factor, &tallies))
        });
        Ok(Savings {
            machines: self.machines,
            lives: self.lives,
            seed: self.seed,
            max_age: terms.first_plan.max_age(),
            other_truth: self.truth.is_some(),
            scenarios: scenarios.collect::<Result<_, Error>>()?,
        })
    }

    /// Keeps one machine for all its lives under each strategy in turn.
    fn keep<const CELLS: usize>(
        &self,
        machine: u32,
        truth: &Truth,
        terms: &Terms,
        advisor: &Advisor<f64, CELLS>,
    ) -> Result<Vec<Tally>, wearout_core::Error> {
        let best = Planner::new(&truth.belief, &terms.policy)?.best()?;
        let keep = |&strategy| {
            let mut owner = Owner::new(strategy, terms, advisor);
            let (mut bill, mut elapsed) = (Bill::default(), 0.0);
            for life in 1..=self.lives {
                // Every strategy gets the same random numbers for this life of this machine.
                let random = stream(self.seed, u64::from(machine) << 32 | u64::from(life));
                let (charged, length) = if terms.policy.is_part() {
                    let (planned, length) = part_life::live(truth, &mut owner, random)?;
                    (part_life::bill(truth, terms, planned)?, length)
                } else {
                    let course = life::live(truth, terms, &mut owner, random)?;
                    (Bill::expected(truth, terms, &course)?, course.replaced_at)
                };
                bill += charged.discounted(terms.worth(elapsed));
                elapsed += length;
            }
            Ok(Tally {
                cost: Score {
                    spent: bill.cost,
                    ideal: best.cost_rate() * bill.length,
                },
                downtime: best.downtime_rate().map(|rate| Score {
                    spent: bill.downtime,
                    ideal: rate * bill.downtime_length,
                }),
                unanswered: owner.unanswered(),
            })
        };
        Strategy::ALL.iter().map(keep).collect()
    }
}

/// From each machine's tallies, in the order of [`Strategy::ALL`].
fn summarise(rate_factor: f64, machines: &[Vec<Tally>]) -> Scenario {
    let of = |strategy: Strategy| machines.iter().map(move |all| &all[strategy as usize]);
    let measure = |strategy, score: fn(&Tally) -> Option<Score>| {
        let scores = |strategy| of(strategy).map(score).collect::<Option<Vec<_>>>();
        Some(excesses(&scores(strategy)?, &scores(Strategy::EachEvent)?))
    };
    let outcome = |strategy| Outcome {
        strategy,
        cost: measure(strategy, |tally| Some(tally.cost)),
        downtime: measure(strategy, |tally| tally.downtime),
        unanswered: of(strategy).map(|tally| tally.unanswered).sum(),
    };
    Scenario {
        rate_factor,
        strategies: Strategy::ALL.map(outcome),
    }
}
