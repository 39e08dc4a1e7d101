//! Built in the usual way, so its archive has a panic handler, `core` and Rust's runtime routines.
#![no_std]

/// It can panic, so the handler is linked.
#[unsafe(no_mangle)]
pub extern "C" fn neighbour_share(total: u32, parts: u32) -> f32 {
    (total / parts) as f32 * 0.5
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
