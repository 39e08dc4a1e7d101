//! The storage pages of `memory.x`, through the nRF51's flash controller.
//!
//! The CPU halts while a word is written (46 µs) or a page erased (22 ms). Writes must be whole,
//! aligned words, and writing and erasing must never be enabled together.

use embedded_storage::nor_flash::{
    ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash, check_erase, check_read, check_write,
};
use nrf51_hal::pac::{NVMC, nvmc::config::WEN_A as Mode};

unsafe extern "C" {
    safe static _storage_start: [u8; 0];
    safe static _storage_end: [u8; 0];
}

pub struct Flash(NVMC);

impl Flash {
    pub fn new(nvmc: NVMC) -> Self {
        Self(nvmc)
    }

    fn address(offset: u32) -> usize {
        (&raw const _storage_start).addr() + offset as usize
    }

    /// Runs one operation in `mode`, and leaves the flash read-only.
    fn operate(&mut self, mode: Mode, operation: impl FnOnce(&NVMC)) {
        let wait = || while self.0.ready.read().ready().is_busy() {};
        self.0.config.write(|w| w.wen().variant(mode));
        wait();
        operation(&self.0);
        wait();
        self.0.config.write(|w| w.wen().ren());
    }
}

impl ErrorType for Flash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        check_read(self, offset, bytes.len())?;
        for (byte, address) in bytes.iter_mut().zip(Self::address(offset)..) {
            // SAFETY: the address is in the storage pages, which hold no Rust value.
            *byte = unsafe { (address as *const u8).read_volatile() };
        }
        Ok(())
    }

    fn capacity(&self) -> usize {
        (&raw const _storage_end).addr() - Self::address(0)
    }
}

impl NorFlash for Flash {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = 1024;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        check_erase(self, from, to)?;
        for page in (Self::address(from)..Self::address(to)).step_by(Self::ERASE_SIZE) {
            self.operate(Mode::EEN, |nvmc| {
                // SAFETY: the page is one of the storage pages.
                nvmc.erasepage().write(|w| unsafe { w.bits(page as u32) })
            });
        }
        Ok(())
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        check_write(self, offset, bytes.len())?;
        let addresses = (Self::address(offset)..).step_by(Self::WRITE_SIZE);
        for (&word, address) in bytes.as_chunks().0.iter().zip(addresses) {
            let word = u32::from_le_bytes(word);
            // SAFETY: the address is an aligned word of the storage pages.
            self.operate(Mode::WEN, |_| unsafe {
                (address as *mut u32).write_volatile(word)
            });
        }
        Ok(())
    }
}
