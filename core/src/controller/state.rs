//! What a controller knows, and how that follows a change of settings.
//!
//! An advisor takes a kilobyte, and a move often copies it. So here and in the callers, values are
//! filled in place, and a function with one on its stack is kept out of line.

use embedded_storage::nor_flash::NorFlash;
use serde::{Serialize, Serializer};

use crate::storage::{Error, Found, Store};
use crate::{Advisor, Evidence, Key, Settings};

/// The most bytes that evidence takes in postcard: these, and [`CELL_SIZE`] for each cell.
pub(crate) const EVIDENCE_SIZE: usize = 72;
pub(crate) const CELL_SIZE: usize = 20;
const SETTINGS_SIZE: usize = 1 + 5 * Key::ALL.len();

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
            snapshot.read_into(&mut self.settings)?;
            let mut own = self.advisor.evidence().clone();
            snapshot.read_into(&mut own)?;
            rebuild(&mut self.advisor, &self.settings, Some(&own)).map_err(|_| INCOMPATIBLE)?;
            snapshot.read_into(&mut self.inherited)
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

/// Whether `heir` can learn from `inherited`.
#[inline(never)]
pub(super) fn check_heir<const CELLS: usize>(
    heir: &Advisor<f32, CELLS>,
    inherited: Option<&Evidence<f32, CELLS>>,
) -> Result<(), Error> {
    inherited.map_or(Ok(()), |inherited| {
        heir.clone().merge(inherited).map_err(Error::Inherited)
    })
}
