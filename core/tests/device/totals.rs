//! A drive's lifetime totals count once, whatever comes between two readings.

use std::num::NonZeroU64;

use wearout_core::Event;
use wearout_core::controller::{Error, Monitor};
use wearout_core::pins::Reading;

use crate::cuts::{Tear, len, torn};
use crate::flash::Flash;
use crate::rig::{TINY_PAGES, Tiny, log, open};

/// A controller and a monitor that have just started. A tick is a quarter of an hour.
struct Boot(Tiny, Monitor);

impl Boot {
    fn on(flash: &Flash<4, 512>) -> Self {
        Self(open(flash), Monitor::new(NonZeroU64::new(4).unwrap(), 0))
    }

    /// Reads the same totals until all their faults are logged, and gives the age and the failures.
    fn read(&mut self, hours: f32, faults: u32) -> (f32, u32) {
        let totals = Reading::new((hours * 4.0) as u64, faults);
        for _ in 0..4 {
            self.1.update_totals(totals, &mut self.0).unwrap();
        }
        (self.0.age(), self.0.evidence().failures())
    }
}

#[test]
fn a_reboot_counts_nothing_again_and_loses_nothing() {
    let flash = Flash::blank(TINY_PAGES);
    assert_eq!(Boot::on(&flash).read(5000.0, 12), (0.0, 0));
    // Less than a checkpoint's worth, and so not stored.
    assert_eq!(Boot::on(&flash).read(5000.5, 12), (0.5, 0));
    for _ in 0..2 {
        assert_eq!(Boot::on(&flash).read(5100.25, 15), (100.25, 3));
    }
    let mut boot = Boot::on(&flash);
    boot.read(5100.75, 15);
    boot.0.record(Event::Replacement(100.5)).unwrap();
    assert_eq!(Boot::on(&flash).read(5101.0, 15), (0.25, 3));
}

#[test]
fn a_cut_at_any_byte_counts_each_hour_and_each_fault_once() {
    let (flash, mut snapshots) = (Flash::blank(TINY_PAGES), 0);
    Boot::on(&flash).read(5000.0, 12);
    for step in 1..=55 {
        let (hours, faults) = (5000.0 + 10.0 * step as f32, 12 + step);
        let image = flash.chip().bytes.clone();
        flash.chip().changes.clear();
        Boot::on(&flash).read(hours, faults);
        let changes = flash.chip().changes.clone();
        snapshots += usize::from(flash.chip().erases() > 0);
        let bytes = changes.iter().map(len::<512>).sum();
        // The other sweeps cut every byte of an erase and of a snapshot.
        let cuts = (0..=bytes).filter(|at| at % 61 == 0 || (step < 3 && at + 150 > bytes));
        for at in cuts {
            let flash = Flash::holding(torn::<512>(&image, &changes, at, Tear::Undefined));
            // An event that comes before the first reading must not take up half-stored totals.
            let mut early = Boot::on(&flash).0;
            early.record(Event::Age(early.age())).unwrap();
            let counted = Boot::on(&flash).read(hours, faults);
            assert_eq!(counted, (10.0 * step as f32, step), "cut at {at}");
        }
    }
    assert!(snapshots >= 2);
}

#[test]
fn a_bad_reading_counts_nothing() {
    let mut boot = Boot::on(&Flash::blank(TINY_PAGES));
    boot.read(5000.0, 12);
    let bad = [(0.0, 0), (65_535.0, 12), (5010.0, u32::MAX), (5010.0, 0)];
    for (step, (hours, faults)) in (0_u8..).zip(bad) {
        let age = f32::from(step);
        assert_eq!(boot.read(hours, faults), (age, 0));
        assert_eq!(boot.read(5001.0 + age, 12), (age + 1.0, 0));
    }
}

#[test]
fn a_new_drive_is_counted_from_its_first_reading() {
    for (hours, faults) in [(3.0, 0), (90_000.0, 700)] {
        let flash = Flash::blank(TINY_PAGES);
        let mut boot = Boot::on(&flash);
        boot.read(5000.0, 12);
        assert_eq!(boot.read(5010.5, 13), (10.5, 1));
        boot.read(5010.75, 13);
        boot.read(hours, faults);
        assert_eq!(boot.read(hours + 0.25, faults), (11.0, 1));
        assert_eq!(Boot::on(&flash).read(hours + 5.0, faults + 1), (15.75, 2));
    }
}

#[test]
fn the_largest_rise_can_be_set() {
    let mut boot = Boot::on(&Flash::blank(TINY_PAGES));
    boot.1 = boot.1.with_largest_rise(Reading::new(40, 1));
    boot.read(0.0, 0);
    assert_eq!(boot.read(10.25, 1), (0.0, 0));
    assert_eq!(boot.read(10.0, 2), (0.0, 0));
    assert_eq!(boot.read(10.0, 1), (10.0, 1));
}

#[test]
fn a_refused_or_undone_fault_does_not_come_back() {
    let flash = Flash::blank(TINY_PAGES);
    let mut boot = Boot::on(&flash);
    boot.read(5000.0, 12);
    let refused = boot.1.update_totals(Reading::new(20_000, 13), &mut boot.0);
    assert_eq!(
        refused,
        Err(Error::Advisor(wearout_core::Error::DeadOnArrival))
    );
    let mut boot = Boot::on(&flash);
    assert_eq!(boot.read(5002.0, 14), (2.0, 1));
    boot.read(5002.5, 14);
    boot.0.undo().unwrap();
    let mut boot = Boot::on(&flash);
    assert_eq!(boot.read(5004.0, 14), (4.0, 0));
    assert_eq!(log(&boot.0), [Event::Age(4.0)]);
}
