//! Tail probabilities and quantiles, from statrs, for arguments of any size.

use statrs::distribution::{ContinuousCDF, Normal};
use statrs::function::beta::checked_beta_reg;
use statrs::function::gamma::checked_gamma_ur;
use wearout_core::bisect;

/// Above this shape, the cube root of a gamma variable is taken to be normal (Wilson and Hilferty).
const NEARLY_NORMAL: f64 = 50.0;

/// The mean and the standard deviation of the cube root of a gamma variable of mean 1.
fn cube_root(shape: f64) -> (f64, f64) {
    let variance = 1.0 / (9.0 * shape);
    (1.0 - variance, variance.sqrt())
}

/// The probability that a standard normal variable exceeds `z`.
pub(super) fn normal(z: f64) -> f64 {
    Normal::standard().sf(z)
}

/// The probability that a gamma variable of mean 1 exceeds `x`.
pub(super) fn gamma(shape: f64, x: f64) -> Option<f64> {
    if x <= 0.0 {
        Some(1.0)
    } else if shape > NEARLY_NORMAL {
        let (mean, deviation) = cube_root(shape);
        Some(normal((x.cbrt() - mean) / deviation))
    } else {
        let tail = checked_gamma_ur(shape, shape * x).ok();
        tail.filter(|tail| tail.is_finite())
    }
}

/// The value that a gamma variable of mean 1 stays below with `probability`, or 1e-12 if more.
pub(super) fn gamma_quantile(shape: f64, probability: f64) -> f64 {
    const LEAST: f64 = 1e-12;
    if shape > NEARLY_NORMAL {
        let (mean, deviation) = cube_root(shape);
        return (mean + deviation * Normal::standard().inverse_cdf(probability)).powi(3);
    }
    let excess = |log: f64| gamma(shape, log.exp()).unwrap_or(0.0) - (1.0 - probability);
    bisect(excess, LEAST.ln(), 10.0, 1e-5).map_or(LEAST, f64::exp)
}

/// The probability that a variable exceeds its mean by `excess`, from the shifted gamma
/// distribution that has the same variance and third central moment.
pub(super) fn skewed(excess: f64, variance: f64, third_moment: f64) -> Option<f64> {
    let z = excess / variance.sqrt();
    let skewness = (third_moment / variance.powf(1.5)).max(1e-3);
    z.is_finite()
        .then(|| gamma(4.0 / (skewness * skewness), 1.0 + 0.5 * skewness * z))?
}

/// The probabilities of at most and of at least `count` events, where their expected number has a
/// gamma distribution with this `shape` and `mean`.
pub(super) fn negative_binomial(count: f64, shape: f64, mean: f64) -> Option<[f64; 2]> {
    // Far above `shape`, only the ratio to the mean matters, and statrs converges faster.
    let shrink = (1e5 / count).min(1.0);
    let (count, mean) = (count * shrink, mean * shrink);
    let at_most = checked_beta_reg(shape, count + 1.0, shape / (shape + mean)).ok()?;
    let at_least = match count {
        0.0 => 1.0,
        _ => checked_beta_reg(count, shape, mean / (shape + mean)).ok()?,
    };
    Some([at_most, at_least])
}

/// The probability of at least `count` successes, which is 1 or more, in `trials`.
pub(super) fn binomial(count: f64, trials: f64, chance: f64) -> Option<f64> {
    checked_beta_reg(count, trials - count + 1.0, chance).ok()
}
