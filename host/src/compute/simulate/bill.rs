//! What a life is charged.
//!
//! It pays for the failures that the truth expects over the course that it took, not for those that
//! happened. The two differ by a martingale, so they have the same mean for any owner who cannot
//! see the future, even one who replaces because of a failure. This one has no noise of its own.

use std::ops::AddAssign;

use wearout_core::{Costs, Error, Event, Planner, Policy, Schedule, Warranty};

use super::{life::Course, simulated_unit::SimulatedUnit, terms::Terms, truth::Truth};

/// Steps of Simpson's rule, which then errs by under 1e-6 of a life's cost up to shape 10.
const STEPS: u32 = 128;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bill {
    /// Under a discount, this and the length are discounted to the start of the life.
    pub(super) cost: f64,
    pub(super) length: f64,
    pub(super) downtime: f64,
    /// The length that downtime is divided by.
    pub(super) downtime_length: f64,
}

impl AddAssign for Bill {
    fn add_assign(&mut self, other: Self) {
        self.cost += other.cost;
        self.length += other.length;
        self.downtime += other.downtime;
        self.downtime_length += other.downtime_length;
    }
}

impl Bill {
    /// The core prices the life as if it ended at its first maintenance. The stretches after that
    /// are added one by one, as a plan that changes makes them unequal and no schedule has those.
    pub(super) fn expected(truth: &Truth, terms: &Terms, course: &Course) -> Result<Self, Error> {
        let policy = terms.bought(course.extensions);
        let mut stops = course.maintained_at.iter().chain([&course.replaced_at]);
        let first = *stops.next().unwrap_or(&course.replaced_at);
        let rates = Planner::new(&truth.belief, policy)?.evaluate(&Schedule::replace_at(first)?)?;
        let renewals = renewal_time(truth, terms.renewal_age)?;
        let (length, downtime_length) = (
            renewals + terms.annuity(0.0, first),
            renewals + first + terms.standstill,
        );
        let put_off = terms.worth(first) - terms.worth(course.replaced_at);
        let mut bill = Self {
            cost: rates.cost_rate() * length - policy.costs().replacement() * put_off,
            length,
            downtime: rates.downtime_rate().unwrap_or(0.0) * downtime_length,
            downtime_length,
        };
        let mut unit = SimulatedUnit::new(truth, policy)?;
        for (&from, &to) in course.maintained_at.iter().zip(stops) {
            unit.record(Event::Maintenance(from))?;
            let failures = unit.failures_until(to)?;
            bill += Self {
                cost: terms.maintenance.cost * terms.worth(from) + failure_cost(terms, &unit, to)?,
                length: terms.annuity(from, to),
                downtime: terms.maintenance.downtime + terms.failure.downtime * failures,
                downtime_length: to - from,
            };
        }
        Ok(bill)
    }

    /// The bill of a life that begins when money has fallen to `worth`. Downtime is not discounted.
    pub(super) fn discounted(self, worth: f64) -> Self {
        Self {
            cost: worth * self.cost,
            length: worth * self.length,
            ..self
        }
    }
}

/// How long the units run that fail before `renewal_age`, until one outlives it.
fn renewal_time(truth: &Truth, renewal_age: f64) -> Result<f64, Error> {
    if renewal_age == 0.0 {
        return Ok(0.0);
    }
    // A cycle that costs 1 in all has the inverse of its length for a rate.
    let warranty = Warranty::free_replacement(renewal_age, 0.0)?;
    let policy = Policy::new(Costs::new(1.0, 0.0)?).with_warranty(warranty);
    let schedule = Schedule::replace_at(renewal_age)?;
    let rates = Planner::new(&truth.belief, &policy)?.evaluate(&schedule)?;
    Ok(rates.cost_rate().recip() - renewal_age)
}

/// The expected cost of the failures from now until `end`. With g for the discounted cost of a failure
/// at each age, it is ∫ g dH = g(end)·H − ∫ H·g′ dt.
fn failure_cost(terms: &Terms, unit: &SimulatedUnit<'_>, end: f64) -> Result<f64, Error> {
    // Money has no worth left after this.
    let end = end.min(unit.age() + 30.0 / terms.interest);
    let price = |age: f64| terms.failure.cost + terms.repair_per_age * age;
    let at_end = price(end) * terms.worth(end) * unit.failures_until(end)?;
    if terms.repair_per_age == 0.0 && terms.interest == 0.0 {
        return Ok(at_end);
    }
    let (step, mut sum) = ((end - unit.age()) / f64::from(STEPS), 0.0);
    for node in 1..=STEPS {
        let age = unit.age() + f64::from(node) * step;
        let rise = (terms.repair_per_age - terms.interest * price(age)) * terms.worth(age);
        let weight = match node {
            STEPS => 1.0,
            odd if odd % 2 == 1 => 4.0,
            _ => 2.0,
        };
        sum += weight * rise * unit.failures_until(age)?;
    }
    Ok(at_end - sum * step / 3.0)
}
