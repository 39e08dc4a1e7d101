//! Taking back an event that should not have been recorded.

use embedded_storage::nor_flash::NorFlash;

use super::{Controller, Error};
use crate::Event;
use crate::device::storage::{Age, AnyStore, Draft, Edit, Stop, age_after};

impl<S: NorFlash, const CELLS: usize> Controller<S, CELLS> {
    /// Takes back the latest event, as if it had never been recorded. Called again, it takes back
    /// the one before. It adds 1 to the [`sequence`](Self::sequence), and keeps the identity.
    ///
    /// A fault on the pins is an event. An hour meter's checkpoints are not, and the time that it
    /// has counted stays. With an hour meter the latest 8 events can be taken back, and without
    /// one, those that the [`log`](Self::log) has. A part's failure goes together with the
    /// replacement that it brought.
    ///
    /// # Errors
    ///
    /// [`Error::NothingToUndo`] and [`Error::TooFarBack`].
    pub fn undo(&mut self) -> Result<(), Error> {
        Ok(self.take_back()?)
    }

    #[inline(never)]
    pub(crate) fn take_back(&mut self) -> Result<(), Stop> {
        self.store.writable()?;
        let mut draft = self.store.any().draft();
        let is_part = self.state.model.policy.is_part();
        plan_undo(self.store.any(), &mut draft, self.age, is_part)?;
        // The new age has the time that was not stored yet.
        draft.memo.totals = self.totals;
        self.rewrite(&mut draft)?;
        self.age = self.store.age();
        Ok(())
    }

    /// Takes out the running unit's failure at exactly `age`, because it was none. The unit's age
    /// and its later events stay. It adds 1 to the [`sequence`](Self::sequence), and keeps the
    /// identity. Of several failures at that age, it takes out one.
    ///
    /// # Errors
    ///
    /// [`Error::NoSuchFailure`] and [`Error::TooFarBack`].
    pub fn strike(&mut self, age: f32) -> Result<(), Error> {
        Ok(self.take_out(age)?)
    }

    #[inline(never)]
    pub(crate) fn take_out(&mut self, age: f32) -> Result<(), Stop> {
        self.store.writable()?;
        let mut draft = self.store.any().draft();
        plan_strike(self.store.any(), &mut draft, age)?;
        self.rewrite(&mut draft)
    }
}

/// What an undo needs to know of the log.
#[derive(Default)]
struct LogEnd {
    /// The positions of the last two events that are not ages, the later one first.
    marks: (Option<u32>, Option<u32>),
    /// The last two events of all: the position of each, and the unit's age after it.
    previous: Option<(u32, f32)>,
    last: Option<(u32, f32)>,
}

impl LogEnd {
    #[inline(never)]
    fn read(&mut self, store: &AnyStore<'_>, is_part: bool) -> Result<(), Stop> {
        let (log, mut failed_at) = (&mut store.log(None), None);
        for (position, event) in &mut *log {
            if !matches!(event, Event::Age(_)) {
                self.marks = (Some(position), self.marks.0);
            }
            match (event, &mut self.last) {
                // A part's failure and the replacement that it brought are one event.
                (Event::Replacement(age), Some((_, after))) if failed_at == Some(age) => {
                    *after = 0.0
                }
                _ => self.previous = self.last.replace((position, age_after(event))),
            }
            failed_at = (is_part && matches!(event, Event::Failure(_))).then_some(event.age());
        }
        log.check()
    }
}

#[inline(never)]
fn plan_undo(store: &AnyStore<'_>, draft: &mut Draft, now: Age, is_part: bool) -> Result<(), Stop> {
    let end = &mut LogEnd::default();
    end.read(store, is_part)?;
    let &mut LogEnd {
        marks,
        previous,
        last,
    } = end;
    let is_empty = store.log_is_whole() && marks.0.is_none();
    let (from, before, after) = match (draft.memo.steps.pop(), last) {
        (Some(step), _) => {
            draft.memo.latch = step.latch;
            let from = match step.logged {
                0 => Some(u32::MAX),
                1 => marks.0,
                _ => marks.1,
            };
            (from, step.before, step.after)
        }
        // Further back only the log can tell the age, and it lacks an hour meter's time.
        (None, Some((position, after))) if !draft.memo.metered => match previous {
            Some((_, before)) => (Some(position), before, after),
            None => (store.log_is_whole().then_some(position), 0.0, after),
        },
        (None, _) if is_empty => return Err(Stop::NothingToUndo),
        (None, _) => return Err(Stop::TooFarBack),
    };
    let from = from.filter(|&from| from >= store.first_replayable());
    let mut age = Age::of(before);
    if now.rounded() != after {
        age = age.plus(now.minus(Age::of(after)));
    }
    let edit = Edit {
        void: from.ok_or(Stop::TooFarBack)?..u32::MAX,
        age: Some(age.rounded()),
    };
    draft.correct(edit, age);
    Ok(())
}

#[inline(never)]
fn plan_strike(store: &AnyStore<'_>, draft: &mut Draft, age: f32) -> Result<(), Stop> {
    // Where the failure is, and how many events that are not ages follow it.
    let (mut found, mut later) = (None, 0_u32);
    let log = &mut store.log(None);
    for (position, event) in &mut *log {
        match event {
            Event::Failure(at) if at == age => (found, later) = (Some(position), 0),
            Event::Replacement(_) => found = None,
            Event::Age(_) => {}
            _ => later += 1,
        }
    }
    log.check()?;
    let position = found.ok_or(Stop::NoSuchFailure)?;
    if position < store.first_replayable() {
        return Err(Stop::TooFarBack);
    }
    // For an undo, all that is left of the failure is its age.
    for back in 0..u8::MAX {
        match draft.memo.steps.get_mut(back) {
            Some(step) if step.logged > 0 && later > 0 => later -= 1,
            Some(step) if step.logged > 0 => {
                step.logged = 0;
                break;
            }
            _ => {}
        }
    }
    let edit = Edit {
        void: position..position + 1,
        age: None,
    };
    draft.correct(edit, store.age());
    Ok(())
}
