//! How long each job takes, and how much that matters.

use crate::error::Error;
use crate::input::named::DowntimeTerms;
use crate::input::{Key, check};
use crate::linked::DowntimeSearch;
use crate::numeric::Real;

/// How long the machine stands still for each job, and how much that matters against cost.
///
/// With it, a plan maximises (1 − weight)·C_min/C + weight·D_min/D, where C and D are its cost and
/// downtime per unit of time, and C_min and D_min the least that any plan has. Times are in the
/// unit of ages.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Downtime<F: Real> {
    pub(crate) replacement: F,
    pub(crate) repair: F,
    pub(crate) maintenance: F,
    pub(crate) weight: F,
    pub(crate) replacement_extends_cycle: bool,
    pub(crate) search: DowntimeSearch<F>,
}

impl<F: Real> Downtime<F> {
    /// The time that a `replacement` and a `repair` take, and the `weight` of downtime. Cost gets
    /// the rest of the weight.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] unless `replacement` > 0, `repair` ≥ 0 and 0 ≤ `weight` ≤ 1.
    pub fn new(replacement: F, repair: F, weight: F) -> Result<Self, Error> {
        Ok(Self {
            replacement: check::setting(Key::ReplacementDowntime, replacement)?,
            repair: check::setting(Key::RepairDowntime, repair)?,
            maintenance: F::ZERO,
            weight: check::setting(Key::DowntimeWeight, weight)?,
            replacement_extends_cycle: false,
            search: DowntimeSearch::LINK,
        })
    }

    /// The same as [`new`](Self::new), with each number named.
    pub fn from_terms(terms: DowntimeTerms<F>) -> Result<Self, Error> {
        Self::new(terms.replacement, terms.repair, terms.weight)
    }

    /// Sets the time that a maintenance takes, which is otherwise 0.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] unless `time` ≥ 0.
    pub fn with_maintenance(self, time: F) -> Result<Self, Error> {
        Ok(Self {
            maintenance: check::setting(Key::MaintenanceDowntime, time)?,
            ..self
        })
    }

    /// Whether the time of the closing replacement adds to the length that downtime is divided by.
    /// It does not by default.
    #[must_use]
    pub fn with_replacement_extending_cycle(self, extends: bool) -> Self {
        Self {
            replacement_extends_cycle: extends,
            ..self
        }
    }

    /// How long a replacement takes.
    pub fn replacement(&self) -> F {
        self.replacement
    }

    /// How long a repair takes.
    pub fn repair(&self) -> F {
        self.repair
    }

    /// How long a maintenance takes.
    pub fn maintenance(&self) -> F {
        self.maintenance
    }

    /// The weight of downtime against cost.
    pub fn weight(&self) -> F {
        self.weight
    }

    /// Whether the time of the closing replacement adds to the length that downtime is divided by.
    pub fn replacement_extends_cycle(&self) -> bool {
        self.replacement_extends_cycle
    }
}
