//! The chip's `f32` answer against the host's `f64` one.

use std::fs;

use serde_json::Value;
use wearout::{Config, Log};

use crate::rig::{Bench, COSTS, GUESS, MAINTENANCE, Machine, ROOT, field, number};

/// Checks each of the host's keys that the console has too.
fn assert_same(reply: &str, config: &str, csv: &str) -> Value {
    let config: Config = config.parse().unwrap();
    let log = Log::parse("log.csv", csv.as_bytes(), config.log_options()).unwrap();
    let answer = serde_json::to_value(wearout::advise(&config, &log).unwrap()).unwrap();
    let plan = "status replace_at_age cost_rate failures shape_mean wear_out_probability extensions \
                extension_break_even periods period_length downtime_rate value";
    let unit = answer["units"].as_array().unwrap().last();
    let of_unit = unit
        .iter()
        .flat_map(|unit| ["age", "action", "due_age"].map(|key| (key, unit.get(key))));
    for (key, value) in plan
        .split(' ')
        .map(|key| (key, answer.get(key)))
        .chain(of_unit)
    {
        match value {
            Some(Value::Number(host)) => {
                let (host, chip) = (host.as_f64().unwrap(), number(reply, key));
                assert!(
                    (chip - host).abs() <= 1e-3 * host.abs(),
                    "{key}: host {host}, {reply}"
                );
            }
            Some(host) => assert_eq!(field(reply, key), host.as_str().unwrap_or("null"), "{key}"),
            None => assert!(!reply.contains(&format!(" {key}=")), "{reply}"),
        }
    }
    answer
}

fn replayed(config: &str, csv: &str) -> Value {
    let bench = Bench::with(&[("config.toml", config), ("log.csv", csv)]);
    let reply = bench.run("--config config.toml log.csv", "").pop().unwrap();
    let answer = assert_same(&reply, config, csv);
    if let Some(host) = answer["replace_at_age"].as_f64() {
        println!(
            "relative difference: {:e}",
            number(&reply, "replace_at_age") / host - 1.0
        );
    }
    answer
}

#[test]
fn with_no_arguments_it_tells_of_a_pump_in_plain_words() {
    let run = Bench::with(&[]).try_run("", "");
    assert_eq!(run.status, Some(0), "{}", run.messages);
    assert!(!run.messages.contains("INFO"), "{}", run.messages);
    let example = format!("{ROOT}/firmware-example/pump");
    let config = wearout::Config::read(format!("{example}.toml")).unwrap();
    let log = wearout::Log::read(&[format!("{example}.csv")], config.log_options()).unwrap();
    let left = wearout::advise(&config, &log).unwrap().units()[0].time_left();
    let ending = format!(
        "The pump has now run for 2400 hours. Replace it in {:.0} hours.",
        left.unwrap()
    );
    assert_eq!(run.lines.last(), Some(&ending));
    let uncounted = |line: &&String| line.contains("failure, not counted");
    assert_eq!(run.lines.iter().filter(uncounted).count(), 2);
}

#[test]
fn the_papers_example_is_one_flag_away() {
    let run = Bench::with(&[]).try_run("--paper", "");
    assert_eq!(run.status, Some(0), "{}", run.messages);
    let read = |kind| fs::read_to_string(format!("{ROOT}/host/examples/extended-warranty.{kind}"));
    assert_same(
        run.lines.last().unwrap(),
        &read("toml").unwrap(),
        &read("csv").unwrap(),
    );

    let replies = run.lines.iter().filter(|line| line.starts_with("ok "));
    let mut ages: Vec<_> = replies
        .map(|reply| field(reply, "replace_at_age"))
        .collect();
    ages.dedup();
    assert_eq!(ages.len(), 22, "each event moves the decision");
    assert!(
        run.messages
            .contains("INFO age 0.23886, failures 1: Replace at"),
        "{}",
        run.messages
    );
}

#[test]
fn generated_logs_give_the_hosts_replacement_age() {
    for (seed, scale, shape, lives) in [
        (1, 1200.0, 2.2, 1),
        (2, 0.004, 1.5, 6),
        (3, 9e4, 3.5, 2),
        (4, 3e7, 2.0, 4),
        (5, 50.0, 2.6, 15),
    ] {
        let config = GUESS.replace("2000", &format!("{:e}", 1.5 * scale)) + COSTS;
        let csv = Machine {
            scale,
            shape,
            lives,
            maintained: false,
        }
        .csv(&[seed, seed + 10]);
        assert_eq!(replayed(&config, &csv)["status"], "replace-at");
    }
}

#[test]
fn each_belief_gives_the_hosts_plan() {
    for (prior, status) in [
        ("kind = 'known', scale = 1200, shape = 2.5", "replace-at"),
        ("kind = 'known', scale = 1200, shape = 0.9", "keep-running"),
        (
            "kind = 'non-informative', shape_min = 0.5, shape_max = 5, cells = 30",
            "replace-at",
        ),
    ] {
        let answer = replayed(
            &format!("prior = {{ {prior} }}\n{COSTS}"),
            &Machine::PUMP.csv(&[6]),
        );
        assert_eq!(answer["status"], status);
    }
}

#[test]
fn each_policy_gives_the_hosts_plan() {
    let extended = "warranty = { kind = 'minimal-repair', length = 500, failure_cost = 50, \
                    extension = { length = 250, price = 400, max_count = 6 } }\n";
    let renewing = "warranty = { kind = 'replacement-repair', replacement_length = 300, \
                    repair_length = 500, pro_rata = true }\n";
    let rising =
        "costs = { replacement = 9000, repair = 600, repair_per_age = 0.4, failure = 100 }\n";
    let downtime = "downtime = { replacement = 48, repair = 20, maintenance = 1, weight = 0.4 }\n";
    for parts in [
        &[COSTS, &extended.replace("max_count", "count")][..],
        &[COSTS, extended],
        &[COSTS, renewing],
        &[rising],
        &[COSTS, MAINTENANCE],
        &[COSTS, downtime],
        &[rising, extended, MAINTENANCE],
        &[
            rising,
            &renewing.replace("true", "false"),
            &MAINTENANCE.replace('6', "3"),
            downtime,
        ],
    ] {
        let config = GUESS.to_owned() + &parts.concat();
        let machine = Machine {
            lives: 2,
            maintained: config.contains("restoration"),
            ..Machine::PUMP
        };
        let answer = replayed(&config, &machine.csv(&[7]));
        assert_eq!(answer["status"], "replace-at");
    }
}
