//! `[fleet]` and `prior.cells = "auto"`: units that differ.

mod checks;
#[path = "../support/command.rs"]
mod command;
mod configuration;
mod draw;
mod grid;
mod newcomer;
mod output;
mod policies;
mod posterior;
mod reference;
mod savings;

use serde_json::Value;

use command::Folder;

const GUESS: &str =
    "kind = 'gamma-beta', reference_age = 2000, expected_failures = 3, strength = 1";
/// The word is spelt out because some logs have replacements and no failure.
const COSTS: &str = "costs = { replacement = 9000, repair = 1200 }
    log = { events = { replacement = 'replacement' } }\n";

/// A configuration with these keys of the prior, this variation, and the usual costs.
fn config(prior: &str, variation: &str) -> String {
    format!("prior = {{ {prior} }}\nfleet = {{ variation = {variation} }}\n{COSTS}")
}

/// The JSON of the advice, with a forecast over 500.
fn advise(config: &str, csv: &str) -> Value {
    let folder = Folder::new(config).with("l.csv", csv);
    folder.json("advise --horizon 500 l.csv")
}

fn warns(answer: &Value, code: &str) -> bool {
    let warnings = answer["warnings"].as_array().unwrap();
    warnings.iter().any(|warning| warning["code"] == code)
}

#[track_caller]
fn assert_close(found: &Value, expected: f64, share: f64) {
    command::assert_within(found, expected, share * expected.abs());
}

/// The extra cost of replacing at `ratio` times the best age, under a power law of this `shape`.
fn extra_cost(ratio: f64, shape: f64) -> f64 {
    ((shape - 1.0) / ratio + ratio.powf(shape - 1.0)) / shape - 1.0
}
