//! Stuck bits, unreadable words, worn-out flash, and flash that erases to zeros.

use std::num::NonZeroU64;

use embedded_storage::nor_flash::{ErrorType, NorFlash, ReadNorFlash};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use wearout_core::Event;
use wearout_core::controller::{Controller, Error, Found, Monitor};
use wearout_core::pins::Reading;

use crate::cuts::{Step, Trial};
use crate::flash::{Chip, Flash, Stuck};
use crate::rig::{TINY_PAGES, Terminal, Tiny, defaults, events, field, knowledge, log, open};

#[test]
fn a_low_bit_where_every_snapshot_lands_stops_nothing() {
    let flash = Flash::<8, 2048>::blank(16);
    let (at, mask, high) = (854, 1, false);
    flash.chip().stick(Stuck { at, mask, high });
    for hundred in 0..15 {
        let mut controller = open::<8, 2048, 32>(&flash);
        for age in 100 * hundred + 1..=100 * hundred + 100 {
            controller.record(Event::Failure(age as f32)).unwrap();
        }
    }
    assert_eq!(open::<8, 2048, 32>(&flash).evidence().failures(), 1500);
}

/// Lives through enough events to use each bank twice, with reboots. `harm` is done to the chip
/// before event number `when`, or before the first start if that is 0.
fn live<const WORD: usize, const PAGE: usize>(
    (pages, count): (usize, usize),
    when: usize,
    harm: &dyn Fn(&mut Chip),
) -> (u32, Vec<Event<f32>>, usize) {
    let flash = Flash::<WORD, PAGE>::blank(pages);
    if when == 0 {
        harm(&mut flash.chip());
    }
    let mut controller = open::<WORD, PAGE, 4>(&flash);
    for number in 1..=count {
        if number == when {
            harm(&mut flash.chip());
        }
        if number % (count / 3) == 0 {
            controller = open(&flash);
        }
        controller.record(Event::Failure(number as f32)).unwrap();
    }
    let controller = open::<WORD, PAGE, 4>(&flash);
    assert_eq!(controller.sequence(), count as u32);
    let erases = flash.chip().erases();
    (controller.evidence().failures(), log(&controller), erases)
}

/// Tries a low bit, a high bit and an unreadable word at every `stride`th byte.
fn sweep<const WORD: usize, const PAGE: usize>(life: (usize, usize), stride: usize) -> usize {
    let (pages, count) = life;
    let (_, _, sound_erases) = live::<WORD, PAGE>(life, 0, &|_| ());
    assert!(sound_erases >= 3 * pages / 2);
    let (mut random, mut lives) = (ChaCha8Rng::seed_from_u64(1), 0);
    let mut check = |harm: &dyn Fn(&mut Chip), when, place: &dyn std::fmt::Debug| {
        let lived = std::panic::AssertUnwindSafe(|| live::<WORD, PAGE>(life, when, harm));
        let (failures, log, erases) =
            std::panic::catch_unwind(lived).unwrap_or_else(|_| panic!("{place:?} from {when}"));
        let latest = (count + 1 - log.len()..=count).map(|age| Event::Failure(age as f32));
        assert!(failures == count as u32 && log.len() >= 34, "{place:?}");
        assert!(log.iter().copied().eq(latest), "{place:?}");
        assert!(erases <= 3 * sound_erases, "{place:?}: {erases} erases");
        lives += 1;
    };
    for at in (0..pages * PAGE).step_by(stride) {
        for high in [false, true] {
            let (mask, verifies) = (1 << random.random_range(0..8), random.random());
            let bit = Stuck { at, mask, high };
            let harm = |chip: &mut Chip| {
                chip.verifies = verifies;
                chip.stick(bit);
            };
            let when = random.random_range(0..2 * count).saturating_sub(count);
            check(&harm, when, &(bit, verifies));
        }
        if at % WORD == 0 {
            for when in [0, random.random_range(1..=count)] {
                check(&|chip| chip.unreadable.push(at), when, &at);
            }
        }
    }
    lives
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn one_stuck_bit_or_unreadable_word_anywhere_loses_nothing_and_stops_nothing() {
    let lives = sweep::<4, 512>((TINY_PAGES, 140), 1)
        + sweep::<8, 2048>((4, 190), 1)
        + sweep::<32, 4096>((4, 150), 4);
    println!("lives with a bad bit or word: {lives}");
}

#[test]
fn nor_does_a_sample_of_them() {
    sweep::<4, 512>((TINY_PAGES, 140), 197);
    sweep::<8, 2048>((4, 190), 264);
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn nor_does_a_cut_while_a_stuck_bit_is_being_passed_over() {
    let (mut random, mut cuts) = (ChaCha8Rng::seed_from_u64(2), 0);
    for at in (0..TINY_PAGES * 512).step_by(29) {
        let (flash, mask, high) = (Flash::blank(TINY_PAGES), 1 << (at % 8), random.random());
        flash.chip().stick(Stuck { at, mask, high });
        let mut controller: Tiny = open(&flash);
        for event in events(1, 90) {
            let trial = Trial::of(&Step::Record(event), &mut controller, &flash);
            if trial.writes_near(at) {
                // The erases come first, and have a sweep of their own.
                let writes = trial.bytes().saturating_sub(1600)..=trial.bytes();
                cuts += writes.step_by(7).inspect(|&at| drop(trial.cut(at))).count();
            }
        }
    }
    assert!(cuts > 5000);
    println!("cuts beside a stuck bit: {cuts}");
}

#[test]
fn a_bad_bit_does_not_make_new_flash_foreign() {
    for (fill, found) in [(0xFF, Found::Blank), (0, Found::Zeroed)] {
        for at in [0, 9, 3000, 3072, 6143] {
            let flash = Flash::holding(vec![fill; TINY_PAGES * 512]);
            let (mask, high) = (4, fill == 0);
            flash.chip().stick(Stuck { at, mask, high });
            assert_eq!(open::<4, 512, 4>(&flash).found(), found);
        }
    }
}

#[test]
fn flash_that_gives_no_word_has_failed_and_is_not_written() {
    let flash = Flash::blank(TINY_PAGES);
    let mut controller: Tiny = open(&flash);
    controller.record(Event::Failure(5.0)).unwrap();
    flash.chip().changes.clear();
    flash.chip().unreadable = (0..6144).step_by(4).collect();
    let opened = Tiny::open(flash.clone(), 0..6144, &defaults(4), 1);
    assert!(matches!(opened, Err(Error::Flash(_))));
    // A history on one unreadable page must not pass for blank flash.
    flash.chip().unreadable.truncate(256);
    assert!(open::<4, 512, 4>(&flash).found().is_locked());
    assert_eq!(flash.chip().changes, []);
}

/// Records failures as released firmware does, with a reboot after `Error::Flash`, until another
/// error comes. Gives the reboots.
fn wear_out(terminal: &mut Terminal) -> usize {
    let mut reboots = 0;
    for _ in 0..20_000 {
        let age = terminal.controller.age() + 1.0;
        match terminal.controller.record(Event::Failure(age)) {
            Ok(()) => {}
            Err(Error::Flash(_)) => {
                *terminal = Terminal::on(terminal.flash.clone());
                reboots += 1;
            }
            Err(error) => {
                assert_eq!(error, Error::WornOut);
                return reboots;
            }
        }
    }
    panic!("the flash did not wear out")
}

#[test]
fn worn_out_flash_ends_read_only_and_says_so_at_every_start() {
    for (verifies, reboots) in [(false, 0), (true, 1)] {
        let mut terminal = Terminal::new();
        terminal.flash.chip().verifies = verifies;
        terminal.flash.chip().erases_left = Some(40);
        assert_eq!(wear_out(&mut terminal), reboots);
        let known = knowledge(&terminal.controller);
        assert_eq!(known.evidence.failures(), known.sequence);
        terminal.flash.chip().changes.clear();
        for _ in 0..2 {
            let status = terminal.ask("status");
            assert_eq!(
                ["storage", "locked", "read_only"].map(|key| field(&status, key)),
                ["worn-out", "false", "true"]
            );
            for line in ["failure 1e5", "undo", "set costs.repair=1"] {
                let refusal = terminal.ask(line);
                assert!(refusal.starts_with("error the flash is worn out"), "{line}");
            }
            terminal.run("advice\nconfig\ndump");
            assert_eq!(knowledge(&terminal.controller), known);
            terminal = Terminal::on(terminal.flash);
        }
        let (mut monitor, age) = (Monitor::new(NonZeroU64::MIN, 0), terminal.controller.age());
        let service = monitor.update(Reading::new(5, 0), &mut terminal.controller);
        assert_eq!(service, Err(Error::WornOut));
        assert_eq!(monitor.problem(), Some(Error::WornOut));
        assert_eq!(terminal.controller.age(), age + 5.0);
        assert_eq!(terminal.flash.chip().changes, []);

        // The cause was the supply after all.
        assert!(terminal.ask("salvage history").starts_with("error"));
        let mut terminal = Terminal::on(terminal.flash);
        terminal.flash.chip().erases_left = None;
        terminal.run("salvage history");
        assert_eq!(knowledge(&Terminal::on(terminal.flash).controller), known);
    }
}

#[test]
fn flash_that_loses_bit_after_bit_keeps_every_event_to_the_end() {
    for seed in 0..6 {
        let (flash, mut random) = (Flash::blank(TINY_PAGES), ChaCha8Rng::seed_from_u64(seed));
        let mut controller: Tiny = open(&flash);
        let mut stored = 0;
        let error = loop {
            if let Err(error) = controller.record(Event::Failure(stored as f32 + 1.0)) {
                break error;
            }
            stored += 1;
            // Cells fail when they are erased, so new bad bits come in the spare bank.
            let spare = (controller.revision() >> 32) as usize % 2 * 3072;
            if stored % 10 == 0 {
                let (at, high) = (spare + random.random_range(0..3072), random.random());
                flash.chip().stick(Stuck { at, mask: 1, high });
            }
        };
        assert_eq!(error, Error::WornOut);
        assert!(flash.chip().stuck.len() > 4);
        let controller: Tiny = open(&flash);
        assert!((stored..=stored + 1).contains(&controller.evidence().failures()));
    }
}

/// Flash that erases to zeros. Two of these make the driver that the error asks for.
struct Inverted<S>(S);

impl<S: ErrorType> ErrorType for Inverted<S> {
    type Error = S::Error;
}

impl<S: ReadNorFlash> ReadNorFlash for Inverted<S> {
    const READ_SIZE: usize = S::READ_SIZE;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        self.0.read(offset, bytes)?;
        bytes.iter_mut().for_each(|byte| *byte = !*byte);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.0.capacity()
    }
}

impl<S: NorFlash> NorFlash for Inverted<S> {
    const WRITE_SIZE: usize = S::WRITE_SIZE;
    const ERASE_SIZE: usize = S::ERASE_SIZE;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        self.0.erase(from, to)
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        let inverted: Vec<_> = bytes.iter().map(|byte| !byte).collect();
        self.0.write(offset, &inverted)
    }
}

#[test]
fn flash_that_erases_to_zeros_is_named_after_one_erase_in_all() {
    let flash = Flash::<4, 256>::blank(32);
    for _ in 0..3 {
        let opened = Controller::<_, 4>::open(Inverted(flash.clone()), 0..8192, &defaults(4), 1);
        assert_eq!(opened.err(), Some(Error::ErasesToZero));
        assert_eq!(flash.chip().erases(), 1);
    }
    let mut controller = open::<4, 256, 4>(&flash);
    controller.record(Event::Failure(5.0)).unwrap();
}

/// Checks a row of the guide's table of chips: the least flash for 32 cells, and the log in it.
fn check_row<const WORD: usize, const PAGE: usize>(chip: &str) {
    let opened = (1..).find_map(|pairs| {
        let (flash, size) = (Flash::<WORD, PAGE>::blank(2 * pairs), 2 * pairs * PAGE);
        let controller = Controller::<_, 32>::open(flash, 0..size as u32, &defaults(32), 1);
        Some((size / 1024, controller.ok()?.log_capacity()))
    });
    let ((kib, events), page) = (opened.unwrap(), PAGE / 1024);
    let row = format!("| {chip} | {WORD} | {page} KiB | {kib} KiB | {events} |");
    let guide = include_str!("../../../docs/integration.md");
    assert!(guide.contains(&row), "{row}");
}

#[test]
fn the_guides_table_of_chips_is_true() {
    check_row::<4, 1024>("nRF51, STM32F103x8");
    check_row::<4, 4096>("nRF52");
    check_row::<1, 4096>("RP2040");
    check_row::<8, 2048>("STM32C0, STM32G0, STM32L47x");
    check_row::<16, 8192>("STM32H5, STM32U5");
    check_row::<4, 16_384>("STM32F4, in its first four sectors");
    check_row::<4, 131_072>("STM32F4, in its large sectors");
    check_row::<32, 131_072>("STM32H74x");
}
