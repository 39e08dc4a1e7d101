//! What an item in flash means. It is a stored format: add a version, never change one.
//!
//! Every item is written twice. A power cut spoils at most one copy, so two bad copies are damage
//! and not mistaken for an unfinished write, and one bad copy loses nothing.

use core::ops::ControlFlow;

use embedded_storage::nor_flash::NorFlash;
use serde::{Deserialize, Serialize};

use super::error::Error;
use super::label::{self, NAME, VERSION};
use super::region::{Bank, Buffer, Cursor, Region};
use crate::Event;

pub(super) const COPIES: usize = 2;
/// The bytes of snapshot in one record. With 4-byte words, 8 such items fill a 1 KiB page.
pub(super) const CHUNK: usize = 104;
/// The longest record with a chunk in it.
pub(super) const LONG: usize = CHUNK + 12;
/// The longest record of any other kind.
pub(super) const SHORT: usize = 20;

/// Who reported an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Source {
    /// The application or the console. These events have sequence numbers.
    Sender,
    /// The hour meter or the fault input.
    Meter,
}

/// An event as it is first stored. An `f64` holds the hour meter's age to the tick.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub(crate) source: Source,
    pub(crate) event: Event<f64>,
}

impl Entry {
    /// The event of the same kind as `event`, at `age`.
    pub(crate) fn new(source: Source, event: Event<f32>, age: f64) -> Self {
        Self {
            source,
            event: at(event, age),
        }
    }

    /// The event as the evidence takes it.
    pub(crate) fn rounded(self) -> Event<f32> {
        at(self.event, self.event.age() as f32)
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

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Body<'a> {
    /// The next bytes of the snapshot.
    Chunk(&'a [u8]),
    /// The snapshot is complete, and this bank is now the active one.
    Commit,
    Entry(Entry),
    /// The other bank has taken over. The record has that bank's generation.
    Retired,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Record<'a> {
    /// Counts the snapshots ever written, from 1.
    pub(super) generation: u32,
    /// Counts the records in a bank, from 0.
    pub(super) index: u32,
    #[serde(borrow)]
    pub(super) body: Body<'a>,
}

pub(super) enum Item<'a> {
    /// This version's, for any layout.
    Label(&'a [u8]),
    NewerLabel,
    Record(Record<'a>),
    /// It has a good checksum, but this version would not have written it.
    Unknown,
}

impl<'a> Item<'a> {
    pub(super) fn of(bytes: &'a [u8]) -> Self {
        match (bytes.strip_prefix(&NAME), postcard::take_from_bytes(bytes)) {
            (Some([VERSION, ..]), _) => Self::Label(bytes),
            (Some(_), _) => Self::NewerLabel,
            (None, Ok((record, []))) => Self::Record(record),
            _ => Self::Unknown,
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
    /// Labels an erased bank.
    pub(super) fn begin<S: NorFlash>(
        region: &Region<S>,
        bank: Bank,
        generation: u32,
    ) -> Result<Self, Error> {
        let mut tail = Self {
            cursor: Cursor::start(bank),
            generation,
            records: 0,
        };
        let mut buffer = Buffer::EMPTY;
        let label = buffer.0.first_chunk_mut().ok_or(Error::TooSmall)?;
        *label = label::of(region);
        tail.push(region, label)?;
        Ok(tail)
    }

    pub(super) fn append<S: NorFlash>(
        &mut self,
        region: &Region<S>,
        body: Body<'_>,
    ) -> Result<(), Error> {
        let record = Record {
            generation: self.generation,
            index: self.records,
            body,
        };
        let mut buffer = Buffer::EMPTY;
        self.push(
            region,
            postcard::to_slice(&record, &mut buffer.0).map_err(|_| Error::TooSmall)?,
        )?;
        self.records += 1;
        Ok(())
    }

    fn push<S: NorFlash>(&mut self, region: &Region<S>, item: &[u8]) -> Result<(), Error> {
        (0..COPIES).try_for_each(|_| region.push(&mut self.cursor, item))
    }

    /// Shows `visit` one copy of each record from `from` on, until it breaks or the tail is reached.
    /// `from` is left at the next record.
    pub(super) fn read<S: NorFlash>(
        &self,
        region: &Region<S>,
        from: &mut Place,
        visit: &mut dyn FnMut(Body<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        for page in from.page..region.pages().end {
            from.page = page;
            let flow =
                region.items(self.cursor.bank, page, &mut |bytes| match Item::of(bytes) {
                    _ if from.index == self.records => ControlFlow::Break(()),
                    Item::Record(Record {
                        generation,
                        index,
                        body,
                    }) if (generation, index) == (self.generation, from.index) => {
                        from.index += 1;
                        visit(body)
                    }
                    _ => ControlFlow::Continue(()),
                })?;
            if flow.is_break() || from.index == self.records {
                return Ok(());
            }
        }
        Err(Error::DAMAGED)
    }
}

/// A record to read, and the first page that it can be in.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place {
    page: u32,
    index: u32,
}
