//! What the rest of the crate is told about a log. `tests/logs` covers the events themselves.

use serde_json::json;

use super::{Log, LogOptions, iso_date};

fn parse(text: &str) -> Log {
    let options = LogOptions::default().with_time_unit("weeks");
    Log::parse("log.csv", text.as_bytes(), &options).unwrap()
}

const UNTIDY: &str = "Pump history
Pump;Age;Status;Notes
a;0;Repair
a;2,5;repair
b;4;PM
# checked
c;3;end
d;1;replacement
";

#[test]
fn facts_for_warnings() {
    let log = parse(UNTIDY);
    let open: Vec<_> = log.units_without_end().map(|unit| unit.name()).collect();
    assert_eq!(open, ["a", "b"]);
    let (count, first) = log.dead_on_arrival().unwrap();
    assert_eq!(
        (count, first.to_string()),
        (1, "log.csv, line 3".to_owned())
    );
    assert_eq!(
        log.first_maintenance().unwrap().to_string(),
        "log.csv, line 5"
    );
}

#[test]
fn the_reading_as_text_and_as_json() {
    let log = parse(UNTIDY);
    let reading = &log.readings()[0];
    assert_eq!(
        reading.to_string(),
        r#"log.csv: 5 rows, 4 units, 1 failure
  form: semicolons, decimal commas
  columns: "Pump" as unit, "Age" as age, "Status" as event
  not used: "Notes"
  events: "Repair" as failure (2), "PM" as maintenance (1), end (1), replacement (1)
  left out: 2 lines of text (from line 1), 1 failure at age 0 (line 3)"#
    );
    assert_eq!(
        serde_json::to_value(reading).unwrap(),
        json!({
            "file": "log.csv", "sheet": null, "encoding": "UTF-8", "encoding_guessed": false,
            "delimiter": ";", "header_line": 2, "kind": "events", "decimal": ",", "date_order": null,
            "columns": [
                { "number": 1, "name": "Pump", "role": "unit" },
                { "number": 2, "name": "Age", "role": "age" },
                { "number": 3, "name": "Status", "role": "event" },
                { "number": 4, "name": "Notes", "role": null },
            ],
            "events": [
                { "word": "Repair", "meaning": "failure", "rows": 2 },
                { "word": "PM", "meaning": "maintenance", "rows": 1 },
                { "word": "end", "meaning": "end", "rows": 1 },
                { "word": "replacement", "meaning": "replacement", "rows": 1 },
            ],
            "rows": 5, "units": 4, "failures": 1,
            "left_out": [
                { "reason": "note", "count": 2, "first_line": 1 },
                { "reason": "dead-on-arrival", "count": 1, "first_line": 3 },
            ],
        })
    );
}

#[test]
fn ages_lead_back_to_dates() {
    let log = parse(
        "b,2019-05-05,install\nb,2019-05-06,end\na,2020-01-01,install\na,2020-01-04,failure\n\
         a,2020-02-01,replacement\na,2020-02-20,install\na,2020-02-25,end\n",
    );
    let unit = log.units().nth(1).unwrap();
    let dates: Vec<_> = unit.moments().unwrap().filter_map(iso_date).collect();
    assert_eq!(dates, ["2020-01-04", "2020-02-01", "2020-02-25"]);
    assert_eq!(unit.date_at(2.0).unwrap(), "2020-03-05");
    assert_eq!(unit.date_at(1e18), None);

    let undated = parse(UNTIDY);
    let unit = undated.units().next().unwrap();
    assert!(unit.moments().is_none() && unit.date_at(1.0).is_none());
}
