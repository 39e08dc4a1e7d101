//! Finds the best plan for a belief and a policy.

use core::fmt;

use crate::error::Error;
use crate::input::{Policy, check};
use crate::learn::Belief;
use crate::linked::{Method, Planning};
use crate::numeric::{Pause, Real};
use crate::plan::cycle::{Cycle, Terms};
use crate::plan::search::{Best, cost_at, rate_at};
use crate::plan::{Plan, Rates, Schedule};

/// Finds the best plan under a belief and a policy, and prices any other schedule.
///
/// ```
/// use wearout_core::named::{Prices, WeibullParameters};
/// use wearout_core::{Advisor, Costs, Planner, Policy, Prior, Schedule, Weibull};
///
/// let pump = Weibull::from_parameters(WeibullParameters { scale: 1000.0, shape: 2.0 })?;
/// let policy = Policy::new(Costs::from_prices(Prices { replacement: 900.0, repair: 100.0 })?);
/// let advisor = Advisor::<f64, 1>::new(Prior::known(pump), policy)?;
/// let belief = advisor.belief()?;
/// let planner = Planner::new(&belief, &policy)?;
///
/// let best = planner.best()?;
/// let present = planner.evaluate(&Schedule::replace_at(1000.0)?)?;
/// assert!((best.cost_rate() - 0.6).abs() < 1e-9 && (present.cost_rate() - 1.0).abs() < 1e-9);
///
/// // Spare parts cost three times as much once the model is out of production.
/// let repair = |age| if age < 2500.0 { 100.0 } else { 300.0 };
/// let age = planner.with_repair_cost(&repair).best()?.replace_at_age();
/// assert!(age.is_some_and(|age| (age - 2500.0).abs() < 0.01));
/// # Ok::<(), wearout_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Planner<'a, F: Real> {
    terms: Terms<'a, F>,
    planning: Planning<F>,
}

impl<F: Real> fmt::Debug for Planner<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Planner").finish_non_exhaustive()
    }
}

impl<'a, F: Real> Planner<'a, F> {
    /// A planner for units that fail as `belief` says.
    ///
    /// # Errors
    ///
    /// [`Error::EndlessWarranty`] if a renewing warranty is expected to go on for ever.
    #[inline(always)]
    pub fn new<const CELLS: usize>(
        belief: &'a Belief<F, CELLS>,
        policy: &'a Policy<F>,
    ) -> Result<Self, Error> {
        Self::with_pause(belief, policy, Pause::NONE)
    }

    /// Like [`new`](Self::new), for a planner that lets its caller run between its steps.
    #[inline(always)]
    pub(crate) fn with_pause<const CELLS: usize>(
        belief: &'a Belief<F, CELLS>,
        policy: &'a Policy<F>,
        pause: Pause<'a>,
    ) -> Result<Self, Error> {
        let longest = || F::of(100.0) * belief.longest_age().at_least(policy.warranty_end());
        let max_age = policy.max_age().unwrap_or_else(longest);
        let terms = Terms::new(belief, policy, max_age, pause)?;
        Ok(Self {
            terms,
            planning: policy.planning,
        })
    }

    /// Uses `cost`, a function of the unit's age, in place of the policy's repair cost and its rise
    /// with age. The cost of a failure besides its repair still adds to it.
    ///
    /// It must not be negative or decrease, and should be smooth between a few jumps; where that is
    /// seen not to hold, the answer is [`Error::BadRepairCost`]. It is integrated numerically, so a
    /// plan takes thousands of times longer. For a part or under a discount, the answer is
    /// [`Error::Conflict`].
    #[must_use]
    pub fn with_repair_cost(self, cost: &'a dyn Fn(F) -> F) -> Self {
        Self {
            terms: self.terms.with_repair_cost(cost),
            planning: self.planning.general(),
        }
    }

    /// The plan with the lowest cost rate or, with downtime, the highest value.
    ///
    /// # Errors
    ///
    /// [`Error::WarrantyPastMaxAge`], [`Error::BadRepairCost`], [`Error::Precision`], and those of
    /// [`Policy::check`].
    pub fn best(&self) -> Result<Plan<F>, Error> {
        let (terms, scale) = (&self.terms, self.terms.view.scale);
        let best = match (self.planning.get(), &terms.policy.downtime) {
            (Method::Part { best, .. }, _) => best(terms)?,
            (Method::Repair(search), None) => Best::of(search.cheapest(terms)?),
            (Method::Repair(_), Some(downtime)) => downtime.balance(terms)?,
        };
        let choice = best.choice;
        Ok(Plan {
            extensions: choice.extensions as u8,
            warranty_end: terms.policy.warranty.end(choice.extensions),
            periods: choice.periods as u8,
            period_length: choice.period * scale,
            max_age: terms.max_age,
            at_max_age: choice.at_max_age,
            at_max_periods: terms
                .policy
                .maintenance
                .is_some_and(|m| m.max_periods == choice.periods),
            rates: Rates {
                cost: terms.per_time(choice.value)?,
                downtime: best.balance.map(|balance| balance.0),
            },
            value_scale: best.balance.map(|balance| balance.1),
            run_to_failure: best.run_to_failure,
            failure_probability: best.failure_probability,
        })
    }

    /// The rates of any `schedule`, even one beyond the policy's latest age or most periods.
    /// [`Plan::value_of`] gives its value.
    ///
    /// # Errors
    ///
    /// [`Error::ImpossibleSchedule`], [`Error::BadRepairCost`], [`Error::Precision`], and those of
    /// [`Policy::check`].
    pub fn evaluate(&self, schedule: &Schedule<F>) -> Result<Rates<F>, Error> {
        let (terms, warranty) = (&self.terms, &self.terms.policy.warranty);
        let extensions = schedule.extensions.unwrap_or(warranty.extensions().start);
        let after_warranty = schedule.age - warranty.end(extensions);
        if schedule.age == F::ZERO
            || after_warranty < F::of(-4.0) * F::EPSILON * schedule.age
            || (extensions > 0 && warranty.extension.is_none())
            || (schedule.periods > 1 && terms.policy.maintenance.is_none())
        {
            return Err(Error::ImpossibleSchedule);
        }
        if let Method::Part { rates, .. } = self.planning.get() {
            let rates = rates(terms, schedule.age / terms.view.scale)?;
            return Ok(Rates {
                cost: terms.per_time(rates.cost)?,
                downtime: rates
                    .downtime
                    .map(|rate| terms.per_time(rate))
                    .transpose()?,
            });
        }
        let phase = terms.phase(extensions);
        let cycle = Cycle {
            terms,
            phase: &phase,
            periods: schedule.periods,
        };
        let period = after_warranty.at_least(F::ZERO) / terms.view.scale / F::count(cycle.periods);
        let rate = |tariff| terms.per_time(rate_at(&cycle, &tariff, period)?);
        Ok(Rates {
            cost: terms.per_time(cost_at(&cycle, period)?)?,
            downtime: terms
                .policy
                .downtime
                .map(|downtime| rate(downtime.tariff(&cycle)))
                .transpose()?,
        })
    }

    /// The total price at which `count` extensions, or one if `count` is 0, pay for themselves for
    /// an owner who keeps the unit past them. `None` if the warranty cannot be extended.
    ///
    /// A plan weighs more than this does. It may also replace sooner or later for the extensions,
    /// so it can choose some that fail this test, and turn down some that pass it.
    ///
    /// # Errors
    ///
    /// [`Error::BadRepairCost`] and [`Error::Precision`].
    pub fn extension_break_even(&self, count: u32) -> Result<Option<F>, Error> {
        if self.terms.policy.warranty.extension.is_none() {
            return Ok(None);
        }
        match self.terms.saving(count.max(1))? {
            saving if saving.is_nan() && !self.terms.is_smooth() => Err(Error::BadRepairCost),
            saving => check::result(saving).map(Some),
        }
    }
}
