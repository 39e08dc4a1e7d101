//! The arguments that make up a question, for `advise` and `report`.

use std::path::PathBuf;

use clap::Args;
use wearout_core::Schedule;

use super::inputs::Inputs;
use crate::{Config, Error, Fleet, Log, Question};

#[derive(Args)]
pub(super) struct Asking {
    #[command(flatten)]
    pub(super) inputs: Inputs,

    /// Learn from a controller's dump or an evidence file too; may be repeated. The logs must not
    /// hold the same events
    #[arg(long, value_name = "FILE")]
    evidence: Vec<PathBuf>,

    /// Add each unit's expected failures, and chance of one, over this much more time
    #[arg(long, value_name = "TIME", allow_negative_numbers = true, value_parser = age)]
    horizon: Option<f64>,

    /// Compare the advice with replacing at this age
    #[arg(long, value_name = "AGE", allow_negative_numbers = true, value_parser = age)]
    compare_age: Option<f64>,

    /// The periods in that schedule: one more than its maintenances
    #[arg(long, value_name = "N", requires = "compare_age", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..))]
    compare_periods: u8,

    /// The warranty extensions in that schedule [default: the configuration's count]
    #[arg(long, value_name = "K", requires = "compare_age")]
    compare_extensions: Option<u8>,
}

/// All that the arguments name, once it has been read.
#[derive(Debug)]
pub struct Asked {
    config: Config,
    log: Log,
    fleet: Option<Fleet>,
    horizon: Option<f64>,
    schedule: Option<Schedule<f64>>,
}

impl Asked {
    /// The question that the arguments ask.
    pub fn question(&self) -> Question<'_> {
        let mut question = Question::new(&self.config, &self.log);
        if let Some(fleet) = &self.fleet {
            question = question.with_fleet(fleet);
        }
        if let Some(horizon) = self.horizon {
            question = question.with_horizon(horizon);
        }
        if let Some(schedule) = self.schedule {
            question = question.with_comparison(schedule);
        }
        question
    }
}

impl Asking {
    pub(super) fn read(&self) -> Result<Asked, Error> {
        let (config, log) = self.inputs.read()?;
        let fleet = (!self.evidence.is_empty()).then(|| Fleet::read(&self.evidence));
        Ok(Asked {
            config,
            log,
            fleet: fleet.transpose()?,
            horizon: self.horizon,
            schedule: self.compare_age.map(|age| self.schedule(age)).transpose()?,
        })
    }

    fn schedule(&self, age: f64) -> Result<Schedule<f64>, wearout_core::Error> {
        let schedule = Schedule::replace_at(age)?.with_periods(self.compare_periods.into())?;
        self.compare_extensions
            .map_or(Ok(schedule), |count| schedule.with_extensions(count.into()))
    }
}

fn age(text: &str) -> Result<f64, String> {
    let age = text
        .parse()
        .ok()
        .filter(|&age| age > 0.0 && Schedule::replace_at(age).is_ok());
    age.ok_or_else(|| "give a positive number, such as 4000 or 2.5".to_owned())
}
