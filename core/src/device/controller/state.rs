//! What a controller knows, and how that is read from a snapshot and written to one.
//!
//! Evidence takes most of a kilobyte, and a move often copies it. So here and in the callers, values
//! are filled in place, at most one spare copy exists at a time, and the function that has it on its
//! stack is kept out of line.

use super::{Error, Found, Policies};
use crate::device::storage::{AnyStore, Draft, Edit, Entry};
use crate::device::wire::{Input, Output, Wire, take};
use crate::learn::belief::PreparedPrior;
use crate::{Event, Evidence, Policy, Settings, ShapeGrid};

/// The most bytes that stored evidence takes: these, and [`CELL_SIZE`] for each cell.
pub(crate) const EVIDENCE_SIZE: usize = 72;
pub(crate) const CELL_SIZE: usize = 20;
/// A snapshot's room for the settings and the memo. It is fixed, so that new firmware keeps as many
/// events in the same flash.
const SETTINGS_SIZE: usize = 321;
const INCOMPATIBLE: Error = Error::Locked(Found::Incompatible);

/// What settings describe, ready for use.
#[derive(Debug)]
pub(super) struct Model<const CELLS: usize> {
    pub(super) prior: PreparedPrior<f32, CELLS>,
    pub(super) policy: Policy<f32>,
}

impl<const CELLS: usize> Model<CELLS> {
    #[inline(never)]
    pub(super) fn of(settings: &Settings<f32>, policies: &Policies) -> Result<Self, crate::Error> {
        let (prior, policy) = (settings.prior()?, settings.policy_from(&policies.0)?);
        if prior.grid().len() > CELLS {
            return Err(crate::Error::TooManyCells);
        }
        let prior = PreparedPrior::new(prior)?;
        Ok(Self { prior, policy })
    }

    pub(super) fn grid(&self) -> ShapeGrid<f32> {
        self.prior.prior().grid()
    }

    /// Makes `evidence` hold nothing, and ready for this model.
    pub(super) fn clear(&self, evidence: &mut Evidence<f32, CELLS>) {
        evidence.clear(self.grid(), &self.policy);
    }

    /// Makes `evidence` go with this model, if what it has seen allows that.
    pub(super) fn adopt(&self, evidence: &mut Evidence<f32, CELLS>) -> Result<(), crate::Error> {
        evidence.adopt(&self.grid(), &self.policy)
    }

    /// Reads stored evidence that goes with this model.
    pub(super) fn read(
        &self,
        evidence: &mut Evidence<f32, CELLS>,
        input: Input<'_>,
    ) -> Result<(), crate::Error> {
        self.clear(evidence);
        evidence.read_bytes(&mut || input.next())
    }
}

#[derive(Debug)]
pub(super) struct State<const CELLS: usize> {
    pub(super) policies: Policies,
    pub(super) settings: Settings<f32>,
    /// Built from `settings`, once the controller has started.
    model: Option<Model<CELLS>>,
    /// What the device has seen itself.
    pub(super) evidence: Evidence<f32, CELLS>,
    /// Kept apart, so that a fleet never counts it as this device's.
    inherited: Evidence<f32, CELLS>,
    inherits: bool,
}

/// The parts of a [`State`] that a new snapshot replaces.
#[derive(Clone, Copy, Default)]
pub(super) struct Changes<'a, const CELLS: usize> {
    pub(super) settings: Option<(&'a Settings<f32>, &'a Model<CELLS>)>,
    pub(super) inherited: Option<Option<&'a Evidence<f32, CELLS>>>,
}

impl<const CELLS: usize> State<CELLS> {
    pub(super) const STORED_SIZE: usize =
        SETTINGS_SIZE + 2 * (EVIDENCE_SIZE + CELLS * CELL_SIZE) + 1;

    #[inline(always)]
    pub(super) fn new(policies: Policies) -> Self {
        Self {
            policies,
            settings: Settings::new(),
            model: None,
            evidence: Evidence::unready(),
            inherited: Evidence::unready(),
            inherits: false,
        }
    }

    pub(super) fn model(&self) -> Result<&Model<CELLS>, Error> {
        self.model.as_ref().ok_or(Error::NOT_STARTED)
    }

    pub(super) fn inherited(&self) -> Option<&Evidence<f32, CELLS>> {
        self.inherits.then_some(&self.inherited)
    }

    /// Takes on `settings`, with no evidence.
    pub(super) fn reset(&mut self, settings: &Settings<f32>) -> Result<(), crate::Error> {
        self.settings.clone_from(settings);
        self.restart()
    }

    #[inline(never)]
    fn restart(&mut self) -> Result<(), crate::Error> {
        self.inherits = false;
        Model::of(&self.settings, &self.policies)
            .map(|model| self.model.insert(model).clear(&mut self.evidence))
    }

    /// Reads the snapshot and the events since. After an error, the state is of no use.
    #[inline(never)]
    pub(super) fn load(&mut self, store: &mut AnyStore<'_>) -> Result<(), Error> {
        store.load(&mut |input| {
            self.settings.read_bytes(input)?;
            self.restart().ok()?;
            let model = self.model.as_ref()?;
            model.read(&mut self.evidence, input).ok()?;
            self.inherits = take(input)?;
            if self.inherits {
                model.read(&mut self.inherited, input).ok()?;
            }
            Some(())
        })?;
        store.unlearned(&mut |_, event| self.evidence.record(event).map_err(|_| INCOMPATIBLE))?;
        let fits = store.age() as f32 == self.evidence.unit().age();
        if fits { Ok(()) } else { Err(INCOMPATIBLE) }
    }

    /// Begins a history with these settings and nothing else.
    #[inline(never)]
    pub(super) fn begin(&mut self, store: &mut AnyStore<'_>, found: Found) -> Result<(), Error> {
        let (model, mut evidence) = (self.model()?, Evidence::unready());
        model.clear(&mut evidence);
        store.begin(found, &|out| put(&self.settings, &evidence, None, out))?;
        self.evidence.copy_from(&evidence);
        self.inherits = false;
        Ok(())
    }

    /// Whether the evidence takes `entry`.
    #[inline(never)]
    pub(super) fn check(&self, entry: Entry) -> Result<(), Error> {
        let mut evidence = Evidence::unready();
        evidence.copy_from(&self.evidence);
        learn(&mut evidence, entry)
    }

    /// Stores `draft` with `changes` as the new snapshot, and takes them on.
    #[inline(never)]
    pub(super) fn rewrite(
        &mut self,
        store: &mut AnyStore<'_>,
        draft: &mut Draft,
        changes: Changes<'_, CELLS>,
    ) -> Result<(), Error> {
        let (settings, model) = changes.settings.unwrap_or((&self.settings, self.model()?));
        let inherited = changes.inherited.unwrap_or(self.inherited());
        let evidence = &mut Evidence::unready();
        if draft.edit.is_none() {
            self.follow(evidence, model, store)?;
        } else {
            let gathered = gather(evidence, model, store, &draft.edit, u32::MAX);
            // A version 1 snapshot has learned from all its events, and its age cannot go back.
            if matches!(
                gathered,
                Err(Error::Advisor(crate::Error::TimeRanBackwards))
            ) || gathered.map(|()| evidence.unit().age())? != draft.age() as f32
            {
                return Err(Error::TooFarBack);
            }
        }
        let learned = store.trim(draft)?;
        if let Some(count) = learned {
            gather(evidence, model, store, &draft.edit, count)?;
        }
        store.switch(draft, &|out| put(settings, evidence, inherited, out))?;
        if learned.is_some() {
            // A start learns from the same events in the same way, so a reboot changes no digit.
            let caught_up = store.unlearned(&mut |_, event| Ok(evidence.record(event)?));
            caught_up.map_err(|_| store.fail(Error::UNRELIABLE))?;
        }
        self.evidence.copy_from(evidence);
        self.take_on(changes)
    }

    #[inline(never)]
    fn take_on(&mut self, changes: Changes<'_, CELLS>) -> Result<(), Error> {
        let own = self.model.as_mut().ok_or(Error::NOT_STARTED)?;
        if let Some((settings, model)) = changes.settings {
            self.settings.clone_from(settings);
            own.prior.clone_from(&model.prior);
            own.policy = model.policy;
        }
        if let Some(inherited) = changes.inherited {
            self.inherits = inherited.is_some();
            inherited.inspect(|inherited| self.inherited.copy_from(inherited));
        }
        if self.inherits {
            // A start would read it under these settings too, so a reboot changes nothing.
            own.adopt(&mut self.inherited).map_err(Error::Inherited)?;
        }
        Ok(())
    }

    /// Makes `evidence` the device's own as `model` would have gathered it.
    #[inline(never)]
    pub(super) fn follow(
        &self,
        evidence: &mut Evidence<f32, CELLS>,
        model: &Model<CELLS>,
        store: &AnyStore<'_>,
    ) -> Result<(), Error> {
        evidence.copy_from(&self.evidence);
        match (model.adopt(evidence), store.log_is_whole()) {
            (Err(cause), false) => Err(Error::LogNotWhole(cause)),
            // Evidence that has seen no time takes any filter, but the log may not: it can hold a
            // failure at age 0, which needs a run-in.
            (Ok(()), _) if evidence.oldest_age() > 0.0 => Ok(()),
            _ => gather(evidence, model, store, &Edit::NONE, u32::MAX),
        }
    }
}

/// Has `evidence` take in what an entry says.
#[inline(never)]
pub(super) fn learn<const CELLS: usize>(
    evidence: &mut Evidence<f32, CELLS>,
    entry: Entry,
) -> Result<(), Error> {
    let event = entry.rounded();
    evidence.record(event)?;
    if entry.renews {
        evidence.record(Event::Replacement(event.age()))?;
    }
    Ok(())
}

/// Makes `evidence` that of the history up to its first replayable event, and then of `count` more
/// events of the log as `edit` leaves it.
#[inline(never)]
fn gather<const CELLS: usize>(
    evidence: &mut Evidence<f32, CELLS>,
    model: &Model<CELLS>,
    store: &AnyStore<'_>,
    edit: &Edit,
    mut count: u32,
) -> Result<(), Error> {
    model.clear(evidence);
    if !store.log_is_whole() {
        store.read_state(&mut |input| {
            Settings::skip_bytes(input)?;
            model.read(evidence, input).ok()
        })?;
    }
    let first = store.first_replayable();
    store.events(edit, &mut |position, event| {
        if position >= first && count > 0 {
            count -= 1;
            evidence.record(event)?;
        }
        Ok(())
    })
}

/// Writes a state. This is a stored format: add a version, never change one.
#[inline(never)]
fn put<const CELLS: usize>(
    settings: &Settings<f32>,
    own: &Evidence<f32, CELLS>,
    inherited: Option<&Evidence<f32, CELLS>>,
    out: Output<'_>,
) {
    settings.write_bytes(out);
    own.write_bytes(out);
    inherited.is_some().put(out);
    inherited.inspect(|inherited| inherited.write_bytes(out));
}
