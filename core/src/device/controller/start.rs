//! Making a controller, and reading its history at start-up.

use core::cell::Cell;
use core::ops::Range;

use embedded_storage::nor_flash::NorFlash;

use super::state::State;
use super::{Controller, Error, Found, Policies};
use crate::Settings;
use crate::device::storage::{Age, Stop, Store};

impl<S: NorFlash, const CELLS: usize> Controller<S, CELLS> {
    /// A controller for the history in `range`, which links only the `policies` that are named. It
    /// reads nothing, and refuses everything, until it is [started](Self::start).
    ///
    /// Put it where it is to stay, and pass references from there: it takes over 2 KiB.
    #[inline(always)]
    pub fn new(flash: S, range: Range<u32>, policies: Policies) -> Self {
        Self {
            found: Found::NotStarted,
            age: Age::ZERO,
            totals: None,
            advised_at: Cell::new(None),
            advice: Cell::new(Err(Stop::NOT_STARTED)),
            store: Store::new(flash, range, State::<CELLS>::STORED_SIZE),
            state: State::new(policies),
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
        Ok(started?)
    }

    /// [`new`](Self::new) with every policy, and then [`start`](Self::start). Those two take less
    /// stack, and less flash if they name fewer policies.
    ///
    /// # Errors
    ///
    /// Those of [`start`](Self::start).
    #[inline(never)]
    pub fn open(
        flash: S,
        range: Range<u32>,
        defaults: &Settings<f32>,
        seed: u64,
    ) -> Result<Self, Error> {
        // It starts inside the result, which saves a copy on the stack.
        let mut opened = Ok(Self::new(flash, range, Policies::ALL));
        if let Ok(controller) = &mut opened
            && let Err(error) = controller.start(defaults, seed)
        {
            opened = Err(error);
        }
        opened
    }

    fn read_or_begin(&mut self, defaults: &Settings<f32>, seed: u64) -> Result<(), Stop> {
        self.found = self.store.any_mut().open(seed)?;
        self.state.reset(defaults)?;
        match self.found {
            found if found.is_locked() => Ok(()),
            Found::Intact | Found::Recovered | Found::WornOut => {
                match self.state.load(&mut self.store) {
                    Err(Stop::Locked(found)) => self.lock(found, defaults),
                    loaded => loaded,
                }
            }
            found => (self.state).begin(&mut self.store, found, &self.state.evidence),
        }
    }

    /// Sets the age and the totals to the stored ones, and forgets the last advice.
    #[inline(never)]
    pub(super) fn catch_up(&mut self) {
        (self.age, self.totals) = (self.store.age(), self.store.memo().totals);
        self.forget_advice();
    }

    pub(super) fn lock(&mut self, found: Found, settings: &Settings<f32>) -> Result<(), Stop> {
        self.found = found;
        self.store.lock(found);
        Ok(self.state.reset(settings)?)
    }
}
