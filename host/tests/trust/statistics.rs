//! The classical statistics, against closed forms and sums done by hand.

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use serde_json::Value;

use crate::simulation::{Design, Fault, Fleet};
use crate::support::*;

fn trust(config: &[&str], rows: &str) -> Value {
    answer(config, rows)["trust"].take()
}

#[test]
fn the_fit_is_crows_whatever_the_prior() {
    let rows = "A,300,failure A,800,failure A,800,failure A,1000,replacement \
                A,650,failure A,1000,end B,1000,end";
    let logs: f64 = [300.0, 800.0, 800.0, 650.0]
        .map(|t: f64| (1000.0 / t).ln())
        .iter()
        .sum();
    let shape = 4.0 / logs;
    let elsewhere =
        guess("expected_failures = 1, strength = 1, shape_min = 7, shape_max = 9, cells = 2");
    for prior in [OPEN, KNOWN, &elsewhere] {
        let fit = &trust(&[prior, COSTS], rows)["maximum_likelihood"];
        assert_near(&fit["shape"], shape, 1e-9);
        assert_near(&fit["scale"], 1000.0 * 0.75_f64.powf(1.0 / shape), 1e-9);
        assert_near(&fit["shape_standard_error"], shape / 2.0, 1e-5);
    }
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn the_fit_of_a_large_log_is_crows_too() {
    let rows: String = (0..3000)
        .map(|k| unit(&format!("U{k}"), 5 + k % 9, 0.8 + f64::from(k % 5), 900.0))
        .collect();
    let ages = rows
        .split(' ')
        .filter_map(|row| row.strip_suffix(",failure")?.split_once(','));
    let logs: Vec<f64> = ages
        .map(|(_, age)| (900.0 / age.parse::<f64>().unwrap()).ln())
        .collect();
    let shape = logs.len() as f64 / logs.iter().sum::<f64>();
    let fit = &trust(&[OPEN, COSTS], &rows)["maximum_likelihood"];
    assert_near(&fit["shape"], shape, 1e-7);
    assert_near(
        &fit["scale"],
        900.0 * (3000.0 / logs.len() as f64).powf(1.0 / shape),
        1e-7,
    );
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn the_fit_finds_the_truth_through_windows_and_maintenance() {
    for design in [Design::Windows, Design::Maintained] {
        let fleet = Fleet {
            design,
            units: 2000,
            failures: 30.0,
            fault: Fault::None,
        };
        let rows = fleet
            .rows(2.5, 30.0, &mut ChaCha8Rng::seed_from_u64(3))
            .unwrap();
        let fit = &trust(&[OPEN, COSTS, MAINTENANCE], &rows)["maximum_likelihood"];
        assert_near(&fit["shape"], 2.5, 0.03);
        assert_near(&fit["scale"], 30_f64.powf(-1.0 / 2.5), 0.03);
    }
}

#[test]
fn what_cannot_be_computed_is_null() {
    let prior = guess("expected_failures = 1, strength = 1");
    let keys = [
        "maximum_likelihood",
        "laplace_trend",
        "power_law",
        "one_rate",
        "prior_shape",
    ];
    for rows in [
        "",
        "A,0,end",
        "A,500,end",
        "A,500,failure",
        "A,500,start A,500,failure A,500,end",
    ] {
        let trust = trust(&[&prior, COSTS], rows);
        assert_eq!(
            keys.map(|key| trust.get(key)),
            [Some(&Value::Null); 5],
            "{rows}"
        );
        assert!(trust["shape_interval"]["low"].is_f64());
    }
}

#[test]
fn laplace_leaves_out_a_failure_that_ends_the_observation() {
    let want = (100.0 + 700.0 + 900.0 - 3.0 * 500.0) / (1000.0 * (3.0_f64 / 12.0).sqrt());
    for last in ["end", "failure", "replacement"] {
        let rows = format!("A,100,failure A,700,failure A,900,failure A,1000,{last}");
        let trend = &trust(&[OPEN, COSTS], &rows)["laplace_trend"];
        assert_near(&trend["statistic"], want, 1e-12);
        // 2 (1 − Φ(0.4)).
        assert_near(&trend["p_value"], 0.689_156_5, 1e-6);
    }
}

#[test]
fn laplace_sums_over_lives_and_skips_gaps() {
    let rows = "A,1,failure A,2,end A,8,start A,9,failure A,9,failure A,10,replacement A,5,failure A,6,end";
    // Uniform on (0, 2) and (8, 10) has mean 5 and variance 16 + 1/3; on (0, 6), 3 and 3.
    let want = (19.0 - 15.0 + 5.0 - 3.0) / (49.0_f64 + 3.0).sqrt();
    assert_near(
        &trust(&[OPEN, COSTS], rows)["laplace_trend"]["statistic"],
        want,
        1e-12,
    );
}

#[test]
fn nelson_counts_only_the_units_under_observation() {
    let rows = "A,2,failure A,5,failure A,5,failure A,9,failure A,10,end \
                B,4,start B,5,failure B,6,end B,8,start B,12,failure B,12,end \
                C,7,failure C,7,replacement C,3,end";
    let trust = trust(&[OPEN, COSTS], rows);
    let steps = trust["mean_cumulative"].as_array().unwrap();
    // Age, failures, and units at risk.
    let by_hand = [
        (2.0, 1.0, 3.0),
        (5.0, 3.0, 3.0),
        (7.0, 1.0, 2.0),
        (9.0, 1.0, 2.0),
        (12.0, 1.0, 1.0),
    ];
    assert_eq!(steps.len(), by_hand.len());
    let (mut sum, mut variance) = (0.0, 0.0_f64);
    for (step, (age, failures, units)) in steps.iter().zip(by_hand) {
        sum += failures / units;
        variance += failures / (units * units);
        assert_near(&step["age"], age, 0.0);
        assert_near(&step["at_risk"], units, 0.0);
        assert_near(&step["failures"], sum, 1e-12);
        assert_near(&step["standard_error"], variance.sqrt(), 1e-12);
    }
}

#[test]
fn nelson_stays_exact_at_a_bounded_number_of_ages() {
    // A unit fails at every half and whole age, less a little, until it leaves.
    let rows: String = (1..=100)
        .map(|k| unit(&format!("U{k}"), 5 * k, 1.0, 2.5 * f64::from(k)))
        .collect();
    let trust = trust(&[OPEN, COSTS], &rows);
    let steps = trust["mean_cumulative"].as_array().unwrap();
    assert_eq!(steps.len(), 250);
    for step in steps {
        assert_near(&step["failures"], 2.0 * step["age"].as_f64().unwrap(), 1e-9);
    }
}

#[test]
fn within_lives_is_crows_cramer_von_mises_statistic() {
    let ages = [0.05, 0.4, 0.45, 0.5, 0.9, 0.95_f64];
    let shape = 5.0 / ages.iter().map(|age| -age.ln()).sum::<f64>();
    let gaps = (0..6).map(|k| ages[k].powf(shape) - (2 * k + 1) as f64 / 12.0);
    let want = 1.0 / 72.0 + gaps.map(|gap| gap * gap).sum::<f64>();
    let rows = ages.map(|age| format!("A,{age},failure ")).concat() + "A,1,end";
    let test = &trust(&[OPEN, COSTS], &rows)["power_law"]["within_lives"];
    assert_near(&test["statistic"], want, 1e-9);
}

#[test]
fn equal_units_get_pearsons_p_value() {
    // (30² + 10² + 40²) / 500 = 5.2 on 2 degrees of freedom.
    let units = [("A", 530), ("B", 510), ("C", 460)];
    let rows = units
        .map(|(name, count)| unit(name, count, 2.0, 1000.0))
        .concat();
    let spread = &trust(&[OPEN, COSTS], &rows)["one_rate"];
    assert_near(&spread["p_value"], (-2.6_f64).exp(), 0.01);
}

#[test]
fn no_failure_has_the_priors_negative_binomial_chance() {
    let prior = guess("expected_failures = 12, strength = 3");
    let rate = &trust(&[&prior, COSTS], "A,1000,end")["prior_rate"];
    assert_near(&rate["expected"], 12.0, 1e-12);
    assert_near(&rate["p_value"], 2.0 * (3.0_f64 / 15.0).powi(3), 1e-9);
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn nelson_of_a_huge_fleet_is_within_its_stated_error() {
    // Unit k leaves at age k, and fails once if it gets past 1000: at the age k − 1000.
    let last = 100_000;
    let rows = |k: u32| match k.checked_sub(1000) {
        Some(age @ 1..) => format!("U{k},{age},failure U{k},{k},end "),
        _ => format!("U{k},{k},end "),
    };
    let trust = trust(&[KNOWN, COSTS], &(1..=last).map(rows).collect::<String>());
    for step in trust["mean_cumulative"]
        .as_array()
        .unwrap()
        .iter()
        .step_by(20)
    {
        let ages = 1..=(step["age"].as_f64().unwrap() as u32).min(last - 1000);
        let sum = ages.map(|age| 1.0 / f64::from(last + 1 - age)).sum();
        assert_near(&step["failures"], sum, 3e-4);
    }
}
