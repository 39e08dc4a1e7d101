//! Moving a history to the other bank, which is how anything but a new record is stored.
//!
//! Evidence cannot forget an event, so a correction has to gather it again. While the log is whole
//! that starts from nothing, and a snapshot holds the evidence of all its events. Once it is not, a
//! snapshot holds the evidence from before its events, and each start learns from them anew.

use super::age::Age;
use super::found::Found;
use super::log::{Edit, Head, put_event};
use super::memo::Memo;
use super::record::{Body, COPIES, Tail};
use super::snapshot::Writer;
use super::stop::Stop;
use super::store::{AnyStore, Condition};
use super::unlabelled;
use crate::wire::Output;

/// The most events that a snapshot leaves for a start to learn from, which bounds a start's time.
const MAX_UNLEARNED: u32 = 1024;

/// The caller's state, as it goes into a snapshot.
pub(crate) trait Contents {
    fn put(&self, out: &mut Output<'_>);
}

/// All of the next snapshot except the caller's state.
// The small fields come first, where a Cortex-M0 reaches them in one instruction.
#[repr(C)]
pub(crate) struct Draft {
    head: Head,
    pub(crate) edit: Edit,
    /// How many of the log's oldest events it leaves out.
    dropped: u32,
    pub(crate) memo: Memo,
}

impl Draft {
    /// Makes it a correction that takes a sequence number and leaves the unit at `age`.
    pub(crate) fn correct(&mut self, edit: Edit, age: Age) {
        self.head.sequence = self.head.sequence.wrapping_add(1);
        self.memo.corrections = self.memo.corrections.saturating_add(1);
        (self.edit, self.head.age) = (edit, age);
    }

    pub(crate) fn age(&self) -> Age {
        self.head.age
    }
}

impl AnyStore<'_> {
    /// A snapshot of the history as it is.
    #[inline(never)]
    pub(crate) fn draft(&self) -> Draft {
        Draft {
            head: self.head,
            memo: self.memo,
            edit: Edit::NONE,
            dropped: 0,
        }
    }

    /// Gives `draft` an identity that no history has had.
    pub(crate) fn draw_identity(&mut self, draft: &mut Draft) {
        draft.head.device = self.unused_device;
        // An odd step visits every value, and a large one keeps clear of nearby serial numbers.
        self.unused_device = self.unused_device.wrapping_add(0x9E37_79B9_7F4A_7C15);
        self.device_is_new = true;
    }

    /// Settles which of the log's events `draft` keeps.
    ///
    /// The answer is `None` if its evidence must have learned from every event. Otherwise it is
    /// how many it must have learned from, counting from the first replayable one.
    #[inline(never)]
    pub(crate) fn trim(&mut self, draft: &mut Draft) -> Result<Option<u32>, Stop> {
        let (mut stored, mut replayable, first) = (0_u32, 0_u32, self.first_replayable());
        self.region.read_error.set(None);
        let log = &mut self.log(Some(&draft.edit));
        for (position, _) in &mut *log {
            stored += 1;
            replayable += u32::from(position >= first);
        }
        let counted = log.check();
        let head = &mut draft.head;
        match (counted, self.region.read_error.get()) {
            (Ok(()), _) => {}
            (Err(_), Some(kind)) => return Err(self.fail(Stop::Flash(kind))),
            // The log has been damaged since start-up. What was learned from it is in the caller's state.
            (Err(_), None) => {
                (head.whole, head.events, head.learned) = (false, 0, 0);
                draft.memo.steps.clear();
                return Ok(None);
            }
        }
        head.events = stored.min(self.log_capacity);
        draft.dropped = stored - head.events;
        head.whole &= draft.dropped == 0;
        let unlearned = if head.whole {
            0
        } else {
            replayable.min(head.events).min(MAX_UNLEARNED)
        };
        head.learned = head.events - unlearned;
        Ok((!head.whole).then_some(replayable - unlearned))
    }

    /// Writes a [trimmed](Self::trim) `draft` to the spare bank, and makes that the active one.
    pub(crate) fn switch(&mut self, draft: &Draft, state: &dyn Contents) -> Result<(), Stop> {
        (self.write_twice(draft, state, true)).map_err(|error| self.fail(error))
    }

    /// Begins a new history in flash that was found to hold none, or in place of what it holds.
    #[inline(never)]
    pub(crate) fn begin(&mut self, found: Found, state: &dyn Contents) -> Result<(), Stop> {
        self.working()?;
        // The old history goes whole, so the count of generations is free to start again.
        self.generation %= u32::MAX;
        let draft = &mut self.draft();
        (draft.head, draft.memo) = (Head::empty(0), Memo::EMPTY);
        self.draw_identity(draft);
        // A cut erase could make blank flash look foreign.
        let written = self.write_twice(draft, state, found != Found::Blank);
        if let Err(Stop::ErasesToZero) = written
            && self.tail.records == 0
        {
            if found == Found::Zeroed {
                unlabelled::mark_as_erasing_to_zero(&self.region);
            }
            return Err(Stop::ErasesToZero);
        }
        written.map_err(|error| self.fail(error))?;
        if matches!(found, Found::Blank | Found::Zeroed) {
            return Ok(());
        }
        let spare = self.tail.cursor.bank.other();
        self.region.erase(spare).map_err(|error| self.fail(error))?;
        // Left blank, it would pass for a new chip in a range that leaves the active bank out. The
        // history counts without this, so an error changes nothing.
        let tail = &mut Tail::empty(spare, self.generation);
        if tail.label(&self.region).is_ok() {
            let _ = tail.append(&self.region, &Body::Retired);
        }
        Ok(())
    }

    /// Stops all writing, and gives the error to report from now on.
    ///
    /// Flash that keeps the wrong bits is worn out. An error from the driver may be a dip in the
    /// supply, so it takes two, with the active bank still able to note them.
    #[inline(never)]
    pub(crate) fn fail(&mut self, cause: Stop) -> Stop {
        let from_driver = matches!(cause, Stop::Flash(_));
        if matches!(self.condition, Condition::Sound | Condition::Unsettled) {
            for _ in 0..if from_driver { 1 } else { COPIES } {
                if self.tail.append(&self.region, &Body::Failed).is_err() {
                    break;
                }
                self.failures += 1;
            }
        }
        let error = if from_driver && self.failures < COPIES {
            cause
        } else {
            Stop::WornOut
        };
        self.condition = Condition::Failed(error);
        error
    }

    /// Gives a snapshot a second chance after a new erase, and goes on from it.
    #[inline(never)]
    fn write_twice(
        &mut self,
        draft: &Draft,
        state: &dyn Contents,
        erase: bool,
    ) -> Result<(), Stop> {
        let generation = self.generation.checked_add(1).ok_or(Stop::UNRELIABLE)?;
        let tail = &mut Tail::empty(self.tail.cursor.bank.other(), generation);
        match self.write(tail, draft, state, erase) {
            Err(Stop::WornOut | Stop::Flash(_)) => self.write(tail, draft, state, true),
            written => written,
        }?;
        if self.tail.records > 0 {
            // If the new bank is ever lost whole, this keeps the old one from passing for current.
            // The snapshot counts without it, so an error changes nothing.
            self.tail.generation = generation;
            let _ = self.tail.append(&self.region, &Body::Retired);
        }
        (self.head, self.tail, self.generation) = (draft.head, *tail, generation);
        self.memo = draft.memo;
        (self.condition, self.lock, self.failures) = (Condition::Sound, None, 0);
        Ok(())
    }

    /// Writes a snapshot from the start of the bank that `tail` is in.
    #[inline(never)]
    fn write(
        &self,
        tail: &mut Tail,
        draft: &Draft,
        state: &dyn Contents,
        erase: bool,
    ) -> Result<(), Stop> {
        *tail = Tail::empty(tail.cursor.bank, tail.generation);
        if erase {
            self.region.erase(tail.cursor.bank)?;
        }
        tail.label(&self.region)?;
        let writer = &mut Writer::new(&self.region, tail);
        let out = &mut Output::new(writer);
        draft.head.put(out);
        if draft.head.events > 0 {
            let (log, mut seen) = (&mut self.log(Some(&draft.edit)), 0);
            for (_, event) in &mut *log {
                seen += 1;
                if seen > draft.dropped {
                    put_event(event, out);
                }
            }
            if log.check().is_err() || seen != draft.dropped + draft.head.events {
                return Err(Stop::UNRELIABLE);
            }
        }
        state.put(out);
        draft.memo.put(out);
        writer.commit()
    }
}
