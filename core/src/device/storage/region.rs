//! Two banks of pages that hold checksummed items.
//!
//! No part of a page is trusted. A write goes only where the flash reads as erased, and is read
//! back. A read looks for a sound item at every word, so it gets past whatever is not one. A word
//! that the driver cannot read is neither erased nor part of an item.

use core::cell::{Cell, RefCell};
use core::ops::Range;

use embedded_storage::nor_flash::{NorFlash, NorFlashErrorKind};

use super::driver::{Driver, Shared};
use super::error::Error;
use super::frame::{self, Aligned, Buffer, HEADER, MAX_ITEM, MAX_WORD, Word};

pub(super) const ERASED: u8 = 0xFF;
const MIN_PAGE: usize = 256;

/// An item as it stands in flash: its header and its bytes, each padded to a word.
pub(super) type Framed = Aligned<{ MAX_WORD + MAX_ITEM }>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bank {
    First,
    Second,
}

impl Bank {
    pub(super) fn other(self) -> Self {
        match self {
            Self::First => Self::Second,
            Self::Second => Self::First,
        }
    }
}

/// A place in a bank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cursor {
    pub(super) bank: Bank,
    pub(super) page: usize,
    /// The bytes between the page's first word, which is a marker, and this place.
    pub(super) used: usize,
}

impl Cursor {
    pub(super) const fn start(bank: Bank) -> Self {
        Self {
            bank,
            page: 0,
            used: 0,
        }
    }

    fn next_page(&mut self) {
        (self.page, self.used) = (self.page + 1, 0);
    }
}

/// Counts the words that are not erased, are in no item, and have a neighbour of the same kind.
///
/// Torn and damaged items leave such runs. A stuck bit or an unreadable word stands alone.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Litter {
    pub(super) words: usize,
    run: usize,
}

impl Litter {
    fn note(&mut self, erased: bool) {
        self.run = if erased { 0 } else { self.run + 1 };
        self.words += match self.run {
            0 | 1 => 0,
            2 => 2,
            _ => 1,
        };
    }
}

/// Why one copy of an item was not written.
pub(super) enum Miss {
    /// The bank has no room for it.
    Full,
    /// Its place was not erased, and was passed over.
    Occupied,
    /// The write failed, or did not read back. It may have left litter.
    Spoiled(Error),
}

#[derive(Debug)]
pub(super) struct Region<D: ?Sized> {
    start: u32,
    /// The pages in each bank.
    pub(super) pages: usize,
    pub(super) page_size: usize,
    /// The unit of all reads and writes. It is at least 4, so that most flashes share one layout.
    pub(super) word: usize,
    /// The latest error from a read.
    pub(super) read_error: Cell<Option<NorFlashErrorKind>>,
    /// Called for each item and each page, so that long work lets the application run.
    pub(super) between_steps: fn(),
    driver: D,
}

/// A region of any type of flash.
pub(super) type AnyRegion<'a> = Region<dyn Driver + 'a>;

impl<S: NorFlash> Region<Shared<S>> {
    const WORD: usize = larger(4, larger(S::READ_SIZE, S::WRITE_SIZE));

    /// A range that cannot work gives a region with no pages.
    pub(super) fn new(flash: S, range: Range<u32>) -> Self {
        let sizes = [S::READ_SIZE, S::WRITE_SIZE];
        let suits = sizes.iter().all(|&size| MAX_WORD.is_multiple_of(size))
            && S::ERASE_SIZE >= MIN_PAGE
            && S::ERASE_SIZE.is_multiple_of(Self::WORD)
            && (range.start as usize).is_multiple_of(S::ERASE_SIZE)
            && range.len().is_multiple_of(2 * S::ERASE_SIZE)
            && range.end as usize <= flash.capacity();
        Self {
            start: range.start,
            pages: if suits {
                range.len() / (2 * S::ERASE_SIZE)
            } else {
                0
            },
            page_size: S::ERASE_SIZE,
            word: Self::WORD,
            read_error: Cell::new(None),
            between_steps: || (),
            driver: Shared(RefCell::new(flash)),
        }
    }

    pub(super) fn into_flash(self) -> S {
        self.driver.0.into_inner()
    }
}

impl AnyRegion<'_> {
    /// The flash that an item of `len` bytes takes.
    pub(super) fn item_size(&self, len: usize) -> usize {
        self.padded(HEADER) + self.padded(len)
    }

    /// Whether an item of `len` bytes fits between `cursor` and the end of its page.
    pub(super) fn fits(&self, cursor: Cursor, len: usize) -> bool {
        cursor.used + self.item_size(len) <= self.page_room()
    }

    /// How many items of `len` bytes fit from `cursor` to the end of its bank.
    pub(super) fn room(&self, cursor: Cursor, len: usize) -> usize {
        let Some(later_pages) = self.pages.checked_sub(cursor.page + 1) else {
            return 0;
        };
        let fit = |bytes: usize| bytes.checked_div(self.item_size(len)).unwrap_or(0);
        fit(self.page_room().saturating_sub(cursor.used)) + later_pages * fit(self.page_room())
    }

    /// Lays an item out as it stands in flash.
    pub(super) fn frame<'a>(&self, item: &[u8], framed: &'a mut Framed) -> &'a mut [u8] {
        let (header, front) = (frame::header(item), self.padded(HEADER));
        let bytes = framed.front(self.item_size(item.len()));
        for (at, byte) in bytes.iter_mut().enumerate() {
            *byte = match at.checked_sub(front) {
                None => header.get(at).copied().unwrap_or(ERASED),
                Some(at) => item.get(at).copied().unwrap_or(0),
            };
        }
        bytes
    }

    /// Tries to write one copy of an item, and moves the cursor past its place.
    #[inline(never)]
    pub(super) fn push(&self, cursor: &mut Cursor, item: &[u8]) -> Result<(), Miss> {
        (self.between_steps)();
        if self.room(*cursor, item.len()) == 0 {
            return Err(Miss::Full);
        }
        if !self.fits(*cursor, item.len()) {
            cursor.next_page();
        }
        let mut framed = Framed::EMPTY;
        let address = self.item_address(*cursor);
        if cursor.used == 0 && self.is_erased(address - self.word, self.word) {
            // Nothing reads the marker back but a first start, which can do without it.
            let _ = self.write(address - self.word, framed.front(self.word));
        }
        let bytes = self.frame(item, &mut framed);
        cursor.used += bytes.len();
        if !self.is_erased(address, bytes.len()) {
            return Err(Miss::Occupied);
        }
        self.write(address, bytes).map_err(Miss::Spoiled)?;
        let kept = self.holds(address, bytes.len(), &|at| bytes.get(at).copied());
        kept.then_some(()).ok_or(Miss::Spoiled(Error::WornOut))
    }

    /// Reads the first sound item from `cursor` on into `buffer`, and gives its length. The cursor
    /// is left after it, and `litter` has counted what was passed on the way.
    #[inline(never)]
    pub(super) fn next(
        &self,
        cursor: &mut Cursor,
        buffer: &mut Buffer,
        litter: &mut Litter,
    ) -> Option<usize> {
        (self.between_steps)();
        while cursor.page < self.pages {
            if cursor.used >= self.page_room() {
                (self.between_steps)();
                cursor.next_page();
                litter.note(true);
                continue;
            }
            // No header starts with an erased word.
            let erased = self.is_erased(self.item_address(*cursor), self.word);
            if !erased && let Some(len) = self.item_at(*cursor, buffer) {
                cursor.used += self.item_size(len);
                return Some(len);
            }
            litter.note(erased);
            cursor.used += self.word;
        }
        None
    }

    fn item_at(&self, cursor: Cursor, buffer: &mut Buffer) -> Option<usize> {
        let (address, front) = (self.item_address(cursor), self.padded(HEADER));
        self.fits(cursor, 0).then_some(())?;
        let header = *self.read(address, buffer.front(front))?.first_chunk()?;
        let len = frame::length(&header).filter(|&len| self.fits(cursor, len))?;
        let item = self.read(address + front, buffer.front(self.padded(len)))?;
        (frame::header(item.get(..len)?) == header).then_some(len)
    }

    /// Shows `visit` each word of a page that can be read, or `None`, with its offset in the page.
    pub(super) fn words(
        &self,
        bank: Bank,
        page: usize,
        visit: &mut dyn FnMut(usize, Option<&[u8]>),
    ) {
        (self.between_steps)();
        let (address, mut word, mut offset) = (self.address(bank, page), Word::EMPTY, 0);
        while offset < self.page_size {
            visit(offset, self.read(address + offset, word.front(self.word)));
            offset += self.word;
        }
    }

    /// Erases a bank, last page first, so that its label goes last. One page at a time lets
    /// interrupts in on chips that halt for an erase.
    pub(super) fn erase(&self, bank: Bank) -> Result<(), Error> {
        (0..self.pages).rev().try_for_each(|page| {
            let from = self.address(bank, page);
            let outcome = (self.driver).erase(from as u32, (from + self.page_size) as u32);
            let (mut litter, mut clean, mut zeros) = (Litter::default(), true, true);
            self.words(bank, page, &mut |_, word| {
                let is_all = |fill| word.is_some_and(|word| word.iter().all(|&byte| byte == fill));
                litter.note(is_all(ERASED));
                clean &= is_all(ERASED);
                zeros &= is_all(0);
            });
            match outcome {
                // A driver that checks its erase reports a lone bad word, which does no harm.
                Err(kind) if clean || litter.words > 0 => Err(Error::Flash(kind)),
                _ if zeros => Err(Error::ErasesToZero),
                _ if litter.words > 0 => Err(Error::WornOut),
                _ => Ok(()),
            }
        })
    }

    /// Whether any page's first word can be read.
    pub(super) fn responds(&self) -> bool {
        let mut word = Word::EMPTY;
        (0..2 * self.pages).any(|page| {
            let address = self.address(Bank::First, page);
            self.read(address, word.front(self.word)).is_some()
        })
    }

    pub(super) fn address(&self, bank: Bank, page: usize) -> usize {
        self.start as usize + (bank as usize * self.pages + page) * self.page_size
    }

    /// `bytes` must be the front of an [`Aligned`] buffer.
    pub(super) fn write(&self, address: usize, bytes: &[u8]) -> Result<(), Error> {
        let written = self.driver.write(address as u32, bytes);
        written.map_err(Error::Flash)
    }

    fn read<'a>(&self, address: usize, bytes: &'a mut [u8]) -> Option<&'a [u8]> {
        if let Err(kind) = self.driver.read(address as u32, bytes) {
            self.read_error.set(Some(kind));
            return None;
        }
        Some(bytes)
    }

    fn is_erased(&self, address: usize, len: usize) -> bool {
        self.holds(address, len, &|_| Some(ERASED))
    }

    /// Whether the `len` bytes at `address` are what is `expected` at each offset.
    #[inline(never)]
    fn holds(&self, address: usize, len: usize, expected: &dyn Fn(usize) -> Option<u8>) -> bool {
        let (mut word, mut start) = (Word::EMPTY, 0);
        while start < len {
            let Some(bytes) = self.read(address + start, word.front(self.word)) else {
                return false;
            };
            if (bytes.iter().zip(start..len)).any(|(&byte, at)| Some(byte) != expected(at)) {
                return false;
            }
            start += self.word;
        }
        true
    }

    fn item_address(&self, cursor: Cursor) -> usize {
        self.address(cursor.bank, cursor.page) + self.word + cursor.used
    }

    /// Items take neither the first word of a page nor its last.
    fn page_room(&self) -> usize {
        self.page_size - 2 * self.word
    }

    /// A word is a power of two.
    fn padded(&self, len: usize) -> usize {
        (len + self.word - 1) & !(self.word - 1)
    }
}

const fn larger(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}
