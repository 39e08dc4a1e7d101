//! Power is cut at every byte of every write and erase.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use wearout_core::Event;
use wearout_core::controller::{Error, Found};

use crate::cuts::{self, Step, Tear, len, torn};
use crate::flash::{Change, Flash, Stuck};
use crate::rig::{TINY_PAGES, Tiny, defaults, events, knowledge, open, settings};

const PAGE: usize = 512;
type Trial = cuts::Trial<4, PAGE, 4>;

/// A life with every kind of step, long enough to use each page several times.
fn trials() -> Vec<Trial> {
    let mut steps: Vec<_> = events(1, 190).into_iter().map(Step::Record).collect();
    steps.insert(10, Step::Configure(settings(4, 7000.0, 0.5)));
    steps.insert(20, Step::Inherit);
    // Corrections while the log is whole, and after it has lost its oldest events.
    for at in [32, steps.len()] {
        let Step::Record(event) = steps[at - 1] else {
            panic!("no event before step {at}")
        };
        let age = event.age();
        let mistakes = [age + 0.5, age + 0.75].map(|age| Step::Record(Event::Failure(age)));
        let corrections = [Step::Undo, Step::Strike, Step::Undo];
        steps.splice(at..at, mistakes.into_iter().chain(corrections));
    }
    steps.extend([Step::Erase, Step::Record(Event::Failure(5.0))]);
    let flash = Flash::blank(TINY_PAGES);
    let mut controller = open(&flash);
    flash.chip().changes.clear();
    steps
        .iter()
        .map(|step| Trial::of(step, &mut controller, &flash))
        .collect()
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn a_cut_at_any_byte_leaves_the_state_before_or_after() {
    let trials = trials();
    for page in 0..TINY_PAGES {
        let erase = Change::Erase { at: page * PAGE };
        assert!(
            trials
                .iter()
                .filter(|trial| trial.changes.contains(&erase))
                .count()
                >= 4
        );
    }
    let mut cuts = 0;
    for trial in &trials {
        (0..=trial.bytes()).for_each(|at| drop(trial.cut(at)));
        cuts += trial.bytes();
    }
    println!("cuts: {cuts}");
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn a_second_cut_during_recovery_loses_nothing_either() {
    let (trials, mut random, mut cuts) = (trials(), ChaCha8Rng::seed_from_u64(2), 0);
    // Every byte of the recovery from a torn event, and from a torn snapshot.
    let (event, snapshot) = (&trials[28], &trials[20]);
    for recovery in [
        event.recovery(14),
        snapshot.recovery(snapshot.bytes() - 400),
    ] {
        assert!(
            recovery
                .changes
                .iter()
                .any(|change| matches!(change, Change::Erase { .. }))
        );
        (0..=recovery.bytes()).for_each(|at| drop(recovery.cut(at)));
        cuts += recovery.bytes();
    }
    // One byte of the recovery from every 23rd first cut, which then recovers in full.
    let firsts = trials
        .iter()
        .flat_map(|trial| (0..trial.bytes()).map(move |at| (trial, at)));
    for (trial, at) in firsts.step_by(23) {
        let recovery = trial.recovery(at);
        let last = recovery.recovery(random.random_range(0..recovery.bytes()));
        assert_eq!(last.cut(last.bytes()).0.found(), Found::Intact);
        cuts += 1;
    }
    println!("cuts during recovery: {cuts}");
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn a_first_start_that_is_cut_again_and_again_still_begins() {
    let start = |image: &[u8]| {
        let flash = Flash::<4, PAGE>::holding(image.to_vec());
        let controller: Tiny = open(&flash);
        assert!(!controller.found().is_locked(), "{:?}", controller.found());
        assert_eq!(
            (controller.sequence(), controller.settings()),
            (0, &defaults(4))
        );
        std::mem::take(&mut flash.chip().changes)
    };
    let (mut random, mut cuts) = (ChaCha8Rng::seed_from_u64(3), 0);
    for fill in [0xFF, 0] {
        let new = vec![fill; TINY_PAGES * PAGE];
        let first = start(&new);
        for at in 0..first.iter().map(len::<PAGE>).sum() {
            let mut image = torn::<PAGE>(&new, &first, at, Tear::Physical);
            for _ in 0..2 {
                let changes = start(&image);
                let at = random.random_range(0..=changes.iter().map(len::<PAGE>).sum());
                image = torn::<PAGE>(&image, &changes, at, Tear::Physical);
            }
            start(&image);
            cuts += 3;
        }
    }
    println!("cuts during a first start: {cuts}");
}

#[test]
fn a_sample_of_those_cuts_does_too() {
    for trial in trials() {
        let cuts = (0..=trial.bytes()).rev().step_by(97);
        cuts.for_each(|at| drop(trial.cut(at)));
    }
}

#[test]
fn after_a_flash_error_nothing_is_taken_until_the_next_start() {
    for trial in [&trials()[5], &trials()[10]] {
        for working in 0.. {
            let flash = Flash::holding(trial.image.clone());
            let mut controller: Tiny = open(&flash);
            flash.chip().changes_left = Some(working);
            let steps = [
                Step::Record(Event::Failure(1e5)),
                Step::Configure(settings(4, 1.0, 1.0)),
            ];
            let Some(done) = steps
                .iter()
                .position(|step| step.take(&mut controller).is_err())
            else {
                break;
            };
            flash.chip().changes_left = None;
            assert!(matches!(
                controller.record(Event::Age(2e5)),
                Err(Error::Flash(_))
            ));
            assert_eq!(controller.sequence(), trial.before.0.sequence + done as u32);
            assert!(controller.advice().is_ok());

            let mut controller: Tiny = open(&flash);
            let stored = controller.sequence() - trial.before.0.sequence;
            assert!((done as u32..=1).contains(&stored));
            assert_eq!(
                controller.evidence().failures(),
                trial.before.0.evidence.failures() + stored
            );
            controller.record(Event::Age(2e5)).unwrap();
        }
    }
}

#[test]
fn a_write_that_does_not_stick_goes_to_the_other_bank() {
    let trial = &trials()[5];
    for change in &trial.changes {
        let Change::Write { at, .. } = change else {
            panic!("this event needs no erase")
        };
        let flash = Flash::holding(trial.image.clone());
        let (at, mask, high) = (*at, 0xFF, true);
        flash.chip().stick(Stuck { at, mask, high });
        open::<4, PAGE, 4>(&flash).record(events(1, 6)[5]).unwrap();
        assert!(
            flash
                .chip()
                .changes
                .iter()
                .any(|change| matches!(change, Change::Erase { .. }))
        );
        assert_eq!(knowledge(&open(&flash)), trial.after.0);
    }
}
