//! Forward differentiation, so that a formula and its derivatives are written once.

use core::ops::{Add, Mul, Sub};

use super::real::Real;

/// A value with its first two derivatives by one variable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Jet<F> {
    pub(crate) value: F,
    pub(crate) slope: F,
    pub(crate) curvature: F,
}

impl<F: Real> Jet<F> {
    pub(crate) const ZERO: Self = Self::constant(F::ZERO);

    pub(crate) const fn constant(value: F) -> Self {
        Self::line(value, F::ZERO)
    }

    pub(crate) const fn line(value: F, slope: F) -> Self {
        Self {
            value,
            slope,
            curvature: F::ZERO,
        }
    }

    pub(crate) fn plus(self, constant: F) -> Self {
        Self {
            value: self.value + constant,
            ..self
        }
    }

    pub(crate) fn times(self, constant: F) -> Self {
        Self {
            value: self.value * constant,
            slope: self.slope * constant,
            curvature: self.curvature * constant,
        }
    }
}

impl<F: Real> Add for Jet<F> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            slope: self.slope + other.slope,
            curvature: self.curvature + other.curvature,
        }
    }
}

impl<F: Real> Sub for Jet<F> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self {
            value: self.value - other.value,
            slope: self.slope - other.slope,
            curvature: self.curvature - other.curvature,
        }
    }
}

impl<F: Real> Mul for Jet<F> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let cross = self.slope * other.slope;
        Self {
            value: self.value * other.value,
            slope: self.slope * other.value + self.value * other.slope,
            curvature: self.curvature * other.value + cross + cross + self.value * other.curvature,
        }
    }
}
