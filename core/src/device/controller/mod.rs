//! An advisor that keeps its settings, its evidence and its log in NOR flash.
//!
//! A change that has returned `Ok` is never lost and never counted twice. After a power cut, the
//! state is the one before the change or the one after it.
//!
//! ```
//! use embedded_storage::nor_flash::NorFlash;
//! use wearout_core::controller::{Controller, Error};
//! use wearout_core::{Costs, Event, Policy, Prior, Settings};
//!
//! fn log_a_failure(flash: impl NorFlash, random: u64) -> Result<Option<f32>, Error> {
//!     let prior = Prior::gamma_beta(2000.0, 3.0, 2.0)?;
//!     let defaults = Settings::of(&prior, &Policy::new(Costs::new(9000.0, 1200.0)?));
//!     let mut controller = Controller::<_, 32>::open(flash, 0..32 * 1024, &defaults, random)?;
//!     controller.record(Event::Failure(910.0))?;
//!     Ok(controller.advice()?.due_age())
//! }
//! # mod mock { include!("../../../tests/device/flash.rs"); }
//! # assert!(log_a_failure(mock::Flash::<4, 1024>::blank(32), 1).unwrap() > Some(910.0));
//! ```

mod change;
#[cfg(feature = "pins")]
mod monitor;
mod state;

use core::cell::Cell;
use core::ops::Range;

use embedded_storage::nor_flash::NorFlash;

pub use crate::device::storage::{Error, Found};
#[cfg(feature = "pins")]
pub use monitor::Monitor;
#[cfg(feature = "console")]
pub(crate) use state::{CELL_SIZE, EVIDENCE_SIZE};

use crate::device::storage::{Entry, Source, Store};
use crate::{Advice, Advisor, Event, Evidence, Settings};
use state::{State, consult, rebuild};

/// An [`Advisor`] in `f32` whose history outlives power cuts, new firmware and the unit it watches.
/// See the [module's example](self).
///
/// Every method that returns a `Result` gives [`Error::Locked`] if the flash was
/// [found](Self::found) unreadable, and [`Error::Flash`] if it fails.
#[derive(Debug)]
pub struct Controller<S, const CELLS: usize> {
    store: Store<S>,
    found: Found,
    state: State<CELLS>,
    /// The running unit's age now. An hour meter takes it past the stored one.
    age: f64,
    answer: Cell<Option<Answer>>,
}

/// The advice last worked out, which can take seconds on a small chip.
#[derive(Clone, Copy, Debug)]
struct Answer {
    revision: u64,
    age: f32,
    advice: Result<Advice<f32>, Error>,
}

impl<S: NorFlash, const CELLS: usize> Controller<S, CELLS> {
    /// Reads the history in `range`, or begins one with the `defaults` if the flash holds nothing.
    /// Stored settings win over the defaults; [`configure`](Self::configure) changes them.
    ///
    /// `seed` names a new history among a fleet's, so give a random number at every start. A chip's
    /// serial number repeats when its history is erased.
    ///
    /// # Errors
    ///
    /// [`Error::Layout`] or [`Error::TooSmall`] for the range, and [`Error::Advisor`] for the
    /// defaults. Flash that cannot be understood is no error here: see [`found`](Self::found).
    #[inline(never)]
    pub fn open(
        flash: S,
        range: Range<u32>,
        defaults: &Settings<f32>,
        seed: u64,
    ) -> Result<Self, Error> {
        // Taking it out of the `Result` would put another copy on the stack.
        let mut opened = Self::unstarted(flash, range, defaults, seed);
        if let Ok(controller) = &mut opened {
            controller.start(defaults)?;
        }
        opened
    }

    #[inline(never)]
    fn unstarted(
        flash: S,
        range: Range<u32>,
        defaults: &Settings<f32>,
        seed: u64,
    ) -> Result<Self, Error> {
        let (store, found) = Store::open(flash, range, State::<CELLS>::STORED_SIZE, seed)?;
        let advisor = Advisor::new(defaults.prior()?, defaults.policy()?)?;
        let state = State {
            settings: defaults.clone(),
            advisor,
            inherited: None,
        };
        Ok(Self {
            store,
            found,
            state,
            age: 0.0,
            answer: Cell::new(None),
        })
    }

    #[inline(never)]
    fn start(&mut self, defaults: &Settings<f32>) -> Result<(), Error> {
        match self.found {
            found if found.is_locked() => {}
            Found::Intact | Found::Recovered => match self.state.load(&mut self.store) {
                Err(Error::Locked(found)) => self.lock(found, defaults)?,
                loaded => loaded?,
            },
            found => self.store.begin(found, &self.state)?,
        }
        self.age = self.store.age();
        Ok(())
    }

    fn lock(&mut self, found: Found, settings: &Settings<f32>) -> Result<(), Error> {
        self.found = found;
        self.store.lock(found);
        rebuild(&mut self.state.advisor, settings, None)?;
        (self.state.settings, self.state.inherited) = (settings.clone(), None);
        Ok(())
    }

    /// Stores an event and learns from it, and adds 1 to the [`sequence`](Self::sequence).
    ///
    /// The event's age becomes the unit's, whatever an hour meter had made of it.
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
    fn store_entry(&mut self, entry: Entry) -> Result<(), Error> {
        self.store.writable()?;
        let mut advisor = self.state.advisor.clone();
        advisor.record(entry.rounded())?;
        self.store.append(entry, &self.state)?;
        (self.state.advisor, self.age) = (advisor, self.store.age());
        Ok(())
    }

    /// The advice now. Asking again costs nothing until something changes.
    ///
    /// # Errors
    ///
    /// [`Error::Advisor`] with those of [`Advisor::advice`].
    pub fn advice(&self) -> Result<Advice<f32>, Error> {
        self.store.readable()?;
        let known = self.answer().filter(|answer| answer.age == self.age());
        known.map_or_else(
            || self.remember(self.consult(Advisor::advice)),
            |answer| answer.advice,
        )
    }

    /// The last advice, unless something has been stored since.
    fn answer(&self) -> Option<Answer> {
        self.answer
            .get()
            .filter(|answer| answer.revision == self.revision())
    }

    fn remember(&self, advice: Result<Advice<f32>, Error>) -> Result<Advice<f32>, Error> {
        self.answer.set(Some(Answer {
            revision: self.revision(),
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
        self.store.readable()?;
        consult(&self.state.advisor, self.age(), self.inherited(), question)
    }

    /// Shows `visit` the log, oldest first. Of the ages, it keeps those at which observation ended.
    ///
    /// # Errors
    ///
    /// Only the flash's.
    pub fn log(&self, mut visit: impl FnMut(Event<f32>)) -> Result<(), Error> {
        self.store.events(&mut |event| {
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

    /// What the flash held at [`open`](Self::open), or after an erase or a salvage.
    pub fn found(&self) -> Found {
        self.found
    }

    /// The history's identity in a fleet. It may change once, with the first event.
    pub fn device(&self) -> u64 {
        self.store.device()
    }

    /// How many events [`record`](Self::record) has stored in this history. A sender that missed a
    /// reply can tell from it whether its event was stored.
    pub fn sequence(&self) -> u32 {
        self.store.sequence()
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
        self.state.advisor.evidence()
    }

    /// What it has [inherited](Self::inherit).
    pub fn inherited(&self) -> Option<&Evidence<f32, CELLS>> {
        self.state.inherited.as_ref()
    }

    /// Gives the flash back.
    pub fn into_flash(self) -> S {
        self.store.into_flash()
    }

    #[cfg(feature = "console")]
    pub(crate) fn check_lock(&self) -> Result<(), Error> {
        self.store.readable()
    }

    /// Whether it has stored no event, and so is in no fleet's evidence.
    #[cfg(feature = "console")]
    pub(crate) fn is_new(&self) -> bool {
        self.store.is_empty()
    }
}
