//! Twenty years on the example's flash.

use wearout_core::Event;

use crate::flash::{Change, Flash};
use crate::rig::{Nrf, defaults, events, open, taught};

const HOURS: u32 = 175_320;

/// The erases that `docs/storage.md` gives for the history that starts so.
fn documented(history: &str) -> usize {
    let docs = include_str!("../../../docs/storage.md");
    let row = docs.lines().find_map(|line| line.strip_prefix(history));
    row.unwrap().split(" | ").nth(1).unwrap().parse().unwrap()
}

/// The most erases of any page under hourly checkpoints, with a failure every `gap` hours.
fn wear(controller: &mut Nrf, flash: &Flash<4, 1024>, gap: u32) -> usize {
    let (start, mut erases) = (controller.age(), [0; 32]);
    for hour in 1..=HOURS {
        let age = start + hour as f32;
        controller.record(Event::Age(age)).unwrap();
        if hour % gap == 0 {
            controller.record(Event::Failure(age)).unwrap();
        }
        for change in flash.chip().changes.drain(..) {
            if let Change::Erase { at } = change {
                erases[at / 1024] += 1;
            }
        }
    }
    let most = erases.into_iter().max().unwrap();
    println!(
        "a failure every {gap} hours: {most} erases, log of {}",
        controller.log_capacity()
    );
    most
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn hourly_checkpoints_do_not_push_failures_out_of_the_log() {
    let flash = Flash::blank(32);
    let mut controller = open(&flash);
    let erases = wear(&mut controller, &flash, 730);
    assert_eq!(erases, documented("| a failure a month"));
    let controller: Nrf = open(&flash);
    assert!(controller.log_is_whole());
    assert_eq!(
        (controller.evidence().failures(), controller.age()),
        (240, HOURS as f32)
    );
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn the_largest_snapshots_wear_the_flash_as_documented() {
    let flash = Flash::blank(32);
    let mut controller: Nrf = open(&flash);
    let mut history = events(1, 1000);
    history.push(Event::Maintenance(1e4));
    controller
        .inherit(Some(taught(&defaults(32), &history).evidence()))
        .unwrap();
    history
        .into_iter()
        .for_each(|event| controller.record(event).unwrap());
    let erases = wear(&mut controller, &flash, 24);
    assert_eq!(erases, documented("| a failure a day"));
}
