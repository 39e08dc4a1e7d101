//! The variation v: the standard deviation of the units' relative rates.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use rayon::prelude::*;
use statrs::function::gamma::ln_gamma;
use wearout_core::Error;

use super::level::Level;
use crate::input::config::Variation;

/// The mean of the exponential prior of a variation that is learned, before it is cut off.
const PRIOR_MEAN: f64 = 0.5;
/// The logarithm of the share of the peak below which the density is left out.
const NEGLIGIBLE: f64 = 22.0;
const PROBES: usize = 17;
const MAX_ROUNDS: usize = 12;
/// Of the Gauss–Legendre rule.
const NODES: usize = 24;

/// θ = v². It stays above 0, so that its inverse exists, but too little for any result to show.
pub(super) fn variance(variation: f64) -> f64 {
    (variation * variation).max(1e-30)
}

/// A rule for integrating over the variation, where its posterior has weight.
///
/// It works in t, with v = `unit` · sinh t. That is even in v where the busiest unit's count is
/// mostly chance, and even in ln v beyond, where the likelihood changes as a power of v.
pub(super) struct Rule {
    unit: f64,
    /// Of t. It has no width if the variation is given.
    range: (f64, f64),
    /// Each node's variation, and the logarithm of all factors that depend on it alone.
    pub(super) nodes: Vec<(f64, f64)>,
}

impl Rule {
    /// The rule, and for each of `levels` roughly the logarithm of its shape's weight.
    pub(super) fn new(
        variation: Variation,
        levels: &[Level],
        counts: &BTreeMap<u32, f64>,
    ) -> Result<(Self, Vec<f64>), Error> {
        let masses = |variation: f64, factor: f64| -> Result<Vec<f64>, Error> {
            let mass = |level: &Level| Ok(level.peak(variance(variation))?.log_mass() + factor);
            levels.iter().map(mass).collect()
        };
        if let Variation::Given(given) = variation {
            let rule = Self {
                unit: given,
                range: (0.0, 0.0),
                nodes: vec![(given, 0.0)],
            };
            return Ok((rule, masses(given, 0.0)?));
        }

        let busiest = counts.keys().last().copied().unwrap_or(0);
        let unit = (f64::from(busiest) + 1.0).sqrt().recip();
        let node = |t: f64| {
            let variation = unit * t.sinh();
            let prior = t.cosh().ln() - variation / PRIOR_MEAN;
            (variation, prior + log_counts(counts, variance(variation)))
        };
        let (mut low, mut high) = (0.0, (Variation::MOST / unit).asinh());
        let mut weights = Vec::new();
        for _ in 0..MAX_ROUNDS {
            let (from, width) = (low, high - low);
            let at = |probe: usize| from + width * probe as f64 / (PROBES - 1) as f64;
            let probes = (0..PROBES).into_par_iter().map(|probe| {
                let (variation, factor) = node(at(probe));
                masses(variation, factor)
            });
            let probes = probes.collect::<Result<Vec<_>, _>>()?;
            let best = |cell: usize| greatest(probes.iter().map(|masses| masses[cell]));
            weights = (0..levels.len()).map(best).collect();
            let floor = greatest(weights.iter().copied()) - NEGLIGIBLE;
            let matters = |masses: &Vec<f64>| greatest(masses.iter().copied()) >= floor;
            let first = probes.iter().position(matters).unwrap_or(0);
            let last = probes.iter().rposition(matters).unwrap_or(PROBES);
            (low, high) = (at(first.saturating_sub(1)), at((last + 1).min(PROBES - 1)));
            if high - low > 0.6 * width {
                break;
            }
        }
        let nodes = gauss_legendre().map(|(place, weight)| {
            let (variation, factor) = node(low + (high - low) * place);
            (variation, factor + weight.ln())
        });
        let rule = Self {
            unit,
            range: (low, high),
            nodes: nodes.to_vec(),
        };
        Ok((rule, weights))
    }

    /// The variations below which these `shares` of the posterior lie, given the nodes'
    /// `probabilities`. It follows the polynomial through their densities.
    pub(super) fn quantiles(&self, probabilities: &[f64], shares: [f64; 2]) -> [f64; 2] {
        const STEPS: u32 = 1000;
        if let [(given, _)] = self.nodes[..] {
            return [given; 2];
        }
        let rule = gauss_legendre();
        let density = |at: f64| {
            let (mut sum, mut norm, mut sign) = (0.0, 0.0, 1.0);
            for (&(place, weight), probability) in rule.iter().zip(probabilities) {
                let factor = sign * (place * (1.0 - place) * weight).sqrt() / (at - place);
                sum += factor * probability / weight;
                (norm, sign) = (norm + factor, -sign);
            }
            (sum / norm).max(0.0)
        };
        let middles = (0..STEPS).map(|step| (f64::from(step) + 0.5) / f64::from(STEPS));
        let densities: Vec<f64> = middles.map(density).collect();
        shares.map(|share| {
            let (mut left, mut place) = (share * densities.iter().sum::<f64>(), 0.0);
            for &density in &densities {
                if left <= density {
                    place += left / density;
                    break;
                }
                (left, place) = (left - density, place + 1.0);
            }
            let (low, high) = self.range;
            self.unit * (low + (high - low) * place / f64::from(STEPS)).sinh()
        })
    }
}

pub(super) fn greatest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(f64::NEG_INFINITY, f64::max)
}

/// Σᵢ ln(Γ(k + nᵢ) / (Γ(k) · k^nᵢ)), for k = 1/θ.
fn log_counts(counts: &BTreeMap<u32, f64>, variance: f64) -> f64 {
    let k = variance.recip();
    let stirling = |x: f64| (1.0 / 12.0 - 1.0 / (360.0 * x * x)) / x;
    let term = |n: f64| {
        if k < 100.0 {
            ln_gamma(k + n) - ln_gamma(k) - n * k.ln()
        } else {
            // The terms above would cancel.
            (k + n - 0.5) * (n / k).ln_1p() - n + stirling(k + n) - stirling(k)
        }
    };
    let counts = counts.iter();
    counts.map(|(&n, units)| units * term(n.into())).sum()
}

/// The rising nodes on (0, 1), with their weights. They are the roots of a Legendre polynomial.
fn gauss_legendre() -> [(f64, f64); NODES] {
    let n = NODES as f64;
    std::array::from_fn(|index| {
        let mut x = -(PI * (index as f64 + 0.75) / (n + 0.5)).cos();
        let mut slope = 1.0;
        for _ in 0..6 {
            let (mut before, mut value) = (1.0, x);
            for degree in (2..=NODES).map(|degree| degree as f64) {
                let next = ((2.0 * degree - 1.0) * x * value - (degree - 1.0) * before) / degree;
                (before, value) = (value, next);
            }
            slope = n * (x * value - before) / (x * x - 1.0);
            x -= value / slope;
        }
        (0.5 * (x + 1.0), ((1.0 - x * x) * slope * slope).recip())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_term_of_the_counts_is_the_product_that_it_stands_for() {
        let counts = BTreeMap::from([(0, 3.0), (1, 2.0), (700, 1.0)]);
        for variance in [4.0, 0.011, 0.009, 1e-7, 1e-30] {
            let product: f64 = (0..700).map(|j| (f64::from(j) * variance).ln_1p()).sum();
            let found = log_counts(&counts, variance);
            assert!((found - product).abs() < 1e-9, "{variance}: {found}");
        }
    }
}
