//! `wearout simulate`.

#[path = "../support/command.rs"]
mod command;

use serde_json::Value;

use command::{Folder, assert_within, number};

const SAVINGS: &str = include_str!("../../examples/savings/reference.toml");
const GUESS: &str =
    r#"prior = { kind = "gamma-beta", reference_age = 1, expected_failures = 1, strength = 2 }"#;
const COSTS: &str = "costs = { replacement = 50, repair = 8 }";
const EVERYTHING: &str = r#"
    costs = { replacement = 50, repair = 5, failure = 3, repair_per_age = 1 }
    maintenance = { cost = 2, restoration = 0.8, max_periods = 3 }
    downtime = { replacement = 0.1, repair = 0.02, maintenance = 0.005, weight = 0.3 }
    [warranty]
    kind = "replacement-repair"
    replacement_length = 0.2
    repair_length = 0.2
    pro_rata = true
    extension = { length = 0.3, price = 3, max_count = 1 }
"#;

fn known(scale: f64, shape: f64, policy: &str) -> String {
    format!("prior = {{ kind = 'known', scale = {scale}, shape = {shape} }}\n{policy}")
}

/// The figures for `measure` in one scenario: fixed, refit, each life and each event.
fn figures<'a>(answer: &'a Value, scenario: usize, measure: &str) -> [&'a Value; 4] {
    let strategies = &answer["scenarios"][scenario]["strategies"];
    let names = ["fixed", "refit", "each-life", "each-event"];
    std::array::from_fn(|index| {
        assert_eq!(strategies[index]["strategy"], names[index]);
        &strategies[index][measure]
    })
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn agrees_with_a_separate_implementation() {
    // Means and their standard errors, in percent. The fixed schedule's are by quadrature, and the
    // others by simulation in NumPy.
    let peers: [[(f64, f64); 4]; 2] = [
        [(31.6, 0.0), (22.8, 1.1), (6.6, 0.2), (2.28, 0.04)],
        [(32.0, 0.0), (16.8, 0.6), (11.9, 0.3), (2.9, 0.05)],
    ];
    let answer = Folder::new(SAVINGS).json("simulate");
    for (scenario, peers) in peers.into_iter().enumerate() {
        for (own, (mean, error)) in figures(&answer, scenario, "cost").into_iter().zip(peers) {
            let margin = 3.0 * number(&own["mean_standard_error"]).hypot(error / 100.0);
            assert_within(&own["mean"], mean / 100.0, margin);
        }
    }
}

#[test]
fn a_schedule_for_the_wrong_rate_has_the_closed_form() {
    // At shape 2, the best age for a rate f times too low costs (1 + f) / 2√f times the least.
    let folder = Folder::new(&known(1.0, 2.0, COSTS)).with("t.toml", &known(0.5, 2.0, COSTS));
    for (options, excess) in [
        ("--rate-factor 9", 2.0 / 3.0),
        ("--truth t.toml", 0.25),
        ("--truth t.toml --rate-factor 0.25", 0.0),
    ] {
        let answer = folder.json(&format!("simulate --machines 100 {options}"));
        let [fixed, ..] = figures(&answer, 0, "cost");
        for key in ["mean", "median", "p95", "pooled"] {
            assert_within(&fixed[key], excess, 1e-6);
        }
    }
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn knowing_the_truth_costs_nothing_under_a_whole_policy() {
    let folder = Folder::new(&known(1.0, 3.0, EVERYTHING));
    assert!(number(&folder.json("advise")["periods"]) > 1.0);
    let answer = folder.json("simulate --machines 100 --lives 2 --rate-factor 1");
    for measure in ["cost", "downtime"] {
        let [fixed, refit, each_life, each_event] = figures(&answer, 0, measure);
        for sure in [fixed, each_life, each_event] {
            assert_within(&sure["mean"], 0.0, 1e-6);
        }
        assert!(number(&refit["p95"]) > 0.01);
    }
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn learning_pays_under_a_whole_policy() {
    let folder = Folder::new(&format!("max_age = 10\n{GUESS}\n{EVERYTHING}"));
    let answer = folder.json("simulate --machines 100 --lives 3 --rate-factor 1");
    let [fixed, _, each_life, _] = figures(&answer, 0, "cost");
    for worse in [fixed, each_life] {
        assert!(number(&worse["gap"]) > 2.0 * number(&worse["gap_standard_error"]));
    }
}

#[test]
fn in_a_single_life_only_replanning_within_it_can_help() {
    let answer = Folder::new(SAVINGS).json("simulate --machines 200 --lives 1");
    let [fixed, refit, each_life, each_event] = figures(&answer, 0, "cost");
    assert_eq!((fixed, fixed), (refit, each_life));
    assert!(number(&each_event["mean"]) < 0.5 * number(&fixed["mean"]));
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn a_life_of_billions_of_failures_is_paid_for_in_full() {
    // Kept to age 100, it has 1e10 failures. It should go at (50/32)^(1/5), for 62.5 in all.
    let folder = Folder::new(&known(1.0, 0.9, COSTS)).with("t.toml", &known(1.0, 5.0, COSTS));
    let answer = folder.json("simulate --machines 100 --lives 1 --truth t.toml");
    let excess = (50.0 + 8e10) / 100.0 / (62.5 / 1.5625_f64.powf(0.2)) - 1.0;
    for strategy in figures(&answer, 0, "cost") {
        assert_within(&strategy["mean"], excess, 1e-6 * excess);
    }
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn the_unit_of_time_and_the_size_of_the_grid_hardly_matter() {
    let in_hours = SAVINGS
        .replace("max_age = 20", "max_age = 2e5")
        .replace("reference_age = 1", "reference_age = 1e4");
    let finer = SAVINGS.replace("cells = 20", "cells = 80");
    let run = |config| Folder::new(config).json("simulate --machines 100 --rate-factor 1");
    let plain = run(SAVINGS);
    for (other, margin) in [(run(&in_hours), 1e-5), (run(&finer), 1e-3)] {
        let pairs = figures(&plain, 0, "cost").into_iter();
        for (plain, other) in pairs.zip(figures(&other, 0, "cost")) {
            assert_within(&other["mean"], number(&plain["mean"]), margin);
        }
    }
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn a_seed_gives_the_same_bytes_on_any_number_of_threads() {
    let folder = Folder::new(SAVINGS);
    let run =
        |options, threads| folder.text(&format!("simulate --machines 200 {options}"), threads);
    assert_eq!(run("--json", 1), run("--json", 5));
    let text = run("", 1);
    assert!(text.contains("failing 4 times as often") && text.contains("advisor, each event"));
    assert_ne!(text, run("--seed 2", 1).replace("seed 2", "seed 1"));
}

#[test]
fn refuses_what_cannot_be_simulated() {
    let blank = format!("prior = {{ kind = 'non-informative' }}\n{COSTS}");
    Folder::new(&blank).refuses("simulate", "--config has prior.kind");
    let folder = Folder::new(SAVINGS).with("t.toml", &blank);
    folder.refuses("simulate --truth t.toml", "--truth has prior.kind");
    folder.refuses("simulate --truth missing.toml", "missing.toml");
    folder.refuses("simulate --machines 1", "--machines");
    folder.refuses("simulate --lives 0", "--lives");
    for factor in ["0", "-4", "NaN", "1,x"] {
        folder.refuses(&format!("simulate --rate-factor {factor}"), "--rate-factor");
    }
}
