//! A range of shapes or of ages.

use serde::Serialize;

/// The probability inside a credible interval. The rest is split evenly between its two sides.
pub(crate) const LEVEL: f64 = 0.9;
pub(crate) const ENDS: [f64; 2] = [0.5 * (1.0 - LEVEL), 0.5 * (1.0 + LEVEL)];

/// A range of shapes, of replacement ages or of variations.
///
/// An age is infinite, and null in JSON, where it means to keep running.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Interval {
    pub(super) low: f64,
    pub(super) high: f64,
}

impl Interval {
    pub(crate) fn between([low, high]: [f64; 2]) -> Self {
        Self { low, high }
    }

    /// Its lower end.
    pub fn low(&self) -> f64 {
        self.low
    }

    /// Its upper end.
    pub fn high(&self) -> f64 {
        self.high
    }
}
