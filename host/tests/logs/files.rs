//! Several files as one log.

use std::{fs, process::Command};

use wearout::{Error, Log};

use crate::support::{PLAIN, PUMPS, is_refusal, options, read, sketch};

fn read_two(a: &str, b: &str) -> Result<Log, Error> {
    read(
        &options("").with_time_unit("days"),
        &[("a.csv", a), ("b.csv", b)],
    )
}

#[test]
fn a_unit_may_be_spread_over_files_of_different_forms() {
    let (first, rest) = PLAIN.split_at(PLAIN.find("P1,1250").unwrap());
    let log = read_two(
        first,
        &format!("Pump;Age;Status\n{}", rest.replace(',', ";")),
    );
    assert_eq!(sketch(&log.unwrap()), PUMPS);
    let log = read_two("a,2020-01-05,failure\n", "a,2020-01-01,install\n");
    assert_eq!(sketch(&log.unwrap()), "a: F4");
}

#[test]
fn each_list_is_a_unit() {
    assert_eq!(
        sketch(&read_two("5\n7\n", "3\n").unwrap()),
        "a: F5 F7; b: F3"
    );
    let log = read(&options(""), &[("a.csv", "5\n"), ("a.txt", "3\n")]).unwrap();
    assert_eq!(log.units().len(), 2);
}

#[test]
fn nothing_counts_twice() {
    is_refusal(
        read(&options(""), &[("a.csv", "5\n"), ("./a.csv", "5\n")]),
        &["a.csv", "twice"],
    );
    is_refusal(
        read_two(PLAIN, &PLAIN.replace(',', ";")),
        &["b.csv", "same rows", "a.csv"],
    );
    is_refusal(read_two("1\n2\n3\n", "1\n2\n3\n"), &["same rows"]);
    is_refusal(
        read_two("a,1\na,2\n", "a,2\na,3\n"),
        &["b.csv, line 1", "a.csv, line 2", "overlap"],
    );
}

#[test]
fn files_agree_on_the_unit_of_time_and_on_each_unit_s_clock() {
    let files = [
        ("a.csv", "unit,age (h)\na,1\n"),
        ("b.csv", "unit,age (days)\nb,1\n"),
    ];
    is_refusal(
        read(&options(""), &files),
        &["b.csv, line 1", "days", "a.csv", "hours"],
    );
    is_refusal(
        read_two("unit,age\na,1\n", "unit,meter\na,2\n"),
        &["b.csv, line 2", "meter", "age"],
    );
    let log = read_two(
        "unit,age\na,1\n",
        "b,2020-01-01,install\nb,2020-01-03,end\n",
    );
    assert_eq!(sketch(&log.unwrap()), "a: F1; b: A2");
}

#[test]
fn a_named_column_need_only_be_in_one_file() {
    let files = [("a.csv", "unit,wear\na,1\n"), ("b.csv", "unit,age\nb,2\n")];
    let log = read(&options("columns.age = 'wear'"), &files);
    assert_eq!(sketch(&log.unwrap()), "a: F1; b: F2");
    let typo = options("columns = { age = 'wear', count = 'nuber' }");
    is_refusal(read(&typo, &files), &["columns.count", "nuber"]);
}

#[test]
fn paths_that_are_no_files() {
    let folder = tempfile::tempdir().unwrap();
    is_refusal(Log::read(&[folder.path()], &options("")), &["folder"]);
    is_refusal(
        Log::read(&[folder.path().join("x.csv")], &options("")),
        &["x.csv", "cannot be read"],
    );
    assert_eq!(read(&options(""), &[]).unwrap().units().len(), 0);
}

#[test]
fn a_dash_is_standard_input() {
    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");
    let answer = |log: &str| {
        let output = Command::new(env!("CARGO_BIN_EXE_wearout"))
            .current_dir(examples)
            .args(["advise", "--config", "pumps.toml", log])
            .stdin(fs::File::open(format!("{examples}/pumps.csv")).unwrap())
            .output()
            .unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{output:?}"
        );
        String::from_utf8(output.stdout).unwrap()
    };
    assert_eq!(
        answer("-"),
        answer("pumps.csv").replace("pumps.csv", "standard input")
    );
}
