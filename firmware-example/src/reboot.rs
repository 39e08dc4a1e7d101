//! Every way to start again: on request, by the watchdog, and after a fault.

use core::mem::MaybeUninit;

use cortex_m::peripheral::SCB;
use cortex_m_rt::{ExceptionFrame, exception};
use nrf51_hal::pac::WDT;

/// Start-up leaves this word alone, so it can carry a message across a reboot.
#[unsafe(link_section = ".uninit.REASON")]
static mut REASON: MaybeUninit<u32> = MaybeUninit::uninit();
const ASKED: u32 = 0x5245_5345;

pub fn now() -> ! {
    SCB::sys_reset()
}

/// Reboots for the console's `reset`.
pub fn as_asked() -> ! {
    // SAFETY: only the main loop touches `REASON`.
    unsafe { (&raw mut REASON).cast::<u32>().write_volatile(ASKED) };
    now()
}

/// Whether this start follows [`as_asked`].
pub fn was_asked() -> bool {
    let reason = (&raw mut REASON).cast::<u32>();
    // SAFETY: only the main loop touches `REASON`, and RAM powers up holding some `u32`.
    unsafe {
        let asked = reason.read_volatile() == ASKED;
        reason.write_volatile(0);
        asked
    }
}

/// Reboots the chip if the main loop stops for a minute. QEMU has no watchdog, and ignores this.
pub fn start_watchdog(wdt: WDT) {
    // SAFETY: any count is a valid timeout, and 1 triggers a task.
    unsafe {
        wdt.crv.write(|w| w.bits(60 * 32_768));
        wdt.tasks_start.write(|w| w.bits(1));
    }
}

pub fn feed_watchdog() {
    // SAFETY: this register only reloads the watchdog, and nothing else writes to it.
    let wdt = unsafe { &*WDT::ptr() };
    wdt.rr[0].write(|w| w.rr().reload());
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    defmt::error!("panic");
    now()
}

#[exception]
unsafe fn HardFault(frame: &ExceptionFrame) -> ! {
    defmt::error!("hard fault at {=u32:#x}", frame.pc());
    now()
}
