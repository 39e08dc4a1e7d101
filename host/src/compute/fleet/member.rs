//! The units that a fleet is learned from, wherever their events are kept.

use wearout_core::{Error, Event, Evidence, ShapeGrid};

use crate::input::dumps::Dump;
use crate::{Config, Fleet, History, Log, stop};

/// A unit with all its lives.
#[derive(Clone, Copy)]
pub(crate) enum Member<'a> {
    Logged(History<'a>),
    /// What a controller has seen itself.
    Controller(&'a Dump),
    /// Simulated, or a log's events up to some time.
    Unnamed(&'a [Event<f64>]),
}

impl Member<'_> {
    /// Its name in the log, or its controller's identity.
    pub(crate) fn name(&self) -> smol_str::SmolStr {
        match self {
            Self::Logged(history) => history.name().into(),
            Self::Controller(dump) => smol_str::format_smolstr!("{:016x}", dump.device),
            Self::Unnamed(_) => "".into(),
        }
    }

    pub(crate) fn is_running(&self) -> bool {
        match self {
            Self::Logged(history) => history.is_running(),
            Self::Controller(_) | Self::Unnamed(_) => true,
        }
    }

    /// Its evidence alone, on the grid of `blank`.
    #[inline]
    pub(super) fn evidence<const CELLS: usize>(
        &self,
        blank: &Evidence<f64, CELLS>,
    ) -> Result<Box<Evidence<f64, CELLS>>, Error> {
        stop::check();
        let events = match self {
            Self::Logged(history) => history.events(),
            Self::Controller(dump) => return dump.evidence(blank),
            Self::Unnamed(events) => events,
        };
        let mut evidence = Box::new(blank.clone());
        for &event in events {
            evidence.record(event)?;
        }
        Ok(evidence)
    }
}

/// Units, and the terms under which they are learned from.
pub(crate) struct Members<'a> {
    pub(super) config: &'a Config,
    pub(super) list: Vec<Member<'a>>,
    /// The age by which a unit without maintenance has an exposure of 1.
    pub(crate) reference_age: f64,
}

impl<'a> Members<'a> {
    /// No event of the `list` has an age above `oldest`.
    pub(crate) fn new(config: &'a Config, list: Vec<Member<'a>>, oldest: f64) -> Self {
        let guessed = config.prior().guess().map(|guess| guess.reference_age);
        let own = guessed.or(config.prior().known_process().map(|known| known.scale()));
        Self {
            config,
            list,
            // The planner's default `max_age` follows from this, as it does for one rate.
            reference_age: oldest.max(own.unwrap_or(0.0)),
        }
    }

    /// The units of `log` in its order, and then the `controllers`.
    pub(crate) fn of(
        config: &'a Config,
        log: &'a Log,
        controllers: Option<&'a Fleet>,
        oldest: f64,
    ) -> Self {
        let dumps = controllers.into_iter().flat_map(Fleet::dumps);
        let list = log
            .units()
            .map(Member::Logged)
            .chain(dumps.map(Member::Controller));
        Self::new(config, list.collect(), oldest)
    }

    /// Whether all still have their events. A controller may have kept only its evidence.
    pub(super) fn suit_any_grid(&self) -> bool {
        self.list.iter().all(|member| match member {
            Member::Controller(dump) => dump.cells().is_none(),
            _ => true,
        })
    }

    pub(super) fn blank<const CELLS: usize>(
        &self,
        grid: ShapeGrid<f64>,
    ) -> Result<Box<Evidence<f64, CELLS>>, Error> {
        Evidence::for_policy(grid, self.config.policy()).map(Box::new)
    }
}
