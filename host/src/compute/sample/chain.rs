//! The Gibbs sampler.
//!
//! Alternating between α and β crawls when the reference age is far from the data, as the posterior
//! is then a thin ridge. So it alternates between β and g = α·(b + E(β)), which are independent: g
//! is Gamma(a + n, 1) whatever β is, and β takes a slice step on its marginal density.

use rand::{Rng, RngExt};
use rand_distr::{Exp1, Gamma};

use super::posterior::Posterior;
use crate::Error;
use crate::progress::Progress;

/// The sweeps that are thrown away. A slice step about halves the distance to the mode.
pub(super) const WARM_UP: u32 = 500;

/// A slice's bracket about halves with each, so this is far more than `f64` can need.
const MOST_SHRINKS: u32 = 256;

/// A weak prior reaches past the range of `f64`. Such a draw is given as e^±700.
const LARGEST_LOG: f64 = 700.0;

const SWEEPS_PER_REPORT: u32 = 500;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Draw {
    pub(super) shape: f64,
    /// The age by which one failure is expected.
    pub(super) scale: f64,
    /// By the reference age.
    pub(super) expected_failures: f64,
}

/// One of a draw's fields: its name in CSV and JSON, and its value.
pub(crate) type Field = (&'static str, fn(&Draw) -> f64);

pub(crate) const FIELDS: [Field; 3] = [
    ("shape", |draw| draw.shape),
    ("scale", |draw| draw.scale),
    ("expected_failures", |draw| draw.expected_failures),
];

/// A chain of `draws` that begins at the share `start` of the way up the range of shapes.
pub(super) fn run(
    posterior: &Posterior,
    start: f64,
    draws: u32,
    mut random: impl Rng,
    progress: &Progress,
) -> Result<Vec<Draw>, Error> {
    let strength = posterior.strength;
    let gamma = Gamma::new(strength + 1.0, 1.0).map_err(|e| Error::other(e.to_string()))?;
    let bounded = |log: f64| log.clamp(-LARGEST_LOG, LARGEST_LOG).exp();
    let mut coordinate = posterior.shapes.coordinate(start);
    let sweeps = (1..=WARM_UP + draws).map(|sweep| {
        if sweep % SWEEPS_PER_REPORT == 0 {
            progress.advance(SWEEPS_PER_REPORT.into());
        }
        coordinate = slice(|at| posterior.log_density(at), coordinate, &mut random);
        let (shape, _) = posterior.shapes.at(coordinate);
        // Gamma(s) is Gamma(s + 1)·U^(1/s), whose logarithm cannot underflow for a small s.
        let log_gamma = random.sample(gamma).ln() - random.sample::<f64, _>(Exp1) / strength;
        let log_failures = log_gamma - posterior.log_rate(shape);
        Draw {
            shape,
            scale: bounded(posterior.reference_age.ln() - log_failures / shape),
            expected_failures: bounded(log_failures),
        }
    });
    let mut all: Vec<_> = sweeps.collect();
    all.drain(..WARM_UP as usize);
    Ok(all)
}

/// One step of slice sampling on (0, 1).
///
/// The bracket begins as the whole range and shrinks towards `from`. So there is no step size to
/// tune, and any mode can be reached in one step.
fn slice(log_density: impl Fn(f64) -> f64, from: f64, random: &mut impl Rng) -> f64 {
    let level = log_density(from) - random.sample::<f64, _>(Exp1);
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..MOST_SHRINKS {
        let trial = low + (high - low) * random.random::<f64>();
        if log_density(trial) >= level {
            return trial;
        }
        if trial < from {
            low = trial;
        } else {
            high = trial;
        }
    }
    from
}
