//! Tables with a row for each unit.

use wearout::Log;

use crate::support::{options, reads, reads_with, refuses, sketch};

fn read_both(unit: &str, texts: [&str; 2]) -> Log {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["failures.csv", "units.csv"].map(|name| folder.path().join(name));
    for (path, text) in paths.iter().zip(texts) {
        std::fs::write(path, text).unwrap();
    }
    Log::read(&paths, &options("").with_time_unit(unit)).unwrap()
}

#[test]
fn present_ages_are_running_rows() {
    let ages = "Pump,Type,Current hours\nP1,screw,2500\nP2,screw,760\n";
    let log = read_both("hours", ["Pump,Hours\nP1,870\n", ages]);
    assert_eq!(sketch(&log), "P1: F870 A2500; P2: A760");
    assert!(log.readings()[1].to_string().contains("present age"));
    reads("unit,current age\na,5\nb,6\n", "a: A5; b: A6");
    reads("Pump,Failure hours,Current hours\nP1,5,9\n", "P1: F5");

    let repeated = "Pump,Current hours\nP1,5\nP1,6\n";
    refuses(repeated, &["present ages", "event = false"]);
    reads_with(&options("columns.event = false"), repeated, "P1: F5 F6");
}

#[test]
fn installation_dates_are_install_rows() {
    let failures = "Asset,Failure Date\nP1,2021-01-11\n";
    let assets =
        "Asset,Description,Install Date\nP1,Feed pump,2021-01-01\nP2,Feed pump,2021-05-01\n";
    assert_eq!(
        sketch(&read_both("days", [failures, assets])),
        "P1: F10; P2: A0"
    );
}

#[test]
fn failures_side_by_side_are_refused() {
    for text in [
        "Pump,Failure 1,Failure 2,Current hours\nP1,870,1530,2500\nP2,,,760\n",
        "Pump,Failure age 1,Failure age 2\nP1,870,1530\nP2,900,\n",
    ] {
        refuses(text, &["one row per failure"]);
    }
}
