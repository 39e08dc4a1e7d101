//! Firmware with a controller and a monitor, and 32 cells.
//!
//! It has the plain policy. With `PARTS=open` it calls `Controller::open`, and so has every policy.

use core::hint::black_box;
use core::num::NonZeroU64;

use embedded_storage::nor_flash::{ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use wearout_core::controller::{Controller, Error, Monitor, Policies};
use wearout_core::pins::{Reading, Service};
use wearout_core::{Costs, FailureFilter, Policy, Prior, Settings};

const OPENS: bool =
    matches!(option_env!("PARTS"), Some(parts) if matches!(parts.as_bytes(), b"open"));

/// The least flash that holds 32 cells.
pub const SIZE: usize = 14 * 1024;

/// The least that a driver can be: a flash behind three functions.
#[derive(Clone, Copy)]
pub struct Flash {
    /// Reads from an offset.
    pub read: fn(u32, &mut [u8]),
    /// Writes at an offset.
    pub write: fn(u32, &[u8]),
    /// Erases the page at an offset.
    pub erase: fn(u32),
}

impl ErrorType for Flash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash {
    const READ_SIZE: usize = 4;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        (self.read)(offset, bytes);
        black_box(Ok(()))
    }

    fn capacity(&self) -> usize {
        black_box(SIZE)
    }
}

impl NorFlash for Flash {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = 1024;

    fn erase(&mut self, from: u32, _: u32) -> Result<(), Self::Error> {
        (self.erase)(from);
        black_box(Ok(()))
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        (self.write)(offset, bytes);
        black_box(Ok(()))
    }
}

/// What the guide's firmware does from one boot to the next: it starts, makes its own settings
/// win, and takes readings until there are no more. Gives the count of failures.
#[inline(never)]
pub fn boot_and_run(
    flash: Flash,
    price: f32,
    readings: &mut dyn FnMut(Service) -> Option<Reading>,
) -> Result<u32, Error> {
    if OPENS {
        let settings = settings(price)?;
        let mut controller = Controller::open(flash, 0..SIZE as u32, &settings, black_box(1))?;
        controller.configure(&settings)?;
        return run(&mut controller, readings);
    }
    let mut controller = Controller::new(flash, 0..SIZE as u32, Policies::PLAIN);
    start(&mut controller, price)?;
    run(&mut controller, readings)
}

#[inline(always)]
fn run(
    controller: &mut Controller<Flash, 32>,
    readings: &mut dyn FnMut(Service) -> Option<Reading>,
) -> Result<u32, Error> {
    let hour = black_box(NonZeroU64::MIN);
    let (mut monitor, mut service) = (Monitor::new(hour, 100).with_latch(), Service::NotDue);
    while let Some(reading) = readings(service) {
        service = monitor.update(reading, controller)?;
    }
    Ok(controller.evidence().failures())
}

#[inline(never)]
fn start(controller: &mut Controller<Flash, 32>, price: f32) -> Result<(), Error> {
    let settings = settings(price);
    let settings = settings.as_ref().map_err(|&error| error)?;
    controller.start(settings, black_box(1))?;
    controller.configure(settings)
}

#[inline(never)]
fn settings(price: f32) -> Result<Settings<f32>, wearout_core::Error> {
    let [age, failures, strength, repair, run_in, hold_off] =
        black_box([2000.0, 3.0, 2.0, 1200.0, 20.0, 1.0]);
    let filter = FailureFilter::NONE
        .with_run_in(run_in)?
        .with_hold_off(hold_off)?;
    let policy = Policy::new(Costs::new(price, repair)?).with_failure_filter(filter);
    Ok(Settings::of(
        &Prior::gamma_beta(age, failures, strength)?,
        &policy,
    ))
}
