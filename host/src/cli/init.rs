//! `wearout init`.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::inputs::DEFAULT_CONFIG;
use super::output;
use crate::Error;
use crate::figure::counted;
use crate::input::log::{Draft, printable};
use crate::output::configuration;

const EXAMPLES: &str = "\
Examples:
  wearout init work-orders.csv assets.xlsx   draft wearout.toml from these files
  wearout init                               write an example to edit
  wearout init compressors.toml              the same, under another name
  wearout init orders.csv -o - | less";

/// Endings that only a log has, so that a mistyped one is not taken for where to write.
const LOG_ENDINGS: [&str; 8] = ["csv", "tsv", "xlsx", "xlsm", "xlsb", "xls", "ods", "dat"];

/// Write a commented configuration: one that fits your logs, or an example
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Init {
    /// Your logs and registers. A name that ends in .toml, or -, says where to write
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Where to write it, or - for standard output; an existing file is left alone [default: wearout.toml]
    #[arg(short, long, value_name = "CONFIG.toml")]
    output: Option<PathBuf>,

    /// Write it for a part that is replaced when it fails, such as a seal or a bearing
    #[arg(long)]
    part: bool,
}

impl Init {
    pub(super) fn run(&self) -> Result<(), Error> {
        let (path, logs) = self.paths()?;
        let name = printable(&path.to_string_lossy()).into_owned();
        let exists = || {
            Error::input(format!(
                "{name}: exists already; name another file with -o, or remove it first"
            ))
        };
        if !output::is_standard(path) && path.exists() {
            return Err(exists());
        }
        let command = advise_command(path, &logs);
        let draft = (!logs.is_empty())
            .then(|| Draft::new(&logs, self.part))
            .transpose()?;
        let text = match &draft {
            Some(draft) => configuration::drafted(draft, &command, self.part),
            None => configuration::example(self.part),
        };
        if output::is_standard(path) {
            return output::print(|out| out.write_all(text.as_bytes()));
        }
        match File::create_new(path).and_then(|mut file| file.write_all(text.as_bytes())) {
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => Err(exists()),
            Err(cause) => Err(output::unwritable(path, &cause)),
            Ok(()) => {
                let _ = writeln!(
                    io::stderr(),
                    "Wrote {name}. {}",
                    next_steps(draft.as_ref(), &command)
                );
                Ok(())
            }
        }
    }

    /// Where to write, and the logs to read.
    fn paths(&self) -> Result<(&Path, Vec<&Path>), Error> {
        let files = self.files.iter().map(PathBuf::as_path);
        if let Some(path) = &self.output {
            return Ok((path, files.collect()));
        }
        let is_output = |path: &&Path| {
            let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
            let is_log = path.exists() || LOG_ENDINGS.iter().any(|&log| ending == log);
            ending == "toml" || output::is_standard(path) || self.files.len() == 1 && !is_log
        };
        match files.partition::<Vec<_>, _>(is_output) {
            (outputs, _) if outputs.len() > 1 => Err(Error::input(
                "more than one place to write is named; give one, with -o",
            )),
            (outputs, logs) => Ok((
                outputs
                    .first()
                    .copied()
                    .unwrap_or(Path::new(DEFAULT_CONFIG)),
                logs,
            )),
        }
    }
}

/// The command that gives the advice, as it would be typed.
fn advise_command(config: &Path, logs: &[&Path]) -> String {
    let word = |path: &Path| {
        let text = printable(&path.to_string_lossy()).into_owned();
        let is_plain = text
            .chars()
            .all(|c| c.is_alphanumeric() || "./\\-_:".contains(c));
        if is_plain {
            format!(" {text}")
        } else {
            format!(" '{}'", text.replace('\'', r"'\''"))
        }
    };
    let mut command = "wearout advise".to_owned();
    if config != Path::new(DEFAULT_CONFIG) && !output::is_standard(config) {
        command += &format!(" --config{}", word(config));
    }
    command.extend(logs.iter().map(|log| word(log)));
    command + if logs.is_empty() { " LOG.csv" } else { "" }
}

fn next_steps(draft: Option<&Draft>, command: &str) -> String {
    let Some(draft) = draft else {
        return format!("Put in your own figures, then run: {command}");
    };
    let mut steps = vec!["Next:".to_owned()];
    if !draft.questions.is_empty() {
        let questions = counted(draft.questions.len() as u64, "OPEN QUESTION")
            .replace("QUESTIONs", "QUESTIONS");
        steps.push(format!(
            "Answer the {questions} in it. Each lists its choices."
        ));
    }
    if let Err(error) = &draft.log {
        steps.push(format!(
            "Deal with this, which no choice there settles: {error}"
        ));
    }
    steps.push("Put in your own costs, where it says PUT IN YOURS.".to_owned());
    steps.push(format!("Run: {command}"));
    steps.push("For a page with charts, run the same with report in place of advise.".to_owned());
    steps.join("\n  - ")
}
