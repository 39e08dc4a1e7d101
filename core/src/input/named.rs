//! Arguments with names, for the constructors that take several numbers.
//!
//! `Costs::new(1200.0, 9000.0)` compiles and runs, although its two costs are in the wrong order.
//! With these types the compiler checks that every number is there and has a name. The fields are
//! named as the keys of a configuration are, and they cost no flash.
//!
//! ```
//! use wearout_core::{Costs, named::Prices};
//!
//! let costs = Costs::from_prices(Prices { repair: 1200.0_f32, replacement: 9000.0 })?;
//! assert_eq!(costs, Costs::new(9000.0, 1200.0)?);
//! # Ok::<(), wearout_core::Error>(())
//! ```
//!
//! These types hold only what is required, so they will never gain a field. Optional settings have
//! `with_` methods.

use super::ShapeGrid;

/// A guess at the number of failures, for [`Prior::from_guess`](crate::Prior::from_guess).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Guess<F> {
    /// The age that the guess is about.
    pub reference_age: F,
    /// How often a unit is expected to fail by that age.
    pub expected_failures: F,
    /// How many observed failures the guess is worth.
    pub strength: F,
}

/// A guess at the shape, for [`Prior::with_shape_guess`](crate::Prior::with_shape_guess).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShapeGuess<F> {
    /// The shapes that are possible.
    pub grid: ShapeGrid<F>,
    /// The exponent that favours high shapes.
    pub shape_c: F,
    /// The exponent that favours low shapes.
    pub shape_d: F,
}

/// The arguments of [`Weibull::from_parameters`](crate::Weibull::from_parameters).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WeibullParameters<F> {
    /// The age by which one failure is expected.
    pub scale: F,
    /// The exponent of age. Above 1, failures come faster with age.
    pub shape: F,
}

/// The arguments of [`Costs::from_prices`](crate::Costs::from_prices).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prices<F> {
    /// The cost of a new unit.
    pub replacement: F,
    /// The cost of a repair.
    pub repair: F,
}

/// The arguments of [`Policy::from_part_prices`](crate::Policy::from_part_prices).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PartPrices<F> {
    /// The cost of a new part, fitted.
    pub replacement: F,
    /// What a failure costs besides the new part.
    pub failure: F,
}

/// The arguments of [`Discount::from_terms`](crate::Discount::from_terms).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DiscountTerms<F> {
    /// The rate of interest, as a share: 0.08 is 8%.
    pub rate: F,
    /// The length of age that the rate is for, such as a year's running hours.
    pub per: F,
}

/// The arguments of [`Warranty::from_replacement_terms`](crate::Warranty::from_replacement_terms).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ReplacementTerms<F> {
    /// A failure before this age brings a new unit with a new warranty.
    pub replacement_length: F,
    /// For this long after that age, the maker repairs.
    pub repair_length: F,
    /// Whether the owner pays for the share of `replacement_length` that the failed unit ran.
    pub pro_rata: bool,
}

/// One extension of a warranty, for [`Extension::bought_from`](crate::Extension::bought_from) and
/// [`Extension::chosen_from`](crate::Extension::chosen_from).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExtensionOffer<F> {
    /// How much longer it makes the cover of repairs.
    pub length: F,
    /// What it costs.
    pub price: F,
}

/// The arguments of [`Maintenance::from_terms`](crate::Maintenance::from_terms).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MaintenanceTerms<F> {
    /// The cost of one maintenance.
    pub cost: F,
    /// The share of the ageing since the previous maintenance that it undoes.
    pub restoration: F,
    /// The most periods that a plan may have. A maintenance follows each but the last.
    pub max_periods: u32,
}

/// The arguments of [`Downtime::from_terms`](crate::Downtime::from_terms).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DowntimeTerms<F> {
    /// How long a replacement takes.
    pub replacement: F,
    /// How long a repair takes.
    pub repair: F,
    /// The weight of downtime, from 0 to 1. Cost gets the rest.
    pub weight: F,
}
