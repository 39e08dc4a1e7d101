//! The text and the report.

use crate::command::Folder;
use crate::draw::{csv, young};
use crate::{COSTS, GUESS, config};

/// By age 1600 the average unit expects 4 failures, so one with n has the relative rate (1 + n)/5,
/// and is best replaced at 800·√(7.5/rate).
fn folder() -> Folder {
    let log = csv(&[young(0), young(3), young(14), young(3)]).replace("u2", "<b>");
    Folder::new(&config("kind = 'known', scale = 800, shape = 2", "1")).with("l.csv", &log)
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_text_has_each_plan_the_worst_units_and_the_spread() {
    let text = squeezed(&folder().text("advise l.csv", 1));
    for part in [
        "Replace an average unit at age 2191. Each unit has a plan of its own, with replacement at \
         ages from 1265 to 4899.",
        "time left relative rate <b> 1600 replace 1265 overdue by 335.1 3 u1",
        "vary by 100% of their average, as fleet.variation says",
        "90% interval replace at <b> 14 4 3 1.",
        "under 0.25 1 # 0.25 to 0.5 0 0.5 to 0.7 0 0.7 to 0.9 2 ## 0.9 to 1.1 0",
        "2 to 4 1 # Why These figures are for an average unit.",
    ] {
        assert!(text.contains(part), "{part}: {text}");
    }
}

#[test]
fn the_report_has_them_too() {
    let html = folder().text("report --output - l.csv", 1);
    for part in [
        "<h1>Replace an average unit at age 2191.</h1>",
        "<th scope=\"row\">&lt;b&gt;</th><td>14</td><td>4</td><td>3</td>",
        "The spread of the units' rates",
        "Each unit's own replacement age",
        "fleet.variation = 1",
    ] {
        assert!(html.contains(part), "{part}");
    }
    assert!(!html.contains("<b>") && !html.contains("NaN") && !html.contains("cannot be drawn"));
}

#[test]
fn units_differ_names_the_setting() {
    let log = csv(&[young(0), young(1), young(25), young(2)]);
    let folder = Folder::new(&format!("prior = {{ {GUESS} }}\n{COSTS}")).with("l.csv", &log);
    let text = squeezed(&folder.text("advise l.csv", 1));
    assert!(text.contains("Set fleet.variation = \"learn\"") && text.contains("[units-differ]"));
    assert!(!text.contains("relative rate"));
}
