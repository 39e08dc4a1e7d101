//! Logs that a program builds or asks about.

use wearout::{Config, Log, LogOptions};
use wearout_core::Event::{Age, Failure, Maintenance, Replacement, Start};

use crate::support::{is_refusal, sketch};

#[test]
fn records_are_taken_as_rows() {
    let log = Log::from_records([
        ("P1", Start(2.0)),
        ("p1", Age(8.0)),
        ("P1", Maintenance(5.0)),
        ("P1", Replacement(9.0)),
        ("p1", Failure(3.0)),
        ("p1", Failure(0.0)),
        ("P1", Age(1.0)),
    ]);
    assert_eq!(sketch(&log.unwrap()), "P1: S2 M5 R9 A1; p1: F3 A8");
    let none = Log::from_records(Vec::<(String, _)>::new());
    assert_eq!(none.unwrap().units().len(), 0);
}

#[test]
fn bad_records_are_refused_by_number() {
    for (name, event, cause) in [
        ("", Age(1.0), "name"),
        ("b", Failure(f64::NAN), "NaN"),
        ("b", Failure(-4.0), "-4"),
        ("b", Age(f64::INFINITY), "inf"),
        ("b", Age(1e30), "1e30"),
        ("a", Replacement(3.0), "oldest first"),
    ] {
        let log = Log::from_records([("a", Failure(5.0)), (name, event)]);
        is_refusal(log, &["records, line 2", cause]);
    }
}

#[test]
fn a_log_remembers_its_unit_of_time() {
    let advise = |log: &Log, unit| {
        let text =
            "[prior]\nkind = 'known'\nscale = 9\nshape = 2\n[costs]\nreplacement = 9\nrepair = 1";
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        let config = Config::read(&file).unwrap();
        wearout::advise(&config.with_time_unit(unit), log).map_err(|error| error.to_string())
    };
    let (plain, days) = (
        LogOptions::default(),
        LogOptions::default().with_time_unit("days"),
    );
    for (text, options) in [
        ("unit,age (days)\na,5\n", &plain),
        ("unit,installed,date\na,2021-01-01,2021-01-06\n", &days),
    ] {
        let log = Log::parse("log.csv", text.as_bytes(), options).unwrap();
        advise(&log, "operating days").unwrap();
        let error = advise(&log, "hours").err().unwrap();
        assert!(error.contains("in days, but time_unit is hours"), "{error}");
    }
}

#[test]
fn records_and_a_file_give_the_same_whole_answer() {
    let config: Config =
        "prior = { kind = 'non-informative' }\ncosts = { replacement = 9, repair = 1 }"
            .parse()
            .unwrap();
    // A small log and a large one are fitted in different ways.
    for units in [3, 12_000] {
        let (mut text, mut records) = ("unit,age,event\n".to_owned(), Vec::new());
        for unit in 0..units {
            let age = |share: u32| f64::from(share * 100 + unit % 97);
            for (word, event) in [
                ("failure", Failure(age(5))),
                ("failure", Failure(age(8))),
                ("end", Age(age(9))),
            ] {
                text += &format!("U{unit},{},{word}\n", event.age());
                records.push((format!("U{unit}"), event));
            }
        }
        let file = Log::parse("log.csv", text.as_bytes(), &LogOptions::default());
        let [of_file, of_records] = [file, Log::from_records(records)].map(|log| {
            let mut json =
                serde_json::to_value(wearout::advise(&config, &log.unwrap()).unwrap()).unwrap();
            json["logs"].take();
            json
        });
        assert!(of_file["trust"]["maximum_likelihood"]["shape"].is_number());
        assert!(
            of_file == of_records,
            "{}\n{}",
            of_file["trust"],
            of_records["trust"]
        );
    }
}
