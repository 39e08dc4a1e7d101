//! The Kaplan–Meier estimate: the share of parts that survive to each age, with no model.
//!
//! A part is at risk only while it is observed, so one that entered late does not count as having
//! survived the ages before that.

use serde::Serialize;

use super::at_risk::AtRisk;

const MAX_STEPS: usize = 250;

/// The estimate just after a failure.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct SurvivalStep {
    pub(crate) age: f64,
    pub(crate) survival: f64,
    /// By Greenwood's formula.
    pub(crate) standard_error: f64,
    at_risk: u32,
    /// The middle of the step, which is where a probability plot puts the failure.
    #[serde(skip)]
    pub(crate) middle: f64,
}

/// The survival of the parts that reach the age `from_age`.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub(crate) struct KaplanMeier {
    /// The age at which observation begins.
    pub(crate) from_age: f64,
    /// One for each age with a failure, or [`MAX_STEPS`] that are evenly spread among those.
    pub(crate) steps: Vec<SurvivalStep>,
    #[serde(skip)]
    failures: usize,
}

impl KaplanMeier {
    /// `failures` are the sorted ages of the failures that came after their observation began.
    ///
    /// With late entry, all the parts at risk can fail before others enter, and the estimate would
    /// stay at 0. So it begins again there, and the stretch with the most failures is kept.
    pub(super) fn new(failures: &[f64], at_risk: &AtRisk) -> Self {
        let mut stretches: Vec<Self> = Vec::new();
        let (mut survival, mut variance, mut ended_at) = (0.0, 0.0, 0.0);
        for tied in failures.chunk_by(|a, b| a == b) {
            if survival == 0.0 {
                (survival, variance) = (1.0, 0.0);
                stretches.push(Self {
                    from_age: at_risk.next_observed(ended_at),
                    ..Self::default()
                });
            }
            let (age, units) = (tied[0], at_risk.count(tied[0]));
            let (failed, before) = (tied.len() as f64, survival);
            let left = f64::from(units) - failed;
            survival *= left / f64::from(units);
            if left > 0.0 {
                variance += failed / (f64::from(units) * left);
            }
            ended_at = age;
            let stretch = stretches.last_mut().expect("one was begun above");
            stretch.failures += tied.len();
            stretch.steps.push(SurvivalStep {
                age,
                survival,
                standard_error: survival * variance.sqrt(),
                at_risk: units,
                middle: 0.5 * (before + survival),
            });
        }
        // The first of equals is the last in this order.
        let richest = stretches
            .into_iter()
            .rev()
            .max_by_key(|stretch| stretch.failures);
        richest.unwrap_or_default().thinned()
    }

    fn thinned(self) -> Self {
        let count = self.steps.len();
        if count <= MAX_STEPS {
            return self;
        }
        let kept = (0..MAX_STEPS).map(|index| self.steps[index * (count - 1) / (MAX_STEPS - 1)]);
        Self {
            steps: kept.collect(),
            ..self
        }
    }
}
