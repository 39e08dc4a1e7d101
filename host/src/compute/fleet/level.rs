//! The fleet's level α, given the shape and the variance θ of the units' relative rates.
//!
//! α is the number of failures that the average unit expects by the reference age. With the prior
//! Gamma(a, b), n failures in all, and nᵢ of them in the exposure Eᵢ of unit i, the density of
//! u = ln α has the logarithm
//!
//! ```text
//! (a + n) u − b α − Σᵢ (1/θ + nᵢ) ln(1 + θ α Eᵢ) + constant
//! ```
//!
//! That is concave, so it has one peak, and smooth, so the trapezoid rule is good to 1e-7.

use wearout_core::Error;

use super::tally::Column;
use crate::stop;

/// The logarithm of the share of the peak below which the density is left out.
const NEGLIGIBLE: f64 = 20.0;
/// α and its inverse stay well inside the range of `f64`.
const MOST_LOG: f64 = 650.0;
const MAX_STEPS: usize = 4000;

/// What is believed about the level before any evidence, given the shape.
#[derive(Clone, Copy)]
pub(super) enum LevelPrior {
    /// a and ln b.
    Gamma { strength: f64, log_rate: f64 },
    /// Even in ln α.
    Flat,
    /// ln α.
    Known(f64),
}

/// The density of the level under one shape.
pub(super) struct Level {
    known: Option<f64>,
    /// a + n, and b.
    power: f64,
    rate: f64,
    /// The terms of the log-density that depend on the shape alone.
    constant: f64,
    /// Exposures, with the units and the failures at each.
    rungs: Vec<(f64, [f64; 2])>,
}

/// Where the density is greatest.
#[derive(Clone, Copy)]
pub(super) struct Peak {
    pub(super) log_level: f64,
    /// The log-density there.
    pub(super) height: f64,
    curvature: f64,
}

impl Peak {
    /// Roughly the logarithm of the density's integral (Laplace).
    pub(super) fn log_mass(&self) -> f64 {
        self.height - 0.5 * self.curvature.max(1e-6).ln()
    }

    /// The step of the trapezoid rule.
    pub(super) fn step(&self) -> f64 {
        (self.curvature + 4.0).sqrt().recip()
    }
}

impl Level {
    /// `log_weight` is the prior's for the column's shape.
    pub(super) fn new(prior: LevelPrior, log_weight: f64, column: &Column, failures: f64) -> Self {
        let (known, strength, rate, constant) = match prior {
            LevelPrior::Gamma { strength, log_rate } => {
                (None, strength, log_rate.exp(), strength * log_rate)
            }
            LevelPrior::Flat => (None, 0.0, 0.0, 0.0),
            LevelPrior::Known(log_level) => (Some(log_level), 0.0, 0.0, 0.0),
        };
        Self {
            known,
            power: strength + failures,
            rate,
            constant: constant + log_weight + column.log_hazard,
            rungs: column.ladder.rungs().collect(),
        }
    }

    /// Finds the peak by Newton's method, inside a bracket.
    pub(super) fn peak(&self, variance: f64) -> Result<Peak, Error> {
        stop::check();
        let peak = |log_level: f64, curvature| {
            let height = self.height(variance, log_level);
            let sound = height.is_finite() && log_level.abs() < MOST_LOG;
            let peak = Peak {
                log_level,
                height,
                curvature,
            };
            sound.then_some(peak).ok_or(Error::Precision)
        };
        if let Some(log_level) = self.known {
            return peak(log_level, 1.0);
        }
        let (mut low, mut high) = (-MOST_LOG, MOST_LOG);
        let mut log_level = (self.power / self.first_drag(variance)).ln();
        for _ in 0..200 {
            if !(log_level > low && log_level < high) {
                log_level = low.midpoint(high);
            }
            let (drag, curvature) = self.drag(variance, log_level);
            let excess = (drag / self.power).ln();
            if excess.abs() < 1e-9 {
                return peak(log_level, curvature);
            }
            *(if excess < 0.0 { &mut low } else { &mut high }) = log_level;
            log_level -= (excess * drag / curvature).clamp(-16.0, 16.0);
        }
        Err(Error::Precision)
    }

    /// The nodes of the trapezoid rule, as ln α and the logarithm of its weight. They reach far
    /// enough for the mean of α.
    pub(super) fn nodes(&self, variance: f64, peak: &Peak) -> Result<Vec<(f64, f64)>, Error> {
        if self.known.is_some() {
            return Ok(vec![(peak.log_level, peak.height)]);
        }
        let step = peak.step();
        let node = |steps: f64| {
            let log_level = peak.log_level + steps * step;
            (log_level, self.height(variance, log_level) + step.ln())
        };
        let (top, mut nodes) = (peak.height + step.ln(), Vec::new());

        // Far to the left the weights fall by a fixed factor, perhaps slowly. One node sums them.
        let geometric = (1e-8 / self.first_drag(variance)).ln();
        for steps in 0..MAX_STEPS {
            let (log_level, log_weight) = node(-(steps as f64));
            if log_level < geometric && steps > 0 {
                let fall = self.power * step;
                let mean = log_level - step / fall.exp_m1();
                nodes.push((mean, log_weight - (-(-fall).exp_m1()).ln()));
                break;
            }
            nodes.push((log_level, log_weight));
            if log_weight < top - NEGLIGIBLE {
                break;
            }
        }
        nodes.reverse();

        let mut most = top + peak.log_level;
        for steps in 1..MAX_STEPS {
            let (log_level, log_weight) = node(steps as f64);
            if log_level > MOST_LOG {
                break;
            }
            nodes.push((log_level, log_weight));
            most = most.max(log_weight + log_level);
            if log_weight + log_level < most - NEGLIGIBLE {
                return Ok(nodes);
            }
        }
        Err(Error::Precision)
    }

    fn height(&self, variance: f64, log_level: f64) -> f64 {
        let (level, inverse) = (log_level.exp(), variance.recip());
        let terms = self.rungs.iter().map(|&(exposure, [units, failures])| {
            (units * inverse + failures) * (variance * level * exposure).ln_1p()
        });
        self.constant + self.power * log_level - self.rate * level - terms.sum::<f64>()
    }

    /// What the log-density's slope lacks of a + n, and the slope of that.
    fn drag(&self, variance: f64, log_level: f64) -> (f64, f64) {
        let level = log_level.exp();
        let (mut drag, mut curvature) = (self.rate * level, self.rate * level);
        for &(exposure, [units, failures]) in &self.rungs {
            let rest = (1.0 + variance * level * exposure).recip();
            let term = (units + variance * failures) * (level * exposure * rest);
            drag += term;
            curvature += term * rest;
        }
        (drag, curvature)
    }

    /// The drag over α, as α goes to 0. It is never more.
    fn first_drag(&self, variance: f64) -> f64 {
        let rungs = self.rungs.iter();
        let terms =
            rungs.map(|(exposure, [units, failures])| (units + variance * failures) * exposure);
        self.rate + terms.sum::<f64>()
    }
}
