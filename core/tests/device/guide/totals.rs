use core::num::NonZeroU64;
use embedded_storage::nor_flash::NorFlash;
use wearout_core::controller::{Controller, Monitor};
use wearout_core::pins::{Reading, Service};

/// This drive counts whole hours. A rise of over 1000 hours or 20 faults is a bad reading.
const MONITOR: Monitor = Monitor::new(NonZeroU64::MIN, 100)
    .with_latch()
    .with_largest_rise(Reading::new(1000, 20));

fn on_poll(
    (hours, faults): (u64, u32),
    monitor: &mut Monitor,
    controller: &mut Controller<impl NorFlash, 32>,
) -> Service {
    let service = monitor.update_totals(Reading::new(hours, faults), controller);
    service.unwrap_or(Service::Overdue)
}
