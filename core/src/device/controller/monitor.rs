//! From a panel's readings, or a drive's totals, to stored events and a lamp.

use core::num::NonZeroU64;

use embedded_storage::nor_flash::NorFlash;

use super::{Controller, Error};
use crate::device::pins::{Reading, Service};
use crate::device::storage::{Age, Body, Latch, Source, Stop, Totals};
use crate::{Advice, Event};

/// Ages a [`Controller`]'s unit while it runs, logs a failure for each fault, and says when service
/// is due.
///
/// Give it either a panel's readings, which count from 0 at each start, through
/// [`update`](Self::update), or a drive's lifetime totals through
/// [`update_totals`](Self::update_totals).
///
/// The age is worked out from whole ticks and stored with the digits of an `f64`, so no rounding builds up over
/// years or reboots. Its events do not count towards [`Controller::sequence`].
#[derive(Clone, Debug)]
// The small fields come first, where a Cortex-M0 reaches them in one instruction.
#[repr(C)]
pub struct Monitor {
    latches: bool,
    problem: Option<Stop>,
    ticks_per_unit: NonZeroU64,
    warning: Age,
    /// The time between checkpoints, less half a tick.
    interval: Age,
    /// An age that came from the controller, and the meter's ticks at that moment.
    origin: (Age, u64),
    /// The age and the ticks at the previous update.
    previous: (Age, u64),
    faults: u32,
    largest_rise: Totals,
    /// The previous totals, if they did not follow from those counted so far.
    stray: Option<Totals>,
    advice: Option<Advice<f32>>,
}

impl Monitor {
    /// `ticks_per_unit` ticks make one unit of age, such as an hour. Service is due soon from
    /// `warning` ticks of running time before its age.
    #[inline(always)]
    pub const fn new(ticks_per_unit: NonZeroU64, warning: u64) -> Self {
        Self {
            ticks_per_unit,
            warning: Age::ratio(warning, ticks_per_unit.get()),
            interval: almost(ticks_per_unit.get(), ticks_per_unit),
            latches: false,
            largest_rise: Totals {
                ticks: ticks_per_unit.get().saturating_mul(10_000),
                faults: 100,
            },
            origin: (Age::ZERO, 0),
            previous: (Age::ZERO, 0),
            faults: 0,
            stray: None,
            advice: None,
            problem: None,
        }
    }

    /// Stores the age after every `ticks` of running time, and not once per unit of age. A power cut
    /// loses a panel's running time since, and the flash wears in proportion to how often it is
    /// stored.
    #[must_use]
    pub const fn with_checkpoint_every(mut self, ticks: u64) -> Self {
        self.interval = almost(ticks, self.ticks_per_unit);
        self
    }

    /// Holds the most urgent [`Service`] until a maintenance or a replacement is recorded, or
    /// [`Controller::acknowledge`] is called. The latch is stored, so it holds across reboots.
    ///
    /// Without it the lamp can go out by itself, because time without a failure moves the advice.
    #[must_use]
    pub const fn with_latch(mut self) -> Self {
        self.latches = true;
        self
    }

    /// Sets the most that a drive's totals can rise between two updates, such as while the
    /// controller is off. The default is 10,000 units of age and 100 faults.
    #[must_use]
    pub const fn with_largest_rise(mut self, rise: Reading) -> Self {
        self.largest_rise = totals_of(rise);
        self
    }

    /// Brings `controller` up to a panel's `reading`. Call it from the main loop: it stores one
    /// event at most, and works out new advice only after something was stored.
    ///
    /// If there is no advice it answers [`Service::Overdue`], to call for a person, and
    /// [`problem`](Self::problem) says why.
    ///
    /// # Errors
    ///
    /// Those of [`Controller::record`]. None is a reason to stop calling it, and each is a reason
    /// to light the lamp. A fault that was refused is not tried again.
    pub fn update<S: NorFlash, const CELLS: usize>(
        &mut self,
        reading: Reading,
        controller: &mut Controller<S, CELLS>,
    ) -> Result<Service, Error> {
        if controller.age != self.previous.0 {
            // A reboot or a recorded event has set the age.
            self.origin = (controller.age, self.previous.1);
        }
        let ticks = reading.ticks().max(self.previous.1);
        let age = self.after(self.origin.0, ticks - self.origin.1);
        self.previous = (age, ticks);
        let fault = reading.faults().wrapping_sub(self.faults).cast_signed() > 0;
        self.faults = self.faults.wrapping_add(fault.into());
        let counted = self.count(age, fault, controller);
        Ok(self.decide(counted, controller)?)
    }

    /// Like [`update`](Self::update), for a drive that reports its running time and its faults as
    /// lifetime `totals`.
    ///
    /// The controller stores how far they have been counted, with each event. So each tick and each
    /// fault counts once, whatever reboots and power cuts come between. A history's first totals
    /// only say where counting starts.
    ///
    /// Totals that have fallen, or have risen by more than the
    /// [largest rise](Self::with_largest_rise), are not counted. If the next totals go on from
    /// them, the drive was changed or reset, and counting starts again there. If not, they were a
    /// bad reading.
    ///
    /// # Errors
    ///
    /// As for [`update`](Self::update).
    pub fn update_totals<S: NorFlash, const CELLS: usize>(
        &mut self,
        totals: Reading,
        controller: &mut Controller<S, CELLS>,
    ) -> Result<Service, Error> {
        let counted = self.count_totals(totals_of(totals), controller);
        Ok(self.decide(counted, controller)?)
    }

    /// The advice that the latest update went by, if there was any.
    pub fn advice(&self) -> Option<&Advice<f32>> {
        self.advice.as_ref()
    }

    /// Why the latest update called for a person, if that was not on the advice: its error, or the
    /// reason that there is no advice.
    pub fn problem(&self) -> Option<Error> {
        self.problem.map(Error::from)
    }

    /// The age that is so many `ticks` after `age`.
    fn after(&self, age: Age, ticks: u64) -> Age {
        age.plus(Age::ratio(ticks, self.ticks_per_unit.get()))
    }

    /// Moves the unit to `age`, and stores a failure there or a checkpoint that is due.
    fn count<S: NorFlash, const CELLS: usize>(
        &self,
        age: Age,
        fault: bool,
        controller: &mut Controller<S, CELLS>,
    ) -> Result<(), Stop> {
        controller.store.readable()?;
        // A controller that can store no more still advises, so its unit still ages.
        controller.age = age;
        controller.store.writable()?;
        if fault {
            controller.record_now(Source::Meter, Event::Failure)
        } else if age > controller.store.age().plus(self.interval) {
            controller.store_age()
        } else {
            Ok(())
        }
    }

    fn count_totals<S: NorFlash, const CELLS: usize>(
        &mut self,
        now: Totals,
        controller: &mut Controller<S, CELLS>,
    ) -> Result<(), Stop> {
        let stray = self.stray.take();
        let start = match controller.totals {
            Some(counted) if self.follows(counted, now) => None,
            Some(_) if stray.is_some_and(|stray| stray != now && self.follows(stray, now)) => stray,
            Some(_) => {
                self.stray = Some(now);
                return controller.store.writable();
            }
            None => Some(now),
        };
        if let Some(start) = start {
            controller.store_age()?;
            controller.store_totals(start)?;
        }
        let stored = controller.store.memo().totals.unwrap_or(now);
        let fault = now.faults > stored.faults;
        let faults = stored.faults + u32::from(fault);
        controller.totals = Some(Totals { faults, ..now });
        let age = self.after(
            controller.store.age(),
            now.ticks.saturating_sub(stored.ticks),
        );
        let counted = self.count(age, fault, controller);
        if fault && matches!(counted, Err(Stop::Advisor(_))) {
            // The fault was refused, and must not come up again after a reboot.
            controller.store_totals(Totals { faults, ..stored })?;
        }
        counted
    }

    /// Whether a drive can have gone from `earlier` to `later`.
    fn follows(&self, earlier: Totals, later: Totals) -> bool {
        let ticks = later.ticks.checked_sub(earlier.ticks);
        let faults = later.faults.checked_sub(earlier.faults);
        ticks.is_some_and(|rise| rise <= self.largest_rise.ticks)
            && faults.is_some_and(|rise| rise <= self.largest_rise.faults)
    }

    #[inline(never)]
    fn decide<S: NorFlash, const CELLS: usize>(
        &mut self,
        counted: Result<(), Stop>,
        controller: &mut Controller<S, CELLS>,
    ) -> Result<Service, Stop> {
        (self.advice, self.problem) = (None, counted.err());
        match controller.latest_advice() {
            Ok(advice) => self.advice = Some(*advice),
            Err(stop) => self.problem = self.problem.or(Some(stop)),
        }
        counted?;
        let Some(advice) = &self.advice else {
            return Ok(Service::Overdue);
        };
        let mut urgency = match advice.due_age().map(Age::of) {
            Some(due) if controller.age >= due => Latch::Overdue,
            Some(due) if controller.age.plus(self.warning) >= due => Latch::DueSoon,
            _ => Latch::Clear,
        };
        if self.latches {
            let held = controller.store.memo().latch;
            if urgency > held {
                let stored = controller.append(&Body::Latch(urgency));
                stored.inspect_err(|&error| self.problem = Some(error))?;
            }
            urgency = urgency.max(held);
        }
        Ok(service_of(urgency))
    }
}

impl<S: NorFlash, const CELLS: usize> Controller<S, CELLS> {
    /// What a monitor's [latch](Monitor::with_latch) holds the lamp at.
    pub fn latched(&self) -> Service {
        service_of(self.store.memo().latch)
    }

    /// The advice as of the latest stored change, or later.
    fn latest_advice(&mut self) -> Result<&Advice<f32>, Stop> {
        if self.advised_at.get().is_none() {
            self.work_out()?;
        }
        self.advice.get_mut().as_ref().map_err(|&stop| stop)
    }

    /// Stores the totals that go with the stored age.
    fn store_totals(&mut self, totals: Totals) -> Result<(), Stop> {
        self.append(&Body::Totals(totals))?;
        self.totals = Some(totals);
        Ok(())
    }
}

/// Half a tick less than `ticks`, so that no rounding can make them fall short of it.
const fn almost(ticks: u64, per_unit: NonZeroU64) -> Age {
    let halves = ticks.saturating_add(ticks).saturating_sub(1);
    Age::ratio(halves, per_unit.get().saturating_add(per_unit.get()))
}

fn service_of(latch: Latch) -> Service {
    match latch {
        Latch::Clear => Service::NotDue,
        Latch::DueSoon => Service::DueSoon,
        Latch::Overdue => Service::Overdue,
    }
}

const fn totals_of(reading: Reading) -> Totals {
    Totals {
        ticks: reading.ticks(),
        faults: reading.faults(),
    }
}
