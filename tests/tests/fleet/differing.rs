//! Under `[fleet]`, each controller's dump counts as a unit.

use serde_json::Value;
use wearout::{Config, Fleet, Log, Question};
use wearout_core::Event;

use crate::{CONFIG, dump, fleet, life};

fn answer(config: &str, fleet: &Fleet, rows: &str) -> Value {
    let config = format!("fleet = {{ variation = 'learn' }}{config}");
    let config: Config = config.parse().unwrap();
    let csv =
        format!("unit,age,event\nlogged,300,failure\nlogged,400,failure\nlogged,900,end\n{rows}");
    let log = Log::parse("log.csv", csv.as_bytes(), config.log_options()).unwrap();
    let question = Question::new(&config, &log)
        .with_fleet(fleet)
        .with_horizon(100.0);
    serde_json::to_value(question.answer().unwrap()).unwrap()
}

#[test]
fn a_dump_gets_the_advice_that_its_events_get_in_a_log() {
    let devices = [(1, 5), (2, 300)];
    let dumps = devices.map(|(device, lives)| dump(device, lives));
    assert!(dumps[0].contains("log=whole") && dumps[1].contains("log=partial"));
    let mut rows = String::new();
    for (device, lives) in devices {
        for event in life(device, lives) {
            let word = if matches!(event, Event::Failure(_)) {
                "failure"
            } else {
                "replacement"
            };
            rows += &format!("d{device},{},{word}\n", event.age());
        }
        rows += &format!("d{device},0,end\n");
    }
    let expected = answer(CONFIG, &Fleet::default(), &rows);

    // The controller that has lost events holds "auto" to its own 32 cells.
    let auto = CONFIG.replace("strength = 2", "strength = 2, cells = 'auto'");
    let found = answer(
        &auto,
        &fleet(&[&dumps[0], &dumps[1], &dumps[0]]).unwrap(),
        "",
    );
    assert_eq!(found["failures"], 2 + 3 * 305);
    for (unit, name) in ["logged", "0000000000000001", "0000000000000002"]
        .into_iter()
        .enumerate()
    {
        let (found, expected) = (&found["units"][unit], &expected["units"][unit]);
        assert_eq!(found["unit"], name);
        for key in ["relative_rate", "due_age", "expected_failures"] {
            let ratio = found[key].as_f64().unwrap() / expected[key].as_f64().unwrap();
            assert!((ratio - 1.0).abs() < 1e-4, "{found}, {expected}");
        }
    }
}
