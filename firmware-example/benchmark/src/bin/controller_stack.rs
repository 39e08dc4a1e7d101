//! Prints the most stack that firmware with a controller and a monitor takes, with their state.
//!
//! It is apart from `count`, where a second size of evidence would change what is inlined.
#![no_std]
#![no_main]

#[path = "../meter.rs"]
#[expect(dead_code, reason = "instructions are not counted here")]
mod meter;

use cortex_m_semihosting::hprintln;
use wearout_benchmark::controller::{Flash, SIZE, boot_and_run};
use wearout_core::pins::Reading;

use meter::Meter;

/// Past the end of this program. It is flash on the micro:bit, and RAM on the Cortex-M4F's board.
const STORAGE: u32 = 0x3_8000;
const HAS_FLASH_CONTROLLER: bool = cfg!(not(target_abi = "eabihf"));
const NVMC_CONFIG: u32 = 0x4001_E504;
const NVMC_ERASEPAGE: u32 = 0x4001_E508;

fn poke(address: u32, word: u32) {
    // SAFETY: each address is a register of the flash controller, or storage with no Rust value.
    unsafe { (address as *mut u32).write_volatile(word) }
}

const FLASH: Flash = Flash {
    read: |offset, bytes| {
        for (byte, address) in bytes.iter_mut().zip(STORAGE + offset..) {
            // SAFETY: the address is in the storage.
            *byte = unsafe { (address as *const u8).read_volatile() };
        }
    },
    write: |offset, bytes| {
        if HAS_FLASH_CONTROLLER {
            poke(NVMC_CONFIG, 1);
        }
        for (&word, address) in bytes
            .as_chunks()
            .0
            .iter()
            .zip((STORAGE + offset..).step_by(4))
        {
            poke(address, u32::from_le_bytes(word));
        }
    },
    erase: |offset| {
        if HAS_FLASH_CONTROLLER {
            poke(NVMC_CONFIG, 2);
            poke(NVMC_ERASEPAGE, STORAGE + offset);
        } else {
            (0..256).for_each(|word| poke(STORAGE + offset + 4 * word, u32::MAX));
        }
    },
};

#[cortex_m_rt::entry]
fn main() -> ! {
    let meter = Meter::take();
    (0..SIZE as u32).step_by(1024).for_each(FLASH.erase);
    // A first boot and later ones, each with new settings, until the log has long lost its oldest
    // events. Each fills a bank.
    let mut stack = 0;
    for boot in 1..=3 {
        let (mut faults, mut failures) = (0, Ok(0));
        let used = meter.measure(|| {
            failures = boot_and_run(FLASH, 9000.0 + boot as f32, &mut |_| {
                faults += 1;
                (faults <= 140).then_some(Reading::new(u64::from(faults) * 30, faults))
            });
            failures
        });
        assert!(failures == Ok(140 * boot), "the history was lost");
        stack = stack.max(used.stack);
    }
    hprintln!("controller.stack: {}", stack);
    meter::finish()
}
