//! The strategies: what an owner learns from events, and when that changes the plan.

use serde::Serialize;
use wearout_core::{Advisor, Error, Event, Plan, Planner, Policy};

use super::{refit::Logbook, terms::Terms};
use crate::stop;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Strategy {
    /// The plan from the prior, for every life.
    Fixed,
    /// The best plan for the maximum-likelihood fit, made at each replacement.
    Refit,
    /// The advisor's plan, made at each replacement.
    EachLife,
    /// The advisor's plan, made again after each failure and whenever a job falls due.
    EachEvent,
}

impl Strategy {
    pub(crate) const ALL: [Self; 4] = [Self::Fixed, Self::Refit, Self::EachLife, Self::EachEvent];
}

/// Someone who keeps a machine by one strategy, and knows only what its events tell them.
#[derive(Clone)]
pub(super) struct Owner<'a, const CELLS: usize> {
    strategy: Strategy,
    terms: &'a Terms,
    plan: Plan<f64>,
    advisor: Advisor<f64, CELLS>,
    logbook: Logbook,
    unanswered: u64,
    /// All that it has seen, if it is an [observer](Self::observer).
    seen: Option<Vec<Event<f64>>>,
}

impl<'a, const CELLS: usize> Owner<'a, CELLS> {
    pub(super) fn new(strategy: Strategy, terms: &'a Terms, fresh: &Advisor<f64, CELLS>) -> Self {
        Self {
            strategy,
            terms,
            plan: terms.first_plan,
            advisor: fresh.clone(),
            logbook: Logbook::default(),
            unanswered: 0,
            seen: None,
        }
    }

    /// One who keeps to the prior's plan, and writes every event down.
    pub(super) fn observer(terms: &'a Terms, fresh: &Advisor<f64, CELLS>) -> Self {
        Self {
            seen: Some(Vec::new()),
            ..Self::new(Strategy::Fixed, terms, fresh)
        }
    }

    /// What an [observer](Self::observer) has written down.
    pub(super) fn into_events(self) -> Vec<Event<f64>> {
        self.seen.unwrap_or_default()
    }

    pub(super) fn plan(&self) -> &Plan<f64> {
        &self.plan
    }

    /// How often the core had no new plan, so that the old one stood.
    pub(super) fn unanswered(&self) -> u64 {
        self.unanswered
    }

    /// The failures that the advisor has been told of.
    #[cfg(test)]
    pub(super) fn failures(&self) -> u32 {
        self.advisor.evidence().failures()
    }

    pub(super) fn keeps_log(&self) -> bool {
        self.strategy != Strategy::Fixed || self.seen.is_some()
    }

    pub(super) fn see(&mut self, event: Event<f64>) -> Result<(), Error> {
        stop::check();
        // A log says that a failed part was replaced. An advisor knows it.
        let ends_life = self.terms.policy.is_part() && matches!(event, Event::Failure(_));
        let logged = [event]
            .into_iter()
            .chain(ends_life.then(|| Event::Replacement(event.age())));
        match self.strategy {
            Strategy::Fixed => {
                if let Some(seen) = &mut self.seen {
                    seen.extend(logged);
                }
            }
            Strategy::Refit => {
                logged.for_each(|event| self.logbook.record(event, &self.terms.policy))
            }
            Strategy::EachLife | Strategy::EachEvent => self.advisor.record(event)?,
        }
        Ok(())
    }

    /// Plans a life, and with it the extensions to buy.
    pub(super) fn plan_new_unit(&mut self) {
        let policy = &self.terms.policy;
        match self.strategy {
            Strategy::Refit if self.logbook.failures() >= 2 => {
                let fit = self.logbook.fit(policy);
                self.adopt(fit.and_then(|fit| Planner::new(&fit.belief, policy)?.best()));
            }
            Strategy::EachLife | Strategy::EachEvent
                if self.advisor.evidence().oldest_age() > 0.0 =>
            {
                self.adopt(self.advice(policy));
            }
            _ => {}
        }
    }

    /// Plans the rest of a life, if the strategy does. The extensions are bought by now.
    pub(super) fn reconsider(&mut self) {
        if self.strategy == Strategy::EachEvent {
            self.adopt(self.advice(self.terms.bought(self.plan.extensions())));
        }
    }

    fn advice(&self, policy: &Policy<f64>) -> Result<Plan<f64>, Error> {
        Planner::new(&self.advisor.belief()?, policy)?.best()
    }

    fn adopt(&mut self, plan: Result<Plan<f64>, Error>) {
        match plan {
            Ok(plan) => self.plan = plan,
            Err(_) => self.unanswered += 1,
        }
    }
}
