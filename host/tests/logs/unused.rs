//! Columns that are not in use and could change the answer, wherever in the file they show it.

use wearout::Log;

use crate::support::{doubts, is_sure, offered, options, parse, refuses, sketch, warns};

/// Three units with three rows each, and a column that has these cells for each of them.
fn with_column(name: &str, cells: [&str; 3]) -> String {
    let row = |unit, index: usize| format!("{unit},{},{}\n", 10 * (index + 1), cells[index]);
    let rows = ["a", "b", "c"].map(|unit| (0..3).map(|index| row(unit, index)).collect::<String>());
    format!("unit,age,{name}\n{}", rows.concat())
}

#[test]
fn each_doubt_offers_the_setting_that_reads_the_file_as_meant() {
    for (name, cells, when, events) in [
        (
            "cost",
            ["134", "87", "0"],
            "If those rows end",
            "F10 F20 A30",
        ),
        (
            "part",
            ["seal", "shaft", ""],
            "If those rows end",
            "F10 F20 A30",
        ),
        (
            "mode",
            ["crack", "wear", "Suspended"],
            "If those rows end",
            "F10 F20 A30",
        ),
        ("entry", ["4", "4", "4"], "If it is", "S4 F10 F20 F30"),
        (
            "Notification type",
            ["M2", "M1", "M2"],
            "To use only",
            "F10 F30",
        ),
        (
            "Auftrag",
            ["ZI", "ZW", "ZI"],
            "If only \"ZI\"",
            "F10 A20 F30",
        ),
        (
            "User status",
            ["NOCO", "DLFL", "NOCO"],
            "To leave out",
            "F10 F30",
        ),
    ] {
        let text = with_column(name, cells);
        let log = parse(&options(""), &text);
        warns(&log, &[&format!("\"{name}\""), "unused-column"]);
        let mended = parse(&offered(&doubts(&log)[0], when), &text);
        is_sure(&mended, &format!("a: {events}; b: {events}; c: {events}"));
        let silenced = parse(&options(&format!("unused.'{name}' = true")), &text);
        is_sure(&silenced, "a: F10 F20 F30; b: F10 F20 F30; c: F10 F20 F30");
    }
}

#[test]
fn columns_that_cannot_matter_raise_no_doubt() {
    for (name, cells) in [
        ("Crew", ["day", "night", "day"]),
        ("WO status", ["Closed", "Open", "Closed"]),
        ("Pipe size", ["150", "150", "150"]),
        ("Downtime", ["3", "1", "3"]),
    ] {
        assert_eq!(
            doubts(&parse(&options(""), with_column(name, cells))),
            [""; 0],
            "{name}"
        );
    }
}

#[test]
fn a_running_total_is_no_count() {
    let text = with_column("Failure_Count", ["1", "2", "3"]);
    refuses(&text, &["\"Failure_Count\"", "columns.count = false"]);
    is_sure(
        &parse(&options("columns.count = false"), &text),
        "a: F10 F20 F30; b: F10 F20 F30; c: F10 F20 F30",
    );
    assert_eq!(
        doubts(&parse(&options(""), with_column("count", ["2", "1", "1"]))),
        [""; 0]
    );
}

#[test]
fn a_place_on_a_map_is_not_offered_as_a_name() {
    let text = "Hours,Longitude,SEGREF\n5,-75.5,x\n7,-75.5,x\n6,-75.25,y\n";
    let message = |text: &str| {
        Log::parse("log.csv", text.as_bytes(), &options(""))
            .unwrap_err()
            .to_string()
    };
    is_sure(
        &parse(&offered(&message(text), "If so"), text),
        "x: F5 F7; y: F6",
    );
    let nameless = message("Hours,Longitude\n5,-75.5\n7,-75.5\n9,-75.25\n");
    assert!(
        nameless.contains("no column names the units") && !nameless.contains("= \"Longitude\""),
        "{nameless}"
    );
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn doubts_are_judged_over_the_whole_file() {
    // Past the first 500 rows, and past the first piece of the file too.
    let long = |header: &str, cells: &str, last: &str| {
        let rows: String = (1..30_000)
            .map(|age| format!("pump,{age},{cells}\n"))
            .collect();
        format!("{header}\n{rows}{last}\n")
    };
    for (header, cells, last, name) in [
        ("unit,age,notes", "leak", "30000,Inspection", "line 30001"),
        (
            "unit,age,event,qty",
            "failure,1",
            "30000,failure,4",
            "\"qty\"",
        ),
        ("unit,time,x", "", "5,", "goes up and down"),
    ] {
        let log = parse(&options(""), long(header, cells, &format!("pump,{last}")));
        assert_eq!(log.units().next().unwrap().events().len(), 30_000);
        warns(&log, &[name]);
    }
    refuses(
        long("unit,meter,date", "2020-01-01", "pump,5,2021-01-01"),
        &["falls", "line 30001"],
    );
    let rare = long(
        "unit,age,event,Job type",
        "failure,A",
        "pump,30000,failure,B",
    );
    warns(&parse(&options(""), rare), &["\"Job type\"", "\"B\" (1)"]);
}

#[test]
fn ages_of_entry_are_told_by_their_values_under_any_name() {
    let rows = (1..=9).map(|unit| format!("u{unit},{},{},{}\n", 3 * unit, 3 * unit + 2, unit % 2));
    let rows: String = rows.collect();
    for header in ["id,x0,time,event", "id,age,time,event"] {
        let text = format!("{header}\n{rows}");
        let doubt = &doubts(&parse(&options(""), &text))[0];
        let mended = parse(&offered(doubt, ". "), &text);
        assert!(
            sketch(&mended).starts_with("u1: S3 F5; u2: S6 A8"),
            "{doubt}"
        );
    }
}

#[test]
fn an_unknown_status_points_to_the_column_of_types() {
    let text = "unit,age,Job class,Status\na,5,BRK,NOCO\na,7,INS,NOCO\na,9,BRK,NOCO\n";
    refuses(text, &["\"NOCO\" (3)", "columns.event = \"Job class\""]);
}
