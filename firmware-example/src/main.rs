//! A maintenance controller on the nRF51822 of the micro:bit v1. All that is here is wiring.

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

use cortex_m::singleton;
use embedded_storage::nor_flash::ReadNorFlash;
use nrf51_hal::gpio::{Level, p0};
use nrf51_hal::{Clocks, Rng, pac};
use wearout_core::console::{Console, Outcome};
use wearout_core::controller::{Controller, Error, Monitor, Policies};
use wearout_core::named::{Guess, Prices};
use wearout_core::pins::Service;
use wearout_core::{Costs, FailureFilter, Policy, Prior, Settings};

use crate::flash::Flash;
use crate::serial::{Received, Serial};

const CELLS: usize = 32;
/// Ages are in hours.
const HOUR: NonZeroU64 = NonZeroU64::new(3600 * panel::SECOND as u64).unwrap();

/// What a new controller starts with, until the console says otherwise.
fn defaults() -> Result<Settings<f32>, wearout_core::Error> {
    let prior = Prior::from_guess(Guess {
        reference_age: 2000.0,
        expected_failures: 3.0,
        strength: 2.0,
    })?;
    let costs = Costs::from_prices(Prices {
        replacement: 9000.0,
        repair: 1200.0,
    })?;
    // Trips in a unit's first 20 hours are not wear, and trips within an hour are one failure.
    let filter = FailureFilter::NONE.with_run_in(20.0)?.with_hold_off(1.0)?;
    let policy = Policy::new(costs).with_failure_filter(filter);
    Ok(Settings::of(&prior, &policy))
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let chip = defmt::unwrap!(pac::Peripherals::take());
    reboot::start_watchdog(chip.WDT);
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
    let controller = defmt::unwrap!(controller(flash));
    // Some policies take this chip many seconds. A control loop would run here too.
    controller.call_between_steps(reboot::feed_watchdog);
    match start(controller, seed) {
        Ok(()) => serve(controller, defmt::unwrap!(console()), serial),
        Err(error) => defmt::error!("cannot start: {}", error),
    }
    // A reboot would only wear the flash, so the lamp calls for a person.
    panel::show(Service::Overdue);
    loop {
        reboot::feed_watchdog();
        cortex_m::asm::wfi();
    }
}

// These two live as long as the firmware, so they are statics, and the linker checks that they fit.
// The functions are out of line, so that no copy stays on the stack.
#[inline(never)]
fn controller(flash: Flash) -> Option<&'static mut Controller<Flash, CELLS>> {
    let pages = 0..flash.capacity() as u32;
    singleton!(: Controller<Flash, CELLS> = Controller::new(flash, pages, Policies::ALL))
}

#[inline(never)]
fn console() -> Option<&'static mut Console<CELLS>> {
    singleton!(: Console<CELLS> = Console::new().with_dumps_in_pieces())
}

/// Out of line, so that the defaults do not stay on the stack.
#[inline(never)]
fn start(controller: &mut Controller<Flash, CELLS>, seed: u64) -> Result<(), Error> {
    controller.start(&defaults()?, seed)
}

#[inline(never)]
fn serve(
    controller: &mut Controller<Flash, CELLS>,
    console: &mut Console<CELLS>,
    mut serial: Serial,
) -> ! {
    defmt::info!(
        "storage: {}, sequence {}",
        controller.found(),
        controller.sequence()
    );
    // The lamp blinks for the last 100 hours, and holds until the job is recorded or acknowledged.
    // A power cut loses a quarter of an hour at most.
    let mut monitor = Monitor::new(HOUR, 100 * HOUR.get())
        .with_latch()
        .with_checkpoint_every(HOUR.get() / 4);
    let (mut logged, mut problem) = (None, None);
    if reboot::was_asked() {
        let _ = console.write_status(controller, &mut serial);
    }
    loop {
        reboot::feed_watchdog();
        if console.is_dumping() {
            // Other work would go here. The monitor waits, so that the history stays as it is, and
            // the panel goes on counting.
            let _ = console.continue_dump(controller, &mut serial, 256);
            continue;
        }
        // Locked, failed or worn-out flash needs a person, so the lamp calls for one. The console
        // goes on, and gives the cause and the history.
        let service = monitor.update(panel::reading(), controller);
        panel::show(service.unwrap_or(Service::Overdue));
        if let Some(error) = monitor.problem().filter(|&error| problem != Some(error)) {
            defmt::warn!("{}", error);
        }
        problem = monitor.problem();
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
