//! A fleet that is large enough to be shared out among threads.

use serde_json::Value;
use wearout::{Config, Log, advise};

use crate::KNOWN;
use crate::command::Folder;

/// Each unit fails twice. One has a name that needs escaping, and the last a failure at age 0.
fn fleet(units: usize) -> String {
    let unit = |n: usize| {
        let name = if n == 5000 { "a\\}" } else { "P" };
        let (first, second, end) = (100 + n % 701, 900 + n % 997, 2000 + n % 1499);
        format!("{name}{n},{first},failure\n{name}{n},{second},failure\n{name}{n},{end},end\n")
    };
    let rows: String = (0..units).map(unit).collect();
    format!("unit,age,event\n{rows}P{},0,failure\n", units - 1)
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn the_answer_is_the_same_on_any_number_of_threads() {
    let folder = Folder::new(KNOWN).with("log.csv", &fleet(9000));
    let [one, several] =
        [1, 5].map(|threads| folder.text("advise log.csv --horizon 100 --json", threads));
    assert!(one == several);

    let answer: Value = serde_json::from_str(&one).unwrap();
    assert_eq!(answer["failures"], 18_000);
    assert_eq!(answer["logs"][0]["units"], 9000);
    let units = answer["units"].as_array().unwrap();
    let ages = units.iter().map(|unit| unit["age"].as_f64().unwrap());
    assert!(ages.eq((0..9000).map(|n| f64::from(2000 + n % 1499))));
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn the_command_prints_what_the_answer_serialises_as() {
    let config: Config = KNOWN.parse().unwrap();
    for units in [1, 2, 4097, 4098, 9000] {
        let text = fleet(units);
        let log = Log::parse("log.csv", text.as_bytes(), config.log_options()).unwrap();
        let serialised = serde_json::to_value(advise(&config, &log).unwrap()).unwrap();
        let folder = Folder::new(KNOWN).with("log.csv", &text);
        assert!(folder.json("advise log.csv") == serialised, "{units} units");
    }
}
