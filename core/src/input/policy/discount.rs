//! The time value of money.

use crate::error::Error;
use crate::input::named::DiscountTerms;
use crate::input::{Key, check};
use crate::linked::Discounting;
use crate::numeric::Real;

/// Money that is paid later is worth less.
///
/// With it, each cost is weighted by its age, and a plan's cost rate is the steady payment that is
/// worth as much as all of its future costs. Downtime is not discounted.
///
/// ```
/// use wearout_core::named::DiscountTerms;
/// use wearout_core::{Costs, Discount, Policy};
///
/// // 8% a year, for a machine that runs 6000 hours a year.
/// let discount = Discount::from_terms(DiscountTerms { rate: 0.08_f32, per: 6000.0 })?;
/// let prices = wearout_core::named::Prices { replacement: 9000.0, repair: 1200.0 };
/// let policy = Policy::new(Costs::from_prices(prices)?).with_discount(discount);
/// # Ok::<(), wearout_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Discount<F: Real> {
    pub(crate) rate: F,
    pub(crate) per: F,
    pub(crate) formulas: Discounting<F>,
}

impl<F: Real> Discount<F> {
    /// A cost is divided by 1 + `rate` for each `per` of age that passes before it is paid.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] unless `rate` ≥ 0 and `per` > 0.
    pub fn new(rate: F, per: F) -> Result<Self, Error> {
        Ok(Self {
            rate: check::setting(Key::DiscountRate, rate)?,
            per: check::setting(Key::DiscountPer, per)?,
            formulas: Discounting::LINK,
        })
    }

    /// [`new`](Self::new), with a name for each number.
    ///
    /// # Errors
    ///
    /// The same.
    pub fn from_terms(terms: DiscountTerms<F>) -> Result<Self, Error> {
        Self::new(terms.rate, terms.per)
    }

    /// The rate of interest, as a share: 0.08 is 8%.
    pub fn rate(&self) -> F {
        self.rate
    }

    /// The length of age that the rate is for.
    pub fn per(&self) -> F {
        self.per
    }

    /// δ = ln(1 + rate)/per. A cost that is paid at the age t is weighted by e^(−δt).
    pub fn continuous_rate(&self) -> F {
        self.rate.ln_1p() / self.per
    }
}
