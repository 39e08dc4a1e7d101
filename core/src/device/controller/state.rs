//! What a controller knows, and how that is read from a snapshot and written to one.
//!
//! Evidence takes most of a kilobyte, and a move often copies it. So here and in the callers, values
//! are filled in place, at most one spare copy exists at a time, and the function that has it on its
//! stack is kept out of line.

use super::{Found, Policies};
use crate::device::storage::{AnyStore, Contents, Draft, Edit, Entry, Mismatch, Stop};
use crate::learn::belief::PreparedPrior;
use crate::wire::{Input, Output};
use crate::{Event, Evidence, Policy, Settings, ShapeGrid};

/// The most bytes that stored evidence takes: these, and [`CELL_SIZE`] for each cell.
pub(crate) const EVIDENCE_SIZE: usize = 72;
pub(crate) const CELL_SIZE: usize = 20;
/// A snapshot's room for the settings and the memo. It is fixed, so that new firmware keeps as many
/// events in the same flash.
const SETTINGS_SIZE: usize = 321;

/// What settings describe, ready for use.
#[derive(Debug)]
#[repr(C)]
pub(super) struct Model<const CELLS: usize> {
    pub(super) policy: Policy<f32>,
    pub(super) prior: PreparedPrior<f32, CELLS>,
}

impl<const CELLS: usize> Model<CELLS> {
    const UNSET: Self = Self {
        policy: Policy::UNSET,
        prior: PreparedPrior::UNSET,
    };

    /// Becomes what `settings` describe. After an error, it is of no use.
    #[inline(never)]
    pub(super) fn build(
        &mut self,
        settings: &Settings<f32>,
        policies: &Policies,
    ) -> Result<(), crate::Error> {
        let prior = settings.prior()?;
        settings.fill_policy(&mut self.policy, &policies.0)?;
        if prior.grid().len() > CELLS {
            return Err(crate::Error::TooManyCells);
        }
        self.prior.set(prior)
    }

    pub(super) fn grid(&self) -> &ShapeGrid<f32> {
        &self.prior.prior().grid
    }

    /// Makes `evidence` hold nothing, and ready for this model.
    pub(super) fn clear(&self, evidence: &mut Evidence<f32, CELLS>) {
        evidence.clear(self.grid(), &self.policy);
    }

    /// Makes `evidence` go with this model, if what it has seen allows that.
    #[inline(never)]
    fn adopt(&self, evidence: &mut Evidence<f32, CELLS>) -> Result<(), Mismatch> {
        (evidence.adopt(self.grid(), &self.policy)).map_err(Mismatch::of)
    }

    /// Reads stored evidence that goes with this model.
    #[inline(never)]
    pub(super) fn read(
        &self,
        evidence: &mut Evidence<f32, CELLS>,
        input: &mut Input<'_>,
    ) -> Result<(), crate::Error> {
        self.clear(evidence);
        (evidence.read_bytes(input)).inspect_err(|_| input.require(false))
    }
}

#[derive(Debug)]
#[repr(C)]
pub(super) struct State<const CELLS: usize> {
    pub(super) inherits: bool,
    pub(super) policies: Policies,
    /// Built from `settings`, once the controller has started.
    pub(super) model: Model<CELLS>,
    pub(super) settings: Settings<f32>,
    /// What the device has seen itself.
    pub(super) evidence: Evidence<f32, CELLS>,
    /// Kept apart, so that a fleet never counts it as this device's.
    inherited: Evidence<f32, CELLS>,
}

/// The parts of a [`State`] that a new snapshot replaces. The model must be built from the new
/// settings already.
#[derive(Clone, Copy, Default)]
pub(super) struct Changes<'a, const CELLS: usize> {
    pub(super) settings: Option<&'a Settings<f32>>,
    pub(super) inherited: Option<&'a Evidence<f32, CELLS>>,
}

impl<const CELLS: usize> State<CELLS> {
    pub(super) const STORED_SIZE: usize =
        SETTINGS_SIZE + 2 * (EVIDENCE_SIZE + CELLS * CELL_SIZE) + 1;

    #[inline(always)]
    pub(super) fn new(policies: Policies) -> Self {
        Self {
            inherits: false,
            policies,
            model: Model::UNSET,
            settings: const { Settings::new() },
            evidence: Evidence::unready(),
            inherited: Evidence::unready(),
        }
    }

    pub(super) fn inherited(&self) -> Option<&Evidence<f32, CELLS>> {
        self.inherits.then_some(&self.inherited)
    }

    /// Takes on `settings`, with no evidence.
    #[inline(never)]
    pub(super) fn reset(&mut self, settings: &Settings<f32>) -> Result<(), crate::Error> {
        self.settings.clone_from(settings);
        self.restart()
    }

    #[inline(never)]
    fn restart(&mut self) -> Result<(), crate::Error> {
        self.inherits = false;
        self.model.build(&self.settings, &self.policies)?;
        self.model.clear(&mut self.evidence);
        Ok(())
    }

    /// Reads the snapshot and the events since. After an error, the state is of no use.
    #[inline(never)]
    pub(super) fn load(&mut self, store: &mut AnyStore<'_>) -> Result<(), Stop> {
        store.load(|input| {
            self.settings.read_bytes(input);
            if !input.is_sound() || self.restart().is_err() {
                return input.require(false);
            }
            let _ = self.model.read(&mut self.evidence, input);
            self.inherits = input.flag();
            if self.inherits {
                let _ = self.model.read(&mut self.inherited, input);
            }
        })?;
        match catch_up(&mut self.evidence, store) {
            Ok(()) if store.age().rounded() == self.evidence.unit().age() => Ok(()),
            Ok(()) | Err(Stop::Advisor(_)) => Err(Stop::INCOMPATIBLE),
            unread => unread,
        }
    }

    /// Begins a history with these settings and `evidence`, which holds nothing.
    pub(super) fn begin(
        &self,
        store: &mut AnyStore<'_>,
        found: Found,
        evidence: &Evidence<f32, CELLS>,
    ) -> Result<(), Stop> {
        let contents = Stored {
            settings: &self.settings,
            own: evidence,
            inherited: None,
        };
        store.begin(found, &contents)
    }

    /// Whether the evidence takes `entry`.
    #[inline(never)]
    pub(super) fn check(&self, entry: &Entry) -> Result<(), crate::Error> {
        let evidence = &mut Evidence::unready();
        evidence.copy_from(&self.evidence);
        learn(evidence, entry)
    }

    /// Stores `draft` with `changes` as the new snapshot, and takes them on.
    #[inline(never)]
    pub(super) fn rewrite(
        &mut self,
        store: &mut AnyStore<'_>,
        draft: &mut Draft,
        changes: Changes<'_, CELLS>,
    ) -> Result<(), Stop> {
        let evidence = &mut Evidence::unready();
        if draft.edit.is_none() {
            self.follow(evidence, store)?;
        } else {
            match self.gather(evidence, store, &draft.edit, u32::MAX) {
                Ok(()) if evidence.unit().age() == draft.age().rounded() => {}
                // A version 1 snapshot has learned from all its events, and its age cannot go back.
                Ok(()) | Err(Stop::Advisor(crate::Error::TimeRanBackwards)) => {
                    return Err(Stop::TooFarBack);
                }
                stopped => return stopped,
            }
        }
        let learned = store.trim(draft)?;
        if let Some(count) = learned {
            self.gather(evidence, store, &draft.edit, count)?;
        }
        let contents = Stored {
            settings: changes.settings.unwrap_or(&self.settings),
            own: evidence,
            inherited: changes.inherited.or(self.inherited()),
        };
        store.switch(draft, &contents)?;
        // A start learns from the same events in the same way, so a reboot changes no digit.
        if learned.is_some() && catch_up(evidence, store).is_err() {
            return Err(store.fail(Stop::UNRELIABLE));
        }
        self.evidence.copy_from(evidence);
        if let Some(settings) = changes.settings {
            self.settings.clone_from(settings);
        }
        if let Some(inherited) = changes.inherited {
            self.inherited.copy_from(inherited);
            self.inherits = true;
        }
        if self.inherits {
            // A start would read it under these settings too, so a reboot changes nothing.
            (self.model.adopt(&mut self.inherited)).map_err(Stop::Inherited)?;
        }
        Ok(())
    }

    /// Makes `evidence` the device's own as the model would have gathered it.
    #[inline(never)]
    pub(super) fn follow(
        &self,
        evidence: &mut Evidence<f32, CELLS>,
        store: &AnyStore<'_>,
    ) -> Result<(), Stop> {
        evidence.copy_from(&self.evidence);
        match (self.model.adopt(evidence), store.log_is_whole()) {
            (Err(cause), false) => Err(Stop::LogNotWhole(cause)),
            // Evidence that has seen no time takes any filter, but the log may not: it can hold a
            // failure at age 0, which needs a run-in.
            (Ok(()), _) if evidence.oldest_age() > 0.0 => Ok(()),
            _ => self.gather(evidence, store, &Edit::NONE, u32::MAX),
        }
    }

    /// Makes `evidence` that of the history up to its first replayable event, and then of `count`
    /// more events of the log as `edit` leaves it.
    #[inline(never)]
    fn gather(
        &self,
        evidence: &mut Evidence<f32, CELLS>,
        store: &AnyStore<'_>,
        edit: &Edit,
        count: u32,
    ) -> Result<(), Stop> {
        self.model.clear(evidence);
        if !store.log_is_whole() {
            store.read_state(|input| {
                Settings::skip_bytes(input);
                let _ = self.model.read(evidence, input);
            })?;
        }
        replay(evidence, store, Some(edit), store.first_replayable(), count)
    }
}

/// Has `evidence` take in what an entry says.
#[inline(never)]
pub(super) fn learn<const CELLS: usize>(
    evidence: &mut Evidence<f32, CELLS>,
    entry: &Entry,
) -> Result<(), crate::Error> {
    evidence.record(entry.event)?;
    if entry.renews {
        evidence.record(Event::Replacement(entry.event.age()))?;
    }
    Ok(())
}

/// Has the snapshot's `evidence` take in the events that it has not seen.
#[inline(never)]
fn catch_up<const CELLS: usize>(
    evidence: &mut Evidence<f32, CELLS>,
    store: &AnyStore<'_>,
) -> Result<(), Stop> {
    replay(evidence, store, None, store.first_unlearned(), u32::MAX)
}

/// Has `evidence` take in `count` events of the log, from the position `first` on.
#[inline(never)]
fn replay<const CELLS: usize>(
    evidence: &mut Evidence<f32, CELLS>,
    store: &AnyStore<'_>,
    edit: Option<&Edit>,
    first: u32,
    mut count: u32,
) -> Result<(), Stop> {
    let log = &mut store.log(edit);
    for (position, event) in &mut *log {
        if position >= first && count > 0 {
            count -= 1;
            evidence.record(event)?;
        }
    }
    log.check()
}

/// A state as a snapshot holds it. This is a stored format: add a version, never change one.
struct Stored<'a, const CELLS: usize> {
    settings: &'a Settings<f32>,
    own: &'a Evidence<f32, CELLS>,
    inherited: Option<&'a Evidence<f32, CELLS>>,
}

impl<const CELLS: usize> Contents for Stored<'_, CELLS> {
    fn put(&self, out: &mut Output<'_>) {
        self.settings.write_bytes(out);
        self.own.write_bytes(out);
        out.byte(self.inherited.is_some().into());
        if let Some(inherited) = self.inherited {
            inherited.write_bytes(out);
        }
    }
}
