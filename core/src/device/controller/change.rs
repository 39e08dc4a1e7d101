//! The changes that replace a controller's whole snapshot.

use core::mem;

use embedded_storage::nor_flash::NorFlash;

use super::consult::Premises;
use super::state::Changes;
use super::{Controller, Error, Found};
use crate::device::storage::Stop;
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
        Ok(self.reconfigure(settings, true)?)
    }

    /// Replaces the settings, and in the same change drops inherited evidence unless it is kept.
    #[inline(never)]
    pub(crate) fn reconfigure(
        &mut self,
        settings: &Settings<f32>,
        keep_inherited: bool,
    ) -> Result<(), Stop> {
        self.store.readable()?;
        let inherits = self.state.inherits;
        if settings == self.settings() && (keep_inherited || !inherits) {
            return Ok(());
        }
        self.store.writable()?;
        self.state.inherits &= keep_inherited;
        let changed = self.try_settings(settings);
        if changed.is_err() {
            // A second model would take too much stack. This one was built before, so it builds again.
            let state = &mut self.state;
            let _ = state.model.build(&state.settings, &state.policies);
            state.inherits = inherits;
        }
        // With part of the log gone, the new snapshot can round the evidence differently.
        if changed.is_err() || !self.log_is_whole() {
            self.forget_advice();
        }
        changed
    }

    /// After an error, the model and the advice are of no use.
    fn try_settings(&mut self, settings: &Settings<f32>) -> Result<(), Stop> {
        self.state.model.build(settings, &self.state.policies)?;
        // The advice comes first, so settings that make a watchdog reboot the chip are never stored.
        match self.work_out() {
            Err(stop @ Stop::Advisor(crate::Error::WarrantyPastMaxAge)) => Err(stop),
            // Any other lack of an answer depends on the evidence, and may pass.
            Ok(()) | Err(Stop::Advisor(_)) => self.change(Changes {
                settings: Some(settings),
                inherited: None,
            }),
            refused => refused,
        }
    }

    /// Stores a snapshot with the same log.
    #[inline(never)]
    fn change(&mut self, changes: Changes<'_, CELLS>) -> Result<(), Stop> {
        let draft = &mut self.store.any().draft();
        self.state.rewrite(&mut self.store, draft, changes)
    }

    /// Learns from a fleet's evidence, in place of any inherited before. It must not include this
    /// device's own.
    ///
    /// # Errors
    ///
    /// [`Error::Inherited`] if it was gathered on another grid or under another restoration.
    pub fn inherit(&mut self, fleet: Option<&Evidence<f32, CELLS>>) -> Result<(), Error> {
        Ok(self.replace_inherited(fleet)?)
    }

    #[inline(never)]
    pub(crate) fn replace_inherited(
        &mut self,
        fleet: Option<&Evidence<f32, CELLS>>,
    ) -> Result<(), Stop> {
        self.store.writable()?;
        if fleet == self.inherited() {
            return Ok(());
        }
        self.state.check_premises(&Premises {
            inherited: fleet,
            ..self.premises()
        })?;
        let inherited = mem::take(&mut self.state.inherits);
        let changes = Changes {
            settings: None,
            inherited: fleet,
        };
        (self.change(changes)).inspect_err(|_| self.state.inherits = inherited)?;
        self.forget_advice();
        Ok(())
    }

    /// Destroys whatever the flash holds, and begins a history under a new identity with the
    /// present settings. A locked controller has its defaults for those.
    ///
    /// # Errors
    ///
    /// Only the flash's. It works on a locked controller, and tries worn-out flash again.
    pub fn erase(&mut self) -> Result<(), Error> {
        Ok(self.begin_again()?)
    }

    #[inline(never)]
    pub(crate) fn begin_again(&mut self) -> Result<(), Stop> {
        self.store.forget_wear();
        let evidence = &mut Evidence::unready();
        self.state.model.clear(evidence);
        self.state
            .begin(&mut self.store, Found::Foreign, evidence)?;
        self.state.evidence.copy_from(evidence);
        self.state.inherits = false;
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
    pub fn salvage(&mut self) -> Result<(), Error> {
        Ok(self.recover()?)
    }

    #[inline(never)]
    pub(crate) fn recover(&mut self) -> Result<(), Stop> {
        let worn_out = self.found() == Found::WornOut;
        self.store.forget_wear();
        if worn_out {
            self.change(Changes::default())?;
            self.found = Found::Recovered;
            self.forget_advice();
            return Ok(());
        }
        let defaults = self.settings().clone();
        for prefix in self.store.any().prefixes()?.iter().flatten() {
            self.store.any_mut().go_to(prefix);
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
        Err(Stop::NothingToSalvage)
    }
}
