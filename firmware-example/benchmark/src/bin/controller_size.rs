//! Firmware with a controller and a monitor, to be linked and measured, never run.
//!
//! Like `size`, it links only if the optimiser has proved that nothing in it can panic.
#![no_std]
#![no_main]

use core::hint::black_box;

use wearout_benchmark::controller::{Flash, boot_and_run};
use wearout_core::pins::Reading;

#[cortex_m_rt::entry]
fn main() -> ! {
    let flash = black_box(Flash {
        read: |_, _| (),
        write: |_, _| (),
        erase: |_| (),
    });
    loop {
        let _ = black_box(boot_and_run(flash, black_box(9000.0), &mut |service| {
            black_box(service);
            black_box(Some(Reading::default()))
        }));
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "Rust" {
        safe fn a_panic_is_reachable() -> !;
    }
    a_panic_is_reachable()
}
