//! `undo` and `strike`, against an advisor that never heard of the mistake.

use std::num::NonZeroU64;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use wearout_core::Event;
use wearout_core::controller::{Error, Monitor};
use wearout_core::pins::Reading;

use crate::flash::Flash;
use crate::rig::{
    TINY_PAGES, Terminal, Tiny, assert_close, defaults, events, field, knowledge, log, open,
    settings, sifted, taught,
};

fn is_end_of_life(event: &Event<f32>) -> bool {
    matches!(event, Event::Replacement(_))
}

#[test]
fn a_mistyped_age_leaves_no_trace() {
    let (mut clean, mut mended) = (Terminal::new(), Terminal::new());
    let expected = clean.run("failure 400\nfailure 910");
    mended.run("failure 400\nfailure 9100");
    assert_eq!(field(&mended.run("undo"), "age"), "400");
    let reply = mended.run("failure 910");
    assert_eq!(reply.replace("sequence=4", "sequence=2"), expected);
    assert_eq!(mended.controller.evidence(), clean.controller.evidence());
    assert_eq!(log(&mended.controller), log(&clean.controller));
}

#[test]
fn eight_events_can_be_undone_at_any_point_of_a_history() {
    let (flash, events) = (Flash::blank(TINY_PAGES), events(3, 150));
    let mut lived: Tiny = open(&flash);
    for (count, &event) in (1_usize..).zip(&events) {
        lived.record(event).unwrap();
        let copy = Flash::holding(flash.chip().bytes.clone());
        for left in (count.saturating_sub(8)..count).rev() {
            let mut controller: Tiny = open(&copy);
            controller.undo().unwrap();
            let expected = taught(&defaults(4), &events[..left]);
            assert_close(controller.evidence(), expected.evidence());
            assert!(sifted(&events[..left]).ends_with(&log(&controller)));
            assert_eq!(controller.device(), lived.device());
        }
    }
    assert!(!lived.log_is_whole());
}

#[test]
fn any_mix_of_events_corrections_settings_and_reboots_matches_the_corrected_history() {
    for seed in 0..4 {
        let (flash, mut random) = (Flash::blank(TINY_PAGES), ChaCha8Rng::seed_from_u64(seed));
        let mut controller: Tiny = open(&flash);
        let (mut history, mut undoable) = (Vec::<Event<f32>>::new(), 0);
        for turn in 0..400 {
            let age = controller.age() + random.random_range(1.0..300.0);
            let life = history
                .iter()
                .rposition(is_end_of_life)
                .map_or(0, |at| at + 1);
            let is_failure = |&at: &usize| matches!(history[at], Event::Failure(_));
            let failures: Vec<_> = (life..history.len()).filter(is_failure).collect();
            match random.random_range(0..24) {
                0..3 if undoable > 0 => {
                    controller.undo().unwrap();
                    history.pop();
                    undoable -= 1;
                }
                3 | 4 if !failures.is_empty() => {
                    let at = failures[random.random_range(0..failures.len())];
                    match controller.strike(history[at].age()) {
                        Ok(()) => history[at] = Event::Age(history[at].age()),
                        Err(_) => assert!(!log(&controller).contains(&history[at])),
                    }
                }
                5 => {
                    let dearer = settings(4, 9000.0 + turn as f32, 1.0);
                    controller.configure(&dearer).unwrap();
                }
                6 | 7 => {
                    let known = knowledge(&controller);
                    controller = open(&flash);
                    assert_eq!(knowledge(&controller), known);
                }
                kind => {
                    let event = match kind {
                        8 => Event::Replacement(age),
                        9 => Event::Start(age),
                        10 | 11 => Event::Maintenance(age),
                        12..16 => Event::Age(age),
                        _ => Event::Failure(age),
                    };
                    controller.record(event).unwrap();
                    history.push(event);
                    undoable = 8.min(undoable + 1);
                }
            }
            let expected = taught(&defaults(4), &history);
            assert_close(controller.evidence(), expected.evidence());
            assert_eq!(controller.age(), expected.evidence().unit().age());
            assert!(sifted(&history).ends_with(&log(&controller)));
        }
        assert!(!controller.log_is_whole() && controller.corrections() > 30);
    }
}

#[test]
fn a_strike_reaches_any_failure_that_a_partial_log_keeps() {
    let flash = Flash::blank(32);
    let mut controller = open::<4, 1024, 32>(&flash);
    let mut history: Vec<_> = (1..=1000).map(|age| Event::Failure(age as f32)).collect();
    history.insert(500, Event::Maintenance(500.5));
    (history.iter()).for_each(|&event| controller.record(event).unwrap());
    assert_eq!(controller.strike(100.0), Err(Error::NoSuchFailure));
    for age in [400.0, 900.0] {
        controller.strike(age).unwrap();
        history.retain(|&event| event != Event::Failure(age));
    }
    let controller = open::<4, 1024, 32>(&flash);
    assert!(!controller.log_is_whole());
    assert_close(
        controller.evidence(),
        taught(&defaults(32), &history).evidence(),
    );
}

#[test]
fn a_strike_takes_one_failure_of_the_running_unit_and_leaves_its_age() {
    let mut terminal = Terminal::new();
    terminal.run("failure 5\nreplacement 50\nfailure 7\nfailure 7");
    assert_eq!(terminal.controller.strike(5.0), Err(Error::NoSuchFailure));
    for failures in ["2", "1"] {
        let reply = terminal.run("strike 7");
        assert_eq!(
            ["failures", "age"].map(|k| field(&reply, k)),
            [failures, "7"]
        );
    }
    assert_eq!(terminal.controller.strike(7.0), Err(Error::NoSuchFailure));
}

#[test]
fn a_correction_with_a_sequence_number_is_safe_to_send_again() {
    let mut terminal = Terminal::new();
    terminal.run("failure 100\nfailure 200\nfailure 200\nfailure 300");
    for (line, next) in [("undo sequence=5", 6), ("strike 200 sequence=6", 7)] {
        terminal.run(line);
        terminal = Terminal::on(terminal.flash);
        let refusal = terminal.ask(line);
        assert!(refusal.ends_with(&format!("is already stored; the next is {next}")));
    }
    let kept = [Event::Failure(100.0), Event::Failure(200.0)];
    assert!(log(&terminal.controller).starts_with(&kept));
    assert_eq!(field(&terminal.ask("dump"), "corrections"), "2");
}

#[test]
fn undoing_the_only_event_keeps_the_identity() {
    let flash = Flash::blank(TINY_PAGES);
    let start = |seed| Tiny::open(flash.clone(), 0..6144, &defaults(4), seed).unwrap();
    assert_eq!(start(1).undo(), Err(Error::NothingToUndo));
    start(2).record(Event::Failure(5.0)).unwrap();
    start(3).undo().unwrap();
    assert_eq!(start(4).undo(), Err(Error::NothingToUndo));
    start(5).record(Event::Failure(6.0)).unwrap();
    assert_eq!(start(6).device(), 2);
}

#[test]
fn an_undo_passes_over_checkpoints_and_keeps_the_hours_that_they_counted() {
    let mut terminal = Terminal::new();
    let mut monitor = Monitor::new(NonZeroU64::new(4).unwrap(), 0);
    let mut ticks = 0;
    let mut run = |terminal: &mut Terminal, quarters, faults| {
        for _ in 0..quarters {
            ticks += 1;
            (monitor.update(Reading::new(ticks, faults), &mut terminal.controller)).unwrap();
        }
    };
    run(&mut terminal, 401, 0);
    assert_eq!(terminal.controller.undo(), Err(Error::NothingToUndo));
    run(&mut terminal, 1, 1);
    // Each wait fills a bank, so the checkpoints are gone by the time of the undo.
    for mistake in ["failure 9100", "replacement now", "age 5000"] {
        run(&mut terminal, 1601, 1);
        terminal.run(mistake);
    }
    run(&mut terminal, 1601, 1);
    let fault = Event::Failure(100.5);
    terminal.run("undo\nundo\nundo");
    assert_eq!(log(&terminal.controller), [fault, Event::Age(1701.5)]);
    run(&mut terminal, 2, 1);
    terminal.run("undo");
    assert_eq!(log(&terminal.controller), [Event::Age(1702.0)]);
    assert_eq!(terminal.controller.undo(), Err(Error::NothingToUndo));
}

#[test]
fn with_an_hour_meter_the_ninth_undo_is_refused_and_changes_nothing() {
    let mut terminal = Terminal::new();
    let mut monitor = Monitor::new(NonZeroU64::MIN, 0);
    for fault in 1..=9 {
        let reading = Reading::new(100 * u64::from(fault), fault);
        monitor.update(reading, &mut terminal.controller).unwrap();
    }
    terminal.run(&"undo\n".repeat(8));
    terminal.flash.chip().changes.clear();
    assert_eq!(terminal.controller.undo(), Err(Error::TooFarBack));
    assert_eq!(terminal.flash.chip().changes, []);
    let reply = terminal.run("strike 100");
    assert_eq!(["failures", "age"].map(|k| field(&reply, k)), ["0", "900"]);
}
