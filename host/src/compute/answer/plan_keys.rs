//! A plan as the JSON of every command has it.

use serde::Serialize;
use wearout_core::Plan;

use crate::Config;

/// The keys that describe a plan.
#[derive(Clone, Debug, PartialEq, Serialize)]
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
    #[serde(skip_serializing_if = "Option::is_none")]
    run_to_failure_cost_rate: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    saving: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    failure_before_replacement: Option<f64>,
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
            run_to_failure_cost_rate: plan.run_to_failure_cost_rate(),
            saving: plan.saving(),
            failure_before_replacement: plan.failure_probability(),
        }
    }
}
