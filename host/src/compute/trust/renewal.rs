//! Whether a repair leaves a unit as it was, tested against Kijima's virtual-age model.
//!
//! In that model, a unit that last failed at age T acts at age t as if it were t − ρT old. A
//! restoration ρ of 0 is minimal repair, and with 1 each repair gives a new unit. The statistic is
//! twice the logarithm of the ratio of the two models' greatest likelihoods.

use serde::Serialize;
use wearout_core::{FailureFilter, golden_section};

use super::life::{Life, lives};
use crate::{Config, Log};

/// Only a failure that follows another one in its life shows what a repair does.
const MIN_REPEATS: usize = 5;
/// A larger log is thinned to about this many events.
const MAX_EVENTS: usize = 3000;
const ALARM: f64 = 0.01;
/// A smaller statistic for each failure is, to a planner, no difference.
const MIN_GAIN: f64 = 0.02;
/// Closer together near 1, where a long life makes the likelihood change fastest.
const RESTORATIONS: [f64; 9] = [0.1, 0.25, 0.5, 0.7, 0.85, 0.95, 0.98, 0.995, 1.0];
const MINIMAL_REPAIR_SHAPES: (f64, f64) = (0.01, 50.0);
/// Below 1, a younger unit fails more often: that would find bursts, and not regular failures.
const VIRTUAL_AGE_SHAPES: (f64, f64) = (1.0, 10.0);

/// The test of minimal repair.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Renewal {
    pub(crate) statistic: f64,
    pub(crate) p_value: f64,
    /// The share of its age that a repair takes off a unit, in the best virtual-age model.
    pub(crate) restoration: f64,
    /// The Weibull shape of that model.
    pub(crate) shape: f64,
    /// How many the test used.
    failures: u32,
}

/// Ages over which a unit was watched for its next failure.
#[derive(Clone, Copy)]
struct Wait {
    /// The age at the latest repair, or 0.
    repaired: f64,
    from: f64,
    to: f64,
    failed: bool,
}

impl Renewal {
    /// `None` if too few failures follow another. `log` has only the failures that count.
    pub(super) fn new(config: &Config, log: &Log) -> Option<Self> {
        let mut waits = Vec::new();
        for life in lives(log).step_by((log.event_count() / MAX_EVENTS) | 1) {
            add_waits(
                life.unmaintained(),
                config.policy().failure_filter(),
                &mut waits,
            );
        }
        waits.truncate(2 * MAX_EVENTS);
        let failed = || waits.iter().filter(|wait| wait.failed);
        if failed().filter(|wait| wait.repaired > 0.0).count() < MIN_REPEATS {
            return None;
        }
        let (minimal, _) = best_shape(&waits, 0.0, MINIMAL_REPAIR_SHAPES)?;
        let fit = |restoration| {
            Some((
                best_shape(&waits, restoration, VIRTUAL_AGE_SHAPES)?,
                restoration,
            ))
        };
        let fits = RESTORATIONS.into_iter().filter_map(fit);
        let ((height, shape), restoration) = fits.max_by(|a, b| a.0.0.total_cmp(&b.0.0))?;
        let statistic = (2.0 * (height - minimal)).max(0.0);
        Some(Self {
            statistic,
            p_value: p_value(statistic),
            restoration,
            shape,
            failures: failed().count() as u32,
        })
    }

    pub(crate) fn is_alarming(&self) -> bool {
        self.p_value < ALARM && self.statistic >= MIN_GAIN * f64::from(self.failures)
    }
}

/// Half the tail of chi-square with two degrees of freedom, since only a rise in ρ is tested.
///
/// The model has only one more parameter, but ρ has no effect at shape 1. Near that shape, one degree
/// of freedom would give up to three times too many alarms.
fn p_value(statistic: f64) -> f64 {
    if statistic > 0.0 {
        0.5 * (-0.5 * statistic).exp()
    } else {
        1.0
    }
}

/// After a late start or a gap the latest repair is unknown, so waits begin at the next failure.
/// No failure can count during a hold-off, so that time is not part of a wait.
fn add_waits(life: Life<'_>, filter: FailureFilter<f64>, waits: &mut Vec<Wait>) {
    for stretch in life.stretches() {
        let mut watched = (stretch.from <= filter.run_in()).then_some((0.0, stretch.from));
        let failures = stretch.failures().map(|(age, _)| (age, true));
        for (to, failed) in failures.chain([(stretch.to, false)]) {
            if let Some((repaired, from)) = watched.filter(|&(_, from)| failed || from < to) {
                waits.push(Wait {
                    repaired,
                    from: from.min(to),
                    to,
                    failed,
                });
            }
            watched = Some((to, to + filter.hold_off()));
        }
    }
}

/// The greatest log-likelihood at this `restoration`, up to a constant, and the shape that gives it.
fn best_shape(waits: &[Wait], restoration: f64, (low, high): (f64, f64)) -> Option<(f64, f64)> {
    let virtual_age = |wait: &Wait, age: f64| age - restoration * wait.repaired;
    // Ages are taken as shares of the greatest, so that no power of them overflows.
    let ends = waits.iter().map(|wait| virtual_age(wait, wait.to));
    let greatest = ends.fold(0.0, f64::max);
    let (mut logs, mut failures, mut log_ages) = (Vec::with_capacity(waits.len()), 0.0, 0.0);
    for wait in waits {
        let [from, to] = [wait.from, wait.to].map(|age| (virtual_age(wait, age) / greatest).ln());
        logs.push((from, to));
        if wait.failed {
            failures += 1.0;
            log_ages += to;
        }
    }
    let height = |shape: f64| {
        let gained = |&(from, to): &(f64, f64)| (shape * to).exp() - (shape * from).exp();
        let exposure: f64 = logs.iter().map(gained).sum();
        failures * (shape / (greatest * exposure)).ln() + (shape - 1.0) * log_ages
    };
    let depth = |log_shape: f64| -height(log_shape.exp());
    let shape = golden_section(depth, low.ln(), high.ln(), 2e-3).ok()?.exp();
    Some((height(shape), shape)).filter(|(height, _)| height.is_finite())
}
