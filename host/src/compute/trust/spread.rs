//! Whether all units share one rate of failures.
//!
//! If they do, the n failures fall on them as a multinomial, with chances p in proportion to their
//! exposures. The statistic is the unbiased estimate of n(n − 1) Σ (true chance − p)². With equal
//! exposures it is Pearson's chi-square, shifted and scaled. Unlike that, it is not thrown by a
//! young unit's one failure, and its first three moments are known exactly.

use serde::Serialize;

use super::exposure::ExposureMeter;
use super::life::Life;
use super::tails;
use crate::input::log::Log;

const MIN_FAILURES: f64 = 5.0;
const ALARM: f64 = 0.05;
/// Rates that vary by less than this are, to a planner, the same.
const MIN_VARIATION: f64 = 0.15;
/// The chance that any unit of a sound fleet is named as an outlier.
const OUTLIER_ALARM: f64 = 0.002;

/// How far the units' rates differ.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Spread {
    pub(crate) p_value: f64,
    /// The standard deviation of the units' rates over their mean, beyond what chance explains.
    pub(crate) variation: f64,
    pub(crate) outlier: Option<Outlier>,
    /// The variance of the units' counts over that of Poisson counts.
    #[serde(skip)]
    pub(super) dispersion: f64,
}

/// The unit that most surely fails more than the rest.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Outlier {
    pub(crate) unit: String,
    pub(crate) failures: u32,
    pub(crate) expected_failures: f64,
}

impl Spread {
    /// `None` without two observed units and five failures.
    pub(super) fn new(log: &Log, meter: &ExposureMeter) -> Option<Self> {
        // Each unit's failures, and its exposure, which then becomes its share p.
        let units = log.map_units(|history| {
            let (mut count, mut exposure) = (0, 0.0);
            for life in Life::all(history) {
                exposure += meter.total(life)?;
                count += life.failures().count();
            }
            Some((if exposure > 0.0 { count as f64 } else { 0.0 }, exposure))
        });
        let mut units: Vec<_> = units.into_iter().collect::<Option<_>>()?;
        let (n, total) = units
            .iter()
            .fold((0.0, 0.0), |sum, unit| (sum.0 + unit.0, sum.1 + unit.1));
        let observed = units.iter().filter(|unit| unit.1 > 0.0).count();
        if n < MIN_FAILURES || observed < 2 {
            return None;
        }
        units.iter_mut().for_each(|unit| unit.1 /= total);

        // Over pairs of failures on units a and b, it sums h = [a = b] − q(a) − q(b).
        let sum = |term: &dyn Fn(f64, f64) -> f64| -> f64 {
            units.iter().map(|&(count, p)| term(count, p)).sum()
        };
        let [p2, p3, p4] = [2, 3, 4].map(|power| sum(&|_, p| p.powi(power)));
        let q = |p: f64| p - 0.5 * p2;
        let statistic = sum(&|count, p| count * (count - 1.0 - 2.0 * (n - 1.0) * q(p)));
        let [q1, q2, q3] = [1, 2, 3].map(|power| sum(&|_, p| p * q(p).powi(power)));
        let square = p2 - 2.0 * p3 + p2 * p2;
        let cube = sum(&|_, p| p * p * (1.0 - 6.0 * q(p) + 12.0 * q(p) * q(p)))
            - (2.0 * q3 + 6.0 * q2 * q1);
        let triangle = p3 - 3.0 * p4 + 3.0 * p2 * p3 - p2.powi(3);
        let pairs = n * (n - 1.0);
        let third_moment = 4.0 * pairs * cube + 8.0 * pairs * (n - 2.0) * triangle;
        // One unit has all of the exposure, as far as rounding can tell.
        if square < 1e-12 {
            return None;
        }
        Some(Self {
            p_value: tails::skewed(statistic, 2.0 * pairs * square, third_moment)?,
            variation: (statistic.max(0.0) / (pairs * square)).sqrt(),
            outlier: outlier(log, &units, n, observed),
            dispersion: sum(&|count, p| (count - n * p).powi(2)) / n,
        })
    }

    pub(crate) fn is_alarming(&self) -> bool {
        (self.p_value < ALARM && self.variation >= MIN_VARIATION) || self.outlier.is_some()
    }
}

/// One bad unit is lost in the variation of a large fleet, so it is looked for apart: one with at
/// least three failures, at twice the rate of the rest or more.
fn outlier(log: &Log, units: &[(f64, f64)], n: f64, observed: usize) -> Option<Outlier> {
    let (_, history, count, p) = log
        .units()
        .zip(units)
        .filter(|&(_, &(count, p))| count >= 3.0 && count * (1.0 - p) >= 2.0 * (n - count) * p)
        .map(|(history, &(count, p))| {
            let deviance = count * (count / (n * p)).ln() - (count - n * p);
            (deviance, history, count, p)
        })
        .max_by(|a, b| a.0.total_cmp(&b.0))?;
    let chance = tails::binomial(count, n, p)? * observed as f64;
    (chance < OUTLIER_ALARM).then(|| Outlier {
        unit: history.name().to_owned(),
        failures: count as u32,
        expected_failures: n * p,
    })
}
