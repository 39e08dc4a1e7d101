//! Measures how often each check warns of a sound fleet and of a faulty one, and how often the
//! credible intervals hold the truth. It prints the tables of `docs/trust.md`.
//!
//! ```text
//! cargo run --release -p wearout --example false_alarms [TRIALS]
//! ```

#[path = "../tests/trust/simulation.rs"]
mod simulation;

use std::error::Error;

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

fn main() -> Result<(), Box<dyn Error>> {
    let trials = std::env::args().nth(1).map_or(Ok(1000), |n| n.parse())?;
    let checks = CHECKS.map(|code| format!("`{code}`")).join(" | ");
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
        println!("| {design:?} | {} |", measure(&fleet, trials)?.join(" | "));
    }
    println!("\n| fault | design | units | failures | {checks} |");
    println!("|{}", " --- |".repeat(7));
    for (design, units, fault) in FAULTY {
        let fleet = Fleet {
            design,
            units,
            failures: 10.0,
            fault,
        };
        let cells = measure(&fleet, trials)?;
        println!("| {fault:?} | {design:?} | {} |", cells[..5].join(" | "));
    }
    Ok(())
}

/// The units, the mean failures, the rate of each alarm, and the coverage of each interval.
fn measure(fleet: &Fleet, trials: u32) -> Result<Vec<String>, Box<dyn Error>> {
    let tally = fleet.tally(trials)?;
    let percent = |&count| format!("{:.1}%", 100.0 * f64::from(count) / f64::from(trials));
    let failures = tally.failures / u64::from(trials.max(1));
    let sizes = [fleet.units.to_string(), failures.to_string()];
    let rates = tally.alarms.iter().chain(&tally.covered).map(percent);
    Ok(sizes.into_iter().chain(rates).collect())
}
