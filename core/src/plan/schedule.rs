//! Any schedule, and what it costs.

use crate::error::Error;
use crate::input::{Key, check};
use crate::numeric::Real;

/// When to maintain and replace each unit, and how many warranty extensions to buy.
///
/// ```
/// use wearout_core::Schedule;
///
/// // Buy one extension. Cut the rest of the time to age 6000 into three periods, with a
/// // maintenance after the first and the second.
/// let present = Schedule::replace_at(6000.0_f64)?.with_extensions(1)?.with_periods(3)?;
/// # Ok::<(), wearout_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Schedule<F> {
    pub(crate) age: F,
    pub(crate) extensions: Option<u32>,
    pub(crate) periods: u32,
}

impl<F: Real> Schedule<F> {
    /// Replace at `age`, with no maintenance, and the extensions that the policy says are bought.
    ///
    /// # Errors
    ///
    /// [`Error::Age`] for an invalid age.
    pub fn replace_at(age: F) -> Result<Self, Error> {
        Ok(Self {
            age: check::age(age)?,
            extensions: None,
            periods: 1,
        })
    }

    /// Buys `count` extensions.
    ///
    /// # Errors
    ///
    /// [`Error::ScheduleExtensions`] for more than 255.
    pub fn with_extensions(self, count: u32) -> Result<Self, Error> {
        Ok(Self {
            extensions: Some(
                check::count(Key::ExtensionCount, count).map_err(|_| Error::ScheduleExtensions)?,
            ),
            ..self
        })
    }

    /// Cuts the time from the warranty's end to the replacement into `count` equal periods, with a
    /// maintenance after each but the last.
    ///
    /// # Errors
    ///
    /// [`Error::SchedulePeriods`] unless `count` is 1 to 255.
    pub fn with_periods(self, count: u32) -> Result<Self, Error> {
        Ok(Self {
            periods: check::count(Key::MaxPeriods, count).map_err(|_| Error::SchedulePeriods)?,
            ..self
        })
    }

    /// The age of the replacement.
    pub fn age(&self) -> F {
        self.age
    }

    /// The number of extensions, unless that is left to the policy.
    pub fn extensions(&self) -> Option<u32> {
        self.extensions
    }

    /// The number of periods.
    pub fn periods(&self) -> u32 {
        self.periods
    }
}

/// What following a schedule costs in the long run, per unit of time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Rates<F> {
    pub(crate) cost: F,
    pub(crate) downtime: Option<F>,
}

impl<F: Real> Rates<F> {
    /// The expected cost per unit of time.
    pub fn cost_rate(&self) -> F {
        self.cost
    }

    /// The expected downtime per unit of time, if the policy has downtime.
    pub fn downtime_rate(&self) -> Option<F> {
        self.downtime
    }
}
