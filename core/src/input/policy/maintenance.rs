//! Preventive maintenance: what it costs and what it does.

use crate::error::Error;
use crate::input::grid::same_in_f32;
use crate::input::named::MaintenanceTerms;
use crate::input::{Key, check};
use crate::linked::{MaintainedLikelihood, MaintenanceCode};
use crate::numeric::Real;

/// Preventive maintenance at equal intervals, from the warranty's end until replacement.
///
/// A maintenance makes the unit wear as a younger one would, but does not lower its present rate
/// of failures: it slows the rise. It does nothing for a unit that does not wear out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Maintenance<F: Real> {
    pub(crate) cost: F,
    pub(crate) restoration: F,
    pub(crate) max_periods: u32,
    pub(crate) formulas: MaintenanceCode<F>,
}

impl<F: Real> Maintenance<F> {
    /// Each maintenance costs `cost` and undoes the share `restoration` of the ageing since the
    /// previous one. A plan has up to `max_periods` periods, with a maintenance after each but the
    /// last.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] unless `cost` ≥ 0, 0 < `restoration` ≤ 1, and `max_periods` is 1 to 255.
    pub fn new(cost: F, restoration: F, max_periods: u32) -> Result<Self, Error> {
        Ok(Self {
            cost: check::setting(Key::MaintenanceCost, cost)?,
            restoration: check::setting(Key::Restoration, restoration)?,
            max_periods: check::count(Key::MaxPeriods, max_periods)?,
            formulas: MaintenanceCode::LINK,
        })
    }

    /// The same as [`new`](Self::new), with each number named.
    pub fn from_terms(terms: MaintenanceTerms<F>) -> Result<Self, Error> {
        Self::new(terms.cost, terms.restoration, terms.max_periods)
    }

    /// The cost of one maintenance.
    pub fn cost(&self) -> F {
        self.cost
    }

    /// The share of the ageing since the previous maintenance that it undoes.
    pub fn restoration(&self) -> F {
        self.restoration
    }

    /// The most periods that a plan may have.
    pub fn max_periods(&self) -> u32 {
        self.max_periods
    }

    /// Its effect on a unit whose warranty ends at the age `warranty_end`.
    pub(super) fn effect_after(&self, warranty_end: F) -> Restoration<F> {
        Restoration {
            share: self.restoration,
            warranty_end,
            formulas: self.formulas.get().likelihood,
        }
    }
}

/// The effect of a maintenance, which evidence needs in order to learn from a maintained unit.
///
/// [`Policy::restoration`](crate::Policy::restoration) gives the one that goes with a policy.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Restoration<F: Real> {
    pub(crate) share: F,
    pub(crate) warranty_end: F,
    pub(crate) formulas: MaintainedLikelihood<F>,
}

impl<F: Real> Restoration<F> {
    /// Each maintenance undoes `share` of the ageing since the previous one, or since
    /// `warranty_end` if that is later.
    pub(crate) fn new(share: F, warranty_end: F) -> Result<Self, Error> {
        Ok(Self {
            share: check::setting(Key::Restoration, share)?,
            warranty_end: check::setting(Key::WarrantyLength, warranty_end)?,
            formulas: MaintainedLikelihood::LINK,
        })
    }

    /// Whether two are the same, even if one has been through `f32`.
    pub(crate) fn matches(&self, other: &Self) -> bool {
        same_in_f32(self.share, other.share) && same_in_f32(self.warranty_end, other.warranty_end)
    }
}
