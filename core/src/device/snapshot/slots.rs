//! Snapshots in two places in turn, so that a power cut can spoil only the older.

use core::borrow::BorrowMut;

use super::Error;
use super::format::{self, Frame, Header, Snapshot, Stamp};
use crate::{Advisor, Event};

/// One of the two places that hold snapshots. Writing or erasing one must not disturb the other, so
/// give each its own pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Slot {
    /// The slot with the index 0.
    First,
    /// The slot with the index 1.
    Second,
}

impl Slot {
    /// 0 or 1, from which to make an address or a key.
    pub const fn index(self) -> usize {
        self as usize
    }

    fn other(self) -> Self {
        match self {
            Self::First => Self::Second,
            Self::Second => Self::First,
        }
    }
}

/// An advisor whose evidence is kept in two slots of any storage. It says what to read and what to
/// write, and the caller does so.
///
/// A change whose write has finished is never lost to a power cut. After a cut during a write, the
/// state is the one before the change or the one after it.
///
/// ```
/// use wearout_core::named::{Guess, Prices};
/// use wearout_core::snapshot::{self, TwoSlots};
/// use wearout_core::{Advisor, Costs, Event, Policy, Prior};
///
/// const SIZE: usize = snapshot::size_without_maintenance(32);
/// let (mut fram, mut buffer) = ([[0; SIZE]; 2], [0; SIZE]);
///
/// let guess = Guess { reference_age: 2000.0, expected_failures: 3.0, strength: 2.0 };
/// let costs = Costs::from_prices(Prices { replacement: 9000.0, repair: 1200.0 })?;
/// let advisor = Advisor::<f32, 32>::new(Prior::from_guess(guess)?, Policy::new(costs))?;
/// let mut pump = TwoSlots::new(advisor, 0x5eed);
/// while let Some(slot) = pump.slot_to_restore() {
///     pump.restore(&fram[slot.index()])?;
/// }
///
/// let write = pump.record(Event::Failure(910.0), &mut buffer)?;
/// fram[write.slot().index()][..write.bytes().len()].copy_from_slice(write.bytes());
/// write.done();
/// assert_eq!(pump.advisor()?.advice()?.failures(), 1);
/// # Ok::<(), snapshot::Error>(())
/// ```
///
/// `A` is an [`Advisor`] or a `&mut Advisor`. The second saves a copy on the stack.
///
/// # Errors
///
/// Until the slots are restored, the methods that use the advisor return [`Error::NotRestored`].
/// Those that take a buffer return [`Error::BufferTooSmall`] as [`save`](super::save) does.
#[derive(Debug)]
pub struct TwoSlots<A, const CELLS: usize> {
    advisor: A,
    ledger: Ledger,
}

/// What is known of the slots.
#[derive(Debug)]
struct Ledger {
    stage: Stage,
    /// The slot with the latest complete snapshot. It is never written.
    current: Slot,
    /// The identity, and the highest revision that may be in either slot.
    stamp: Stamp,
    /// The checksum of the current snapshot, while the advisor differs from it only in age.
    checksum: Option<u32>,
    found_damage: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Stage {
    ReadFirst,
    ReadSecond,
    /// The first slot is the later one, and must be read again to be loaded.
    ReadFirstAgain,
    Refused,
    Restored,
}

impl<A: BorrowMut<Advisor<f32, CELLS>>, const CELLS: usize> TwoSlots<A, CELLS> {
    /// Takes charge of `advisor`. If the slots turn out to be empty, its history is the one that
    /// goes on, and `seed` becomes its identity in a fleet.
    ///
    /// Give each asset another random `seed` at every start. A chip's serial number would repeat
    /// when its storage is erased.
    pub const fn new(advisor: A, seed: u64) -> Self {
        let ledger = Ledger {
            stage: Stage::ReadFirst,
            // So the first snapshot goes to the first slot.
            current: Slot::Second,
            stamp: Stamp {
                device: seed,
                revision: 0,
            },
            checksum: None,
            found_damage: false,
        };
        Self { advisor, ledger }
    }

    /// The slot to read and give to [`restore`](Self::restore), or `None` once that has ended. It
    /// asks for at most three reads.
    pub fn slot_to_restore(&self) -> Option<Slot> {
        match self.ledger.stage {
            Stage::ReadFirst | Stage::ReadFirstAgain => Some(Slot::First),
            Stage::ReadSecond => Some(Slot::Second),
            Stage::Refused | Stage::Restored => None,
        }
    }

    /// Takes the contents of the slot that [`slot_to_restore`](Self::slot_to_restore) named. Give
    /// no bytes for a key that does not exist. If there is no slot to restore, it does nothing.
    ///
    /// # Errors
    ///
    /// [`Error::Damaged`] if there was a history and both of its snapshots are spoilt, and
    /// [`Error::Newer`] or those of [`Snapshot::load`] for the latest snapshot. The history is then
    /// protected: nothing is written until [`start_again`](Self::start_again) is called.
    pub fn restore(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let Some(slot) = self.slot_to_restore() else {
            return Ok(());
        };
        let ledger = &mut self.ledger;
        if ledger.stage != Stage::ReadFirstAgain {
            let fault = ledger.inspect(slot, bytes).err();
            let is_empty = ledger.stamp.revision == 0;
            let next = match (slot, ledger.current) {
                (Slot::First, _) => Some(Stage::ReadSecond),
                (_, Slot::First) => Some(Stage::ReadFirstAgain),
                // A cut in the very first write spoils the first slot, but never the second.
                _ if is_empty && fault == Some(Error::NotASnapshot) => Some(Stage::Restored),
                _ => None,
            };
            if let Some(stage) = next {
                ledger.stage = stage;
                return Ok(());
            }
        }
        ledger.stage = Stage::Refused;
        let snapshot = Snapshot::parse(bytes)?;
        snapshot.load(self.advisor.borrow_mut())?;
        ledger.stamp.device = snapshot.stamp().device;
        // The damaged snapshot may once have been read, so its revision is not used again.
        ledger.stamp.revision = ledger
            .stamp
            .revision
            .saturating_add(ledger.found_damage.into());
        (ledger.stage, ledger.checksum) = (Stage::Restored, Some(snapshot.checksum));
        Ok(())
    }

    /// Gives up a history that [`restore`](Self::restore) refused, and begins a new one under the
    /// seed. The next write makes that permanent. At any other time it does nothing.
    pub fn start_again(&mut self) {
        if self.ledger.stage == Stage::Refused {
            self.ledger.stage = Stage::Restored;
        }
    }

    /// Whether a slot was neither blank nor a sound snapshot. That is normal after a power cut
    /// during a write. At other times the storage is failing, and the latest change may be lost.
    pub fn found_damage(&self) -> bool {
        self.ledger.found_damage
    }

    /// The advisor, to ask for advice.
    pub fn advisor(&self) -> Result<&Advisor<f32, CELLS>, Error> {
        self.ledger.check_restored()?;
        Ok(self.advisor.borrow())
    }

    /// The slot that holds the latest snapshot, if there is one.
    pub fn current_slot(&self) -> Slot {
        self.ledger.current
    }

    /// Brings the running unit to `age`, and stores nothing. The next write includes it.
    ///
    /// # Errors
    ///
    /// [`Error::Advisor`] with those of [`Advisor::record`].
    pub fn run_to(&mut self, age: f32) -> Result<(), Error> {
        self.ledger.check_restored()?;
        Ok(self.advisor.borrow_mut().record(Event::Age(age))?)
    }

    /// Learns from `event`, and prepares the write that stores it.
    ///
    /// # Errors
    ///
    /// [`Error::Advisor`] with those of [`Advisor::record`].
    pub fn record<'a>(
        &'a mut self,
        event: Event<f32>,
        buffer: &'a mut [u8],
    ) -> Result<PendingWrite<'a>, Error> {
        let len = format::write_evidence(self.advisor()?, buffer)?;
        self.advisor.borrow_mut().record(event)?;
        Ok(self.prepare(len, Some(event), buffer))
    }

    /// Prepares a write that stores the age reached, and any change whose write was not
    /// [done](PendingWrite::done).
    ///
    /// Read the [current slot](Self::current_slot) into `buffer` first, so that the latest event
    /// can still be taken back afterwards. With anything else in `buffer`, only that is lost.
    pub fn checkpoint<'a>(&'a mut self, buffer: &'a mut [u8]) -> Result<PendingWrite<'a>, Error> {
        let (len, latest) = match self.ledger.current_snapshot(buffer) {
            Some(Snapshot { header, .. }) => (header.len, header.latest),
            None => (format::write_evidence(self.advisor()?, buffer)?, None),
        };
        Ok(self.prepare(len, latest, buffer))
    }

    /// Takes back the latest event that was [recorded](Self::record), and prepares the write that
    /// stores that. Read the [current slot](Self::current_slot) into `buffer` first.
    ///
    /// The unit goes back to the age that it had just before the event.
    ///
    /// # Errors
    ///
    /// [`Error::NothingToUndo`] if the event has been taken back already, if the last write was not
    /// [done](PendingWrite::done), or if `buffer` does not hold the latest snapshot.
    pub fn undo<'a>(&'a mut self, buffer: &'a mut [u8]) -> Result<PendingWrite<'a>, Error> {
        self.ledger.check_restored()?;
        let snapshot = self.ledger.current_snapshot(buffer);
        let snapshot = snapshot
            .filter(|snapshot| snapshot.latest_event().is_some())
            .ok_or(Error::NothingToUndo)?;
        snapshot.load_earlier(self.advisor.borrow_mut().evidence_mut(), None)?;
        Ok(self.prepare(snapshot.header.len, None, buffer))
    }

    /// Completes the snapshot of length `len` whose evidence is in `buffer`.
    #[inline(never)]
    fn prepare<'a>(
        &'a mut self,
        len: usize,
        latest: Option<Event<f32>>,
        buffer: &'a mut [u8],
    ) -> PendingWrite<'a> {
        let ledger = &mut self.ledger;
        ledger.stamp.revision = ledger.stamp.revision.saturating_add(1);
        ledger.checksum = None;
        let advisor: &Advisor<f32, CELLS> = self.advisor.borrow();
        let checksum = Header {
            len,
            stamp: ledger.stamp,
            latest,
            is_part: advisor.policy().is_part(),
            age: advisor.evidence().unit().age(),
        }
        .seal(buffer);
        PendingWrite {
            ledger,
            buffer,
            len,
            checksum,
        }
    }
}

impl Ledger {
    fn check_restored(&self) -> Result<(), Error> {
        match self.stage {
            Stage::Restored => Ok(()),
            _ => Err(Error::NotRestored),
        }
    }

    /// Makes `slot` the current one if `bytes` are a later snapshot than any seen, in any version.
    fn inspect(&mut self, slot: Slot, bytes: &[u8]) -> Result<(), Error> {
        let frame = Frame::parse(bytes).inspect_err(|_| {
            let is_all = |blank| bytes.iter().all(|&byte| byte == blank);
            self.found_damage |= !is_all(0) && !is_all(0xFF);
        })?;
        if frame.stamp.revision >= self.stamp.revision {
            (self.current, self.stamp.revision) = (slot, frame.stamp.revision);
        }
        Ok(())
    }

    /// The snapshot in `buffer`, if it is the current one and no later change is unwritten.
    #[inline]
    fn current_snapshot<'a>(&self, buffer: &'a [u8]) -> Option<Snapshot<'a>> {
        Snapshot::parse(buffer)
            .ok()
            .filter(|snapshot| Some(snapshot.checksum) == self.checksum)
    }
}

/// Bytes to write to a slot. Write them from the slot's start, after erasing it if the storage
/// needs that, and then call [`done`](Self::done).
///
/// If the write fails, try it again or drop this. The advisor keeps the change, and the next write
/// stores it.
#[derive(Debug)]
#[must_use = "nothing is stored until these bytes are written"]
pub struct PendingWrite<'a> {
    ledger: &'a mut Ledger,
    buffer: &'a [u8],
    len: usize,
    checksum: u32,
}

impl PendingWrite<'_> {
    /// The slot to write.
    pub fn slot(&self) -> Slot {
        self.ledger.current.other()
    }

    /// The snapshot.
    pub fn bytes(&self) -> &[u8] {
        self.buffer.get(..self.len).unwrap_or_default()
    }

    /// The snapshot and the rest of the buffer, for storage that writes only whole words or pages.
    pub fn whole_buffer(&self) -> &[u8] {
        self.buffer
    }

    /// Says that all of the bytes are in the storage. The next write goes to the other slot.
    pub fn done(self) {
        self.ledger.current = self.slot();
        self.ledger.checksum = Some(self.checksum);
    }
}
