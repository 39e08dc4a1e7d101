//! The answer, as JSON and as text.

use std::process::{Command, Stdio};

use serde_json::json;

use crate::KNOWN;
use crate::command::{Folder, assert_within};

const LOG: &str = "unit,age,event\nA,1000,end\nB,700,failure\nB,3500,end\nC,2000,replacement\n";
const WARRANTY: &str = "[warranty]\nkind = 'minimal-repair'\nlength = 1000\n";

/// The text of an answer, with its line breaks and columns undone.
fn words(folder: &Folder, line: &str) -> String {
    folder
        .text(line, 1)
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn each_running_unit_gets_its_action_and_its_forecast() {
    let folder = Folder::new(KNOWN).with("log.csv", LOG);
    let answer = folder.json("advise log.csv --horizon 500");
    assert_eq!(
        (&answer["status"], &answer["failures"]),
        (&json!("replace-at"), &json!(1))
    );
    assert_within(&answer["replace_at_age"], 3000.0, 1e-6);
    assert_within(&answer["cost_rate"], 0.6, 1e-12);
    for absent in [
        "extensions",
        "periods",
        "downtime_rate",
        "value",
        "comparison",
    ] {
        assert_eq!(answer.get(absent), None);
    }
    let [a, b, new] = &answer["units"].as_array().unwrap()[..] else {
        panic!("two units run, and the one that replaced the third")
    };
    assert_within(&new["time_left"], 3000.0, 1e-6);
    assert_eq!(
        (&a["unit"], &a["age"], &a["action"]),
        (&json!("A"), &json!(1000.0), &json!("replace"))
    );
    assert_within(&a["expected_failures"], 1.25, 1e-12);
    assert_within(&b["failure_probability"], 1.0 - (-3.75f64).exp(), 1e-12);
    assert_within(&b["time_left"], -500.0, 1e-6);

    let text = words(&folder, "advise log.csv");
    assert!(
        text.starts_with("Replace each unit at age 3000 hours."),
        "{text}"
    );
    assert!(
        text.contains("B 3500 replace 3000 overdue by 500 A 1000 replace 3000 2000"),
        "{text}"
    );
}

#[test]
fn keep_running_is_an_answer() {
    let folder = Folder::new(&KNOWN.replace("shape = 2", "shape = 1")).with("log.csv", LOG);
    let answer = folder.json("advise log.csv");
    assert_eq!(
        (&answer["status"], answer.get("replace_at_age")),
        (&json!("keep-running"), Some(&json!(null)))
    );
    assert_eq!(
        (
            &answer["units"][0]["action"],
            &answer["units"][0]["due_age"]
        ),
        (&json!("run"), &json!(null))
    );
    assert!(words(&folder, "advise log.csv").starts_with("Keep running"));
}

#[test]
fn a_named_schedule_is_priced_beside_the_advice() {
    let folder = Folder::new(&format!(
        "{KNOWN}[downtime]\nreplacement = 9\nrepair = 1\nweight = 0.5"
    ));
    let other = &folder.json("advise --compare-age 1000")["comparison"];
    assert_within(&other["cost_rate"], 1.0, 1e-12);
    assert_within(&other["downtime_rate"], 0.01, 1e-12);
    assert_within(&other["value"], 0.6, 1e-9);
    assert!(words(&folder, "advise --compare-age 1000").contains("costs 1, which is 66.7% more"));
    folder.refuses(
        "advise --compare-age 1000 --compare-periods 2",
        "no [maintenance] section",
    );
    folder.refuses("advise --compare-age -5", "positive number");
}

/// One extension saves 100 × (2² − 1²) = 300, and two save 800.
#[test]
fn the_extension_gets_a_verdict() {
    let verdict = |terms: &str| {
        let folder = Folder::new(&format!(
            "{KNOWN}{WARRANTY}extension = {{ length = 1000, {terms} }}"
        ));
        words(&folder, "advise")
    };
    assert!(
        verdict("price = 299, count = 1")
            .contains("Buy 1 extension. The price of 1 extension is 299; break-even is 300.")
    );
    assert!(verdict("price = 301, count = 1").contains("Don't buy"));
    let agreed = verdict("price = 350, max_count = 2");
    assert!(
        agreed.contains("Buy 2 extensions.") && !agreed.contains("different questions"),
        "{agreed}"
    );

    // With so cheap a new unit, the plan replaces before the cover could repay its price.
    let cheap = KNOWN.replace("900", "10");
    let folder = Folder::new(&format!(
        "{cheap}{WARRANTY}extension = {{ length = 1000, price = 250, max_count = 1 }}"
    ));
    let text = words(&folder, "advise");
    assert!(
        text.contains("Don't buy") && text.contains("different questions"),
        "{text}"
    );
    let answer = folder.json("advise");
    assert_eq!(
        (&answer["extensions"], &answer["extension_pays"]),
        (&json!(0), &json!(true))
    );
}

#[test]
fn a_failure_that_is_free_only_under_warranty_gets_a_warning() {
    let warns = |more: &str| {
        let folder = Folder::new(&format!("{KNOWN}failure = 500\n{more}"));
        words(&folder, "advise").contains("[cheaper-under-warranty]")
    };
    assert!(warns(WARRANTY) && !warns(&format!("{WARRANTY}failure_cost = 500")) && !warns(""));
}

#[test]
fn maintenance_is_the_next_action_and_its_limit_is_named() {
    let steep = KNOWN.replace("shape = 2", "shape = 4");
    let log = "unit,age,event\nA,300,maintenance\nA,400,end\n";
    let maintained = format!("{steep}[maintenance]\ncost = 1\nrestoration = 1\nmax_periods = 3");
    let answer = Folder::new(&maintained)
        .with("log.csv", log)
        .json("advise log.csv");
    assert_eq!(
        (&answer["periods"], &answer["units"][0]["action"]),
        (&json!(3), &json!("maintain"))
    );
    assert_within(
        &answer["units"][0]["due_age"],
        300.0 + answer["period_length"].as_f64().unwrap(),
        1e-9,
    );
    assert!(
        answer["warnings"]
            .as_array()
            .unwrap()
            .iter()
            .any(|warning| warning["code"] == "max-periods")
    );
    Folder::new(&steep)
        .with("log.csv", log)
        .refuses("advise log.csv", "log.csv, line 2: a maintenance");
}

#[test]
fn the_air_conditioner_is_said_to_show_little_wear_out() {
    let folder = Folder::new(include_str!("../../examples/air-conditioner.toml")).with(
        "log.csv",
        include_str!("../../examples/air-conditioner.csv"),
    );
    let text = words(&folder, "advise log.csv");
    let decision = text.split("Why").next().unwrap();
    assert!(
        decision.contains("little sign of wear-out") && text.contains("[weak-evidence]"),
        "{text}"
    );
}

#[test]
fn a_closed_pipe_is_not_a_crash() {
    let log: String = (0..20_000)
        .map(|unit| format!("U{unit},100,end\n"))
        .collect();
    let folder = Folder::new(KNOWN).with("log.csv", &format!("unit,age,event\n{log}"));
    let mut child = Command::new(env!("CARGO_BIN_EXE_wearout"))
        .args(["advise", "--json", "--config", "c.toml", "log.csv"])
        .current_dir(&folder.0)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{output:?}"
    );
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn no_json_prints_a_character_that_steers_a_terminal() {
    let label = "h\u{9b}2J\u{202e}\u{2066}\u{7f}é시간";
    let config = "time_unit = \"h\\u009b2J\\u202e\\u2066\\u007fé시간\"
        prior = { kind = 'gamma-beta', reference_age = 9, expected_failures = 3, strength = 1 }
        costs = { replacement = 9, repair = 1 }";
    // Enough units that other threads prepare their lines.
    let rows: String = (0..4200).map(|n| format!("{label}{n},5,end,\n")).collect();
    let log = format!("unit,age,event,{label}\n{rows}");
    let folder = Folder::new(config).with("log.csv", &log);
    for command in ["advise", "sample --draws 20"] {
        let text = folder.text(&format!("{command} log.csv --json"), 2);
        assert!(text.contains("h\\u009b2J\\u202e\\u2066\\u007fé시간"));
        assert!(!text.contains(['\u{9b}', '\u{202e}', '\u{2066}', '\u{7f}']));
        let json: serde_json::Value = serde_json::from_str(&text).unwrap();
        assert_eq!(json["time_unit"], label);
    }
}
