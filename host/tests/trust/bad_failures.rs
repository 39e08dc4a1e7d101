//! `early-failure` and `repairs-renew`.

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use crate::simulation::{Design, Fault, Fleet};
use crate::support::*;

const PRIOR: &str =
    "prior = { kind = 'gamma-beta', reference_age = 2000, expected_failures = 3, strength = 1 }";
const WEAR: [u32; 8] = [1844, 2365, 2582, 2610, 2776, 3244, 3391, 3393];

fn message(code: &str, config: &[&str], rows: &str) -> Option<String> {
    let (config, log) = inputs(config, rows);
    let answer = wearout::advise(&config, &log).unwrap();
    let warning = answer.warnings().iter().find(|w| w.code() == code)?;
    Some(warning.message().to_owned())
}

/// One life with these `early` failures before those of [`WEAR`].
fn worn(early: &[f64]) -> String {
    let ages = early.iter().copied().chain(WEAR.map(f64::from));
    ages.map(|age| format!("P,{age},failure "))
        .collect::<String>()
        + "P,3500,end"
}

#[test]
fn early_failures_are_named_with_the_advice_that_follows_without_them() {
    // A separate implementation gives 13339 with the failure at 0.5, and 2715.5 without.
    for (early, words) in [
        (&[0.5][..], "1 failure very early in a life, at age 0.5."),
        (&[0.0003], "at age 0.0003."),
        (
            &[0.5, 2.0, 6.0],
            "3 failures very early in a life, up to age 6.",
        ),
    ] {
        let message = message("early-failure", &[PRIOR, COSTS], &worn(early)).unwrap();
        assert!(message.contains(words), "{message}");
        assert!(message.contains("replace at age 271"), "{message}");
    }
}

#[test]
fn an_early_failure_is_no_alarm_if_it_is_handled_expected_or_harmless() {
    let check = |config: &[&str], rows: &str| message("early-failure", config, rows);
    assert_eq!(check(&[PRIOR, COSTS], &worn(&[])), None);
    let run_in = "failures = { run_in = 20 }";
    assert_eq!(check(&[PRIOR, COSTS, run_in], &worn(&[0.5])), None);
    assert_eq!(check(&[KNOWN, COSTS], &worn(&[0.5])), None);
    assert_eq!(check(&[PRIOR, COSTS], &unit("P", 20, 0.5, 3500.0)), None);
    let many = unit("A", 900, 3.0, 3500.0) + "B,5,failure B,9,end";
    assert_eq!(check(&[OPEN, COSTS], &many), None);
}

#[test]
fn an_early_failure_is_found_in_a_controllers_dump() {
    let dump = include_str!("../../examples/pump.dump");
    let text = &dump[dump.find("dump=").unwrap()..dump.find(" crc=").unwrap()];
    let text = text.replace("events=failure:910", "events=failure:0.0003");
    let crc = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(text.as_bytes());
    let mut fleet = wearout::Fleet::default();
    let line = format!("ok {text} crc={crc:08x}");
    fleet.add("pump.dump", line.as_bytes()).unwrap();
    let (config, log) = inputs(&[PRIOR, COSTS], &worn(&[]));
    let question = wearout::Question::new(&config, &log).with_fleet(&fleet);
    let answer = question.answer().unwrap();
    assert_eq!(answer.warnings()[0].code(), "early-failure");
}

/// Units that fail at these ages, each followed by its end.
fn rows(units: &[[u32; 9]]) -> String {
    let row = |unit: usize, (index, age): (usize, &u32)| {
        format!(
            "P{unit},{age},{} ",
            if index < 8 { "failure" } else { "end" }
        )
    };
    let units = units.iter().enumerate();
    let rows = units.flat_map(|(unit, ages)| ages.iter().enumerate().map(move |at| row(unit, at)));
    rows.collect()
}

#[test]
fn renewals_give_the_weibull_fit_of_their_gaps() {
    let rows = rows(&[
        [377, 616, 1008, 1338, 1703, 2213, 2624, 3013, 3483],
        [478, 893, 1196, 1634, 1886, 2567, 2846, 3348, 3768],
        [301, 764, 951, 1383, 1801, 1999, 2409, 2965, 3294],
        [347, 700, 1116, 1457, 1745, 2147, 2586, 2965, 3404],
        [248, 555, 793, 954, 1309, 1695, 2177, 2543, 2766],
        [116, 404, 744, 1166, 1456, 1834, 2134, 2639, 3207],
    ]);
    // From a separate implementation in Python.
    let test = &answer(&[PRIOR, COSTS], &rows)["trust"]["minimal_repair"];
    assert_near(&test["statistic"], 75.0, 1e-3);
    assert_near(&test["shape"], 3.66, 3e-3);
    assert_near(&test["restoration"], 1.0, 0.0);
    let message = message("repairs-renew", &[PRIOR, COSTS], &rows).unwrap();
    assert!(message.contains("on_failure = \"replace\""), "{message}");
}

#[test]
fn neither_bursts_nor_a_hold_off_pass_for_renewal() {
    let fleet = Fleet {
        design: Design::FromNew,
        units: 20,
        failures: 20.0,
        fault: Fault::None,
    };
    let rows = fleet.rows(1.0, 20.0, &mut ChaCha8Rng::seed_from_u64(1));
    let rows = rows.unwrap();
    let check = |more, rows: &str| message("repairs-renew", &[OPEN, COSTS, more], rows);
    assert_eq!(check("", &rows), None);
    // Half the mean gap, which makes the failures that count far more regular.
    assert_eq!(check("failures = { hold_off = 0.025 }", &rows), None);
    let twice = |row: &str| format!("{row} ").repeat(1 + usize::from(row.ends_with("failure")));
    assert_eq!(
        check("", &rows.lines().map(twice).collect::<String>()),
        None
    );
}
