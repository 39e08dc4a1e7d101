//! Simulated chips whose power fails after a chosen number of bytes.

use std::task::Poll;

use embedded_hal::i2c::{self, ErrorKind, I2c, NoAcknowledgeSource, Operation};
use embedded_storage_async::nor_flash::{self, NorFlash, NorFlashErrorKind, ReadNorFlash};

/// Bytes, and how many more can be changed before the power fails.
#[derive(Clone)]
pub(crate) struct Cells {
    bytes: Vec<u8>,
    pub(crate) budget: usize,
}

impl Cells {
    fn blank(len: usize) -> Self {
        Self {
            bytes: vec![0xFF; len],
            budget: usize::MAX,
        }
    }

    fn set(&mut self, address: usize, byte: u8) -> Option<()> {
        self.budget = self.budget.checked_sub(1)?;
        self.bytes[address] = byte;
        Some(())
    }
}

/// A 24C32. A write wraps around inside its page, and the chip is busy after it.
#[derive(Clone)]
pub(crate) struct I2cEeprom {
    pub(crate) cells: Cells,
    busy: u32,
}

impl I2cEeprom {
    pub(crate) fn blank() -> Self {
        Self {
            cells: Cells::blank(4096),
            busy: 0,
        }
    }
}

impl i2c::ErrorType for I2cEeprom {
    type Error = ErrorKind;
}

impl I2c for I2cEeprom {
    fn transaction(&mut self, chip: u8, operations: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        if chip != 0x50 || self.busy > 0 {
            self.busy = self.busy.saturating_sub(1);
            return Err(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address));
        }
        let [Operation::Write([high, low]), rest @ ..] = operations else {
            return Err(ErrorKind::Other);
        };
        let address = usize::from(u16::from_be_bytes([*high, *low])) % 4096;
        let page = address & !31;
        match rest {
            [] => {}
            [Operation::Read(out)] => {
                out.copy_from_slice(&self.cells.bytes[address..][..out.len()])
            }
            [Operation::Write(bytes)] => {
                for (at, &byte) in (address..).zip(*bytes) {
                    if self.cells.set(page + at % 32, byte).is_none() {
                        // A cut can spoil the rest of the page, even bytes that were not sent.
                        self.cells.bytes[page + at % 32..page + 32].fill(0x3C);
                        return Err(ErrorKind::Bus);
                    }
                }
                self.busy = 3;
            }
            _ => return Err(ErrorKind::Other),
        }
        Ok(())
    }
}

/// NOR flash with words of 8 bytes and pages of 512, whose every operation has to be waited for.
#[derive(Clone)]
pub(crate) struct AsyncFlash(pub(crate) Cells);

impl AsyncFlash {
    pub(crate) fn blank() -> Self {
        Self(Cells::blank(2048))
    }
}

async fn wait() {
    let mut is_ready = false;
    let ready_next_time = std::future::poll_fn(|_| match std::mem::replace(&mut is_ready, true) {
        true => Poll::Ready(()),
        false => Poll::Pending,
    });
    ready_next_time.await;
}

impl nor_flash::ErrorType for AsyncFlash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for AsyncFlash {
    const READ_SIZE: usize = 4;

    async fn read(&mut self, offset: u32, out: &mut [u8]) -> Result<(), Self::Error> {
        assert_eq!((offset % 4, out.len() % 4), (0, 0));
        wait().await;
        out.copy_from_slice(&self.0.bytes[offset as usize..][..out.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.0.bytes.len()
    }
}

impl NorFlash for AsyncFlash {
    const WRITE_SIZE: usize = 8;
    const ERASE_SIZE: usize = 512;

    async fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        assert_eq!((from % 512, to % 512), (0, 0));
        wait().await;
        let erased = (from..to).try_for_each(|at| self.0.set(at as usize, 0xFF));
        erased.ok_or(NorFlashErrorKind::Other)
    }

    async fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        assert_eq!((offset % 8, bytes.len() % 8), (0, 0));
        wait().await;
        let written = (offset as usize..).zip(bytes).try_for_each(|(at, &byte)| {
            assert_eq!(self.0.bytes[at], 0xFF, "it was not erased");
            self.0.set(at, byte)
        });
        written.ok_or(NorFlashErrorKind::Other)
    }
}
