//! What a fleet says of one more unit, as a `[prior]` section.

use rayon::prelude::*;

use crate::command::{Folder, number};
use crate::draw::{Design, Rows, csv, young};
use crate::{COSTS, GUESS, advise, config, extra_cost};

/// For each of `newcomers`, what its plan under the section costs more than the host's.
fn extra_costs(config: &str, fleet: &[Rows], newcomers: &[Rows]) -> Vec<f64> {
    let folder = Folder::new(config).with("l.csv", &csv(fleet));
    let section = folder.text("device export --prior --log l.csv", 1);
    let extra = |rows: &Rows| {
        let rows = std::slice::from_ref(rows);
        let alone = advise(&format!("{COSTS}{section}"), &csv(rows));
        let host = advise(config, &csv(&[rows, fleet].concat()));
        let ratio = number(&alone["replace_at_age"]) / number(&host["units"][0]["replace_at_age"]);
        extra_cost(ratio, number(&host["shape_mean"]))
    };
    newcomers.par_iter().map(extra).collect()
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn its_plan_costs_within_half_a_percent_of_the_hosts() {
    let auto = format!("{GUESS}, cells = 'auto'");
    for (prior, variation, design) in [
        (GUESS, "'learn'", Design::new(100, 0.8)),
        (&auto, "'learn'", Design::new(2000, 0.5)),
        ("kind = 'non-informative'", "'learn'", Design::new(40, 1.3)),
        (GUESS, "0.6", Design::new(10, 0.6)),
    ] {
        let mut newcomers = Design { units: 6, ..design }.draw(2).1;
        newcomers.extend([young(0), young(12), vec![("end", 0.0)]]);
        let extra = extra_costs(&config(prior, variation), &design.draw(1).1, &newcomers);
        assert!(
            extra.iter().all(|&extra| extra < 0.005),
            "{prior}: {extra:?}"
        );
    }
}

/// It prints the table of `docs/fleet.md`.
#[test]
#[ignore = "slow: tests/run runs it"]
fn it_does_so_for_nearly_all_units_even_after_a_small_fleet() {
    let learned = config(&format!("{GUESS}, cells = 'auto'"), "'learn'");
    for (units, variation) in [(100, 0.8), (30, 0.6), (30, 0.0), (5, 0.6)] {
        let design = Design::new(units, variation);
        let (mut drawn, mut bad) = (Vec::new(), Vec::new());
        for seed in 0..10 {
            let mut newcomers = Design {
                units: 10,
                ..design
            }
            .draw(100 + seed)
            .1;
            newcomers.push(young(12));
            drawn.extend(extra_costs(&learned, &design.draw(seed).1, &newcomers));
            bad.extend(drawn.pop());
        }
        let over = drawn.iter().filter(|&&extra| extra > 0.005).count();
        let [drawn, bad] = [drawn, bad].map(|extra| 100.0 * extra.into_iter().fold(0.0, f64::max));
        println!(
            "{units} units, variation {variation}: {over} over, {drawn:.2}% and {bad:.2}% at worst"
        );
        assert!(over <= if units < 30 { 10 } else { 1 });
    }
}

#[test]
fn a_known_average_gives_the_gamma_distribution_of_the_rates() {
    let folder = Folder::new(&config("kind = 'known', scale = 1000, shape = 2.5", "0.5"));
    let section = folder
        .with("l.csv", &csv(&[young(3)]))
        .text("device export --prior --log l.csv", 1);
    // By the oldest age, 1600, the average unit expects 1.6^2.5 failures.
    for line in [
        "reference_age = 1600",
        "expected_failures = 3.2382",
        "strength = 4",
        "shape_max = 2.5",
    ] {
        assert!(section.lines().any(|own| own == line), "{line}: {section}");
    }
    let answer = advise(&format!("{COSTS}{section}"), &csv(&[young(3)]));
    crate::assert_close(&answer["shape_mean"], 2.5, 1e-7);
}

#[test]
fn the_commands_carry_the_same_prior() {
    let folder = Folder::new(&config(GUESS, "'learn'")).with("l.csv", &Design::new(8, 0.8).csv(1));
    let commands = folder.text("device export --log l.csv", 1);
    let section = folder.text("device export --prior --log l.csv", 1);
    let pairs: Vec<_> = section
        .lines()
        .filter(|line| line.contains(" = "))
        .collect();
    for pair in &pairs {
        let staged = format!("stage prior.{}\n", pair.replace([' ', '"'], ""));
        assert!(commands.contains(&staged), "{staged}: {commands}");
    }
    assert_eq!(pairs.len(), 9);
    assert!(commands.ends_with("\ncommit 11 device=new\n"), "{commands}");
}
