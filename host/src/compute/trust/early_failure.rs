//! Whether the advice hangs on a few failures very early in a life.
//!
//! The likelihood has a term ln t for each failure, so one trip just after commissioning can
//! outweigh all the failures from wear. The log is analysed again with a run-in that ends just
//! after such failures, and the two answers are compared.

use wearout_core::Plan;

use super::fit::Fit;
use super::life::{Life, lives};
use crate::Config;
use crate::compute::analysis::{Analysis, believe, blank_boxed, gather};
use crate::figure::{counted, figure, span};

/// A failure is very early before this share of the oldest age observed.
const EARLY: f64 = 0.02;
/// More early failures than this are a pattern, which the test of the power law finds.
const MAX_FAILURES: usize = 12;
const ALARM: f64 = 0.01;
/// An advised age that moves by less than this factor costs about the same.
const MIN_SHIFT: f64 = 1.1;
/// Failures that move the fitted shape by less than this share are not worth a second analysis.
const MIN_PULL: f64 = 0.01;

/// The message of the warning, if it applies. `fit` is that of the same log.
pub(super) fn warning(analysis: &Analysis<'_>, fit: Option<Fit>) -> Option<String> {
    let config = analysis.config;
    config.prior().known_process().is_none().then_some(())?;
    (config.policy().failure_filter().run_in() == 0.0).then_some(())?;
    let oldest = analysis.evidence.oldest_age();
    let ages = earliest(analysis, EARLY * oldest);
    let pull = |fit: Fit| {
        let slope: f64 = ages.iter().map(|age| (oldest / age).ln()).sum();
        slope * fit.shape_standard_error.powi(2) / fit.shape
    };
    if ages.is_empty() || fit.is_some_and(|fit| pull(fit) < MIN_PULL) {
        return None;
    }
    // The first, the first two, or all of them.
    let mut lasts: Vec<f64> = ages.iter().take(2).chain(ages.last()).copied().collect();
    lasts.dedup();
    lasts.into_iter().rev().find_map(|last| {
        let count = ages.partition_point(|&age| age <= last);
        let without = with_run_in(config, last * (1.0 + 1e-6))?;
        (chance(analysis, &without, count, last)? < ALARM).then_some(())?;
        let plan = Analysis::new(&without, analysis.log, analysis.fleet)
            .ok()?
            .plan;
        differ(&analysis.plan, &plan).then(|| message(config, count, last, &plan))
    })
}

/// Every life whose events are known: those of the log, and those in controllers' whole logs.
fn all_lives<'a>(analysis: &Analysis<'a>) -> impl Iterator<Item = Life<'a>> {
    let dumps = analysis.fleet.into_iter().flat_map(|fleet| fleet.dumps());
    let logs = dumps.filter_map(|dump| dump.whole_log());
    lives(analysis.log).chain(logs.flat_map(Life::split))
}

/// The ages of the earliest failures before `limit` that count, in rising order.
fn earliest(analysis: &Analysis<'_>, limit: f64) -> Vec<f64> {
    let filter = analysis.config.policy().failure_filter();
    let mut ages = Vec::new();
    for life in all_lives(analysis) {
        let mut previous = None;
        for age in life.failures().take_while(|&age| age < limit) {
            if filter.counts(age, previous) {
                previous = Some(age);
                ages.push(age);
            }
        }
    }
    ages.sort_by(f64::total_cmp);
    ages.truncate(MAX_FAILURES);
    ages
}

fn with_run_in(config: &Config, age: f64) -> Option<Config> {
    let filter = config.policy().failure_filter().with_run_in(age).ok()?;
    Some(config.with_policy(config.policy().with_failure_filter(filter)))
}

/// A bound on the chance of `count` failures by `age`, as the rest of the evidence has it.
///
/// By Markov's inequality, it is the number that is expected over the number that was seen.
fn chance(analysis: &Analysis<'_>, without: &Config, count: usize, age: f64) -> Option<f64> {
    let (evidence, _) = gather(without, analysis.log, analysis.fleet).ok()?;
    let new_unit = blank_boxed(analysis.config).ok()?;
    let forecast = believe(without, &evidence).ok()?.forecast(&new_unit, age);
    let is_watched = |life: &Life<'_>| life.stretches().next().is_some_and(|s| s.from <= age);
    let watched = all_lives(analysis).filter(is_watched).count();
    Some(forecast.ok()?.expected_failures() * watched as f64 / count as f64)
}

fn differ(one: &Plan<f64>, other: &Plan<f64>) -> bool {
    match (one.replace_at_age(), other.replace_at_age()) {
        (Some(one), Some(other)) => one.max(other) > MIN_SHIFT * one.min(other),
        (Some(age), None) | (None, Some(age)) => one.max_age() > MIN_SHIFT * age,
        (None, None) => false,
    }
}

fn message(config: &Config, count: usize, last: f64, plan: &Plan<f64>) -> String {
    let (when, them, they_were) = match count {
        1 => ("at", "it", "it was"),
        _ => ("up to", "them", "they were"),
    };
    let advice = match plan.replace_at_age() {
        Some(age) => format!("to replace at age {}", span(config, age)),
        None => "to keep running".to_owned(),
    };
    format!(
        "The advice hangs on {} very early in a life, {when} age {}. Without {them}, it would be \
         {advice}. If {they_were} caused by installation or commissioning and not by wear, set \
         failures.run_in to the length of your running-in, above {}.",
        counted(count as u64, "failure"),
        span(config, last),
        figure(last)
    )
}
