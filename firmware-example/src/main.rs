//! A maintenance controller on the micro:bit's nRF51822. All that is here is wiring.

#![no_std]
#![no_main]

mod flash;
mod panel;
mod reboot;
mod serial;

#[cfg(feature = "board")]
use defmt_rtt as _;
#[cfg(feature = "qemu")]
use defmt_semihosting as _;

use core::num::NonZeroU64;

use embedded_storage::nor_flash::ReadNorFlash;
use nrf51_hal::gpio::{Level, p0};
use nrf51_hal::{Clocks, Rng, pac};
use wearout_core::console::{Console, Outcome};
use wearout_core::controller::{Controller, Error, Monitor};
use wearout_core::pins::Service;
use wearout_core::{Costs, Policy, Prior, Settings};

use crate::flash::Flash;
use crate::reboot::Watchdog;
use crate::serial::{Received, Serial};

const CELLS: usize = 32;
/// Ages are in hours.
const HOUR: NonZeroU64 = NonZeroU64::new(3600 * panel::SECOND as u64).unwrap();

/// What a new controller starts with, until the console says otherwise.
fn defaults() -> Result<Settings<f32>, wearout_core::Error> {
    let prior = Prior::gamma_beta(2000.0, 3.0, 2.0)?;
    Ok(Settings::of(
        &prior,
        &Policy::new(Costs::new(9000.0, 1200.0)?),
    ))
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let chip = defmt::unwrap!(pac::Peripherals::take());
    let watchdog = Watchdog::start(chip.WDT);
    // The internal oscillator is too far off for an hour meter or a UART.
    Clocks::new(chip.CLOCK).enable_ext_hfosc();
    let pins = p0::Parts::new(chip.GPIO);
    let serial = Serial::new(
        chip.UART0,
        serial::Pins {
            txd: pins.p0_24.into_push_pull_output(Level::High).degrade(),
            rxd: pins.p0_25.into_pullup_input().degrade(),
            rts: pins.p0_18.into_push_pull_output(Level::High).degrade(),
            cts: pins.p0_16.into_pulldown_input().degrade(),
        },
    );
    panel::start(
        chip.TIMER0,
        pins.p0_17.into_pullup_input().degrade(), // a fault: button A
        pins.p0_03.into_pullup_input().degrade(), // running: pad 0
        pins.p0_02.into_push_pull_output(Level::Low).degrade(), // the lamp: pad 1
    );

    let (flash, seed) = (Flash::new(chip.NVMC), Rng::new(chip.RNG).random_u64());
    let pages = 0..flash.capacity() as u32;
    match &mut Controller::open(flash, pages, &defmt::unwrap!(defaults()), seed) {
        Ok(controller) => serve(controller, serial, watchdog),
        Err(error) => defmt::error!("cannot start: {}", error),
    }
    // The watchdog tries again.
    loop {
        cortex_m::asm::wfi();
    }
}

#[inline(never)]
fn serve(
    controller: &mut Controller<Flash, CELLS>,
    mut serial: Serial,
    mut watchdog: Watchdog,
) -> ! {
    defmt::info!(
        "storage: {}, sequence {}",
        controller.found(),
        controller.sequence()
    );
    let mut console = const { Console::new() };
    // The lamp blinks for the last 100 hours, and a power cut loses a quarter of an hour at most.
    let mut monitor = Monitor::new(HOUR, 100 * HOUR.get()).with_checkpoint_every(HOUR.get() / 4);
    let mut logged = None;
    if reboot::was_asked() {
        let _ = console.write_status(controller, &mut serial);
    }
    loop {
        watchdog.feed();
        match monitor.update(panel::reading(), controller) {
            Ok(service) => panel::show(service),
            // Only a person can unlock it, so the lamp calls for one.
            Err(Error::Locked(_)) => panel::show(Service::Overdue),
            Err(error @ Error::Flash(_)) => {
                defmt::error!("{}", error);
                reboot::now()
            }
            Err(error) => defmt::warn!("a fault was not logged: {}", error),
        }
        if let Some(advice) = monitor.advice().filter(|&&advice| logged != Some(advice)) {
            let (age, action, due) = (advice.age(), advice.action(), advice.due_age());
            defmt::info!(
                "age {}, failures {}: {} at {}",
                age,
                advice.failures(),
                action,
                due
            );
            logged = Some(*advice);
        }

        // One command at most, so that no flood keeps the pins waiting.
        for _ in 0..256 {
            let byte = match serial.read() {
                Some(Received::Byte(byte)) => byte,
                Some(Received::Lost) => {
                    console.lost();
                    continue;
                }
                None => {
                    cortex_m::asm::wfi();
                    break;
                }
            };
            match console.feed(byte, controller, &mut serial) {
                Ok(Outcome::Pending) => {}
                Ok(Outcome::Reset) => reboot::as_asked(),
                _ => break,
            }
        }
    }
}
