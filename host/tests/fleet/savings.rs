//! `wearout simulate --units`.

use statrs::function::gamma::ln_gamma;

use crate::command::{Folder, assert_within, number};

const REFERENCE: &str = include_str!("../../examples/savings/reference.toml");

/// At shape 2 a unit's best cost rate is in proportion to √z, and the plan for z = 1 costs it in
/// proportion to (1 + z)/2. A known prior gives that plan to all that do not differ.
#[test]
fn one_plan_for_all_costs_what_the_closed_form_says() {
    let known = "max_age = 1e6\nprior = { kind = 'known', scale = 1, shape = 2 }
        costs = { replacement = 50, repair = 8 }\nfleet = { variation = 0.5 }";
    let folder = Folder::new(known);
    let savings = folder.json("simulate --units 20 --lives 2 --machines 100 --variation 0,0.5");
    let cost = |scenario: usize, strategy: usize| {
        &savings["scenarios"][scenario]["strategies"][strategy]["cost"]
    };
    let mean_root = (ln_gamma(4.5) - ln_gamma(4.0)).exp() / 2.0;
    let margin = 4.0 * number(&cost(1, 0)["pooled_standard_error"]);
    assert_within(&cost(1, 0)["pooled"], mean_root.recip() - 1.0, margin);
    assert!(number(&cost(1, 2)["pooled"]) < 0.4 * number(&cost(1, 0)["pooled"]));
    // Where the units are alike after all, only the one who tells them apart pays.
    assert_within(&cost(0, 0)["mean"], 0.0, 1e-9);
    assert!(number(&cost(0, 2)["mean"]) > 0.001);

    let text = folder.text(
        "simulate --units 2 --lives 1 --machines 100 --variation 0.5",
        1,
    );
    assert!(
        [
            "A true variation of 0.5",
            "all alike",
            "each alone",
            "differing"
        ]
        .iter()
        .all(|part| text.contains(part))
    );
    folder.refuses("simulate --units 2 --variation 2.5", "from 0 to 2");
    folder.refuses("simulate --variation 1", "--units");
}

/// The separate simulation gave no errors. They are taken to be those of this one.
#[test]
#[ignore = "slow: tests/run runs it"]
fn agrees_with_a_separate_simulation() {
    let savings = Folder::new(REFERENCE).json("simulate --units 30 --lives 3");
    let separate = [[1.1, 5.8, 1.1], [4.5, 6.5, 1.3], [11.6, 8.3, 1.9]];
    for (scenario, percents) in separate.into_iter().enumerate() {
        for (strategy, percent) in percents.into_iter().enumerate() {
            let outcome = &savings["scenarios"][scenario]["strategies"][strategy];
            let error = number(&outcome["cost"]["mean_standard_error"]);
            assert_within(
                &outcome["cost"]["mean"],
                0.01 * percent,
                3.0 * error.hypot(error),
            );
            assert_eq!(outcome["unanswered"], 0);
        }
    }
}
