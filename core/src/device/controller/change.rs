//! The changes that replace a controller's whole snapshot.

use embedded_storage::nor_flash::NorFlash;

use super::state::{State, Stored, check_heir, consult, rebuild};
use super::{Controller, Error, Found};
use crate::{Advisor, Evidence, Settings};

impl<S: NorFlash, const CELLS: usize> Controller<S, CELLS> {
    /// Replaces the settings, all at once, and keeps the history. Equal settings write nothing.
    ///
    /// Evidence that cannot follow the change is gathered again from the log.
    ///
    /// # Errors
    ///
    /// [`Error::Advisor`] for invalid settings or more than `CELLS` cells, and
    /// [`Error::LogNotWhole`] or [`Error::Inherited`] for evidence that cannot be gathered again.
    #[inline(never)]
    pub fn configure(&mut self, settings: &Settings<f32>) -> Result<(), Error> {
        self.store.writable()?;
        if settings == self.settings() {
            return Ok(());
        }
        let mut advisor = self.state.advisor.clone();
        self.state.follow(&mut advisor, settings, &self.store)?;
        // Settings that keep the chip busy until its watchdog bites are never stored.
        let advice = consult(&advisor, self.age(), self.inherited(), Advisor::advice);
        // Any other lack of an answer depends on the evidence, and may pass.
        if let Err(Error::Inherited(_) | Error::Advisor(crate::Error::WarrantyPastMaxAge)) = advice
        {
            return advice.map(drop);
        }
        let stored: Stored<'_, CELLS> =
            (settings, advisor.evidence(), self.state.inherited.as_ref());
        self.store.rewrite(&stored)?;
        (self.state.settings, self.state.advisor) = (settings.clone(), advisor);
        let _ = self.remember(advice);
        Ok(())
    }

    /// Learns from a fleet's evidence, in place of any inherited before. It must not include this
    /// device's own.
    ///
    /// # Errors
    ///
    /// [`Error::Inherited`] if it was gathered on another grid or under another restoration.
    #[inline(never)]
    pub fn inherit(&mut self, fleet: Option<&Evidence<f32, CELLS>>) -> Result<(), Error> {
        self.store.writable()?;
        if fleet == self.inherited() {
            return Ok(());
        }
        check_heir(&self.state.advisor, fleet)?;
        let stored: Stored<'_, CELLS> =
            (&self.state.settings, self.state.advisor.evidence(), fleet);
        self.store.rewrite(&stored)?;
        self.state.inherited = fleet.cloned();
        Ok(())
    }

    /// Destroys whatever the flash holds, and begins a history under a new identity with the
    /// present settings. A locked controller has its defaults for those.
    ///
    /// # Errors
    ///
    /// Only the flash's. It works on a locked controller.
    #[inline(never)]
    pub fn erase(&mut self) -> Result<(), Error> {
        let mut advisor = self.state.advisor.clone();
        rebuild(&mut advisor, self.settings(), None)?;
        let stored: Stored<'_, CELLS> = (&self.state.settings, advisor.evidence(), None);
        self.store.begin(Found::Foreign, &stored)?;
        (self.state.advisor, self.state.inherited) = (advisor, None);
        (self.found, self.age) = (Found::Blank, 0.0);
        self.answer.set(None);
        Ok(())
    }

    /// Unlocks a [damaged](Found::Damaged) history by going back to the last state before the
    /// damage. Later events are given up; the [`sequence`](Self::sequence) tells how far it went.
    ///
    /// # Errors
    ///
    /// [`Error::NothingToSalvage`].
    #[inline(never)]
    pub fn salvage(&mut self) -> Result<(), Error> {
        let defaults = self.settings().clone();
        for prefix in self.store.prefixes()?.into_iter().flatten() {
            let salvaged = self.store.salvage(prefix, &mut self.state, State::load);
            if salvaged.is_ok() {
                (self.found, self.age) = (Found::Recovered, self.store.age());
                return Ok(());
            }
            self.lock(Found::Damaged, &defaults)?;
            if let Err(Error::Flash(_)) = salvaged {
                return salvaged;
            }
        }
        Err(Error::NothingToSalvage)
    }
}
