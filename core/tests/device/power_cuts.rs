//! Power is cut at every byte of every write and erase.
//!
//! Each step runs once on a flash that notes its changes. The flash as a cut would leave it is then
//! made from those, and a controller is started on it.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use wearout_core::controller::{Error, Found};
use wearout_core::{Event, Settings};

use crate::flash::{Change, Flash};
use crate::rig::{
    Knowledge, TINY_PAGES, Tiny, defaults, events, knowledge, log, open, settings, taught,
};

const PAGE: usize = 512;

/// How badly a cut leaves the bytes that it had not finished.
#[derive(Clone, Copy, PartialEq)]
enum Tear {
    /// Bits only move the way that they were being driven, as in real cells.
    Physical,
    /// They may also hold anything, as `embedded-storage` allows.
    Undefined,
}

fn len(change: &Change) -> usize {
    match change {
        Change::Write { bytes, .. } => bytes.len(),
        Change::Erase { .. } => PAGE,
    }
}

/// The flash after `changes` were cut at their byte number `cut`.
fn torn(before: &[u8], changes: &[Change], mut cut: usize, tear: Tear) -> Vec<u8> {
    let (mut image, mut random) = (before.to_vec(), ChaCha8Rng::seed_from_u64(cut as u64));
    for change in changes {
        let (at, goal) = match change {
            Change::Write { at, bytes } => (*at, bytes.as_slice()),
            Change::Erase { at } => (*at, &[0xFF; PAGE][..]),
        };
        let cells = &mut image[at..at + goal.len()];
        if cut >= goal.len() {
            cells.copy_from_slice(goal);
            cut -= goal.len();
            continue;
        }
        let (way, last) = (random.random_range(0..4), goal.len() - 1);
        for (index, (cell, &goal)) in cells.iter_mut().zip(goal).enumerate() {
            let noise: u8 = random.random();
            let partly = *cell & !noise | goal & noise;
            let index = if way == 1 && matches!(change, Change::Erase { .. }) {
                last - index
            } else {
                index
            };
            *cell = match (way, index.cmp(&cut)) {
                (3, _) if tear == Tear::Undefined => noise,
                // Some are done and some are not, in no order.
                (2, _) if random.random_range(0..=last) >= cut => partly,
                (2, _) | (_, std::cmp::Ordering::Less) => goal,
                (_, std::cmp::Ordering::Equal) => partly,
                (_, std::cmp::Ordering::Greater) => *cell,
            };
        }
        break;
    }
    image
}

enum Step {
    Record(Event<f32>),
    Configure(Settings<f32>),
    Inherit,
    Erase,
}

impl Step {
    fn take(&self, controller: &mut Tiny) -> Result<(), Error> {
        match self {
            Self::Record(event) => controller.record(*event),
            Self::Configure(settings) => controller.configure(settings),
            Self::Inherit => controller.inherit(Some(
                taught(controller.settings(), &events(9, 20)).evidence(),
            )),
            Self::Erase => controller.erase(),
        }
    }
}

/// One step, as it ran without a cut.
struct Trial {
    image: Vec<u8>,
    changes: Vec<Change>,
    before: (Knowledge<4>, Vec<Event<f32>>),
    after: (Knowledge<4>, Vec<Event<f32>>),
}

impl Trial {
    fn of(step: &Step, controller: &mut Tiny, flash: &Flash<4, PAGE>) -> Self {
        let image = flash.chip().bytes.clone();
        let before = (knowledge(controller), log(controller));
        step.take(controller).unwrap();
        let changes = std::mem::take(&mut flash.chip().changes);
        Self {
            image,
            changes,
            before,
            after: (knowledge(controller), log(controller)),
        }
    }

    fn bytes(&self) -> usize {
        self.changes.iter().map(len).sum()
    }

    /// Starts a controller after a cut, and checks that it is as before the step or as after it.
    fn cut(&self, at: usize) -> (Tiny, Flash<4, PAGE>) {
        let flash = Flash::holding(torn(&self.image, &self.changes, at, Tear::Undefined));
        let controller: Tiny = open(&flash);
        assert!(
            matches!(controller.found(), Found::Intact | Found::Recovered),
            "cut at {at}"
        );
        assert_eq!(flash.chip().changes, [], "opening writes nothing");
        let (known, events) = (knowledge(&controller), log(&controller));
        let expected = if known == self.after.0 {
            &self.after
        } else {
            &self.before
        };
        assert_eq!(known, expected.0, "cut at {at}");
        // A snapshot may have dropped the oldest events.
        assert!(
            expected.1.ends_with(&events) || events.ends_with(&expected.1),
            "cut at {at}"
        );
        assert!(events.len() >= expected.1.len().min(controller.log_capacity() as usize));
        assert!(
            at < self.bytes() || known == self.after.0,
            "an acknowledged step is lost"
        );
        (controller, flash)
    }

    /// The next event after a cut, which is when a controller repairs its flash.
    fn recovery(&self, at: usize) -> Self {
        let (mut controller, flash) = self.cut(at);
        let mut expected = controller.evidence().clone();
        let event = Event::Failure(controller.age() + 1.0);
        expected.record(event).unwrap();
        let trial = Self::of(&Step::Record(event), &mut controller, &flash);
        assert_eq!(trial.after.0.evidence, expected);
        trial
    }
}

/// A life with every kind of step, long enough to use each page several times.
fn trials() -> Vec<Trial> {
    let mut steps: Vec<_> = events(1, 190).into_iter().map(Step::Record).collect();
    steps.insert(10, Step::Configure(settings(4, 7000.0, 0.5)));
    steps.insert(20, Step::Inherit);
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
fn a_second_cut_during_recovery_loses_nothing_either() {
    let (trials, mut random, mut cuts) = (trials(), ChaCha8Rng::seed_from_u64(2), 0);
    // Every byte of the recovery from a torn event, and from a torn snapshot.
    let (event, snapshot) = (&trials[30], &trials[20]);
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
        for at in 0..first.iter().map(len).sum() {
            let mut image = torn(&new, &first, at, Tear::Physical);
            for _ in 0..2 {
                let changes = start(&image);
                let at = random.random_range(0..=changes.iter().map(len).sum());
                image = torn(&image, &changes, at, Tear::Physical);
            }
            start(&image);
            cuts += 3;
        }
    }
    println!("cuts during a first start: {cuts}");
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
        flash.chip().stuck = Some(*at);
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
