//! One life, event by event: from a new unit to the replacement that the owner pays for.

use rand::{Rng, RngExt};
use rand_distr::Exp1;
use wearout_core::{Action, Error, Event, Plan};

use super::{owner::Owner, simulated_unit::SimulatedUnit, terms::Terms, truth::Truth};

/// An owner logs no more failures than this in one life. They fix the shape to about 3%, and a
/// plan to keep a wearing unit running can bring billions. The rest are still paid for.
const MOST_LOGGED: u32 = 1000;

/// A job is put off only for more than this share of the unit's age. An advisor that sees time
/// pass without a failure would otherwise put it off in ever smaller steps.
pub(super) const LEAST_DELAY: f64 = 0.005;

/// What the owner did with the unit that outlived any renewing warranty.
#[derive(Debug, PartialEq)]
pub(super) struct Course {
    pub(super) extensions: u32,
    pub(super) maintained_at: Vec<f64>,
    pub(super) replaced_at: f64,
}

/// Runs one life.
///
/// Failures come when the cumulative hazard passes the points of a Poisson process of rate 1. Those
/// are all that `random` is used for, so strategies that act alike see the same failures.
pub(super) fn live<const CELLS: usize>(
    truth: &Truth,
    terms: &Terms,
    owner: &mut Owner<'_, CELLS>,
    mut random: impl Rng,
) -> Result<Course, Error> {
    owner.plan_new_unit();
    let extensions = owner.plan().extensions();
    let mut unit = SimulatedUnit::new(truth, terms.bought(extensions))?;
    let mut maintained_at = Vec::new();
    let mut room = if owner.keeps_log() { MOST_LOGGED } else { 0 };
    let mut to_failure: f64 = random.sample(Exp1);
    loop {
        let (_, due) = next_job(owner.plan(), &unit);
        let expected = unit.failures_until(due)?;
        if room > 0 && to_failure < expected {
            let age = unit.age_after(to_failure, due)?;
            (room, to_failure) = (room - 1, random.sample(Exp1));
            unit.record(Event::Age(age))?;
            owner.see(Event::Failure(age))?;
            if age < terms.renewal_age {
                unit.record(Event::Replacement(age))?;
                owner.see(Event::Replacement(age))?;
            }
            owner.reconsider();
            continue;
        }

        to_failure -= expected;
        unit.record(Event::Age(due))?;
        if room > 0 {
            owner.see(Event::Age(due))?;
            owner.reconsider();
        } else {
            owner.see(Event::Start(due))?;
        }
        match next_job(owner.plan(), &unit) {
            (_, later) if later > due * (1.0 + LEAST_DELAY) => {}
            // A period too short to change the age must not hold up the replacement for ever.
            (Action::Maintain, _) if maintained_at.last() != Some(&due) => {
                unit.record(Event::Maintenance(due))?;
                owner.see(Event::Maintenance(due))?;
                maintained_at.push(due);
            }
            _ => {
                owner.see(Event::Replacement(due))?;
                return Ok(Course {
                    extensions,
                    maintained_at,
                    replaced_at: due,
                });
            }
        }
    }
}

/// What is overdue is done at once, and a unit that is kept running is replaced at `max_age`.
fn next_job(plan: &Plan<f64>, unit: &SimulatedUnit<'_>) -> (Action, f64) {
    let (action, due) = plan.next_action(&unit.state());
    (action, due.unwrap_or(plan.max_age()).max(unit.age()))
}
