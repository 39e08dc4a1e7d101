//! The answer's JSON. Keys may be added, and never renamed or removed.

use serde::{Serialize, Serializer};
use wearout_core::Plan;

use super::{Answer, Comparison, Offer, UnitAdvice};
use crate::Config;
use crate::log::Reading;
use crate::trust::{Trust, Warning};

/// The keys that describe a plan.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct PlanKeys {
    status: &'static str,
    replace_at_age: Option<f64>,
    cost_rate: f64,
    max_age: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    periods: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    period_length: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    downtime_rate: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<f64>,
}

impl PlanKeys {
    pub(crate) fn new(config: &Config, plan: &Plan<f64>) -> Self {
        let maintained = config.policy().restoration().is_some();
        Self {
            status: if plan.replace_at_age().is_some() {
                "replace-at"
            } else {
                "keep-running"
            },
            replace_at_age: plan.replace_at_age(),
            cost_rate: plan.cost_rate(),
            max_age: plan.max_age(),
            periods: maintained.then(|| plan.periods()),
            period_length: maintained.then(|| plan.period_length()),
            downtime_rate: plan.downtime_rate(),
            value: plan.value(),
        }
    }
}

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    plan: PlanKeys,
    #[serde(flatten)]
    offer: &'a Option<Offer>,
    failures: u32,
    shape_mean: f64,
    wear_out_probability: f64,
    time_unit: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    comparison: &'a Option<Comparison>,
    #[serde(skip_serializing_if = "Option::is_none")]
    horizon: Option<f64>,
    warnings: &'a [Warning],
    trust: &'a Trust,
    logs: &'a [Reading],
    units: &'a [UnitAdvice],
}

impl Serialize for Answer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Json {
            plan: PlanKeys::new(&self.config, &self.plan),
            offer: &self.offer,
            failures: self.failures,
            shape_mean: self.shape_mean,
            wear_out_probability: self.wear_out_probability,
            time_unit: self.config.time_unit(),
            comparison: &self.comparison,
            horizon: self.horizon,
            warnings: &self.warnings,
            trust: &self.trust,
            logs: &self.readings,
            units: &self.units,
        }
        .serialize(serializer)
    }
}
