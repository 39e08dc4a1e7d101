//! The sentences that only the answer for a part has.

use wearout_core::Plan;

use crate::Config;
use crate::compute::trust::{LEVEL, Trust};
use crate::figure::{chance, figure, per_time, span};

/// A plan that leaves this share of parts running at `max_age` does not run them to failure.
const FEW_LEFT: f64 = 0.01;

/// The plan in a sentence, if it is for a part.
pub(super) fn decision(config: &Config, plan: &Plan<f64>) -> Option<String> {
    let fails_first = plan.failure_probability()?;
    let which = if config.units_differ() {
        "an average unit's part"
    } else {
        "each part"
    };
    Some(match plan.replace_at_age() {
        Some(age) => format!(
            "Replace {which} at age {}, or when it fails.",
            span(config, age)
        ),
        None if config.policy().max_age().is_some() && fails_first < 1.0 - FEW_LEFT => format!(
            "Keep running: no planned replacement pays before age {}.",
            span(config, plan.max_age())
        ),
        None => format!("Run {which} until it fails: no planned replacement pays."),
    })
}

/// What the plan is held against. A `max_age` that the user set may cut lives short.
pub(crate) fn baseline(config: &Config) -> String {
    match config.policy().max_age() {
        Some(age) => format!("running to failure or to age {}", span(config, age)),
        None => "running to failure".to_owned(),
    }
}

/// Why a part is run to failure.
pub(super) fn why_keep_running(config: &Config, plan: &Plan<f64>) -> Option<String> {
    let cost = plan.run_to_failure_cost_rate()?;
    Some(format!(
        "No replacement age saves 0.1% against {}, which costs {} {} in the long run.",
        baseline(config),
        figure(cost),
        per_time(config)
    ))
}

/// What a planned replacement saves, and how often a part fails before it.
pub(super) fn saving(config: &Config, plan: &Plan<f64>) -> Option<String> {
    plan.replace_at_age()?;
    let saving = plan.saving()?;
    Some(format!(
        "That is {:.1}% {} than {}, which costs {}. The chance that a new part fails before the \
         advised age is {}.",
        100.0 * saving.abs(),
        if saving < 0.0 { "more" } else { "less" },
        baseline(config),
        figure(plan.run_to_failure_cost_rate()?),
        chance(plan.failure_probability()?)
    ))
}

/// How long a part lasts.
pub(super) fn life(config: &Config, trust: &Trust) -> Option<String> {
    let lives = trust.lives.as_ref()?;
    let interval = lives.b10_life_interval.map(|ages| {
        let (level, low) = (chance(LEVEL), figure(ages.low()));
        match ages.high() {
            f64::INFINITY => format!(" ({level} interval: {low} or more)"),
            high => format!(" ({level} interval: {low} to {})", figure(high)),
        }
    });
    let median = lives
        .median_life
        .map(|age| format!(" Half fail by age {}.", span(config, age)));
    Some(format!(
        "The B10 life, by which a tenth of the parts fail, is {}{}.{}",
        span(config, lives.b10_life?),
        interval.unwrap_or_default(),
        median.unwrap_or_default()
    ))
}
