//! Compensated summation.

use super::real::Real;

/// A running sum that keeps what rounding drops (Kahan).
///
/// Its error stays near one rounding however many terms it takes. A plain `f32` sum of a million
/// like terms loses a third of its digits or more.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sum<F> {
    pub(crate) value: F,
    /// What must be added to `value` to get the true sum.
    pub(crate) rest: F,
}

impl<F: Real> Sum<F> {
    pub(crate) const ZERO: Self = Self {
        value: F::ZERO,
        rest: F::ZERO,
    };

    pub(crate) fn add(&mut self, term: F) {
        let term = term + self.rest;
        let value = self.value + term;
        *self = Self {
            value,
            rest: term - (value - self.value),
        };
    }

    pub(crate) fn scale(&mut self, factor: F) {
        *self = Self {
            value: self.value * factor,
            rest: self.rest * factor,
        };
    }

    /// The same sum in another type, keeping as many digits as that holds.
    pub(crate) fn convert<G: Real>(self) -> Sum<G> {
        let value = G::of(self.value.to_f64() + self.rest.to_f64());
        Sum {
            value,
            rest: G::of(self.value.to_f64() - value.to_f64() + self.rest.to_f64()),
        }
    }
}
