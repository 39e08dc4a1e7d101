//! Floods, noise and bad arguments.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::time::Duration;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::rig::{Bench, COSTS, GUESS, ROOT, field};

#[test]
fn a_flood_loses_nothing_across_erases() {
    let line = |count: usize| {
        format!(
            "{} {count} sequence={count}\r\n",
            ["age", "failure"][count % 2]
        )
    };
    let input: String = (1..=1500).map(line).collect();
    let replies = Bench::with(&[]).run("--paper --console", input + "status");
    assert_eq!(replies.len(), 1501);
    for (reply, count) in replies.iter().zip(1..=1500) {
        assert_eq!(field(reply, "sequence"), count.to_string());
    }
    assert_eq!(field(&replies[1500], "failures"), "750");
}

#[test]
fn a_reader_that_pauses_loses_nothing() {
    let bench = Bench::with(&[]);
    let mut child = bench.spawn("--console", Stdio::null());
    // Far more comes back than a pipe holds.
    child
        .stdin
        .take()
        .unwrap()
        .write_all("dump\n".repeat(150).as_bytes())
        .unwrap();
    let mut replies = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap);
    let first = replies.next().unwrap();
    std::thread::sleep(Duration::from_secs(8));
    assert_eq!(replies.collect::<Vec<_>>(), vec![first; 149]);
    assert!(child.wait().unwrap().success());
}

#[test]
fn each_line_of_noise_gets_one_error_and_changes_nothing() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut input = b"\xEF\xBB\xBFfailure 0.5\ndump\n\n \t\r\n".to_vec();
    for len in (1..100).chain([20_000]) {
        let noise = std::iter::repeat_with(|| random.random::<u8>());
        input.extend(noise.filter(|byte| !b"\r\n\t ".contains(byte)).take(len));
        input.push(b'\n');
    }
    input.extend(b"failure 1e99\nfailure 0.6x\nreset 1\nage 0.4\ndump\n");
    let replies = Bench::with(&[]).run("--paper --console", input);
    let [_, before, errors @ .., after] = &replies[..] else {
        panic!("{replies:?}")
    };
    assert_eq!(
        errors
            .iter()
            .filter(|reply| reply.starts_with("error "))
            .count(),
        104
    );
    assert_eq!(
        (errors.len(), field(after, "failures"), after),
        (104, "1", before)
    );
}

#[test]
fn bad_arguments_get_status_2_and_no_replies() {
    let large = GUESS.replace(" }", ", cells = 45 }") + COSTS;
    let bench = Bench::with(&[("large.toml", &large), ("notes.txt", "not an image")]);
    for (arguments, message) in [
        ("--config large.toml --console", "this controller holds 32"),
        ("--config missing.toml", "missing.toml"),
        (
            "--flash notes.txt --console",
            "it has 12 bytes and a flash image has 32768",
        ),
        ("log.csv --console", "not both"),
        ("--fast", "unknown option"),
    ] {
        let run = bench.try_run(arguments, "advice\n");
        assert_eq!((run.status, run.lines.len()), (Some(2), 0), "{arguments}");
        assert!(run.messages.contains(message), "{}", run.messages);
    }
    assert_eq!(bench.read("notes.txt"), b"not an image");
}

#[test]
fn the_deepest_commands_fit_the_stack() {
    let golden =
        |kind| std::fs::read(format!("{ROOT}/core/tests/device/golden/v1.{kind}")).unwrap();
    let mut damaged = golden("flash");
    damaged[15 * 1024..16 * 1024].fill(0);
    let bench = Bench::with(&[]);
    bench.write("flash.bin", damaged);
    // The golden history has a warranty, maintenance and inherited evidence.
    let input = [
        &b"salvage history\nreset\ndump\nforecast 100\ninherit none\nset prior.cells=32\n"[..],
        b"set downtime.replacement=48 downtime.repair=6 downtime.weight=0.3\nerase history\n",
        &golden("commands"),
    ];
    let input = String::from_utf8(input.concat()).unwrap();
    // Its evidence was exported for another device, so it comes before any event.
    let events = ["failure", "maintenance", "replacement", "age", "start"];
    let lines = input
        .lines()
        .filter(|line| !events.iter().any(|name| line.starts_with(name)));
    let input = lines.collect::<Vec<_>>().join("\n");

    let run = bench.try_run(
        "--flash flash.bin --console --stack",
        input + "\nmaintenance 900",
    );
    assert_eq!(
        run.status,
        Some(0),
        "an overflow locks the chip up: {}",
        run.messages
    );
    assert!(
        run.lines.iter().all(|reply| reply.starts_with("ok ")),
        "{:?}",
        run.lines
    );
    let used = (run.messages.lines()).find_map(|line| line.strip_prefix("stack.bytes: "));
    assert!(used.unwrap().parse::<u32>().unwrap() < 6 * 1024);
}
