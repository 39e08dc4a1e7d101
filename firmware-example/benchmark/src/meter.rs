//! Counts the instructions and the stack that a call takes in QEMU, and ends the run.
//!
//! It has a panic handler, so it is not part of the library. Each program that runs includes it.

use core::arch::asm;
use core::hint::black_box;
use core::panic::PanicInfo;

use cortex_m::peripheral::{SYST, syst::SystClkSource};
use cortex_m_semihosting::{debug, hprintln};

const TICK_MASK: u32 = 0x00FF_FFFF;
const PAINT: u32 = 0xC5C5_5C5C;
const PAINTED_WORDS: usize = 2816;

/// What one call took.
#[derive(Clone, Copy, Default)]
pub struct Use {
    pub instructions: u32,
    pub stack: u32,
}

impl Use {
    pub fn max(self, other: Self) -> Self {
        Self {
            instructions: self.instructions.max(other.instructions),
            stack: self.stack.max(other.stack),
        }
    }
}

/// Under `-icount`, SysTick advances with the instructions executed and with nothing else.
pub struct Meter {
    ticks_per_million: u64,
}

impl Meter {
    pub fn take() -> Self {
        let mut timer = cortex_m::Peripherals::take().expect("taken once").SYST;
        timer.set_clock_source(SystClkSource::Core);
        timer.set_reload(TICK_MASK);
        timer.clear_current();
        timer.enable_counter();
        // SAFETY: the loop touches one register and the flags.
        let million = || unsafe {
            asm!("2: subs {0}, #1", "bne 2b", inout(reg) 500_000u32 => _, options(nomem, nostack));
        };
        Self {
            ticks_per_million: ticks(&mut { million }).into(),
        }
    }

    /// Measures `call`, which must succeed. Its result stays on the stack that is measured.
    pub fn measure<T, E>(&self, mut call: impl FnMut() -> Result<T, E>) -> Use {
        let mut succeeded = false;
        let (ticks, stack) = painted(&mut || succeeded = black_box(&call()).is_ok());
        assert!(succeeded, "the call failed");
        Use {
            instructions: self.instructions(ticks),
            stack,
        }
    }

    /// The instructions that so many `ticks` stand for.
    pub fn instructions(&self, ticks: u32) -> u32 {
        (u64::from(ticks & TICK_MASK) * 1_000_000 / self.ticks_per_million) as u32
    }
}

#[inline(always)]
fn ticks(call: &mut dyn FnMut()) -> u32 {
    let start = SYST::get_current();
    black_box(call)();
    start.wrapping_sub(SYST::get_current()) & TICK_MASK
}

/// The ticks that `call` takes, and the bytes of stack that it writes to.
#[inline(never)]
fn painted(call: &mut dyn FnMut()) -> (u32, u32) {
    let top: *mut u32;
    // SAFETY: nothing lives below the stack pointer, there are no interrupts, and the loops call
    // nothing. The program's frames and this paint fit in the RAM.
    unsafe {
        asm!("mov {}, sp", out(reg) top, options(nomem, nostack));
        let mut depth = PAINTED_WORDS;
        while depth > 0 {
            top.sub(depth).write_volatile(PAINT);
            depth -= 1;
        }
        let ticks = ticks(call);
        depth = PAINTED_WORDS;
        while depth > 0 && top.sub(depth).read_volatile() == PAINT {
            depth -= 1;
        }
        assert!(depth < PAINTED_WORDS, "the stack went past the paint");
        (ticks, 4 * depth as u32)
    }
}

/// Ends the run with success.
pub fn finish() -> ! {
    stop(debug::EXIT_SUCCESS)
}

fn stop(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}

#[panic_handler]
fn panic(info: &PanicInfo<'_>) -> ! {
    hprintln!("{}", info);
    stop(debug::EXIT_FAILURE)
}
