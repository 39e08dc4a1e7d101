//! What an item in flash means. It is a stored format: add a kind or a version, never change one.
//!
//! Every item is written twice. A power cut spoils at most one copy, so two bad copies are damage
//! and not mistaken for an unfinished write, and one bad copy loses nothing.

use heapless::Vec;

use super::error::Error;
use super::label::{self, NAME, VERSION};
use super::memo::{Latch, Totals};
use super::region::{AnyRegion, Bank, Cursor, Miss};
use crate::Event;
use crate::device::wire::{Input, Output, Wire, put_bytes, take};

pub(super) const COPIES: usize = 2;
/// The bytes of snapshot in one record. With 4-byte words, 8 such items fill a 1 KiB page.
pub(super) const CHUNK: usize = 104;
/// The longest record with a chunk in it.
pub(super) const LONG: usize = CHUNK + 12;
/// The longest record of any other kind.
pub(super) const SHORT: usize = 20;
/// How many spoiled copies of one item a snapshot puts up with.
const RETRIES: usize = 3;

/// Who reported an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    /// The application or the console. These events have sequence numbers.
    Sender,
    /// The hour meter or the fault input.
    Meter,
}

/// An event as it is first stored. An `f64` holds the hour meter's age to the tick.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Entry {
    pub(crate) source: Source,
    pub(crate) event: Event<f64>,
    /// Whether the unit was replaced at once, as a part is when it fails. It is stored, so that
    /// later settings cannot change what happened.
    pub(crate) renews: bool,
}

impl Entry {
    /// The event of the same kind as `event`, at `age`.
    pub(crate) fn new(source: Source, event: Event<f32>, age: f64) -> Self {
        Self {
            source,
            event: at(event, age),
            renews: false,
        }
    }

    /// The event as the evidence and the log take it.
    pub(crate) fn rounded(self) -> Event<f32> {
        at(self.event, self.event.age() as f32)
    }

    /// Whether the next event belongs to a new unit.
    pub(crate) fn ends_life(self) -> bool {
        self.renews || matches!(self.event, Event::Replacement(_))
    }
}

impl Wire for Entry {
    fn put(&self, out: Output<'_>) {
        out(self.source as u8 | u8::from(self.renews) << 1);
        self.event.put(out);
    }

    fn take(input: Input<'_>) -> Option<Self> {
        let (flags, event) = (input.next()?, take(input)?);
        let source = match (flags, event) {
            (0, _) | (2, Event::Failure(_)) => Source::Sender,
            (1, _) | (3, Event::Failure(_)) => Source::Meter,
            _ => return None,
        };
        Some(Self {
            source,
            event,
            renews: flags >= 2,
        })
    }
}

fn at<F, G>(event: Event<F>, age: G) -> Event<G> {
    match event {
        Event::Failure(_) => Event::Failure(age),
        Event::Maintenance(_) => Event::Maintenance(age),
        Event::Replacement(_) => Event::Replacement(age),
        Event::Age(_) => Event::Age(age),
        Event::Start(_) => Event::Start(age),
    }
}

/// What a record says.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Body {
    /// The next bytes of the snapshot, so many, which end the item.
    Chunk(u8),
    /// The snapshot is complete, and this bank is now the active one.
    Commit,
    Entry(Entry),
    /// The other bank has taken over. The record has that bank's generation.
    Retired,
    /// The other bank could not take over. Each copy stands for one attempt, and takes no index.
    Failed,
    /// What the lamp is held at from here on.
    Latch(Latch),
    /// The drive's totals that go with the stored age.
    Totals(Totals),
    /// The drive's totals that go with the next entry. They count only if it follows.
    NextTotals(Totals),
}

impl Wire for Body {
    fn put(&self, out: Output<'_>) {
        out(match self {
            Self::Chunk(_) => 0,
            Self::Commit => 1,
            Self::Entry(_) => 2,
            Self::Retired => 3,
            Self::Failed => 4,
            Self::Latch(_) => 5,
            Self::Totals(_) => 6,
            Self::NextTotals(_) => 7,
        });
        match self {
            Self::Chunk(len) => len.put(out),
            Self::Entry(entry) => entry.put(out),
            Self::Latch(latch) => latch.put(out),
            Self::Totals(totals) | Self::NextTotals(totals) => totals.put(out),
            Self::Commit | Self::Retired | Self::Failed => {}
        }
    }

    fn take(input: Input<'_>) -> Option<Self> {
        Some(match input.next()? {
            0 => Self::Chunk(take(input)?),
            1 => Self::Commit,
            2 => Self::Entry(take(input)?),
            3 => Self::Retired,
            4 => Self::Failed,
            5 => Self::Latch(take(input)?),
            6 => Self::Totals(take(input)?),
            7 => Self::NextTotals(take(input)?),
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Record {
    /// Counts the snapshots ever written, from 1.
    pub(super) generation: u32,
    /// Counts the records in a bank, from 0.
    pub(super) index: u32,
    pub(super) body: Body,
}

impl Record {
    /// `None` for a label, and for what this version would not have written.
    #[inline(never)]
    pub(super) fn of(item: &[u8]) -> Option<Self> {
        let input = &mut item.iter().copied();
        let (generation, index, body) = (take(input)?, take(input)?, take(input)?);
        let chunk = if let Body::Chunk(len) = body { len } else { 0 };
        (input.len() == chunk.into() && !item.starts_with(&NAME)).then_some(Self {
            generation,
            index,
            body,
        })
    }
}

pub(super) enum Item {
    /// This version's, for any layout.
    Label,
    NewerLabel,
    Record(Record),
    /// It has a good checksum, but this version would not have written it.
    Unknown,
}

impl Item {
    pub(super) fn of(bytes: &[u8]) -> Self {
        match bytes.strip_prefix(&NAME) {
            Some([VERSION, ..]) => Self::Label,
            Some(_) => Self::NewerLabel,
            None => Record::of(bytes).map_or(Self::Unknown, Self::Record),
        }
    }
}

/// The end of a bank's records.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tail {
    pub(super) cursor: Cursor,
    pub(super) generation: u32,
    pub(super) records: u32,
}

impl Tail {
    pub(super) const fn empty(bank: Bank, generation: u32) -> Self {
        Self {
            cursor: Cursor::start(bank),
            generation,
            records: 0,
        }
    }

    /// Labels an erased bank.
    pub(super) fn begin(
        region: &AnyRegion<'_>,
        bank: Bank,
        generation: u32,
    ) -> Result<Self, Error> {
        let (mut tail, label) = (Self::empty(bank, generation), label::of(region));
        let mut copies = 0;
        // A label on a later page would say that the range has moved.
        while copies < COPIES && region.fits(tail.cursor, label.len()) {
            match region.push(&mut tail.cursor, &label) {
                Ok(()) => copies += 1,
                Err(Miss::Occupied) => {}
                Err(miss) if tail.cursor.used > RETRIES * region.item_size(label.len()) => {
                    return Err(miss.into());
                }
                Err(_) => {}
            }
        }
        (copies == COPIES).then_some(tail).ok_or(Error::WornOut)
    }

    /// Adds a record with no chunk, or the record of a snapshot with its `chunk`.
    #[inline(never)]
    pub(super) fn append(
        &mut self,
        region: &AnyRegion<'_>,
        body: Body,
        chunk: &[u8],
    ) -> Result<(), Error> {
        let mut item = Vec::<u8, LONG>::new();
        let out = &mut |byte| _ = item.push(byte);
        self.generation.put(out);
        self.records.put(out);
        body.put(out);
        put_bytes(chunk, out);
        // After the commit, two spoiled copies at the end of a bank would look like a lost event.
        let (copies, mut retries) = match body {
            Body::Chunk(_) | Body::Commit => (COPIES, RETRIES),
            Body::Failed => (1, 0),
            _ => (COPIES, 0),
        };
        let mut written = 0;
        // Each turn moves the cursor on, so the end of the bank bounds the loop.
        while written < copies {
            match region.push(&mut self.cursor, &item) {
                Ok(()) => written += 1,
                Err(Miss::Occupied) => {}
                Err(Miss::Spoiled(_)) if retries > 0 => retries -= 1,
                Err(miss) => return Err(miss.into()),
            }
        }
        self.records += u32::from(body != Body::Failed);
        Ok(())
    }
}

impl From<Miss> for Error {
    fn from(miss: Miss) -> Self {
        match miss {
            Miss::Spoiled(error) => error,
            Miss::Full | Miss::Occupied => Self::WornOut,
        }
    }
}
