//! The three pins as one value, to share between a timer interrupt and the main loop.

use embedded_hal::digital::{Error as _, ErrorKind, InputPin, OutputPin};

use super::{FaultInput, HourMeter, Service, ServiceLamp};

/// Running time and faults: a [`Panel`]'s since start-up, or a drive's since it was new.
///
/// Both are counts that only grow, so a reading that nobody looks at loses nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Reading {
    ticks: u64,
    faults: u32,
}

impl Reading {
    /// For equipment that reports its running time and faults in some other way than a [`Panel`].
    pub const fn new(ticks: u64, faults: u32) -> Self {
        Self { ticks, faults }
    }

    /// The ticks during which the equipment ran.
    pub const fn ticks(&self) -> u64 {
        self.ticks
    }

    /// The faults counted.
    pub const fn faults(&self) -> u32 {
        self.faults
    }
}

/// A fault input, an hour meter and a service lamp.
#[derive(Debug)]
pub struct Panel<F, R, L> {
    fault: FaultInput<F>,
    meter: HourMeter<R>,
    lamp: ServiceLamp<L>,
    service: Service,
}

impl<F: InputPin, R: InputPin, L: OutputPin> Panel<F, R, L> {
    /// Starts with the lamp off.
    pub const fn new(fault: FaultInput<F>, meter: HourMeter<R>, lamp: ServiceLamp<L>) -> Self {
        Self {
            fault,
            meter,
            lamp,
            service: Service::NotDue,
        }
    }

    /// Reads both inputs and drives the lamp.
    ///
    /// # Errors
    ///
    /// The first error of any pin. The other pins are served all the same.
    pub fn sample(&mut self, now: u32) -> Result<(), ErrorKind> {
        let fault = self.fault.sample(now).map_err(|error| error.kind());
        let meter = self.meter.sample(now).map_err(|error| error.kind());
        let lamp = self
            .lamp
            .show(self.service, now)
            .map_err(|error| error.kind());
        fault.and(meter).and(lamp)
    }

    /// What the inputs have shown so far.
    pub fn reading(&self) -> Reading {
        Reading::new(self.meter.ticks(), self.fault.faults())
    }

    /// Chooses what the lamp shows from the next sample on.
    pub fn show(&mut self, service: Service) {
        self.service = service;
    }
}
