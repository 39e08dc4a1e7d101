//! Flash, dumps and replies as released versions wrote them. The files never change: a new format
//! gets new ones, and these must still open.

use std::num::NonZeroU64;

use wearout_core::Event;
use wearout_core::controller::{Controller, Error, Found, Monitor};
use wearout_core::pins::Reading;

use crate::cuts::{Step, Trial};
use crate::flash::Flash;
use crate::rig::{
    Terminal, Tiny, assert_close, defaults, events, field, log, open, settings, sifted, taught,
};
use crate::{framing, peer};

const SCRIPT: &str = include_str!("golden/v1.commands");
const DUMP: &str = include_str!("golden/v1.dump");
/// What [`lived`] left in version 1.
const IMAGE: &[u8] = include_bytes!("golden/v1.flash");
/// `events(1, 200)` after an inheritance, in flash so small that the log lost its oldest events.
const PARTIAL: &[u8] = include_bytes!("golden/v1-partial.flash");
/// `events(1, 60)` after an inheritance, with 8-byte words and 2 KiB pages.
const WIDE: &[u8] = include_bytes!("golden/v1-wide.flash");
/// What [`lived_on`] leaves in version 2.
const IMAGE_2: &[u8] = include_bytes!("golden/v2.flash");

fn monitor() -> Monitor {
    Monitor::new(NonZeroU64::new(3).unwrap(), 0)
}

fn lived() -> Terminal {
    let mut terminal = Terminal::new();
    terminal.run(SCRIPT);
    (monitor().update(Reading::new(100, 1), &mut terminal.controller)).unwrap();
    terminal
}

/// Goes on with all that version 2 adds, both in a snapshot and in records after it.
fn lived_on() -> Terminal {
    let (mut terminal, mut monitor) = (lived(), monitor().with_latch());
    for (lines, totals) in [
        (
            "set prior.shape_c=50 prior.strength=100\nreplacement now\nage 9000",
            [(500, 7), (530, 8)],
        ),
        (
            "failure 9100\nundo\nstrike 9010\nacknowledge",
            [(9, 0), (39, 1)],
        ),
    ] {
        terminal.run(lines);
        for (ticks, faults) in totals {
            let totals = Reading::new(ticks, faults);
            (monitor.update_totals(totals, &mut terminal.controller)).unwrap();
        }
    }
    terminal
}

#[test]
fn a_version_1_image_opens_whole() {
    let mut terminal = Terminal::on(Flash::holding(IMAGE.to_vec()));
    assert_eq!(terminal.controller.found(), Found::Intact);
    assert_reply(&terminal.ask("dump"), DUMP.trim_end());
    let fresh = lived().controller;
    assert_close(terminal.controller.evidence(), fresh.evidence());
    assert_eq!(terminal.controller.inherited(), fresh.inherited());
    assert_eq!(terminal.flash.chip().changes, []);
}

#[test]
fn so_do_a_partial_log_and_wide_words() {
    fn check<const WORD: usize, const PAGE: usize>(image: &[u8], count: usize, logged: usize) {
        let controller = open::<WORD, PAGE, 4>(&Flash::holding(image.to_vec()));
        let (inherited, events) = (events(9, 20), events(1, count));
        assert_eq!(
            (controller.found(), controller.sequence()),
            (Found::Intact, count as u32)
        );
        assert_close(
            controller.evidence(),
            taught(&defaults(4), &events).evidence(),
        );
        assert_close(
            controller.inherited().unwrap(),
            taught(&defaults(4), &inherited).evidence(),
        );
        assert_eq!(log(&controller).len(), logged);
        assert!(sifted(&events).ends_with(&log(&controller)));
    }
    check::<4, 512>(PARTIAL, 200, 57);
    check::<8, 2048>(WIDE, 60, 50);
}

#[test]
fn version_1_events_can_be_undone_as_far_as_their_evidence_can_go_back() {
    let mut whole = open::<8, 2048, 4>(&Flash::holding(WIDE.to_vec()));
    while whole.undo().is_ok() {}
    assert_eq!(whole.undo(), Err(Error::NothingToUndo));
    assert_eq!(whole.evidence(), taught(&defaults(4), &[]).evidence());

    let mut partial: Tiny = open(&Flash::holding(PARTIAL.to_vec()));
    let events = events(1, 200);
    for left in (192..200).rev() {
        partial.undo().unwrap();
        let expected = taught(&defaults(4), &events[..left]);
        assert_close(partial.evidence(), expected.evidence());
    }
    while partial.undo().is_ok() {}
    assert_eq!(partial.undo(), Err(Error::TooFarBack));
    let same_age = |event: &Event<f32>| event.age() == log(&partial).last().unwrap().age();
    let left = events.iter().rposition(same_age).unwrap() + 1;
    let expected = taught(&defaults(4), &events[..left]);
    assert_close(partial.evidence(), expected.evidence());
}

/// Cuts every `stride`th byte of each way to a first snapshot of version 2, and counts the cuts.
fn migrate<const WORD: usize, const PAGE: usize, const CELLS: usize>(
    image: &[u8],
    stride: usize,
) -> usize {
    let mut cuts = 0;
    for way in 0..3 {
        let flash = Flash::<WORD, PAGE>::holding(image.to_vec());
        let mut controller: Controller<_, CELLS> = open(&flash);
        let generation = controller.revision() >> 32;
        while controller.revision() >> 32 == generation {
            let mut dearer = controller.settings().clone();
            let cost = wearout_core::Key::ReplacementCost;
            let price = settings(4, 9500.0, 1.0).get(cost).unwrap();
            dearer.set(cost, price).unwrap();
            let step = match way {
                0 => Step::Record(Event::Failure(controller.age() + 1.0)),
                1 => Step::Configure(dearer),
                _ => Step::Undo,
            };
            let trial = Trial::of(&step, &mut controller, &flash);
            if controller.revision() >> 32 > generation {
                let bytes = (0..=trial.bytes()).rev().step_by(stride);
                cuts += bytes.inspect(|&at| drop(trial.cut(at))).count();
            }
        }
    }
    cuts
}

fn migrate_all(stride: usize) {
    let cuts = migrate::<4, 1024, 32>(IMAGE, stride)
        + migrate::<4, 512, 4>(PARTIAL, stride)
        + migrate::<8, 2048, 4>(WIDE, stride);
    println!("cuts during a migration: {cuts}");
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn a_cut_at_any_byte_of_a_migration_loses_nothing() {
    migrate_all(1);
}

#[test]
fn nor_does_a_sample_of_those_cuts() {
    migrate_all(401);
}

#[test]
fn this_version_writes_the_golden_image_to_the_last_byte() {
    let image = lived_on().flash.chip().bytes.clone();
    let difference = (0..image.len()).find(|&at| image[at] != IMAGE_2[at]);
    assert_eq!((image.len(), difference), (IMAGE_2.len(), None));
}

#[test]
fn a_version_2_image_opens_whole() {
    let mut terminal = Terminal::on(Flash::holding(IMAGE_2.to_vec()));
    let mut fresh = lived_on();
    let status = terminal.ask("status");
    assert_eq!(
        ["storage", "age", "corrections", "latched"].map(|key| field(&status, key)),
        ["intact", "9020", "2", "overdue"]
    );
    for line in ["dump", "undo", "undo", "undo", "undo", "dump"] {
        assert_reply(&terminal.run(line), &fresh.run(line));
    }
}

#[test]
fn items_are_laid_out_as_the_docs_and_sequential_storage_have_them() {
    for bank in IMAGE.chunks(16_384).chain(IMAGE_2.chunks(16_384)) {
        let items = framing::items(bank, 1024);
        assert_eq!(framing::bank(&items, 1024, 16_384), bank);
        let mut by_peer: Vec<_> = bank.chunks(1024).flat_map(peer::items).collect();
        by_peer.dedup();
        assert_eq!(by_peer, items);
    }
}

/// Checks that `reply` has each pair of a `released` one, in order. A number's last digits may move
/// with the arithmetic, and so may evidence and checksums. `help` may list more commands.
fn assert_reply(reply: &str, released: &str) {
    let Some(pairs) = released.strip_prefix("ok ") else {
        return assert_eq!(reply, released);
    };
    let mut ours = reply.strip_prefix("ok ").expect(reply).split(' ');
    for (key, value) in pairs.split(' ').map(|pair| pair.split_once('=').unwrap()) {
        let found = ours.find_map(|pair| pair.strip_prefix(key)?.strip_prefix('='));
        let found = found.unwrap_or_else(|| panic!("no {key} in its place in {reply}"));
        let holds = match (key, found.parse::<f64>(), value.parse::<f64>()) {
            ("evidence" | "crc", ..) => found.len() == value.len(),
            ("commands", ..) => found.starts_with(value),
            // It counts a snapshot's records too, so only the count of snapshots is kept.
            ("revision", Ok(a), Ok(b)) => a as u64 >> 32 == b as u64 >> 32,
            (_, Ok(a), Ok(b)) if value.contains('.') => (a - b).abs() <= 1e-4 * b.abs(),
            _ => found == value,
        };
        assert!(holds, "{key} was {value} and is {found}");
    }
}

#[test]
fn the_console_gives_the_released_replies() {
    let mut terminal = Terminal::new();
    let lines: Vec<_> = include_str!("golden/v1.console").lines().collect();
    assert_eq!(lines.len(), 84);
    for [command, released] in lines.as_chunks().0 {
        assert_reply(&terminal.ask(&command[2..]), released);
    }
}
