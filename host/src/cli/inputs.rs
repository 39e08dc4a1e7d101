//! The arguments that name a configuration and logs.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use crate::compute::trust::log_warnings;
use crate::input::config::Dict;
use crate::input::log::DataFrame;
use crate::{Config, Error, Log};

/// Where `wearout init` writes, and where the other commands look.
pub(super) const DEFAULT_CONFIG: &str = "wearout.toml";

#[derive(Args)]
pub(super) struct ConfigFile {
    /// The prior, the costs and how to read the logs; `wearout init` writes one [default: wearout.toml]
    #[arg(short, long, value_name = "CONFIG.toml")]
    config: Option<PathBuf>,

    /// What a program gives in place of the file.
    #[arg(skip)]
    pub(super) dict: Option<Dict>,
}

impl ConfigFile {
    pub(super) fn path(&self) -> &Path {
        self.config.as_deref().unwrap_or(Path::new(DEFAULT_CONFIG))
    }

    pub(super) fn is_named(&self) -> bool {
        self.config.is_some()
    }

    pub(super) fn read(&self) -> Result<Config, Error> {
        if let Some(dict) = &self.dict {
            return dict.parse();
        }
        if !self.is_named() && !self.path().exists() {
            return Err(Error::input(format!(
                "this folder has no {DEFAULT_CONFIG}; write one with `wearout init FILE...`, or \
                 name a configuration with --config"
            )));
        }
        Config::read(self.path())
    }
}

#[derive(Args)]
pub(super) struct Inputs {
    #[command(flatten)]
    pub(super) config: ConfigFile,

    /// Take the units of a dated log to have run without a failure until this date, or "today"
    #[arg(long, value_name = "DATE", requires = "logs")]
    as_of: Option<String>,

    /// Failure logs and registers (CSV or workbooks), or - for standard input; with none, the prior answers
    #[arg(value_name = "LOG")]
    pub(super) logs: Vec<PathBuf>,

    /// What a program gives in place of the logs that have these indices.
    #[arg(skip)]
    frames: Vec<(usize, DataFrame)>,
}

impl Inputs {
    /// Takes what a program gives in place of files.
    pub(super) fn give(&mut self, config: Option<Dict>, frames: Vec<(usize, DataFrame)>) {
        (self.config.dict, self.frames) = (config, frames);
    }

    pub(super) fn read(&self) -> Result<(Config, Log), Error> {
        let config = self.config.read()?;
        let mut options = config.log_options().clone().with_progress();
        if let Some(date) = &self.as_of {
            options = options.with_as_of(date);
        }
        let log = Log::read_with_frames(&self.logs, &self.frames, &options)?;
        // A question would otherwise do this on a copy of the log.
        let log = log.into_counted(config.policy().failure_filter());
        Ok((config, log))
    }
}

/// For a command that makes one thing of a whole log, and whose output has no place for doubts
/// about it: refuses groups, and writes the doubts to standard error.
pub(super) fn take_whole(log: &Log) -> Result<(), Error> {
    if log.groups().len() > 1 {
        return Err(Error::input(
            "this command takes one group at a time; choose its rows with [log] keep",
        ));
    }
    for warning in log_warnings(log) {
        let _ = writeln!(
            io::stderr(),
            "warning: {} [{}]",
            warning.message(),
            warning.code()
        );
    }
    Ok(())
}
