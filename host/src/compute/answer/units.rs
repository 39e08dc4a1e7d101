//! The advice for each unit.

use serde::Serialize;
use smol_str::SmolStr;
use wearout_core::{Action, Forecast};

use crate::Error;
use crate::compute::analysis::{Analysis, blank, replay};
use crate::input::config::MAX_CELLS;

/// What one running unit needs next.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct UnitAdvice {
    unit: SmolStr,
    age: f64,
    action: Action,
    due_age: Option<f64>,
    time_left: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    due_date: Option<Box<str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    expected_failures: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    failure_probability: Option<f64>,
}

impl UnitAdvice {
    /// Its name in the log.
    pub fn name(&self) -> &str {
        &self.unit
    }

    /// Its age at its last row.
    pub fn age(&self) -> f64 {
        self.age
    }

    /// What it needs next.
    pub fn action(&self) -> Action {
        self.action
    }

    /// The age at which that is due, or `None` for [`Action::Run`].
    pub fn due_age(&self) -> Option<f64> {
        self.due_age
    }

    /// The time until it is due, which is negative when it is overdue.
    pub fn time_left(&self) -> Option<f64> {
        self.time_left
    }

    /// The date on which it is due, as `YYYY-MM-DD`, if the log has dates.
    pub fn due_date(&self) -> Option<&str> {
        self.due_date.as_deref()
    }

    /// The failures that it expects over the [horizon](crate::Question::with_horizon), if one was
    /// named.
    pub fn expected_failures(&self) -> Option<f64> {
        self.expected_failures
    }

    /// Its chance of at least one of those.
    pub fn failure_probability(&self) -> Option<f64> {
        self.failure_probability
    }
}

pub(super) fn advise(
    analysis: &Analysis<'_>,
    horizon: Option<f64>,
) -> Result<Vec<UnitAdvice>, Error> {
    let forecasts = horizon
        .map(|horizon| forecasts(analysis, horizon))
        .transpose()?
        .unwrap_or_default();
    let units = analysis
        .running
        .iter()
        .enumerate()
        .map(|(index, (history, unit))| {
            let (action, due_age) = analysis.plan.next_action(unit);
            UnitAdvice {
                unit: history.name().into(),
                age: unit.age(),
                action,
                due_age,
                time_left: due_age.map(|due| due - unit.age()),
                due_date: due_age.and_then(|due| history.date_at(due).map(Box::from)),
                expected_failures: forecasts.get(index).map(Forecast::expected_failures),
                failure_probability: forecasts.get(index).map(Forecast::failure_probability),
            }
        });
    Ok(units.collect())
}

/// A forecast needs the whole fleet's belief and one unit's maintenance, so it takes a second pass.
fn forecasts(analysis: &Analysis<'_>, horizon: f64) -> Result<Vec<Forecast<f64>>, Error> {
    let mut evidence = blank::<MAX_CELLS>(analysis.config, analysis.evidence.grid())?;
    let mut forecasts = Vec::new();
    replay(analysis.log, &mut evidence, |history, evidence| {
        if history.is_running() {
            forecasts.push(analysis.belief.forecast(evidence, horizon));
        }
    })?;
    let forecasts: Result<_, _> = forecasts.into_iter().collect();
    forecasts.map_err(|error| Error::input(format!("the horizon {horizon}: {error}")))
}

/// `units`, with the one that is due soonest first, and the oldest first where nothing is due.
pub(crate) fn by_urgency(units: &[UnitAdvice]) -> Vec<&UnitAdvice> {
    let left = |unit: &UnitAdvice| unit.time_left.unwrap_or(f64::INFINITY);
    let mut units: Vec<_> = units.iter().collect();
    units.sort_by(|a, b| left(a).total_cmp(&left(b)).then(b.age.total_cmp(&a.age)));
    units
}
