//! Checks on the parts that the command's output cannot show.

use wearout_core::{Event, Schedule};

use super::{life::Course, refit::Logbook, *};
use crate::compute::monte_carlo::{mean, variance};

const PRIOR: &str = r#"
max_age = 20
prior = { kind = "gamma-beta", reference_age = 1, expected_failures = 0.7, strength = 3 }
"#;

fn config(policy: &str) -> Config {
    format!("{PRIOR}{policy}").parse().unwrap()
}

#[test]
fn a_regular_life_is_billed_as_the_core_prices_its_schedule() {
    let config = config(
        r#"
        costs = { replacement = 50, repair = 5, failure = 3, repair_per_age = 2 }
        maintenance = { cost = 2, restoration = 0.7, max_periods = 8 }
        [warranty]
        kind = "replacement-repair"
        replacement_length = 0.5
        repair_length = 0.25
        pro_rata = true
        failure_cost = 1
        extension = { length = 0.125, price = 1, max_count = 4 }
        [downtime]
        replacement = 0.3
        repair = 0.02
        maintenance = 0.01
        weight = 0.5
        replacement_extends_cycle = true
        "#,
    );
    let terms = Terms::new(&config).unwrap();
    let course = Course {
        extensions: 2,
        maintained_at: vec![2.0, 3.0],
        replaced_at: 4.0,
    };
    let schedule = Schedule::replace_at(4.0).and_then(|s| s.with_extensions(2)?.with_periods(3));
    for shape in [0.6, 1.3, 3.0, 10.0] {
        let truth = Truth::new(shape, 1.0, 0.9).unwrap();
        let bill = Bill::expected(&truth, &terms, &course).unwrap();
        let planner = Planner::new(&truth.belief, config.policy()).unwrap();
        let rates = planner.evaluate(&schedule.unwrap()).unwrap();
        let cost = bill.cost / bill.length / rates.cost_rate();
        let downtime = bill.downtime / bill.downtime_length / rates.downtime_rate().unwrap();
        assert!((cost - 1.0).abs() < 1e-6, "{shape}: {cost}");
        assert!((downtime - 1.0).abs() < 1e-9, "{shape}: {downtime}");
    }
}

/// Every failure costs 8 here, so the real bill follows from the advisor's own count of them.
#[test]
#[ignore = "slow: tests/run runs it"]
fn an_owner_who_reacts_to_failures_is_billed_what_they_really_pay() {
    let costs = "costs = { replacement = 50, repair = 8 }\n";
    let more = r#"
        maintenance = { cost = 2, restoration = 1, max_periods = 3 }
        [warranty]
        kind = "replacement-repair"
        replacement_length = 0.7
        repair_length = 0.2
        failure_cost = 8
        "#;
    for (policy, lives) in [("", 20_000), (more, 3000)] {
        let config = config(&format!("{costs}{policy}"));
        let terms = Terms::new(&config).unwrap();
        let advisor = Advisor::<f64, 32>::new(*config.prior(), terms.policy).unwrap();
        let truth = Truth::new(3.0, 1.0, 1.5).unwrap();
        let (mut overcharges, mut lengths) = (Vec::new(), Vec::new());
        for life in 0..lives {
            let mut owner = Owner::new(Strategy::EachEvent, &terms, &advisor);
            let course = life::live(&truth, &terms, &mut owner, stream(3, life)).unwrap();
            let paid =
                50.0 + 8.0 * f64::from(owner.failures()) + 2.0 * course.maintained_at.len() as f64;
            overcharges.push(Bill::expected(&truth, &terms, &course).unwrap().cost - paid);
            lengths.push(course.replaced_at);
        }
        assert!(variance(&lengths) > 0.01, "the plan must really react");
        let error = (variance(&overcharges) / lives as f64).sqrt();
        let overcharge = mean(&overcharges);
        assert!(overcharge.abs() < 3.5 * error, "{overcharge} ± {error}");
    }
}

#[test]
fn the_refit_is_the_closed_form_for_one_life() {
    let policy = *config("costs = { replacement = 50, repair = 8 }").policy();
    for ages in [[300.0, 700.0, 850.0], [2.0, 40.0, 600.0]] {
        let mut logbook = Logbook::default();
        ages.map(Event::Failure)
            .into_iter()
            .chain([Event::Replacement(1000.0)])
            .for_each(|event| logbook.record(event, &policy));
        let fit = logbook.fit(&policy).unwrap().belief;
        let logs: f64 = ages.iter().map(|age: &f64| (1000.0 / age).ln()).sum();
        assert!((fit.shape_mean() * logs / 3.0 - 1.0).abs() < 1e-3);
        assert!((fit.expected_failures(1000.0).unwrap() - 3.0).abs() < 1e-9);
    }
}

/// Seen on (u, v), the likeliest shape β solves n/β + Σ ln t = n (v^β ln v − u^β ln u)/(v^β − u^β).
#[test]
fn every_owner_who_learns_leaves_out_the_same_failures() {
    let config = config(
        "costs = { replacement = 50, repair = 8 }\nfailures = { run_in = 2, hold_off = 0.1 }",
    );
    let terms = Terms::new(&config).unwrap();
    let advisor = Advisor::<f64, 32>::new(*config.prior(), terms.policy).unwrap();
    let (mut owner, mut logbook) = (
        Owner::new(Strategy::EachLife, &terms, &advisor),
        Logbook::default(),
    );
    let failures = [1e-6, 1.0, 5.0, 5.05, 8.0, 9.0].map(Event::Failure);
    for event in failures.into_iter().chain([Event::Replacement(10.0)]) {
        owner.see(event).unwrap();
        logbook.record(event, &terms.policy);
    }
    assert_eq!((owner.failures(), logbook.failures()), (3, 3));
    let shape = logbook.fit(&terms.policy).unwrap().belief.shape_mean();
    let (u, v) = (2f64.powf(shape), 10f64.powf(shape));
    let score =
        3.0 / shape + f64::ln(5.0 * 8.0 * 9.0) - 3.0 * (v * 10f64.ln() - u * 2f64.ln()) / (v - u);
    assert!(score.abs() < 1e-3, "{score} at shape {shape}");
}

#[test]
fn figures_of_an_even_spread_are_those_of_the_uniform_distribution() {
    let spread = |shift: f64| {
        let score = |machine| Score {
            spent: 3.0 * (1.0 + shift + (f64::from(machine) + 0.5) / 1e4),
            ideal: 3.0,
        };
        (0..10_000).map(score).collect::<Vec<_>>()
    };
    let excess = excesses(&spread(0.0), &spread(0.25));
    let mean_standard_error = (1.0_f64 / 12.0 / 1e4).sqrt();
    for (found, expected) in [
        (excess.mean, 0.5),
        (excess.median, 0.5),
        (excess.pooled, 0.5),
        (excess.p95, 0.95),
        (excess.mean_standard_error, mean_standard_error),
        (excess.pooled_standard_error, mean_standard_error),
        (excess.p95_standard_error, 0.002_179),
        (excess.gap, -0.25),
        (excess.wins, 1.0),
    ] {
        assert!((found / expected - 1.0).abs() < 1e-3, "{excess:?}");
    }
    assert!(excess.gap_standard_error < 1e-12, "pairs cancel");
}

#[test]
fn a_discounted_life_is_billed_as_the_core_prices_its_schedule() {
    let config = config(
        r#"
        costs = { replacement = 50, repair = 5, failure = 3, repair_per_age = 2 }
        maintenance = { cost = 2, restoration = 0.7, max_periods = 8 }
        warranty = { kind = "minimal-repair", length = 1, failure_cost = 1 }
        discount = { rate = 0.4 }
        "#,
    );
    let course = Course {
        extensions: 0,
        maintained_at: vec![2.0, 3.0],
        replaced_at: 4.0,
    };
    let schedule = Schedule::replace_at(4.0).and_then(|s| s.with_periods(3));
    for shape in [0.6, 1.3, 3.0] {
        let truth = Truth::new(shape, 1.0, 0.9).unwrap();
        let bill = Bill::expected(&truth, &Terms::new(&config).unwrap(), &course).unwrap();
        let planner = Planner::new(&truth.belief, config.policy()).unwrap();
        let rate = planner.evaluate(&schedule.unwrap()).unwrap().cost_rate();
        assert!(
            (bill.cost / bill.length / rate - 1.0).abs() < 1e-6,
            "{shape}"
        );
    }
}

/// The real bill follows from the advisor's own count of the failures, and from the lives' ends.
#[test]
#[ignore = "slow: tests/run runs it"]
fn the_owner_of_a_part_is_billed_what_they_really_pay() {
    let config: Config = r#"
        on_failure = "replace"
        prior = { kind = "gamma-beta", reference_age = 1, expected_failures = 1, strength = 9, cells = 2 }
        costs = { replacement = 10, failure = 40 }
        discount = { rate = 0.5 }
    "#
    .parse()
    .unwrap();
    let (terms, truth) = (
        Terms::new(&config).unwrap(),
        Truth::new(2.5, 1.0, 2.0).unwrap(),
    );
    let advisor = Advisor::<f64, 4>::new(*config.prior(), terms.policy).unwrap();
    let (mut costs, mut lengths) = (Vec::new(), Vec::new());
    for life in 0..600 {
        let mut owner = Owner::new(Strategy::EachEvent, &terms, &advisor);
        let (planned, end) = part_life::live(&truth, &mut owner, stream(3, life)).unwrap();
        let bill = part_life::bill(&truth, &terms, planned).unwrap();
        costs.push(bill.cost - terms.worth(end) * (10.0 + 40.0 * f64::from(owner.failures())));
        lengths.push(bill.length - terms.annuity(0.0, end));
    }
    for overcharges in [costs, lengths] {
        assert!(mean(&overcharges).abs() < 3.0 * (variance(&overcharges) / 600.0).sqrt());
    }
}
