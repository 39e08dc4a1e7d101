//! One life of a part, and what it is charged.
//!
//! Nothing happens to a part before it fails, so the age at which its owner would replace it is
//! settled when it is fitted. The life is charged the cost and the length that the truth expects of
//! that age. Its own luck decides only what the owner learns.

use rand::{Rng, RngExt};
use rand_distr::Exp1;
use wearout_core::{Error, Event, Planner, Policy, Schedule};

use super::bill::Bill;
use super::life::LEAST_DELAY;
use super::{owner::Owner, terms::Terms, truth::Truth};

/// The least age above 0 that the core takes.
const EARLIEST: f64 = 1e-18;

/// Runs one life, and gives the age at which it was to end and the age at which it did.
pub(super) fn live<const CELLS: usize>(
    truth: &Truth,
    owner: &mut Owner<'_, CELLS>,
    mut random: impl Rng,
) -> Result<(f64, f64), Error> {
    owner.plan_new_unit();
    let planned = planned_age(owner.clone())?;
    let end = match truth.age_at(random.sample(Exp1)).max(EARLIEST) {
        age if age < planned => Event::Failure(age),
        _ => Event::Replacement(planned),
    };
    owner.see(end)?;
    Ok((planned, end.age()))
}

/// The age at which `owner` replaces a part that does not fail, after putting that off as often as
/// the strategy does.
fn planned_age<const CELLS: usize>(mut owner: Owner<'_, CELLS>) -> Result<f64, Error> {
    let mut due = owner.plan().schedule().age();
    loop {
        owner.see(Event::Age(due))?;
        owner.reconsider();
        match owner.plan().schedule().age() {
            later if later > due * (1.0 + LEAST_DELAY) => due = later,
            _ => return Ok(due),
        }
    }
}

/// The bill of a life that was to end at the age `planned`.
pub(super) fn bill(truth: &Truth, terms: &Terms, planned: f64) -> Result<Bill, Error> {
    let schedule = Schedule::replace_at(planned)?;
    let rates = |policy| Planner::new(&truth.belief, policy)?.evaluate(&schedule);
    // A part that costs 1 whatever ends its life has the rate 1/length − δ.
    let plain = Policy::for_part(1.0, 0.0)?;
    let discounted = terms
        .policy
        .discount()
        .map(|&discount| plain.with_discount(discount));
    let downtime_length = rates(&plain)?.cost_rate().recip();
    let length = match &discounted {
        Some(policy) => (rates(policy)?.cost_rate() + terms.interest).recip(),
        None => downtime_length,
    };
    let rates = rates(&terms.policy)?;
    Ok(Bill {
        cost: rates.cost_rate() * length,
        length,
        downtime: rates.downtime_rate().unwrap_or(0.0) * downtime_length,
        downtime_length,
    })
}
