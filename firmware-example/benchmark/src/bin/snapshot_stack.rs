//! Prints the most stack that firmware with snapshots takes, with its state.
//!
//! It is apart from `count`, where a second size of advisor would change what is inlined.
#![no_std]
#![no_main]

#[path = "../meter.rs"]
#[expect(dead_code, reason = "instructions are not counted here")]
mod meter;

use cortex_m_semihosting::hprintln;
use wearout_benchmark::{events, snapshots};

use meter::Meter;

#[cortex_m_rt::entry]
fn main() -> ! {
    let meter = Meter::take();
    let (mut memory, mut stack) = ([[0xFF; _]; 2], 0);
    // A first boot, and later ones that find the latest snapshot in each of the slots.
    for (boot, event) in (1..=10).zip(events()) {
        let mut failures = Ok(0);
        let used = meter.measure(|| {
            failures = snapshots::boot_and_run(&mut memory, &[event]);
            failures
        });
        assert!(failures == Ok(boot), "the history was lost");
        stack = stack.max(used.stack);
        memory.swap(0, boot as usize % 2);
    }
    hprintln!("snapshot.stack: {}", stack);
    meter::finish()
}
