//! A history in flash: the caller's state as of a snapshot, and the events since.

use core::ops::Range;

use embedded_storage::nor_flash::NorFlash;

use super::age::Age;
use super::bank_scan::{BankScan, Verdict};
use super::driver::{Driver, Shared};
use super::found::Found;
use super::log::{EVENT_SIZE, Edit, Head, Log};
use super::memo::{Memo, Totals};
use super::record::{Body, CHUNK, COPIES, LONG, SHORT, Source, Tail};
use super::region::{Bank, Region};
use super::snapshot::Reader;
use super::stop::Stop;
use crate::wire::Input;

/// The fewest events that a snapshot's log must have room for.
const MIN_LOG: u32 = 16;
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
    Failed(Stop),
}

// The small fields come first, where a Cortex-M0 reaches them in one instruction.
#[derive(Debug)]
#[repr(C)]
pub(crate) struct Store<D: ?Sized> {
    pub(super) condition: Condition,
    /// Why the history cannot be read, if it cannot.
    pub(super) lock: Option<Found>,
    /// Whether the history's identity was drawn since start-up, and so cannot have been copied.
    pub(super) device_is_new: bool,
    /// The snapshot's head, brought up to date with the records since.
    pub(super) head: Head,
    /// The end of the active bank.
    pub(super) tail: Tail,
    /// The highest generation in either bank.
    pub(super) generation: u32,
    /// How many failed attempts to leave it the active bank has noted.
    pub(super) failures: usize,
    pub(super) log_capacity: u32,
    /// An identity that no history has had.
    pub(super) unused_device: u64,
    /// The snapshot's memo, likewise up to date.
    pub(super) memo: Memo,
    pub(super) region: Region<D>,
}

/// A store in any type of flash.
pub(crate) type AnyStore<'a> = Store<dyn Driver + 'a>;

impl<S: NorFlash> Store<Shared<S>> {
    /// A store that refuses everything until it is [opened](AnyStore::open). A state and a memo
    /// never take more than `state_size` bytes.
    #[inline(always)]
    pub(crate) fn new(flash: S, range: Range<u32>, state_size: usize) -> Self {
        // A snapshot may take three quarters of a bank, less its label and commit.
        let records = Region::<Shared<S>>::items_in_bank(&range, LONG) / COPIES;
        let snapshot_size = (records * 3 / 4).saturating_sub(1) * CHUNK;
        let log_capacity = snapshot_size.saturating_sub(HEAD_SIZE + state_size) / EVENT_SIZE;
        Self {
            condition: Condition::Failed(Stop::NOT_STARTED),
            lock: Some(Found::NotStarted),
            tail: Tail::empty(Bank::First, 0),
            generation: 0,
            failures: 0,
            head: Head::empty(0),
            memo: Memo::EMPTY,
            unused_device: 0,
            device_is_new: false,
            log_capacity: log_capacity as u32,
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
    pub(crate) fn age(&self) -> Age {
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

    /// The position of the first event that the snapshot's state has not seen.
    pub(crate) fn first_unlearned(&self) -> u32 {
        self.head.learned
    }

    /// Whether no event has ever been stored.
    pub(crate) fn is_empty(&self) -> bool {
        self.head.whole && self.head.events == 0 && self.memo.corrections == 0
    }

    #[inline(never)]
    pub(crate) fn lock(&mut self, found: Found) {
        self.lock = Some(found);
        (self.head, self.memo) = (Head::empty(self.unused_device), Memo::EMPTY);
    }

    pub(crate) fn readable(&self) -> Result<(), Stop> {
        self.lock.map_or(Ok(()), |found| Err(Stop::Locked(found)))
    }

    #[inline(never)]
    pub(crate) fn writable(&self) -> Result<(), Stop> {
        self.working().and(self.readable())
    }

    /// An error if the flash has failed or is worn out.
    pub(crate) fn working(&self) -> Result<(), Stop> {
        if let Condition::Failed(error) = self.condition {
            Err(error)
        } else {
            Ok(())
        }
    }

    /// Refuses everything until it is opened again.
    pub(crate) fn close(&mut self) {
        self.lock(Found::NotStarted);
        self.condition = Condition::Failed(Stop::NOT_STARTED);
    }

    /// Lets the next change try flash that was found to be worn out.
    pub(crate) fn forget_wear(&mut self) {
        if matches!(self.condition, Condition::Failed(Stop::WornOut)) {
            self.condition = Condition::Torn;
        }
    }
}

impl AnyStore<'_> {
    /// Looks at the flash and writes nothing.
    #[inline(never)]
    pub(crate) fn open(&mut self, seed: u64) -> Result<Found, Stop> {
        if self.region.pages == 0 {
            return Err(Stop::Layout);
        } else if self.log_capacity < MIN_LOG {
            return Err(Stop::TooSmall);
        }
        let scans = &mut [BankScan::BLANK; 2];
        let verdict = Verdict::of(&self.region, scans)?;
        let found = verdict.found;
        self.condition = match found {
            Found::Intact => Condition::Sound,
            Found::WornOut => Condition::Failed(Stop::WornOut),
            Found::Recovered if !verdict.active.torn => Condition::Unsettled,
            _ => Condition::Torn,
        };
        (self.unused_device, self.device_is_new) = (seed, false);
        self.lock(found);
        self.lock = found.is_locked().then_some(found);
        self.go_to(&verdict.active.tail);
        self.failures = verdict.active.failures;
        // Every attempt at a first start is generation 1, which tells it from a lost history.
        self.generation = match found {
            Found::Unfinished => 0,
            _ => verdict.generation(),
        };
        Ok(found)
    }

    /// Has `read` take the caller's state from the snapshot.
    #[inline(never)]
    pub(crate) fn read_state(&self, read: impl FnOnce(&mut Input<'_>)) -> Result<(), Stop> {
        let reader = &mut Reader::new(&self.region, &self.tail);
        reader.read(|input| {
            Head::take_with_events(input);
            read(input);
        });
        reader.check()
    }

    /// Reads the whole bank, and has `read` take all of the caller's state. That state has yet to
    /// see the events from the [first unlearned](Self::first_unlearned) one on.
    #[inline(never)]
    pub(crate) fn load(&mut self, read: impl FnOnce(&mut Input<'_>)) -> Result<(), Stop> {
        let reader = &mut Reader::new(&self.region, &self.tail);
        self.memo = Memo::EMPTY;
        reader.read(|input| {
            self.head = Head::take_with_events(input);
            read(input);
            if self.head.has_memo {
                self.memo.load(input);
            }
        });
        let mut next_totals = None;
        while let Some(body) = reader.record() {
            if let &Body::NextTotals(Totals { ticks, faults }) = body {
                // Field by field, because a copy of the whole links `memmove`, which takes 1.3 KiB.
                next_totals = Some(Totals { ticks, faults });
            } else {
                advance(&mut self.head, &mut self.memo, body, next_totals.as_ref());
                next_totals = None;
            }
        }
        if next_totals.is_some() && matches!(self.condition, Condition::Sound) {
            // A cut came before their entry, and they must not be taken for another one's.
            self.condition = Condition::Unsettled;
        }
        reader.check()
    }

    /// Every event that the flash holds. With an `edit`, the log as that leaves it, without the
    /// ages that say nothing new.
    #[inline(never)]
    pub(crate) fn log<'a>(&'a self, edit: Option<&'a Edit>) -> Log<'a> {
        Log::new(&self.region, &self.tail, edit)
    }

    /// Adds a record to the active bank. An entry takes the drive's `totals` with it.
    ///
    /// After an error it needs a new snapshot, which is also a failed write's second chance. The
    /// error is the one to report if that does not help.
    #[inline(never)]
    pub(crate) fn append(&mut self, body: &Body, totals: Option<&Totals>) -> Result<(), Stop> {
        let is_entry = matches!(body, Body::Entry(_));
        let totals = totals.filter(|_| is_entry && totals != self.memo.totals.as_ref());
        // The bank keeps room for the record that retires it.
        let records = 2 + usize::from(totals.is_some());
        let has_room = (self.region).has_room(self.tail.cursor, SHORT, records * COPIES);
        if !matches!(self.condition, Condition::Sound)
            || !has_room
            || (is_entry && self.needs_device())
        {
            return Err(Stop::WornOut);
        }
        self.condition = Condition::Torn;
        if let Some(&totals) = totals {
            (self.tail).append(&self.region, &Body::NextTotals(totals))?;
        }
        self.tail.append(&self.region, body)?;
        self.condition = Condition::Sound;
        advance(&mut self.head, &mut self.memo, body, totals);
        Ok(())
    }

    /// A factory may copy an image with no events to many chips. Each takes an identity of its own
    /// with its first event.
    pub(crate) fn needs_device(&self) -> bool {
        self.is_empty() && !self.device_is_new
    }

    /// The ends of the parts of a damaged history that start from a whole snapshot, the newer first.
    #[inline(never)]
    pub(crate) fn prefixes(&self) -> Result<[Option<Tail>; 2], Stop> {
        self.working()?;
        if self.lock != Some(Found::Damaged) {
            return Err(Stop::NothingToSalvage);
        }
        let scans = &mut [BankScan::BLANK; 2];
        let Verdict { active, spare, .. } = Verdict::of(&self.region, scans)?;
        Ok([active, spare].map(|bank| bank.committed.then_some(bank.tail)))
    }

    /// Reads the bank up to `tail` from now on. A locked store stays so until it has a new snapshot.
    #[inline(never)]
    pub(crate) fn go_to(&mut self, tail: &Tail) {
        self.tail = *tail;
    }
}

/// Brings a snapshot's head and memo up to date with a record after it.
#[inline(never)]
fn advance(head: &mut Head, memo: &mut Memo, body: &Body, next_totals: Option<&Totals>) {
    match body {
        Body::Entry(entry) => {
            let before = head.age.rounded();
            head.sequence = (head.sequence).wrapping_add((entry.source == Source::Sender).into());
            head.events = head.events.saturating_add(1);
            head.age = if entry.ends_life() {
                Age::ZERO
            } else {
                entry.age
            };
            memo.note(entry, before, head.age.rounded());
            if let Some(&totals) = next_totals {
                memo.totals = Some(totals);
            }
        }
        Body::Latch(latch) => memo.latch = *latch,
        Body::Totals(totals) => memo.totals = Some(*totals),
        _ => {}
    }
}
