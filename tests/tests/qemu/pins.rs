//! The example's wiring: real pins and a real timer, in real time.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::time::Instant;

use crate::rig::{Bench, field, number};

#[test]
fn the_pins_age_the_unit_log_faults_and_light_the_lamp() {
    // Service is due at 1000·√4 hours.
    let config = "prior = { kind = 'known', scale = 1000, shape = 2 }\n\
                  costs = { replacement = 400, repair = 100 }";
    let bench = Bench::with(&[("config.toml", config)]);
    let mut child = bench.spawn("--config config.toml --pins", Stdio::null());
    let mut replies = BufReader::new(child.stdout.take().unwrap()).lines();
    let mut ask = |line: &str| {
        writeln!(child.stdin.as_mut().unwrap(), "{line}").unwrap();
        replies.next().unwrap().unwrap()
    };
    // The machine may be busy, so this waits for what must happen and not for a set time.
    let mut until = |orders: &str, question: &str, test: &dyn Fn(&str) -> bool| {
        orders
            .lines()
            .for_each(|order| assert!(ask(order).starts_with("ok ")));
        let mut answers = (0..600).map(|_| (ask("!wait 0.05"), ask(question)).1);
        answers
            .find(|answer| test(answer))
            .unwrap_or_else(|| panic!("in vain after {orders}"))
    };
    let (on, off) = (
        |reply: &str| reply == "ok lamp=on",
        |reply: &str| reply == "ok lamp=off",
    );

    assert_eq!(field(&until("!wait 0.3", "status", &|_| true), "age"), "0");
    let started = Instant::now();
    let seconds = |reply: &str| number(reply, "age") * 3600.0;
    until("!running on", "status", &|reply| seconds(reply) > 1.0);
    let stopped = until("!running off\n!wait 0.3", "status", &|_| true);
    assert!(seconds(&stopped) < started.elapsed().as_secs_f64());
    assert_eq!(
        field(&until("!wait 0.3\nreset", "status", &|_| true), "age"),
        field(&stopped, "age")
    );

    until("!wait 0.5\n!fault on", "status", &|reply| {
        field(reply, "failures") == "1"
    });
    assert_eq!(
        field(&until("!wait 0.5", "status", &|_| true), "failures"),
        "1"
    );

    until("age 1950", "!lamp", &on);
    until("", "!lamp", &off);
    until("age 1999.999\n!running on", "advice", &|reply| {
        number(reply, "time_left") < 0.0
    });
    until("", "!lamp", &on);
    assert!((0..8).all(|_| on(&until("!wait 0.1", "!lamp", &|_| true))));
    until("replacement now", "!lamp", &off);

    drop(child.stdin.take());
    assert!(child.wait().unwrap().success());
}
