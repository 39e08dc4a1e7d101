//! `wearout report`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::{asking::Asking, output};
use crate::output::report::render;
use crate::progress::Progress;
use crate::{Error, stop};

const EXAMPLES: &str = "\
Examples:
  wearout report pumps.csv
  wearout report north.csv south.xlsx -o fleet.html";

/// Write the advice, with charts of why and how sure, as one self-contained HTML file
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Report {
    #[command(flatten)]
    pub(super) asking: Asking,

    /// Where to write it, or - for standard output [default: report.html]
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
}

impl Report {
    pub(super) fn run(&self) -> Result<(), Error> {
        let path = self.output.as_deref().unwrap_or(Path::new("report.html"));
        self.page(Some(path))?;
        if !output::is_standard(path) {
            let _ = writeln!(io::stderr(), "Wrote {}.", path.display());
        }
        Ok(())
    }

    /// Makes the page, and writes it to `path` if there is one.
    pub(super) fn page(&self, path: Option<&Path>) -> Result<String, Error> {
        if let Some(path) = path {
            output::check_replaceable(path, output::HTML_START)?;
        }
        let asked = self.asking.read()?;
        let html = render(&asked.question(), &Progress::new("plotting", None))?;
        if let Some(path) = path {
            // Work that was stopped must leave no file behind.
            stop::check();
            output::write(path, |out| out.write_all(html.as_bytes()))?;
        }
        Ok(html)
    }
}
