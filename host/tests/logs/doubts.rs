//! Tables whose cells speak for a second reading, and their neighbours that have only one.

use crate::support::{options, reads, reads_with, refuses};

#[test]
fn notes_that_show_a_row_to_be_no_failure() {
    let log = |note| format!("Pump,Run hours,Description\nP1,870,Breakdown\nP1,900,{note}\n");
    reads(log("Annual service"), "P1: F870 M900");
    reads(log("Still running"), "P1: F870 A900");
    reads(log("EM"), "P1: F870 F900");
    for note in ["Inspection OK", "Monthly PM"] {
        refuses(log(note), &["line 3", note, "event = \"Description\""]);
        reads_with(
            &options("columns.event = false"),
            log(note),
            "P1: F870 F900",
        );
    }
    for note in ["replaced", "leak found at inspection", ""] {
        reads(log(note), "P1: F870 F900");
    }
    reads("unit,age,cause\na,5,maintenance\na,7,seal\n", "a: F5 F7");
    refuses(
        "Auftragsart;Equipment;Zählerstand\nPM01;7;1250\nPM02;7;2100\n",
        &["PM01", "[log] events"],
    );
}

#[test]
fn hours_of_labour_are_no_ages() {
    let log = |first, second| {
        format!(
            "Asset,Date,Installed,Hours\nP1,2022-01-01,2021-01-01,{first}\n\
             P1,2023-01-01,2021-01-01,{second}\n"
        )
    };
    refuses(log(2, 6), &["labour", "date = \"Date\"", "age = \"Hours\""]);
    let by_date = options("columns.date = 'Date'").with_time_unit("days");
    reads_with(&by_date, log(2, 6), "P1: F365 F730");
    reads_with(&options("columns.age = 'Hours'"), log(2, 6), "P1: F2 F6");
    reads(log(200, 600), "P1: F200 F600");
}

#[test]
fn a_meter_does_not_fall_as_dates_rise() {
    let text = "Asset,Date,Hour meter\nP1,2022-03-01,1200\nP1,2022-09-01,2300\nP1,2023-06-01,150\n";
    refuses(text, &["\"150\" on line 4", "line 3", "date = false"]);
    reads_with(
        &options("columns.date = false"),
        text,
        "P1: F150 F1200 F2300",
    );
    // Newest first, two on one day, and dates that rise only with the month first.
    reads(
        "Asset,Date,Meter\nP1,02/01/2022,30\nP1,01/02/2022,20\nP1,01/02/2022,10\nP2,03/03/2023,5\n",
        "P1: F10 F20 F30; P2: F5",
    );
}

#[test]
fn totals_are_not_failures_at_one_age() {
    let text = "Pump,Hours,Failures\nP1,2500,2\nP2,760,0\n";
    refuses(text, &["one row per failure", "count = \"Failures\""]);
    let stated = options("columns.count = 'Failures'");
    reads_with(&stated, text, "P1: F2500 F2500; P2: A760");
    reads(text.replace(",2\n", ",1\n"), "P1: F2500; P2: A760");
}

#[test]
fn a_type_c_may_be_corrective() {
    let text = "Asset,Hours,Type\nP1,870,C\nP2,1530,C\n";
    refuses(text, &["\"C\" = \"failure\"", "\"C\" = \"end\""]);
    reads_with(
        &options("events.C = 'failure'"),
        text,
        "P1: F870; P2: F1530",
    );
    reads(text.replacen(",C", ",F", 1), "P1: F870; P2: A1530");
    reads(
        "Asset,Hours,Work type,Status\nP1,870,Breakdown,C\n",
        "P1: F870",
    );
}
