//! A history that is opened in another range, or with another page size.

use std::ops::Range;

use wearout_core::Event;
use wearout_core::controller::{Controller, Error, Found};

use crate::flash::Flash;
use crate::rig::{defaults, knowledge, log};

const KIB: u32 = 1024;
const PAGES: usize = 64;

fn open<const PAGE: usize>(
    flash: &Flash<4, PAGE>,
    kib: Range<u32>,
) -> Controller<Flash<4, PAGE>, 4> {
    let range = kib.start * KIB..kib.end * KIB;
    Controller::open(flash.clone(), range, &defaults(4), 7).unwrap()
}

fn fail(controller: &mut Controller<Flash<4, 1024>, 4>, count: u16) {
    for number in 1..=count {
        let event = Event::Failure(f32::from(number) * 10.0);
        controller.record(event).unwrap();
    }
}

fn assert_mismatched<const PAGE: usize>(flash: &Flash<4, PAGE>, kib: Range<u32>) {
    flash.chip().changes.clear();
    let mut controller = open(flash, kib.clone());
    assert_eq!(controller.found(), Found::Mismatched, "{kib:?}");
    let locked = Err(Error::Locked(Found::Mismatched));
    assert_eq!(controller.record(Event::Failure(1e5)), locked);
    assert_eq!(controller.advice().map(drop), locked);
    assert_eq!(controller.salvage(), Err(Error::NothingToSalvage));
    assert_eq!(flash.chip().changes, []);
}

#[test]
fn another_range_locks_and_the_right_one_gives_everything_back() {
    for (right, wrong) in [
        (0..32, [0..16, 0..30, 0..34, 0..64]),
        (0..16, [0..32, 0..14, 0..18, 0..64]),
        (8..40, [6..38, 0..32, 7..39, 0..40]),
    ] {
        for count in [0, 5, 150, 250, 400, 600] {
            let flash = Flash::blank(PAGES);
            let mut written = open(&flash, right.clone());
            fail(&mut written, count);
            for range in wrong.clone() {
                assert_mismatched(&flash, range);
            }
            let reopened = open(&flash, right.clone());
            assert_eq!(
                (reopened.found(), reopened.sequence()),
                (Found::Intact, count.into())
            );
            assert_eq!(knowledge(&reopened), knowledge(&written));
            assert_eq!(log(&reopened), log(&written));
        }
    }
}

#[test]
fn another_page_size_locks() {
    for count in [0, 5, 250, 400] {
        let flash = Flash::blank(PAGES);
        fail(&mut open(&flash, 0..32), count);
        let image = flash.chip().bytes.clone();
        assert_mismatched(&Flash::<4, 512>::holding(image.clone()), 0..32);
        assert_mismatched(&Flash::<4, 2048>::holding(image), 0..32);
    }
}

#[test]
fn half_the_range_is_not_taken_for_blank_after_an_erase() {
    let flash = Flash::blank(PAGES);
    let mut controller = open(&flash, 0..32);
    for _ in 0..2 {
        controller.erase().unwrap();
        fail(&mut controller, 5);
        assert_mismatched(&flash, 0..16);
        assert_mismatched(&flash, 16..32);
    }
}

#[test]
fn an_erase_begins_a_history_in_the_new_range() {
    for range in [0..16, 0..48, 2..34] {
        let flash = Flash::blank(PAGES);
        fail(&mut open(&flash, 0..32), 400);
        let mut controller = open(&flash, range.clone());
        controller.erase().unwrap();
        fail(&mut controller, 3);
        let reopened = open(&flash, range);
        assert_eq!((reopened.found(), reopened.sequence()), (Found::Intact, 3));
    }
}
