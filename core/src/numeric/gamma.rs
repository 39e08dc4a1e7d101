//! The gamma function, and the two incomplete ones.
//!
//! The incomplete functions are scaled so that they neither overflow nor underflow. The caller
//! multiplies by x^p·e^−x, which it can often get more cheaply.

use super::real::Real;

const MAX_TERMS: u32 = 4096;

/// ln Γ(`p`) for `p` > 0, by Stirling's series after at most 10 steps of Γ(p + 1) = p·Γ(p).
///
/// The terms left out add up to less than 3·10⁻⁷ in `f32` and 10⁻¹² in `f64`.
pub(crate) fn ln_gamma<F: Real>(mut p: F) -> F {
    let least = if F::IS_SHORT { 2.5 } else { 10.0 };
    let mut product = F::ONE;
    for _ in 0..10 {
        if p < F::of(least) {
            product *= p;
            p += F::ONE;
        }
    }
    let inverse = F::ONE / p;
    let square = inverse * inverse;
    let series = F::of(1.0 / 1260.0) - square * F::of(1.0 / 1680.0);
    let series = F::of(1.0 / 12.0) - square * (F::of(1.0 / 360.0) - square * series);
    let ln_root_two_pi = F::of(0.918_938_533_204_672_7);
    (p - F::of(0.5)) * p.ln() - p + ln_root_two_pi + series * inverse - product.ln()
}

/// p·∫₀¹ u^(p−1)·e^(x(1−u)) du = 1 + x/(p + 1) + x²/((p + 1)(p + 2)) + …, for 0 ≤ x ≤ p + 4.
///
/// It stops at a term below `tolerance`, which takes under 30 + 9√p terms. The result is
/// NaN if 4,096 are not enough.
pub(crate) fn lower_gamma<F: Real>(mut p: F, x: F, tolerance: F) -> F {
    let (mut term, mut sum) = (F::ONE, F::ONE);
    for _ in 0..MAX_TERMS {
        p += F::ONE;
        term *= x / p;
        sum += term;
        if term <= tolerance {
            return sum;
        }
    }
    F::NAN
}

/// ∫₁^∞ u^(p−1)·e^(−x(u−1)) du for x ≥ p + 1, by Legendre's continued fraction and Lentz's method.
///
/// It stops at a step below `tolerance` of the result, which takes under 60 + 2√p steps. The result
/// is NaN if 4,096 are not enough.
pub(crate) fn upper_gamma<F: Real>(p: F, x: F, tolerance: F) -> F {
    let mut bottom = x + F::ONE - p;
    let (mut numerators, mut denominators) = (F::INFINITY, F::ONE / bottom);
    let mut fraction = denominators;
    for step in 1..MAX_TERMS {
        let top = F::count(step) * (p - F::count(step));
        bottom += F::of(2.0);
        numerators = bottom + top / numerators;
        denominators = F::ONE / (bottom + top * denominators);
        let change = numerators * denominators;
        fraction *= change;
        if (change - F::ONE).abs() <= tolerance.at_least(F::of(4.0) * F::EPSILON) {
            return fraction;
        }
    }
    F::NAN
}

/// e^−x and 1 − e^−x for x ≥ 0. In `f32` each is good to 3·10⁻⁵ of itself, or is 0 below 10⁻³¹.
pub(crate) fn kept_and_lost<F: Real>(x: F) -> (F, F) {
    if x > -F::LN_TINY {
        return (F::ZERO, F::ONE);
    }
    if x > F::of(0.3) {
        let kept = (-x).decay();
        return (kept, F::ONE - kept);
    }
    let lost = if F::IS_SHORT {
        let tail = F::of(1.0 / 6.0) - x * (F::of(1.0 / 24.0) - x * F::of(1.0 / 126.0));
        x * (F::ONE - x * (F::of(0.5) - x * tail))
    } else {
        -(-x).exp_m1()
    };
    (F::ONE - lost, lost)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_logarithm_is_libm_s() {
        for p in [1e-6, 0.02, 0.5, 1.0, 2.4, 2.6, 9.9, 10.0, 51.0, 1e4] {
            let (exact, size) = (libm::lgamma(p), libm::lgamma(p).abs().max(4.0));
            assert!((ln_gamma(p) - exact).abs() < 3e-13 * size, "{p}");
            assert!(
                (f64::from(ln_gamma(p as f32)) - exact).abs() < 4e-7 * size,
                "{p}"
            );
        }
    }

    #[test]
    fn the_two_incomplete_functions_add_up_to_the_whole() {
        for p in [0.02, 0.4, 1.0, 2.7, 50.0, 900.0] {
            for x in [p + 1.0, p + 4.0] {
                let whole = libm::exp(libm::lgamma(p) + x - p * libm::log(x));
                let sum = lower_gamma(p, x, 1e-12) / p + upper_gamma(p, x, 1e-12);
                assert!((sum / whole - 1.0).abs() < 1e-10, "{p} {x}");
            }
        }
    }

    #[test]
    fn kept_and_lost_keep_their_stated_error() {
        for step in 0..2000 {
            let x = 1e-7 * libm::powf(1.01, step as f32);
            let (kept, lost) = kept_and_lost(x);
            let exact = (libm::exp(f64::from(-x)), -libm::expm1(f64::from(-x)));
            assert!((f64::from(kept) / exact.0 - 1.0).abs() < 3e-5, "{x}");
            assert!((f64::from(lost) / exact.1 - 1.0).abs() < 3e-5, "{x}");
        }
    }
}
