//! A configuration and a log, run through the core.

use wearout_core::{Belief, Event, Evidence, Plan, Planner, ShapeGrid, Unit};

use super::fleet::{FleetModel, Members, Own};
use crate::input::config::{Config, MAX_CELLS};
use crate::input::dumps::Fleet;
use crate::input::log::{History, Log, quoted};
use crate::{Error, stop};

/// What the core makes of a log: the evidence, the belief and the plan.
pub(crate) struct Analysis<'a> {
    pub(crate) config: &'a Config,
    pub(crate) log: &'a Log,
    /// The controllers whose evidence is included.
    pub(crate) fleet: Option<&'a Fleet>,
    pub(crate) evidence: Box<Evidence<f64, MAX_CELLS>>,
    /// Under `[fleet]`, this and the plan are those of the average unit.
    pub(crate) belief: Box<Belief<f64, MAX_CELLS>>,
    pub(crate) plan: Plan<f64>,
    /// The units that are still running, in the log's order.
    pub(crate) running: Running<'a>,
    /// There is one under `[fleet]`.
    pub(crate) fleet_model: Option<FleetModel<'a>>,
    /// What is known of each of its members.
    pub(crate) own: Vec<Own>,
}

type Running<'a> = Vec<(History<'a>, Unit<f64>)>;

impl<'a> Analysis<'a> {
    /// Learns from `log`, and from a `fleet` of controllers.
    pub(crate) fn new(
        config: &'a Config,
        log: &'a Log,
        fleet: Option<&'a Fleet>,
    ) -> Result<Self, Error> {
        let explain = |error| config.explain(error);
        let (evidence, running) = gather(config, log, fleet)?;
        let fleet_model = config.variation().map(|variation| {
            FleetModel::new(
                Members::of(config, log, fleet, evidence.oldest_age()),
                variation,
            )
        });
        let fleet_model = fleet_model.transpose()?;
        let belief = match &fleet_model {
            Some(model) => model.average_unit()?,
            None => believe(config, &evidence)?,
        };
        let plan = Planner::new(&belief, config.policy()).and_then(|planner| planner.best());
        let plan = plan.map_err(explain)?;
        let own = fleet_model.as_ref().map(|model| model.plans(&plan));
        Ok(Self {
            config,
            log,
            fleet,
            plan,
            evidence,
            belief,
            running,
            own: own.transpose()?.unwrap_or_default(),
            fleet_model,
        })
    }

    pub(crate) fn planner(&self) -> Result<Planner<'_, f64>, Error> {
        stop::check();
        Planner::new(&self.belief, self.config.policy()).map_err(|error| self.config.explain(error))
    }
}

/// The evidence of `log` and `fleet` added up, and the units of `log` that are still running.
pub(crate) fn gather<'a>(
    config: &Config,
    log: &'a Log,
    fleet: Option<&Fleet>,
) -> Result<(Box<Evidence<f64, MAX_CELLS>>, Running<'a>), Error> {
    log.check_time_unit(config.time_unit())?;
    if let (true, Some(place)) = (config.policy().is_part(), log.first_maintenance()) {
        return Err(Error::input(format!(
            "{place}: a maintenance, but with on_failure = \"replace\" the model has none; leave \
             such rows out, or call them a replacement if they make the part as good as new"
        )));
    }
    let explain = |error| config.explain(error);
    let mut evidence = blank_boxed(config)?;
    let mut running = Vec::with_capacity(log.units().len());
    replay(log, &mut evidence, |history, evidence| {
        if history.is_running() {
            running.push((history, evidence.unit()));
        }
    })?;
    if let Some(fleet) = fleet {
        evidence.merge(&*fleet.evidence(config)?).map_err(explain)?;
    }
    Ok((evidence, running))
}

/// No evidence yet on `grid`, ready for the maintenance and the failure filter of `config`.
pub(crate) fn blank<const CELLS: usize>(
    config: &Config,
    grid: ShapeGrid<f64>,
) -> Result<Evidence<f64, CELLS>, Error> {
    Evidence::for_policy(grid, config.policy()).map_err(|error| config.explain(error))
}

/// No evidence yet on the prior's grid.
///
/// With room for the largest grid, evidence and beliefs are too big to keep on a thread's stack. An
/// unoptimised build copies them several times, so they are boxed in functions that do nothing else.
pub(crate) fn blank_boxed(config: &Config) -> Result<Box<Evidence<f64, MAX_CELLS>>, Error> {
    blank(config, config.prior().grid()).map(Box::new)
}

/// The belief that `evidence` gives, boxed for the same reason.
pub(crate) fn believe(
    config: &Config,
    evidence: &Evidence<f64, MAX_CELLS>,
) -> Result<Box<Belief<f64, MAX_CELLS>>, Error> {
    let belief = Belief::new(config.prior(), evidence).map(Box::new);
    belief.map_err(|error| config.explain(error))
}

/// Records every unit of `log` in turn. `after` sees the evidence while that unit's last life is
/// still its running one.
pub(crate) fn replay<'a, const CELLS: usize>(
    log: &'a Log,
    evidence: &mut Evidence<f64, CELLS>,
    mut after: impl FnMut(History<'a>, &Evidence<f64, CELLS>),
) -> Result<(), Error> {
    for history in log.units() {
        for &event in history.events() {
            record(log, history, evidence, event)?;
        }
        after(history, evidence);
        // To evidence, turning to another unit is the same as replacing this one.
        if evidence.unit().age() > 0.0 {
            record(
                log,
                history,
                evidence,
                Event::Replacement(evidence.unit().age()),
            )?;
        }
    }
    Ok(())
}

/// Records one of `history`'s events, and says where in `log` to look if that fails.
pub(crate) fn record<const CELLS: usize>(
    log: &Log,
    history: History<'_>,
    evidence: &mut Evidence<f64, CELLS>,
    event: Event<f64>,
) -> Result<(), Error> {
    stop::check();
    evidence.record(event).map_err(|error| {
        Error::input(match (error, log.first_maintenance()) {
            (wearout_core::Error::NoRestoration, Some(place)) => format!(
                "{place}: a maintenance, but the configuration does not say what one does; add a \
                 [maintenance] section with cost, restoration and max_periods"
            ),
            _ => format!(
                "unit {} at age {}: {error}",
                quoted(history.name()),
                event.age()
            ),
        })
    })
}
