//! The user's flash driver, behind a trait that does not name its type.

use core::cell::RefCell;

use embedded_storage::nor_flash::{NorFlash, NorFlashError, NorFlashErrorKind};

type Outcome = Result<(), NorFlashErrorKind>;

pub(crate) trait Driver {
    fn read(&self, address: u32, bytes: &mut [u8]) -> Outcome;
    fn write(&self, address: u32, bytes: &[u8]) -> Outcome;
    fn erase(&self, from: u32, to: u32) -> Outcome;
}

/// A flash that is shared, because a new snapshot is written while the old one is read. It is
/// borrowed for one call to the driver at a time.
#[derive(Debug)]
pub(crate) struct Shared<S>(pub(super) RefCell<S>);

impl<S: NorFlash> Shared<S> {
    fn with(&self, call: impl FnOnce(&mut S) -> Result<(), S::Error>) -> Outcome {
        let flash = self.0.try_borrow_mut();
        call(&mut *flash.map_err(|_| NorFlashErrorKind::Other)?).map_err(|error| error.kind())
    }
}

impl<S: NorFlash> Driver for Shared<S> {
    fn read(&self, address: u32, bytes: &mut [u8]) -> Outcome {
        self.with(|flash| flash.read(address, bytes))
    }

    fn write(&self, address: u32, bytes: &[u8]) -> Outcome {
        self.with(|flash| flash.write(address, bytes))
    }

    fn erase(&self, from: u32, to: u32) -> Outcome {
        self.with(|flash| flash.erase(from, to))
    }
}
