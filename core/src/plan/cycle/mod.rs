//! The cycle from one new unit to the next: a warranty phase that ends at the age W, then N periods
//! of length τ with a maintenance after each but the last, then a replacement.
//!
//! Ages here are in units of the belief's scale.

mod discounted;
mod maintenance;
mod renewals;
mod wear;

pub(crate) use discounted::{discounted_rate, discounted_saving};
pub(crate) use maintenance::{Periods, maintained};
pub(crate) use renewals::Renewals;
pub(crate) use wear::{Curve, Stretch, Surcharge, Wear, curve_integral};

use crate::error::Error;
use crate::input::{Costs, Discount, Key, Policy, check};
use crate::learn::belief::{Belief, BeliefView};
use crate::numeric::{Jet, Pause, Real};
use wear::Point;

/// A belief and a policy. This is all that cycles have in common, whatever their k, N and τ.
#[derive(Clone, Copy)]
pub(crate) struct Terms<'a, F: Real> {
    pub(crate) view: BeliefView<'a, F>,
    pub(crate) policy: &'a Policy<F>,
    /// In the caller's unit of time.
    pub(crate) max_age: F,
    renewals: Renewals<F>,
    surcharge: Surcharge<'a, F>,
}

/// The warranty phase with some number of extensions.
#[derive(Clone, Copy)]
pub(crate) struct WarrantyPhase<F> {
    /// Its expected cost and length.
    pub(crate) cost: F,
    pub(crate) length: F,
    /// What its extensions cost, which is part of that cost.
    prices: F,
    /// The replacements and the repairs expected in it.
    pub(crate) replacements: F,
    pub(crate) repairs: F,
    /// The time from its end to the latest replacement age. Negative if it ends later.
    pub(crate) room: F,
    end: Point<F>,
}

/// A cycle in which only the length of a period is still open.
#[derive(Clone, Copy)]
pub(crate) struct Cycle<'a, F: Real> {
    pub(crate) terms: &'a Terms<'a, F>,
    pub(crate) phase: &'a WarrantyPhase<F>,
    pub(crate) periods: u32,
}

/// What a cycle is charged, in money or in downtime. Its rate is
/// (`fixed` + `per_failure`·failures + `per_surcharge`·surcharge) / (`length` + Nτ).
#[derive(Clone, Copy)]
pub(crate) struct Tariff<F> {
    pub(crate) fixed: F,
    pub(crate) per_failure: F,
    pub(crate) per_surcharge: F,
    pub(crate) length: F,
}

impl<F: Real> Tariff<F> {
    /// The numerator of the rate. A price of 0 adds 0, even if the failures have overflowed.
    pub(crate) fn amount(&self, wear: &Wear<F>) -> Jet<F> {
        let mut amount = Jet::ZERO;
        if self.per_failure > F::ZERO {
            amount = wear.failures.times(self.per_failure);
        }
        if self.per_surcharge > F::ZERO {
            amount = amount + wear.surcharge.times(self.per_surcharge);
        }
        amount.plus(self.fixed)
    }
}

impl<'a, F: Real> Terms<'a, F> {
    #[inline(always)]
    pub(crate) fn new<const CELLS: usize>(
        belief: &'a Belief<F, CELLS>,
        policy: &'a Policy<F>,
        max_age: F,
        pause: Pause<'a>,
    ) -> Result<Self, Error> {
        let view = || {
            let mut view = belief.view();
            view.mixture.pause = pause;
            view
        };
        let renewals = match policy.warranty.renewal {
            Some(renewal) => (renewal.formula.get())(&view(), renewal.length)?,
            None => Renewals::NONE,
        };
        let surcharge = if policy.costs.repair_per_age > F::ZERO {
            Surcharge::Age
        } else {
            Surcharge::None
        };
        Ok(Self {
            view: view(),
            policy,
            max_age,
            renewals,
            surcharge,
        })
    }

    /// With `cost`, a function of the caller's age, in place of the linear repair cost.
    pub(crate) fn with_repair_cost(self, cost: &'a dyn Fn(F) -> F) -> Self {
        let surcharge = Surcharge::Curve(Curve::new(cost, self.view.scale));
        Self { surcharge, ..self }
    }

    /// Whether the wear comes with the derivatives of its surcharge.
    pub(crate) fn is_smooth(&self) -> bool {
        !matches!(self.surcharge, Surcharge::Curve(_))
    }

    /// Converts a rate to the caller's unit of time. A rate of 0 can only be an underflow, and is
    /// refused.
    pub(crate) fn per_time(&self, rate: F) -> Result<F, Error> {
        let rate = check::result(rate / self.view.scale)?;
        if rate >= F::TINY {
            Ok(rate)
        } else {
            Err(Error::Precision)
        }
    }

    /// Refuses what the model leaves out for a part, or under a discount.
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.policy.check()?;
        match (self.is_smooth(), self.policy.is_part()) {
            (true, _) => Ok(()),
            (false, true) => Err(Error::Conflict(Key::RepairCost, Key::OnFailure)),
            (false, false) => Err(Error::Conflict(Key::RepairCost, Key::DiscountRate)),
        }
    }

    /// The discount, if there is one and the other terms allow it.
    pub(crate) fn discount(&self) -> Result<Option<&'a Discount<F>>, Error> {
        let checked =
            |discount: &'a Discount<F>| (discount.formulas.get().check)(self).map(|()| discount);
        self.policy.discount.as_ref().map(checked).transpose()
    }

    pub(crate) fn phase(&self, extensions: u32) -> WarrantyPhase<F> {
        let (warranty, renewals, scale) = (&self.policy.warranty, self.renewals, self.view.scale);
        let age = warranty.end(extensions);
        let end = Point::new::<3>(&self.view.mixture, &self.surcharge, age / scale);
        let repairs = (end.failures() - renewals.failures_avoided).at_least(F::ZERO);
        let prices = (warranty.extension).map_or(F::ZERO, |each| F::count(extensions) * each.price);
        let (mut cost, mut length) = (warranty.owners_share() * repairs + prices, end.age);
        if let Some(renewal) = warranty.renewal {
            cost += warranty.failure_cost * renewals.count;
            length += renewals.time * renewal.length / scale;
            if renewal.pro_rata {
                cost += self.policy.costs.replacement * renewals.time;
            }
        }
        // A warranty that is meant to end exactly at the latest age may be rounded to just after it.
        let room = self.max_age - age;
        let room = if room.abs() <= F::of(4.0) * F::EPSILON * age {
            F::ZERO
        } else {
            room / scale
        };
        WarrantyPhase {
            cost,
            length,
            prices,
            replacements: renewals.count,
            repairs,
            room,
            end,
        }
    }

    /// What failures outside the warranty cost, with nothing fixed.
    fn failure_tariff(&self) -> Tariff<F> {
        let Costs {
            repair,
            repair_per_age,
            failure,
            ..
        } = self.policy.costs;
        let (per_failure, per_surcharge) = match self.surcharge {
            Surcharge::None => (repair + failure, F::ZERO),
            Surcharge::Age => (repair + failure, repair_per_age * self.view.scale),
            Surcharge::Curve(_) => (failure, F::ONE),
        };
        Tariff {
            fixed: F::ZERO,
            per_failure,
            per_surcharge,
            length: F::ZERO,
        }
    }

    /// What so many `extensions` save an owner who keeps the unit past them, before their price.
    pub(crate) fn saving(&self, extensions: u32) -> Result<F, Error> {
        let end = self.policy.warranty.end(extensions) / self.view.scale;
        self.view.check_reach(end)?;
        let (mixture, start) = (&self.view.mixture, self.phase(0).end);
        if let Some(discount) = self.discount()? {
            return Ok((discount.formulas.get().saving)(
                self,
                discount,
                (start.age, end),
            ));
        }
        let wear = wear::unmaintained(mixture, &self.surcharge, &start, Jet::constant(end));
        let uncovered = self.failure_tariff().amount(&wear).value;
        Ok(uncovered - self.policy.warranty.owners_share() * wear.failures.value)
    }
}

impl<F: Real> Cycle<'_, F> {
    pub(crate) fn cost(&self) -> Tariff<F> {
        let each = self
            .terms
            .policy
            .maintenance
            .map_or(F::ZERO, |maintenance| maintenance.cost);
        Tariff {
            fixed: self.phase.cost
                + self.maintenances() * each
                + self.terms.policy.costs.replacement,
            length: self.phase.length,
            ..self.terms.failure_tariff()
        }
    }

    pub(crate) fn maintenances(&self) -> F {
        F::count(self.periods.saturating_sub(1))
    }

    pub(crate) fn longest_period(&self) -> F {
        self.phase.room / F::count(self.periods)
    }

    pub(crate) fn replacement_age(&self, period: F) -> F {
        self.phase.end.age + F::count(self.periods) * period
    }

    /// The wear after the warranty.
    #[inline(always)]
    pub(crate) fn wear(&self, period: Jet<F>) -> Wear<F> {
        let Terms {
            view,
            surcharge,
            policy,
            ..
        } = self.terms;
        let periods = Periods {
            start: self.phase.end.age,
            count: self.periods,
            length: period,
        };
        match &policy.maintenance {
            Some(plan) if self.periods > 1 => plan.wear(&view.mixture, surcharge, &periods),
            _ => wear::unmaintained(&view.mixture, surcharge, &self.phase.end, periods.end()),
        }
    }

    /// The failures after the warranty in the cells that do not wear out. Maintenance does not
    /// change them.
    pub(crate) fn steady_failures(&self, period: Jet<F>) -> Jet<F> {
        let (steady, _) = self.terms.view.mixture.steady_and_wearing();
        let start = Point::new::<1>(&steady, &Surcharge::None, self.phase.end.age);
        let end = period.times(F::count(self.periods)).plus(start.age);
        wear::unmaintained(&steady, &Surcharge::None, &start, end).failures
    }

    /// The wear at τ = 0, where the replacement age moves at `speed`. Maintenance changes neither
    /// of its derivatives there, so it takes no new sum over the cells.
    pub(crate) fn wear_at_start(&self, speed: F) -> Wear<F> {
        self.phase.end.wear_since(&self.phase.end, speed)
    }

    /// The failures expected by the warranty's end.
    pub(crate) fn failures_at_start(&self) -> F {
        self.phase.end.failures()
    }

    /// Whether Newton's method is sure to find the lowest rate: the wear has derivatives, and is
    /// concave in τ and then convex.
    pub(crate) fn bends_once(&self) -> bool {
        let Terms { view, policy, .. } = self.terms;
        let maintenance = policy.maintenance.as_ref().filter(|_| self.periods > 1);
        self.terms.is_smooth()
            && maintenance.is_none_or(|plan| plan.bends_once(&view.mixture, self.phase.end.age))
    }
}

#[cfg(test)]
mod tests;
