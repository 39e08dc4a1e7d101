//! A history in flash: the caller's state as of a snapshot, and the events since.

use core::ops::Range;

use embedded_storage::nor_flash::NorFlash;
use serde::Serialize;

use super::error::Error;
use super::found::Found;
use super::log::{self, EVENT_SIZE, Head, Visit};
use super::record::{Body, CHUNK, COPIES, Entry, LONG, SHORT, Source, Tail};
use super::region::{Bank, Cursor, Region};
use super::snapshot::{Reader, Writer};
use super::survey::Verdict;
use crate::Event;

/// The fewest events that a snapshot's log must have room for.
const MIN_LOG: usize = 16;

/// What the next write has to reckon with.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Condition {
    Sound,
    /// The active bank can be read, but must not be added to.
    Unsettled,
    /// Only reading the flash afresh can tell what it holds.
    Failed(Error),
}

/// A bank up to its first missing record.
pub(crate) struct Prefix(Tail);

#[derive(Debug)]
pub(crate) struct Store<S> {
    region: Region<S>,
    condition: Condition,
    /// Why the history cannot be read, if it cannot.
    lock: Option<Found>,
    /// The end of the active bank.
    tail: Tail,
    /// The highest generation in either bank.
    generation: u32,
    /// The snapshot's head, brought up to date with the events since.
    head: Head,
    /// An identity that no history has had.
    unused_device: u64,
    /// Whether the history's identity was drawn since start-up, and so cannot have been copied.
    device_is_new: bool,
    log_capacity: u32,
}

impl<S: NorFlash> Store<S> {
    /// Looks at the flash and writes nothing. A state never takes more than `state_size` bytes.
    pub(crate) fn open(
        flash: S,
        range: Range<u32>,
        state_size: usize,
        seed: u64,
    ) -> Result<(Self, Found), Error> {
        let region = Region::new(flash, range)?;
        // A snapshot may take three quarters of a bank, less its label and commit.
        let records = region.room(Cursor::start(Bank::First), LONG) / COPIES;
        let snapshot_size = (records * 3 / 4).saturating_sub(1) * CHUNK;
        let log_capacity =
            snapshot_size.saturating_sub(size_of::<Head>() + state_size) / EVENT_SIZE;
        if log_capacity < MIN_LOG {
            return Err(Error::TooSmall);
        }
        let verdict = Verdict::of(&region)?;
        let store = Self {
            region,
            condition: match verdict.found {
                Found::Intact => Condition::Sound,
                _ => Condition::Unsettled,
            },
            lock: verdict.found.is_locked().then_some(verdict.found),
            tail: verdict.active.tail,
            // Every attempt at a first start is generation 1, which tells it from a lost history.
            generation: if verdict.found == Found::Unfinished {
                0
            } else {
                verdict.generation()
            },
            head: empty_head(seed),
            unused_device: seed,
            device_is_new: false,
            log_capacity: log_capacity as u32,
        };
        Ok((store, verdict.found))
    }

    pub(crate) fn into_flash(self) -> S {
        self.region.into_flash()
    }

    pub(crate) fn device(&self) -> u64 {
        self.head.device
    }

    pub(crate) fn sequence(&self) -> u32 {
        self.head.sequence
    }

    /// The running unit's age at the latest stored event.
    pub(crate) fn age(&self) -> f64 {
        self.head.age
    }

    /// Grows with every stored change, for as long as the history lasts.
    pub(crate) fn revision(&self) -> u64 {
        u64::from(self.tail.generation) << 32 | u64::from(self.tail.records)
    }

    pub(crate) fn log_is_whole(&self) -> bool {
        self.head.whole
    }

    pub(crate) fn log_capacity(&self) -> u32 {
        self.log_capacity
    }

    /// Whether no event has ever been stored.
    pub(crate) fn is_empty(&self) -> bool {
        self.head.whole && self.head.events == 0
    }

    pub(crate) fn lock(&mut self, found: Found) {
        self.lock = Some(found);
        self.head = empty_head(self.unused_device);
    }

    pub(crate) fn readable(&self) -> Result<(), Error> {
        self.lock.map_or(Ok(()), |found| Err(Error::Locked(found)))
    }

    pub(crate) fn writable(&self) -> Result<(), Error> {
        self.working().and(self.readable())
    }

    fn working(&self) -> Result<(), Error> {
        if let Condition::Failed(error) = self.condition {
            Err(error)
        } else {
            Ok(())
        }
    }

    /// Has `read` take the snapshot's state. [`replay`](Self::replay) has to follow.
    pub(crate) fn load(
        &mut self,
        read: &mut dyn FnMut(&mut Reader<'_, S>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (head, mut reader) = log::open_snapshot(&self.region, self.tail, &mut |_| Ok(()))?;
        self.head = head;
        read(&mut reader)
    }

    /// Shows `apply` the events that the snapshot's state has not seen.
    pub(crate) fn replay(&mut self, apply: Visit<'_, Event<f32>>) -> Result<(), Error> {
        log::entries(&self.region, self.tail, &mut |entry| {
            advance(&mut self.head, entry);
            apply(entry.rounded())
        })
    }

    /// Shows `visit` the log, oldest first.
    pub(crate) fn events(&self, visit: Visit<'_, Event<f32>>) -> Result<(), Error> {
        self.readable()?;
        log::events(&self.region, self.tail, visit)
    }

    /// Stores an event. `state` is the state before it, in case a snapshot is due.
    pub(crate) fn append(&mut self, entry: Entry, state: &impl Serialize) -> Result<(), Error> {
        self.writable()?;
        // The bank keeps room for the record that retires it.
        let has_room = self.region.room(self.tail.cursor, SHORT) >= 2 * COPIES;
        // A factory may copy an image with no events to many chips. Each takes an identity of its
        // own with its first event.
        let needs_device = self.is_empty() && !self.device_is_new;
        let in_place = self.condition == Condition::Sound && has_room && !needs_device;
        // A write that fails gets a second chance in the other bank.
        if !(in_place && self.tail.append(&self.region, Body::Entry(entry)).is_ok()) {
            let device = if needs_device {
                self.draw_device()
            } else {
                self.head.device
            };
            self.switch(
                Head {
                    device,
                    ..self.head
                },
                state,
                true,
            )?;
            let appended = self.tail.append(&self.region, Body::Entry(entry));
            self.settle(appended)?;
        }
        advance(&mut self.head, entry);
        Ok(())
    }

    /// Replaces the state, and keeps the log.
    pub(crate) fn rewrite(&mut self, state: &impl Serialize) -> Result<(), Error> {
        self.writable()?;
        self.switch(self.head, state, true)
    }

    /// Begins a new history in flash that was found to hold none, or in place of what it holds.
    pub(crate) fn begin(&mut self, found: Found, state: &impl Serialize) -> Result<(), Error> {
        self.working()?;
        // The old history goes whole, so the count of generations is free to start again.
        self.generation %= u32::MAX;
        let head = empty_head(self.draw_device());
        // A cut erase could make blank flash look foreign.
        self.switch(head, state, found != Found::Blank)?;
        if matches!(found, Found::Blank | Found::Zeroed) {
            return Ok(());
        }
        let spare = self.tail.cursor.bank.other();
        let erased = self.region.erase(spare);
        self.settle(erased)?;
        // Left blank, it would pass for a new chip in a range that leaves the active bank out. The
        // history counts without this, so an error changes nothing.
        let _ = Tail::begin(&self.region, spare, self.generation)
            .and_then(|mut tail| tail.append(&self.region, Body::Retired));
        Ok(())
    }

    /// The parts of a damaged history that start from a whole snapshot, the newer first.
    pub(crate) fn prefixes(&self) -> Result<[Option<Prefix>; 2], Error> {
        self.working()?;
        if self.lock != Some(Found::Damaged) {
            return Err(Error::NothingToSalvage);
        }
        let Verdict { active, spare, .. } = Verdict::of(&self.region)?;
        Ok([active, spare].map(|bank| bank.committed.then_some(Prefix(bank.tail))))
    }

    /// Has `load` fill `state` from `prefix`, and makes that the whole history.
    pub(crate) fn salvage<T: Serialize>(
        &mut self,
        prefix: Prefix,
        state: &mut T,
        load: fn(&mut T, &mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.tail = prefix.0;
        load(state, self)?;
        self.switch(self.head, state, true)
    }

    /// Writes a snapshot to the spare bank and makes that the active one.
    fn switch(&mut self, head: Head, state: &impl Serialize, erase: bool) -> Result<(), Error> {
        let written = self.write_snapshot(head, state, erase);
        let (head, tail) = self.settle(written)?;
        if self.tail.records > 0 {
            // If the new bank is ever lost whole, this keeps the old one from passing for current.
            // The snapshot counts without it, so an error changes nothing.
            let _ = Tail {
                generation: tail.generation,
                ..self.tail
            }
            .append(&self.region, Body::Retired);
        }
        (self.head, self.tail, self.generation) = (head, tail, tail.generation);
        self.lock = None;
        Ok(())
    }

    fn write_snapshot(
        &self,
        head: Head,
        state: &impl Serialize,
        erase: bool,
    ) -> Result<(Head, Tail), Error> {
        let mut stored = 0_u32;
        let counted = match head.events {
            0 => Ok(()),
            _ => log::events(&self.region, self.tail, &mut |_| {
                stored += 1;
                Ok(())
            }),
        };
        let kept = match counted {
            Ok(()) => stored.min(self.log_capacity),
            // The log has rotted since start-up. What was learned from it is in `state`.
            Err(Error::Locked(_)) => 0,
            Err(error) => return Err(error),
        };
        let whole = head.whole && counted.is_ok() && kept == stored;
        let head = Head {
            whole,
            events: kept,
            ..head
        };

        let bank = self.tail.cursor.bank.other();
        let generation = self.generation.checked_add(1).ok_or(Error::UNRELIABLE)?;
        if erase {
            self.region.erase(bank)?;
        }
        let mut writer = Writer::new(&self.region, Tail::begin(&self.region, bank, generation)?);
        writer.write(&head)?;
        if kept > 0 {
            let mut left = stored;
            log::events(&self.region, self.tail, &mut |event| {
                left = left.checked_sub(1).ok_or(Error::UNRELIABLE)?;
                if left < kept {
                    writer.write(&event)
                } else {
                    Ok(())
                }
            })?;
        }
        writer.write(state)?;
        Ok((head, writer.commit()?))
    }

    fn settle<T>(&mut self, written: Result<T, Error>) -> Result<T, Error> {
        let written = written.map_err(|error| match error {
            Error::Flash(_) => error,
            _ => Error::UNRELIABLE,
        });
        self.condition = written
            .as_ref()
            .map_or_else(|&e| Condition::Failed(e), |_| Condition::Sound);
        written
    }

    fn draw_device(&mut self) -> u64 {
        let device = self.unused_device;
        // An odd step visits every value, and a large one keeps clear of nearby serial numbers.
        self.unused_device = device.wrapping_add(0x9E37_79B9_7F4A_7C15);
        self.device_is_new = true;
        device
    }
}

fn empty_head(device: u64) -> Head {
    Head {
        device,
        sequence: 0,
        age: 0.0,
        whole: true,
        events: 0,
    }
}

fn advance(head: &mut Head, Entry { source, event }: Entry) {
    head.sequence = head
        .sequence
        .wrapping_add((source == Source::Sender).into());
    head.events = head.events.saturating_add(1);
    head.age = if matches!(event, Event::Replacement(_)) {
        0.0
    } else {
        event.age().abs()
    };
}
