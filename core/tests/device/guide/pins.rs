use core::num::NonZeroU64;
use embedded_hal::digital::{InputPin, OutputPin, PinState};
use embedded_storage::nor_flash::NorFlash;
use wearout_core::controller::{Controller, Error, Monitor};
use wearout_core::pins::{FaultInput, HourMeter, Panel, Service, ServiceLamp};
use wearout_core::{Event, Key};

/// In ticks of a millisecond.
const HOUR: NonZeroU64 = NonZeroU64::new(3_600_000).unwrap();

fn watch(
    controller: &mut Controller<impl NorFlash, 32>,
    (fault, running, lamp): (impl InputPin, impl InputPin, impl OutputPin),
    milliseconds: impl Iterator<Item = u32>,
    mut report: impl FnMut(Error),
) {
    let mut panel = Panel::new(
        FaultInput::new(fault, PinState::Low, 50),
        HourMeter::new(running, PinState::Low),
        ServiceLamp::new(lamp, PinState::High, 500),
    );
    // The lamp blinks for the last 100 hours, and does not go out until the job is done.
    let mut monitor = Monitor::new(HOUR, 100 * HOUR.get()).with_latch();
    for now in milliseconds {
        // Here in the loop, a fault shorter than an update can be missed.
        let _ = panel.sample(now);
        // An error lights the lamp, and never ends the loop.
        let service = monitor.update(panel.reading(), controller);
        panel.show(service.unwrap_or(Service::Overdue));
        if let Some(problem) = monitor.problem() {
            report(problem);
        }
    }
}

/// Call this when a person has done the job.
fn serviced(controller: &mut Controller<impl NorFlash, 32>, replaced: bool) -> Result<(), Error> {
    if replaced {
        controller.record(Event::Replacement(controller.age()))
    } else if controller.settings().get(Key::Restoration).is_some() {
        controller.record(Event::Maintenance(controller.age()))
    } else {
        // Step 2's policy does not say what a maintenance does, so one cannot be recorded.
        controller.acknowledge()
    }
}
