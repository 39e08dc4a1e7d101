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
    pub(crate) stuck: Vec<Stuck>,
    /// Addresses in words that give an error when they are read, as with ECC.
    pub(crate) unreadable: Vec<usize>,
    /// The same, until their page is erased.
    pub(crate) torn: Vec<usize>,
    /// Whether the driver reports an error when a write or an erase does not read back.
    pub(crate) verifies: bool,
    /// How many more pages can be erased. Later erases leave the page as it is.
    pub(crate) erases_left: Option<usize>,
}

/// Bits of one byte that always have the same value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stuck {
    pub(crate) at: usize,
    pub(crate) mask: u8,
    pub(crate) high: bool,
}

impl Chip {
    pub(crate) fn stick(&mut self, bits: Stuck) {
        self.stuck.push(bits);
        self.settle();
    }

    pub(crate) fn erases(&self) -> usize {
        let is_erase = |change: &&Change| matches!(change, Change::Erase { .. });
        self.changes.iter().filter(is_erase).count()
    }

    fn settle(&mut self) {
        for &Stuck { at, mask, high } in &self.stuck {
            self.bytes[at] = self.bytes[at] & !mask | if high { mask } else { 0 };
        }
    }

    fn verify(&mut self, at: usize, goal: &[u8]) -> Result<(), NorFlashErrorKind> {
        self.settle();
        if self.verifies && self.bytes[at..][..goal.len()] != *goal {
            return Err(NorFlashErrorKind::Other);
        }
        Ok(())
    }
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
        assert_eq!(
            bytes.as_ptr().addr() % WORD.max(4),
            0,
            "a buffer is aligned"
        );
        let (chip, range) = (self.chip(), offset as usize..offset as usize + bytes.len());
        if (chip.unreadable.iter().chain(&chip.torn)).any(|at| range.contains(at)) {
            return Err(NorFlashErrorKind::Other);
        }
        bytes.copy_from_slice(&chip.bytes[range]);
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
            let chip = &mut *self.chip();
            if chip.erases_left != Some(0) {
                chip.erases_left = chip.erases_left.map(|left| left - 1);
                chip.bytes[at..at + PAGE].fill(0xFF);
                chip.written[at / WORD..(at + PAGE) / WORD].fill(false);
                chip.torn.retain(|torn| torn / PAGE != at / PAGE);
            }
            chip.verify(at, &[0xFF; PAGE])?;
        }
        Ok(())
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        check_write(self, offset, bytes.len()).expect("a write is aligned and in range");
        assert_eq!(
            bytes.as_ptr().addr() % WORD.max(4),
            0,
            "a buffer is aligned"
        );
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
        chip.verify(at, bytes)
    }
}
