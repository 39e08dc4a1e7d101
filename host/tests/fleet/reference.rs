//! The model by brute force: every unit's term, on a dense grid of shape, variation and level.
//!
//! It shares no code with the product. Ages are in units of 2000.

use std::ops::Range;

use crate::draw::Rows;

/// The share of the ageing that a maintenance undoes.
pub(crate) const RESTORATION: f64 = 0.7;

/// The prior. Its shapes are `cells` cells from 1 to 4.
pub(crate) struct Prior {
    pub(crate) cells: u32,
    /// With 3 expected failures and shapes that are equally likely. 0 is the non-informative prior.
    pub(crate) strength: f64,
    /// `None` to learn it.
    pub(crate) variation: Option<f64>,
    /// Where the logarithm of the level has weight.
    pub(crate) log_levels: Range<f64>,
}

/// The posterior means. Each is for the average unit first, and then for each of the units.
pub(crate) struct Means {
    pub(crate) shape: f64,
    pub(crate) variation: f64,
    pub(crate) relative_rates: Vec<f64>,
    /// The terms c·t^β of the expected failures, as (c, β).
    terms: Vec<Vec<(f64, f64)>>,
}

/// A unit's failures, Σ ln h and exposure at one `shape`.
fn statistics(rows: &Rows, shape: f64) -> (f64, f64, f64) {
    let hazard = |age: f64| shape * age.powf(shape - 1.0);
    let (mut failures, mut logs, mut exposure) = (0.0, 0.0, 0.0);
    let [mut seen, mut cut, mut lift, mut maintained] = [0.0_f64; 4];
    for &(event, age) in rows {
        let age = age / 2000.0;
        if event != "start" {
            exposure += (age - cut).powf(shape) - (seen - cut).powf(shape) + lift * (age - seen);
        }
        seen = age;
        match event {
            "failure" => {
                (failures, logs) = (failures + 1.0, logs + (lift + hazard(age - cut)).ln())
            }
            "maintenance" => {
                let undone = RESTORATION * (age - maintained);
                lift += hazard(age - cut) - hazard(age - cut - undone);
                (cut, maintained) = (cut + undone, age);
            }
            "replacement" => [seen, cut, lift, maintained] = [0.0; 4],
            _ => {}
        }
    }
    (failures, logs, exposure)
}

impl Prior {
    /// Each variation and its weight: by Simpson's rule in its square root, if it is learned.
    fn variations(&self) -> Vec<(f64, f64)> {
        let node = |step: u32| {
            let root = f64::from(step) / 60.0;
            let simpson = if step == 60 {
                1.0
            } else {
                f64::from(2 + step % 2 * 2)
            };
            (
                2.0 * root * root,
                simpson * root * (-4.0 * root * root).exp(),
            )
        };
        let given = self.variation.map(|given| vec![(given, 1.0)]);
        given.unwrap_or_else(|| (1..=60).map(node).collect())
    }

    /// It takes a `step` at a time through the logarithm of the level.
    pub(crate) fn posterior(&self, units: &[Rows], step: f64) -> Means {
        let width = 3.0 / f64::from(self.cells);
        let steps = ((self.log_levels.end - self.log_levels.start) / step) as u32;
        let (mut cells, mut peak) = (Vec::new(), f64::NEG_INFINITY);
        for cell in 0..self.cells {
            let low = 1.0 + width * f64::from(cell);
            let shape = low + 0.5 * width;
            let units: Vec<_> = units.iter().map(|rows| statistics(rows, shape)).collect();
            let prior = if self.strength > 0.0 {
                1.0
            } else {
                (width / low).ln_1p()
            };
            let mut nodes = Vec::new();
            for (variation, weight) in self.variations() {
                let k = variation.powi(-2);
                let rising = |n: f64| {
                    (0..n as u32)
                        .map(|j| (f64::from(j) / k).ln_1p())
                        .sum::<f64>()
                };
                let fixed: f64 = units.iter().map(|&(n, logs, _)| rising(n) + logs).sum();
                for log_level in (0..steps).map(|at| self.log_levels.start + step * f64::from(at)) {
                    let level = log_level.exp();
                    let mut log = (prior * weight).ln() + fixed;
                    log += self.strength * (log_level - level / 3.0);
                    for &(n, _, exposure) in &units {
                        log += n * log_level - (k + n) * (level * exposure / k).ln_1p();
                    }
                    nodes.push((variation, level, log));
                    peak = peak.max(log);
                }
            }
            cells.push((shape, units, nodes));
        }

        let weights = cells
            .iter()
            .flat_map(|cell| &cell.2)
            .map(|node| (node.2 - peak).exp());
        let total: f64 = weights.sum();
        let mut means = Means {
            shape: 0.0,
            variation: 0.0,
            relative_rates: vec![0.0; units.len() + 1],
            terms: vec![Vec::new(); units.len() + 1],
        };
        for (shape, units, nodes) in cells {
            let mut factors = vec![0.0; units.len() + 1];
            for (variation, level, log) in nodes {
                let (weight, k) = ((log - peak).exp() / total, variation.powi(-2));
                means.shape += weight * shape;
                means.variation += weight * variation;
                let rates = units
                    .iter()
                    .map(|(n, _, exposure)| (k + n) / (k + level * exposure));
                for (unit, rate) in [1.0].into_iter().chain(rates).enumerate() {
                    means.relative_rates[unit] += weight * rate;
                    factors[unit] += weight * rate * level;
                }
            }
            for (terms, factor) in means.terms.iter_mut().zip(factors) {
                terms.push((factor, shape));
            }
        }
        means
    }
}

impl Means {
    /// The best age and its cost rate, for a replacement of 9000 and a repair of 1200.
    pub(crate) fn plan(&self, unit: usize) -> (f64, f64) {
        let sum = |age: f64, weight: fn(f64) -> f64| -> f64 {
            let terms = self.terms[unit].iter();
            terms
                .map(|&(factor, shape)| 1200.0 * weight(shape) * factor * age.powf(shape))
                .sum()
        };
        let (mut low, mut high) = (1e-6_f64, 1e6);
        for _ in 0..60 {
            let age = (low * high).sqrt();
            *(if sum(age, |shape| shape - 1.0) < 9000.0 {
                &mut low
            } else {
                &mut high
            }) = age;
        }
        (2000.0 * low, (9000.0 + sum(low, |_| 1.0)) / (2000.0 * low))
    }
}
