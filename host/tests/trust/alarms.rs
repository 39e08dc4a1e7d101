//! A short, seeded run of the simulation in `examples/false_alarms.rs`.

use crate::simulation::Design::*;
use crate::simulation::{CHECKS, Fault, Fleet};

#[test]
#[ignore = "slow: tests/run runs it"]
fn sound_fleets_seldom_raise_an_alarm_and_the_intervals_hold_the_truth() {
    let designs = [
        FromNew,
        NoEndRows,
        SixFailures,
        FirstFailure,
        Windows,
        ThreeLives,
        Maintained,
        Rounded,
    ];
    let (mut alarms, mut covered) = ([0; CHECKS.len()], [0; 2]);
    for (units, design) in (10..).zip(designs) {
        let fleet = Fleet {
            design,
            units,
            failures: 10.0,
            fault: Fault::None,
        };
        let tally = fleet.tally(40).unwrap();
        assert!(tally.failures > 0);
        assert!(
            tally.alarms.iter().all(|&count| count <= 7),
            "{design:?}: {:?}",
            tally.alarms
        );
        (0..CHECKS.len()).for_each(|check| alarms[check] += tally.alarms[check]);
        if !matches!(design, NoEndRows | Maintained) {
            (0..2).for_each(|interval| covered[interval] += tally.covered[interval]);
        }
    }
    // The nominal 1%, 5%, 4%, 1% and 1% of 320 trials, and 90% of 240, give or take three standard errors.
    for ((code, count), most) in CHECKS.iter().zip(alarms).zip([8, 27, 23, 8, 8]) {
        assert!(count <= most, "{code}: {count}");
    }
    assert!(
        covered.iter().all(|count| (202..=230).contains(count)),
        "{covered:?}"
    );
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn faulty_fleets_raise_theirs() {
    for (check, fault) in [Fault::EarlyFailures, Fault::Rates(0.7), Fault::Rate(6.0)]
        .into_iter()
        .enumerate()
    {
        let fleet = Fleet {
            design: FromNew,
            units: 100,
            failures: 10.0,
            fault,
        };
        let count = fleet.tally(20).unwrap().alarms[check];
        assert!(count >= 15, "{}: {count}", CHECKS[check]);
    }
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn a_trip_and_renewing_repairs_are_found_in_a_small_fleet() {
    for (check, units, fault) in [(3, 4, Fault::Trip(1e-6)), (4, 20, Fault::Renewing(1.0))] {
        let fleet = Fleet {
            design: FromNew,
            units,
            failures: 10.0,
            fault,
        };
        let count = fleet.tally(20).unwrap().alarms[check];
        assert!(count >= 12, "{}: {count}", CHECKS[check]);
    }
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn a_shape_near_1_seldom_passes_for_renewal() {
    let fleet = Fleet {
        design: FromNew,
        units: 2,
        failures: 10.0,
        fault: Fault::Shape(1.3),
    };
    // The nominal 1% of 200 trials, and three standard errors.
    let count = fleet.tally(200).unwrap().alarms[4];
    assert!(count <= 6, "{count}");
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn rounded_ages_are_no_poor_fit_even_in_a_large_fleet() {
    let fleet = Fleet {
        design: Rounded,
        units: 500,
        failures: 10.0,
        fault: Fault::None,
    };
    let count = fleet.tally(60).unwrap().alarms[0];
    assert!(count <= 3, "{count}");
}
