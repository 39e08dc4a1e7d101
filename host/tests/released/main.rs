//! Every flag, configuration key and JSON key of a release still works.
//!
//! Each release has a folder with inputs and a file `commands`. There, a line that begins with `$`
//! is a command that must succeed. The lines below it are what its output must still have: a path
//! into the JSON with the type or the word found there, or `> TEXT` for the start of a line. They
//! were recorded from the released command, so never edit them. Add a folder for a new release.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// Keys whose values are fixed words, which programs compare.
const WORDS: [&str; 9] = [
    "status",
    "action",
    "code",
    "strategy",
    "role",
    "meaning",
    "reason",
    "decimal",
    "date_order",
];

/// Adds a line for each leaf of `value`, such as `.units[].age number`.
fn describe(path: &str, value: &Value, lines: &mut BTreeSet<String>) {
    let found = match value {
        Value::Object(members) => {
            for (key, member) in members {
                describe(&format!("{path}.{key}"), member, lines);
            }
            return;
        }
        Value::Array(items) => {
            for item in items {
                describe(&format!("{path}[]"), item, lines);
            }
            "array".to_owned()
        }
        Value::String(_) if WORDS.iter().any(|key| path.ends_with(&format!(".{key}"))) => {
            value.to_string()
        }
        Value::String(_) => "string".to_owned(),
        Value::Number(number) if number.is_f64() => "number".to_owned(),
        Value::Number(_) => "integer".to_owned(),
        Value::Bool(_) => "boolean".to_owned(),
        Value::Null => "null".to_owned(),
    };
    lines.insert(format!("{path} {found}"));
}

/// The lines of `promised` that `output` does not have.
fn missing<'a>(output: &str, promised: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut described = BTreeSet::new();
    if let Ok(json) = serde_json::from_str(output) {
        describe("", &json, &mut described);
    }
    let is_kept = |line: &str| match line.strip_prefix("> ") {
        Some(start) => output.lines().any(|line| line.starts_with(start)),
        None => described.contains(line),
    };
    promised.filter(|line| !is_kept(line)).collect()
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn the_commands_of_the_first_release_give_all_that_they_gave() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/v1");
    let mut broken = Vec::new();
    let examples: Vec<_> = include_str!("v1/commands").split("$ wearout ").collect();
    assert_eq!(examples.len(), 1 + 27);
    for example in &examples[1..] {
        let mut lines = example.lines().filter(|line| !line.is_empty());
        let arguments = lines.next().unwrap();
        let output = Command::new(env!("CARGO_BIN_EXE_wearout"))
            .args(arguments.split(' '))
            .current_dir(&folder)
            .output()
            .unwrap();
        let lost = missing(&String::from_utf8_lossy(&output.stdout), lines);
        if !output.status.success() || !lost.is_empty() {
            let errors = String::from_utf8_lossy(&output.stderr);
            broken.push(format!("wearout {arguments}: {errors} lacks {lost:#?}"));
        }
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}

#[test]
fn a_renamed_key_or_a_changed_type_or_word_is_noticed() {
    let promised = [".units[].age number", ".status \"replace-at\""];
    let lost = |json| missing(json, promised.into_iter());
    assert!(lost(r#"{"status": "replace-at", "new": 1, "units": [{"age": 1.5}]}"#).is_empty());
    assert_eq!(
        lost(r#"{"status": "replace", "units": [{"hours": 1.5}]}"#),
        promised
    );
    assert_eq!(
        lost(r#"{"state": "replace-at", "units": [{"age": "1.5"}]}"#),
        promised
    );
}
