//! Power cuts for the tests to use.
//!
//! A step runs once on a flash that notes its changes. The flash as a cut would leave it is then
//! made from those, and a controller is started on it.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use wearout_core::controller::{Controller, Error, Found};
use wearout_core::{Event, Settings};

use crate::flash::{Change, Flash, Stuck};
use crate::rig::{Knowledge, events, knowledge, log, open, taught};

/// How badly a cut leaves the bytes that it had not finished.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tear {
    /// Bits only move the way that they were being driven, as in real cells.
    Physical,
    /// They may also hold anything, as `embedded-storage` allows.
    Undefined,
}

pub(crate) fn len<const PAGE: usize>(change: &Change) -> usize {
    match change {
        Change::Write { bytes, .. } => bytes.len(),
        Change::Erase { .. } => PAGE,
    }
}

/// The flash after `changes` were cut at their byte number `cut`.
pub(crate) fn torn<const PAGE: usize>(
    before: &[u8],
    changes: &[Change],
    mut cut: usize,
    tear: Tear,
) -> Vec<u8> {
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

pub(crate) enum Step {
    Record(Event<f32>),
    Configure(Settings<f32>),
    Inherit,
    Erase,
    Undo,
    /// Strikes the running unit's first failure in the log.
    Strike,
}

impl Step {
    pub(crate) fn take<const WORD: usize, const PAGE: usize, const CELLS: usize>(
        &self,
        controller: &mut Controller<Flash<WORD, PAGE>, CELLS>,
    ) -> Result<(), Error> {
        match self {
            Self::Record(event) => controller.record(*event),
            Self::Configure(settings) => controller.configure(settings),
            Self::Inherit => controller.inherit(Some(
                taught(controller.settings(), &events(9, 20)).evidence(),
            )),
            Self::Erase => controller.erase(),
            Self::Undo => controller.undo(),
            Self::Strike => {
                let log = log(controller);
                let mut life = log.rsplit(|event| matches!(event, Event::Replacement(_)));
                let is_failure = |event: &&Event<f32>| matches!(event, Event::Failure(_));
                controller.strike(life.next().unwrap().iter().find(is_failure).unwrap().age())
            }
        }
    }
}

/// One step, as it ran without a cut.
pub(crate) struct Trial<const WORD: usize, const PAGE: usize, const CELLS: usize> {
    pub(crate) image: Vec<u8>,
    pub(crate) changes: Vec<Change>,
    pub(crate) before: (Knowledge<CELLS>, Vec<Event<f32>>),
    /// The chip's bad bits, which a cut leaves as they are.
    stuck: Vec<Stuck>,
    /// The words that an earlier cut has left unreadable.
    torn: Vec<usize>,
    device: u64,
    pub(crate) after: (Knowledge<CELLS>, Vec<Event<f32>>),
}

impl<const WORD: usize, const PAGE: usize, const CELLS: usize> Trial<WORD, PAGE, CELLS> {
    pub(crate) fn of(
        step: &Step,
        controller: &mut Controller<Flash<WORD, PAGE>, CELLS>,
        flash: &Flash<WORD, PAGE>,
    ) -> Self {
        let image = flash.chip().bytes.clone();
        let before = (knowledge(controller), log(controller));
        let device = controller.device();
        flash.chip().changes.clear();
        let stuck = flash.chip().stuck.clone();
        let torn = flash.chip().torn.clone();
        step.take(controller).unwrap();
        let changes = std::mem::take(&mut flash.chip().changes);
        Self {
            image,
            changes,
            before,
            stuck,
            torn,
            device,
            after: (knowledge(controller), log(controller)),
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.changes.iter().map(len::<PAGE>).sum()
    }

    /// Whether the step wrote at `address`, or within an item's length after it.
    pub(crate) fn writes_near(&self, address: usize) -> bool {
        self.changes.iter().any(|change| match change {
            Change::Write { at, bytes } => {
                (at.saturating_sub(128)..at + bytes.len()).contains(&address)
            }
            Change::Erase { .. } => false,
        })
    }

    /// Starts a controller after a cut, and checks that it is as before the step or as after it.
    pub(crate) fn cut(
        &self,
        at: usize,
    ) -> (Controller<Flash<WORD, PAGE>, CELLS>, Flash<WORD, PAGE>) {
        let flash = Flash::holding(torn::<PAGE>(
            &self.image,
            &self.changes,
            at,
            Tear::Undefined,
        ));
        self.stuck.iter().for_each(|&bits| flash.chip().stick(bits));
        if at % 2 == 1 {
            let torn = self.unfinished_words(at, &flash.chip().bytes);
            flash.chip().torn = torn;
        }
        let image = flash.chip().bytes.clone();
        let is_as_it_was = |&&word: &&usize| image[word..][..WORD] == self.image[word..][..WORD];
        (flash.chip().torn).extend(self.torn.iter().filter(is_as_it_was));
        let controller: Controller<Flash<WORD, PAGE>, CELLS> = open(&flash);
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
        // Only an erase and a history's first event draw an identity.
        if self.before.0.sequence.min(self.after.0.sequence) > 0 {
            assert_eq!(controller.device(), self.device, "cut at {at}");
        }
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

    /// The words that the cut change has begun and not finished. With ECC they cannot be read.
    fn unfinished_words(&self, cut: usize, image: &[u8]) -> Vec<usize> {
        let mut done = 0;
        for (index, change) in self.changes.iter().enumerate() {
            let size = len::<PAGE>(change);
            if cut < done + size {
                let [old, new] = [index, index + 1].map(|count| {
                    torn::<PAGE>(
                        &self.image,
                        &self.changes[..count],
                        usize::MAX,
                        Tear::Physical,
                    )
                });
                let (Change::Write { at, .. } | Change::Erase { at }) = *change;
                let is_torn = |&word: &usize| {
                    let word = word..word + WORD;
                    image[word.clone()] != old[word.clone()] && image[word.clone()] != new[word]
                };
                return (at..at + size).step_by(WORD).filter(is_torn).collect();
            }
            done += size;
        }
        Vec::new()
    }

    /// The next event after a cut, which is when a controller repairs its flash.
    pub(crate) fn recovery(&self, at: usize) -> Self {
        let (mut controller, flash) = self.cut(at);
        let mut expected = controller.evidence().clone();
        let event = Event::Failure(controller.age() + 1.0);
        expected.record(event).unwrap();
        let trial = Self::of(&Step::Record(event), &mut controller, &flash);
        assert_eq!(trial.after.0.evidence, expected);
        trial
    }
}
