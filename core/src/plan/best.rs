//! The best schedule, and what it asks of one unit.

use super::schedule::{Rates, Schedule};
use super::search::ValueScale;
use crate::learn::Unit;
use crate::numeric::Real;

/// What to do next with a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Action {
    /// Keep it running until it fails, and then repair it or, if it is a part, replace it. Nothing is due.
    Run,
    /// Give it preventive maintenance when that is due.
    Maintain,
    /// Replace it when that is due.
    Replace,
}

impl Action {
    /// `run`, `maintain` or `replace`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Run => "run",
            Self::Maintain => "maintain",
            Self::Replace => "replace",
        }
    }
}

/// The best schedule under a belief and a policy.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Plan<F> {
    pub(crate) extensions: u8,
    pub(crate) warranty_end: F,
    pub(crate) periods: u8,
    pub(crate) period_length: F,
    pub(crate) max_age: F,
    pub(crate) at_max_age: bool,
    pub(crate) at_max_periods: bool,
    pub(crate) rates: Rates<F>,
    pub(crate) value_scale: Option<ValueScale<F>>,
    /// These two are 0 unless the plan is for a part.
    pub(crate) run_to_failure: F,
    pub(crate) failure_probability: F,
}

impl<F: Real> Plan<F> {
    /// The age at which to replace a unit, or `None` to keep it running: no replacement before
    /// [`max_age`](Self::max_age) pays. The rates are then those of replacing at that age.
    pub fn replace_at_age(&self) -> Option<F> {
        (!self.at_max_age).then(|| self.last_age())
    }

    /// The expected cost per unit of time.
    pub fn cost_rate(&self) -> F {
        self.rates.cost
    }

    /// The expected downtime per unit of time, if the policy has downtime.
    pub fn downtime_rate(&self) -> Option<F> {
        self.rates.downtime
    }

    /// The weighted value of cost and downtime, if the policy has downtime. It is 1 for a plan that
    /// is the best for both.
    pub fn value(&self) -> Option<F> {
        self.value_of(&self.rates)
    }

    /// The value of another schedule's `rates`, on the same scale as [`value`](Self::value). Only a
    /// schedule outside the policy's limits can be above that.
    pub fn value_of(&self, rates: &Rates<F>) -> Option<F> {
        Some(self.value_scale?.value(rates.cost, rates.downtime?))
    }

    /// For a [part](crate::Policy::for_part), the cost per unit of time of running to failure, which
    /// is that of replacing at [`max_age`](Self::max_age).
    pub fn run_to_failure_cost_rate(&self) -> Option<F> {
        (self.run_to_failure > F::ZERO).then_some(self.run_to_failure)
    }

    /// For a part, the share of that cost which the plan saves. It is negative if the plan pays more
    /// to have less downtime.
    pub fn saving(&self) -> Option<F> {
        Some(F::ONE - self.cost_rate() / self.run_to_failure_cost_rate()?)
    }

    /// For a part, the chance that a new one fails before the plan would replace it.
    pub fn failure_probability(&self) -> Option<F> {
        self.run_to_failure_cost_rate()
            .map(|_| self.failure_probability)
    }

    /// How many warranty extensions to buy.
    pub fn extensions(&self) -> u32 {
        self.extensions.into()
    }

    /// The age at which the warranty ends with those extensions. 0 without a warranty.
    pub fn warranty_end(&self) -> F {
        self.warranty_end
    }

    /// The number of periods from the warranty's end to the replacement. A maintenance follows each
    /// but the last, so 1 means none.
    pub fn periods(&self) -> u32 {
        self.periods.into()
    }

    /// The length of each period. 0 means to replace as the warranty ends.
    pub fn period_length(&self) -> F {
        self.period_length
    }

    /// Whether the plan has as many periods as the policy allows, so that more might be better.
    pub fn is_at_max_periods(&self) -> bool {
        self.at_max_periods
    }

    /// The latest replacement age that was considered.
    pub fn max_age(&self) -> F {
        self.max_age
    }

    /// The plan as a schedule, to be [evaluated](crate::Planner::evaluate) under another belief.
    pub fn schedule(&self) -> Schedule<F> {
        Schedule {
            age: self.last_age(),
            extensions: Some(self.extensions()),
            periods: self.periods(),
        }
    }

    /// What `unit` needs next, and at what age. The age may have passed.
    ///
    /// A maintenance is due one period after the previous one, or after the warranty's end. It is
    /// left out when less than half a period would remain before an advised replacement.
    pub fn next_action(&self, unit: &Unit<F>) -> (Action, Option<F>) {
        if self.periods > 1 {
            let since = unit
                .last_maintenance()
                .unwrap_or(F::ZERO)
                .at_least(self.warranty_end);
            let due = since + self.period_length;
            let has_time =
                due.at_least(unit.age()) + F::of(0.5) * self.period_length < self.last_age();
            if has_time || self.at_max_age {
                return (Action::Maintain, Some(due));
            }
        }
        self.replace_at_age()
            .map_or((Action::Run, None), |age| (Action::Replace, Some(age)))
    }

    fn last_age(&self) -> F {
        let planned = self.warranty_end + F::count(self.periods()) * self.period_length;
        if self.at_max_age {
            self.max_age
        } else {
            planned
        }
    }
}
