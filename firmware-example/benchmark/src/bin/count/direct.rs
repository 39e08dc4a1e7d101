//! The example written straight from the formulas, to compare with: `f64`, one `pow` per cell, and
//! bisection to 1e-4. It keeps sufficient statistics and does no work twice.

use libm::{exp, log, pow};
use wearout_benchmark::CELLS;

const STRENGTH: f64 = 2.1;
const RATE: f64 = 3.0;
const WARRANTY_END: f64 = 0.65;

pub struct Direct {
    shapes: [f64; CELLS],
    log_shapes: [f64; CELLS],
    log_prior: [f64; CELLS],
    past_exposures: [f64; CELLS],
    failures: f64,
    log_ages: f64,
}

impl Direct {
    pub fn new() -> Self {
        let edge = |cell: usize| cell as f64 / CELLS as f64;
        let beta_2_2 = |x: f64| x * x * (3.0 - 2.0 * x);
        let shapes = core::array::from_fn(|cell| 1.0 + edge(cell) + edge(cell + 1));
        Self {
            shapes,
            log_shapes: shapes.map(log),
            log_prior: core::array::from_fn(|cell| {
                log(beta_2_2(edge(cell + 1)) - beta_2_2(edge(cell)))
            }),
            past_exposures: [0.0; CELLS],
            failures: 0.0,
            log_ages: 0.0,
        }
    }

    /// Records a failure or a replacement, and gives the best replacement age and its cost rate.
    pub fn update(&mut self, age: f64, failed: bool) -> (f64, f64) {
        let exposures: [f64; CELLS] =
            core::array::from_fn(|l| self.past_exposures[l] + pow(age, self.shapes[l]));
        if failed {
            self.failures += 1.0;
            self.log_ages += log(age);
        } else {
            self.past_exposures = exposures;
        }

        let strength = STRENGTH + self.failures;
        let log_weights: [f64; CELLS] = core::array::from_fn(|l| {
            let log_hazards =
                self.failures * self.log_shapes[l] + (self.shapes[l] - 1.0) * self.log_ages;
            self.log_prior[l] + log_hazards - strength * log(RATE + exposures[l])
        });
        let peak = log_weights.into_iter().fold(f64::MIN, f64::max);
        let weights = log_weights.map(|weight| exp(weight - peak));
        let total: f64 = weights.iter().sum();
        let rates: [f64; CELLS] =
            core::array::from_fn(|l| weights[l] / total * strength / (RATE + exposures[l]));

        // M(t) and t·M′(t).
        let failures_by = |age: f64| {
            rates
                .iter()
                .zip(&self.shapes)
                .fold((0.0, 0.0), |(m, slope), (rate, &shape)| {
                    let term = rate * pow(age, shape);
                    (m + term, slope + shape * term)
                })
        };
        let covered = failures_by(WARRANTY_END).0;
        let (mut low, mut high, mut best) = (WARRANTY_END, WARRANTY_END + 10.0, (0.0, 0.0));
        while high - low > 1e-4 {
            let age = (low + high) / 2.0;
            let (failures, slope) = failures_by(age);
            let cost = 3.0 * 1.5 + 3.0 * covered + 8.0 * (failures - covered) + 50.0;
            best = (age, cost / age);
            if 8.0 * slope > cost {
                high = age;
            } else {
                low = age;
            }
        }
        best
    }
}
