//! What things cost, what the owner can do, and which failures count.

mod costs;
mod discount;
mod downtime;
mod failure_filter;
mod maintenance;
mod warranty;

pub use costs::Costs;
pub use discount::Discount;
pub use downtime::Downtime;
pub use failure_filter::FailureFilter;
pub use maintenance::{Maintenance, Restoration};
pub use warranty::{Extension, Warranty};

use crate::error::Error;
use crate::input::named::PartPrices;
use crate::input::{Key, check};
use crate::linked::Planning;
use crate::numeric::Real;

/// What things cost, what the owner can do, and which failures count. With a prior, this is all
/// that an advisor is configured with.
///
/// The sections combine freely, apart from what [`check`](Self::check) names. Firmware pays flash
/// only for those whose constructors it calls.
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
    pub(crate) failure_filter: FailureFilter<F>,
    pub(crate) discount: Option<Discount<F>>,
    /// It also says whether a failure ends the life, which saves a word of the advisor's state.
    pub(crate) planning: Planning<F>,
}

impl<F: Real> Policy<F> {
    /// A policy with no costs, to be filled in.
    pub(crate) const UNSET: Self = Self::new(Costs {
        replacement: F::ZERO,
        repair: F::ZERO,
        repair_per_age: F::ZERO,
        failure: F::ZERO,
    });

    /// Repair each failure, and replace the unit at the age with the lowest cost per unit of time.
    pub const fn new(costs: Costs<F>) -> Self {
        Self {
            costs,
            warranty: Warranty::NONE,
            maintenance: None,
            downtime: None,
            max_age: F::ZERO,
            failure_filter: FailureFilter::NONE,
            discount: None,
            planning: Planning::SIMPLE,
        }
    }

    /// For a part that is not repaired, such as a seal, a bearing or a lamp. It is replaced at the
    /// advised age for `replacement`, or at an earlier failure for `replacement` + `failure`.
    ///
    /// An [`Advisor`](crate::Advisor) takes a failure to start the next part at age 0, so record a
    /// replacement only for a part that had not failed. A part has no warranty and no maintenance.
    ///
    /// ```
    /// use wearout_core::named::{Guess, PartPrices};
    /// use wearout_core::{Advisor, Event, Policy, Prior};
    ///
    /// // "A seal lasts about 2000 hours." It costs 100, and a leak costs 450 more.
    /// let guess = Guess { reference_age: 2000.0, expected_failures: 1.0, strength: 1.0 };
    /// let policy = Policy::from_part_prices(PartPrices { replacement: 100.0, failure: 450.0 })?;
    /// let mut advisor = Advisor::<f32, 32>::new(Prior::from_guess(guess)?, policy)?;
    /// advisor.record(Event::Failure(1894.0))?; // and a new seal is fitted
    ///
    /// let advice = advisor.advice()?;
    /// assert_eq!(advice.age(), 0.0);
    /// assert!(advice.due_age() < Some(1894.0) && advice.plan().saving() > Some(0.2));
    /// # Ok::<(), wearout_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] unless `replacement` > 0 and `failure` ≥ 0.
    #[inline]
    pub fn for_part(replacement: F, failure: F) -> Result<Self, Error> {
        Ok(Self {
            planning: Planning::PART,
            ..Self::new(Costs::new(replacement, F::ZERO)?.with_failure(failure)?)
        })
    }

    /// [`for_part`](Self::for_part), with a name for each cost.
    ///
    /// # Errors
    ///
    /// The same.
    pub fn from_part_prices(prices: PartPrices<F>) -> Result<Self, Error> {
        Self::for_part(prices.replacement, prices.failure)
    }

    /// Begins each life with a warranty.
    #[must_use]
    pub fn with_warranty(self, warranty: Warranty<F>) -> Self {
        Self { warranty, ..self }
    }

    /// Lets the plan include preventive maintenance, and the advisor learn from it.
    #[must_use]
    pub fn with_maintenance(mut self, maintenance: Maintenance<F>) -> Self {
        self.set_maintenance(maintenance);
        self
    }

    pub(crate) fn set_maintenance(&mut self, maintenance: Maintenance<F>) {
        (self.maintenance, self.planning) = (Some(maintenance), self.planning.general());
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

    /// Makes a cost count for less the later it is paid.
    #[must_use]
    pub fn with_discount(mut self, discount: Discount<F>) -> Self {
        self.set_discount(discount);
        self
    }

    pub(crate) fn set_discount(&mut self, discount: Discount<F>) {
        (self.discount, self.planning) = (Some(discount), self.planning.general());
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
    pub fn with_max_age(mut self, age: F) -> Result<Self, Error> {
        self.set_max_age(age).map(|()| self)
    }

    pub(crate) fn set_max_age(&mut self, age: F) -> Result<(), Error> {
        self.max_age = check::setting(Key::MaxAge, age)?;
        Ok(())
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

    /// Whether it is [for a part](Self::for_part), whose life ends at a failure.
    pub fn is_part(&self) -> bool {
        self.planning.is_for_part()
    }

    /// The discount, if it has one.
    pub fn discount(&self) -> Option<&Discount<F>> {
        self.discount.as_ref()
    }

    /// Whether the model covers this combination. A planner checks it too.
    ///
    /// # Errors
    ///
    /// [`Error::Conflict`] for a part with a warranty, with maintenance or with a replacement that
    /// extends the cycle, and for a discount with a warranty that replaces failed units.
    pub fn check(&self) -> Result<(), Error> {
        let extends = self
            .downtime
            .is_some_and(|downtime| downtime.replacement_extends_cycle);
        let (key, other) = match self.is_part() {
            true if self.warranty().is_some() => (Key::WarrantyKind, Key::OnFailure),
            true if self.maintenance.is_some() => (Key::MaintenanceCost, Key::OnFailure),
            true if extends => (Key::ReplacementExtendsCycle, Key::OnFailure),
            false if self.discount.is_some() && self.warranty.renewal.is_some() => {
                (Key::DiscountRate, Key::WarrantyKind)
            }
            _ => return Ok(()),
        };
        Err(Error::Conflict(key, other))
    }

    /// What a maintenance does under this policy, if it has any.
    pub fn restoration(&self) -> Option<Restoration<F>> {
        self.maintenance
            .map(|maintenance| maintenance.effect_after(self.warranty_end()))
    }

    /// The age at which a unit in service leaves its warranty: with the extensions that are bought,
    /// but none that a plan has yet to choose.
    pub(crate) fn warranty_end(&self) -> F {
        self.warranty.end(self.warranty.extensions().start)
    }
}
