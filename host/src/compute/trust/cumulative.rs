//! Nelson's mean cumulative function: failures per unit by each age, with no model.

use serde::Serialize;

use super::at_risk::AtRisk;
use super::exposure::ExposureMeter;
use super::life::{Life, lives};
use super::variation::for_observed_units;
use crate::compute::analysis::Analysis;
use crate::input::log::Log;

const MAX_STEPS: usize = 250;
/// In each step.
const SLICES: usize = 128;
/// About this many lives show how much maintenance has slowed the failures at each age.
const RELIEF_LIVES: usize = 2000;

/// The function at one age.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Step {
    pub(crate) age: f64,
    pub(crate) failures: f64,
    /// If failures are a Poisson process: under `[fleet]`, one for each unit.
    pub(crate) standard_error: f64,
    pub(super) at_risk: u32,
}

/// The function at the age of each failure or, with more than [`MAX_STEPS`] failures, at that many
/// evenly spaced ages.
pub(super) fn steps(log: &Log, at_risk: &AtRisk) -> Vec<Step> {
    let failures = lives(log).flat_map(Life::failures);
    let mut ages: Vec<f64> = failures.take(MAX_STEPS + 1).collect();
    let mut slices = None;
    if ages.len() > MAX_STEPS {
        let oldest = lives(log).map(Life::end).fold(0.0, f64::max);
        let even = |step| oldest * (step as f64 / MAX_STEPS as f64);
        ages = (1..=MAX_STEPS).map(even).collect();
        slices = Some(Slices::new(oldest, at_risk));
    }
    ages.sort_by(f64::total_cmp);
    ages.dedup();

    let mut rises = vec![(0.0, 0.0); ages.len()];
    let mut rise = |step: usize, failures: f64, units: f64| {
        rises[step].0 += failures / units;
        rises[step].1 += failures / (units * units);
    };
    for stretch in lives(log).flat_map(Life::stretches) {
        for (age, _) in stretch.failures() {
            // A unit that fails as its observation begins is not yet among those at risk.
            let itself = age == stretch.from;
            if itself || !slices.as_mut().is_some_and(|slices| slices.take(age)) {
                let units = at_risk.count(age) + u32::from(itself);
                rise(ages.partition_point(|&end| end < age), 1.0, units.into());
            }
        }
    }
    for (index, slice) in slices.iter().flat_map(|s| &s.slices).enumerate() {
        if let Some((failures, units)) = *slice {
            rise(index / SLICES, failures.into(), units.into());
        }
    }
    let (mut failures, mut variance) = (0.0, 0.0);
    let steps = ages.iter().zip(rises).map(|(&age, rise)| {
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

/// Thin slices of age, which spare a large log a search for the units at risk at every failure.
struct Slices {
    per_age: f64,
    /// The failures and the units at risk, in a slice where those vary by under 1 in 2000.
    slices: Vec<Option<(u32, u32)>>,
}

impl Slices {
    const ALL: usize = MAX_STEPS * SLICES;

    fn new(oldest: f64, at_risk: &AtRisk) -> Self {
        let per_age = Self::ALL as f64 / oldest;
        let extremes = at_risk.extremes(Self::ALL, |age| Self::index(per_age, age));
        let slices = extremes
            .into_iter()
            .enumerate()
            .map(|(index, (least, most))| {
                // Next to a step's end, rounding could put a failure on the wrong side of it.
                let inner = (1..SLICES - 1).contains(&(index % SLICES));
                (inner && least > 0 && most - least <= least / 2000)
                    .then_some((0, least.midpoint(most)))
            });
        Self {
            per_age,
            slices: slices.collect(),
        }
    }

    fn index(per_age: f64, age: f64) -> usize {
        ((age * per_age) as u32 as usize).min(Self::ALL - 1)
    }

    /// Counts a failure, if its slice can.
    fn take(&mut self, age: f64) -> bool {
        let slice = self.slices[Self::index(self.per_age, age)].as_mut();
        slice.map(|(failures, _)| *failures += 1).is_some()
    }
}

/// What a model expects of the function: its rise over the ages at which any unit was observed,
/// slowed by the maintenance that those units had.
pub(crate) struct Expected<'a> {
    analysis: &'a Analysis<'a>,
    at_risk: AtRisk,
    /// Rising.
    ages: &'a [f64],
}

impl<'a> Expected<'a> {
    pub(crate) fn new(analysis: &'a Analysis<'a>, ages: &'a [f64]) -> Self {
        let at_risk = AtRisk::new(lives(analysis.log));
        Self {
            analysis,
            at_risk,
            ages,
        }
    }

    /// At each age, for a model of this `shape` that expects `failures` of an unmaintained unit.
    pub(crate) fn curve(
        &self,
        shape: f64,
        failures: impl Fn(f64) -> Option<f64>,
    ) -> Option<Vec<(f64, f64)>> {
        let ages = self.ages.iter().copied();
        let observed = |count| f64::from(count > 0);
        let totals = self.at_risk.integrals(ages.clone(), observed, failures)?;
        let (mut before, mut sum) = (0.0, 0.0);
        let slowed = totals
            .into_iter()
            .zip(self.relief(shape)?)
            .map(|(total, share)| {
                sum += share * (total - std::mem::replace(&mut before, total));
                sum
            });
        Some(ages.zip(slowed).collect())
    }

    /// The [`curve`](Self::curve) of the belief. If units differ, each counts at its own rate.
    pub(crate) fn believed(&self) -> Option<Vec<(f64, f64)>> {
        let belief = &self.analysis.belief;
        let mut curve = self.curve(belief.shape_mean(), |age| {
            belief.expected_failures(age).ok()
        })?;
        if self.analysis.config.units_differ() {
            for_observed_units(self.analysis, &mut curve);
        }
        Some(curve)
    }

    /// Between each age and the one before, the exposure over what it would be without maintenance.
    fn relief(&self, shape: f64) -> Option<Vec<f64>> {
        let log = self.analysis.log;
        if log.first_maintenance().is_none() {
            return Some(vec![1.0; self.ages.len()]);
        }
        let sample = lives(log).step_by((lives(log).count() / RELIEF_LIVES) | 1);
        let (meter, ages) = (
            ExposureMeter::new(self.analysis, shape)?,
            self.ages.iter().copied(),
        );
        let mut maintained = vec![0.0; self.ages.len()];
        for life in sample.clone() {
            let mut sums = maintained.iter_mut();
            meter.follow(life, ages.clone(), |exposure| {
                sums.next().into_iter().for_each(|sum| *sum += exposure);
            })?;
        }
        let plain = meter.fleet(&AtRisk::new(sample), ages)?;
        let (mut before, mut share) = ((0.0, 0.0), 1.0);
        let shares = maintained.into_iter().zip(plain).map(|now| {
            if now.1 > before.1 * (1.0 + 1e-9) {
                share = (now.0 - before.0) / (now.1 - before.1);
            }
            before = now;
            share
        });
        Some(shares.collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Config;

    #[test]
    fn the_expected_curve_is_flat_in_a_gap_and_slowed_by_maintenance() {
        let config = "prior = { kind = 'known', scale = 1, shape = 3 }
            costs = { replacement = 9, repair = 1 }
            maintenance = { cost = 1, restoration = 1, max_periods = 2 }";
        let config: Config = config.parse().unwrap();
        let rows =
            "unit,age,event\nA,1,end\nA,2,start\nA,3,maintenance\nA,4,end\nB,2,start\nB,4,end";
        let log = Log::parse("log.csv", rows.as_bytes(), config.log_options()).unwrap();
        let analysis = Analysis::new(&config, &log, None).unwrap();
        let expected = Expected::new(&analysis, &[0.0, 1.0, 2.0, 3.0, 4.0]);
        let curve = expected.curve(3.0, |age| Some(age.powi(3))).unwrap();
        // From 3 to 4, A expects h(3) + H(1) = 28 failures, and B expects 4³ − 3³ = 37.
        for (got, want) in curve.iter().zip([0.0, 1.0, 1.0, 20.0, 52.5]) {
            assert!((got.1 - want).abs() < 1e-9, "{curve:?}");
        }
    }
}
