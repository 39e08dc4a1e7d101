//! The HTML report and its command.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use wearout::{Log, Question};

use crate::support::*;

const COST: &str = "<h3>Cost against replacement age";
const FAILURES: &str = "<h3>Cumulative failures";
const SHAPE: &str = "<h3>The shape";
const HISTORY: &str = "<h3>How the advice moved";

fn report(config: &[&str], rows: &str) -> String {
    let (config, log) = inputs(config, rows);
    let html = wearout::report(&Question::new(&config, &log)).unwrap();
    for word in [
        "NaN",
        ">inf",
        " inf ",
        "cannot be drawn",
        "<script",
        "src=",
        "href=",
        "url(",
    ] {
        assert!(!html.contains(word), "{word}");
    }
    html
}

#[track_caller]
fn assert_in_order(html: &str, parts: &[&str]) {
    parts.iter().fold(html, |rest, part| {
        rest.split_once(part)
            .unwrap_or_else(|| panic!("no {part}"))
            .1
    });
}

#[test]
fn the_decision_comes_first_and_the_most_urgent_unit_before_the_rest() {
    let downtime = "downtime = { replacement = 48, repair = 6, weight = 0.3 }";
    let rows = unit("young", 3, 2.0, 900.0) + &unit("old", 40, 2.0, 3500.0);
    let html = report(&[OPEN, COSTS, downtime], &rows);
    let charts = [COST, "<h3>Downtime", "<h3>Value", FAILURES, SHAPE, HISTORY];
    assert_in_order(&html, &["<h1>Replace each unit at age", COST]);
    assert_in_order(&html, &charts);
    assert_in_order(
        &html,
        &[HISTORY, ">old<", "overdue by", ">young<", "log.csv"],
    );
    assert_eq!(html.matches("<svg").count(), charts.len());
}

#[test]
fn it_shows_what_there_is_to_show() {
    let prior = guess("expected_failures = 1, strength = 1");
    let charts = |html: &str| [COST, FAILURES, SHAPE, HISTORY].map(|title| html.contains(title));
    assert_eq!(
        charts(&report(&[KNOWN, COSTS], "")),
        [true, true, false, false]
    );
    assert_eq!(
        charts(&report(&[&prior, COSTS], "")),
        [true, true, true, false]
    );
    assert_eq!(
        charts(&report(&[&prior, COSTS], "A,0,end")),
        [true, true, true, false]
    );
    assert_eq!(charts(&report(&[OPEN, COSTS], "A,5,failure")), [true; 4]);
    let html = report(&[OPEN, COSTS], &unit("A", 200, 0.6, 1000.0));
    assert_in_order(
        &html,
        &["<h1>Keep running", COST, HISTORY, "probability of wear-out"],
    );
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn a_large_fleet_makes_a_small_file() {
    let rows: String = (0..3000)
        .map(|k| unit(&format!("U{k}"), 3, 2.0, f64::from(500 + k)))
        .collect();
    let html = report(&[OPEN, COSTS], &rows);
    assert!(html.len() < 150_000 && html.contains("2800 more"));
}

#[test]
fn names_stay_text() {
    let name = "<script>&'\u{202e}</script>";
    let rows = unit(name, 40, 2.0, 100.0) + &unit("B", 1, 2.0, 90.0);
    let label = "time_unit = '</text></svg><script>'";
    let html = report(&[label, OPEN, COSTS], &rows);
    assert!(html.matches("&lt;script&gt;&amp;'").count() >= 3);
    assert!(html.contains("&lt;/text&gt;&lt;/svg&gt;") && !html.contains('\u{202e}'));
}

#[test]
fn a_dated_log_is_followed_by_the_calendar() {
    let (config, _) = inputs(&["time_unit = 'days'", OPEN, COSTS], "");
    let rows = "unit,date,event\nB,2021-01-01,install\nB,2021-06-01,failure\nB,2022-01-01,end\n\
                A,2020-03-01,install\nA,2021-09-01,failure\nA,2022-01-01,end\n";
    let log = Log::parse("log.csv", rows.as_bytes(), config.log_options()).unwrap();
    let html = wearout::report(&Question::new(&config, &log)).unwrap();
    assert!(html.contains("time since 2020-03-01 (days)"));
}

fn run(folder: &Path, arguments: &[&str]) -> Output {
    fs::write(folder.join("c.toml"), [KNOWN, COSTS].join("\n")).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_wearout"));
    command
        .current_dir(folder)
        .args(["report", "--config", "c.toml"]);
    command.args(arguments).output().unwrap()
}

#[test]
fn the_command_writes_a_file_or_standard_output() {
    let folder = tempfile::tempdir().unwrap();
    assert!(run(folder.path(), &[]).status.success());
    let file = fs::read(folder.path().join("report.html")).unwrap();
    assert!(file.starts_with(b"<!DOCTYPE html>"));
    assert_eq!(run(folder.path(), &["-o", "-"]).stdout, file);
    assert_eq!(
        run(folder.path(), &["-o", "no/such.html"]).status.code(),
        Some(2)
    );
}

#[test]
fn the_command_overwrites_no_log() {
    let (folder, rows) = (tempfile::tempdir().unwrap(), "unit,age,event\nA,5,end\n");
    for arguments in [&["-o", "./log", "log"][..], &["-o", "log.csv"]] {
        let path = folder.path().join(arguments[1]);
        fs::write(&path, rows).unwrap();
        assert_eq!(run(folder.path(), arguments).status.code(), Some(2));
        assert_eq!(fs::read_to_string(path).unwrap(), rows);
    }
}

#[test]
fn the_history_ends_in_the_headline_when_controllers_add_evidence() {
    // The log alone advises 8872 hours. With the dump, no age up to `max_age` pays.
    let prior = "prior = { kind = 'gamma-beta', reference_age = 2000, expected_failures = 3, \
                 strength = 1 }";
    let (config, log) = inputs(&["max_age = 9100", prior, COSTS], "A,4000,end");
    let dump = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/pump.dump");
    let fleet = wearout::Fleet::read([dump]).unwrap();
    let question = Question::new(&config, &log);
    let alone = wearout::report(&question).unwrap();
    assert_in_order(&alone, &["<h1>Replace", HISTORY, "Advice that has settled"]);
    let together = wearout::report(&question.with_fleet(&fleet)).unwrap();
    let captions = ["is now to keep running", "counts from the start"];
    assert_in_order(&together, &["<h1>Keep running", HISTORY]);
    assert_in_order(&together, &captions);
}
