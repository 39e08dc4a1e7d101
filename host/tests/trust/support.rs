//! Asking the library, and reading its JSON.

use serde_json::Value;
use wearout::{Config, Log};

pub(crate) const COSTS: &str = "costs = { replacement = 9000, repair = 1200 }";
pub(crate) const OPEN: &str = "prior = { kind = 'non-informative', cells = 256 }";
pub(crate) const KNOWN: &str = "prior = { kind = 'known', scale = 1000, shape = 2 }";
pub(crate) const MAINTENANCE: &str =
    "maintenance = { cost = 300, restoration = 1, max_periods = 4 }";

/// A gamma-beta prior about age 1000, with these further keys.
pub(crate) fn guess(keys: &str) -> String {
    format!("prior = {{ kind = 'gamma-beta', reference_age = 1000, {keys} }}")
}

/// From lines of a configuration, and rows of `unit,age,event` with spaces between them.
pub(crate) fn inputs(config: &[&str], rows: &str) -> (Config, Log) {
    let config: Config = config.join("\n").parse().unwrap();
    if rows.is_empty() {
        return (config, Log::default());
    }
    let rows = rows.trim_start_matches("unit,age,event").split_whitespace();
    let text = rows.fold("unit,age,event".to_owned(), |text, row| text + "\n" + row);
    let log = Log::parse("log.csv", text.as_bytes(), config.log_options()).unwrap();
    (config, log)
}

pub(crate) fn answer(config: &[&str], rows: &str) -> Value {
    let (config, log) = inputs(config, rows);
    serde_json::to_value(wearout::advise(&config, &log).unwrap()).unwrap()
}

/// `count` failures that lie evenly on a power law of this `shape`, and an end row at age `end`.
pub(crate) fn unit(name: &str, count: u32, shape: f64, end: f64) -> String {
    let age = |k| end * ((f64::from(k) + 0.5) / f64::from(count)).powf(1.0 / shape);
    let failures = (0..count).map(|k| format!("{name},{:.9},failure ", age(k)));
    failures.collect::<String>() + &format!("{name},{end},end ")
}

#[track_caller]
pub(crate) fn assert_near(got: &Value, want: f64, tolerance: f64) {
    let near = |got: f64| (got - want).abs() <= tolerance * want.abs();
    assert!(got.as_f64().is_some_and(near), "{got} is not {want}");
}
