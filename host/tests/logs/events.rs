//! Event words, codes and counts.

use crate::support::{options, reads, reads_with, refuses};

#[test]
fn common_words() {
    for (words, event) in [
        (
            "fail|Repair|BREAKDOWN|F|Failure.|ｆａｉｌ|corrective_maintenance|Störung|고장",
            "F7",
        ),
        (
            "End|suspended|Censored|S|right-censored|still running",
            "A7",
        ),
        ("PM|Preventive Maintenance|service", "M7"),
        ("Replaced|renewal", "R7"),
    ] {
        for word in words.split('|') {
            reads(
                format!("unit,age,event\na,5,failure\na,7,{word}\n"),
                &format!("a: F5 {event}"),
            );
        }
    }
}

#[test]
fn codes_depend_on_the_column() {
    for (column, failure, end) in [
        ("status", "1", "0"),
        ("event", "1.0", "-1.0"),
        ("value", "1", "-1"),
        ("failed", "TRUE", "FALSE"),
        ("censored", "0", "1"),
        ("Is Censored", "no", "yes"),
        ("suspended", "F", "S"),
        ("status (1 = censored)", "0", "1"),
        ("not censored", "1", "0"),
    ] {
        reads(
            format!("id,days,{column}\na,5,{failure}\na,7,{end}\n"),
            "a: F5 A7",
        );
    }
    refuses(
        "id,days,status\na,5,2\na,7,1\n",
        &["line 2", "\"2\"", "events"],
    );
    let text = "id,days,cens\na,5,1\na,7,0\n";
    refuses(text, &["line 2", "events"]);
    reads_with(
        &options("events = { 1 = 'failure', 0 = 'end' }"),
        text,
        "a: F5 A7",
    );
}

#[test]
fn an_unknown_word_is_for_the_user_to_settle() {
    let text = "unit,age,event\na,10,failure\na,20,Inspected\na,30,failure\n";
    refuses(text, &["line 3", "\"Inspected\"", "[log] events"]);
    reads_with(
        &options("events.inspected = 'running'"),
        text,
        "a: F10 A20 F30",
    );
    let ignore = options("events.inspected = 'ignore'");
    reads_with(&ignore, text, "a: F10 F30");
    reads_with(&ignore, text.replace("20", ""), "a: F10 F30");
    reads_with(&ignore, text.replace("age", "interval"), "a: F10 F60");
    reads_with(
        &ignore,
        "unit,interval,event\nb,1,inspected\na,2,failure\n",
        "b: A0; a: F2",
    );
    refuses(
        "unit,age,event\na,10,failure\na,20,\n",
        &["line 3", "missing"],
    );
    refuses("unit,age,type\na,10,leak\n", &["leak"]);
}

#[test]
fn replacements_without_a_failure_may_be_of_parts() {
    let text = "engine,days,event\nE1,326,Replacement\nE1,653,Replacement\nE1,667,End\n";
    refuses(text, &["line 2", "part", "\"Replacement\" = \"failure\""]);
    reads_with(
        &options("events.replacement = 'failure'"),
        text,
        "E1: F326 F653 A667",
    );
    reads_with(
        &options("events.replacement = 'replacement'"),
        text,
        "E1: R326 R653 A667",
    );
}

#[test]
fn a_count_is_of_failures() {
    reads(
        "unit,age,count,event\na,5,2,failure\na,6,,failure\na,7,0,end\nb,1,1,end\n",
        "a: F5 F5 F6 A7; b: A1",
    );
    reads(
        "unit,age,failures\na,5,1\na,6,0\na,7,2.0\n",
        "a: F5 A6 F7 F7",
    );
    reads("unit,interval,count\na,5,2\na,1,1\n", "a: F5 F5 F6");
    for (row, name) in [
        ("1.5,failure", "1.5"),
        ("-1,failure", "-1"),
        ("3,end", "own name"),
        ("2,replacement", "parts"),
    ] {
        refuses(
            format!("unit,age,count,event\na,5,{row}\n"),
            &["line 2", name],
        );
    }
}

#[test]
fn an_age_that_starts_again_is_a_new_unit_s() {
    reads(
        "unit,age,event\nA,3000,replacement\nA,500,end\n",
        "A: R3000 A500",
    );
    // These could be parts, newest first.
    refuses(
        "unit,age,event\nA,3000,replacement\nA,500,replacement\n",
        &["part"],
    );
}

#[test]
fn unknown_words_are_asked_about_together() {
    refuses(
        "unit,age,event\na,1,failure\na,2,leak\na,3,Audit\na,4,LEAK\n",
        &[
            "line 3",
            r#"events."leak" = "failure" and events."Audit" = "failure""#,
            "maintenance, running",
        ],
    );
}

#[test]
fn a_retired_unit_neither_runs_nor_is_carried_on() {
    let text = "unit,date,event\na,2021-01-01,install\na,2021-01-11,scrapped\n\
                a,2021-01-11,failure\nb,2021-01-01,install\nb,2021-01-11,end\n";
    let as_of = options("").with_time_unit("days").with_as_of("2021-01-31");
    reads_with(&as_of, text, "a: F10 R10; b: A10 A30");
    let log = wearout::Log::parse("log.csv", text.as_bytes(), &as_of).unwrap();
    assert!(log.units().map(|unit| unit.is_running()).eq([false, true]));
    reads(
        "unit,age,event\na,9,retired\na,9,end\na,9,retired\n",
        "a: A9 R9",
    );
    reads(
        "unit,meter,event\na,1,failure\na,9,scrapped\na,9,replaced\na,12,end\n",
        "a: F1 R9 A3",
    );
    refuses(
        "unit,age,event\na,9,retired\na,12,failure\n",
        &["line 3", "retirement"],
    );
}

#[test]
fn cancelled_rows_are_left_out_and_reported() {
    let text = "Asset,Hours,Event,WO Status\nP1,870,Breakdown,Closed\nP1,871,Breakdown,Cancelled\n\
                P1,,Other,CAN\nP1,900,EM,COMP\n";
    reads(text, "P1: F870 F900");
    let log = wearout::Log::parse("log.csv", text.as_bytes(), &options("")).unwrap();
    let reading = log.readings()[0].to_string();
    assert!(
        reading.contains("2 cancelled rows (from line 3)"),
        "{reading}"
    );
}
