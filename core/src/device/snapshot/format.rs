//! The bytes of a snapshot: a header, evidence and a checksum.
//!
//! This is a stored format, which `docs/snapshots.md` specifies: add a version, and never change
//! one. The evidence is that from before the latest event, and the header holds that event and the
//! age reached since. So the event can be taken back, however often the age has been stored.

use crc::{CRC_32_ISO_HDLC, Crc, NoTable};

use super::Error;
use crate::input::check;
use crate::wire::{Input, LAST_KIND, Output, event_of, kind_of};
use crate::{Advisor, Event, Evidence};

const MAGIC: [u8; 4] = *b"WEAR";
const VERSION: u8 = 1;
/// The kind of a part's failure, which also starts the next life.
const FAILURE_OF_PART: u8 = 5;
const NO_EVENT: u8 = 0xFF;
const HEADER_SIZE: usize = 32;
const CHECKSUM_SIZE: usize = 4;
/// The most bytes that evidence takes besides its cells.
const EVIDENCE_SIZE: usize = 70;
const CRC: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_ISO_HDLC);

/// The size of a buffer or a slot for an advisor with this many cells and no maintenance. It is a
/// multiple of 32.
pub const fn size_without_maintenance(cells: usize) -> usize {
    size(cells, 8)
}

/// The size of a buffer or a slot for any advisor with this many cells. It is a multiple of 32.
pub const fn size_with_maintenance(cells: usize) -> usize {
    size(cells, 20)
}

const fn size(cells: usize, per_cell: usize) -> usize {
    let fixed = HEADER_SIZE + EVIDENCE_SIZE + CHECKSUM_SIZE;
    // No grid has more cells, and the limit rules out an overflow.
    let cells = if cells < 1 << 16 { cells } else { 1 << 16 };
    (fixed + cells * per_cell + 31) & !31
}

/// Whose snapshot it is, and how recent. A host keeps the highest revision of each device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Stamp {
    /// The identity of this history in a fleet. Each asset needs its own.
    pub device: u64,
    /// A number that is higher in each later snapshot of the same history.
    pub revision: u64,
}

/// Writes what `advisor` has seen to the front of `buffer`, and gives the bytes to store.
///
/// A host takes all of it for the device's own. So do not merge a fleet's evidence into an advisor
/// whose snapshots go back to that fleet.
///
/// # Errors
///
/// [`Error::BufferTooSmall`] if `buffer` is shorter than [`size_without_maintenance`] or, for a
/// policy with maintenance, [`size_with_maintenance`]. A snapshot holds at most 65,535 bytes, which
/// is over 3,000 cells.
pub fn save<'a, const CELLS: usize>(
    advisor: &Advisor<f32, CELLS>,
    stamp: Stamp,
    buffer: &'a mut [u8],
) -> Result<&'a [u8], Error> {
    let header = Header {
        len: write_evidence(advisor, buffer)?,
        stamp,
        latest: None,
        is_part: false,
        age: advisor.evidence().unit().age(),
    };
    header.seal(buffer);
    buffer.get(..header.len).ok_or(Error::BufferTooSmall)
}

/// Puts the evidence of `advisor` in its place in `buffer`, and gives the snapshot's length.
pub(super) fn write_evidence<const CELLS: usize>(
    advisor: &Advisor<f32, CELLS>,
    buffer: &mut [u8],
) -> Result<usize, Error> {
    // A buffer that is too small must fail at once, and not years later at the first maintenance.
    let cells = advisor.evidence().grid().len();
    let needed = match advisor.policy().maintenance() {
        Some(_) => size_with_maintenance(cells),
        None => size_without_maintenance(cells),
    };
    if needed > buffer.len() || needed > u16::MAX.into() {
        return Err(Error::BufferTooSmall);
    }
    let mut end = HEADER_SIZE;
    advisor
        .evidence()
        .write_bytes(&mut Output::new(&mut |byte| {
            if let Some(place) = buffer.get_mut(end) {
                *place = byte;
            }
            end += 1;
        }));
    Ok(end + CHECKSUM_SIZE)
}

/// All of a snapshot but its evidence.
#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    /// The length of the whole snapshot.
    pub(super) len: usize,
    pub(super) stamp: Stamp,
    pub(super) latest: Option<Event<f32>>,
    /// Whether `latest`, if it is a failure, also started the next life.
    pub(super) is_part: bool,
    /// The running unit's age after the latest event and any running time since.
    pub(super) age: f32,
}

impl Header {
    /// Writes this header and the checksum around the evidence in `buffer`. Gives the checksum.
    pub(super) fn seal(&self, buffer: &mut [u8]) -> u32 {
        let kind = match self.latest {
            Some(Event::Failure(_)) if self.is_part => FAILURE_OF_PART,
            Some(event) => kind_of(event),
            None => NO_EVENT,
        };
        let [low, high] = (self.len as u16).to_le_bytes();
        let event_age = self.latest.map_or(0.0, |event| event.age());
        let [w, e, a, r] = MAGIC;
        put(buffer, 0, &[w, e, a, r, VERSION, kind, low, high]);
        put(buffer, 8, &self.stamp.device.to_le_bytes());
        put(buffer, 16, &self.stamp.revision.to_le_bytes());
        put(buffer, 24, &event_age.to_le_bytes());
        put(buffer, 28, &self.age.to_le_bytes());
        let end = self.len.saturating_sub(CHECKSUM_SIZE);
        let checksum = checksum(buffer.get(..end).unwrap_or_default());
        put(buffer, end, &checksum.to_le_bytes());
        checksum
    }
}

#[inline(never)]
fn put(buffer: &mut [u8], offset: usize, bytes: &[u8]) {
    for (place, &byte) in buffer.iter_mut().skip(offset).zip(bytes) {
        *place = byte;
    }
}

/// The `N` bytes of `header` from `offset`.
fn field<const N: usize>(header: &[u8; HEADER_SIZE], offset: usize) -> [u8; N] {
    let bytes = header.get(offset..).and_then(<[u8]>::first_chunk);
    bytes.copied().unwrap_or([0; N])
}

#[inline(never)]
fn checksum(bytes: &[u8]) -> u32 {
    CRC.checksum(bytes)
}

/// What all versions of the format have in common, from bytes whose checksum is right.
pub(super) struct Frame<'a> {
    pub(super) stamp: Stamp,
    pub(super) checksum: u32,
    bytes: &'a [u8],
    header: &'a [u8; HEADER_SIZE],
    evidence: &'a [u8],
}

impl<'a> Frame<'a> {
    #[inline(never)]
    pub(super) fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        if bytes.first_chunk() != Some(&MAGIC) {
            return Err(Error::NotASnapshot);
        }
        let parts = || {
            let len = u16::from_le_bytes(field(bytes.first_chunk()?, 6));
            let bytes = bytes.get(..len.into())?;
            let (summed, stored) = bytes.split_last_chunk()?;
            let (header, evidence) = summed.split_first_chunk()?;
            let stored = u32::from_le_bytes(*stored);
            (checksum(summed) == stored).then(|| Self {
                stamp: Stamp {
                    device: u64::from_le_bytes(field(header, 8)),
                    revision: u64::from_le_bytes(field(header, 16)),
                },
                checksum: stored,
                bytes,
                header,
                evidence,
            })
        };
        parts().ok_or(Error::Damaged)
    }
}

/// Stored bytes whose checksum and version have been checked. See the [module's example](super).
#[derive(Clone, Copy, Debug)]
pub struct Snapshot<'a> {
    pub(super) header: Header,
    pub(super) checksum: u32,
    bytes: &'a [u8],
    evidence: &'a [u8],
}

impl<'a> Snapshot<'a> {
    /// Finds a snapshot at the front of `bytes`. Whatever follows it is ignored.
    ///
    /// # Errors
    ///
    /// [`Error::NotASnapshot`], [`Error::Damaged`] and [`Error::Newer`].
    #[inline(never)]
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        let frame = Frame::parse(bytes)?;
        let [version, kind] = field(frame.header, 4);
        if version != VERSION {
            return Err(Error::Newer);
        }
        let age_at = |offset| {
            check::age(f32::from_le_bytes(field(frame.header, offset))).map_err(|_| Error::Damaged)
        };
        let event_age = age_at(24)?;
        let latest = match kind {
            0..=LAST_KIND => Some(event_of(kind, event_age)),
            FAILURE_OF_PART => Some(Event::Failure(event_age)),
            NO_EVENT => None,
            _ => return Err(Error::Newer),
        };
        Ok(Self {
            header: Header {
                len: frame.bytes.len(),
                stamp: frame.stamp,
                latest,
                is_part: kind == FAILURE_OF_PART,
                age: age_at(28)?,
            },
            checksum: frame.checksum,
            bytes: frame.bytes,
            evidence: frame.evidence,
        })
    }

    /// Replaces what `advisor` has seen with this, in place. Its prior and its policy stay.
    ///
    /// # Errors
    ///
    /// [`Error::Advisor`] if the evidence is not valid, or was gathered on another grid or under
    /// another restoration or failure filter. The advisor is then as it was.
    pub fn load<const CELLS: usize>(&self, advisor: &mut Advisor<f32, CELLS>) -> Result<(), Error> {
        let evidence = advisor.evidence_mut();
        self.load_earlier(evidence, self.header.latest)?;
        self.catch_up(evidence)
    }

    /// Loads the evidence from before the latest event, if `next` can be recorded after it.
    #[inline(never)]
    pub(super) fn load_earlier<const CELLS: usize>(
        &self,
        evidence: &mut Evidence<f32, CELLS>,
        next: Option<Event<f32>>,
    ) -> Result<(), Error> {
        let bytes = || self.evidence.iter().copied();
        evidence.check_bytes(&mut Input::new(&mut bytes()), next)?;
        Ok(evidence.read_bytes(&mut Input::new(&mut bytes()))?)
    }

    /// Records the latest event and the running time since in `earlier`, which is the
    /// [earlier evidence](Self::earlier_evidence). It then holds all that the device has seen.
    ///
    /// # Errors
    ///
    /// [`Error::Advisor`] with those of [`Evidence::record`].
    pub fn catch_up<const CELLS: usize>(
        &self,
        earlier: &mut Evidence<f32, CELLS>,
    ) -> Result<(), Error> {
        if let Some(event) = self.header.latest {
            earlier.record(event)?;
            if self.header.is_part {
                earlier.record(Event::Replacement(event.age()))?;
            }
        }
        if self.header.age > earlier.unit().age() {
            earlier.record(Event::Age(self.header.age))?;
        }
        Ok(())
    }

    /// Whose it is, and how recent.
    pub fn stamp(&self) -> Stamp {
        self.header.stamp
    }

    /// The event that [`TwoSlots::undo`](super::TwoSlots::undo) would take back.
    pub fn latest_event(&self) -> Option<Event<f32>> {
        self.header.latest
    }

    /// The [`Evidence`] from before the latest event, as postcard encodes it. It
    /// lets a host read a snapshot without knowing its grid.
    pub fn earlier_evidence(&self) -> &'a [u8] {
        self.evidence
    }

    /// All of its bytes.
    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }
}
