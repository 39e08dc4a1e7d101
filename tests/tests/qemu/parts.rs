//! Parts and discounts: the chip's `f32` answer against the host's `f64` one.

use serde_json::Value;
use wearout::{Config, Log};

use crate::rig::{Bench, COSTS, GUESS, field, number};

const SEAL: &str = "on_failure = 'replace'
prior = { kind = 'gamma-beta', reference_age = 2000, expected_failures = 1, strength = 1 }
costs = { replacement = 100, failure = 450 }
";
const DISCOUNT: &str = "discount = { rate = 0.08, per = 1000 }\n";
const LIVES: &str = "unit,age,event\nP,1894,failure\nP,1039,failure\nP,1500,replacement\n\
                     P,1873,failure\nP,300,end\n";

fn assert_agrees(reply: &str, config: &str, csv: &str, keys: &str) {
    let config: Config = config.parse().unwrap();
    let log = Log::parse("log.csv", csv.as_bytes(), config.log_options()).unwrap();
    let answer: Value = serde_json::to_value(wearout::advise(&config, &log).unwrap()).unwrap();
    assert_eq!(field(reply, "status"), answer["status"]);
    assert_eq!(number(reply, "age"), answer["units"][0]["age"]);
    for key in keys.split(' ') {
        let (host, chip) = (answer[key].as_f64().unwrap(), number(reply, key));
        assert!(
            (chip / host - 1.0).abs() <= 2e-3,
            "{key}: host {host}, {reply}"
        );
    }
}

fn replay(config: &str, csv: &str) -> String {
    let bench = Bench::with(&[("config.toml", config), ("log.csv", csv)]);
    bench.run("--config config.toml log.csv", "").pop().unwrap()
}

#[test]
fn a_part_gets_the_host_s_answer() {
    let keys = "failures replace_at_age cost_rate run_to_failure_cost_rate saving";
    let downtime = "downtime = { replacement = 2, repair = 53, weight = 0.5 }\n";
    for section in ["", DISCOUNT, downtime] {
        let config = format!("{SEAL}{section}");
        assert_agrees(&replay(&config, LIVES), &config, LIVES, keys);
    }
}

#[test]
fn a_failure_on_the_console_starts_the_next_part_and_outlasts_a_reset() {
    let commands =
        "failure 1894\nfailure 1039\nreplacement 1500\nreset\nfailure 1873\nage 300\nadvice\n";
    let bench = Bench::with(&[("config.toml", SEAL)]);
    let reply = bench
        .run("--config config.toml --console", commands)
        .pop()
        .unwrap();
    assert_agrees(
        &reply,
        SEAL,
        LIVES,
        "failures replace_at_age cost_rate failure_before_replacement",
    );
}

#[test]
fn a_discounted_machine_gets_the_host_s_answer() {
    let config = format!("{GUESS}{COSTS}{DISCOUNT}");
    let csv = "unit,age,event\nP,910,failure\nP,1480,failure\nP,1900,end\n";
    assert_agrees(
        &replay(&config, csv),
        &config,
        csv,
        "replace_at_age cost_rate",
    );
}
