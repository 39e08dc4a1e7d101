//! Snapshots are read as dumps are, and say what a log of the same events says.

use wearout::{Config, Fleet, Log, Question};
use wearout_core::snapshot::{self, TwoSlots};
use wearout_core::{Advisor, Event, Key, Settings, Value};

const PRIOR: &str =
    "prior = { kind = 'gamma-beta', reference_age = 2000, expected_failures = 3, strength = 1 }\n";
const PUMP: &str = "costs = { replacement = 9000, repair = 1200 }
    failures = { run_in = 20, hold_off = 1 }";
const SLOT: usize = snapshot::size_without_maintenance(32);

fn config(policy: &str) -> Config {
    format!("{PRIOR}{policy}").parse().unwrap()
}

/// The two slots of a chip that has seen these failures and then run on to `age`.
fn slots(config: &Config, device: u64, failures: &[f32], age: f32) -> Vec<u8> {
    let mut settings = Settings::new();
    for key in Key::ALL {
        match config.settings().get(*key) {
            Some(Value::Number(number)) => {
                settings.set(*key, Value::Number(number as f32)).unwrap()
            }
            Some(Value::Word(word)) => settings.set(*key, Value::Word(word)).unwrap(),
            _ => {}
        }
    }
    let advisor = Advisor::<f32, 32>::new(settings.prior().unwrap(), settings.policy().unwrap());
    let mut asset = TwoSlots::new(advisor.unwrap(), device);
    while asset.slot_to_restore().is_some() {
        asset.restore(&[]).unwrap();
    }
    let (mut memory, mut buffer) = ([[0xFF; SLOT]; 2], [0xFF; SLOT]);
    let mut store = |write: snapshot::PendingWrite<'_>| {
        memory[write.slot().index()].copy_from_slice(write.whole_buffer());
        write.done();
    };
    for &age in failures {
        store(asset.record(Event::Failure(age), &mut buffer).unwrap());
    }
    asset.run_to(age).unwrap();
    store(asset.checkpoint(&mut buffer).unwrap());
    memory.concat()
}

fn fleet(files: &[&[u8]]) -> Result<Fleet, String> {
    let mut fleet = Fleet::default();
    for file in files {
        fleet.add("file", file).map_err(|error| error.to_string())?;
    }
    Ok(fleet)
}

#[track_caller]
fn assert_says(config: &Config, fleet: &Fleet, rows: &str) {
    let text = format!("unit,age,event\n{}", rows.replace(' ', "\n"));
    let log = Log::parse("log.csv", text.as_bytes(), config.log_options()).unwrap();
    let want = wearout::advise(config, &log).unwrap();
    let got = Question::new(config, &Log::default())
        .with_fleet(fleet)
        .answer()
        .unwrap();
    assert_eq!(got.failures(), want.failures());
    assert!((got.plan().cost_rate() / want.plan().cost_rate() - 1.0).abs() < 1e-5);
}

#[test]
fn an_image_of_two_assets_says_what_their_log_says() {
    let config = config(PUMP);
    let first = slots(&config, 1, &[0.5, 870.0, 870.5, 1530.0], 1900.0);
    let image = [
        &first[..],
        &slots(&config, 2, &[2100.0], 2600.0),
        &[0xFF; 100],
    ]
    .concat();
    let earlier = slots(&config, 1, &[0.5, 870.0], 900.0);
    let rows = "A,870,failure A,1530,failure A,1900,end B,2100,failure B,2600,end";
    for files in [[&image[..], &earlier], [&earlier, &image], [&image, &first]] {
        let fleet = fleet(&files).unwrap();
        assert_eq!(fleet.devices().collect::<Vec<_>>(), [1, 2]);
        assert_says(&config, &fleet, rows);
    }
}

#[test]
fn the_latest_failure_of_a_part_ends_its_life() {
    let config = config("on_failure = 'replace'\ncosts = { replacement = 100, failure = 450 }");
    let fleet = fleet(&[&slots(&config, 1, &[900.0], 1000.0)]).unwrap();
    assert_says(&config, &fleet, "A,900,failure B,1000,end");
}

#[test]
fn text_in_the_usual_forms_and_an_evidence_file_give_the_same() {
    let image = slots(&config(PUMP), 1, &[870.0], 900.0);
    let file = fleet(&[&image]).unwrap().to_string();
    assert!(file.starts_with("wearout-evidence version=2 devices=1\nsnapshot=5745415201"));
    let latest = &image[SLOT..];
    for text in [
        file.clone(),
        format!(
            "WEARING OUT\r\n12:00:01 snapshot={} ok\r\n",
            hex::encode_upper(latest)
        ),
        format!("INFO {latest:02x?}\n"),
        format!("{latest:#x?}").replace('\n', ""),
        hex::encode(&image),
    ] {
        assert_eq!(fleet(&[text.as_bytes()]).unwrap().to_string(), file);
    }
    let dump = include_bytes!("../../examples/pump.dump");
    let mixed = fleet(&[dump, &image]).unwrap().to_string();
    assert_eq!(fleet(&[mixed.as_bytes()]).unwrap().devices().count(), 2);
    assert!(fleet(&[dump]).unwrap().to_string().contains("version=1"));
}

#[test]
fn a_stored_evidence_file_of_version_2_opens_whole() {
    let stored = include_str!("v2.evidence");
    let fleet = fleet(&[stored.as_bytes()]).unwrap();
    let rows = "A,870,failure A,1530,failure A,2100,failure A,2500,failure A,2800,failure \
        A,3000,end B,1240,failure B,1980,failure B,2400,end";
    assert_says(&config(PUMP), &fleet, rows);
    assert_eq!(fleet.to_string(), stored);
}

#[test]
fn damage_is_passed_over_only_where_the_chip_passes_over_it() {
    let config = config(PUMP);
    let mut image = [
        slots(&config, 1, &[870.0], 900.0),
        slots(&config, 2, &[], 50.0),
    ]
    .concat();
    image[SLOT + 100] ^= 1;
    assert_says(
        &config,
        &fleet(&[&image]).unwrap(),
        "A,870,failure B,50,end",
    );
    let line = hex::encode(&image[..SLOT]);
    image[100] ^= 1;
    let garbled = format!("snapshot=0{}", &line[1..]);
    for file in [
        &image[..],
        &image[..50],
        &line.as_bytes()[..201],
        garbled.as_bytes(),
    ] {
        assert!(fleet(&[file]).unwrap_err().contains("cut short or damaged"));
    }
}

#[test]
fn snapshots_that_do_not_fit_are_refused_with_the_cause() {
    let (filtered, plain) = (
        config(PUMP),
        config("costs = { replacement = 9, repair = 1 }"),
    );
    let [one, twin] = [870.0, 400.0].map(|age| slots(&filtered, 1, &[age], 900.0));
    assert!(
        fleet(&[&one, &twin])
            .unwrap_err()
            .contains("not of one history")
    );
    let answer = Question::new(&plain, &Log::default())
        .with_fleet(&fleet(&[&one]).unwrap())
        .answer();
    let message = answer.unwrap_err().to_string();
    assert!(
        message.contains("failures.run_in") && message.contains("its firmware"),
        "{message}"
    );
}
