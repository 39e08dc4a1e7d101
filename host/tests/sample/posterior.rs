//! The draws against closed forms and against a fine grid.

use std::fmt::Write;

use serde_json::Value;
use statrs::distribution::{Beta, ContinuousCDF, Gamma};

use crate::command::{Folder, assert_within, number};
use crate::{COSTS, GUESS, PUMPS};

/// Maintenance, a late start and a gap in observation.
const SERVICED: &str = "unit,age,event
A,700,failure\nA,1000,maintenance\nA,1450,failure\nA,2000,maintenance\nA,2300,failure
A,2900,failure\nA,3000,end\nB,1200,start\nB,1500,failure\nB,1800,end\nB,2500,start
B,2600,failure\nB,2750,failure\nB,2800,end
";

fn folder(prior: &str, policy: &str, log: &str) -> Folder {
    Folder::new(&format!("prior = {{ {prior} }}\n{policy}")).with("log.csv", log)
}

#[track_caller]
fn assert_mixed(answer: &Value) {
    for parameter in answer["parameters"].as_object().unwrap().values() {
        assert!(number(&parameter["r_hat"]) < 1.005, "{parameter}");
        assert!(number(&parameter["ess_bulk"]) > 3000.0, "{parameter}");
    }
}

/// Within four standard errors, which must themselves be small.
#[track_caller]
fn assert_matches_grid(answer: &Value) {
    assert_mixed(answer);
    for key in ["replace_at_age", "cost_rate", "shape_mean"] {
        let grid = number(&answer["grid"][key]);
        let error = number(&answer["standard_errors"][key]);
        assert!(error < 0.02 * grid, "{key}: {error}");
        assert_within(&answer["sampled"][key], grid, 4.0 * error);
    }
    for key in ["status", "periods", "extensions"] {
        assert_eq!(answer["sampled"][key], answer["grid"][key]);
    }
}

/// Every tenth draw of one column must pass the Kolmogorov-Smirnov test at the 0.1% level.
#[track_caller]
fn assert_follows(csv: &str, column: usize, cdf: impl Fn(f64) -> f64) {
    let cell = |line: &str| cdf(line.split(',').nth(column).unwrap().parse().unwrap());
    let mut shares: Vec<_> = csv.lines().skip(1).step_by(10).map(cell).collect();
    shares.sort_by(f64::total_cmp);
    let count = shares.len() as f64;
    for (share, below) in shares.iter().zip(0..) {
        let distance = (share - (f64::from(below) + 0.5) / count).abs();
        assert!(distance < 1.95 / count.sqrt(), "{distance} at {share}");
    }
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn one_unit_without_a_prior_has_the_closed_form() {
    let ages = [310.0, 520.0, 640.0, 790.0, 880.0, 960.0];
    let rows = ages.map(|age| format!("A,{age},failure\n")).concat();
    let prior = r#"kind = "non-informative", shape_min = 0.01, shape_max = 30"#;
    let folder = folder(prior, COSTS, &format!("unit,age,event\n{rows}A,1000,end\n"));
    let csv = folder.text("sample log.csv --draws 25000 --csv -", 2);
    let rate = ages.iter().map(|age: &f64| (1000.0 / age).ln()).sum();
    let (shapes, failures) = (Gamma::new(6.0, rate), Gamma::new(6.0, 1.0));
    assert_follows(&csv, 2, |shape| shapes.unwrap().cdf(shape));
    assert_follows(&csv, 4, |count| failures.unwrap().cdf(count));

    let answer = folder.json("sample log.csv");
    let error = number(&answer["standard_errors"]["shape_mean"]);
    assert_within(&answer["sampled"]["shape_mean"], 6.0 / rate, 4.0 * error);
}

#[test]
fn without_a_log_the_draws_are_the_prior_even_if_it_is_u_shaped() {
    for (c, d) in [
        (2.0, 3.0),
        (0.5, 0.5),
        (0.15, 0.3),
        (0.3, 4.0),
        (300.0, 0.4),
    ] {
        let prior = format!("{GUESS}, shape_min = 1, shape_max = 3, shape_c = {c}, shape_d = {d}");
        let folder = folder(&prior, COSTS, "");
        assert_mixed(&folder.json("sample"));
        let (csv, places) = (folder.text("sample --csv -", 2), Beta::new(c, d).unwrap());
        assert_follows(&csv, 2, |shape| places.cdf((shape - 1.0) / 2.0));
        assert_follows(&csv, 4, |failures| 1.0 - (-failures / 3.0).exp());
    }
}

#[test]
fn agrees_with_a_fine_grid() {
    for prior in [
        GUESS,
        &format!("{GUESS}, shape_c = 0.3, shape_d = 0.3"),
        &format!("{GUESS}, shape_min = 0, shape_max = 50"),
        r#"kind = "non-informative""#,
    ] {
        let folder = folder(&format!("{prior}, cells = 2048"), COSTS, PUMPS);
        assert_matches_grid(&folder.json("sample log.csv"));
    }
}

#[test]
fn mixes_when_the_reference_age_is_far_from_the_data() {
    for (age, failures) in [("2", "1e-7"), ("2e6", "1e7"), ("2e9", "3")] {
        let prior = format!(
            r#"kind = "gamma-beta", reference_age = {age}, expected_failures = {failures}, strength = 0.01, cells = 2048"#
        );
        let answer = folder(&prior, COSTS, PUMPS).json("sample log.csv");
        assert_mixed(&answer);
        let error = number(&answer["standard_errors"]["shape_mean"]);
        let grid = number(&answer["grid"]["shape_mean"]);
        assert_within(&answer["sampled"]["shape_mean"], grid, 4.0 * error);
    }
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn agrees_with_the_grid_on_maintenance_windows_and_a_whole_policy() {
    let maintenance = "maintenance = { cost = 100, restoration = 1, max_periods = 3 }";
    let more = r#"
        downtime = { replacement = 48, repair = 6, weight = 0.3 }
        [warranty]
        kind = "replacement-repair"
        replacement_length = 400
        repair_length = 100
        extension = { length = 100, price = 2000, max_count = 1 }
    "#;
    // Without a warranty the likelihood jumps at shape 1, which is an edge of this grid.
    for more in ["", more] {
        let policy = format!("{COSTS}\n{maintenance}\n{more}");
        let folder = folder(&format!("{GUESS}, cells = 512"), &policy, SERVICED);
        let answer = folder.json("sample log.csv");
        assert_matches_grid(&answer);
        let key = "wear_out_probability";
        let margin = 4.0 * number(&answer["standard_errors"][key]);
        assert_within(
            &answer["sampled"][key],
            number(&answer["grid"][key]),
            margin,
        );
    }
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn a_long_log_gives_a_posterior_far_narrower_than_a_cell() {
    let (mut log, mut rate) = ("unit,age,event\n".to_owned(), 0.0);
    for failure in 0..100_000 {
        let age = 1000.0 * ((f64::from(failure) + 0.5) / 1e5).powf(1.0 / 2.3);
        rate += (1000.0 / age).ln();
        writeln!(log, "A,{age},failure").unwrap();
    }
    let folder = folder(
        r#"kind = "non-informative""#,
        COSTS,
        &(log + "A,1000,end\n"),
    );
    let answer = folder.json("sample log.csv");
    assert_mixed(&answer);
    // Gamma(n, rate) is as good as normal here.
    let (mean, deviation) = (1e5 / rate, 1e5_f64.sqrt() / rate);
    for (key, score) in [("low", -1.96), ("median", 0.0), ("high", 1.96)] {
        let found = &answer["parameters"]["shape"][key];
        assert_within(found, mean + score * deviation, 0.1 * deviation);
    }
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn standard_errors_match_the_spread_between_seeds() {
    let folder = folder(GUESS, COSTS, PUMPS);
    let run = |seed| folder.json(&format!("sample log.csv --draws 250 --seed {seed}"));
    let answers: Vec<_> = (0..40).map(run).collect();
    for key in ["replace_at_age", "cost_rate", "shape_mean"] {
        let all = |part| answers.iter().map(move |answer| number(&answer[part][key]));
        let mean = all("sampled").sum::<f64>() / 40.0;
        let variance = all("sampled").map(|x| (x - mean).powi(2)).sum::<f64>() / 39.0;
        let claimed = all("standard_errors").map(|x| x * x).sum::<f64>() / 40.0;
        let ratio = (variance / claimed).sqrt();
        assert!((0.65..1.4).contains(&ratio), "{key}: {ratio}");
    }
}
