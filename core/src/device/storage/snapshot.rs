//! A snapshot of any length as a run of records, through a buffer of one record.

use core::ops::Range;

use heapless::Vec;

use super::frame::Buffer;
use super::record::{Body, CHUNK, LONG, Record, Tail};
use super::region::{AnyRegion, Bank, Cursor, Litter};
use super::stop::Stop;
use crate::wire::{Input, Sink, Supply};

pub(super) struct Writer<'a> {
    region: &'a AnyRegion<'a>,
    tail: &'a mut Tail,
    /// The first error. Nothing is written after it.
    outcome: Result<(), Stop>,
    /// The bytes of snapshot that end `item`.
    chunk: u8,
    item: Vec<u8, LONG>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(region: &'a AnyRegion<'a>, tail: &'a mut Tail) -> Self {
        Self {
            region,
            tail,
            outcome: Ok(()),
            chunk: 0,
            item: Vec::new(),
        }
    }

    /// Makes the snapshot count.
    pub(super) fn commit(&mut self) -> Result<(), Stop> {
        self.flush();
        self.outcome?;
        self.tail.append(self.region, &Body::Commit)
    }

    #[inline(never)]
    fn flush(&mut self) {
        // The chunk's length comes just before it.
        let place = (self.item.len()).wrapping_sub(usize::from(self.chunk) + 1);
        if let (Some(len), Ok(())) = (self.item.get_mut(place), self.outcome) {
            *len = self.chunk;
            self.outcome = self.tail.write(self.region, &Body::Chunk(0), &self.item);
        }
        self.chunk = 0;
        self.item.clear();
    }
}

impl Sink for Writer<'_> {
    fn put(&mut self, byte: u8) {
        if self.chunk == 0 {
            self.tail.begin_item(&Body::Chunk(0), &mut self.item);
        }
        let _ = self.item.push(byte);
        self.chunk += 1;
        if usize::from(self.chunk) == CHUNK {
            self.flush();
        }
    }
}

/// Where a [`Reader`] stands: the record in hand, and how much of its item has been taken.
#[cfg(feature = "console")]
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    from: Cursor,
    index: u32,
    taken: usize,
}

/// Reads a bank from its start: the snapshot's bytes, and then the later records.
// The small fields come first, where a Cortex-M0 reaches them in one instruction.
#[repr(C)]
pub(super) struct Reader<'a> {
    /// Why it could not go on, if it could not.
    outcome: Result<(), Stop>,
    region: &'a AnyRegion<'a>,
    tail: &'a Tail,
    cursor: Cursor,
    /// Where the search for the record in hand began.
    from: Cursor,
    /// The index of the next record.
    index: u32,
    /// The part of `item` that is snapshot and has not been taken.
    unread: Range<usize>,
    record: Record,
    item: Buffer,
}

impl<'a> Reader<'a> {
    #[inline(always)]
    pub(super) fn new(region: &'a AnyRegion<'a>, tail: &'a Tail) -> Self {
        Self {
            outcome: Ok(()),
            region,
            tail,
            cursor: Cursor::start(tail.cursor.bank),
            from: Cursor::start(Bank::First),
            index: 0,
            unread: 0..0,
            record: Record::BLANK,
            item: [0; _],
        }
    }

    /// It must have read a record.
    #[cfg(feature = "console")]
    pub(super) fn place(&self) -> Place {
        Place {
            from: self.from,
            index: self.index.wrapping_sub(1),
            taken: self.unread.start,
        }
    }

    #[cfg(feature = "console")]
    pub(super) fn go_to(&mut self, place: Place) {
        (self.cursor, self.index) = (place.from, place.index);
        self.record();
        self.unread.start = place.taken;
    }

    /// One copy of the next record. `None` at the tail, and after an error.
    #[inline(never)]
    pub(super) fn record(&mut self) -> Option<&Body> {
        while self.index < self.tail.records && self.outcome.is_ok() {
            self.from = self.cursor;
            let litter = &mut Litter::default();
            let Some(item) = self.region.next(&mut self.cursor, &mut self.item, litter) else {
                self.outcome = Err(Stop::DAMAGED);
                break;
            };
            let record = &mut self.record;
            if record.read(item)
                && (record.generation, record.index) == (self.tail.generation, self.index)
                && !matches!(record.body, Body::Failed)
            {
                self.index += 1;
                self.unread = item.len() - record.chunk_len()..item.len();
                return Some(&self.record.body);
            }
        }
        None
    }

    /// Has `read` take values from the snapshot.
    #[inline(always)]
    pub(super) fn read<T>(&mut self, read: impl FnOnce(&mut Input<'_>) -> T) -> T {
        let input = &mut Input::new(self);
        let value = read(input);
        if !input.is_sound() && self.outcome.is_ok() {
            // Bytes with good checksums that do not decode were written by some other firmware.
            self.outcome = Err(Stop::INCOMPATIBLE);
        }
        value
    }

    /// An error if a record was missing, or a value could not be taken.
    pub(super) fn check(&self) -> Result<(), Stop> {
        self.outcome
    }
}

impl Supply for Reader<'_> {
    fn take(&mut self) -> Option<u8> {
        if self.unread.is_empty() {
            self.record()?;
        }
        self.item.get(self.unread.next()?).copied()
    }
}
