//! The answer for the unit now running.

use crate::error::Error;
use crate::input::Policy;
use crate::numeric::{Pause, Real};
use crate::plan::{Action, Plan, Planner};
use crate::{Belief, Unit};

/// What to do with the running unit, when, and how sure that is.
///
/// [`Advisor::forecast`](crate::Advisor::forecast) adds the failures to expect over a horizon.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Advice<F> {
    pub(crate) action: Action,
    pub(crate) due_age: Option<F>,
    pub(crate) age: F,
    pub(crate) plan: Plan<F>,
    pub(crate) failures: u32,
    pub(crate) shape_mean: F,
    pub(crate) wear_out_probability: F,
}

impl<F: Real> Advice<F> {
    /// Plans for `unit` under a belief that has learned from so many `failures`.
    #[inline(always)]
    pub(crate) fn of<const CELLS: usize>(
        belief: &Belief<F, CELLS>,
        policy: &Policy<F>,
        unit: &Unit<F>,
        failures: u32,
        pause: Pause<'_>,
    ) -> Result<Self, Error> {
        let plan = Planner::with_pause(belief, policy, pause)?.best()?;
        let (action, due_age) = plan.next_action(unit);
        Ok(Self {
            action,
            due_age,
            age: unit.age(),
            plan,
            failures,
            shape_mean: belief.shape_mean(),
            wear_out_probability: belief.wear_out_probability(),
        })
    }

    /// What the unit needs next.
    pub fn action(&self) -> Action {
        self.action
    }

    /// The age at which that is due, or `None` for [`Action::Run`].
    pub fn due_age(&self) -> Option<F> {
        self.due_age
    }

    /// The time until it is due, which is negative when it is overdue.
    pub fn time_left(&self) -> Option<F> {
        self.due_age.map(|due| due - self.age)
    }

    /// Whether the action is due within `time`, or overdue. It is not if nothing is due.
    pub fn is_due_within(&self, time: F) -> bool {
        self.time_left().is_some_and(|left| left <= time)
    }

    /// The unit's age at the latest event.
    pub fn age(&self) -> F {
        self.age
    }

    /// The plan's expected cost per unit of time.
    pub fn cost_rate(&self) -> F {
        self.plan.cost_rate()
    }

    /// The whole plan that the action is a step of.
    pub fn plan(&self) -> &Plan<F> {
        &self.plan
    }

    /// The number of failures that it has learned from.
    pub fn failures(&self) -> u32 {
        self.failures
    }

    /// The mean of the Weibull shape. Above 1, failures come faster with age.
    pub fn shape_mean(&self) -> F {
        self.shape_mean
    }

    /// The probability that the shape is above 1. Below about 0.9, an advised replacement rests on
    /// weak evidence.
    pub fn wear_out_probability(&self) -> F {
        self.wear_out_probability
    }
}
