//! Dumps from controllers on mock flash, read by the host.

mod differing;
#[path = "../../../core/tests/device/flash.rs"]
#[allow(dead_code, reason = "the core's tests use more of it")]
mod flash;

use wearout::{Config, Fleet, Log, Question};
use wearout_core::console::Console;
use wearout_core::controller::Controller;
use wearout_core::{Costs, Event, Policy, Prior, Settings};

const CONFIG: &str = "
    prior = { kind = 'gamma-beta', reference_age = 2000, expected_failures = 3, strength = 2 }
    costs = { replacement = 9000, repair = 1200 }";
const GOLDEN_CONFIG: &str = "
    costs = { replacement = 9000, repair = 1200 }
    warranty = { kind = 'replacement-repair', replacement_length = 100, repair_length = 400 }
    maintenance = { cost = 300, restoration = 0.75, max_periods = 4 }
    [prior]
    kind = 'non-informative'
    shape_min = 0.5
    shape_max = 4.5
    cells = 12";
const GOLDEN_DUMP: &str = include_str!("../../../core/tests/device/golden/v1.dump");
/// The golden dump's device with a log that is no longer whole.
const GOLDEN_EVIDENCE: &str = include_str!("v1.evidence");

/// Lives with three failures each.
fn life(device: u64, lives: u32) -> impl Iterator<Item = Event<f32>> {
    (0..lives).flat_map(move |life| {
        let shift = (device as f32).mul_add(17.0, (life % 50) as f32);
        [900.0, 1700.0, 2200.0]
            .map(|age| Event::Failure(age + shift))
            .into_iter()
            .chain([Event::Replacement(2500.0)])
    })
}

fn dump(device: u64, lives: u32) -> String {
    dump_of(device, life(device, lives))
}

fn dump_of(device: u64, events: impl Iterator<Item = Event<f32>>) -> String {
    dump_after(device, events, "")
}

/// The dump of a controller that has recorded `events` and then obeyed the console's `lines`.
fn dump_after(device: u64, events: impl Iterator<Item = Event<f32>>, lines: &str) -> String {
    let prior = Prior::gamma_beta(2000.0, 3.0, 2.0).unwrap();
    let settings = Settings::of(&prior, &Policy::new(Costs::new(9000.0, 1200.0).unwrap()));
    let flash = flash::Flash::<4, 1024>::blank(32);
    let mut controller = Controller::<_, 32>::open(flash, 0..32_768, &settings, device).unwrap();
    events.for_each(|event| controller.record(event).unwrap());
    let (mut console, mut reply) = (Console::new(), String::new());
    for byte in lines.bytes().chain(*b"\ndump\n") {
        console.feed(byte, &mut controller, &mut reply).unwrap();
    }
    assert!(!reply.contains("error "), "{reply}");
    reply.split_off(reply.find("ok dump=").unwrap())
}

fn fleet(files: &[&str]) -> Result<Fleet, String> {
    let mut fleet = Fleet::default();
    for (file, number) in files.iter().zip(1..) {
        fleet
            .add(&format!("file{number}"), file.as_bytes())
            .map_err(|error| error.to_string())?;
    }
    Ok(fleet)
}

/// The failures and the replacement age.
fn advice(config: &str, fleet: &Fleet, csv: &str) -> Result<(u32, f64), String> {
    let config: Config = config.parse().unwrap();
    let log = Log::parse(
        "log.csv",
        format!("unit,age,event\n{csv}").as_bytes(),
        config.log_options(),
    );
    let answer = Question::new(&config, &log.unwrap())
        .with_fleet(fleet)
        .answer()
        .map_err(|error| error.to_string())?;
    Ok((answer.failures(), answer.plan().replace_at_age().unwrap()))
}

/// Checks that `fleet` teaches what a log of the same lives does.
fn assert_teaches(config: &str, fleet: &Fleet, devices: &[(u64, u32)]) {
    let row = |device, event| match event {
        Event::Failure(age) => format!("{device},{age},failure\n"),
        _ => format!("{device},{},replacement\n", event.age()),
    };
    let rows = devices
        .iter()
        .flat_map(|&(id, lives)| life(id, lives).map(move |event| row(id, event)));
    let expected = advice(config, &Fleet::default(), &rows.collect::<String>()).unwrap();
    assert_close(advice(config, fleet, "spare,1e-9,end\n").unwrap(), expected);
}

fn assert_close(found: (u32, f64), expected: (u32, f64)) {
    assert!(
        found.0 == expected.0 && (found.1 / expected.1 - 1.0).abs() < 1e-5,
        "{found:?}, {expected:?}"
    );
}

#[test]
fn any_mix_of_dumps_and_evidence_files_counts_each_device_once() {
    let (old, new, full, unused) = (dump(1, 2), dump(1, 5), dump(2, 300), dump(3, 0));
    assert!(new.contains("log=whole") && full.contains("log=partial"));
    let merged = fleet(&[&old, &full]).unwrap().to_string();
    let expected = fleet(&[&new, &full, &unused]).unwrap();
    assert_teaches(CONFIG, &expected, &[(1, 5), (2, 300)]);
    for files in [
        &[&new, &merged, &old, &unused, &new][..],
        &[
            &[merged.as_str(), &unused, &merged, &new].concat(),
            &expected.to_string(),
        ],
    ] {
        let files: Vec<_> = files.iter().map(|file| file.as_str()).collect();
        assert_eq!(fleet(&files).unwrap().to_string(), expected.to_string());
    }
}

#[test]
fn a_whole_log_suits_any_grid_and_a_partial_one_says_why_not() {
    let finer = CONFIG.replace("strength = 2", "strength = 2, cells = 200");
    assert_teaches(&finer, &fleet(&[&dump(1, 5)]).unwrap(), &[(1, 5)]);
    let refusal = advice(&finer, &fleet(&[&dump(2, 300)]).unwrap(), "a,1,end\n").unwrap_err();
    assert!(
        refusal.starts_with("file1, line 1: device 0000000000000002: "),
        "{refusal}"
    );
    assert!(refusal.contains("another grid") && refusal.contains("no longer has every event"));
}

#[test]
fn a_dump_reads_the_same_however_a_terminal_saved_it() {
    let (dump, expected) = (dump(1, 2), fleet(&[&dump(1, 2)]).unwrap().to_string());
    let session = format!(
        "\u{feff}> dump\r\n[12:00:01] {}  \r\nerror what\r\n",
        dump.trim_end()
    );
    let wide = session.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [
        session.clone().into_bytes(),
        session.replace('\n', "").into_bytes(),
        wide,
    ] {
        let mut fleet = Fleet::default();
        fleet.add("capture", &bytes).unwrap();
        assert_eq!(fleet.to_string(), expected);
    }
}

#[test]
fn a_garbled_dump_is_never_passed_over() {
    let (good, other) = (dump(1, 2), dump(2, 1));
    for at in (3..good.trim_end().len()).step_by(3) {
        let mut bytes = good.clone().into_bytes();
        bytes[at] ^= 1;
        let garbled = String::from_utf8(bytes).unwrap();
        let refusal = fleet(&[&(other.clone() + &garbled)]).unwrap_err();
        assert!(
            refusal.starts_with("file1, line 2: the dump is cut short or garbled"),
            "{refusal}"
        );
    }
    assert!(fleet(&[&good[..good.len() - 4]]).is_err());
    assert!(fleet(&[&(good.trim_end().to_owned() + &other)]).is_err());
}

#[test]
fn other_files_are_refused_with_the_reason() {
    let merged = fleet(&[&dump(1, 1), &dump(2, 1)]).unwrap().to_string();
    let cut: Vec<_> = merged.lines().take(2).collect();
    for (file, reason) in [
        ("unit,age,event\n", "there is no dump in it"),
        (&cut.join("\n"), "it should hold 2 devices and has 1"),
        (&merged.replace("version=1", "version=3"), "later format"),
        (&resealed(&dump(1, 1), "dump=1", "dump=2"), "later format"),
        (
            &resealed(&dump(1, 1), "evidence=00", "evidence=01"),
            "contents are not valid",
        ),
    ] {
        assert!(fleet(&[file]).unwrap_err().contains(reason), "{reason}");
    }
    assert_eq!(
        fleet(&[&Fleet::default().to_string()])
            .unwrap()
            .devices()
            .count(),
        0
    );
}

/// `dump` with a change, and a checksum to match.
fn resealed(dump: &str, from: &str, to: &str) -> String {
    let text = dump[dump.find("dump=").unwrap()..dump.find(" crc=").unwrap()].replace(from, to);
    let shift = |crc: u32, _| crc >> 1 ^ if crc & 1 == 1 { 0xEDB8_8320 } else { 0 };
    let crc = !text.bytes().fold(u32::MAX, |crc, byte| {
        (0..8).fold(crc ^ u32::from(byte), shift)
    });
    format!("{text} crc={crc:08x}\n")
}

#[test]
fn two_histories_under_one_identity_are_refused_and_change_nothing() {
    let own = dump(1, 2);
    let twin = resealed(
        &dump(2, 2),
        "device=0000000000000002",
        "device=0000000000000001",
    );
    let forgetful = resealed(&dump(1, 1), "revision=", "revision=9");
    for other in [twin, forgetful] {
        let mut fleet = fleet(&[&own]).unwrap();
        let refusal = fleet
            .add("file2", (dump(3, 1) + &other).as_bytes())
            .unwrap_err()
            .to_string();
        assert!(
            refusal.starts_with("file1, line 1 and file2, line 2: "),
            "{refusal}"
        );
        assert_eq!(fleet.devices().collect::<Vec<_>>(), [1]);
    }
}

#[test]
fn a_later_dump_must_begin_with_the_whole_log_of_an_earlier_one() {
    use Event::{Age, Failure, Replacement, Start};
    let merged = |earlier: &[Event<f32>], later: &[Event<f32>]| {
        let [earlier, later] = [earlier, later].map(|events| dump_of(1, events.iter().copied()));
        let [forwards, backwards] = [[&earlier, &later], [&later, &earlier]]
            .map(|[first, second]| fleet(&[first, second]).map(|fleet| fleet.to_string()));
        assert_eq!(forwards.as_ref().ok(), backwards.as_ref().ok());
        forwards.map(|kept| assert_eq!(kept, fleet(&[&later]).unwrap().to_string()))
    };
    let running = [Failure(900.0), Age(1000.0)];
    for next in [
        Age(1100.0),
        Failure(1000.0),
        Replacement(1200.0),
        Start(1500.0),
    ] {
        assert_eq!(merged(&running, &[running[0], running[1], next]), Ok(()));
    }
    for refused in [
        merged(&[Failure(900.0)], &[Failure(400.0), Failure(1400.0)]),
        merged(&[Failure(900.0)], &[Replacement(900.0), Failure(900.0)]),
        merged(&running, &[Failure(900.0), Failure(950.0), Age(2000.0)]),
    ] {
        assert!(refused.unwrap_err().contains("not of one history"));
    }
}

#[test]
fn a_corrected_dump_replaces_older_ones_in_either_order() {
    let mistakes = "failure 400\nfailure 500\nfailure 9100";
    // With a whole log, and with one that has lost its oldest events.
    for lives in [2, 300] {
        let old = dump_after(1, life(1, lives), mistakes);
        let mended = format!("{mistakes}\nundo\nstrike 400\nage 910");
        let new = dump_after(1, life(1, lives), &mended);
        let clean = dump_after(1, life(1, lives), "failure 500\nage 910");
        let taught = |files: &[&str]| advice(CONFIG, &fleet(files).unwrap(), "a,1,end\n").unwrap();
        assert_close(taught(&[&old, &new]), taught(&[&clean]));
        assert_close(taught(&[&new, &old]), taught(&[&clean]));
        // Two events are gone, which one correction does not explain.
        let twin = resealed(&new, "corrections=2", "corrections=1");
        assert!(fleet(&[&old, &twin]).is_err());
        // Nor does a later dump have fewer corrections.
        let forgetful = resealed(&old, "revision=", "revision=99");
        assert!(fleet(&[&new, &forgetful]).is_err());
    }
}

#[test]
fn a_parts_failure_and_its_replacement_are_one_correction() {
    let lines =
        "set on_failure=replace costs.repair= costs.failure=20000\nfailure 700\nfailure 9100";
    let old = dump_after(1, life(1, 0), lines);
    let new = dump_after(1, life(1, 0), &format!("{lines}\nundo"));
    assert!(
        fleet(&[&old, &new])
            .unwrap()
            .to_string()
            .contains("events=failure:700,replacement:700 ")
    );
}

#[test]
fn a_run_in_and_a_hold_off_hold_across_a_merge() {
    let filter = "set failures.run_in=1000 failures.hold_off=600";
    let config = format!("{CONFIG}\nfailures = {{ run_in = 1000, hold_off = 600 }}");
    let old = dump(1, 5);
    // Of a life's three failures, the first is in the run-in and the last in the hold-off.
    for lives in [5, 200] {
        let rest = life(1, lives).skip(20).map(|event| match event {
            Event::Failure(age) => format!("\nfailure {age}"),
            _ => format!("\nreplacement {}", event.age()),
        });
        let new = dump_after(1, life(1, 5), &rest.fold(filter.to_owned(), |a, b| a + &b));
        assert!(new.contains(&format!(" failures={lives} ")));
        assert_eq!(new.contains("log=whole"), lives == 5);
        assert_teaches(&config, &fleet(&[&old, &new]).unwrap(), &[(1, lives)]);
    }
}

#[test]
fn a_refusal_has_its_file_and_line() {
    let text = dump(1, 1) + &dump(2, 1).replace("failure:", "failure:1");
    let error = Fleet::default()
        .add("visit.txt", text.as_bytes())
        .unwrap_err();
    assert_eq!((error.file(), error.line()), (Some("visit.txt"), Some(2)));
}

#[test]
fn version_1_dumps_and_evidence_files_open_whole() {
    let rows = "a,50,start\na,910.25,failure\na,1200,maintenance\na,2100,failure\na,3000,replacement\n\
                b,640,failure\nb,800,end\nb,900,start\nb,1000,maintenance\nb,1500,failure\n\
                b,1700,replacement\nc,10,start\nc,800,maintenance\nc,1033.3334,failure\n";
    let expected = advice(GOLDEN_CONFIG, &Fleet::default(), rows).unwrap();
    for golden in [GOLDEN_DUMP, GOLDEN_EVIDENCE] {
        assert_close(
            advice(
                GOLDEN_CONFIG,
                &fleet(&[golden]).unwrap(),
                "spare,1e-9,end\n",
            )
            .unwrap(),
            expected,
        );
    }
    assert!(
        fleet(&[GOLDEN_EVIDENCE])
            .unwrap()
            .to_string()
            .lines()
            .eq(GOLDEN_EVIDENCE.lines())
    );
}
