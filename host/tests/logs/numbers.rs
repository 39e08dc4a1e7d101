//! Ages as people write them.

use crate::support::{options, reads, reads_with, refuses, refuses_with};

fn ages(delimiter: char, ages: &[&str]) -> String {
    let rows: String = ages
        .iter()
        .map(|age| format!("a{delimiter}\"{age}\"\n"))
        .collect();
    format!("unit{delimiter}age\n{rows}")
}

#[test]
fn spellings_with_one_reading() {
    for age in [
        "1480.5",
        "1480,5",
        "1,480.5",
        "1.480,5",
        "1 480,5",
        "1\u{a0}480,5",
        "1\u{202f}480.5",
        "1'480.5",
        "1.4805e3",
        "1,4805E+03",
        "+01480.50",
        "１４８０．５",
        "1480.5 h",
        "1,480.5hrs",
        "1480:30",
        "1480:30:00",
    ] {
        for delimiter in [',', ';', '\t'] {
            reads(ages(delimiter, &[age]), "a: F1480.5");
        }
    }
    reads(ages(';', &["1.234.567", "12.000"]), "a: F12000 F1234567");
    reads(ages(',', &["12,34,567"]), "a: F1234567");
}

#[test]
fn any_cell_of_the_column_can_settle_the_mark() {
    reads(ages(';', &["1,480", "2,5"]), "a: F1.48 F2.5");
    reads(ages(';', &["1,480", "2.5"]), "a: F2.5 F1480");
    reads(ages(';', &["1.480", "0,125"]), "a: F0.125 F1480");
    let late = [vec!["1.480"; 100_000], vec!["2000,5"]].concat();
    reads(
        ages(';', &late),
        &format!("a:{} F2000.5", " F1480".repeat(100_000)),
    );
}

#[test]
fn the_delimiter_settles_it_where_custom_is_firm() {
    reads(ages(',', &["910", "1,480"]), "a: F910 F1480");
    reads(ages(',', &["1.480", "2"]), "a: F1.48 F2");
    reads(ages(';', &["1,382", "2,990"]), "a: F1.382 F2.99");
    reads(ages('\t', &["1.382", "2.990"]), "a: F1.382 F2.99");
}

#[test]
fn otherwise_the_user_does() {
    let text = ages(';', &["910", "1.480"]);
    refuses(
        &text,
        &["line 3", "1.480", "[log] decimal", "1.48 ", "1480"],
    );
    reads_with(&options("decimal = ','"), &text, "a: F910 F1480");
    reads_with(&options("decimal = '.'"), &text, "a: F1.48 F910");
    refuses("910\n1,480\n", &["line 2", "[log] decimal"]);
    refuses(ages(';', &["1.5", "2,5"]), &["line 3", "2,5", "line 2"]);
    refuses_with(
        &options("decimal = '.'"),
        ages(';', &["2,5"]),
        &["2,5", "decimal"],
    );
}

#[test]
fn what_is_no_age_is_named() {
    for age in [
        "soon",
        "NaN",
        "inf",
        "1e999",
        "n/a",
        "#DIV/0!",
        "about 5",
        "5+",
        "1,23,4",
        "12 34",
        "-4",
        "−4",
        "5%",
        "1:75",
        "2020-01-05",
    ] {
        refuses(ages(',', &["1", age]), &["line 3", age]);
    }
    refuses("unit,age,event\na,,failure\n", &["line 2", "missing"]);
    refuses(ages(',', &["5 h", "7 days"]), &["line 3", "7 days", "5 h"]);
}

#[test]
fn a_number_split_at_its_comma_is_noticed() {
    refuses(
        "unit,event,age\na,failure,910\na,failure,1,480\n",
        &["line 3", "480"],
    );
    refuses(
        "unit,age,status\na,910,1\na,1480,1,0\n",
        &["line 3", "cells"],
    );
    reads(
        "unit,age,event,notes\na,910,failure,seal, left\n",
        "a: F910",
    );
}
