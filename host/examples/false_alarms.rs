//! Measures how often each check warns of a sound fleet and of a faulty one, and how often the
//! credible intervals hold the truth. It prints the tables of `docs/trust.md`.
//!
//! ```text
//! cargo run --release -p wearout --example false_alarms [TRIALS [last]]
//! ```
//!
//! With `last`, it prints only the last table.

#[path = "../tests/trust/simulation.rs"]
mod simulation;

use std::error::Error;
use std::ops::Range;

use simulation::Design::*;
use simulation::{CHECKS, Design, Fault, Fleet};

/// The design, the units, and the failures that each expects.
const SOUND: [(Design, u32, f64); 19] = [
    (FromNew, 1, 15.0),
    (FromNew, 1, 200.0),
    (FromNew, 4, 5.0),
    (FromNew, 20, 10.0),
    (FromNew, 500, 0.2),
    (FromNew, 500, 10.0),
    (FromNew, 10_000, 10.0),
    (NoEndRows, 10, 10.0),
    (NoEndRows, 500, 10.0),
    (SixFailures, 20, 6.0),
    (FirstFailure, 20, 2.0),
    (FirstFailure, 500, 2.0),
    (Windows, 10, 10.0),
    (Windows, 500, 10.0),
    (ThreeLives, 10, 5.0),
    (Maintained, 10, 20.0),
    (Maintained, 500, 20.0),
    (Rounded, 20, 10.0),
    (Rounded, 500, 10.0),
];

const FAULTY: [(Design, u32, Fault); 9] = [
    (FromNew, 4, Fault::EarlyFailures),
    (FromNew, 20, Fault::EarlyFailures),
    (Windows, 500, Fault::EarlyFailures),
    (Maintained, 20, Fault::EarlyFailures),
    (FromNew, 4, Fault::Rates(0.5)),
    (FromNew, 20, Fault::Rates(0.5)),
    (FromNew, 500, Fault::Rates(0.5)),
    (FromNew, 4, Fault::Rate(4.0)),
    (FromNew, 20, Fault::Rate(0.25)),
];

/// For `early-failure` and `repairs-renew`: sound fleets first, then faulty ones.
const BAD_FAILURES: [(Design, u32, Fault); 18] = [
    (FromNew, 1, Fault::None),
    (FromNew, 4, Fault::None),
    (FromNew, 20, Fault::None),
    (FromNew, 200, Fault::None),
    (NoEndRows, 10, Fault::None),
    (SixFailures, 20, Fault::None),
    (Windows, 10, Fault::None),
    (ThreeLives, 4, Fault::None),
    (Maintained, 10, Fault::None),
    (Rounded, 20, Fault::None),
    (FromNew, 1, Fault::Shape(1.3)),
    (FromNew, 10, Fault::Shape(1.3)),
    (FromNew, 10, Fault::Rates(0.5)),
    (FromNew, 1, Fault::Trip(1e-4)),
    (FromNew, 10, Fault::Trip(1e-4)),
    (FromNew, 4, Fault::Renewing(1.0)),
    (FromNew, 20, Fault::Renewing(1.0)),
    (FromNew, 20, Fault::Renewing(0.5)),
];

fn main() -> Result<(), Box<dyn Error>> {
    let trials = std::env::args().nth(1).map_or(Ok(1000), |n| n.parse())?;
    if std::env::args().nth(2).as_deref() != Some("last") {
        print_sound(trials)?;
        print_faulty(&FAULTY, 0..3, trials)?;
    }
    print_faulty(&BAD_FAILURES, 3..5, trials)
}

fn headings(checks: Range<usize>) -> String {
    CHECKS.map(|code| format!("`{code}`"))[checks].join(" | ")
}

fn print_sound(trials: u32) -> Result<(), Box<dyn Error>> {
    let checks = headings(0..3);
    println!("| design | units | failures | {checks} | shape held | age held |");
    println!("|{}", " --- |".repeat(8));
    for (design, units, failures) in SOUND {
        let fault = Fault::None;
        let fleet = Fleet {
            design,
            units,
            failures,
            fault,
        };
        let cells = measure(&fleet, 0..3, trials)?;
        println!("| {design:?} | {} |", cells.join(" | "));
    }
    Ok(())
}

fn print_faulty(
    rows: &[(Design, u32, Fault)],
    checks: Range<usize>,
    trials: u32,
) -> Result<(), Box<dyn Error>> {
    println!(
        "\n| fault | design | units | failures | {} |",
        headings(checks.clone())
    );
    println!("|{}", " --- |".repeat(4 + checks.len()));
    for &(design, units, fault) in rows {
        let fleet = Fleet {
            design,
            units,
            failures: 10.0,
            fault,
        };
        let cells = measure(&fleet, checks.clone(), trials)?;
        println!(
            "| {fault:?} | {design:?} | {} |",
            cells[..2 + checks.len()].join(" | ")
        );
    }
    Ok(())
}

/// The units, the mean failures, the rate of each alarm, and the coverage of each interval.
fn measure(
    fleet: &Fleet,
    checks: Range<usize>,
    trials: u32,
) -> Result<Vec<String>, Box<dyn Error>> {
    let tally = fleet.tally(trials)?;
    let percent = |&count| format!("{:.1}%", 100.0 * f64::from(count) / f64::from(trials));
    let failures = tally.failures / u64::from(trials.max(1));
    let sizes = [fleet.units.to_string(), failures.to_string()];
    let rates = tally.alarms[checks]
        .iter()
        .chain(&tally.covered)
        .map(percent);
    Ok(sizes.into_iter().chain(rates).collect())
}
