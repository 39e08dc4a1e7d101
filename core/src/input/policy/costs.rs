//! What failures and replacements cost.

use crate::error::Error;
use crate::input::named::Prices;
use crate::input::{Key, check};
use crate::numeric::Real;

/// What a replacement and a failure cost, in any one currency.
///
/// Outside a warranty, a failure at age t costs repair + repair per age·t + failure.
///
/// # Errors
///
/// Each function returns [`Error::Setting`] for a cost that is negative or not finite.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Costs<F> {
    pub(crate) replacement: F,
    pub(crate) repair: F,
    pub(crate) repair_per_age: F,
    pub(crate) failure: F,
}

impl<F: Real> Costs<F> {
    /// The cost of a new unit, which must be above 0, and of a repair.
    pub fn new(replacement: F, repair: F) -> Result<Self, Error> {
        Ok(Self {
            replacement: check::setting(Key::ReplacementCost, replacement)?,
            repair: check::setting(Key::RepairCost, repair)?,
            repair_per_age: F::ZERO,
            failure: F::ZERO,
        })
    }

    /// The same as [`new`](Self::new), with each number named.
    pub fn from_prices(prices: Prices<F>) -> Result<Self, Error> {
        Self::new(prices.replacement, prices.repair)
    }

    /// Makes a repair dearer by `cost` for each unit of age.
    pub fn with_repair_per_age(self, cost: F) -> Result<Self, Error> {
        Ok(Self {
            repair_per_age: check::setting(Key::RepairCostPerAge, cost)?,
            ..self
        })
    }

    /// Adds what a failure costs besides its repair, such as lost output.
    pub fn with_failure(self, cost: F) -> Result<Self, Error> {
        Ok(Self {
            failure: check::setting(Key::FailureCost, cost)?,
            ..self
        })
    }

    /// The cost of a new unit.
    pub fn replacement(&self) -> F {
        self.replacement
    }

    /// The cost of a repair at age 0.
    pub fn repair(&self) -> F {
        self.repair
    }

    /// How much the cost of a repair rises with each unit of age.
    pub fn repair_per_age(&self) -> F {
        self.repair_per_age
    }

    /// What a failure costs besides its repair.
    pub fn failure(&self) -> F {
        self.failure
    }
}
