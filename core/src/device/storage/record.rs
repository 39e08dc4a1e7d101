//! What an item in flash means. It is a stored format: add a kind or a version, never change one.
//!
//! Every item is written twice. A power cut spoils at most one copy, so two bad copies are damage
//! and not mistaken for an unfinished write, and one bad copy loses nothing.

use heapless::{Vec, VecView};

use super::age::Age;
use super::label;
use super::memo::{Latch, Totals};
use super::region::{AnyRegion, Bank, Cursor, Miss};
use super::stop::Stop;
use crate::Event;
use crate::wire::{Input, LAST_KIND, Output, event_of, kind_of};

pub(super) const COPIES: usize = 2;
/// The bytes of snapshot in one record. With 4-byte words, 8 such items fill a 1 KiB page.
pub(super) const CHUNK: usize = 104;
/// The longest record with a chunk in it.
pub(super) const LONG: usize = CHUNK + 12;
/// The longest record of any other kind, unless its generation and its index are both very large.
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

/// An event as it is first stored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Entry {
    /// As the evidence and the log take it.
    pub(crate) event: Event<f32>,
    /// Its age before rounding.
    pub(crate) age: Age,
    pub(crate) source: Source,
    /// Whether the unit was replaced at once, as a part is when it fails. It is stored, so that
    /// later settings cannot change what happened.
    pub(crate) renews: bool,
}

impl Entry {
    /// Whether the next event belongs to a new unit.
    pub(crate) fn ends_life(&self) -> bool {
        self.renews || matches!(self.event, Event::Replacement(_))
    }

    fn put(&self, out: &mut Output<'_>) {
        out.byte(self.source as u8 | u8::from(self.renews) << 1);
        out.byte(kind_of(self.event));
        self.age.put(out);
    }

    fn take(input: &mut Input<'_>) -> Self {
        let (flags, kind, age) = (input.choice(3), input.choice(LAST_KIND), Age::take(input));
        let (event, renews) = (event_of(kind, age.rounded()), flags >= 2);
        input.require(!renews || matches!(event, Event::Failure(_)));
        let source = match flags & 1 {
            0 => Source::Sender,
            _ => Source::Meter,
        };
        Self {
            event,
            age,
            source,
            renews,
        }
    }
}

/// What a record says.
#[derive(Clone, Copy, Debug, PartialEq)]
// With the variants in their stored order, this makes the tag the stored byte.
#[repr(u8)]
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

impl Body {
    fn put(&self, out: &mut Output<'_>) {
        out.byte(match self {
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
            Self::Chunk(len) => out.byte(*len),
            Self::Entry(entry) => entry.put(out),
            Self::Latch(latch) => out.byte(*latch as u8),
            Self::Totals(totals) | Self::NextTotals(totals) => totals.put(out),
            Self::Commit | Self::Retired | Self::Failed => {}
        }
    }

    #[inline(never)]
    fn take(input: &mut Input<'_>) -> Self {
        match input.choice(7) {
            0 => Self::Chunk(input.byte()),
            1 => Self::Commit,
            2 => Self::Entry(Entry::take(input)),
            3 => Self::Retired,
            4 => Self::Failed,
            5 => Self::Latch(Latch::take(input)),
            6 => Self::Totals(Totals::take(input)),
            _ => Self::NextTotals(Totals::take(input)),
        }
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
    pub(super) const BLANK: Self = Self {
        generation: 0,
        index: 0,
        body: Body::Chunk(0),
    };

    /// Becomes what `item` says. That fails for a label, and for what this version would not have
    /// written.
    #[inline(never)]
    pub(super) fn read(&mut self, item: &[u8]) -> bool {
        let bytes = &mut item.iter().copied();
        let input = &mut Input::new(bytes);
        (self.generation, self.index) = (input.count(), input.count());
        self.body = Body::take(input);
        input.is_sound() && bytes.len() == self.chunk_len() && label::version(item).is_none()
    }

    /// How many bytes of snapshot end its item.
    pub(super) fn chunk_len(&self) -> usize {
        match self.body {
            Body::Chunk(len) => len.into(),
            _ => 0,
        }
    }
}

/// The end of a bank's records.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tail {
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

    /// Labels an erased bank, whose tail is still empty.
    #[inline(never)]
    pub(super) fn label(&mut self, region: &AnyRegion<'_>) -> Result<(), Stop> {
        let label = label::of(region);
        let mut copies = 0;
        // A label on a later page would say that the range has moved.
        while copies < COPIES && region.fits(&self.cursor, label.len()) {
            match region.push(&mut self.cursor, &label) {
                Ok(()) => copies += 1,
                Err(Miss::Occupied) => {}
                Err(miss) if self.cursor.used > RETRIES * region.item_size(label.len()) => {
                    return Err(miss.into());
                }
                Err(_) => {}
            }
        }
        (copies == COPIES).then_some(()).ok_or(Stop::WornOut)
    }

    /// Adds a record that has no chunk.
    #[inline(never)]
    pub(super) fn append(&mut self, region: &AnyRegion<'_>, body: &Body) -> Result<(), Stop> {
        let item = &mut Vec::<u8, { SHORT + 4 }>::new();
        self.begin_item(body, item);
        self.write(region, body, item)
    }

    /// Puts all of the next record but its chunk into an empty `item`.
    #[inline(never)]
    pub(super) fn begin_item(&self, body: &Body, item: &mut VecView<u8>) {
        let push = &mut |byte| _ = item.push(byte);
        let out = &mut Output::new(push);
        out.count(self.generation);
        out.count(self.records);
        body.put(out);
    }

    /// Writes the `item` of the next record.
    #[inline(never)]
    pub(super) fn write(
        &mut self,
        region: &AnyRegion<'_>,
        body: &Body,
        item: &[u8],
    ) -> Result<(), Stop> {
        // After the commit, two spoiled copies at the end of a bank would look like a lost event.
        let (copies, mut retries) = match body {
            Body::Chunk(_) | Body::Commit => (COPIES, RETRIES),
            Body::Failed => (1, 0),
            _ => (COPIES, 0),
        };
        let mut written = 0;
        // Each turn moves the cursor on, so the end of the bank bounds the loop.
        while written < copies {
            match region.push(&mut self.cursor, item) {
                Ok(()) => written += 1,
                Err(Miss::Occupied) => {}
                Err(Miss::Spoiled(_)) if retries > 0 => retries -= 1,
                Err(miss) => return Err(miss.into()),
            }
        }
        self.records += u32::from(!matches!(body, Body::Failed));
        Ok(())
    }
}

impl From<Miss> for Stop {
    fn from(miss: Miss) -> Self {
        match miss {
            Miss::Spoiled(error) => error,
            Miss::Full | Miss::Occupied => Self::WornOut,
        }
    }
}
