//! The order of a unit's rows, and rows that cannot all be true.

use wearout::{Log, LogOptions};

use crate::support::{PLAIN, PUMPS, reads, refuses};

/// A log of one unit, `a`, from rows such as `10 failure`.
fn unit(clock: &str, rows: &str) -> String {
    let rows = rows
        .split(", ")
        .map(|row| format!("a,{}\n", row.replace(' ', ",")));
    format!("unit,{clock},event\n{}", rows.collect::<String>())
}

#[test]
fn the_plain_form() {
    reads(PLAIN, PUMPS);
}

#[test]
fn rows_come_in_any_order() {
    reads(
        "unit,age,event\nb,9,end\na,30,end\nb,2,failure\na,20,maintenance\na,10,failure\n",
        "b: F2 A9; a: F10 M20 A30",
    );
}

#[test]
fn a_failure_comes_before_an_end_or_a_replacement_at_its_age() {
    for (rows, events) in [
        ("5 end, 5 failure", "a: F5 A5"),
        ("5 maintenance, 5 failure", "a: F5 M5"),
        ("5 failure, 5 replacement, 2 end", "a: F5 R5 A2"),
        ("5 replacement, 5 failure, 2 end", "a: F5 R5 A2"),
        ("5 replacement, 5 failure, 5 failure", "a: F5 F5 R5"),
        ("1 failure, 5 end, 5 replacement, 2 end", "a: F1 R5 A2"),
    ] {
        reads(unit("age", rows), events);
    }
}

#[test]
fn two_lives_may_be_equally_long() {
    for rows in [
        "5 failure, 5 replacement, 5 failure, 5 replacement",
        "5 replacement, 5 failure, 5 replacement, 5 failure",
    ] {
        reads(unit("age", rows), "a: F5 R5 F5 R5");
    }
    reads(
        unit("age", "1 failure, 5 replacement, 5 replacement, 5 end"),
        "a: F1 R5 R5 A5",
    );
}

#[test]
fn windows_of_observation() {
    for (rows, events) in [
        (
            "8 end, 7 failure, 6 start, 4 end, 2 start",
            "a: S2 A4 S6 F7 A8",
        ),
        ("2 failure, 2 start, 4 end", "a: S2 F2 A4"),
        ("2 start, 4 start, 4 end, 5 failure", "a: S2 A4 F5"),
        ("4 start, 4 end, 5 failure", "a: A4 F5"),
        ("2 end, 4 end, 4 start, 6 start, 7 end", "a: A2 S4 A4 S6 A7"),
        ("4 start, 4 end, 6 start, 7 end", "a: S4 A4 S6 A7"),
    ] {
        reads(unit("age", rows), events);
    }
}

#[test]
fn only_a_start_may_follow_an_end() {
    for kind in ["failure", "maintenance", "replacement", "end"] {
        let rows = format!("10 failure, 20 end, 30 {kind}");
        refuses(unit("age", &rows), &["line 4", "30", "line 3", "start"]);
    }
}

#[test]
fn ages_between_replacements_do_not_go_back() {
    let rows = "19 failure, 12 failure, 24 replacement, 9 failure";
    refuses(unit("age", rows), &["line 3", "12", "file order"]);
}

#[test]
fn a_failure_at_age_0_is_left_out() {
    reads(unit("age", "0 failure"), "a: A0");
    reads(
        unit("age", "3 replacement, 0 failure, 2 failure"),
        "a: R3 F2",
    );
}

#[test]
fn an_install_row_among_ages_is_at_0() {
    reads(unit("age", "0 install, 3 failure"), "a: F3");
    refuses(unit("age", "2 install, 3 failure"), &["line 2", "meter"]);
    refuses(
        unit("age", "0 install, 3 failure, 0 install"),
        &["line 4", "replacement"],
    );
}

#[test]
fn ages_stay_in_the_range_of_the_core() {
    refuses(unit("age", "1e19 failure"), &["line 2", "1e19"]);
    refuses(unit("age", "1e-19 failure"), &["line 2", "1e-19"]);
}

#[test]
fn a_name_whose_last_row_is_a_replacement_goes_on_with_the_new_unit() {
    let text = "unit,age,event\na,1,failure\na,2,replacement\nb,1,retired\n";
    let log = Log::parse("log.csv", text.as_bytes(), &LogOptions::default()).unwrap();
    let running: Vec<_> = log.units().map(|unit| unit.is_running()).collect();
    assert_eq!(running, [true, false]);
    let config = "prior = { kind = 'known', scale = 10, shape = 2 }
        costs = { replacement = 9, repair = 1 }";
    let answer = wearout::advise(&config.parse().unwrap(), &log).unwrap();
    let [unit] = answer.units() else {
        panic!("{answer}")
    };
    // The best age is scale * sqrt(replacement / repair).
    assert_eq!((unit.name(), unit.age()), ("a", 0.0));
    assert!((unit.time_left().unwrap() - 30.0).abs() < 1e-6);
}

#[test]
fn a_meter_runs_on_through_replacements() {
    for (rows, events) in [
        (
            "43 end, 9 failure, 36 failure, 24 replacement",
            "a: F9 R24 F12 A19",
        ),
        (
            "100 install, 109 failure, 124 replacement, 130 end",
            "a: F9 R24 A6",
        ),
        (
            "9 failure, 24 replacement, 24 install, 24 failure, 30 end",
            "a: F9 F24 R24 A6",
        ),
        (
            "9 failure, 24 replacement, 30 install, 35 end",
            "a: F9 R24 A5",
        ),
        ("9 failure, 24 end, 24 replacement", "a: F9 R24 A0"),
        (
            "9 failure, 24 start, 24 replacement, 30 end",
            "a: F9 R24 A6",
        ),
    ] {
        reads(unit("meter", rows), events);
    }
    refuses(
        unit("meter", "9 failure, 24 install"),
        &["line 3", "line 2", "replacement"],
    );
}

#[test]
fn intervals_add_up_within_a_life() {
    let rows = "9 failure, 0 failure, 15 replacement, 12 failure, 7 end";
    reads(unit("interval", rows), "a: F9 F9 R24 F12 A19");
    reads("unit,interval\na,9\nb,3\na,1\n", "a: F9 F10; b: F3");
}

#[test]
fn hours_that_run_on_after_a_replacement_may_be_a_meter() {
    let rows = "9 failure, 24 replacement, 36 failure";
    refuses(
        unit("hours", rows),
        &["line 4", "meter = \"hours\"", "age = \"hours\""],
    );
    reads(unit("age", rows), "a: F9 R24 F36");
    reads(
        unit("hours", "9 failure, 24 replacement, 12 failure"),
        "a: F9 R24 F12",
    );
}
