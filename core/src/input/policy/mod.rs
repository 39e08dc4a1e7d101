//! The terms of ownership.

mod costs;
mod downtime;
mod failure_filter;
mod maintenance;
mod warranty;

pub use costs::Costs;
pub use downtime::Downtime;
pub use failure_filter::FailureFilter;
pub use maintenance::{Maintenance, Restoration};
pub use warranty::{Extension, Warranty};

use crate::error::Error;
use crate::input::{Key, check};
use crate::linked::CostSearch;
use crate::numeric::Real;

/// What things cost, what the owner can do, and which failures count. With a prior, this is all
/// that an advisor is configured with.
///
/// The parts combine freely. Firmware pays flash only for those whose constructors it calls.
///
/// ```
/// use wearout_core::named::{DowntimeTerms, MaintenanceTerms, Prices};
/// use wearout_core::{Costs, Downtime, Maintenance, Policy, Warranty};
///
/// let prices = Prices { replacement: 9000.0_f32, repair: 1200.0 };
/// let service = MaintenanceTerms { cost: 300.0, restoration: 1.0, max_periods: 8 };
/// let stops = DowntimeTerms { replacement: 48.0, repair: 6.0, weight: 0.3 };
/// let policy = Policy::new(Costs::from_prices(prices)?)
///     .with_warranty(Warranty::minimal_repair(1000.0)?)
///     .with_maintenance(Maintenance::from_terms(service)?)
///     .with_downtime(Downtime::from_terms(stops)?);
/// assert_eq!(policy.maintenance().map(Maintenance::cost), Some(300.0));
/// # Ok::<(), wearout_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Policy<F: Real> {
    pub(crate) costs: Costs<F>,
    pub(crate) warranty: Warranty<F>,
    pub(crate) maintenance: Option<Maintenance<F>>,
    pub(crate) downtime: Option<Downtime<F>>,
    /// It is 0 if none was set. An `Option` would take another word of the advisor's state.
    max_age: F,
    failure_filter: FailureFilter<F>,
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
            max_age: F::ZERO,
            failure_filter: FailureFilter::NONE,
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

    /// Sets which failures are learned from. By default, all of them are.
    #[must_use]
    pub fn with_failure_filter(self, failure_filter: FailureFilter<F>) -> Self {
        Self {
            failure_filter,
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
            max_age: check::setting(Key::MaxAge, age)?,
            ..self
        })
    }

    /// What a replacement and a failure cost.
    pub fn costs(&self) -> &Costs<F> {
        &self.costs
    }

    /// The warranty, if there is one.
    pub fn warranty(&self) -> Option<&Warranty<F>> {
        (self.warranty != Warranty::NONE).then_some(&self.warranty)
    }

    /// The warranty's extensions, if it has any.
    pub fn extension(&self) -> Option<&Extension<F>> {
        self.warranty.extension()
    }

    /// The preventive maintenance, if there is any.
    pub fn maintenance(&self) -> Option<&Maintenance<F>> {
        self.maintenance.as_ref()
    }

    /// The downtime, if it is weighed against cost.
    pub fn downtime(&self) -> Option<&Downtime<F>> {
        self.downtime.as_ref()
    }

    /// The latest replacement age to consider, if one was set.
    pub fn max_age(&self) -> Option<F> {
        (self.max_age > F::ZERO).then_some(self.max_age)
    }

    /// Which failures are learned from.
    pub fn failure_filter(&self) -> FailureFilter<F> {
        self.failure_filter
    }

    /// What a maintenance does under this policy, if it has any.
    pub fn restoration(&self) -> Option<Restoration<F>> {
        self.maintenance
            .map(|maintenance| maintenance.effect_after(self.warranty_end()))
    }

    /// The age at which a unit in service leaves its warranty: with the extensions that are bought,
    /// but none that a plan has yet to choose.
    pub(crate) fn warranty_end(&self) -> F {
        self.warranty.end(*self.warranty.extensions().start())
    }
}
