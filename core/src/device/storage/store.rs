//! A history in flash: the caller's state as of a snapshot, and the events since.

use core::ops::Range;

use embedded_storage::nor_flash::NorFlash;

use super::bank_scan::Verdict;
use super::driver::{Driver, Shared};
use super::error::Error;
use super::found::Found;
use super::log::{self, EVENT_SIZE, Edit, Head, Visit};
use super::memo::{Memo, Totals};
use super::record::{Body, CHUNK, COPIES, LONG, SHORT, Source, Tail};
use super::region::{Bank, Cursor, Region};
use super::snapshot::Reader;
use crate::device::wire::Input;

/// The fewest events that a snapshot's log must have room for.
const MIN_LOG: usize = 16;
/// The most bytes that a snapshot's head takes.
const HEAD_SIZE: usize = 32;

/// Where the next write may go.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Condition {
    Sound,
    /// The active bank can be read, but the next change must go to the other one.
    Unsettled,
    /// The same, and a torn item ends the active bank, so nothing at all may be added to it.
    Torn,
    /// Nothing more is written.
    Failed(Error),
}

/// A bank up to its first missing record.
pub(crate) struct Prefix(Tail);

#[derive(Debug)]
pub(crate) struct Store<D: ?Sized> {
    pub(super) condition: Condition,
    /// Why the history cannot be read, if it cannot.
    pub(super) lock: Option<Found>,
    /// The end of the active bank.
    pub(super) tail: Tail,
    /// The highest generation in either bank.
    pub(super) generation: u32,
    /// How many failed attempts to leave it the active bank has noted.
    pub(super) failures: usize,
    /// The snapshot's head and memo, brought up to date with the records since.
    pub(super) head: Head,
    pub(super) memo: Memo,
    /// An identity that no history has had.
    pub(super) unused_device: u64,
    /// Whether the history's identity was drawn since start-up, and so cannot have been copied.
    pub(super) device_is_new: bool,
    pub(super) log_capacity: u32,
    pub(super) region: Region<D>,
}

/// A store in any type of flash.
pub(crate) type AnyStore<'a> = Store<dyn Driver + 'a>;

impl<S: NorFlash> Store<Shared<S>> {
    /// A store that refuses everything until it is [opened](AnyStore::open).
    #[inline(always)]
    pub(crate) fn new(flash: S, range: Range<u32>) -> Self {
        Self {
            condition: Condition::Failed(Error::NOT_STARTED),
            lock: Some(Found::NotStarted),
            tail: Tail::empty(Bank::First, 0),
            generation: 0,
            failures: 0,
            head: Head::empty(0),
            memo: Memo::EMPTY,
            unused_device: 0,
            device_is_new: false,
            log_capacity: 0,
            region: Region::new(flash, range),
        }
    }

    pub(crate) fn into_flash(self) -> S {
        self.region.into_flash()
    }

    pub(crate) fn any(&self) -> &AnyStore<'_> {
        self
    }

    pub(crate) fn any_mut<'a>(&mut self) -> &mut AnyStore<'a>
    where
        S: 'a,
    {
        self
    }
}

impl<D: ?Sized> Store<D> {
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

    /// The application's work, to be done between the steps of long calls.
    pub(crate) fn between_steps(&self) -> fn() {
        self.region.between_steps
    }

    pub(crate) fn call_between_steps(&mut self, work: fn()) {
        self.region.between_steps = work;
    }

    pub(crate) fn memo(&self) -> &Memo {
        &self.memo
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

    /// The position of the first event that evidence can be gathered again from. A whole log needs
    /// no stored evidence to start from.
    pub(crate) fn first_replayable(&self) -> u32 {
        if self.head.whole {
            0
        } else {
            self.head.learned
        }
    }

    /// Whether no event has ever been stored.
    pub(crate) fn is_empty(&self) -> bool {
        self.head.whole && self.head.events == 0 && self.memo.corrections == 0
    }

    pub(crate) fn lock(&mut self, found: Found) {
        self.lock = Some(found);
        (self.head, self.memo) = (Head::empty(self.unused_device), Memo::EMPTY);
    }

    pub(crate) fn readable(&self) -> Result<(), Error> {
        self.lock.map_or(Ok(()), |found| Err(Error::Locked(found)))
    }

    pub(crate) fn writable(&self) -> Result<(), Error> {
        self.working().and(self.readable())
    }

    /// An error if the flash has failed or is worn out.
    pub(crate) fn working(&self) -> Result<(), Error> {
        if let Condition::Failed(error) = self.condition {
            Err(error)
        } else {
            Ok(())
        }
    }

    /// Refuses everything until it is opened again.
    pub(crate) fn close(&mut self) {
        self.lock(Found::NotStarted);
        self.condition = Condition::Failed(Error::NOT_STARTED);
    }

    /// Lets the next change try flash that was found to be worn out.
    pub(crate) fn forget_wear(&mut self) {
        if matches!(self.condition, Condition::Failed(Error::WornOut)) {
            self.condition = Condition::Torn;
        }
    }
}

impl AnyStore<'_> {
    /// Looks at the flash and writes nothing. A state and a memo never take more than `state_size`
    /// bytes.
    #[inline(never)]
    pub(crate) fn open(&mut self, state_size: usize, seed: u64) -> Result<Found, Error> {
        if self.region.pages == 0 {
            return Err(Error::Layout);
        }
        // A snapshot may take three quarters of a bank, less its label and commit.
        let records = self.region.room(Cursor::start(Bank::First), LONG) / COPIES;
        let snapshot_size = (records * 3 / 4).saturating_sub(1) * CHUNK;
        let log_capacity = snapshot_size.saturating_sub(HEAD_SIZE + state_size) / EVENT_SIZE;
        if log_capacity < MIN_LOG {
            return Err(Error::TooSmall);
        }
        let verdict = Verdict::of(&self.region)?;
        let found = verdict.found;
        self.condition = match found {
            Found::Intact => Condition::Sound,
            Found::WornOut => Condition::Failed(Error::WornOut),
            Found::Recovered if !verdict.active.torn => Condition::Unsettled,
            _ => Condition::Torn,
        };
        (self.unused_device, self.device_is_new) = (seed, false);
        self.log_capacity = log_capacity as u32;
        self.lock(found);
        self.lock = found.is_locked().then_some(found);
        (self.tail, self.failures) = (verdict.active.tail, verdict.active.failures);
        // Every attempt at a first start is generation 1, which tells it from a lost history.
        self.generation = match found {
            Found::Unfinished => 0,
            _ => verdict.generation(),
        };
        Ok(found)
    }

    /// Has `read` take the caller's state from the snapshot.
    #[inline(never)]
    pub(crate) fn read_state(
        &self,
        read: &mut dyn FnMut(Input<'_>) -> Option<()>,
    ) -> Result<(), Error> {
        let reader = &mut Reader::new(&self.region, &self.tail);
        log::open_snapshot(reader)?;
        read(reader).ok_or_else(|| reader.cause())
    }

    /// Reads the whole bank, and has `read` take all of the caller's state. That state has yet to
    /// see the [`unlearned`](Self::unlearned) events.
    #[inline(never)]
    pub(crate) fn load(
        &mut self,
        read: &mut dyn FnMut(Input<'_>) -> Option<()>,
    ) -> Result<(), Error> {
        let reader = &mut Reader::new(&self.region, &self.tail);
        self.head = log::open_snapshot(reader)?;
        self.memo = Memo::EMPTY;
        read(reader).ok_or_else(|| reader.cause())?;
        if self.head.has_memo {
            self.memo.load(reader).ok_or_else(|| reader.cause())?;
        }
        let mut next_totals = None;
        while let Some(body) = reader.record() {
            match body {
                Body::NextTotals(totals) => next_totals = Some(totals),
                _ => advance(&mut self.head, &mut self.memo, body, next_totals.take()),
            }
        }
        if next_totals.is_some() && matches!(self.condition, Condition::Sound) {
            // A cut came before their entry, and they must not be taken for another one's.
            self.condition = Condition::Unsettled;
        }
        reader.check()
    }

    /// Shows `visit` the events that the snapshot's state has not seen.
    pub(crate) fn unlearned(&self, visit: Visit<'_>) -> Result<(), Error> {
        self.all_events(&mut |position, event| {
            if position < self.head.learned {
                return Ok(());
            }
            visit(position, event)
        })
    }

    /// Shows `visit` every event that the flash holds, oldest first.
    pub(crate) fn all_events(&self, visit: Visit<'_>) -> Result<(), Error> {
        log::all(&self.region, &self.tail, None, visit).map(drop)
    }

    /// Shows `visit` the log as `edit` leaves it, without the ages that say nothing new.
    pub(crate) fn events(&self, edit: &Edit, visit: Visit<'_>) -> Result<(), Error> {
        log::sifted(&self.region, &self.tail, edit, None, visit).map(drop)
    }

    /// Shows `visit` the log from `bookmark` up to an event that is not an age, and says whether
    /// more may follow.
    #[cfg(feature = "console")]
    pub(crate) fn next_events(
        &self,
        bookmark: &mut log::Bookmark,
        visit: Visit<'_>,
    ) -> Result<bool, Error> {
        log::sifted(&self.region, &self.tail, &Edit::NONE, Some(bookmark), visit)
    }

    /// Adds a record to the active bank. An entry takes the drive's `totals` with it.
    ///
    /// After an error it needs a new snapshot, which is also a failed write's second chance. The
    /// error is the one to report if that does not help.
    #[inline(never)]
    pub(crate) fn append(&mut self, body: Body, totals: Option<Totals>) -> Result<(), Error> {
        let is_entry = matches!(body, Body::Entry(_));
        let totals = totals.filter(|_| is_entry && totals != self.memo.totals);
        // The bank keeps room for the record that retires it.
        let records = 2 + usize::from(totals.is_some());
        let has_room = self.region.room(self.tail.cursor, SHORT) >= records * COPIES;
        if !matches!(self.condition, Condition::Sound)
            || !has_room
            || (is_entry && self.needs_device())
        {
            return Err(Error::WornOut);
        }
        for body in [totals.map(Body::NextTotals), Some(body)]
            .into_iter()
            .flatten()
        {
            let written = self.tail.append(&self.region, body, &[]);
            written.inspect_err(|_| self.condition = Condition::Torn)?;
        }
        advance(&mut self.head, &mut self.memo, body, totals);
        Ok(())
    }

    /// A factory may copy an image with no events to many chips. Each takes an identity of its own
    /// with its first event.
    pub(crate) fn needs_device(&self) -> bool {
        self.is_empty() && !self.device_is_new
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

    /// Reads from `prefix` from now on. The store stays locked until it has a new snapshot.
    pub(crate) fn go_back_to(&mut self, prefix: Prefix) {
        self.tail = prefix.0;
    }
}

/// Brings a snapshot's head and memo up to date with a record after it.
#[inline(never)]
fn advance(head: &mut Head, memo: &mut Memo, body: Body, next_totals: Option<Totals>) {
    match body {
        Body::Entry(entry) => {
            let before = head.age as f32;
            head.sequence = (head.sequence).wrapping_add((entry.source == Source::Sender).into());
            head.events = head.events.saturating_add(1);
            head.age = if entry.ends_life() {
                0.0
            } else {
                entry.event.age().abs()
            };
            memo.note(entry, before, head.age as f32);
            memo.totals = next_totals.or(memo.totals);
        }
        Body::Latch(latch) => memo.latch = latch,
        Body::Totals(totals) => memo.totals = Some(totals),
        _ => {}
    }
}
