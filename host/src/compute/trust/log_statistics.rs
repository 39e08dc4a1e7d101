//! The statistics that owe nothing to the prior, and so need not wait for the belief.

use super::at_risk::AtRisk;
use super::cumulative::{self, Step};
use super::fit::Fit;
use super::life::lives;
use super::renewal::Renewal;
use super::trend::Trend;
use crate::{Config, Log};

/// What a log shows by itself.
pub(crate) struct LogStatistics {
    pub(super) fit: Option<Fit>,
    pub(super) trend: Option<Trend>,
    pub(super) renewal: Option<Renewal>,
    pub(super) at_risk: AtRisk,
    pub(super) mean_cumulative: Vec<Step>,
}

impl LogStatistics {
    pub(crate) fn new(config: &Config, log: &Log) -> Self {
        if config.policy().is_part() {
            let (fit, at_risk) = log.both(|| Fit::new(config, log), || AtRisk::new(lives(log)));
            return Self {
                fit,
                trend: None,
                renewal: None,
                at_risk,
                mean_cumulative: Vec::new(),
            };
        }
        let by_age = || {
            let at_risk = AtRisk::new(lives(log));
            (cumulative::steps(log, &at_risk), at_risk)
        };
        let fit_and_trend = || {
            log.both(
                || Fit::new(config, log),
                || (Trend::new(log), Renewal::new(config, log)),
            )
        };
        let ((mean_cumulative, at_risk), (fit, (trend, renewal))) = log.both(by_age, fit_and_trend);
        Self {
            fit,
            trend,
            renewal,
            at_risk,
            mean_cumulative,
        }
    }
}
