//! From a panel's readings to stored events and a lamp.

use core::num::NonZeroU64;

use embedded_storage::nor_flash::NorFlash;

use super::{Controller, Error};
use crate::device::pins::{Reading, Service};
use crate::device::storage::Source;
use crate::{Advice, Event};

/// Ages a [`Controller`]'s unit while it runs, logs a failure for each fault, and says when service
/// is due. It takes the [`Reading`]s of one panel, which count from 0.
///
/// The age is worked out from whole ticks and stored as an `f64`, so no rounding builds up over
/// years or reboots. Its events do not count towards [`Controller::sequence`].
#[derive(Clone, Debug)]
pub struct Monitor {
    ticks_per_unit: NonZeroU64,
    warning: u64,
    interval: u64,
    /// An age that came from the controller, and the meter's ticks at that moment.
    origin: (f64, u64),
    /// The age and the ticks at the previous update.
    previous: (f64, u64),
    faults: u32,
    advice: Option<Advice<f32>>,
}

impl Monitor {
    /// `ticks_per_unit` ticks make one unit of age, such as an hour. Service is due soon from
    /// `warning` ticks of running time before its age.
    pub const fn new(ticks_per_unit: NonZeroU64, warning: u64) -> Self {
        Self {
            ticks_per_unit,
            warning,
            interval: ticks_per_unit.get(),
            origin: (0.0, 0),
            previous: (0.0, 0),
            faults: 0,
            advice: None,
        }
    }

    /// Stores the age after every `ticks` of running time, and not once per unit of age. A power cut
    /// loses the running time since, and the flash wears in proportion to how often it is stored.
    #[must_use]
    pub const fn with_checkpoint_every(self, ticks: u64) -> Self {
        Self {
            interval: ticks,
            ..self
        }
    }

    /// Brings `controller` up to `reading`. Call it from the main loop: it stores one event at
    /// most, and works out new advice only after something was stored.
    ///
    /// # Errors
    ///
    /// Those of [`Controller::record`]. A fault that was refused is not tried again.
    pub fn update<S: NorFlash, const CELLS: usize>(
        &mut self,
        reading: Reading,
        controller: &mut Controller<S, CELLS>,
    ) -> Result<Service, Error> {
        let units = |ticks: u64| ticks as f64 / self.ticks_per_unit.get() as f64;
        if controller.age != self.previous.0 {
            // A reboot or a recorded event has set the age.
            self.origin = (controller.age, self.previous.1);
        }
        let ticks = reading.ticks().max(self.previous.1);
        let age = self.origin.0 + units(ticks - self.origin.1);
        self.previous = (age, ticks);
        let fault = reading.faults().wrapping_sub(self.faults).cast_signed() > 0;
        self.faults = self.faults.wrapping_add(fault.into());

        controller.store.writable()?;
        controller.age = age;
        if fault {
            controller.record_now(Source::Meter, Event::Failure)?;
        } else if age - controller.store.age() > units(self.interval) - units(1) / 2.0 {
            controller.checkpoint()?;
        }
        let known = controller.answer().map(|answer| answer.advice);
        self.advice = known.unwrap_or_else(|| controller.advice()).ok();
        Ok(
            match self
                .advice
                .and_then(|advice| advice.due_age())
                .map(f64::from)
            {
                Some(due) if age >= due => Service::Overdue,
                Some(due) if age + units(self.warning) >= due => Service::DueSoon,
                _ => Service::NotDue,
            },
        )
    }

    /// The advice that the latest update went by, if there was any.
    pub fn advice(&self) -> Option<&Advice<f32>> {
        self.advice.as_ref()
    }
}
