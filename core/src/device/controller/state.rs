//! What a controller knows, and how that follows a change of settings.
//!
//! An advisor takes a kilobyte, and a move often copies it. So here and in the callers, values are
//! filled in place, and a function with one on its stack is kept out of line.

use embedded_storage::nor_flash::NorFlash;
use serde::{Serialize, Serializer};

use crate::device::storage::{Error, Found, Store};
use crate::input::settings::MAX_KEYS;
use crate::{Advisor, Event, Evidence, Settings};

/// The most bytes that evidence takes in postcard: these, and [`CELL_SIZE`] for each cell.
pub(crate) const EVIDENCE_SIZE: usize = 72;
pub(crate) const CELL_SIZE: usize = 20;
/// Room for every key that there can ever be, so that new firmware needs no more flash.
const SETTINGS_SIZE: usize = 1 + 5 * MAX_KEYS;

#[derive(Debug)]
pub(super) struct State<const CELLS: usize> {
    pub(super) settings: Settings<f32>,
    /// Built from `settings`. Its evidence is the device's own.
    pub(super) advisor: Advisor<f32, CELLS>,
    /// Kept apart, so that a fleet never counts it as this device's.
    pub(super) inherited: Option<Evidence<f32, CELLS>>,
}

/// A [`State`] as it is stored. This is a stored format: add a version, never change one.
pub(super) type Stored<'a, const CELLS: usize> = (
    &'a Settings<f32>,
    &'a Evidence<f32, CELLS>,
    Option<&'a Evidence<f32, CELLS>>,
);

impl<const CELLS: usize> Serialize for State<CELLS> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored: Stored<'_, CELLS> = (
            &self.settings,
            self.advisor.evidence(),
            self.inherited.as_ref(),
        );
        stored.serialize(serializer)
    }
}

impl<const CELLS: usize> State<CELLS> {
    pub(super) const STORED_SIZE: usize =
        SETTINGS_SIZE + 2 * (EVIDENCE_SIZE + CELLS * CELL_SIZE) + 1;

    /// Reads the snapshot and the events since. After an error, the state is of no use.
    pub(super) fn load<S: NorFlash>(&mut self, store: &mut Store<S>) -> Result<(), Error> {
        const INCOMPATIBLE: Error = Error::Locked(Found::Incompatible);
        store.load(&mut |snapshot| {
            snapshot.read_to(|settings| self.settings = settings)?;
            // The device's own evidence waits here for its advisor, and not on the stack.
            snapshot.read_to(|own| self.inherited = Some(own))?;
            rebuild(&mut self.advisor, &self.settings, self.inherited.as_ref())
                .map_err(|_| INCOMPATIBLE)?;
            snapshot.read_to(|inherited| self.inherited = inherited)
        })?;
        store.replay(&mut |event| self.advisor.record(event).map_err(|_| INCOMPATIBLE))?;
        let fits = store.age() as f32 == self.advisor.evidence().unit().age()
            && check_heir(&self.advisor, self.inherited.as_ref()).is_ok();
        if fits { Ok(()) } else { Err(INCOMPATIBLE) }
    }

    /// Gives `advisor` the same history under other settings.
    pub(super) fn follow<S: NorFlash>(
        &self,
        advisor: &mut Advisor<f32, CELLS>,
        settings: &Settings<f32>,
        store: &Store<S>,
    ) -> Result<(), Error> {
        match rebuild(advisor, settings, Some(self.advisor.evidence())) {
            Err(cause @ (crate::Error::GridMismatch | crate::Error::RestorationMismatch)) => {
                rebuild(advisor, settings, None)?;
                if !store.log_is_whole() {
                    return Err(Error::LogNotWhole(cause));
                }
                store.events(&mut |event| Ok(advisor.record(event)?))
            }
            rebuilt => Ok(rebuilt?),
        }
    }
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
