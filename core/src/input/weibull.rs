//! A failure process with known parameters.

use crate::error::Error;
use crate::input::named::WeibullParameters;
use crate::input::{Key, check};
use crate::numeric::{Exponents, Real};

/// The Weibull (power-law) process: H(t) = (t / scale)^shape failures are expected by age t.
///
/// A shape above 1 means wear-out, 1 a constant failure rate, and below 1 a falling one.
///
/// ```
/// use wearout_core::{Weibull, named::WeibullParameters};
///
/// let pump = Weibull::from_parameters(WeibullParameters { scale: 1000.0_f64, shape: 2.0 })?;
/// assert!((pump.cumulative_hazard(3000.0)? - 9.0).abs() < 1e-12);
/// # Ok::<(), wearout_core::Error>(())
/// ```
///
/// # Errors
///
/// The functions of age return [`Error::Age`] for an invalid age, and [`Error::Precision`] where
/// the result is infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Weibull<F> {
    pub(super) scale: F,
    pub(super) shape: F,
}

impl<F: Real> Weibull<F> {
    /// A process that expects one failure by the age `scale`.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] unless both are positive, with `shape` at most 50.
    pub fn new(scale: F, shape: F) -> Result<Self, Error> {
        Ok(Self {
            scale: check::setting(Key::Scale, scale)?,
            shape: check::setting(Key::KnownShape, shape)?,
        })
    }

    /// The same as [`new`](Self::new), with each number named.
    pub fn from_parameters(parameters: WeibullParameters<F>) -> Result<Self, Error> {
        Self::new(parameters.scale, parameters.shape)
    }

    /// The age by which one failure is expected.
    pub fn scale(&self) -> F {
        self.scale
    }

    /// The exponent of age.
    pub fn shape(&self) -> F {
        self.shape
    }

    /// The rate of failures at `age`: h = H′.
    pub fn hazard(&self, age: F) -> Result<F, Error> {
        let age = check::age(age)?;
        if age > F::ZERO {
            check::result(self.shape * (self.power(age) / age))
        } else if self.shape > F::ONE {
            Ok(F::ZERO)
        } else if self.shape == F::ONE {
            Ok(F::ONE / self.scale)
        } else {
            Err(Error::Precision)
        }
    }

    /// The expected number of failures by `age`: H.
    pub fn cumulative_hazard(&self, age: F) -> Result<F, Error> {
        check::result(self.power(check::age(age)?))
    }

    /// The chance that a new unit reaches `age` without a failure: e^−H.
    pub fn survival(&self, age: F) -> Result<F, Error> {
        Ok((-self.power(check::age(age)?)).exp())
    }

    fn power(&self, age: F) -> F {
        Exponents {
            first: self.shape,
            step: F::ZERO,
        }
        .first_and_ratio(age / self.scale)
        .0
    }
}
