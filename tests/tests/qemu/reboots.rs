//! Resets, separate boots, and flash that is not as it was left.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::rig::{Bench, COSTS, GUESS, MAINTENANCE, Machine, field};

const CONSOLE: &str = "--paper --flash flash.bin --console";

fn bench() -> Bench {
    Bench::with(&[(
        "config.toml",
        &[GUESS, COSTS, &MAINTENANCE.replace('6', "2")].concat(),
    )])
}

#[test]
fn resets_and_separate_boots_give_the_replies_of_an_unbroken_run() {
    // Long enough to fill a bank.
    let events = Machine {
        lives: 30,
        maintained: true,
        ..Machine::PUMP
    }
    .commands(1);
    assert!(events.len() > 340);
    let unbroken = bench().run("--config config.toml --console", events.concat());
    assert_eq!(unbroken.len(), events.len());

    let (bench, mut broken) = (bench(), Vec::new());
    bench.run(&format!("--config config.toml {CONSOLE}"), "");
    for (boot, events) in events.chunks(events.len() / 5 + 1).enumerate() {
        // The configuration stays, whether it is given again or not.
        let config = if boot == 1 {
            "--config config.toml"
        } else {
            ""
        };
        // A start takes longer as the bank fills, so the later boots reset less often.
        let batches = events.chunks(if boot == 0 { 1 } else { 12 });
        let input: String = batches
            .map(|events| events.concat() + "reset\r\n")
            .collect();
        for reply in bench.run(&format!("{config} {CONSOLE}"), input) {
            if reply.starts_with("ok storage=intact ") {
                assert_eq!(field(&reply, "sequence"), broken.len().to_string());
            } else {
                broken.push(reply);
            }
        }
    }
    assert_eq!(broken, unbroken);
}

#[test]
fn an_event_whose_reply_was_seen_outlives_a_killed_run() {
    let bench = bench();
    let mut child = bench.spawn(CONSOLE, Stdio::null());
    child
        .stdin
        .as_mut()
        .unwrap()
        .write_all(b"failure 0.5\n")
        .unwrap();
    let reply = BufReader::new(child.stdout.as_mut().unwrap())
        .lines()
        .next()
        .unwrap()
        .unwrap();

    let second = bench.try_run(CONSOLE, "");
    assert_eq!(second.status, Some(2));
    assert!(second.messages.contains("another run is using it"));

    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(bench.run(CONSOLE, "advice\n"), [reply]);
}

#[test]
fn flash_that_is_not_a_whole_history_is_reported() {
    let bench = bench();
    bench.write("flash.bin", [0; 32_768]);
    let replies = bench.run(CONSOLE, "status\nfailure 1\nfailure 2\nfailure 3\n");
    assert_eq!(field(&replies[0], "storage"), "zeroed");

    // Both copies of the last event but one.
    let mut damaged = bench.read("flash.bin");
    let end = damaged.iter().rposition(|&byte| byte != 0xFF).unwrap();
    damaged[end - 75..end - 45].fill(0x55);
    for (image, found, remedy, failures) in [
        (damaged, "damaged", "salvage", "1"),
        (vec![0x5A; 32_768], "foreign", "erase", "0"),
    ] {
        bench.write("flash.bin", &image);
        let replies = bench.run(CONSOLE, "failure 4\nreset\n");
        assert!(
            replies[0].starts_with(&format!("error storage holds {found} data")),
            "{replies:?}"
        );
        assert_eq!(bench.read("flash.bin"), image);
        let replies = bench.run(CONSOLE, format!("{remedy} history\nreset\n"));
        assert_eq!(
            (
                field(&replies[1], "storage"),
                field(&replies[1], "failures")
            ),
            ("intact", failures)
        );
    }
}

#[test]
fn a_default_configuration_and_earlier_events_are_noted() {
    let bench = Bench::with(&[
        ("first.csv", "unit,age,event\na,200,failure\n"),
        ("second.csv", "unit,age,event\na,400,failure\n"),
    ]);
    for (log, notes) in [("first.csv", [true, false]), ("second.csv", [false, true])] {
        let run = bench.try_run(&format!("--flash flash.bin {log}"), "");
        assert_eq!(run.status, Some(0), "{}", run.messages);
        let said = ["pump.toml", "already has events"];
        assert_eq!(said.map(|note| run.messages.contains(note)), notes);
        let is_dialogue = |line: &String| line.starts_with("> ") || line.starts_with("ok ");
        assert!(run.lines.iter().all(is_dialogue), "{:?}", run.lines);
    }
}

#[test]
fn the_golden_image_opens_on_the_chip() {
    let bench = bench();
    bench.write(
        "flash.bin",
        include_bytes!("../../../core/tests/device/golden/v1.flash"),
    );
    let golden = include_str!("../../../core/tests/device/golden/v1.dump");
    let dump = bench.run(CONSOLE, "dump\n").remove(0);
    assert_eq!(
        dump.split(" evidence=").next(),
        golden.split(" evidence=").next()
    );
}
