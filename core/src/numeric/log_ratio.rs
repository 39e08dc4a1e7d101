//! The logarithm of a ratio near 1.

use super::real::Real;

/// ln(`a` / `b`), for positive numbers.
///
/// Where they are within a third of each other and `F` is `f32`, it sums four terms of
/// 2·artanh((a − b)/(a + b)), whose error is then under 7·10⁻⁹. That is half the work of a division
/// and a general logarithm, and spares the rounding of the quotient.
#[inline]
pub(crate) fn log_ratio<F: Real>(a: F, b: F) -> F {
    if F::EPSILON > F::of(1e-8) {
        let z = (a - b) / (a + b);
        let square = z * z;
        if square < F::of(0.0205) {
            let tail = F::of(2.0 / 5.0) + square * F::of(2.0 / 7.0);
            return z * (F::of(2.0) + square * (F::of(2.0 / 3.0) + square * tail));
        }
    }
    (a / b).ln()
}
