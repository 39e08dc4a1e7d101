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
#[cfg(feature = "console")]
mod for_console;
#[cfg(feature = "pins")]
mod monitor;
mod policies;
mod state;

use core::cell::Cell;
use core::ops::Range;

use embedded_storage::nor_flash::NorFlash;

pub use crate::device::storage::{Error, Found};
#[cfg(feature = "pins")]
pub use monitor::Monitor;
pub use policies::Policies;
#[cfg(feature = "console")]
pub(crate) use state::{CELL_SIZE, EVIDENCE_SIZE};

use crate::device::storage::{Body, Draft, Edit, Entry, Latch, Shared, Source, Store, Totals};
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
pub struct Controller<S, const CELLS: usize> {
    store: Store<Shared<S>>,
    found: Found,
    state: State<CELLS>,
    /// The running unit's age now. An hour meter takes it past the stored one.
    age: f64,
    /// The drive's totals that go with `age`, if a monitor counts those.
    totals: Option<Totals>,
    /// Cleared by whatever changes the evidence or the settings.
    answer: Cell<Option<Answer>>,
}

/// The advice last worked out, which can take seconds on a small chip.
#[derive(Clone, Copy, Debug)]
struct Answer {
    age: f32,
    advice: Result<Advice<f32>, Error>,
}

impl<S: NorFlash, const CELLS: usize> Controller<S, CELLS> {
    /// A controller for the history in `range`, which links only the `policies` that are named. It
    /// reads nothing, and refuses everything, until it is [started](Self::start).
    ///
    /// Put it where it is to stay, and pass references from there: it takes over 2 KiB.
    #[inline(always)]
    pub fn new(flash: S, range: Range<u32>, policies: Policies) -> Self {
        Self {
            store: Store::new(flash, range),
            found: Found::NotStarted,
            state: State::new(policies),
            age: 0.0,
            totals: None,
            answer: Cell::new(None),
        }
    }

    /// Has `work` called between the short steps of every long call: while advice is worked out,
    /// and while the flash is read, written or erased. That covers what a monitor or a console asks
    /// of the controller, but not the caller's own question in [`consult`](Self::consult).
    ///
    /// Feed the watchdog there, and run whatever cannot wait. It can be called thousands of times,
    /// so it should return at once when it has nothing to do. It changes no result.
    pub fn call_between_steps(&mut self, work: fn()) {
        self.store.call_between_steps(work);
    }

    /// Reads the history in place, or begins one with the `defaults` if the flash holds nothing.
    /// Stored settings win over the defaults; [`configure`](Self::configure) changes them. Called
    /// again, it reads the flash afresh, as after a reboot.
    ///
    /// `seed` names a new history among a fleet's, so give a random number at every start. A chip's
    /// serial number repeats when its history is erased.
    ///
    /// # Errors
    ///
    /// [`Error::Layout`] or [`Error::TooSmall`] for the range, [`Error::Advisor`] for the
    /// defaults, and [`Error::ErasesToZero`] for the flash. The controller is then not started.
    /// Flash that cannot be understood is no error here: see [`found`](Self::found).
    #[inline(never)]
    pub fn start(&mut self, defaults: &Settings<f32>, seed: u64) -> Result<(), Error> {
        let started = self.read_or_begin(defaults, seed);
        if started.is_err() {
            self.found = Found::NotStarted;
            self.store.close();
        }
        self.catch_up();
        started
    }

    /// [`new`](Self::new) with every policy, and then [`start`](Self::start). Those two take less
    /// stack, and less flash if they name fewer policies.
    ///
    /// # Errors
    ///
    /// Those of [`start`](Self::start).
    #[inline(always)]
    pub fn open(
        flash: S,
        range: Range<u32>,
        defaults: &Settings<f32>,
        seed: u64,
    ) -> Result<Self, Error> {
        let mut controller = Self::new(flash, range, Policies::ALL);
        controller.start(defaults, seed)?;
        Ok(controller)
    }

    fn read_or_begin(&mut self, defaults: &Settings<f32>, seed: u64) -> Result<(), Error> {
        self.found = (self.store.any_mut()).open(State::<CELLS>::STORED_SIZE, seed)?;
        self.state.reset(defaults)?;
        match self.found {
            found if found.is_locked() => Ok(()),
            Found::Intact | Found::Recovered | Found::WornOut => {
                match self.state.load(&mut self.store) {
                    Err(Error::Locked(found)) => self.lock(found, defaults),
                    loaded => loaded,
                }
            }
            found => self.state.begin(&mut self.store, found),
        }
    }

    /// Sets the age and the totals to the stored ones, and forgets the last advice.
    fn catch_up(&mut self) {
        (self.age, self.totals) = (self.store.age(), self.store.memo().totals);
        self.answer.set(None);
    }

    fn lock(&mut self, found: Found, settings: &Settings<f32>) -> Result<(), Error> {
        self.found = found;
        self.store.lock(found);
        Ok(self.state.reset(settings)?)
    }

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
        self.store_entry(Entry::new(Source::Sender, event, event.age().into()))
    }

    /// Stores the running time that an hour meter has counted since the latest event, if any. Call
    /// it before a reboot, or on a warning that power is failing.
    ///
    /// # Errors
    ///
    /// Only the flash's.
    pub fn checkpoint(&mut self) -> Result<(), Error> {
        if self.age > self.store.age() {
            self.record_now(Source::Meter, Event::Age)
        } else {
            Ok(())
        }
    }

    /// Stores an event at the present age, to the hour meter's full resolution.
    pub(crate) fn record_now(
        &mut self,
        source: Source,
        kind: fn(f32) -> Event<f32>,
    ) -> Result<(), Error> {
        self.store_entry(Entry::new(source, kind(self.age()), self.age))
    }

    #[inline(never)]
    fn store_entry(&mut self, mut entry: Entry) -> Result<(), Error> {
        self.store.writable()?;
        let is_failure = matches!(entry.event, Event::Failure(_));
        entry.renews = is_failure && self.state.model()?.policy.is_part();
        if let Event::Replacement(age) = entry.event
            && self.was_renewed_at(age as f32)?
        {
            // The failure has brought this replacement already. What is left is the new unit's age.
            entry.event = Event::Age(self.age);
        }
        self.state.check(entry)?;
        if entry.source == Source::Sender && entry.event.age() as f32 >= self.age() {
            // An undo goes back to the stored age, so that has to be the hour meter's.
            self.checkpoint()?;
        }
        self.append(Body::Entry(entry))?;
        learn(&mut self.state.evidence, entry)?;
        self.catch_up();
        Ok(())
    }

    /// Whether the latest event is a part's failure at `age`.
    #[inline(never)]
    fn was_renewed_at(&self, age: f32) -> Result<bool, Error> {
        let mut failed_at = None;
        if (self.store.memo().steps.get(0)).is_some_and(|step| step.logged > 1) {
            self.store.any().all_events(&mut |_, event| {
                if let Event::Failure(at) = event {
                    failed_at = Some(at);
                }
                Ok(())
            })?;
        }
        Ok(failed_at == Some(age))
    }

    /// Stores a record, after a new snapshot if the active bank will not take it.
    #[inline(never)]
    fn append(&mut self, body: Body) -> Result<(), Error> {
        self.store.writable()?;
        // A bad bit can be just where a new snapshot ends, but hardly in both banks.
        for _ in 0..2 {
            if self.store.any_mut().append(body, self.totals).is_ok() {
                return Ok(());
            }
            let store = self.store.any_mut();
            let mut draft = store.draft();
            if matches!(body, Body::Entry(_)) && store.needs_device() {
                store.draw_identity(&mut draft);
            }
            self.rewrite(&mut draft, Changes::default())?;
        }
        let store = self.store.any_mut();
        (store.append(body, self.totals)).map_err(|error| store.fail(error))
    }

    fn rewrite(&mut self, draft: &mut Draft, changes: Changes<'_, CELLS>) -> Result<(), Error> {
        self.state.rewrite(&mut self.store, draft, changes)?;
        self.answer.set(None);
        Ok(())
    }

    /// Releases a monitor's latch, so that the lamp follows the advice again. If service is still
    /// due, the lamp stays on.
    ///
    /// # Errors
    ///
    /// Only the flash's.
    pub fn acknowledge(&mut self) -> Result<(), Error> {
        self.store.readable()?;
        if self.store.memo().latch != Latch::Clear {
            self.append(Body::Latch(Latch::Clear))?;
        }
        Ok(())
    }

    /// The advice now. Asking again costs nothing until something changes.
    ///
    /// # Errors
    ///
    /// [`Error::Advisor`] with those of [`Advisor::advice`].
    pub fn advice(&self) -> Result<Advice<f32>, Error> {
        self.store.readable()?;
        let known = self.answer.get().filter(|answer| answer.age == self.age());
        known.map_or_else(|| self.remember(self.work_out()), |answer| answer.advice)
    }

    fn work_out(&self) -> Result<Advice<f32>, Error> {
        Ok(self.state.advise(&self.store, &self.premises()?)??)
    }

    /// What its answers are based on now.
    fn premises(&self) -> Result<Premises<'_, CELLS>, Error> {
        self.store.readable()?;
        Ok(Premises {
            model: self.state.model()?,
            inherited: self.inherited(),
            age: self.age(),
        })
    }

    fn remember(&self, advice: Result<Advice<f32>, Error>) -> Result<Advice<f32>, Error> {
        self.answer.set(Some(Answer {
            age: self.age(),
            advice,
        }));
        advice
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
        self.state.consult(&self.store, &self.premises()?, question)
    }

    /// Shows `visit` the log, oldest first. Of the ages, it keeps those at which observation ended.
    ///
    /// # Errors
    ///
    /// Only the flash's.
    pub fn log(&self, mut visit: impl FnMut(Event<f32>)) -> Result<(), Error> {
        self.store.readable()?;
        self.store.any().events(&Edit::NONE, &mut |_, event| {
            visit(event);
            Ok(())
        })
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
            Err(Error::WornOut) if !self.found.is_locked() => Found::WornOut,
            _ => self.found,
        }
    }

    /// Whether the flash has failed or is worn out. The controller then takes no change, but still
    /// gives its advice, its log and its evidence.
    pub fn is_read_only(&self) -> bool {
        matches!(self.store.working(), Err(Error::Flash(_) | Error::WornOut))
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
        self.age as f32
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
