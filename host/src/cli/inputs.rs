//! The arguments that name a configuration and logs.

use std::path::PathBuf;

use clap::Args;

use crate::{Config, Error, Log};

#[derive(Args)]
pub(super) struct Inputs {
    /// The prior and the costs; `wearout init` writes one to start from
    #[arg(short, long, value_name = "CONFIG.toml")]
    pub(super) config: PathBuf,

    /// Take the units of a dated log to have run without a failure until this date, or "today"
    #[arg(long, value_name = "DATE", requires = "logs")]
    as_of: Option<String>,

    /// Failure logs (CSV or xlsx), or - for standard input; with none, the prior answers
    #[arg(value_name = "LOG")]
    pub(super) logs: Vec<PathBuf>,
}

impl Inputs {
    pub(super) fn read(&self) -> Result<(Config, Log), Error> {
        let config = Config::read(&self.config)?;
        let mut options = config.log_options().clone().with_progress();
        if let Some(date) = &self.as_of {
            options = options.with_as_of(date);
        }
        let log = Log::read(&self.logs, &options)?;
        Ok((config, log))
    }
}
