//! An advisor that keeps its settings, its evidence and its log in NOR flash.
//!
//! A change that has returned `Ok` is never lost and never counted twice. After a power cut, the
//! state is the one before the change or the one after it.
//!
//! ```
//! use core::ops::Range;
//! use embedded_storage::nor_flash::NorFlash;
//! use wearout_core::controller::{Controller, Error, Policies};
//! use wearout_core::{Costs, Event, Policy, Prior, Settings};
//!
//! /// `pages` is flash that nothing else uses.
//! fn log_a_failure(flash: impl NorFlash, pages: Range<u32>, random: u64) -> Result<Option<f32>, Error> {
//!     let prior = Prior::gamma_beta(2000.0, 3.0, 2.0)?;
//!     let defaults = Settings::of(&prior, &Policy::new(Costs::new(9000.0, 1200.0)?));
//!     let mut controller = Controller::<_, 32>::new(flash, pages, Policies::PLAIN);
//!     controller.start(&defaults, random)?;
//!     controller.record(Event::Failure(910.0))?;
//!     Ok(controller.advice()?.due_age())
//! }
//! # mod mock { include!("../../../tests/device/flash.rs"); }
//! # assert!(log_a_failure(mock::Flash::<4, 1024>::blank(32), 0..32 * 1024, 1).unwrap() > Some(910.0));
//! ```

mod change;
mod consult;
mod correct;
mod error;
#[cfg(feature = "console")]
mod for_console;
#[cfg(feature = "pins")]
mod monitor;
mod policies;
mod start;
mod state;

use core::cell::Cell;

use embedded_storage::nor_flash::NorFlash;

pub use crate::device::storage::Found;
pub use error::Error;
#[cfg(feature = "pins")]
pub use monitor::Monitor;
pub use policies::Policies;
#[cfg(feature = "console")]
pub(crate) use state::{CELL_SIZE, EVIDENCE_SIZE};

use crate::device::storage::{
    Age, Body, Draft, Edit, Entry, Latch, Log, Shared, Source, Stop, Store, Totals,
};
use crate::{Advice, Advisor, Event, Evidence, Settings};
use consult::Premises;
use state::{Changes, State, learn};

/// An [`Advisor`] in `f32` whose history outlives power cuts, new firmware and the unit it watches.
/// See the [module's example](self).
///
/// Every method that returns a `Result` gives [`Error::Locked`] if the flash was
/// [found](Self::found) unreadable. Every method that writes gives [`Error::Flash`] or
/// [`Error::WornOut`] once the flash has failed, and the controller is then
/// [read-only](Self::is_read_only).
#[derive(Debug)]
// The small fields come first, where a Cortex-M0 reaches them in one instruction.
#[repr(C)]
pub struct Controller<S, const CELLS: usize> {
    found: Found,
    /// The running unit's age now. An hour meter takes it past the stored one.
    age: Age,
    /// The drive's totals that go with `age`, if a monitor counts those.
    totals: Option<Totals>,
    /// The age that `advice` is for. Cleared by whatever changes the evidence or the settings.
    advised_at: Cell<Option<f32>>,
    /// The advice last worked out, which can take seconds on a small chip.
    advice: Cell<Result<Advice<f32>, Stop>>,
    store: Store<Shared<S>>,
    state: State<CELLS>,
}

impl<S: NorFlash, const CELLS: usize> Controller<S, CELLS> {
    /// Stores an event and learns from it, and adds 1 to the [`sequence`](Self::sequence).
    ///
    /// The event's age becomes the unit's, whatever an hour meter had made of it. For a part that
    /// is replaced when it fails, a failure also starts a new life, and the log shows both. A
    /// replacement at the same age that follows directly adds nothing.
    ///
    /// # Errors
    ///
    /// [`Error::Advisor`] with those of [`Evidence::record`].
    pub fn record(&mut self, event: Event<f32>) -> Result<(), Error> {
        Ok(self.store_event(Source::Sender, event, Age::of(event.age()))?)
    }

    /// Stores the running time that an hour meter has counted since the latest event, if any. Call
    /// it before a reboot, or on a warning that power is failing.
    ///
    /// # Errors
    ///
    /// Only the flash's.
    pub fn checkpoint(&mut self) -> Result<(), Error> {
        Ok(self.store_age()?)
    }

    #[inline(never)]
    pub(crate) fn store_age(&mut self) -> Result<(), Stop> {
        if self.age > self.store.age() {
            self.record_now(Source::Meter, Event::Age)
        } else {
            Ok(())
        }
    }

    /// Stores an event at the present age, to the hour meter's full resolution.
    fn record_now(&mut self, source: Source, kind: fn(f32) -> Event<f32>) -> Result<(), Stop> {
        self.store_event(source, kind(self.age()), self.age)
    }

    /// `age` is that of the `event` before it was rounded.
    #[inline(never)]
    fn store_event(&mut self, source: Source, event: Event<f32>, age: Age) -> Result<(), Stop> {
        self.store.writable()?;
        let mut entry = Entry {
            event,
            age,
            source,
            renews: matches!(event, Event::Failure(_)) && self.state.model.policy.is_part(),
        };
        if let Event::Replacement(age) = event
            && self.was_renewed_at(age)?
        {
            // The failure has brought this replacement already. What is left is the new unit's age.
            (entry.event, entry.age) = (Event::Age(self.age()), self.age);
        }
        self.state.check(&entry)?;
        if source == Source::Sender && entry.event.age() >= self.age() {
            // An undo goes back to the stored age, so that has to be the hour meter's.
            self.store_age()?;
        }
        self.append(&Body::Entry(entry))?;
        learn(&mut self.state.evidence, &entry)?;
        self.catch_up();
        Ok(())
    }

    /// Whether the latest event is a part's failure at `age`.
    #[inline(never)]
    fn was_renewed_at(&self, age: f32) -> Result<bool, Stop> {
        if (self.store.memo().steps.get(0)).is_none_or(|step| step.logged < 2) {
            return Ok(false);
        }
        let (log, mut is_latest) = (&mut self.store.any().log(None), false);
        for (_, event) in &mut *log {
            if let Event::Failure(at) = event {
                is_latest = at == age;
            }
        }
        log.check().map(|()| is_latest)
    }

    /// Stores a record, after a new snapshot if the active bank will not take it.
    #[inline(never)]
    fn append(&mut self, body: &Body) -> Result<(), Stop> {
        self.store.writable()?;
        // A bad bit can be just where a new snapshot ends, but hardly in both banks.
        let mut rewrites = 0..2;
        while let Err(stop) = self.store.any_mut().append(body, self.totals.as_ref()) {
            let store = self.store.any_mut();
            if rewrites.next().is_none() {
                return Err(store.fail(stop));
            }
            let draft = &mut store.draft();
            if matches!(body, Body::Entry(_)) && store.needs_device() {
                store.draw_identity(draft);
            }
            self.rewrite(draft)?;
        }
        Ok(())
    }

    fn rewrite(&mut self, draft: &mut Draft) -> Result<(), Stop> {
        (self.state).rewrite(&mut self.store, draft, Changes::default())?;
        self.forget_advice();
        Ok(())
    }

    /// Releases a monitor's latch, so that the lamp follows the advice again. If service is still
    /// due, the lamp stays on.
    ///
    /// # Errors
    ///
    /// Only the flash's.
    pub fn acknowledge(&mut self) -> Result<(), Error> {
        Ok(self.release_latch()?)
    }

    pub(crate) fn release_latch(&mut self) -> Result<(), Stop> {
        self.store.readable()?;
        if self.store.memo().latch != Latch::Clear {
            self.append(&Body::Latch(Latch::Clear))?;
        }
        Ok(())
    }

    /// The advice now. Asking again costs nothing until something changes.
    ///
    /// # Errors
    ///
    /// [`Error::Advisor`] with those of [`Advisor::advice`].
    pub fn advice(&self) -> Result<Advice<f32>, Error> {
        Ok(self.advice_now()?)
    }

    pub(crate) fn advice_now(&self) -> Result<Advice<f32>, Stop> {
        self.store.readable()?;
        if self.advised_at.get() != Some(self.age()) {
            self.work_out()?;
        }
        self.advice.get()
    }

    /// Works out the advice now, and keeps it or the reason that there is none.
    #[inline(never)]
    fn work_out(&self) -> Result<(), Stop> {
        let premises = self.premises();
        self.advised_at.set(Some(premises.age));
        (self.state.advise(&premises, &self.advice)).inspect_err(|&stop| self.advice.set(Err(stop)))
    }

    fn forget_advice(&mut self) {
        self.advised_at.set(None);
    }

    /// What its answers are based on now.
    fn premises(&self) -> Premises<'_, CELLS> {
        Premises {
            store: &self.store,
            inherited: self.inherited(),
            age: self.age(),
        }
    }

    /// Puts another question, such as `|advisor| advisor.forecast(100.0)`, to an advisor with all
    /// that is known now, inherited evidence included.
    ///
    /// # Errors
    ///
    /// [`Error::Advisor`] with those of `question`.
    pub fn consult<T>(
        &self,
        question: impl FnOnce(&Advisor<f32, CELLS>) -> Result<T, crate::Error>,
    ) -> Result<T, Error> {
        Ok(self.state.consult(&self.premises(), question)?)
    }

    /// Shows `visit` the log, oldest first. Of the ages, it keeps those at which observation ended.
    ///
    /// # Errors
    ///
    /// Only the flash's.
    pub fn log(&self, visit: impl FnMut(Event<f32>)) -> Result<(), Error> {
        Ok(self.read_log(visit)?)
    }

    #[inline(never)]
    pub(crate) fn read_log(&self, mut visit: impl FnMut(Event<f32>)) -> Result<(), Stop> {
        self.store.readable()?;
        let log = &mut self.events();
        log.for_each(|(_, event)| visit(event));
        log.check()
    }

    /// The events of [`log`](Self::log).
    pub(crate) fn events(&self) -> Log<'_> {
        self.store.any().log(Some(&Edit::NONE))
    }

    /// Whether the log still has every event. The evidence has them all either way.
    pub fn log_is_whole(&self) -> bool {
        self.store.log_is_whole()
    }

    /// How many of its latest events the [`log`](Self::log) is sure to keep.
    pub fn log_capacity(&self) -> u32 {
        self.store.log_capacity()
    }

    /// What the flash held at the [`start`](Self::start), or after an erase or a salvage. It becomes
    /// [`Found::WornOut`] when the flash wears out.
    pub fn found(&self) -> Found {
        match self.store.working() {
            Err(Stop::WornOut) if !self.found.is_locked() => Found::WornOut,
            _ => self.found,
        }
    }

    /// Whether the flash has failed or is worn out. The controller then takes no change, but still
    /// gives its advice, its log and its evidence.
    pub fn is_read_only(&self) -> bool {
        matches!(self.store.working(), Err(Stop::Flash(_) | Stop::WornOut))
    }

    /// The history's identity in a fleet. It may change once, with the first event.
    pub fn device(&self) -> u64 {
        self.store.device()
    }

    /// How often [`record`](Self::record), [`undo`](Self::undo) and [`strike`](Self::strike) have
    /// succeeded in this history. A sender that missed a reply can tell from it whether its change
    /// was stored.
    pub fn sequence(&self) -> u32 {
        self.store.sequence()
    }

    /// How many events have been [undone](Self::undo) or [struck](Self::strike) in this history.
    pub fn corrections(&self) -> u32 {
        self.store.memo().corrections
    }

    /// A number that grows with every stored change.
    pub fn revision(&self) -> u64 {
        self.store.revision()
    }

    /// The running unit's age now.
    pub fn age(&self) -> f32 {
        self.age.rounded()
    }

    /// The settings in force.
    pub fn settings(&self) -> &Settings<f32> {
        &self.state.settings
    }

    /// What this device has seen itself, up to the latest stored event.
    pub fn evidence(&self) -> &Evidence<f32, CELLS> {
        &self.state.evidence
    }

    /// What it has [inherited](Self::inherit).
    pub fn inherited(&self) -> Option<&Evidence<f32, CELLS>> {
        self.state.inherited()
    }

    /// Gives the flash back.
    pub fn into_flash(self) -> S {
        self.store.into_flash()
    }
}
