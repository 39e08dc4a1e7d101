//! `[failures]`: every command must treat a log as one from which those failures were taken out.

use serde_json::{Value, json};

use crate::command::{Folder, assert_within, number};

const PLAIN: &str = r#"time_unit = "hours"
prior = { kind = "gamma-beta", reference_age = 2000, expected_failures = 3, strength = 1 }
costs = { replacement = 9000, repair = 1200 }
"#;
const FILTER: &str = "failures = { run_in = 20, hold_off = 1 }\n";
const MAINTENANCE: &str = "maintenance = { cost = 300, restoration = 0.7, max_periods = 2 }\n";

/// A log of one unit's `events`. A bare age is a failure.
fn rows(unit: &str, events: &str) -> String {
    let row = |event: &str| match event.split_once(':') {
        Some((word, age)) => format!("{unit},{age},{word}\n"),
        None => format!("{unit},{event},failure\n"),
    };
    events.split_whitespace().map(row).collect()
}

fn folder(config: &str, units: &[&str]) -> Folder {
    let rows: String = (units.iter().zip(["P", "Q", "R", "S"]))
        .map(|(events, unit)| rows(unit, events))
        .collect();
    Folder::new(config).with("log.csv", &format!("unit,age,event\n{rows}"))
}

const DIRTY: &str = "0 0.1 0.11 1844 2365 2582 2582.01 2582.02 2582.4 2582.9 2583.25 2610 2776 \
    3244 3391 3393 replacement:3500 3 1089 2343 2408 2821 2841 3147 3193 end:3460";
const CLEANED: &str = "start:20 1844 2365 2582 2583.25 2610 2776 3244 3391 3393 \
    replacement:3500 start:20 1089 2343 2408 2821 2841 3147 3193 end:3460";

/// Fails unless both have the same keys and words, and the same numbers up to rounding.
fn assert_alike(path: &str, found: &Value, expected: &Value) {
    match (found, expected) {
        (Value::Object(found), Value::Object(expected)) => {
            for (key, value) in expected.iter().filter(|(key, _)| *key != "logs") {
                assert_alike(&format!("{path}.{key}"), &found[key], value);
            }
        }
        (Value::Array(found), Value::Array(expected)) => {
            assert_eq!(found.len(), expected.len(), "{path}");
            found
                .iter()
                .zip(expected)
                .for_each(|(a, b)| assert_alike(path, a, b));
        }
        (Value::Number(_), Value::Number(_)) => {
            let (found, expected) = (number(found), number(expected));
            assert!(
                (found - expected).abs() <= 1e-7 * expected.abs(),
                "{path}: {found}, not {expected}"
            );
        }
        _ => assert_eq!(found, expected, "{path}"),
    }
}

/// The expected figures come from a separate implementation.
#[test]
fn the_advice_is_that_of_the_reference_and_says_what_it_left_out() {
    let folder = folder(&format!("{PLAIN}{FILTER}"), &[DIRTY]);
    let answer = folder.json("advise log.csv");
    assert_within(&answer["replace_at_age"], 2712.644213, 1e-3);
    assert_within(&answer["cost_rate"], 5.066546198, 1e-7);
    assert_eq!(answer["failures"], 16);
    assert_eq!(
        answer["uncounted_failures"],
        json!({"run_in": 4, "hold_off": 4})
    );
    let text = folder.text("advise log.csv", 1);
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        text.contains("It leaves out 4 failures before age 20 hours (failures.run_in), and 4"),
        "{text}"
    );
}

#[test]
fn the_checks_and_the_sampler_see_the_log_as_if_it_had_been_cleaned() {
    let dirty = [
        DIRTY,
        "1 replacement:5 2 end:7",
        "4 end:9 start:500 900 900.5 end:1500",
    ];
    let cleaned = [
        CLEANED,
        "start:5 replacement:5 start:7",
        "start:500 900 end:1500",
    ];
    let early_job = [
        "2 maintenance:10 800 maintenance:900 end:2000",
        "start:10 maintenance:10 start:20 800 maintenance:900 end:2000",
    ];
    for (more, extra) in [
        ("", ["end:100", "start:20 end:100"]),
        (MAINTENANCE, early_job),
    ] {
        let dirty = folder(
            &format!("{PLAIN}{more}{FILTER}"),
            &[&dirty[..], &extra[..1]].concat(),
        );
        let cleaned = folder(
            &format!("{PLAIN}{more}"),
            &[&cleaned[..], &extra[1..]].concat(),
        );
        for line in ["advise log.csv --horizon 100", "sample log.csv --draws 200"] {
            let (found, mut expected) = (dirty.json(line), cleaned.json(line));
            // A start row with nothing after it is remarked on.
            expected.as_object_mut().unwrap().remove("warnings");
            // The test of minimal repair knows more than a cleaned log can say: that a run-in is no
            // late start, and that no failure can count in a hold-off.
            if let Some(trust) = expected.get_mut("trust").and_then(Value::as_object_mut) {
                let cleaned = number(&trust.remove("minimal_repair").unwrap()["failures"]);
                let own = number(&found["trust"]["minimal_repair"]["failures"]);
                assert!(own > cleaned, "{own} against {cleaned}");
            }
            assert_alike(line, &found, &expected);
        }
    }
}

#[test]
fn the_report_draws_the_pictures_of_the_cleaned_log() {
    let pictures = |folder: Folder| {
        let page = folder.text("report log.csv --output -", 1);
        let pictures = page
            .split("<svg")
            .skip(1)
            .map(|rest| rest.split("</svg>").next().unwrap().to_owned());
        pictures.collect::<Vec<_>>()
    };
    let cleaned = pictures(folder(PLAIN, &[CLEANED]));
    assert!(cleaned.len() >= 4);
    assert!(pictures(folder(&format!("{PLAIN}{FILTER}"), &[DIRTY])) == cleaned);
}

#[test]
fn the_library_leaves_the_log_that_it_is_given_as_it_is() {
    let text = format!("unit,age,event\n{}", rows("P", DIRTY));
    let config = |text: &str| text.parse::<wearout::Config>().unwrap();
    let (plain, filtered) = (config(PLAIN), config(&format!("{PLAIN}{FILTER}")));
    let log = wearout::Log::parse("log.csv", text.as_bytes(), filtered.log_options()).unwrap();
    let failures = |config| wearout::advise(config, &log).unwrap().failures();
    assert_eq!((failures(&filtered), failures(&plain)), (16, 23));
}
