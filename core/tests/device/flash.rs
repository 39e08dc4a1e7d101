// A NOR flash that panics when the `embedded-storage` contract is broken. Doc examples, fuzz
// targets and the host's tests include this file too.

use embedded_storage::nor_flash::{
    ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash, check_erase, check_read, check_write,
};

/// A call that changed the flash.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Change {
    Write { at: usize, bytes: Vec<u8> },
    Erase { at: usize },
}

/// What a flash has been through. Clones of a `Flash` share it.
#[derive(Debug, Default)]
pub(crate) struct Chip {
    pub(crate) bytes: Vec<u8>,
    /// Per word, whether it was written since its erase.
    written: Vec<bool>,
    pub(crate) changes: Vec<Change>,
    /// How many more changes work. The rest return errors.
    pub(crate) changes_left: Option<usize>,
    /// A worn byte that stays erased.
    pub(crate) stuck: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Flash<const WORD: usize, const PAGE: usize>(
    std::rc::Rc<std::cell::RefCell<Chip>>,
);

impl<const WORD: usize, const PAGE: usize> Flash<WORD, PAGE> {
    pub(crate) fn blank(pages: usize) -> Self {
        Self::holding(vec![0xFF; pages * PAGE])
    }

    pub(crate) fn holding(bytes: Vec<u8>) -> Self {
        let written = vec![false; bytes.len() / WORD];
        Self(std::rc::Rc::new(
            Chip {
                bytes,
                written,
                ..Chip::default()
            }
            .into(),
        ))
    }

    pub(crate) fn chip(&self) -> std::cell::RefMut<'_, Chip> {
        self.0.borrow_mut()
    }

    fn note(&self, change: Change) -> Result<(), NorFlashErrorKind> {
        let mut chip = self.chip();
        if let Some(left) = &mut chip.changes_left {
            *left = left.checked_sub(1).ok_or(NorFlashErrorKind::Other)?;
        }
        chip.changes.push(change);
        Ok(())
    }
}

impl<const WORD: usize, const PAGE: usize> ErrorType for Flash<WORD, PAGE> {
    type Error = NorFlashErrorKind;
}

impl<const WORD: usize, const PAGE: usize> ReadNorFlash for Flash<WORD, PAGE> {
    const READ_SIZE: usize = WORD;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        check_read(self, offset, bytes.len()).expect("a read is aligned and in range");
        bytes.copy_from_slice(&self.chip().bytes[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.chip().bytes.len()
    }
}

impl<const WORD: usize, const PAGE: usize> NorFlash for Flash<WORD, PAGE> {
    const WRITE_SIZE: usize = WORD;
    const ERASE_SIZE: usize = PAGE;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        check_erase(self, from, to).expect("an erase is aligned and in range");
        for at in (from as usize..to as usize).step_by(PAGE) {
            self.note(Change::Erase { at })?;
            self.chip().bytes[at..at + PAGE].fill(0xFF);
            self.chip().written[at / WORD..(at + PAGE) / WORD].fill(false);
        }
        Ok(())
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        check_write(self, offset, bytes.len()).expect("a write is aligned and in range");
        let (at, end) = (offset as usize, offset as usize + bytes.len());
        self.note(Change::Write {
            at,
            bytes: bytes.to_vec(),
        })?;
        let chip = &mut *self.chip();
        let written = &mut chip.written[at / WORD..end / WORD];
        let erased = chip.bytes[at..end].iter().all(|&byte| byte == 0xFF);
        assert!(
            erased && !written.contains(&true),
            "a word at {at} is written twice"
        );
        written.fill(true);
        chip.bytes[at..end].copy_from_slice(bytes);
        if let Some(stuck) = chip.stuck.filter(|stuck| (at..end).contains(stuck)) {
            chip.bytes[stuck] = 0xFF;
        }
        Ok(())
    }
}
