//! What a controller knows, and how that is read from a snapshot and written to one.
//!
//! An advisor takes a kilobyte, and a move often copies it. So here and in the callers, values are
//! filled in place, and a function with one on its stack is kept out of line.

use super::{Error, Found};
use crate::device::storage::{AnyStore, Draft, Edit, Entry, codec};
use crate::device::wire::{Input, Output};
use crate::{Advisor, Event, Evidence, Settings};

/// The most bytes that stored evidence takes: these, and [`CELL_SIZE`] for each cell.
pub(crate) const EVIDENCE_SIZE: usize = 72;
pub(crate) const CELL_SIZE: usize = 20;
/// A snapshot's room for the settings and the memo. It is fixed, so that new firmware keeps as many
/// events in the same flash.
const SETTINGS_SIZE: usize = 321;
const INCOMPATIBLE: Error = Error::Locked(Found::Incompatible);

#[derive(Debug)]
pub(super) struct State<const CELLS: usize> {
    pub(super) settings: Settings<f32>,
    /// Built from `settings`. Its evidence is the device's own.
    pub(super) advisor: Advisor<f32, CELLS>,
    /// Kept apart, so that a fleet never counts it as this device's.
    pub(super) inherited: Option<Evidence<f32, CELLS>>,
}

/// The parts of a [`State`] that a new snapshot replaces.
#[derive(Clone, Copy, Default)]
pub(super) struct Changes<'a, const CELLS: usize> {
    pub(super) settings: Option<&'a Settings<f32>>,
    pub(super) inherited: Option<Option<&'a Evidence<f32, CELLS>>>,
}

impl<const CELLS: usize> State<CELLS> {
    pub(super) const STORED_SIZE: usize =
        SETTINGS_SIZE + 2 * (EVIDENCE_SIZE + CELLS * CELL_SIZE) + 1;

    /// Reads the snapshot and the events since. After an error, the state is of no use.
    #[inline(never)]
    pub(super) fn load(&mut self, store: &mut AnyStore<'_>) -> Result<(), Error> {
        store.load(&mut |input| {
            self.settings = codec::decode(input).ok()?;
            take_own(&mut self.advisor, &self.settings, input)?;
            self.inherited = codec::decode(input).ok()?;
            Some(())
        })?;
        store.unlearned(&mut |_, event| self.advisor.record(event).map_err(|_| INCOMPATIBLE))?;
        let fits = store.age() as f32 == self.advisor.evidence().unit().age()
            && check_heir(&self.advisor, self.inherited.as_ref()).is_ok();
        if fits { Ok(()) } else { Err(INCOMPATIBLE) }
    }

    /// Begins a history with these settings and nothing else.
    #[inline(never)]
    pub(super) fn begin(&mut self, store: &mut AnyStore<'_>, found: Found) -> Result<(), Error> {
        let mut advisor = self.advisor.clone();
        rebuild(&mut advisor, &self.settings, None)?;
        store.begin(found, &|out| {
            put(&self.settings, advisor.evidence(), None, out)
        })?;
        (self.advisor, self.inherited) = (advisor, None);
        Ok(())
    }

    /// Whether the advisor takes `entry`.
    #[inline(never)]
    pub(super) fn check(&self, entry: Entry) -> Result<(), Error> {
        let mut evidence = self.advisor.evidence().clone();
        Ok(entry.events().try_for_each(|e| evidence.record(e))?)
    }

    /// Stores `draft` with `changes` as the new snapshot, and takes them on.
    #[inline(never)]
    pub(super) fn rewrite(
        &mut self,
        store: &mut AnyStore<'_>,
        draft: &mut Draft,
        changes: Changes<'_, CELLS>,
    ) -> Result<(), Error> {
        let settings = changes.settings.unwrap_or(&self.settings);
        let inherited = changes.inherited.unwrap_or(self.inherited.as_ref());
        let mut advisor = self.advisor.clone();
        if draft.edit != Edit::NONE {
            let gathered = gather(&mut advisor, settings, store, &draft.edit, u32::MAX);
            // Version 1 snapshots have learned from all their events, and cannot go back.
            if gathered == Err(crate::Error::TimeRanBackwards.into())
                || gathered.map(|()| advisor.evidence().unit().age())? != draft.age() as f32
            {
                return Err(Error::TooFarBack);
            }
        } else if changes.settings.is_some() {
            self.follow(&mut advisor, settings, store)?;
        }
        let learned = store.trim(draft)?;
        if let Some(count) = learned {
            gather(&mut advisor, settings, store, &draft.edit, count)?;
        }
        store.switch(draft, &|out| {
            put(settings, advisor.evidence(), inherited, out)
        })?;
        if learned.is_some() {
            // As a start would, so that a reboot changes no digit.
            let caught_up = store.unlearned(&mut |_, event| Ok(advisor.record(event)?));
            caught_up.map_err(|_| store.fail(Error::UNRELIABLE))?;
        }
        self.advisor = advisor;
        if let Some(settings) = changes.settings {
            self.settings.clone_from(settings);
        }
        if let Some(inherited) = changes.inherited {
            self.inherited = inherited.cloned();
        }
        Ok(())
    }

    /// Gives `advisor` the same history under other settings.
    pub(super) fn follow(
        &self,
        advisor: &mut Advisor<f32, CELLS>,
        settings: &Settings<f32>,
        store: &AnyStore<'_>,
    ) -> Result<(), Error> {
        use crate::Error::{FilterMismatch, GridMismatch, RestorationMismatch};
        // Evidence that has seen no time takes any filter, but the log may not: it can hold a
        // failure at age 0, which needs a run-in.
        let must_replay = store.log_is_whole() && self.advisor.evidence().oldest_age() == 0.0;
        match rebuild(advisor, settings, Some(self.advisor.evidence())) {
            Err(cause @ (GridMismatch | RestorationMismatch | FilterMismatch)) => {
                rebuild(advisor, settings, None)?;
                if !store.log_is_whole() {
                    return Err(Error::LogNotWhole(cause));
                }
            }
            Ok(()) if must_replay => {}
            rebuilt => return Ok(rebuilt?),
        }
        gather(advisor, settings, store, &Edit::NONE, u32::MAX)
    }
}

/// Makes `advisor` one that has seen the history up to its first replayable event, and then `count`
/// more events of the log as `edit` leaves it.
#[inline(never)]
fn gather<const CELLS: usize>(
    advisor: &mut Advisor<f32, CELLS>,
    settings: &Settings<f32>,
    store: &AnyStore<'_>,
    edit: &Edit,
    mut count: u32,
) -> Result<(), Error> {
    if store.log_is_whole() {
        rebuild(advisor, settings, None)?;
    } else {
        store.read_state(&mut |input| {
            codec::decode::<Settings<f32>>(input).ok()?;
            take_own(advisor, settings, input)
        })?;
    }
    let first = store.first_replayable();
    store.events(edit, &mut |position, event| {
        if position >= first && count > 0 {
            count -= 1;
            advisor.record(event)?;
        }
        Ok(())
    })
}

/// Writes a state. This is a stored format: add a version, never change one.
fn put<const CELLS: usize>(
    settings: &Settings<f32>,
    own: &Evidence<f32, CELLS>,
    inherited: Option<&Evidence<f32, CELLS>>,
    out: Output<'_>,
) {
    codec::encode(&(settings, own, inherited), out);
}

#[inline(never)]
fn take_own<const CELLS: usize>(
    advisor: &mut Advisor<f32, CELLS>,
    settings: &Settings<f32>,
    input: Input<'_>,
) -> Option<()> {
    rebuild(advisor, settings, Some(&codec::decode(input).ok()?)).ok()
}

/// Makes `advisor` one for `settings`, with `evidence` or none.
#[inline(never)]
pub(super) fn rebuild<const CELLS: usize>(
    advisor: &mut Advisor<f32, CELLS>,
    settings: &Settings<f32>,
    evidence: Option<&Evidence<f32, CELLS>>,
) -> Result<(), crate::Error> {
    let (prior, policy) = (settings.prior()?, settings.policy()?);
    let evidence =
        evidence.map_or_else(|| Evidence::new(prior.grid()), |known| Ok(known.clone()))?;
    Advisor::with_evidence(prior, policy, evidence).map(|built| *advisor = built)
}

/// Asks a copy of `own` that has also seen the time up to `age`, and what was inherited.
#[inline(never)]
pub(super) fn consult<const CELLS: usize, T>(
    own: &Advisor<f32, CELLS>,
    age: f32,
    inherited: Option<&Evidence<f32, CELLS>>,
    question: impl FnOnce(&Advisor<f32, CELLS>) -> Result<T, crate::Error>,
) -> Result<T, Error> {
    let mut advisor = own.clone();
    advisor.record(Event::Age(age))?;
    if let Some(inherited) = inherited {
        advisor.merge(inherited).map_err(Error::Inherited)?;
    }
    Ok(question(&advisor)?)
}

/// Whether `heir` can learn from `inherited`.
pub(super) fn check_heir<const CELLS: usize>(
    heir: &Advisor<f32, CELLS>,
    inherited: Option<&Evidence<f32, CELLS>>,
) -> Result<(), Error> {
    consult(heir, heir.evidence().unit().age(), inherited, |_| Ok(()))
}
