//! The advice for each unit.

use serde::Serialize;
use smol_str::SmolStr;
use wearout_core::{Action, Forecast, Plan, Unit};

use super::PlanKeys;
use crate::Error;
use crate::compute::analysis::{Analysis, blank, replay};
use crate::compute::fleet::{FleetModel, Member};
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
    #[serde(flatten)]
    own: Option<Box<OwnPlan>>,
}

/// What `[fleet]` adds to a unit's advice.
#[derive(Clone, Debug, PartialEq, Serialize)]
struct OwnPlan {
    relative_rate: f64,
    #[serde(flatten)]
    keys: PlanKeys,
    #[serde(skip_serializing_if = "Option::is_none")]
    extensions: Option<u32>,
    #[serde(skip)]
    plan: Plan<f64>,
}

impl UnitAdvice {
    /// Its name in the log or, for a controller, its identity.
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
    /// named. A part fails once at most, and its successors are not counted.
    pub fn expected_failures(&self) -> Option<f64> {
        self.expected_failures
    }

    /// Its chance of at least one of those.
    pub fn failure_probability(&self) -> Option<f64> {
        self.failure_probability
    }

    /// Under `[fleet]`, how many times as often it fails as an average unit of the same age.
    pub fn relative_rate(&self) -> Option<f64> {
        self.own.as_ref().map(|own| own.relative_rate)
    }

    /// Under `[fleet]`, the plan for this unit and its successors.
    pub fn plan(&self) -> Option<&Plan<f64>> {
        self.own.as_ref().map(|own| &own.plan)
    }

    fn new(
        member: Member<'_>,
        unit: &Unit<f64>,
        plan: &Plan<f64>,
        forecast: Option<&Forecast<f64>>,
    ) -> Self {
        let (action, due_age) = plan.next_action(unit);
        Self {
            unit: member.name(),
            age: unit.age(),
            action,
            due_age,
            time_left: due_age.map(|due| due - unit.age()),
            due_date: match (member, due_age) {
                (Member::Logged(history), Some(due)) => history.date_at(due).map(Box::from),
                _ => None,
            },
            expected_failures: forecast.map(Forecast::expected_failures),
            failure_probability: forecast.map(Forecast::failure_probability),
            own: None,
        }
    }
}

pub(super) fn advise(
    analysis: &Analysis<'_>,
    horizon: Option<f64>,
) -> Result<Vec<UnitAdvice>, Error> {
    let forecasts = horizon.map(|horizon| match &analysis.fleet_model {
        Some(model) => model.forecasts(horizon),
        None => forecasts(analysis, horizon),
    });
    let forecasts = forecasts.transpose()?.unwrap_or_default();
    if let Some(model) = &analysis.fleet_model {
        return Ok(by_own_plans(analysis, model, &forecasts));
    }
    let advise = |(index, &(history, unit)): (usize, &(_, Unit<f64>))| {
        UnitAdvice::new(
            Member::Logged(history),
            &unit,
            &analysis.plan,
            forecasts.get(index),
        )
    };
    Ok(analysis.running.iter().enumerate().map(advise).collect())
}

fn by_own_plans(
    analysis: &Analysis<'_>,
    model: &FleetModel<'_>,
    forecasts: &[Forecast<f64>],
) -> Vec<UnitAdvice> {
    let extendable = analysis.config.policy().extension().is_some();
    let units = model.members().iter().zip(&analysis.own);
    let running = units.filter_map(|(&member, own)| Some((member, own, own.plan?)));
    let units = running
        .enumerate()
        .map(|(index, (member, own, plan))| UnitAdvice {
            own: Some(Box::new(OwnPlan {
                relative_rate: own.relative_rate,
                keys: PlanKeys::new(analysis.config, &plan),
                extensions: extendable.then(|| plan.extensions()),
                plan,
            })),
            ..UnitAdvice::new(member, &own.state, &plan, forecasts.get(index))
        });
    units.collect()
}

/// A forecast needs the whole fleet's belief and one unit's maintenance, so it takes a second pass.
fn forecasts(analysis: &Analysis<'_>, horizon: f64) -> Result<Vec<Forecast<f64>>, Error> {
    let mut evidence = blank::<MAX_CELLS>(analysis.config, analysis.evidence.grid())?;
    let mut forecasts = Vec::new();
    replay(analysis.log, &mut evidence, |history, evidence| {
        if history.is_running() {
            let forecast = analysis.belief.forecast(evidence, horizon);
            forecasts.push(forecast.map(|forecast| forecast.under(analysis.config.policy())));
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
