//! Whether to trust the answer. `docs/trust.md` gives each method and its rate of false alarms.
//!
//! Whatever cannot be computed is `None`: nothing here stands in the way of advice.

mod at_risk;
mod best_age;
mod conflict;
mod cumulative;
mod early_failure;
mod exposure;
mod fit;
mod grid;
mod interval;
mod kaplan_meier;
mod life;
mod log_statistics;
mod log_warnings;
mod part_lives;
mod part_warnings;
mod power_law;
mod profile;
mod renewal;
mod shape;
mod spread;
mod tails;
mod trend;
mod variation;
mod warning;

use serde::Serialize;
use wearout_core::Weibull;

pub(crate) use best_age::{planning_work, rates_at};
pub(crate) use cumulative::Expected;
pub use interval::Interval;
pub(crate) use interval::{ENDS, LEVEL};
pub(crate) use log_statistics::LogStatistics;
pub(crate) use log_warnings::log_warnings;
pub(crate) use part_lives::PartLives;
pub(crate) use shape::Shapes;
pub use warning::Warning;
pub(crate) use warning::warnings;

use crate::compute::analysis::Analysis;
use exposure::ExposureMeter;

/// How sure an [`Answer`](crate::Answer) is, and the classical statistics of its log.
///
/// Its JSON also has the trend test, the mean cumulative function, and the figures behind the
/// warnings.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Trust {
    credible_level: f64,
    shape_interval: Option<Interval>,
    replace_at_age_interval: Option<Interval>,
    near_best_ages: Option<Interval>,
    #[serde(skip_serializing_if = "Option::is_none")]
    variation_interval: Option<Interval>,
    pub(crate) maximum_likelihood: Option<fit::Fit>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) fleet_maximum_likelihood: Option<fit::Fit>,
    pub(crate) laplace_trend: Option<trend::Trend>,
    pub(crate) power_law: Option<power_law::PowerLaw>,
    pub(crate) minimal_repair: Option<renewal::Renewal>,
    pub(crate) one_rate: Option<spread::Spread>,
    pub(crate) prior_rate: Option<conflict::Agreement>,
    pub(crate) prior_shape: Option<conflict::Agreement>,
    pub(crate) mean_cumulative: Vec<cumulative::Step>,
    /// For a part. The trend, the power law and the cumulative function assume repairs, and stay empty.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) lives: Option<PartLives>,
}

impl Trust {
    /// `statistics` are those of the same configuration and log.
    pub(crate) fn new(analysis: &Analysis<'_>, statistics: LogStatistics) -> Self {
        let (config, log) = (analysis.config, analysis.log);
        let learned = config.prior().known_process().is_none();
        let fleet_fit = config.units_differ().then(|| variation::fit(analysis));
        let fit = fleet_fit.unwrap_or(statistics.fit);
        let (by_rate, unexplained) = variation::at_risk(analysis).unzip();
        let is_part = config.policy().is_part();
        let lives = is_part.then(|| PartLives::new(analysis, &statistics));
        let mut mean_cumulative = statistics.mean_cumulative;
        variation::widen(analysis, &mut mean_cumulative);
        let shape = fit.map_or(analysis.belief.shape_mean(), |fit| fit.shape);
        let meter = ExposureMeter::new(analysis, shape);
        let meter = meter.as_ref();
        let (places, spread) = log.both(
            || {
                Some(power_law::Places::new(
                    log,
                    meter.filter(|_| !is_part)?,
                    &statistics.at_risk,
                    by_rate,
                ))
            },
            || spread::Spread::new(log, meter?),
        );
        let dispersion = spread.as_ref().map(|spread| spread.dispersion);
        let dispersion = unexplained.or(dispersion).unwrap_or(1.0);
        Self {
            credible_level: LEVEL,
            shape_interval: learned.then(|| Shapes::believed(analysis).interval()),
            replace_at_age_interval: learned.then(|| best_age::credible(analysis)).flatten(),
            near_best_ages: best_age::near_best(analysis),
            variation_interval: variation::interval(analysis),
            maximum_likelihood: statistics.fit,
            fleet_maximum_likelihood: fleet_fit.flatten(),
            laplace_trend: statistics.trend,
            power_law: places.and_then(|places| power_law::PowerLaw::new(places, dispersion)),
            minimal_repair: statistics.renewal,
            one_rate: spread,
            prior_rate: conflict::rate(analysis),
            prior_shape: fit.and_then(|fit| conflict::shape(config, &fit)),
            mean_cumulative,
            lives,
        }
    }

    /// The 90% credible interval of the shape. `None` if the shape is taken as known.
    pub fn shape_interval(&self) -> Option<Interval> {
        self.shape_interval
    }

    /// The 90% credible interval of the age that would be advised if the shape and the rate of
    /// failures were known. `None` if they are, or if it cannot be computed.
    pub fn replace_at_age_interval(&self) -> Option<Interval> {
        self.replace_at_age_interval
    }

    /// The 90% credible interval of the [variation](crate::Answer::variation), if that is learned.
    pub fn variation_interval(&self) -> Option<Interval> {
        self.variation_interval
    }

    /// The fit that the checks go by: that for units that differ, if there is one.
    fn fit(&self) -> Option<fit::Fit> {
        self.fleet_maximum_likelihood.or(self.maximum_likelihood)
    }

    /// The ages around the advised one that cost at most 1% more or, with downtime, lose at most 1%
    /// of the value.
    pub fn near_best_ages(&self) -> Option<Interval> {
        self.near_best_ages
    }

    /// For a part, the age by which a tenth of new ones are expected to have failed.
    pub fn b10_life(&self) -> Option<f64> {
        self.lives.as_ref()?.b10_life
    }

    /// The process that fits the log best, with no prior. `None` if the log does not single one
    /// out.
    pub fn maximum_likelihood(&self) -> Option<Weibull<f64>> {
        let fit = self.maximum_likelihood?;
        Weibull::new(fit.scale, fit.shape).ok()
    }
}
