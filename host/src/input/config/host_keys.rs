//! The settings that only the host understands. No controller is sent them.

use wearout_core::{Key, Policy, Value};

use super::Config;
use crate::Error;

/// The section of units that differ, and its one key.
pub(super) const FLEET: &str = "fleet";
pub(super) const VARIATION: &str = "fleet.variation";
/// The word for `prior.cells` that leaves the choice to the host.
pub(super) const AUTO: &str = "auto";

/// The standard deviation of the units' rates, as a share of their mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Variation {
    Learn,
    Given(f64),
}

impl Variation {
    pub(crate) const MOST: f64 = 2.0;

    /// `None` unless `number` is from 0 to [`MOST`](Self::MOST).
    pub(crate) fn given(number: f64) -> Option<Self> {
        let valid = (0.0..=Self::MOST).contains(&number);
        valid.then_some(Self::Given(number.abs()))
    }
}

/// As it is written in a configuration.
impl std::fmt::Display for Variation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Learn => f.write_str("\"learn\""),
            Self::Given(number) => write!(f, "{number}"),
        }
    }
}

/// Their values.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct HostKeys {
    /// With its line.
    pub(super) variation: Option<(Variation, usize)>,
    pub(super) auto_cells: bool,
}

impl Config {
    /// `None` without `[fleet]`.
    pub(crate) fn variation(&self) -> Option<Variation> {
        self.host.variation.map(|(variation, _)| variation)
    }

    /// Whether units can have rates and plans of their own.
    pub(crate) fn units_differ(&self) -> bool {
        self.variation()
            .is_some_and(|variation| variation != Variation::Given(0.0))
    }

    /// An error that points at the line of `fleet.variation`.
    pub(crate) fn fleet_error(&self, message: impl std::fmt::Display) -> Error {
        self.source
            .error(self.host.variation.map(|(_, line)| line), message)
    }

    /// Whether `prior.cells` is left to the host. Until that has chosen, the grid is the default.
    pub(crate) fn chooses_cells(&self) -> bool {
        self.host.auto_cells
    }

    /// The same with the prior's range of shapes cut into this many `cells`.
    pub(crate) fn with_cells(&self, cells: u32) -> Result<Self, Error> {
        let mut settings = self.settings();
        let set = settings.set(Key::Cells, Value::Number(cells.into()));
        let prior = set.and_then(|()| settings.prior());
        Ok(Self {
            prior: prior.map_err(|error| self.explain(error))?,
            ..self.clone()
        })
    }

    /// The same under another `policy`.
    pub(crate) fn with_policy(&self, policy: Policy<f64>) -> Self {
        Self {
            policy,
            ..self.clone()
        }
    }
}
