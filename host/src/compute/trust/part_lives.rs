//! The statistics that suit parts, each of which fails once at most.

use serde::Serialize;
use wearout_core::{Belief, Event, Weibull, bisect};

use super::at_risk::AtRisk;
use super::interval::{ENDS, Interval};
use super::kaplan_meier::KaplanMeier;
use super::life::{Life, lives};
use super::log_statistics::LogStatistics;
use super::tails;
use crate::compute::analysis::Analysis;
use crate::input::config::MAX_CELLS;

/// The share of parts that have failed by the B10 life.
const B10: f64 = 0.1;
/// The test of the fit wants about this many failures in each band of age, and has this many bands.
const FAILURES_PER_BAND: usize = 6;
const BANDS: (usize, usize) = (4, 8);
const ALARM: f64 = 0.02;
/// Bands whose failures are off by less than this share, beyond chance, fit well enough for a plan.
const LEAST_DEPARTURE: f64 = 0.2;

/// What the belief and the log say of the length of a part's life.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct PartLives {
    /// The age by which a tenth of new parts are expected to have failed.
    pub(crate) b10_life: Option<f64>,
    /// The credible interval of that age if the shape and the rate of failures were known.
    pub(crate) b10_life_interval: Option<Interval>,
    pub(crate) median_life: Option<f64>,
    /// The parts that were taken out before they had failed.
    pub(crate) replaced_unfailed: u32,
    pub(crate) kaplan_meier: KaplanMeier,
    pub(crate) weibull_fit: Option<WeibullFit>,
}

/// The failures in bands of age, against those that the likeliest Weibull distribution expects of the
/// parts at risk there.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct WeibullFit {
    /// Twice the logarithm of the likelihood ratio, against a rate of its own for each band.
    pub(crate) statistic: f64,
    pub(crate) bands: usize,
    pub(crate) p_value: f64,
    /// The root mean square of the bands' relative errors, beyond what chance explains.
    departure: f64,
}

impl PartLives {
    /// `statistics` are those of the same configuration and log.
    pub(super) fn new(analysis: &Analysis<'_>, statistics: &LogStatistics) -> Self {
        // The lives of units that differ are a mixture, which is no Weibull distribution.
        let fit = statistics.fit.filter(|_| !analysis.config.units_differ());
        let likeliest = fit.and_then(|fit| Weibull::new(fit.scale, fit.shape).ok());
        let at_risk = &statistics.at_risk;
        let (belief, all) = (&*analysis.belief, lives(analysis.log));
        let stretches = all.clone().flat_map(Life::stretches);
        let observed = stretches.flat_map(|stretch| {
            let ages = stretch.failures().map(|(age, _)| age);
            ages.filter(move |&age| age > stretch.from)
        });
        let mut failures: Vec<f64> = observed.collect();
        failures.sort_unstable_by(f64::total_cmp);
        let unfailed = all.filter(|life| {
            matches!(life.0.last(), Some(Event::Replacement(_))) && life.failures().next().is_none()
        });
        let life = |share| age_where(belief, share, |age| belief.failure_probability(age).ok());
        Self {
            b10_life: life(B10),
            b10_life_interval: b10_interval(belief),
            median_life: life(0.5),
            replaced_unfailed: unfailed.count() as u32,
            kaplan_meier: KaplanMeier::new(&failures, at_risk),
            weibull_fit: likeliest.and_then(|fit| WeibullFit::new(&failures, at_risk, fit)),
        }
    }
}

/// The age at which `rising` reaches `level`, if that is an age that the core takes.
fn age_where(
    belief: &Belief<f64, MAX_CELLS>,
    level: f64,
    rising: impl Fn(f64) -> Option<f64>,
) -> Option<f64> {
    let scale = belief.reference_age();
    let excess = |log: f64| rising(scale * log.exp()).map_or(f64::NAN, |value| value - level);
    let [low, high] = [2e-18, 5e17].map(|age: f64| (age / scale).ln());
    Some(scale * bisect(excess, low, high, 1e-10).ok()?.exp())
}

/// The true B10 life is below an age if the true H there is above −ln 0.9, and in each cell H has a
/// gamma distribution.
fn b10_interval(belief: &Belief<f64, MAX_CELLS>) -> Option<Interval> {
    let (strength, hazard) = (belief.strength()?, -(-B10).ln_1p());
    let cells: Vec<_> = belief
        .cells()
        .filter(|cell| cell.probability() > 1e-9)
        .collect();
    let below = |age: f64| -> Option<f64> {
        let chances = cells.iter().map(|cell| {
            let mean = cell.expected_failures() * (age / belief.reference_age()).powf(cell.shape());
            Some(cell.probability() * tails::gamma(strength, (hazard / mean).clamp(1e-200, 1e200))?)
        });
        chances.sum()
    };
    let [low, high] = ENDS.map(|end| age_where(belief, end, below));
    Some(Interval {
        low: low?,
        high: high.unwrap_or(f64::INFINITY),
    })
}

impl WeibullFit {
    /// `None` with too few of the sorted `failures` to fill the bands.
    ///
    /// Each band holds an equal share of the failures. The statistic lies between chi-squares with one
    /// and two degrees of freedom fewer than the bands, and the p-value takes the cautious one.
    fn new(failures: &[f64], at_risk: &AtRisk, fit: Weibull<f64>) -> Option<Self> {
        let count = failures.len();
        let bands = (count / FAILURES_PER_BAND).min(BANDS.1);
        // An edge lies between two ages, so that a log in whole years has no failure on it.
        let edge = |band: usize| {
            let last = failures[band * count / bands - 1];
            let next = failures.get(failures.partition_point(|&age| age <= last))?;
            Some(0.5 * (last + next))
        };
        let mut edges: Vec<f64> = (1..bands).filter_map(edge).collect();
        edges.dedup();
        edges.push(at_risk.oldest());
        if edges.len() < BANDS.0 {
            return None;
        }
        let hazard = |age| fit.cumulative_hazard(age).ok();
        let expected = at_risk.integrals(edges.iter().copied(), f64::from, hazard)?;
        let (mut statistic, mut before) = (0.0, (0.0, 0.0));
        for (&edge, &expected) in edges.iter().zip(&expected) {
            let observed = failures.partition_point(|&age| age <= edge) as f64;
            let (seen, due) = (observed - before.0, expected - before.1);
            statistic += 2.0 * (seen * (seen / due).ln() - (seen - due));
            before = (observed, expected);
        }
        let freedom = edges.len() as f64 - 1.0;
        Some(Self {
            statistic,
            bands: edges.len(),
            p_value: tails::gamma(0.5 * freedom, statistic / freedom)?,
            departure: ((statistic - freedom).max(0.0) / count as f64).sqrt(),
        })
        .filter(|test| test.statistic.is_finite())
    }

    pub(crate) fn is_alarming(&self) -> bool {
        self.p_value < ALARM && self.departure >= LEAST_DEPARTURE
    }
}
