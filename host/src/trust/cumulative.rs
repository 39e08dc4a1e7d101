//! Nelson's mean cumulative function: failures per unit by each age, with no model.

use serde::Serialize;

use super::at_risk::{AtRisk, Ladder};
use super::life::{Life, lives};
use crate::log::Log;

const MAX_STEPS: usize = 250;

/// The function at one age.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Step {
    pub(crate) age: f64,
    pub(crate) failures: f64,
    /// If failures are a Poisson process.
    pub(crate) standard_error: f64,
    at_risk: u32,
}

/// The function at the age of each failure or, with more than [`MAX_STEPS`] failures, at that many
/// evenly spaced ages. Either way its values are exact.
pub(super) fn steps(log: &Log, at_risk: &AtRisk) -> Vec<Step> {
    let failures = lives(log).flat_map(Life::failures);
    let mut ages: Vec<f64> = failures.take(MAX_STEPS + 1).collect();
    if ages.len() > MAX_STEPS {
        let oldest = lives(log).map(Life::end).fold(0.0, f64::max);
        let even = |step| oldest * (step as f64 / MAX_STEPS as f64);
        ages = (1..=MAX_STEPS).map(even).collect();
    }
    ages.sort_by(f64::total_cmp);
    ages.dedup();
    let ages = Ladder::new(ages);

    let mut rises = vec![(0.0, 0.0); ages.rungs.len()];
    for stretch in lives(log).flat_map(Life::stretches) {
        for (age, _) in stretch.failures() {
            // A unit that fails as its observation begins is not yet among those at risk.
            let units = at_risk.count(age) + u32::from(age == stretch.from);
            let share = 1.0 / f64::from(units);
            let (rise, variance) = &mut rises[ages.below(age)];
            *rise += share;
            *variance += share * share;
        }
    }
    let (mut failures, mut variance) = (0.0, 0.0);
    let steps = ages.rungs.iter().zip(rises).map(|(&age, rise)| {
        failures += rise.0;
        variance += rise.1;
        Step {
            age,
            failures,
            standard_error: f64::sqrt(variance),
            at_risk: at_risk.count(age),
        }
    });
    steps.collect()
}
