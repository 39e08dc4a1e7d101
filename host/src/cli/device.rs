//! `wearout device`.

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};

use super::output;
use crate::compute::fleet::newcomer;
use crate::input::config::MAX_CELLS;
use crate::output::{commands, handover};
use crate::{Config, Error, Fleet, Log, LogOptions, compute::analysis};

const EXAMPLES: &str = "\
Examples:
  wearout device configure --config wearout.toml > setup.txt
  wearout device merge fleet.evidence monday/*.dump > new.evidence
  wearout device export --config wearout.toml new.evidence > inherit.txt
  wearout device export --config wearout.toml --prior --log pumps.csv
  wearout advise --config wearout.toml --evidence new.evidence

Send a file of commands to the controller's console a line at a time. A dump is the
console's reply to `dump`, saved to a file.";

/// Write commands for a controller's console, and merge controllers' dumps
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Device {
    #[command(subcommand)]
    task: Task,
}

#[derive(Subcommand)]
enum Task {
    /// Print the commands that give a controller a configuration
    Configure {
        /// The prior and the costs
        #[arg(short, long, value_name = "CONFIG.toml")]
        config: PathBuf,
    },
    /// Print the commands that tell a controller a log's events
    Replay {
        /// Check the log against this configuration, and read it as its [log] table says
        #[arg(short, long, value_name = "CONFIG.toml")]
        config: Option<PathBuf>,
        /// Failure logs (CSV or xlsx), or - for standard input
        #[arg(value_name = "LOG", required = true)]
        logs: Vec<PathBuf>,
    },
    /// Print an evidence file with the latest dump of each controller
    Merge {
        /// Dumps and evidence files in any mix, or - for standard input
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
    },
    Export(Export),
}

/// Print the commands that let a controller start from a fleet's evidence
///
/// Under [fleet], they give it a prior: what the fleet says of one more unit. It then learns its own
/// rate. Without [fleet], it inherits the evidence as if it had seen it all itself.
#[derive(Args)]
struct Export {
    /// The configuration that the controller has
    #[arg(short, long, value_name = "CONFIG.toml")]
    config: PathBuf,

    /// Export for this controller in service, leaving out its own evidence [default: a new one]
    #[arg(long, value_name = "ID", value_parser = identity)]
    device: Option<u64>,

    /// Print that knowledge as a [prior] section instead, for firmware that has only an Advisor
    #[arg(long)]
    prior: bool,

    /// Add a failure log of machines that have no dump; may be repeated
    #[arg(long, value_name = "LOG")]
    log: Vec<PathBuf>,

    /// Dumps and evidence files in any mix, or - for standard input
    #[arg(value_name = "FILE", required_unless_present = "log")]
    files: Vec<PathBuf>,
}

impl Device {
    pub(super) fn run(&self) -> Result<(), Error> {
        let text = match &self.task {
            Task::Configure { config } => commands::configure(&Config::read(config)?)?,
            Task::Replay { config, logs } => commands::replay(&checked(config.as_deref(), logs)?)?,
            Task::Merge { files } => Fleet::read(files)?.to_string(),
            Task::Export(export) => export.commands()?,
        };
        output::print(|out| out.write_all(text.as_bytes()))
    }
}

impl Export {
    fn commands(&self) -> Result<String, Error> {
        let config = Config::read(&self.config)?;
        let mut fleet = Fleet::read(&self.files)?;
        if let Some(device) = self.device {
            fleet.remove(device);
        }
        let log = Log::read(&self.log, config.log_options())?;
        if self.prior {
            return Ok(handover::section(
                &config,
                &newcomer(&config, &log, &fleet)?,
            ));
        }
        if config.units_differ() {
            return handover::commands(&config, &newcomer(&config, &log, &fleet)?, self.device);
        }
        let mut evidence = fleet.evidence(&config)?;
        analysis::replay(&log, &mut evidence, |_, _| ())?;
        commands::inherit(&config, &evidence, self.device)
    }
}

fn checked(config: Option<&Path>, logs: &[PathBuf]) -> Result<Log, Error> {
    let Some(config) = config.map(Config::read).transpose()? else {
        return Log::read(logs, &LogOptions::default());
    };
    let log = Log::read(logs, config.log_options())?;
    let mut evidence = analysis::blank::<MAX_CELLS>(&config, config.prior().grid())?;
    analysis::replay(&log, &mut evidence, |_, _| ())?;
    Ok(log)
}

fn identity(text: &str) -> Result<u64, &'static str> {
    u64::from_str_radix(text, 16).map_err(|_| "give the 16 digits after device= in its `status`")
}
