//! Each unit's own plan under every policy.
//!
//! If the average unit and the variation are known, a unit's rate has a gamma prior and nothing
//! else is learned. So its advice must be that of its own rows alone, under that prior.

use serde_json::Value;
use statrs::distribution::{ContinuousCDF, Gamma};

use crate::command::{assert_within, number};
use crate::draw::{Design, csv, young};
use crate::{COSTS, advise, assert_close};

const FLEET: &str = "max_age = 1e5
    prior = { kind = 'known', scale = 1250, shape = 2.2 }
    fleet = { variation = 0.5 }\n";
const ALONE: &str = "max_age = 1e5
    prior = { kind = 'gamma-beta', reference_age = 1250, expected_failures = 1, strength = 4, \
              shape_min = 2.1, shape_max = 2.3, cells = 1 }\n";
const MAINTENANCE: &str = "maintenance = { cost = 300, restoration = 0.8, max_periods = 6 }\n";
const DOWNTIME: &str = "downtime = { replacement = 48, repair = 6, weight = 0.4 }\n";
const EXTENDED: &str = "warranty = { kind = 'minimal-repair', length = 500, \
                        extension = { length = 400, price = 800, max_count = 2 } }\n";
const RENEWING: &str = "warranty = { kind = 'replacement-repair', replacement_length = 600, \
                        repair_length = 200, pro_rata = true, failure_cost = 100 }\n";

#[track_caller]
fn assert_as_alone(policy: &str, units: &[crate::draw::Rows]) {
    let fleet = advise(&format!("{FLEET}{policy}"), &csv(units));
    for (index, rows) in units.iter().enumerate() {
        let alone = advise(
            &format!("{ALONE}{policy}"),
            &csv(std::slice::from_ref(rows)),
        );
        let own = fleet["units"][index].as_object().unwrap();
        for (key, found) in own
            .iter()
            .filter(|(key, _)| !["unit", "relative_rate"].contains(&key.as_str()))
        {
            match alone["units"][0].get(key).unwrap_or(&alone[key]) {
                Value::Number(expected) => {
                    let expected = expected.as_f64().unwrap();
                    let margin = if key == "time_left" {
                        0.1
                    } else {
                        2e-5 * expected
                    };
                    assert!(
                        (number(found) - expected).abs() <= margin,
                        "{key}: {found}, not {expected}"
                    );
                }
                expected => assert_eq!(found, expected, "{key}"),
            }
        }
    }
}

#[test]
fn warranties_rising_repair_costs_and_discounts() {
    let units = [young(0), young(9)];
    let rising = "costs = { replacement = 9000, repair = 800, repair_per_age = 0.3 }\n";
    let discount = "discount = { rate = 0.08, per = 1000 }\n";
    for policy in [
        [rising, ""],
        [COSTS, EXTENDED],
        [COSTS, RENEWING],
        [COSTS, discount],
    ] {
        assert_as_alone(&policy.concat(), &units);
    }
}

#[test]
fn maintenance_and_downtime() {
    let design = Design {
        maintained: true,
        ..Design::new(2, 1.0)
    };
    assert_as_alone(&[COSTS, MAINTENANCE, DOWNTIME].concat(), &design.draw(2).1);
}

#[test]
fn parts_that_are_replaced_when_they_fail() {
    let lives = |ages: &[f64]| {
        let lives = ages
            .iter()
            .flat_map(|&age| [("failure", age), ("replacement", age)]);
        lives.chain([("end", 200.0)]).collect()
    };
    let part = "on_failure = 'replace'\ncosts = { replacement = 100, failure = 900 }\n";
    assert_as_alone(part, &[lives(&[400.0, 650.0, 300.0]), lives(&[2500.0])]);
}

#[test]
fn a_relative_rate_and_its_interval_are_those_of_its_gamma_distribution() {
    let answer = advise(&format!("{FLEET}{COSTS}"), &csv(&[young(1), young(9)]));
    let exposure = (1600.0_f64 / 1250.0).powf(2.2);
    for (worst, failures) in [9.0_f64, 1.0].into_iter().enumerate() {
        let unit = &answer["worst_units"][worst];
        let gamma = Gamma::new(4.0 + failures, 4.0 + exposure).unwrap();
        let deviation = (4.0 + failures).sqrt() / (4.0 + exposure);
        assert_eq!(unit["failures"], failures as u32);
        assert_close(&unit["average_failures"], exposure, 1e-9);
        assert_close(
            &unit["relative_rate"],
            (4.0 + failures) / (4.0 + exposure),
            1e-6,
        );
        for (end, share) in [("low", 0.05), ("high", 0.95)] {
            let found = &unit["relative_rate_interval"][end];
            assert_within(found, gamma.inverse_cdf(share), 0.06 * deviation);
        }
    }
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn in_a_large_fleet_units_that_are_nearly_alike_share_a_slow_plan() {
    let policy = [COSTS, MAINTENANCE, DOWNTIME, EXTENDED].concat();
    let (_, units) = Design::new(20_000, 0.5).draw(1);
    let large = advise(&format!("{FLEET}{policy}"), &csv(&units));
    let small = advise(&format!("{FLEET}{policy}"), &csv(&units[19_950..]));
    let mut shared = 0;
    for (index, own) in small["units"].as_array().unwrap().iter().enumerate() {
        let found = &large["units"][19_950 + index];
        assert_close(&found["relative_rate"], number(&own["relative_rate"]), 1e-6);
        assert_close(&found["cost_rate"], number(&own["cost_rate"]), 0.01);
        assert_close(&found["value"], number(&own["value"]), 0.002);
        shared +=
            u32::from((number(&found["cost_rate"]) / number(&own["cost_rate"]) - 1.0).abs() > 1e-5);
    }
    assert!(shared > 25, "{shared}");
}
