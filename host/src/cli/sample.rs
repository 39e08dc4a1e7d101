//! `wearout sample`.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use clap::{Args, value_parser};

use super::{inputs::Inputs, output};
use crate::Error;
use crate::sample::{CSV_START, Sampler};

const EXAMPLES: &str = "\
Examples:
  wearout sample --config wearout.toml pumps.csv
  wearout sample --config wearout.toml --csv draws.csv --html draws.html pumps.csv
  wearout sample --config wearout.toml --chains 8 --draws 20000 --json pumps.csv";

/// Of all the chains together. They are held in memory.
const MOST_DRAWS: u64 = 10_000_000;

/// Draw from the continuous posterior, and set the plan that follows beside the grid's
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Sample {
    #[command(flatten)]
    inputs: Inputs,

    /// How many chains to run, from 2 to 64, each from a different shape
    #[arg(long, value_name = "N", default_value_t = 4)]
    #[arg(value_parser = value_parser!(u32).range(2..=64))]
    chains: u32,

    /// How many draws to keep from each chain, from 20 to 1000000
    #[arg(long, value_name = "N", default_value_t = 5000)]
    #[arg(value_parser = value_parser!(u32).range(20..=1_000_000))]
    draws: u32,

    /// The same seed gives the same draws
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,

    /// Write the draws to this file, or with - print them in place of the summary
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,

    /// Write a page of trace and density plots to this file, or with - print it
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,

    /// Print the summary as JSON
    #[arg(long)]
    json: bool,
}

impl Sample {
    pub(super) fn run(&self) -> Result<(), Error> {
        self.check()?;
        let (config, log) = self.inputs.read()?;
        let sampler = Sampler {
            chains: self.chains,
            draws: self.draws,
            seed: self.seed,
        };
        let sample = sampler.run(&config, &log)?;
        if let Some(path) = &self.csv {
            write(path, |out| sample.write_csv(out))?;
        }
        if let Some(path) = &self.html {
            write(path, |out| out.write_all(sample.html().as_bytes()))?;
        }
        if !self.outputs().any(is_standard) {
            return output::show(&sample.summary, self.json);
        }
        for warning in sample.summary.warnings() {
            let _ = writeln!(io::stderr(), "warning: {warning}");
        }
        Ok(())
    }

    fn outputs(&self) -> impl Iterator<Item = &Path> {
        self.csv.iter().chain(&self.html).map(PathBuf::as_path)
    }

    fn check(&self) -> Result<(), Error> {
        let (chains, draws) = (self.chains, self.draws);
        if u64::from(chains) * u64::from(draws) > MOST_DRAWS {
            return Err(Error::input(format!(
                "{chains} chains of {draws} draws are over {MOST_DRAWS} in all; ask for fewer"
            )));
        }
        if self.csv.is_some() && self.csv == self.html {
            return Err(Error::input(
                "--csv and --html name the same place; give each its own",
            ));
        }
        if self.json && self.outputs().any(is_standard) {
            return Err(Error::input(
                "--json needs standard output to itself; name a file in place of -",
            ));
        }
        // To take `--csv pumps.csv` for the way to name a log is an easy slip.
        for (path, start) in [(&self.csv, CSV_START), (&self.html, "<!DOCTYPE html>")] {
            if let Some(path) = path.as_deref().filter(|path| holds_other(path, start)) {
                return Err(Error::input(format!(
                    "{}: is another kind of file, and this would overwrite it; name a new file, \
                     or remove it first",
                    path.display()
                )));
            }
        }
        Ok(())
    }
}

fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether `path` is a file with something in it that does not begin with `start`.
fn holds_other(path: &Path, start: &str) -> bool {
    let mut found = Vec::new();
    let read = |file: File| file.take(start.len() as u64).read_to_end(&mut found);
    !is_standard(path)
        && path.is_file()
        && File::open(path).and_then(read).is_ok_and(|count| count > 0)
        && found != start.as_bytes()
}

fn write(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    if is_standard(path) {
        return output::print(content);
    }
    let written = File::create(path).and_then(|file| {
        let mut out = BufWriter::new(file);
        content(&mut out)?;
        out.flush()
    });
    written.map_err(|cause| output::unwritable(path, &cause))
}
