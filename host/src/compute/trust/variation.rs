//! What the checks need in order to allow for units that differ.

use super::at_risk::AtRisk;
use super::cumulative::Step;
use super::fit::{Fit, search};
use super::interval::{ENDS, Interval};
use super::life::Life;
use super::profile::{Cell, Profile};
use crate::compute::analysis::Analysis;
use crate::compute::fleet::{Members, profile};
use crate::input::config::Variation;

/// About this many units show how much the variation adds to the error of the cumulative function.
const SAMPLE: usize = 4000;
/// A variation that is surely above this presses against the end of its range.
const PRESSING: f64 = 1.8;

/// The credible interval of a variation that is learned.
pub(super) fn interval(analysis: &Analysis<'_>) -> Option<Interval> {
    let learned = analysis.config.variation()? == Variation::Learn;
    let posterior = &analysis.fleet_model.as_ref().filter(|_| learned)?.posterior;
    Some(Interval::between(posterior.variation_quantiles(ENDS)))
}

/// The process of the average unit under which the log is most likely, at the believed variation.
pub(super) fn fit(analysis: &Analysis<'_>) -> Option<Fit> {
    let (config, log) = (analysis.config, analysis.log);
    let variation = analysis.fleet_model.as_ref()?.posterior.variation();
    let logged = analysis.own.iter().take(log.units().len());
    let failures: f64 = logged.map(|unit| f64::from(unit.failures)).sum();
    let members = Members::of(config, log, None, analysis.evidence.oldest_age());
    let cell = |[shape, height, level]: [f64; 3]| Cell {
        shape,
        height,
        exposure: failures / level,
    };
    let on_grid = |grid| {
        Some(Profile {
            cells: profile(&members, variation, grid)?
                .into_iter()
                .map(cell)
                .collect(),
            failures,
            oldest: members.reference_age,
        })
    };
    let shape = analysis.belief.shape_mean();
    (failures > 0.0).then(|| search(on_grid, (0.95 * shape, 1.05 * shape), 5e-3))?
}

/// The strength of a prior of the fleet's total rate, if that of the average unit has `strength`.
/// A few units can be far from the average by chance.
pub(super) fn total_strength(analysis: &Analysis<'_>, strength: f64) -> f64 {
    let exposures = analysis.own.iter().map(|unit| unit.average_failures);
    let total: f64 = exposures.clone().sum();
    match &analysis.fleet_model {
        Some(fleet) if total > 0.0 => {
            let shares: f64 = exposures.map(|exposure| (exposure / total).powi(2)).sum();
            let of_units = fleet.posterior.variance() * shares;
            (strength.recip() + of_units + of_units / strength).recip()
        }
        _ => strength,
    }
}

/// The lives up to their first maintenance, each counted by its unit's relative rate, and how much
/// more than Poisson counts the units' counts vary around what those rates expect.
pub(super) fn at_risk(analysis: &Analysis<'_>) -> Option<(AtRisk, f64)> {
    analysis.config.units_differ().then_some(())?;
    let units = analysis.log.units().zip(&analysis.own);
    let (mut failures, mut squares) = (0.0, 0.0);
    for (_, unit) in units.clone() {
        let count = f64::from(unit.failures);
        failures += count;
        squares += (count - unit.fitted_failures).powi(2);
    }
    let lives = units.flat_map(|(history, unit)| {
        Life::all(history).map(|life| (life.unmaintained(), unit.rate_factor()))
    });
    Some((AtRisk::weighted(lives), squares / failures.max(1.0)))
}

/// Turns the average unit's `curve` of cumulative failures into that of the units that were
/// observed at each age.
pub(super) fn for_observed_units(analysis: &Analysis<'_>, curve: &mut [(f64, f64)]) {
    // How the lives at risk, and the sum of their rates, change at each point.
    let mut changes = vec![(0.0, 0.0); curve.len() + 1];
    for (history, unit) in analysis.log.units().zip(&analysis.own) {
        for stretch in Life::all(history).flat_map(Life::stretches) {
            for (age, sign) in [(stretch.from, 1.0), (stretch.to, -1.0)] {
                let change = &mut changes[curve.partition_point(|point| point.0 <= age)];
                *change = (change.0 + sign, change.1 + sign * unit.rate_factor());
            }
        }
    }
    let (mut lives, mut rates, mut before, mut sum) = (0.0, 0.0, 0.0, 0.0);
    for ((_, failures), change) in curve.iter_mut().zip(changes) {
        (lives, rates) = (lives + change.0, rates + change.1);
        sum += (*failures - before) * if lives > 0.0 { rates / lives } else { 1.0 };
        before = std::mem::replace(failures, sum);
    }
}

/// Adds to each step's standard error what comes from the units' own rates.
pub(super) fn widen(analysis: &Analysis<'_>, steps: &mut [Step]) {
    let Some(fleet) = analysis
        .fleet_model
        .as_ref()
        .filter(|_| analysis.config.units_differ())
    else {
        return;
    };
    let stride = (analysis.log.units().len() / SAMPLE) | 1;
    let mut squares = vec![0.0; steps.len()];
    for history in analysis.log.units().step_by(stride) {
        // How the number of its lives at risk changes at each step.
        let mut changes = vec![0.0; steps.len() + 1];
        for stretch in Life::all(history).flat_map(Life::stretches) {
            changes[steps.partition_point(|step| step.age <= stretch.from)] += 1.0;
            changes[steps.partition_point(|step| step.age <= stretch.to)] -= 1.0;
        }
        let (mut lives, mut share, mut before) = (0.0, 0.0, 0.0);
        for ((step, change), square) in steps.iter().zip(changes).zip(&mut squares) {
            lives += change;
            share += (step.failures - before) * lives / f64::from(step.at_risk.max(1));
            before = step.failures;
            *square += share * share;
        }
    }
    let factor = fleet.posterior.variance() * stride as f64;
    for (step, square) in steps.iter_mut().zip(squares) {
        step.standard_error = (step.standard_error.powi(2) + factor * square).sqrt();
    }
}

/// The message of `units-differ`, if the variation is surely much more than the `given` one.
pub(super) fn understated(analysis: &Analysis<'_>, given: f64) -> Option<String> {
    let learned = analysis.fleet_model.as_ref()?.under(Variation::Learn)?;
    let [least, _] = learned.variation_quantiles(ENDS);
    (least > 1.5 * given + 0.05).then(|| {
        format!(
            "The units' rates vary by about {:.0}%, which is much more than fleet.variation = \
             {given} allows, so each unit's own failures count for too little. Set it to \"learn\".",
            100.0 * learned.variation()
        )
    })
}

/// The message of `variation-at-limit`.
pub(super) fn at_limit(variation: Option<Interval>) -> Option<String> {
    (variation?.low > PRESSING).then(|| {
        "The units' rates differ as much as the model allows, or more, so the best and the worst \
         are drawn too far towards the average. Check that the prior's expected_failures is not far \
         off, which can pass for this. If the units are of different kinds, analyse each kind apart."
            .to_owned()
    })
}
