//! What the tests share.

use embedded_storage::nor_flash::ReadNorFlash;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use wearout_core::console::Console;
use wearout_core::controller::Controller;
use wearout_core::{
    Advisor, Costs, Event, Evidence, Maintenance, Policy, Prior, Settings, ShapeGrid,
};

use crate::flash::Flash;

/// The example's flash and capacity.
pub(crate) type Nrf = Controller<Flash<4, 1024>, 32>;
/// The least flash that holds 4 cells, so that few events wrap it.
pub(crate) type Tiny = Controller<Flash<4, 512>, 4>;
pub(crate) const TINY_PAGES: usize = 12;

pub(crate) fn settings(cells: u32, replacement: f32, restoration: f32) -> Settings<f32> {
    let grid = ShapeGrid::new(0.5, 4.5, cells).unwrap();
    let prior = Prior::gamma_beta(2000.0, 3.0, 2.0)
        .unwrap()
        .with_shapes(grid, 2.0, 3.0)
        .unwrap();
    let policy = Policy::new(Costs::new(replacement, 1200.0).unwrap())
        .with_maintenance(Maintenance::new(300.0, restoration, 2).unwrap());
    Settings::of(&prior, &policy)
}

pub(crate) fn defaults(cells: usize) -> Settings<f32> {
    settings(cells as u32, 9000.0, 1.0)
}

pub(crate) fn open<const WORD: usize, const PAGE: usize, const CELLS: usize>(
    flash: &Flash<WORD, PAGE>,
) -> Controller<Flash<WORD, PAGE>, CELLS> {
    Controller::open(
        flash.clone(),
        0..flash.capacity() as u32,
        &defaults(CELLS),
        7,
    )
    .unwrap()
}

/// An advisor that has been given `events` directly, with no flash in between.
pub(crate) fn taught<const CELLS: usize>(
    settings: &Settings<f32>,
    events: &[Event<f32>],
) -> Advisor<f32, CELLS> {
    let mut advisor = Advisor::new(settings.prior().unwrap(), settings.policy().unwrap()).unwrap();
    events
        .iter()
        .for_each(|&event| advisor.record(event).unwrap());
    advisor
}

/// A valid run of events of every kind.
pub(crate) fn events(seed: u64, count: usize) -> Vec<Event<f32>> {
    let (mut random, mut age) = (ChaCha8Rng::seed_from_u64(seed), 0.0);
    let next = |_| {
        age += random.random_range(1.0..400.0);
        match random.random_range(0..10) {
            0 => Event::Replacement(std::mem::take(&mut age)),
            1 => Event::Maintenance(age),
            2 => Event::Start(age),
            3 | 4 => Event::Age(age),
            _ => Event::Failure(age),
        }
    };
    (0..count).map(next).collect()
}

/// The log that `events` leave: of the ages, only those at which observation ended.
pub(crate) fn sifted(events: &[Event<f32>]) -> Vec<Event<f32>> {
    let says_something = |&(at, event): &(usize, &Event<f32>)| {
        !matches!(event, Event::Age(_))
            || matches!(events.get(at + 1), None | Some(Event::Start(_)))
    };
    let kept = events.iter().enumerate().filter(says_something);
    kept.map(|(_, &event)| event).collect()
}

/// Checks that two say the same of every shape, but for rounding.
pub(crate) fn assert_close<const CELLS: usize>(
    ours: &Evidence<f32, CELLS>,
    theirs: &Evidence<f32, CELLS>,
) {
    assert_eq!(
        (ours.failures(), ours.unit(), ours.oldest_age()),
        (theirs.failures(), theirs.unit(), theirs.oldest_age())
    );
    let close = |a: f32, b: f32| (a - b).abs() <= 1e-5 * b.abs().max(1.0);
    for (a, b) in (ours.likelihood(2000.0).unwrap()).zip(theirs.likelihood(2000.0).unwrap()) {
        assert!(close(a.exposure(), b.exposure()), "{a:?} {b:?}");
        assert!(close(a.log_hazard(), b.log_hazard()), "{a:?} {b:?}");
    }
}

/// All that a controller knows.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Knowledge<const CELLS: usize> {
    pub(crate) sequence: u32,
    pub(crate) corrections: u32,
    pub(crate) settings: Settings<f32>,
    pub(crate) evidence: Evidence<f32, CELLS>,
    pub(crate) inherited: Option<Evidence<f32, CELLS>>,
}

pub(crate) fn knowledge<const WORD: usize, const PAGE: usize, const CELLS: usize>(
    controller: &Controller<Flash<WORD, PAGE>, CELLS>,
) -> Knowledge<CELLS> {
    Knowledge {
        sequence: controller.sequence(),
        corrections: controller.corrections(),
        settings: controller.settings().clone(),
        evidence: controller.evidence().clone(),
        inherited: controller.inherited().cloned(),
    }
}

pub(crate) fn log<const WORD: usize, const PAGE: usize, const CELLS: usize>(
    controller: &Controller<Flash<WORD, PAGE>, CELLS>,
) -> Vec<Event<f32>> {
    let mut events = Vec::new();
    controller.log(|event| events.push(event)).unwrap();
    events
}

/// A controller like the example's, behind a console.
pub(crate) struct Terminal {
    pub(crate) flash: Flash<4, 1024>,
    pub(crate) controller: Nrf,
    pub(crate) console: Console<32>,
}

impl Terminal {
    pub(crate) fn on(flash: Flash<4, 1024>) -> Self {
        Self {
            controller: open(&flash),
            flash,
            console: Console::new(),
        }
    }

    pub(crate) fn new() -> Self {
        Self::on(Flash::blank(32))
    }

    pub(crate) fn send(&mut self, bytes: &[u8]) -> String {
        let mut out = String::new();
        for &byte in bytes {
            self.console
                .feed(byte, &mut self.controller, &mut out)
                .unwrap();
        }
        out
    }

    /// The reply to one line.
    pub(crate) fn ask(&mut self, line: impl AsRef<[u8]>) -> String {
        let out = self.send(&[line.as_ref(), b"\n"].concat());
        assert_eq!(out.lines().count(), 1, "{out}");
        out.strip_suffix("\r\n").unwrap().to_owned()
    }

    /// The replies to lines that must all succeed; the last is returned.
    pub(crate) fn run(&mut self, lines: &str) -> String {
        let replies = lines.lines().map(|line| self.ask(line));
        let all: Vec<_> = replies
            .inspect(|reply| assert!(reply.starts_with("ok "), "{reply}"))
            .collect();
        all.last().unwrap().clone()
    }
}

pub(crate) fn field<'a>(reply: &'a str, key: &str) -> &'a str {
    let value = reply
        .split(' ')
        .find_map(|pair| pair.strip_prefix(key)?.strip_prefix('='));
    value.unwrap_or_else(|| panic!("no {key} in {reply}"))
}
