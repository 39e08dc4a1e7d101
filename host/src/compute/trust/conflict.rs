//! Whether the prior could have foreseen the log: its number of failures, and its shape.

use serde::Serialize;

use super::fit::Fit;
use super::profile::profile;
use super::shape::Shapes;
use super::tails;
use super::variation::total_strength;
use crate::Config;
use crate::compute::analysis::Analysis;

const ALARM: f64 = 0.02;
/// Neither a prior nor a fit counts as surer than this many failures would make it, which is to
/// within 5%. Otherwise a huge log would contradict every known prior.
const SUREST: f64 = 400.0;

/// What the prior expected and what the log shows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Agreement {
    pub(crate) expected: f64,
    pub(crate) observed: f64,
    /// Two-sided.
    pub(crate) p_value: f64,
}

impl Agreement {
    /// `tails` are the prior's chances of at most and of at least what was observed.
    fn new(expected: f64, observed: f64, tails: [f64; 2]) -> Option<Self> {
        (expected + tails[0] + tails[1]).is_finite().then(|| Self {
            expected,
            observed,
            p_value: (2.0 * tails[0].min(tails[1])).clamp(0.0, 1.0),
        })
    }

    pub(crate) fn is_alarming(&self) -> bool {
        self.p_value < ALARM
    }
}

/// The number of failures against its negative binomial distribution under the prior. The shapes
/// are weighed by the prior and by the ages of the failures, but not by their number.
pub(super) fn rate(analysis: &Analysis<'_>) -> Option<Agreement> {
    let prior = analysis.config.prior();
    let (age, guess, strength) = match prior.guess() {
        Some(guess) => (
            guess.reference_age,
            guess.expected_failures,
            guess.strength.min(SUREST),
        ),
        None => (prior.known_process()?.scale(), 1.0, SUREST),
    };
    let strength = total_strength(analysis, strength);
    let failures = f64::from(analysis.evidence.failures());
    let cells: Vec<_> = analysis.evidence.likelihood(age).ok()?.collect();
    let logs = (analysis.config.prior().log_weights().zip(&cells))
        .map(|(weight, cell)| Some(weight.ok()? + profile(cell, failures)));
    let shapes = Shapes::from_logs(analysis.evidence.grid(), logs.collect::<Option<_>>()?)?;
    let (mut expected, mut at_most, mut at_least) = (0.0, 0.0, 0.0);
    for (cell, weight) in cells.iter().zip(shapes.probabilities) {
        if weight > 0.0 {
            let mean = guess * cell.exposure();
            let tails = tails::negative_binomial(failures, strength, mean)?;
            expected += weight * mean;
            at_most += weight * tails[0];
            at_least += weight * tails[1];
        }
    }
    Agreement::new(expected, failures, [at_most, at_least])
}

/// The fitted shape against the prior's shapes. A non-informative prior makes no claim to test.
pub(super) fn shape(config: &Config, fit: &Fit) -> Option<Agreement> {
    if config.prior().guess().is_none() && config.prior().known_process().is_none() {
        return None;
    }
    let (mut expected, mut at_most, mut at_least) = (0.0, 0.0, 0.0);
    for (shape, weight) in Shapes::prior(config.prior())?.cells() {
        let tails = fitted_tails(fit, shape)?;
        expected += weight * shape;
        at_most += weight * tails[0];
        at_least += weight * tails[1];
    }
    Agreement::new(expected, fit.shape, [at_most, at_least])
}

/// The chances of fitting at most and at least `fit`'s shape, if the true one is `shape`.
///
/// From n failures, n·true/fitted is a gamma variable with the shape n, or n − 1 if observation
/// ended at the last one. Each tail takes the more cautious, and n follows from the standard error.
pub(super) fn fitted_tails(fit: &Fit, shape: f64) -> Option<[f64; 2]> {
    let n = 1.0 / ((fit.shape_standard_error / fit.shape).powi(2) + 1.0 / SUREST);
    let ratio = shape / fit.shape;
    if n < 1.9 {
        return None;
    }
    let at_least = 1.0 - tails::gamma(n - 1.0, ratio * n / (n - 1.0))?;
    Some([tails::gamma(n, ratio)?, at_least])
}
