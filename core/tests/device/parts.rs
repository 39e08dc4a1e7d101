//! A controller for a part that is replaced when it fails.

use std::num::NonZeroU64;

use wearout_core::Event::{Age, Failure, Replacement};
use wearout_core::controller::{Error, Monitor};
use wearout_core::pins::Reading;

use crate::cuts::{Step, Trial};
use crate::rig::{Terminal, field, knowledge, log, taught};

fn part() -> Terminal {
    let mut terminal = Terminal::new();
    terminal.run(
        "stage prior.kind=gamma-beta prior.reference_age=2000 prior.expected_failures=1\n\
         stage prior.strength=2 prior.cells=4 on_failure=replace costs.replacement=100\n\
         stage costs.failure=900\ncommit 8",
    );
    terminal
}

#[test]
fn a_failure_starts_a_new_life_from_the_console_and_from_the_pins() {
    let (mut terminal, mut monitor) = (part(), Monitor::new(NonZeroU64::MIN, 0));
    assert_eq!(field(&terminal.run("failure 700"), "age"), "0");
    for reading in [Reading::new(500, 1), Reading::new(530, 1)] {
        monitor.update(reading, &mut terminal.controller).unwrap();
    }
    let mut terminal = Terminal::on(terminal.flash);
    let events = [Failure(700.0), Failure(500.0), Age(30.0)];
    let advisor = taught::<32>(terminal.controller.settings(), &events);
    assert_eq!(terminal.controller.evidence(), advisor.evidence());
    let rate = advisor.advice().unwrap().plan().run_to_failure_cost_rate();
    let reply = terminal.run("advice");
    assert_eq!(field(&reply, "run_to_failure_cost_rate").parse().ok(), rate);
    assert_eq!(
        field(&terminal.ask("dump"), "events"),
        "failure:700,replacement:700,failure:500,replacement:500,age:30"
    );

    // What happened stays as it was under other settings.
    terminal.run("set on_failure= costs.repair=5 prior.cells=5\nset prior.cells=4");
    assert_eq!(terminal.controller.evidence(), advisor.evidence());
}

#[test]
fn the_replacement_that_follows_a_failure_adds_nothing() {
    let mut terminal = part();
    terminal.run("failure 700\nreplacement 700 sequence=2\nreplacement 700 sequence=3");
    let events = [Failure(700.0), Replacement(700.0), Replacement(700.0)];
    assert_eq!(log(&terminal.controller), events);
}

#[test]
fn an_undo_takes_back_a_failure_with_its_replacement() {
    let (mut terminal, mut known) = (part(), Vec::new());
    for age in 1..=12 {
        known.push(knowledge(&terminal.controller).evidence);
        terminal.run(&format!("failure {age}00"));
    }
    assert_eq!(
        terminal.controller.strike(1200.0),
        Err(Error::NoSuchFailure)
    );
    while let Some(evidence) = known.pop() {
        terminal.controller.undo().unwrap();
        assert_eq!(terminal.controller.evidence(), &evidence);
    }
}

#[test]
fn no_cut_parts_a_failure_from_its_replacement() {
    let mut terminal = part();
    let step = Step::Record(Failure(700.0));
    let trial = Trial::of(&step, &mut terminal.controller, &terminal.flash);
    (0..=trial.bytes()).for_each(|at| assert_eq!(trial.cut(at).0.age(), 0.0));
}
