//! Blank, zeroed, foreign, damaged and newer flash.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use wearout_core::Event;
use wearout_core::controller::{Controller, Error, Found};

use crate::flash::Flash;
use crate::framing;
use crate::rig::{Knowledge, Nrf, TINY_PAGES, Tiny, defaults, events, knowledge, open, taught};

const PAGE: usize = 512;
const SIZE: usize = TINY_PAGES * PAGE;
const BANK: usize = SIZE / 2;

/// A history whose second bank is the active one.
fn history() -> (Vec<u8>, Knowledge<4>) {
    let flash = Flash::blank(TINY_PAGES);
    let mut controller: Tiny = open(&flash);
    events(4, 70)
        .into_iter()
        .for_each(|event| controller.record(event).unwrap());
    assert_eq!(controller.revision() >> 32, 2);
    (flash.chip().bytes.clone(), knowledge(&controller))
}

/// Checks that `image` locks the controller, stays as it is, and can be erased on request.
fn assert_locked(image: Vec<u8>, found: Found) {
    let flash = Flash::holding(image);
    let mut controller: Tiny = open(&flash);
    assert_eq!(controller.found(), found);
    let locked = Err(Error::Locked(found));
    assert_eq!(controller.record(Event::Failure(1e5)), locked);
    assert_eq!(controller.configure(&defaults(3)), locked);
    assert_eq!(controller.inherit(None), locked);
    assert_eq!(controller.advice().map(drop), locked);
    assert_eq!(controller.log(drop), locked);
    if found != Found::Damaged {
        assert_eq!(controller.salvage(), Err(Error::NothingToSalvage));
    }
    assert_eq!(flash.chip().changes, []);

    controller.erase().unwrap();
    controller.record(Event::Failure(5.0)).unwrap();
    let controller: Tiny = open(&flash);
    assert_eq!(
        (controller.found(), controller.evidence().failures()),
        (Found::Intact, 1)
    );
}

#[test]
fn blank_and_zeroed_flash_begin_a_history() {
    for (fill, found) in [(0xFF, Found::Blank), (0, Found::Zeroed)] {
        let flash = Flash::holding(vec![fill; SIZE]);
        let mut controller: Tiny = open(&flash);
        assert_eq!(controller.found(), found);
        controller.record(Event::Failure(5.0)).unwrap();
        let controller: Tiny = open(&flash);
        assert_eq!(
            (controller.found(), controller.sequence()),
            (Found::Intact, 1)
        );
    }
}

#[test]
fn foreign_data_is_left_alone() {
    let mut random = ChaCha8Rng::seed_from_u64(5);
    assert_locked((0..SIZE).map(|_| random.random()).collect(), Found::Foreign);
    for fill in [0xFF, 0] {
        for at in [0, PAGE - 8, PAGE, BANK, SIZE - 8] {
            let mut image = vec![fill; SIZE];
            image[at..at + 8].copy_from_slice(b"hours=17");
            assert_locked(image, Found::Foreign);
        }
    }
    // Another program's sequential-storage queue.
    assert_locked(
        framing::bank(&[b"calibration".to_vec()], PAGE, SIZE),
        Found::Foreign,
    );
}

#[test]
fn a_newer_format_in_either_bank_is_left_alone() {
    let (image, _) = history();
    let newer = framing::bank(&[b"wearout\x02".to_vec(), vec![9; 40]], PAGE, BANK);
    assert_locked([&newer, &image[BANK..]].concat(), Found::Newer);
    assert_locked([&image[..BANK], &newer].concat(), Found::Newer);

    let mut items = framing::items(&image[BANK..], PAGE);
    items.push(vec![2, items.len() as u8 - 1, 77]);
    assert_locked(
        [&image[..BANK], &framing::bank(&items, PAGE, BANK)].concat(),
        Found::Newer,
    );
}

#[test]
fn firmware_with_fewer_cells_leaves_the_history_for_one_with_enough() {
    let flash = Flash::blank(32);
    let mut controller: Nrf = open(&flash);
    controller.record(Event::Failure(5.0)).unwrap();
    assert_eq!(open::<4, 1024, 16>(&flash).found(), Found::Incompatible);
    let larger = open::<4, 1024, 64>(&flash);
    assert_eq!(
        (larger.found(), larger.evidence().failures()),
        (Found::Intact, 1)
    );
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn one_flipped_bit_anywhere_loses_nothing() {
    let (image, known) = history();
    for at in 0..SIZE {
        let mut image = image.clone();
        image[at] ^= 1 << (at / 4 % 8);
        let controller: Tiny = open(&Flash::holding(image));
        assert_eq!(knowledge(&controller), known, "byte {at}");
    }
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn a_damaged_stretch_is_survived_or_reported() {
    let (image, known) = history();
    let (mut random, mut reported) = (ChaCha8Rng::seed_from_u64(6), 0);
    for at in BANK..SIZE {
        let mut image = image.clone();
        let len = [1, 4, 30, 200][random.random_range(0..4)].min(SIZE - at);
        let zeros = random.random_bool(0.5);
        image[at..at + len].fill_with(|| if zeros { 0 } else { random.random() });
        let controller: Tiny = open(&Flash::holding(image));
        match controller.found() {
            Found::Damaged => reported += 1,
            _ => assert_eq!(knowledge(&controller), known, "{len} bytes at {at}"),
        }
    }
    assert!(reported > BANK / 8);
}

#[test]
fn the_next_write_repairs_a_damaged_copy() {
    let (mut image, _) = history();
    image[BANK + 60] ^= 1;
    let flash = Flash::holding(image);
    let mut controller: Tiny = open(&flash);
    assert_eq!(controller.found(), Found::Recovered);
    controller.record(Event::Age(1e5)).unwrap();
    assert_eq!(open::<4, PAGE, 4>(&flash).found(), Found::Intact);
}

#[test]
fn a_lost_bank_does_not_bring_back_the_older_one_unasked() {
    for fill in [0xFF, 0] {
        let (mut image, _) = history();
        image[BANK..].fill(fill);
        assert_locked(image, Found::Damaged);
    }
}

#[test]
fn salvage_goes_back_to_the_last_state_before_the_damage() {
    let (image, known) = history();
    let items = framing::items(&image[BANK..], PAGE);
    // A late event is missing, or a part of the snapshot, which leaves the older bank.
    for (missing, most_lost) in [(items.len() - 3, 3), (2, 20)] {
        let mut items = items.clone();
        items.remove(missing);
        let image = [&image[..BANK], &framing::bank(&items, PAGE, BANK)].concat();
        assert_locked(image.clone(), Found::Damaged);

        let flash = Flash::holding(image);
        let mut controller: Tiny = open(&flash);
        controller.salvage().unwrap();
        let kept = controller.sequence();
        assert!((3..=most_lost).contains(&(known.sequence - kept)), "{kept}");
        let events = events(4, 70);
        assert_eq!(
            controller.evidence(),
            taught(&defaults(4), &events[..kept as usize]).evidence()
        );
        events[kept as usize..]
            .iter()
            .for_each(|&event| controller.record(event).unwrap());
        assert_eq!(knowledge(&open(&flash)), known);
    }
}

#[test]
fn a_range_that_cannot_work_is_refused_before_any_write() {
    let flash = Flash::<4, 1024>::blank(32);
    let refusal = |range| Nrf::open(flash.clone(), range, &defaults(32), 1).err();
    for (start, end) in [
        (0, 0),
        (1, 16_385),
        (0, 15 * 1024),
        (0, 34 * 1024),
        (16_384, 0),
    ] {
        assert_eq!(refusal(start..end), Some(Error::Layout), "{start}..{end}");
    }
    assert_eq!(refusal(0..12 * 1024), Some(Error::TooSmall));
    assert_eq!(flash.chip().changes, []);
    assert_eq!(refusal(0..14 * 1024), None);
    // Later firmware must keep as much in the same flash.
    let example: Nrf = open(&Flash::blank(32));
    assert_eq!(example.log_capacity(), 622);
    let small_pages =
        Controller::<_, 4>::open(Flash::<4, 128>::blank(256), 0..32_768, &defaults(4), 1);
    assert_eq!(small_pages.err(), Some(Error::Layout));
}
