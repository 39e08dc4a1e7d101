//! `wearout report`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;

use super::{asking::Asking, output};
use crate::Error;
use crate::output::report::render;
use crate::progress::Progress;

const EXAMPLES: &str = "\
Examples:
  wearout report pumps.csv
  wearout report north.csv south.xlsx -o fleet.html";

/// Write the advice, with charts of why and how sure, as one self-contained HTML file
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Report {
    #[command(flatten)]
    asking: Asking,

    /// Where to write it, or - for standard output
    #[arg(short, long, value_name = "FILE", default_value = "report.html")]
    output: PathBuf,
}

impl Report {
    pub(super) fn run(&self) -> Result<(), Error> {
        output::check_replaceable(&self.output, output::HTML_START)?;
        let html = self
            .asking
            .ask(|question| render(question, &Progress::new("plotting", None)))?;
        output::write(&self.output, |out| out.write_all(html.as_bytes()))?;
        if !output::is_standard(&self.output) {
            let _ = writeln!(io::stderr(), "Wrote {}.", self.output.display());
        }
        Ok(())
    }
}
