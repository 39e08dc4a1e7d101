//! Warranties and their extensions.

use core::ops::Range;

use crate::error::Error;
use crate::input::key::{MINIMAL_REPAIR, REPLACEMENT_REPAIR};
use crate::input::named::{ExtensionOffer, ReplacementTerms};
use crate::input::{Key, check};
use crate::linked::WarrantyRenewals;
use crate::numeric::Real;

/// The warranty that comes with each new unit.
///
/// ```
/// use wearout_core::{Extension, Warranty, named::ExtensionOffer};
///
/// let offer = ExtensionOffer { length: 250.0, price: 200.0 };
/// let warranty = Warranty::minimal_repair(1000.0_f32)?
///     .with_failure_cost(150.0)?
///     .with_extension(Extension::chosen_from(offer, 10)?);
/// # Ok::<(), wearout_core::Error>(())
/// ```
///
/// # Errors
///
/// Each function returns [`Error::Setting`] for a length or cost that is negative or not finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Warranty<F> {
    pub(crate) renewal: Option<Renewal<F>>,
    pub(crate) repair_length: F,
    pub(crate) repair_cost: F,
    pub(crate) failure_cost: F,
    pub(crate) extension: Option<Extension<F>>,
}

/// The part of a warranty in which a failure brings a new unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Renewal<F> {
    pub(crate) length: F,
    pub(crate) pro_rata: bool,
    pub(crate) formula: WarrantyRenewals<F>,
}

/// An offer to extend a warranty's cover of repairs, any number of times at the same price.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Extension<F> {
    pub(crate) length: F,
    pub(crate) price: F,
    pub(crate) count: u8,
    /// Whether `count` is only the most that may be bought.
    pub(crate) chosen: bool,
}

impl<F: Real> Extension<F> {
    /// `count` extensions are bought, each of `length` at `price`.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] unless `count` ≤ 255, `length` > 0 and `price` ≥ 0.
    pub fn bought(count: u32, length: F, price: F) -> Result<Self, Error> {
        Self::new(Key::ExtensionCount, count, length, price)
    }

    /// The plan chooses how many to buy, from none to `max_count`.
    ///
    /// # Errors
    ///
    /// As for [`bought`](Self::bought).
    pub fn up_to(max_count: u32, length: F, price: F) -> Result<Self, Error> {
        Self::new(Key::ExtensionMaxCount, max_count, length, price)
    }

    /// The same as [`bought`](Self::bought), with the length and the price named.
    pub fn bought_from(offer: ExtensionOffer<F>, count: u32) -> Result<Self, Error> {
        Self::bought(count, offer.length, offer.price)
    }

    /// The same as [`up_to`](Self::up_to), with the length and the price named.
    pub fn chosen_from(offer: ExtensionOffer<F>, max_count: u32) -> Result<Self, Error> {
        Self::up_to(max_count, offer.length, offer.price)
    }

    /// The length of one extension.
    pub fn length(&self) -> F {
        self.length
    }

    /// The price of one extension.
    pub fn price(&self) -> F {
        self.price
    }

    /// How many are bought, unless the plan chooses.
    pub fn count(&self) -> Option<u32> {
        (!self.chosen).then_some(self.count.into())
    }

    /// The most that may be bought, if the plan chooses.
    pub fn max_count(&self) -> Option<u32> {
        self.chosen.then_some(self.count.into())
    }

    fn new(key: Key, count: u32, length: F, price: F) -> Result<Self, Error> {
        Ok(Self {
            length: check::setting(Key::ExtensionLength, length)?,
            price: check::setting(Key::ExtensionPrice, price)?,
            count: check::count(key, count)? as u8,
            chosen: key == Key::ExtensionMaxCount,
        })
    }
}

impl<F: Real> Warranty<F> {
    /// A policy without a warranty has this one, whose length is 0.
    pub(crate) const NONE: Self = Self {
        renewal: None,
        repair_length: F::ZERO,
        repair_cost: F::ZERO,
        failure_cost: F::ZERO,
        extension: None,
    };

    /// The maker repairs every failure until the age `length`.
    pub fn minimal_repair(length: F) -> Result<Self, Error> {
        Ok(Self {
            repair_length: check::setting(Key::WarrantyLength, length)?,
            ..Self::NONE
        })
    }

    /// A failure before the age `replacement_length` brings a free new unit with a new warranty.
    /// For `repair_length` after that age, the maker repairs.
    pub fn free_replacement(replacement_length: F, repair_length: F) -> Result<Self, Error> {
        Self::renewing(replacement_length, repair_length, false)
    }

    /// Like [`free_replacement`](Self::free_replacement), but the owner pays for the share of
    /// `replacement_length` that the failed unit ran.
    pub fn pro_rata_replacement(replacement_length: F, repair_length: F) -> Result<Self, Error> {
        Self::renewing(replacement_length, repair_length, true)
    }

    /// The same as [`free_replacement`](Self::free_replacement) or
    /// [`pro_rata_replacement`](Self::pro_rata_replacement), with each number named.
    pub fn from_replacement_terms(terms: ReplacementTerms<F>) -> Result<Self, Error> {
        Self::renewing(
            terms.replacement_length,
            terms.repair_length,
            terms.pro_rata,
        )
    }

    pub(crate) fn renewing(length: F, repair_length: F, pro_rata: bool) -> Result<Self, Error> {
        let length = check::setting(Key::ReplacementLength, length)?;
        Ok(Self {
            renewal: Some(Renewal {
                length,
                pro_rata,
                formula: WarrantyRenewals::LINK,
            }),
            repair_length: check::setting(Key::RepairLength, repair_length)?,
            ..Self::NONE
        })
    }

    /// Sets the owner's share of a covered repair, which is otherwise 0.
    pub fn with_repair_cost(self, cost: F) -> Result<Self, Error> {
        Ok(Self {
            repair_cost: check::setting(Key::CoveredRepairCost, cost)?,
            ..self
        })
    }

    /// Sets what a covered failure costs besides its repair, which is otherwise 0.
    pub fn with_failure_cost(self, cost: F) -> Result<Self, Error> {
        Ok(Self {
            failure_cost: check::setting(Key::CoveredFailureCost, cost)?,
            ..self
        })
    }

    /// Adds extensions.
    #[must_use]
    pub fn with_extension(self, extension: Extension<F>) -> Self {
        Self {
            extension: Some(extension),
            ..self
        }
    }

    /// Its terms, if an early failure brings a new unit.
    pub fn replacement_terms(&self) -> Option<ReplacementTerms<F>> {
        self.renewal.map(|renewal| ReplacementTerms {
            replacement_length: renewal.length,
            repair_length: self.repair_length,
            pro_rata: renewal.pro_rata,
        })
    }

    /// For how long the maker repairs, without extensions.
    pub fn repair_length(&self) -> F {
        self.repair_length
    }

    /// The owner's share of a covered repair.
    pub fn repair_cost(&self) -> F {
        self.repair_cost
    }

    /// What a covered failure costs besides its repair.
    pub fn failure_cost(&self) -> F {
        self.failure_cost
    }

    /// Its extensions, if it has any.
    pub fn extension(&self) -> Option<&Extension<F>> {
        self.extension.as_ref()
    }

    pub(crate) fn kind_code(&self) -> u32 {
        self.renewal.map_or(MINIMAL_REPAIR, |_| REPLACEMENT_REPAIR)
    }

    /// The age at which it ends with this many extensions.
    #[inline(never)]
    pub(crate) fn end(&self, extensions: u32) -> F {
        let renewing = self.renewal.map_or(F::ZERO, |renewal| renewal.length);
        let extended = self
            .extension
            .map_or(F::ZERO, |e| F::count(extensions) * e.length);
        renewing + self.repair_length + extended
    }

    /// The numbers of extensions to choose from. The first is what a unit in service has.
    pub(crate) fn extensions(&self) -> Range<u32> {
        let most = self.extension.map_or(0, |extension| extension.count.into());
        if self.extension.is_some_and(|extension| extension.chosen) {
            0..most + 1
        } else {
            most..most + 1
        }
    }

    /// What the owner pays for a covered failure that is repaired.
    pub(crate) fn owners_share(&self) -> F {
        self.repair_cost + self.failure_cost
    }
}
