//! The changes that replace a controller's whole snapshot.

use embedded_storage::nor_flash::NorFlash;

use super::consult::Premises;
use super::state::{Changes, Model};
use super::{Controller, Error, Found};
use crate::{Evidence, Settings};

impl<S: NorFlash, const CELLS: usize> Controller<S, CELLS> {
    /// Replaces the settings, all at once, and keeps the history. Equal settings write nothing.
    ///
    /// Evidence that cannot follow the change is gathered again from the log.
    ///
    /// # Errors
    ///
    /// [`Error::Advisor`] for settings that are invalid, have more than `CELLS` cells or need a
    /// policy that is not linked, and
    /// [`Error::LogNotWhole`] or [`Error::Inherited`] for evidence that cannot be gathered again.
    pub fn configure(&mut self, settings: &Settings<f32>) -> Result<(), Error> {
        self.reconfigure(settings, true)
    }

    /// Replaces the settings, and in the same change drops inherited evidence unless it is kept.
    #[inline(never)]
    pub(crate) fn reconfigure(
        &mut self,
        settings: &Settings<f32>,
        keep_inherited: bool,
    ) -> Result<(), Error> {
        self.store.readable()?;
        let drops = !keep_inherited && self.inherited().is_some();
        if settings == self.settings() && !drops {
            return Ok(());
        }
        self.store.writable()?;
        // Taking it out of the `Result` would put another copy on the stack.
        let model = Model::of(settings, &self.state.policies);
        let model = model.as_ref().map_err(|&error| error)?;
        let premises = Premises {
            model,
            inherited: self.inherited().filter(|_| !drops),
            age: self.age(),
        };
        // The advice comes first, so settings that make a watchdog reboot the chip are never stored.
        let advice = self.state.advise(&self.store, &premises)?;
        // Any other lack of an answer depends on the evidence, and may pass.
        if let Err(error @ crate::Error::WarrantyPastMaxAge) = advice {
            return Err(error.into());
        }
        self.change(Changes {
            settings: Some((settings, model)),
            inherited: drops.then_some(None),
        })?;
        // With part of the log gone, the new snapshot can round the evidence differently.
        if self.log_is_whole() {
            let _ = self.remember(advice.map_err(Error::from));
        }
        Ok(())
    }

    /// Stores a snapshot with the same log.
    #[inline(never)]
    fn change(&mut self, changes: Changes<'_, CELLS>) -> Result<(), Error> {
        self.rewrite(&mut self.store.any().draft(), changes)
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
        let premises = Premises {
            inherited: fleet,
            ..self.premises()?
        };
        self.state.check_premises(&self.store, &premises)?;
        let changes = Changes {
            settings: None,
            inherited: Some(fleet),
        };
        self.change(changes)
    }

    /// Destroys whatever the flash holds, and begins a history under a new identity with the
    /// present settings. A locked controller has its defaults for those.
    ///
    /// # Errors
    ///
    /// Only the flash's. It works on a locked controller, and tries worn-out flash again.
    #[inline(never)]
    pub fn erase(&mut self) -> Result<(), Error> {
        self.store.forget_wear();
        self.state.begin(&mut self.store, Found::Foreign)?;
        self.found = Found::Blank;
        self.catch_up();
        Ok(())
    }

    /// Unlocks a [damaged](Found::Damaged) history by going back to the last state before the
    /// damage. Later events are given up; the [`sequence`](Self::sequence) tells how far it went.
    ///
    /// If the flash is [worn out](Found::WornOut), it gives up nothing and tries to write again.
    ///
    /// # Errors
    ///
    /// [`Error::NothingToSalvage`].
    #[inline(never)]
    pub fn salvage(&mut self) -> Result<(), Error> {
        let worn_out = self.found() == Found::WornOut;
        self.store.forget_wear();
        if worn_out {
            self.change(Changes::default())?;
            self.found = Found::Recovered;
            return Ok(());
        }
        let defaults = self.settings().clone();
        for prefix in self.store.any().prefixes()?.into_iter().flatten() {
            self.store.any_mut().go_back_to(prefix);
            let salvaged =
                (self.state.load(&mut self.store)).and_then(|()| self.change(Changes::default()));
            if salvaged.is_ok() {
                self.found = Found::Recovered;
                self.catch_up();
                return Ok(());
            }
            self.lock(Found::Damaged, &defaults)?;
            self.store.working()?;
        }
        Err(Error::NothingToSalvage)
    }
}
