//! `wearout sample`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, value_parser};

use super::{
    inputs::{Inputs, take_whole},
    output,
};
use crate::Error;
use crate::compute::sample::Sampler;
use crate::output::csv::CSV_START;

const EXAMPLES: &str = "\
Examples:
  wearout sample pumps.csv
  wearout sample --csv draws.csv --html draws.html pumps.csv
  wearout sample --chains 8 --draws 20000 --json pumps.csv";

/// Of all the chains together. They are held in memory.
const MOST_DRAWS: u64 = 10_000_000;

/// Draw from the continuous posterior, and set the plan that follows beside the grid's
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Sampling {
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

impl Sampling {
    pub(super) fn run(&self) -> Result<(), Error> {
        self.check()?;
        let (config, log) = self.inputs.read()?;
        take_whole(&log)?;
        let sampler = Sampler {
            chains: self.chains,
            draws: self.draws,
            seed: self.seed,
        };
        let sample = sampler.run(&config, &log)?;
        if let Some(path) = &self.csv {
            output::write(path, |out| sample.write_csv(out))?;
        }
        if let Some(path) = &self.html {
            output::write(path, |out| out.write_all(sample.html().as_bytes()))?;
        }
        if !self.outputs().any(output::is_standard) {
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
        if self.json && self.outputs().any(output::is_standard) {
            return Err(Error::input(
                "--json needs standard output to itself; name a file in place of -",
            ));
        }
        for (path, start) in [(&self.csv, CSV_START), (&self.html, output::HTML_START)] {
            path.iter()
                .try_for_each(|path| output::check_replaceable(path, start))?;
        }
        Ok(())
    }
}
