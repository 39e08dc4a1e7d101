//! Asking for advice.

use wearout_core::Schedule;

use super::{Answer, Comparison, Differences, Offer, units};
use crate::compute::analysis::Analysis;
use crate::compute::fine_grid::fitted;
use crate::compute::trust::{LogStatistics, Trust, warnings};
use crate::{Config, Error, Fleet, Log};

/// The advice for the units of `log`. With an empty log, it comes from the prior.
///
/// # Errors
///
/// If the configuration cannot answer for this log, as with a non-informative prior and no failure.
pub fn advise(config: &Config, log: &Log) -> Result<Answer, Error> {
    Question::new(config, log).answer()
}

/// A request for more than [`advise`] gives.
#[derive(Clone, Debug)]
pub struct Question<'a> {
    pub(super) config: &'a Config,
    pub(crate) log: &'a Log,
    pub(super) fleet: Option<&'a Fleet>,
    pub(super) horizon: Option<f64>,
    pub(super) schedule: Option<Schedule<f64>>,
}

impl<'a> Question<'a> {
    /// Asks what [`advise`] asks.
    pub fn new(config: &'a Config, log: &'a Log) -> Self {
        Self {
            config,
            log,
            fleet: None,
            horizon: None,
            schedule: None,
        }
    }

    /// Learns from a `fleet` of controllers as well as from the log, which must not hold the same
    /// events.
    #[must_use]
    pub fn with_fleet(self, fleet: &'a Fleet) -> Self {
        Self {
            fleet: Some(fleet),
            ..self
        }
    }

    /// Also asks what failures each unit can expect over the next `horizon`.
    #[must_use]
    pub fn with_horizon(self, horizon: f64) -> Self {
        Self {
            horizon: Some(horizon),
            ..self
        }
    }

    /// Also asks what `schedule` would cost.
    #[must_use]
    pub fn with_comparison(self, schedule: Schedule<f64>) -> Self {
        Self {
            schedule: Some(schedule),
            ..self
        }
    }

    /// Works it out.
    ///
    /// # Errors
    ///
    /// As for [`advise`], and if the fleet, the horizon or the schedule does not fit the
    /// configuration.
    pub fn answer(&self) -> Result<Answer, Error> {
        let (groups, _) = self.each_group(|question| Ok((question.answer_as_one()?, ())))?;
        Ok(self.answer_as_one()?.with_groups(groups, self.log))
    }

    /// The answer for all units of the log together, whatever groups it has.
    pub(crate) fn answer_as_one(&self) -> Result<Answer, Error> {
        self.prepared(|question| {
            let (analysis, statistics) = question
                .log
                .both(|| question.analysis(), || question.statistics());
            question.answer_with(&analysis?, statistics)
        })
    }

    /// Puts the same question to `answer`, once the host has chosen what is left to it.
    pub(crate) fn prepared<T>(
        &self,
        answer: impl FnOnce(&Question<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let log = &*self.log.counted(self.config.policy().failure_filter());
        let config = fitted(self.config, log, self.fleet)?;
        answer(&Question {
            config: &config,
            log,
            ..self.clone()
        })
    }

    pub(crate) fn analysis(&self) -> Result<Analysis<'a>, Error> {
        Analysis::new(self.config, self.log, self.fleet)
    }

    pub(crate) fn answer_from(&self, analysis: &Analysis<'_>) -> Result<Answer, Error> {
        self.answer_with(analysis, self.statistics())
    }

    fn statistics(&self) -> LogStatistics {
        LogStatistics::new(self.config, self.log)
    }

    fn answer_with(
        &self,
        analysis: &Analysis<'_>,
        statistics: LogStatistics,
    ) -> Result<Answer, Error> {
        let (trust, units) = self.log.both(
            || Trust::new(analysis, statistics),
            || units::advise(analysis, self.horizon),
        );
        Ok(Answer {
            config: self.config.clone(),
            plan: analysis.plan,
            failures: analysis.evidence.failures(),
            uncounted: self.log.uncounted(),
            shape_mean: analysis.belief.shape_mean(),
            wear_out_probability: analysis.belief.wear_out_probability(),
            offer: Offer::new(analysis)?,
            comparison: self
                .schedule
                .map(|schedule| Comparison::new(analysis, &schedule))
                .transpose()?,
            horizon: self.horizon,
            units: units?,
            differences: Differences::new(analysis)?,
            warnings: warnings(analysis, &trust),
            trust,
            readings: self.log.readings().to_vec(),
            groups: Vec::new(),
        })
    }
}
