//! The checks and the intervals allow for the variation.

use rayon::prelude::*;
use serde_json::Value;

use crate::command::number;
use crate::draw::{Design, SHAPE, csv, young};
use crate::{COSTS, GUESS, advise, config, warns};

const TRIALS: u64 = 200;

fn holds(interval: &Value, truth: f64) -> bool {
    (number(&interval["low"])..=number(&interval["high"])).contains(&truth)
}

#[test]
fn units_differ_only_if_the_variation_is_much_too_small() {
    let log = Design::new(40, 1.0).csv(1);
    for (variation, alarm) in [
        ("0", true),
        ("0.2", true),
        ("0.8", false),
        ("'learn'", false),
    ] {
        assert_eq!(
            warns(&advise(&config(GUESS, variation), &log), "units-differ"),
            alarm,
            "{variation}"
        );
    }
}

#[test]
fn a_variation_at_its_limit_is_a_warning() {
    let fleet = |bad| [vec![young(0); 60], vec![young(bad); 6]].concat();
    for (bad, alarm) in [(60, true), (1, false)] {
        let answer = advise(&config(GUESS, "'learn'"), &csv(&fleet(bad)));
        assert_eq!(warns(&answer, "variation-at-limit"), alarm);
    }
}

#[test]
fn one_bad_unit_does_not_contradict_the_prior_of_the_average() {
    let prior = GUESS.replace("strength = 1", "strength = 100");
    let log = csv(&[young(9)]);
    assert!(warns(
        &advise(&format!("prior = {{ {prior} }}\n{COSTS}"), &log),
        "prior-conflict"
    ));
    assert!(!warns(
        &advise(&config(&prior, "1.5"), &log),
        "prior-conflict"
    ));
    assert!(warns(
        &advise(&config(&prior, "1.5"), &csv(&vec![young(9); 30])),
        "prior-conflict"
    ));
}

#[test]
fn the_error_of_the_cumulative_function_includes_the_variation() {
    // The mean of 4 counts, each with the mean 5 and the variance 5 + 0.25·5².
    let answer = advise(&config(GUESS, "0.5"), &csv(&[2, 4, 6, 8].map(young)));
    let last = answer["trust"]["mean_cumulative"]
        .as_array()
        .unwrap()
        .last()
        .unwrap();
    crate::assert_close(&last["standard_error"], (11.25_f64 / 4.0).sqrt(), 1e-9);
}

/// Bad units are replaced sooner here, which makes one rate for all see too little wear.
#[test]
#[ignore = "slow: tests/run runs it"]
fn intervals_hold_and_false_alarms_are_rare() {
    let design = Design {
        selective: true,
        failures: 6.0,
        ..Design::new(30, 0.7)
    };
    let prior = format!("{GUESS}, cells = 'auto'");
    let trial = |seed| {
        let (rates, units) = design.draw(seed);
        let own = advise(&config(&prior, "'learn'"), &csv(&units));
        let pooled = advise(&format!("prior = {{ {prior} }}\n{COSTS}"), &csv(&units));
        let (trust, worst) = (&own["trust"], &own["worst_units"][0]);
        let rate = rates[worst["unit"].as_str().unwrap()[1..]
            .parse::<usize>()
            .unwrap()];
        let fit = &trust["fleet_maximum_likelihood"];
        let best_age = 2000.0 * (9000.0 / (1200.0 * 6.0 * (SHAPE - 1.0))).powf(1.0 / SHAPE);
        [
            holds(&trust["shape_interval"], SHAPE),
            holds(&trust["replace_at_age_interval"], best_age),
            holds(&trust["variation_interval"], 0.7),
            holds(&worst["relative_rate_interval"], rate),
            (number(&fit["shape"]) - SHAPE).abs() < 1.645 * number(&fit["shape_standard_error"]),
            warns(&own, "poor-fit"),
            warns(&own, "prior-conflict"),
            holds(&pooled["trust"]["shape_interval"], SHAPE),
        ]
    };
    let trials: Vec<_> = (0..TRIALS).into_par_iter().map(trial).collect();
    let shares: [f64; 8] = std::array::from_fn(|which| {
        trials.iter().filter(|trial| trial[which]).count() as f64 / TRIALS as f64
    });
    println!("{shares:?}");
    // The standard error of a share near 90% is 2.1 points.
    assert!(
        shares[..5].iter().all(|share| (0.83..0.97).contains(share)),
        "{shares:?}"
    );
    assert!(
        shares[5] <= 0.03 && shares[6] <= 0.03 && shares[7] < 0.7,
        "{shares:?}"
    );
}

#[test]
fn a_poor_fit_still_shows() {
    let (_, mut units) = Design::new(60, 0.7).draw(1);
    for (number, rows) in units.iter_mut().enumerate() {
        rows.insert(0, ("failure", 1.0 + 0.1 * number as f64));
    }
    assert!(warns(
        &advise(&config(GUESS, "'learn'"), &csv(&units)),
        "poor-fit"
    ));
}
