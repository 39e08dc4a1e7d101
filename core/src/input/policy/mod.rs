//! The terms of ownership.

mod costs;
mod downtime;
mod maintenance;
mod warranty;

pub use costs::Costs;
pub use downtime::Downtime;
pub use maintenance::{Maintenance, Restoration};
pub use warranty::{Extension, Warranty};

use crate::error::Error;
use crate::input::{Key, check};
use crate::linked::CostSearch;
use crate::numeric::Real;

/// What things cost and what the owner can do: all that a plan depends on, besides a belief.
///
/// The parts combine freely. Firmware pays flash only for those whose constructors it calls.
///
/// ```
/// use wearout_core::{Costs, Downtime, Maintenance, Policy, Warranty};
///
/// let policy = Policy::new(Costs::new(9000.0_f32, 1200.0)?)
///     .with_warranty(Warranty::minimal_repair(1000.0)?)
///     .with_maintenance(Maintenance::new(300.0, 1.0, 8)?)
///     .with_downtime(Downtime::new(48.0, 6.0, 0.3)?);
/// # Ok::<(), wearout_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Policy<F: Real> {
    pub(crate) costs: Costs<F>,
    pub(crate) warranty: Warranty<F>,
    pub(crate) maintenance: Option<Maintenance<F>>,
    pub(crate) downtime: Option<Downtime<F>>,
    pub(crate) max_age: Option<F>,
    pub(crate) search: CostSearch<F>,
}

impl<F: Real> Policy<F> {
    /// Repair each failure, and replace the unit at the age with the lowest cost per unit of time.
    pub fn new(costs: Costs<F>) -> Self {
        Self {
            costs,
            warranty: Warranty::NONE,
            maintenance: None,
            downtime: None,
            max_age: None,
            search: CostSearch::SIMPLE,
        }
    }

    /// Begins each life with a warranty.
    #[must_use]
    pub fn with_warranty(self, warranty: Warranty<F>) -> Self {
        Self { warranty, ..self }
    }

    /// Lets the plan include preventive maintenance, and the advisor learn from it.
    #[must_use]
    pub fn with_maintenance(self, maintenance: Maintenance<F>) -> Self {
        Self {
            maintenance: Some(maintenance),
            search: CostSearch::GENERAL,
            ..self
        }
    }

    /// Weighs downtime against cost.
    #[must_use]
    pub fn with_downtime(self, downtime: Downtime<F>) -> Self {
        Self {
            downtime: Some(downtime),
            ..self
        }
    }

    /// Sets the latest replacement age to consider. If none earlier is better, the answer is to
    /// keep running.
    ///
    /// The default is 100 times the largest of the prior's reference age or scale, the warranty's
    /// end and the oldest age seen.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] unless `age` is positive.
    pub fn with_max_age(self, age: F) -> Result<Self, Error> {
        Ok(Self {
            max_age: Some(check::setting(Key::MaxAge, age)?),
            ..self
        })
    }

    /// What a maintenance does under this policy, if it has any.
    pub fn restoration(&self) -> Option<Restoration<F>> {
        self.maintenance
            .map(|maintenance| maintenance.restoration.after(self.warranty_end()))
    }

    /// The age at which a unit in service leaves its warranty: with the extensions that are bought,
    /// but none that a plan has yet to choose.
    pub(crate) fn warranty_end(&self) -> F {
        self.warranty.end(*self.warranty.extensions().start())
    }
}
