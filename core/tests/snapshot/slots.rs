//! The two slots, over plain bytes.

use wearout_core::snapshot::{self, Error, PendingWrite, Slot, Snapshot, Stamp, TwoSlots};
use wearout_core::{Error as CoreError, Event, Policy};

use crate::format::resealed;
use crate::guide::eeprom::Asset;
use crate::{HISTORY, Outcome, filtered, maintained, plain, pump};

const SIZE: usize = snapshot::size_with_maintenance(32);

#[derive(Clone, Copy, Debug)]
enum Change {
    Record(Event<f32>),
    Checkpoint(f32),
    Undo,
}

#[derive(Clone)]
struct Memory([[u8; SIZE]; 2]);

impl Memory {
    fn filled(byte: u8) -> Self {
        Self([[byte; SIZE]; 2])
    }

    fn try_boot(&self, policy: Policy<f32>, seed: u64) -> (Asset, Outcome) {
        let (mut asset, mut outcome) = (TwoSlots::new(pump(policy, &[]), seed), Ok(()));
        while let Some(slot) = asset.slot_to_restore() {
            outcome = asset.restore(&self.0[slot.index()]);
        }
        (asset, outcome)
    }

    fn boot(&self, seed: u64) -> Asset {
        let (asset, outcome) = self.try_boot(maintained(), seed);
        outcome.unwrap();
        asset
    }

    /// Makes a change, and leaves its write to `store`.
    fn change(
        &mut self,
        asset: &mut Asset,
        change: Change,
        store: impl FnOnce(&mut Self, PendingWrite<'_>),
    ) -> Outcome {
        let mut buffer = self.0[asset.current_slot().index()];
        let write = match change {
            Change::Record(event) => asset.record(event, &mut buffer)?,
            Change::Checkpoint(age) => {
                asset.run_to(age)?;
                asset.checkpoint(&mut buffer)?
            }
            Change::Undo => asset.undo(&mut buffer)?,
        };
        store(self, write);
        Ok(())
    }

    fn apply(&mut self, asset: &mut Asset, change: Change) -> Outcome {
        self.change(asset, change, |memory, write| {
            memory.0[write.slot().index()][..write.bytes().len()].copy_from_slice(write.bytes());
            write.done();
        })
    }

    fn stamp(&self, asset: &Asset) -> Stamp {
        Snapshot::parse(&self.0[asset.current_slot().index()])
            .unwrap()
            .stamp()
    }
}

fn after(events: &[Event<f32>]) -> (Memory, Asset) {
    let mut memory = Memory::filled(0xFF);
    let mut asset = memory.boot(1);
    for &event in events {
        memory.apply(&mut asset, Change::Record(event)).unwrap();
    }
    (memory, asset)
}

/// Each change, with the events that an advisor must have seen after it.
fn script() -> Vec<(Change, Vec<Event<f32>>)> {
    let seen = |count: usize, more: &[Event<f32>]| [&HISTORY[..count], more].concat();
    let record = |index: usize| (Change::Record(HISTORY[index]), seen(index + 1, &[]));
    let typo = Event::Failure(9100.0);
    let mut script: Vec<_> = (0..5).map(record).collect();
    script.extend([
        (Change::Record(typo), seen(5, &[typo])),
        (
            Change::Checkpoint(9101.0),
            seen(5, &[typo, Event::Age(9101.0)]),
        ),
        (
            Change::Checkpoint(9102.0),
            seen(5, &[typo, Event::Age(9102.0)]),
        ),
        (Change::Undo, seen(5, &[])),
    ]);
    script.extend((5..7).map(record));
    script.push((Change::Undo, seen(6, &[])));
    script
}

/// The ways in which a slot can look when only `count` bytes of a write have arrived.
fn torn(old: &[u8; SIZE], new: &[u8], count: usize) -> [[u8; SIZE]; 4] {
    let (mut forwards, mut backwards, mut erased) = (*old, *old, [0xFF; SIZE]);
    forwards[..count].copy_from_slice(&new[..count]);
    erased[..count].copy_from_slice(&new[..count]);
    backwards[new.len() - count..new.len()].copy_from_slice(&new[new.len() - count..]);
    let mut noisy = forwards;
    for (byte, place) in noisy.iter_mut().skip(count).take(32).zip(count..) {
        *byte = (place * 151 + count) as u8;
    }
    [forwards, backwards, erased, noisy]
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn a_cut_at_every_byte_leaves_the_state_before_or_after() -> Outcome {
    let mut memory = Memory::filled(0xFF);
    let (mut asset, mut before, mut cuts) = (memory.boot(1), pump(maintained(), &[]), 0);
    for (change, events) in script() {
        let after = pump(maintained(), &events);
        let (old, mut slot, mut bytes) = (memory.clone(), 0, Vec::new());
        memory.change(&mut asset, change, |memory, write| {
            (slot, bytes) = (write.slot().index(), write.bytes().to_vec());
            memory.0[slot][..bytes.len()].copy_from_slice(&bytes);
            write.done();
        })?;
        assert_eq!(asset.advisor()?, &after, "{change:?}");
        assert_eq!(memory.boot(2).advisor()?, &after, "{change:?}");
        for contents in (0..bytes.len()).flat_map(|count| torn(&old.0[slot], &bytes, count)) {
            let mut cut = old.clone();
            cut.0[slot] = contents;
            let mut rebooted = cut.boot(2);
            if !contents.starts_with(&bytes) {
                assert_eq!(rebooted.advisor()?, &before, "{change:?}");
                // Doing it again must use the spoilt slot, so that a second cut is like the first.
                cut.apply(&mut rebooted, change)?;
                assert_eq!(cut.0[1 - slot], old.0[1 - slot]);
            }
            assert_eq!(rebooted.advisor()?, &after, "{change:?}");
            cuts += 1;
        }
        before = after;
    }
    println!("{cuts} cuts");
    assert!(cuts > 20_000);
    Ok(())
}

#[test]
fn an_event_is_taken_back_once_even_after_a_reboot() -> Outcome {
    let (mut memory, mut asset) = after(&[]);
    assert_eq!(
        memory.apply(&mut asset, Change::Undo),
        Err(Error::NothingToUndo)
    );
    let (mut memory, _) = after(&HISTORY[..5]);
    let mut asset = memory.boot(2);
    memory.apply(&mut asset, Change::Undo)?;
    assert_eq!(
        memory.stamp(&asset),
        Stamp {
            device: 1,
            revision: 6
        }
    );
    for mut asset in [asset, memory.boot(3)] {
        assert_eq!(
            memory.apply(&mut asset, Change::Undo),
            Err(Error::NothingToUndo)
        );
        assert_eq!(asset.advisor()?, &pump(maintained(), &HISTORY[..4]));
    }
    Ok(())
}

#[test]
fn a_failed_write_is_made_good_by_the_next() -> Outcome {
    let (mut memory, mut asset) = after(&HISTORY[..4]);
    memory.change(&mut asset, Change::Record(HISTORY[4]), |memory, write| {
        memory.0[write.slot().index()].fill(0x55);
    })?;
    // The stored snapshot has the event before, which must not be taken back in its place.
    assert_eq!(
        memory.apply(&mut asset, Change::Undo),
        Err(Error::NothingToUndo)
    );
    memory.apply(&mut asset, Change::Checkpoint(1530.0))?;
    let rebooted = memory.boot(2);
    assert_eq!(rebooted.advisor()?, &pump(maintained(), &HISTORY[..5]));
    assert!(!rebooted.found_damage());
    Ok(())
}

#[test]
fn another_snapshot_in_the_buffer_is_not_taken_for_the_current_one() -> Outcome {
    let (other, _) = after(&HISTORY[3..4]);
    let (_, mut asset) = after(&HISTORY[1..2]);
    let mut buffer = other.0[0];
    assert_eq!(asset.undo(&mut buffer).map(drop), Err(Error::NothingToUndo));
    let mut loaded = pump(maintained(), &[]);
    Snapshot::parse(asset.checkpoint(&mut buffer)?.bytes())?.load(&mut loaded)?;
    assert_eq!(loaded, pump(maintained(), &HISTORY[1..2]));
    Ok(())
}

#[test]
fn a_refused_event_leaves_the_previous_one_to_take_back() -> Outcome {
    let (mut memory, mut asset) = after(&HISTORY[..2]);
    let refusal = memory.apply(&mut asset, Change::Record(Event::Failure(1.0)));
    assert_eq!(refusal, Err(Error::Advisor(CoreError::TimeRanBackwards)));
    memory.apply(&mut asset, Change::Undo)?;
    assert_eq!(asset.advisor()?, &pump(maintained(), &HISTORY[..1]));
    Ok(())
}

#[test]
fn storage_without_a_snapshot_begins_a_history() -> Outcome {
    for (byte, is_damage) in [(0xFF, false), (0, false), (0xA5, true)] {
        let mut memory = Memory::filled(byte);
        let mut asset = memory.boot(9);
        assert_eq!(asset.found_damage(), is_damage);
        memory.apply(&mut asset, Change::Checkpoint(5.0))?;
        assert_eq!(
            (asset.current_slot(), memory.stamp(&asset).device),
            (Slot::First, 9)
        );
    }
    Ok(())
}

#[test]
fn a_bad_bit_in_the_latest_snapshot_costs_one_change_and_is_reported() -> Outcome {
    let (mut memory, asset) = after(&HISTORY[..5]);
    memory.0[asset.current_slot().index()][100] ^= 4;
    let mut asset = memory.boot(2);
    assert!(asset.found_damage());
    assert_eq!(asset.advisor()?, &pump(maintained(), &HISTORY[..4]));
    memory.apply(&mut asset, Change::Checkpoint(1600.0))?;
    assert_eq!(
        memory.stamp(&asset).revision,
        6,
        "a host may have seen revision 5"
    );
    Ok(())
}

#[test]
fn a_history_that_cannot_be_read_is_protected_until_it_is_given_up() -> Outcome {
    for count in [4, 5] {
        let (sound, asset) = after(&HISTORY[..count]);
        let (mut damaged, mut newer) = (sound.clone(), sound.clone());
        damaged.0.iter_mut().for_each(|slot| slot[100] ^= 4);
        let latest = &mut newer.0[asset.current_slot().index()];
        let mut bytes = Snapshot::parse(latest)?.bytes().to_vec();
        bytes[4] = 2;
        latest[..bytes.len()].copy_from_slice(&resealed(bytes));
        // With four events, the maintenance is the latest event and not yet in the evidence.
        let unmaintained = Error::Advisor(CoreError::RestorationMismatch);
        let unfiltered = plain().with_maintenance(*maintained().maintenance().unwrap());
        for (mut memory, policy, error) in [
            (damaged, maintained(), Error::Damaged),
            (newer, maintained(), Error::Newer),
            (sound.clone(), filtered(), unmaintained),
            (sound, unfiltered, Error::Advisor(CoreError::FilterMismatch)),
        ] {
            let (mut asset, outcome) = memory.try_boot(policy, 2);
            assert_eq!(outcome, Err(error));
            assert_eq!(asset.advisor(), Err(Error::NotRestored));
            let record = Change::Record(HISTORY[1]);
            for change in [record, Change::Checkpoint(1e4), Change::Undo] {
                assert_eq!(memory.apply(&mut asset, change), Err(Error::NotRestored));
            }
            asset.start_again();
            memory.apply(&mut asset, record)?;
            let (rebooted, outcome) = memory.try_boot(policy, 3);
            outcome?;
            assert_eq!(rebooted.advisor()?, &pump(policy, &HISTORY[1..2]));
            assert_eq!(memory.stamp(&rebooted).device, 2);
        }
    }
    Ok(())
}

#[test]
fn the_failure_of_a_part_starts_a_life_that_undo_takes_back() -> Outcome {
    let (mut memory, part) = (Memory::filled(0xFF), Policy::for_part(100.0, 450.0)?);
    let (mut asset, _) = memory.try_boot(part, 1);
    memory.apply(&mut asset, Change::Record(Event::Failure(900.0)))?;
    memory.apply(&mut asset, Change::Checkpoint(1000.0))?;
    let (mut asset, _) = memory.try_boot(part, 2);
    let lives = [
        Event::Failure(900.0),
        Event::Replacement(900.0),
        Event::Age(1000.0),
    ];
    assert_eq!(
        asset.advisor()?.evidence(),
        pump(plain(), &lives).evidence()
    );
    memory.apply(&mut asset, Change::Undo)?;
    assert_eq!(asset.advisor()?, &pump(part, &[]));
    Ok(())
}
