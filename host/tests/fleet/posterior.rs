//! The posterior and the plans, against brute force and known answers.

use crate::command::{Folder, assert_within, number};
use crate::draw::{Design, csv, young};
use crate::reference::{Prior, RESTORATION};
use crate::{COSTS, GUESS, advise, assert_close, config};

const USUAL: Prior = Prior {
    cells: 10,
    strength: 1.0,
    variation: None,
    log_levels: -8.0..6.0,
};

/// `step` is that of the brute force.
#[track_caller]
fn assert_agrees(prior: &Prior, design: Design, step: f64) {
    let (_, units) = design.draw(7);
    let kind = match prior.strength {
        0.0 => "kind = 'non-informative'".to_owned(),
        strength => format!(
            "{}{strength}, shape_c = 1, shape_d = 1",
            GUESS.trim_end_matches('1')
        ),
    };
    let keys = format!(
        "{kind}, shape_min = 1, shape_max = 4, cells = {}",
        prior.cells
    );
    let variation = prior
        .variation
        .map_or("'learn'".to_owned(), |given| given.to_string());
    // Maintenance is too dear to be planned.
    let rest = format!(
        "max_age = 1e10\nmaintenance = {{ cost = 1e9, restoration = {RESTORATION}, max_periods = 2 }}"
    );
    let answer = advise(&(config(&keys, &variation) + &rest), &csv(&units));
    let means = prior.posterior(&units, step);

    assert_close(&answer["shape_mean"], means.shape, 1e-5);
    assert_within(&answer["variation"], means.variation, 1e-4);
    let units = answer["units"].as_array().unwrap();
    for (number, found) in [&answer].into_iter().chain(units).enumerate() {
        let (age, cost) = means.plan(number);
        assert_close(&found["replace_at_age"], age, 1e-4);
        assert_close(&found["cost_rate"], cost, 1e-4);
        if number > 0 {
            assert_close(&found["relative_rate"], means.relative_rates[number], 1e-4);
            assert_eq!(found["due_age"], found["replace_at_age"]);
        }
    }
}

#[test]
fn an_ordinary_fleet_and_a_single_unit() {
    assert_agrees(&USUAL, Design::new(12, 0.8), 0.1);
    assert_agrees(&USUAL, Design::new(1, 0.0), 0.1);
}

#[test]
fn no_failures_under_a_weak_prior() {
    let prior = Prior {
        cells: 4,
        strength: 0.1,
        log_levels: -180.0..9.0,
        ..USUAL
    };
    let design = Design {
        failures: 1e-9,
        ..Design::new(4, 0.0)
    };
    assert_agrees(&prior, design, 0.4);
}

#[test]
fn the_greatest_and_the_least_variation() {
    for given in [2.0, 1e-4] {
        let prior = Prior {
            variation: Some(given),
            ..USUAL
        };
        assert_agrees(&prior, Design::new(20, 2.0), 0.03);
    }
}

#[test]
fn five_units_without_a_prior() {
    let prior = Prior {
        cells: 6,
        strength: 0.0,
        log_levels: -8.0..70.0,
        ..USUAL
    };
    assert_agrees(&prior, Design::new(5, 1.2), 0.1);
}

#[test]
fn maintenance_and_late_starts() {
    let design = Design {
        late: true,
        maintained: true,
        ..Design::new(10, 0.8)
    };
    assert_agrees(&USUAL, design, 0.1);
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn thousands_of_failures_on_a_fine_grid() {
    let prior = Prior {
        cells: 150,
        strength: 0.001,
        log_levels: 3.0..14.0,
        ..USUAL
    };
    for variation in [0.0, 0.5] {
        let design = Design {
            failures: 500.0,
            ..Design::new(4, variation)
        };
        assert_agrees(&prior, design, 0.015);
    }
}

/// The figures are from a separate implementation, which importance sampling confirms.
#[test]
fn three_units_with_known_answers() {
    let lives = [
        "u0 785 1251 1343 1463 1697 1869r 148 454 2044 2183 2208r 772 961 1100 1230 1324 1565 2594 \
         2739 2791 2792 2953 2957 2957e",
        "u1 1726r 1506 1506e",
        "u2 1092 1186 1254r 1047 2092 2156 2460e",
    ];
    let mut log = String::from("unit,age,event\n");
    for (unit, ages) in lives.map(|life| life.split_once(' ').unwrap()) {
        for age in ages.split(' ') {
            let event = if age.contains(['r', 'e']) {
                ""
            } else {
                ",failure"
            };
            let age = age.replace('e', ",end").replace('r', ",replacement");
            log += &format!("{unit},{age}{event}\n");
        }
    }
    let answer = advise(&config(GUESS, "'learn'"), &log);
    assert_eq!(answer["failures"], 27);
    assert_close(&answer["shape_mean"], 2.06919, 2e-3);
    assert_close(&answer["cost_rate"], 6.10114, 2e-3);
    assert_within(&answer["variation"], 0.4961, 5e-3);
    for (unit, rate) in [1.41454, 0.68802, 0.94549].into_iter().enumerate() {
        assert_close(&answer["units"][unit]["relative_rate"], rate, 5e-3);
    }
}

#[test]
fn no_variation_gives_the_answer_of_one_rate() {
    let log = Design::new(8, 1.0).csv(1);
    let own = advise(&config(GUESS, "0"), &log);
    let pooled = advise(&format!("prior = {{ {GUESS} }}\n{COSTS}"), &log);
    for key in ["replace_at_age", "cost_rate", "shape_mean", "max_age"] {
        assert_close(&own[key], number(&pooled[key]), 1e-7);
    }
    for key in ["due_age", "expected_failures", "failure_probability"] {
        assert_close(
            &own["units"][3][key],
            number(&pooled["units"][3][key]),
            1e-7,
        );
    }
    assert_close(&own["units"][3]["relative_rate"], 1.0, 1e-9);
    assert!(pooled.get("variation").is_none() && pooled["units"][3].get("relative_rate").is_none());
}

#[test]
fn with_no_log_the_prior_answers() {
    let answer = Folder::new(&config(GUESS, "'learn'")).json("advise");
    let pooled = Folder::new(&format!("prior = {{ {GUESS} }}\n{COSTS}")).json("advise");
    assert_close(&answer["cost_rate"], number(&pooled["cost_rate"]), 1e-7);
    // The mean and the 5% and 95% points of an exponential distribution that is cut off at 2.
    let kept = 1.0 - (-4.0_f64).exp();
    assert_close(&answer["variation"], 0.5 - 2.0 * (1.0 - kept) / kept, 1e-7);
    for (end, share) in [("low", 0.05), ("high", 0.95)] {
        let expected = -0.5 * (1.0 - share * kept).ln();
        assert_close(&answer["trust"]["variation_interval"][end], expected, 1e-3);
    }
}

#[test]
fn no_answer_depends_on_the_unit_of_time() {
    let (_, units) = Design::new(9, 0.8).draw(3);
    let in_units = |factor: f64| {
        let scaled = |rows: &Vec<_>| {
            rows.iter()
                .map(|&(event, age)| (event, age * factor))
                .collect()
        };
        let prior = GUESS.replace("2000", &format!("{:e}", 2000.0 * factor));
        advise(
            &config(&prior, "'learn'"),
            &csv(&units.iter().map(scaled).collect::<Vec<_>>()),
        )
    };
    let (usual, tiny) = (in_units(1.0), in_units(1e-9));
    assert_close(&tiny["variation"], number(&usual["variation"]), 1e-6);
    let due = number(&usual["units"][4]["due_age"]);
    assert_close(&tiny["units"][4]["due_age"], 1e-9 * due, 1e-6);
}

#[test]
fn a_bad_unit_is_due_before_a_good_one_of_the_same_age() {
    let (_, mut units) = Design::new(100, 0.8).draw(1);
    units.extend([young(12), young(0)]);
    let answer = advise(&config(GUESS, "'learn'"), &csv(&units));
    let [bad, good] = [100, 101].map(|unit| number(&answer["units"][unit]["due_age"]));
    let average = number(&answer["replace_at_age"]);
    assert!(
        bad < 0.65 * average && good > 1.25 * average,
        "{bad}, {average}, {good}"
    );
}

/// A large fleet is first surveyed by every third unit, and here those are unlike the rest.
#[test]
#[ignore = "slow: tests/run runs it"]
fn the_order_of_the_units_does_not_matter() {
    let early = vec![("failure", 300.0), ("failure", 900.0), ("end", 1600.0)];
    let unit = |number: u32| {
        if number.is_multiple_of(3) {
            early.clone()
        } else {
            young(number % 5)
        }
    };
    let mut units: Vec<_> = (0..10_500).map(unit).collect();
    let config = config(&format!("{GUESS}, cells = 200"), "0.5");
    let misled = advise(&config, &csv(&units));
    units.sort_by(|a, b| a[0].1.total_cmp(&b[0].1));
    let sorted = advise(&config, &csv(&units));
    for key in ["shape_mean", "cost_rate"] {
        assert_close(&misled[key], number(&sorted[key]), 1e-8);
    }
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn a_large_fleet_shows_its_true_figures_with_any_number_of_threads() {
    let prior = format!("{GUESS}, cells = 'auto'");
    let folder =
        Folder::new(&config(&prior, "'learn'")).with("l.csv", &Design::new(20_000, 0.6).csv(1));
    let text = folder.text("advise --json l.csv", 1);
    assert!(text == folder.text("advise --json l.csv", 3));
    let answer: serde_json::Value = serde_json::from_str(&text).unwrap();
    // Each margin is about four standard errors.
    assert_within(&answer["variation"], 0.6, 0.02);
    assert_within(&answer["shape_mean"], 2.2, 0.025);
    let best = 2000.0 * (9000.0_f64 / (1200.0 * 3.0 * 1.2)).powf(1.0 / 2.2);
    assert_close(&answer["replace_at_age"], best, 0.015);
    assert_eq!(answer["warnings"], serde_json::json!([]));
}
