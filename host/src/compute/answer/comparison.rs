//! The user's own schedule beside the advised one.

use serde::Serialize;
use wearout_core::{Error as CoreError, Extension, Schedule};

use crate::compute::analysis::Analysis;
use crate::{Config, Error};

/// What a schedule that the user named would cost, under the same belief as the advice.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Comparison {
    pub(crate) replace_at_age: f64,
    pub(crate) periods: u32,
    pub(crate) extensions: u32,
    cost_rate: f64,
    extra_cost_share: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    downtime_rate: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<f64>,
}

impl Comparison {
    pub(super) fn new(analysis: &Analysis<'_>, schedule: &Schedule<f64>) -> Result<Self, Error> {
        let rates = analysis.planner()?.evaluate(schedule).map_err(|error| {
            let cause = match error {
                CoreError::ImpossibleSchedule => obstacle(analysis.config, schedule).to_owned(),
                error => error.to_string(),
            };
            Error::input(format!(
                "replacing at age {} cannot be compared: {cause}",
                schedule.age()
            ))
        })?;
        let extension = analysis.config.policy().extension();
        let bought = extension.and_then(Extension::count).unwrap_or(0);
        Ok(Self {
            replace_at_age: schedule.age(),
            periods: schedule.periods(),
            extensions: schedule.extensions().unwrap_or(bought),
            cost_rate: rates.cost_rate(),
            extra_cost_share: rates.cost_rate() / analysis.plan.cost_rate() - 1.0,
            downtime_rate: rates.downtime_rate(),
            value: analysis.plan.value_of(&rates),
        })
    }

    /// Its expected cost per unit of time.
    pub fn cost_rate(&self) -> f64 {
        self.cost_rate
    }

    /// How much more that is than the advised plan's, as a share: 0.25 is a quarter more.
    pub fn extra_cost_share(&self) -> f64 {
        self.extra_cost_share
    }

    /// Its expected downtime per unit of time, if the policy has downtime.
    pub fn downtime_rate(&self) -> Option<f64> {
        self.downtime_rate
    }

    /// Its weighted value of cost and downtime, if the policy has downtime.
    pub fn value(&self) -> Option<f64> {
        self.value
    }
}

/// Why `schedule` cannot be followed under `config`.
fn obstacle(config: &Config, schedule: &Schedule<f64>) -> &'static str {
    if schedule.periods() > 1 && config.policy().restoration().is_none() {
        "it has maintenance, and the configuration has no [maintenance] section"
    } else if schedule.extensions() > Some(0) && config.policy().extension().is_none() {
        "it has extensions, and the configuration's warranty has none"
    } else {
        "a life must last until the warranty's end, and beyond age 0"
    }
}
