//! Parts and discounts, through every command.

use std::fmt::Write;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use rand_distr::Exp1;
use serde_json::{Value, json};
use wearout::{Config, Log, Question};

use crate::KNOWN;
use crate::command::{Folder, assert_within, number};

const SEAL: &str = r#"on_failure = "replace"
time_unit = "hours"
prior = { kind = "gamma-beta", reference_age = 2000, expected_failures = 1, strength = 1 }
costs = { replacement = 102, failure = 462 }
"#;
const KNOWN_PART: &str = r#"on_failure = "replace"
prior = { kind = "known", scale = 1000, shape = 2.5 }
costs = { replacement = 100, failure = 400 }
"#;
const FOUR_LIVES: &str = "unit,age,event\nseal,1894,failure\nseal,1039,failure\nseal,1873,failure\n\
                          seal,1888,failure\nseal,300,end\n";

fn words(folder: &Folder, line: &str) -> String {
    folder
        .text(line, 1)
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

fn answer(config: &str, rows: &str) -> Value {
    let config: Config = config.parse().unwrap();
    let log = Log::parse("log.csv", rows.as_bytes(), config.log_options()).unwrap();
    serde_json::to_value(wearout::advise(&config, &log).unwrap()).unwrap()
}

fn warns(answer: &Value, code: &str) -> bool {
    answer["warnings"]
        .as_array()
        .unwrap()
        .iter()
        .any(|warning| warning["code"] == code)
}

#[test]
fn a_known_part_gets_relife_s_plan_and_its_own_closed_forms() {
    let folder = Folder::new(KNOWN_PART).with("log.csv", "unit,age,event\nA,400,end\n");
    let answer = folder.json("advise log.csv --horizon 1000 --compare-age 1e6");
    // ReLife 3.0 gives these two.
    assert_within(&answer["replace_at_age"], 493.046_73, 1e-3);
    assert_within(&answer["cost_rate"], 0.346_204_274, 1e-8);
    // The mean life is 1000·Γ(1.4).
    let run_to_failure = 500.0 / 887.263_817_5;
    assert_within(&answer["run_to_failure_cost_rate"], run_to_failure, 1e-9);
    assert_within(&answer["comparison"]["cost_rate"], run_to_failure, 1e-9);
    assert_within(
        &answer["saving"],
        1.0 - 0.346_204_274 / run_to_failure,
        1e-7,
    );
    let failed = |from: f64, to: f64| 1.0 - (from.powf(2.5) - to.powf(2.5)).exp();
    assert_within(
        &answer["failure_before_replacement"],
        failed(0.0, 0.493_046_73),
        1e-6,
    );
    assert_within(
        &answer["trust"]["lives"]["b10_life"],
        1000.0 * (-0.9f64.ln()).powf(0.4),
        1e-6,
    );
    for key in ["expected_failures", "failure_probability"] {
        assert_within(&answer["units"][0][key], failed(0.4, 1.4), 1e-12);
    }
    let text = words(&folder, "advise log.csv --horizon 1000");
    for sentence in [
        "Replace each part at age 493, or when it fails.",
        "38.6% less than running to failure, which costs 0.5635.",
        "fails before the advised age is 16%.",
        "a tenth of the parts fail, is 406.5.",
        "time left chance of failing in 1000 A 400 replace 493 93.05 89%",
    ] {
        assert!(text.contains(sentence), "{sentence}\n{text}");
    }
}

#[test]
fn a_part_that_does_not_wear_is_run_to_failure() {
    let folder = Folder::new(&KNOWN_PART.replace("2.5", "0.8"));
    let answer = folder.json("advise");
    assert_eq!(
        (&answer["status"], &answer["saving"]),
        (&json!("keep-running"), &json!(0.0))
    );
    assert!(words(&folder, "advise").starts_with("Run each part until it fails"));
    let limited = Folder::new(&format!("max_age = 300\n{KNOWN_PART}"));
    assert!(words(&limited, "advise").contains("running to failure or to age 300"));
}

#[test]
fn four_lives_get_a_plan_and_only_the_checks_that_suit_lives() {
    let folder = Folder::new(SEAL).with("log.csv", FOUR_LIVES);
    let answer = folder.json("advise log.csv");
    // From a separate implementation.
    assert_within(&answer["replace_at_age"], 912.2, 9.0);
    assert_within(&answer["cost_rate"], 0.179_908, 2e-5);
    assert_eq!(answer["units"][0]["age"], 300.0);
    let trust = &answer["trust"];
    assert_eq!(
        [
            &trust["laplace_trend"],
            &trust["power_law"],
            &trust["mean_cumulative"]
        ],
        [&Value::Null, &Value::Null, &json!([])]
    );
    let b10 = &trust["lives"]["b10_life_interval"];
    assert!(
        (number(&b10["low"])..number(&b10["high"])).contains(&number(&trust["lives"]["b10_life"]))
    );

    let config: Config = SEAL.parse().unwrap();
    let log = Log::parse("log.csv", FOUR_LIVES.as_bytes(), config.log_options()).unwrap();
    let page = wearout::report(&Question::new(&config, &log)).unwrap();
    for (part, is_there) in [
        ("Kaplan–Meier", true),
        ("Weibull probability plot", true),
        ("B10 life", true),
        ("running to failure", true),
        ("Cumulative failures", false),
        ("Laplace", false),
        ("cannot be drawn", false),
    ] {
        assert_eq!(page.contains(part), is_there, "{part}");
    }
    let sampled = folder.json("sample log.csv --draws 1000");
    assert_within(&sampled["sampled"]["cost_rate"], 0.179_908, 0.005);
}

/// The remission times under 6-MP of Freireich and others (1963), with their well-known estimate.
#[test]
fn kaplan_meier_matches_the_textbook() {
    let mut rows = "unit,age,event\n".to_owned();
    let failed = [6, 6, 6, 7, 10, 13, 16, 22, 23].map(|age| (age, "failure"));
    let censored = [6, 9, 10, 11, 17, 19, 20, 25, 32, 32, 34, 35].map(|age| (age, "end"));
    for (unit, (age, event)) in failed.iter().chain(&censored).enumerate() {
        writeln!(rows, "P{unit},{age},{event}").unwrap();
    }
    let answer = answer(SEAL, &rows);
    let steps = answer["trust"]["lives"]["kaplan_meier"]["steps"]
        .as_array()
        .unwrap();
    assert_eq!(steps.len(), 7);
    for (step, survival) in steps
        .iter()
        .zip([0.857, 0.807, 0.753, 0.690, 0.627, 0.538, 0.448])
    {
        assert_within(&step["survival"], survival, 5e-4);
    }
    assert_within(&steps[6]["standard_error"], 0.1346, 5e-5);
}

#[test]
fn kaplan_meier_counts_a_part_only_from_its_entry() {
    let estimate = |rows: &str| {
        let rows = format!("unit,age,event\n{}\n", rows.replace(' ', "\n"));
        let estimate = answer(SEAL, &rows)["trust"]["lives"]["kaplan_meier"].clone();
        let steps = estimate["steps"].as_array().unwrap().iter();
        (
            number(&estimate["from_age"]),
            steps
                .map(|step| number(&step["survival"]))
                .collect::<Vec<_>>(),
        )
    };
    // Two are at risk at age 4, and four at age 8.
    let late = "A,1,start A,4,failure B,2,start B,9,end C,5,start C,8,failure D,5,start D,9,end \
                E,6,start E,9,end";
    assert_eq!(estimate(late), (1.0, vec![0.5, 0.375]));
    // The only part at risk fails before the others enter.
    let broken = "A,2,failure B,3,start B,5,failure C,3,start C,6,failure";
    assert_eq!(estimate(broken), (3.0, vec![0.5, 0.0]));
}

/// `count` lives of `units` units, each drawn by `life` and replaced at the age `limit`.
fn lives(
    seed: u64,
    units: u32,
    count: u32,
    limit: f64,
    life: fn(&mut ChaCha8Rng) -> f64,
) -> String {
    let (random, mut rows) = (
        &mut ChaCha8Rng::seed_from_u64(seed),
        "unit,age,event\n".to_owned(),
    );
    for unit in 0..units {
        for _ in 0..count {
            match life(random) {
                age if age < limit => writeln!(rows, "U{unit},{age:.3},failure"),
                _ => writeln!(rows, "U{unit},{limit},replacement"),
            }
            .unwrap();
        }
        writeln!(rows, "U{unit},1,end").unwrap();
    }
    rows
}

fn weibull(random: &mut ChaCha8Rng) -> f64 {
    2000.0 * random.sample::<f64, _>(Exp1).powf(0.4)
}

/// A fifth of the parts are weak, and last a tenth as long.
fn mixed(random: &mut ChaCha8Rng) -> f64 {
    weibull(random) * if random.random_bool(0.2) { 0.1 } else { 1.0 }
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn sound_lives_seldom_raise_an_alarm_and_mixed_ones_do() {
    let config = SEAL.replace("strength = 1", "strength = 1, cells = 16");
    let share = |code: &[&str], units, count, limit, life| {
        let answers: Vec<_> = (0..100)
            .map(|seed| answer(&config, &lives(seed, units, count, limit, life)))
            .collect();
        let counts = code
            .iter()
            .map(|code| answers.iter().filter(|answer| warns(answer, code)).count());
        let counts: Vec<_> = counts.collect();
        println!("{units} units of {count} lives to age {limit}: {code:?} in {counts:?} of 100");
        counts
    };
    let codes = [
        "poor-fit",
        "units-differ",
        "prior-conflict",
        "repairs-renew",
    ];
    for (units, count, limit) in [(1, 30, 1e9), (10, 10, 1800.0), (100, 1, 1e9), (20, 3, 1e9)] {
        let counts = share(&codes, units, count, limit, weibull);
        // The loosest of these tests is at the 5% level, and 11 is three standard deviations above.
        assert!(counts.iter().all(|&count| count <= 11) && counts[3] == 0);
    }
    assert!(share(&codes[..1], 10, 10, 1e9, mixed)[0] >= 80);
}

#[test]
fn parts_that_are_always_changed_early_are_said_to_teach_little() {
    let early = answer(SEAL, &lives(1, 1, 12, 500.0, weibull));
    assert!(warns(&early, "changed-early"), "{early}");
    assert!(!warns(
        &answer(SEAL, &lives(1, 1, 12, 2500.0, weibull)),
        "changed-early"
    ));
}

#[test]
fn each_unit_of_a_fleet_gets_its_own_age() {
    let mut rows = lives(2, 6, 6, 1e9, weibull);
    rows += &"harsh,500,failure\nharsh,700,failure\nharsh,400,failure\n".repeat(3);
    let answer = answer(
        &format!("{SEAL}fleet = {{ variation = 1 }}"),
        &format!("{rows}harsh,1,end\n"),
    );
    let units = answer["units"].as_array().unwrap();
    let (harsh, others) = units.split_last().unwrap();
    for other in others {
        assert!(number(&harsh["due_age"]) < 0.7 * number(&other["due_age"]));
        assert!(
            number(&harsh["run_to_failure_cost_rate"]) > number(&other["run_to_failure_cost_rate"])
        );
    }
}

#[test]
fn a_planner_who_knows_the_part_has_no_excess() {
    for discount in ["", "discount = { rate = 0.1, per = 1000 }"] {
        let folder = Folder::new(&format!("{KNOWN_PART}{discount}"));
        let result = folder.json("simulate --machines 100 --lives 8 --rate-factor 1");
        let strategies = &result["scenarios"][0]["strategies"];
        assert_within(&strategies[3]["cost"]["mean"], 0.0, 1e-8);
        assert!(
            number(&strategies[1]["cost"]["mean"]) > 1e-3,
            "the refit chases noise"
        );
    }
}

#[test]
fn a_discount_gives_relife_s_plan_and_a_slip_in_it_is_pointed_out() {
    let config = "prior = { kind = 'known', scale = 10, shape = 2.5 }\n\
                  costs = { replacement = 900, repair = 100 }\ndiscount = { rate = 0.04 }";
    let folder = Folder::new(config);
    let answer = folder.json("advise");
    assert_within(&answer["replace_at_age"], 23.093_777, 1e-4);
    assert_within(&answer["cost_rate"], 52.438_293, 1e-3);
    assert_eq!(
        (&answer["warnings"], answer.get("saving")),
        (&json!([]), None)
    );
    assert!(words(&folder, "advise").contains("discounted at 4% per unit of time"));

    for (terms, hint) in [
        ("rate = 0.08", "set discount.per"),
        ("rate = 8\nper = 6000", "write 0.08"),
    ] {
        let text = words(
            &Folder::new(&format!("{KNOWN}[discount]\n{terms}")),
            "advise",
        );
        assert!(
            text.contains(hint) && text.contains("[steep-discount]"),
            "{text}"
        );
    }
}

#[test]
fn what_the_model_leaves_out_is_refused_with_the_reason() {
    let renewing =
        "[warranty]\nkind = 'replacement-repair'\nreplacement_length = 9\nrepair_length = 0";
    for (config, cause) in [
        (
            format!("{SEAL}[warranty]\nlength = 100"),
            "warranties cover repairs",
        ),
        (
            format!("{SEAL}[maintenance]\ncost = 1"),
            "[maintenance] does not go with",
        ),
        (
            SEAL.replace("failure = 462", "repair = 462"),
            "in costs.failure",
        ),
        (SEAL.replace("\"replace\"", "\"renew\""), "repair, replace"),
        (
            format!("{KNOWN}[discount]\nper = 5"),
            "discount.rate is missing",
        ),
        (
            format!("{KNOWN}[discount]\nrate = -0.02"),
            "discount.rate is negative",
        ),
        (
            format!("{KNOWN}[discount]\nrate = 0.1\n{renewing}"),
            "replacement-repair",
        ),
    ] {
        Folder::new(&config).refuses("advise", cause);
    }
    let maintained =
        Folder::new(SEAL).with("log.csv", "unit,age,event\nA,5,maintenance\nA,9,end\n");
    maintained.refuses("advise log.csv", "the model has none");
}
