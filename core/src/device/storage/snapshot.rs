//! A snapshot of any length as a run of records, through a buffer of one record.

use core::ops::Range;

use heapless::Vec;

use super::error::Error;
use super::found::Found;
use super::frame::Buffer;
use super::record::{Body, CHUNK, Record, Tail};
use super::region::{AnyRegion, Cursor, Litter};

pub(super) struct Writer<'a> {
    region: &'a AnyRegion<'a>,
    tail: Tail,
    chunk: Vec<u8, CHUNK>,
    /// The first error. Nothing is written after it.
    outcome: Result<(), Error>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(region: &'a AnyRegion<'a>, tail: Tail) -> Self {
        Self {
            region,
            tail,
            chunk: Vec::new(),
            outcome: Ok(()),
        }
    }

    pub(super) fn put(&mut self, byte: u8) {
        if self.chunk.is_full() {
            self.flush();
        }
        let _ = self.chunk.push(byte);
    }

    /// Makes the snapshot count.
    pub(super) fn commit(&mut self) -> Result<Tail, Error> {
        self.flush();
        self.outcome?;
        self.tail.append(self.region, Body::Commit, &[])?;
        Ok(self.tail)
    }

    fn flush(&mut self) {
        if self.outcome.is_ok() {
            let body = Body::Chunk(self.chunk.len() as u8);
            self.outcome = self.tail.append(self.region, body, &self.chunk);
        }
        self.chunk.clear();
    }
}

/// Where a [`Reader`] stands: the record in hand, and how much of its item has been taken.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    from: Cursor,
    index: u32,
    taken: usize,
}

/// Reads a bank from its start: the snapshot's bytes as an iterator, and then the later records.
pub(super) struct Reader<'a> {
    region: &'a AnyRegion<'a>,
    tail: &'a Tail,
    cursor: Cursor,
    /// Where the search for the record in hand began.
    from: Cursor,
    /// The index of the next record.
    index: u32,
    item: Buffer,
    /// The part of `item` that is snapshot and has not been taken.
    unread: Range<usize>,
    /// Whether a record before the tail is missing.
    damaged: bool,
}

impl<'a> Reader<'a> {
    pub(super) fn new(region: &'a AnyRegion<'a>, tail: &'a Tail) -> Self {
        Self {
            region,
            tail,
            cursor: Cursor::start(tail.cursor.bank),
            from: Cursor::start(tail.cursor.bank),
            index: 0,
            item: Buffer::EMPTY,
            unread: 0..0,
            damaged: false,
        }
    }

    /// It must have read a record.
    pub(super) fn place(&self) -> Place {
        Place {
            from: self.from,
            index: self.index.wrapping_sub(1),
            taken: self.unread.start,
        }
    }

    pub(super) fn go_to(&mut self, place: Place) {
        (self.cursor, self.index) = (place.from, place.index);
        self.record();
        self.unread.start = place.taken;
    }

    /// One copy of the next record. `None` at the tail, or if the record is missing.
    #[inline(never)]
    pub(super) fn record(&mut self) -> Option<Body> {
        while self.index < self.tail.records && !self.damaged {
            self.from = self.cursor;
            let litter = &mut Litter::default();
            let Some(len) = self.region.next(&mut self.cursor, &mut self.item, litter) else {
                self.damaged = true;
                break;
            };
            if let Some(record) = Record::of(self.item.front(len))
                && (record.generation, record.index) == (self.tail.generation, self.index)
                && !matches!(record.body, Body::Failed)
            {
                self.index += 1;
                self.unread = match record.body {
                    Body::Chunk(chunk) => len - usize::from(chunk)..len,
                    _ => 0..0,
                };
                return Some(record.body);
            }
        }
        None
    }

    /// An error if a record was missing.
    pub(super) fn check(&self) -> Result<(), Error> {
        (!self.damaged).then_some(()).ok_or(Error::DAMAGED)
    }

    /// Why a value could not be taken. Bytes with good checksums that do not decode were written
    /// by some other firmware.
    pub(super) fn cause(&self) -> Error {
        Error::Locked(if self.damaged {
            Found::Damaged
        } else {
            Found::Incompatible
        })
    }
}

impl Iterator for Reader<'_> {
    type Item = u8;

    fn next(&mut self) -> Option<u8> {
        if self.unread.is_empty() {
            self.record()?;
        }
        self.item.0.get(self.unread.next()?).copied()
    }
}
