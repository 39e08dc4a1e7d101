//! The `f32` functions for which libm's general ones are too slow or too large.
//!
//! An update calls `log_ratio` and `decay` once per cell, and with libm's they would be half of its
//! instructions. `exp_m1` and `ln_1p` are rarely called, and libm's would be a tenth of its flash.

use libm::{expf, logf};

/// ln(`a` / `b`), for positive numbers.
///
/// Where they are within a third of each other, it sums four terms of 2·artanh((a − b)/(a + b)).
/// The terms left out add up to less than 7·10⁻⁹.
#[inline]
pub(super) fn log_ratio(a: f32, b: f32) -> f32 {
    let z = (a - b) / (a + b);
    let square = z * z;
    if square < 0.0205 {
        z * (2.0 + square * (2.0 / 3.0 + square * (2.0 / 5.0 + square * (2.0 / 7.0))))
    } else {
        logf(a / b)
    }
}

/// e^x for −80 ≤ x ≤ 0, with a relative error under 10⁻⁵.
///
/// It is 2^k·2^f for the whole number k nearest to x·log₂e, with a minimax polynomial for 2^f.
#[inline]
pub(super) fn decay(x: f32) -> f32 {
    let [c1, c2, c3, c4] = [0.693_124_2, 0.240_240_99, 0.055_906_426, 0.009_582_853];
    let doublings = x * core::f32::consts::LOG2_E;
    let k = (doublings - 0.5) as i32;
    let f = doublings - k as f32;
    let power = 1.0 + f * (c1 + f * (c2 + f * (c3 + f * c4)));
    f32::from_bits(
        power
            .to_bits()
            .wrapping_add_signed(k << (f32::MANTISSA_DIGITS - 1)),
    )
}

/// e^x − 1, to a few roundings. The error in u = e^x cancels in (u − 1) / ln u (Kahan).
#[inline(never)]
pub(super) fn exp_m1(x: f32) -> f32 {
    let u = expf(x);
    if u == 1.0 {
        x
    } else if x.abs() < 1.0 {
        (u - 1.0) * (x / logf(u))
    } else {
        u - 1.0
    }
}

/// ln(1 + x), to a few roundings, by the same cancellation.
#[inline(never)]
pub(super) fn ln_1p(x: f32) -> f32 {
    let u = 1.0 + x;
    if u == 1.0 || u == f32::INFINITY {
        x
    } else {
        logf(u) * (x / (u - 1.0))
    }
}

/// `base`^`exponent` for `base` ≥ 0, to within 0.3% times the larger of 1 and the exponent.
#[cfg(feature = "micromath")]
pub(super) fn rough_power(base: f32, exponent: f32) -> f32 {
    use micromath::F32;
    // micromath's logarithm is only good from 1 up, and its exponential only short of overflow.
    let log = if base < 1.0 {
        -F32(1.0 / base).ln()
    } else {
        F32(base).ln()
    };
    F32((log.0 * exponent).clamp(-80.0, 80.0)).exp().0
}

/// `base`^`exponent` for `base` ≥ 0.
#[cfg(not(feature = "micromath"))]
pub(super) fn rough_power(base: f32, exponent: f32) -> f32 {
    expf(logf(base) * exponent)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The largest error of `ours` from `low` to `high`, as a share of `exact`.
    fn worst(low: f32, high: f32, ours: impl Fn(f32) -> f32, exact: impl Fn(f64) -> f64) -> f64 {
        let points = (0..=100_001).map(|i| low + (high - low) * (i as f32 / 100_001.0));
        let errors = points.map(|x| (f64::from(ours(x)) / exact(x.into()) - 1.0).abs());
        errors.fold(
            0.0,
            |worst, error| if error <= worst { worst } else { error },
        )
    }

    #[test]
    fn each_keeps_its_stated_error() {
        assert!(worst(0.5, 9.0, |a| log_ratio(a, 3.0), |a| libm::log(a / 3.0)) < 4e-7);
        assert!(worst(-80.0, 0.0, decay, libm::exp) < 1e-5);
        for reach in [1e-9, 1e-4, 0.999] {
            assert!(worst(-reach, reach, exp_m1, libm::expm1) < 4e-7);
            assert!(worst(-reach, reach, ln_1p, libm::log1p) < 4e-7);
        }
        assert!(worst(-200.0, 80.0, exp_m1, libm::expm1) < 4e-7);
        assert!(worst(0.01, 100.0, |x| rough_power(x, 0.7), |x| libm::pow(x, 0.7)) < 3e-3);
    }

    #[test]
    fn the_ends_are_exact() {
        let infinity = f32::INFINITY;
        assert_eq!(
            [decay(0.0), exp_m1(-infinity), exp_m1(100.0)],
            [1.0, -1.0, infinity]
        );
        assert_eq!([ln_1p(-1.0), ln_1p(infinity)], [-infinity, infinity]);
    }
}
