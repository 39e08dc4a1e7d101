//! `wearout device`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, Subcommand};

use super::inputs::{ConfigFile, take_whole};
use super::output;
use crate::compute::fleet::newcomer;
use crate::input::config::MAX_CELLS;
use crate::input::log::{Measure, printable};
use crate::output::{commands, handover};
use crate::{Config, Error, Fleet, Log, LogOptions, compute::analysis};

const EXAMPLES: &str = "\
Examples:
  wearout device configure > setup.txt
  wearout device merge fleet.evidence monday/*.dump > new.evidence
  wearout device export new.evidence > inherit.txt
  wearout device export --prior --log pumps.csv
  wearout advise --evidence new.evidence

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
        #[command(flatten)]
        config: ConfigFile,
    },
    /// Print the commands that tell a controller a log's events
    Replay {
        #[command(flatten)]
        config: ConfigFile,
        /// Failure logs (CSV or workbooks), or - for standard input
        #[arg(value_name = "LOG", required = true)]
        logs: Vec<PathBuf>,
    },
    /// Print an evidence file with the latest dump of each controller
    Merge {
        /// Dumps, snapshots and evidence files in any mix, or - for standard input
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
    #[command(flatten)]
    config: ConfigFile,

    /// Export for this controller in service, leaving out its own evidence [default: a new one]
    #[arg(long, value_name = "ID", value_parser = identity)]
    device: Option<u64>,

    /// Print that knowledge as a [prior] section instead, for firmware that has only an Advisor
    #[arg(long)]
    prior: bool,

    /// Add a failure log of machines that have no dump; may be repeated
    #[arg(long, value_name = "LOG")]
    log: Vec<PathBuf>,

    /// Take the units of a dated log to have run without a failure until this date, or "today"
    #[arg(long, value_name = "DATE", requires = "log")]
    as_of: Option<String>,

    /// Dumps, snapshots and evidence files in any mix, or - for standard input
    #[arg(value_name = "FILE", required_unless_present = "log")]
    files: Vec<PathBuf>,
}

impl Device {
    pub(super) fn run(&self) -> Result<(), Error> {
        let text = match &self.task {
            Task::Configure { config } => {
                let config = config.read()?;
                name_time_unit(config.time_unit());
                commands::configure(&config)?
            }
            Task::Replay { config, logs } => {
                let (config, log) = replayed(config, logs)?;
                take_whole(&log)?;
                name_time_unit(config.as_ref().and_then(Config::time_unit));
                commands::replay(&log)?
            }
            Task::Merge { files } => Fleet::read(files)?.to_string(),
            Task::Export(export) => export.commands()?,
        };
        output::print(|out| out.write_all(text.as_bytes()))
    }
}

impl Export {
    fn commands(&self) -> Result<String, Error> {
        let config = self.config.read()?;
        let mut fleet = Fleet::read(&self.files)?;
        if let Some(device) = self.device {
            fleet.remove(device);
        }
        let mut options = config.log_options().clone();
        if let Some(date) = &self.as_of {
            options = options.with_as_of(date);
        }
        let log = Log::read(&self.log, &options)?;
        take_whole(&log)?;
        name_time_unit(config.time_unit());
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

/// Warns of a `time_unit` that is not hours. A controller is sent bare numbers, so only its owner
/// can see to it that the units agree.
fn name_time_unit(label: Option<&str>) {
    let is_other = |label: &&str| Measure::of_label(label) != Measure::of_word("hours");
    let Some(unit) = label.filter(is_other).map(printable) else {
        return;
    };
    let _ = writeln!(
        io::stderr(),
        "warning: these ages are in {unit}, so the controller must count in {unit} too. It does \
         not convert them, and the example firmware counts hours. If yours counts in another unit, \
         change time_unit and every age to that unit."
    );
}

/// A log needs no configuration to be replayed. So one that only happens to lie in the folder is
/// used if it has a mapping, or if the log cannot be read without it. One that was used is returned.
fn replayed(config: &ConfigFile, logs: &[PathBuf]) -> Result<(Option<Config>, Log), Error> {
    if config.is_named() {
        return checked(config.read()?, logs);
    }
    let plainly = || Ok((None, Log::read(logs, &LogOptions::default())?));
    match config.read() {
        Ok(config) if !config.log_options().is_empty() => checked(config, logs),
        Ok(config) if !logs.iter().any(|log| output::is_standard(log)) => {
            plainly().or_else(|_: Error| checked(config, logs))
        }
        _ => plainly(),
    }
}

/// The log as `config` reads it, if a controller with that configuration would take its events.
fn checked(config: Config, logs: &[PathBuf]) -> Result<(Option<Config>, Log), Error> {
    let log = Log::read(logs, config.log_options())?;
    let mut evidence = analysis::blank::<MAX_CELLS>(&config, config.prior().grid())?;
    analysis::replay(&log, &mut evidence, |_, _| ())?;
    Ok((Some(config), log))
}

fn identity(text: &str) -> Result<u64, &'static str> {
    u64::from_str_radix(text, 16).map_err(|_| "give the 16 digits after device= in its `status`")
}
