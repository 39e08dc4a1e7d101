//! `wearout simulate`.

use std::path::PathBuf;

use clap::{Args, value_parser};

use super::{inputs::ConfigFile, output};
use crate::compute::simulate::{Experiment, FleetSavings, Savings};
use crate::input::config::{Dict, Variation};
use crate::{Config, Error};

const EXAMPLES: &str = "\
Examples:
  wearout simulate
  wearout simulate --rate-factor 0.25,1,4 --lives 10
  wearout simulate --truth pessimist.toml --json
  wearout simulate --units 30 --lives 3 --variation 0,0.6,1";

/// Measure what the advice saves, on simulated machines
///
/// Each machine is kept four ways with the same luck: on the prior's schedule, by a
/// maximum-likelihood refit after each life, and by the advisor, asked at each replacement or after
/// every event. Each is scored by its excess cost over a planner who knows the true parameters.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Simulate {
    #[command(flatten)]
    pub(super) config: ConfigFile,

    /// Draw the machines from this configuration's prior instead; the rest of it is not used
    #[arg(long, value_name = "TRUTH.toml")]
    truth: Option<PathBuf>,

    /// What a program gives in place of that file.
    #[arg(skip)]
    pub(super) truth_dict: Option<Dict>,

    /// Make the machines fail this many times as often as drawn, with a table for each factor
    /// [default: 1,4, or 1 with --truth]
    #[arg(long, value_name = "FACTOR,...", value_delimiter = ',')]
    #[arg(allow_negative_numbers = true, value_parser = factor)]
    rate_factor: Vec<f64>,

    /// How many machines to draw, from 100 to 1000000 [default: 2000, or 200 for a part, or with
    /// maintenance, downtime or a discount]
    #[arg(long, value_name = "N")]
    #[arg(value_parser = value_parser!(u32).range(100..=1_000_000))]
    machines: Option<u32>,

    /// How many units each machine goes through, up to 100
    #[arg(long, value_name = "N", default_value_t = 5)]
    #[arg(value_parser = value_parser!(u32).range(1..=100))]
    lives: u32,

    /// Draw a fleet of this many units, from 2 to 10000, in place of each machine, and compare
    /// treating them as alike, each alone, and as differing. By default there are 200 fleets, and the
    /// rate factor is 1
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(2..=10_000))]
    units: Option<u32>,

    /// The true variation of a fleet's rates, with a table for each
    #[arg(long, value_name = "V,...", value_delimiter = ',', requires = "units")]
    #[arg(default_value = "0,0.6,1", allow_negative_numbers = true, value_parser = variation)]
    variation: Vec<f64>,

    /// The same seed gives the same result
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,

    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// The result, whose keys depend on `--units`.
pub(super) enum Simulated {
    Machines(Savings),
    Fleets(FleetSavings),
}

impl Simulate {
    pub(super) fn run(&self) -> Result<(), Error> {
        match self.simulate()? {
            Simulated::Machines(savings) => output::show(&savings, self.json),
            Simulated::Fleets(savings) => output::show(&savings, self.json),
        }
    }

    pub(super) fn simulate(&self) -> Result<Simulated, Error> {
        let config = self.config.read()?;
        let truth = self.truth.as_ref().map(Config::read);
        let truth = truth
            .or_else(|| self.truth_dict.as_ref().map(Dict::parse))
            .transpose()?;
        // A plan with any of these takes ten times as long, or more.
        let policy = config.policy();
        let slow = policy.is_part()
            || policy.maintenance().is_some()
            || policy.downtime().is_some()
            || policy.discount().is_some();
        let experiment = Experiment {
            config: &config,
            truth: truth.as_ref(),
            rate_factors: match (self.rate_factor.as_slice(), &truth) {
                ([], None) if self.units.is_none() => &[1.0, 4.0],
                ([], _) => &[1.0],
                (factors, _) => factors,
            },
            machines: self.machines.unwrap_or(if slow || self.units.is_some() {
                200
            } else {
                2000
            }),
            lives: self.lives,
            seed: self.seed,
        };
        Ok(match self.units {
            Some(units) => Simulated::Fleets(experiment.run_fleets(units, &self.variation)?),
            None => Simulated::Machines(experiment.run()?),
        })
    }
}

fn variation(text: &str) -> Result<f64, String> {
    match text.trim().parse().ok().and_then(Variation::given) {
        Some(Variation::Given(variation)) => Ok(variation),
        _ => Err("give a number from 0 to 2, such as 0.6".to_owned()),
    }
}

fn factor(text: &str) -> Result<f64, String> {
    let factor = text.trim().parse().ok();
    let factor = factor.filter(|factor| (1e-6..=1e6).contains(factor));
    factor.ok_or_else(|| "give a number from 1e-6 to 1e6, such as 4 or 0.25".to_owned())
}
