//! `wearout report`.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish};

use super::{inputs::Inputs, output};
use crate::report::render;
use crate::{Error, Question};

const EXAMPLES: &str = "\
Examples:
  wearout report --config wearout.toml pumps.csv
  wearout report --config wearout.toml north.csv south.xlsx -o fleet.html";

/// A report that is done by then shows no progress.
const PATIENCE: Duration = Duration::from_millis(400);

/// Write the advice, with charts of why and how sure, as one self-contained HTML file
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Report {
    #[command(flatten)]
    inputs: Inputs,

    /// Where to write it, or - for standard output
    #[arg(short, long, value_name = "FILE", default_value = "report.html")]
    output: PathBuf,
}

impl Report {
    pub(super) fn run(&self) -> Result<(), Error> {
        self.spare_inputs()?;
        let (config, log) = self.inputs.read()?;
        let bar = ProgressBar::hidden().with_finish(ProgressFinish::AndClear);
        let html = render(&Question::new(&config, &log), &|done, steps| {
            if bar.is_hidden() && bar.elapsed() > PATIENCE {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.set_length(steps);
            bar.set_position(done);
        })?;
        drop(bar);
        if self.output.as_os_str() == "-" {
            return output::print(|out| out.write_all(html.as_bytes()));
        }
        fs::write(&self.output, html).map_err(|cause| output::unwritable(&self.output, &cause))?;
        let _ = writeln!(io::stderr(), "Wrote {}.", self.output.display());
        Ok(())
    }

    /// A slip such as `-o pumps.csv` must not cost the user a log.
    fn spare_inputs(&self) -> Result<(), Error> {
        let Ok(target) = self.output.canonicalize() else {
            return Ok(());
        };
        let mut inputs = self.inputs.logs.iter().chain([&self.inputs.config]);
        let extension = self.output.extension().unwrap_or_default();
        let looks_like_one = ["csv", "tsv", "xlsx", "toml"]
            .iter()
            .any(|kind| extension.eq_ignore_ascii_case(kind));
        if looks_like_one || inputs.any(|path| path.canonicalize().is_ok_and(|p| p == target)) {
            return Err(Error::input(format!(
                "{}: the report would overwrite this log or configuration; give --output another \
                 name, such as report.html",
                self.output.display()
            )));
        }
        Ok(())
    }
}
