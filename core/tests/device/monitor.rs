//! Running time and faults become events, and the decision comes due.

use std::num::NonZeroU64;

use wearout_core::controller::{Error, Found, Monitor};
use wearout_core::pins::{Reading, Service};
use wearout_core::{Costs, Event, Policy, Prior, Settings, Weibull};

use crate::flash::Flash;
use crate::rig::{Terminal, field, log};

const HOUR: u64 = 31_250 * 3600;

fn monitor() -> Monitor {
    Monitor::new(NonZeroU64::new(HOUR).unwrap(), 100 * HOUR)
}

/// With scale 1000, shape 2 and a replacement at 4 repairs, the best age is 1000·√4.
fn due_at_2000() -> Terminal {
    let mut terminal = Terminal::new();
    let prior = Prior::known(Weibull::new(1000.0, 2.0).unwrap());
    let policy = Policy::new(Costs::new(400.0, 100.0).unwrap());
    terminal
        .controller
        .configure(&Settings::of(&prior, &policy))
        .unwrap();
    terminal
}

#[test]
fn service_comes_due_with_no_failure_and_a_replacement_clears_it() {
    let (mut terminal, mut monitor) = (due_at_2000(), monitor());
    for (hours, service) in [
        (0, Service::NotDue),
        (1899, Service::NotDue),
        (1901, Service::DueSoon),
        (1999, Service::DueSoon),
        (2001, Service::Overdue),
    ] {
        assert_eq!(
            monitor.update(Reading::new(hours * HOUR, 0), &mut terminal.controller),
            Ok(service)
        );
    }
    terminal.run("replacement now");
    let service = monitor.update(Reading::new(2004 * HOUR, 0), &mut terminal.controller);
    assert_eq!(service, Ok(Service::NotDue));
    assert_eq!(
        log(&terminal.controller),
        [Event::Replacement(2001.0), Event::Age(3.0)]
    );
}

#[test]
fn each_fault_is_one_failure_and_takes_no_sequence_number() {
    let (mut terminal, mut monitor) = (Terminal::new(), monitor());
    for faults in [1, 1, 3, 3, 3, 3] {
        monitor
            .update(Reading::new(HOUR / 2, faults), &mut terminal.controller)
            .unwrap();
    }
    assert_eq!(log(&terminal.controller), [Event::Failure(0.5); 3]);
    assert_eq!(
        (
            monitor.advice().unwrap().failures(),
            terminal.controller.sequence()
        ),
        (3, 0)
    );
}

#[test]
fn a_fault_at_age_zero_is_reported_once() {
    let (mut terminal, mut monitor) = (Terminal::new(), monitor());
    let mut update = || monitor.update(Reading::new(0, 1), &mut terminal.controller);
    assert_eq!(
        update(),
        Err(Error::Advisor(wearout_core::Error::DeadOnArrival))
    );
    assert_eq!(update(), Ok(Service::NotDue));
}

#[test]
fn the_age_is_stored_once_per_interval_and_before_a_reset() {
    let (mut terminal, mut monitor) = (due_at_2000(), monitor().with_checkpoint_every(HOUR / 4));
    let start = terminal.controller.revision();
    for minute in 0..=70 {
        monitor
            .update(
                Reading::new(minute * HOUR / 60, 0),
                &mut terminal.controller,
            )
            .unwrap();
    }
    assert_eq!(terminal.controller.revision() - start, 4);
    let stored = |terminal: &Terminal| Terminal::on(terminal.flash.clone()).controller.age();
    assert_eq!(stored(&terminal), 1.0);
    assert_eq!(
        field(&terminal.ask("advice"), "age").parse(),
        Ok(70.0_f32 / 60.0)
    );
    assert_eq!(terminal.send(b"reset\n"), "");
    assert_eq!(stored(&terminal), 70.0 / 60.0);
}

#[test]
fn short_runs_between_reboots_add_up_after_twenty_years() {
    // An f32 moves in steps of 56 seconds here, so each run alone would round to nothing.
    let mut terminal = due_at_2000();
    terminal.run("age 175320");
    for _ in 0..360 {
        terminal = Terminal::on(terminal.flash);
        monitor()
            .update(Reading::new(HOUR / 360, 0), &mut terminal.controller)
            .unwrap();
        terminal.controller.checkpoint().unwrap();
    }
    assert_eq!(terminal.controller.age(), 175_321.0);
}

/// The guide's prior, with a history that is overdue at 3400 hours.
fn worn_pump() -> Terminal {
    let mut terminal = Terminal::new();
    terminal.run("set maintenance.cost= maintenance.restoration= maintenance.max_periods=");
    for age in [870, 1530, 2100, 2500, 2800, 3000, 3200, 3400] {
        terminal.run(&format!("failure {age}"));
    }
    terminal
}

/// What a monitor that has just started says after `hours` of running.
fn after(hours: u64, mut monitor: Monitor, terminal: &mut Terminal) -> Service {
    let reading = Reading::new(hours * HOUR, 0);
    monitor.update(reading, &mut terminal.controller).unwrap()
}

#[test]
fn without_advice_it_calls_for_a_person_and_says_why() {
    let (mut terminal, mut monitor) = (Terminal::new(), monitor().with_latch());
    terminal.run("stage prior.kind=non-informative costs.replacement=4e6 costs.repair=1\ncommit 3");
    let mut update = |terminal: &mut Terminal| {
        let service = monitor.update(Reading::new(HOUR, 0), &mut terminal.controller);
        (service, monitor.problem(), monitor.advice().is_some())
    };
    let cause = Error::Advisor(wearout_core::Error::NoFailureYet);
    assert_eq!(
        update(&mut terminal),
        (Ok(Service::Overdue), Some(cause), false)
    );
    terminal.run("failure 5000");
    assert_eq!(update(&mut terminal), (Ok(Service::NotDue), None, true));
}

#[test]
fn a_latch_holds_across_reboots_while_the_advice_moves_away() {
    for release in ["replacement now", "acknowledge", "erase history"] {
        let mut terminal = worn_pump();
        assert_eq!(
            after(0, monitor().with_latch(), &mut terminal),
            Service::Overdue
        );
        // A long run with no failure says that the unit does not wear after all.
        assert_eq!(after(20_000, monitor(), &mut terminal), Service::NotDue);
        terminal.run("failure now\nset costs.repair=1100");
        let mut terminal = Terminal::on(terminal.flash);
        assert_eq!(
            after(1, monitor().with_latch(), &mut terminal),
            Service::Overdue
        );
        assert_eq!(field(&terminal.ask("status"), "latched"), "overdue");

        terminal.run(release);
        let mut terminal = Terminal::on(terminal.flash);
        assert_eq!(terminal.controller.latched(), Service::NotDue);
        assert_eq!(
            after(1, monitor().with_latch(), &mut terminal),
            Service::NotDue
        );
    }
}

#[test]
fn an_acknowledgement_does_not_hide_a_job_that_is_still_due() {
    let mut terminal = due_at_2000();
    for (hours, service) in [(1950, Service::DueSoon), (100, Service::Overdue)] {
        assert_eq!(after(hours, monitor().with_latch(), &mut terminal), service);
        terminal.run("acknowledge");
        assert_eq!(after(0, monitor().with_latch(), &mut terminal), service);
        let revision = terminal.controller.revision();
        after(0, monitor().with_latch(), &mut terminal);
        assert_eq!(terminal.controller.revision(), revision);
    }
}

#[test]
fn an_undo_puts_the_latch_back_as_it_was() {
    let mut terminal = due_at_2000();
    terminal.run("age 9100");
    after(0, monitor().with_latch(), &mut terminal);
    terminal.run("replacement now\nundo");
    assert_eq!(terminal.controller.latched(), Service::Overdue);
    terminal.run("undo");
    assert_eq!(
        after(0, monitor().with_latch(), &mut terminal),
        Service::NotDue
    );
}

#[test]
fn a_locked_controller_counts_from_its_erase() {
    let (mut terminal, mut monitor) = (Terminal::on(Flash::holding(vec![0x5A; 32_768])), monitor());
    let locked = monitor.update(Reading::new(5 * HOUR, 1), &mut terminal.controller);
    assert_eq!(locked, Err(Error::Locked(Found::Foreign)));
    terminal.run("erase history");
    monitor
        .update(Reading::new(7 * HOUR, 1), &mut terminal.controller)
        .unwrap();
    assert_eq!(log(&terminal.controller), [Event::Age(2.0)]);
}
