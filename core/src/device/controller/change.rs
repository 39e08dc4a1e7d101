//! The changes that replace a controller's whole snapshot.

use embedded_storage::nor_flash::NorFlash;

use super::state::{Changes, check_heir, consult};
use super::{Controller, Error, Found};
use crate::{Advice, Advisor, Evidence, Settings};

impl<S: NorFlash, const CELLS: usize> Controller<S, CELLS> {
    /// Replaces the settings, all at once, and keeps the history. Equal settings write nothing.
    ///
    /// Evidence that cannot follow the change is gathered again from the log.
    ///
    /// # Errors
    ///
    /// [`Error::Advisor`] for invalid settings or more than `CELLS` cells, and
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
        // Settings that keep the chip busy until its watchdog bites are never stored.
        let advice = self.advice_under(settings, self.inherited().filter(|_| !drops))?;
        // Any other lack of an answer depends on the evidence, and may pass.
        if let Err(Error::Inherited(_) | Error::Advisor(crate::Error::WarrantyPastMaxAge)) = advice
        {
            return advice.map(drop);
        }
        let changes = Changes {
            settings: Some(settings),
            inherited: drops.then_some(None),
        };
        self.rewrite(&mut self.store.any().draft(), changes)?;
        // With part of the log gone, the new snapshot can round the evidence differently.
        if self.log_is_whole() {
            let _ = self.remember(advice);
        }
        Ok(())
    }

    /// The outer error says that the history cannot follow `settings`.
    #[inline(never)]
    fn advice_under(
        &self,
        settings: &Settings<f32>,
        inherited: Option<&Evidence<f32, CELLS>>,
    ) -> Result<Result<Advice<f32>, Error>, Error> {
        let mut advisor = self.state.advisor.clone();
        self.state.follow(&mut advisor, settings, &self.store)?;
        Ok(consult(&advisor, self.age(), inherited, Advisor::advice))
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
        let changes = Changes {
            settings: None,
            inherited: Some(fleet),
        };
        self.rewrite(&mut self.store.any().draft(), changes)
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
            self.rewrite(&mut self.store.any().draft(), Changes::default())?;
            self.found = Found::Recovered;
            return Ok(());
        }
        let defaults = self.settings().clone();
        for prefix in self.store.any().prefixes()?.into_iter().flatten() {
            self.store.any_mut().go_back_to(prefix);
            let salvaged = (self.state.load(&mut self.store))
                .and_then(|()| self.rewrite(&mut self.store.any().draft(), Changes::default()));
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
