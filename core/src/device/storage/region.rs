//! Two banks of pages that hold checksummed items.
//!
//! No part of a page is trusted. A write goes only where the flash reads as erased, and is read
//! back. A read looks for a sound item at every word, so it gets past whatever is not one. A word
//! that the driver cannot read is neither erased nor part of an item.

use core::array;
use core::cell::{Cell, RefCell};
use core::ops::Range;

use embedded_storage::nor_flash::{NorFlash, NorFlashErrorKind};

use super::driver::{Driver, Shared};
use super::frame::{self, Buffer, ERASED, HEADER, MAX_WORD, Pattern};
use super::stop::Stop;

const MIN_PAGE: usize = 256;

/// What goes to or comes from the driver in one call. Some drivers need it aligned to their word.
#[repr(align(32))]
struct Piece([u8; MAX_WORD]);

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

/// How a stretch of flash differs from a [`Pattern`].
#[derive(Clone, Copy, Default)]
pub(super) struct Flaws {
    /// The bits that are 0 and should be 1, and those that are 1 and should be 0.
    pub(super) zeros: u32,
    pub(super) ones: u32,
    /// The words that cannot be read.
    pub(super) unreadable: u32,
}

impl Flaws {
    pub(super) fn total(&self) -> u32 {
        self.zeros + self.ones + self.unreadable
    }
}

/// Why one copy of an item was not written.
pub(super) enum Miss {
    /// The bank has no room for it.
    Full,
    /// Its place was not erased, and was passed over.
    Occupied,
    /// The write failed, or did not read back. It may have left litter.
    Spoiled(Stop),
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

    /// Whether any range of this type of flash can work.
    const SUITS: bool = MAX_WORD.is_multiple_of(S::READ_SIZE)
        && MAX_WORD.is_multiple_of(S::WRITE_SIZE)
        && S::ERASE_SIZE >= MIN_PAGE
        && S::ERASE_SIZE.is_multiple_of(Self::WORD);

    /// How many items of `len` bytes a bank holds. For a constant range, this is a constant.
    #[inline(always)]
    pub(super) fn items_in_bank(range: &Range<u32>, len: usize) -> usize {
        let room = S::ERASE_SIZE.saturating_sub(2 * Self::WORD);
        let pages = range.len().checked_div(2 * S::ERASE_SIZE).unwrap_or(0);
        pages
            * room
                .checked_div(frame::item_size(len, Self::WORD))
                .unwrap_or(0)
    }

    /// A range that cannot work gives a region with no pages.
    #[inline(always)]
    pub(super) fn new(flash: S, range: Range<u32>) -> Self {
        let suits = Self::SUITS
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
        frame::item_size(len, self.word)
    }

    /// Whether an item of `len` bytes fits between `cursor` and the end of its page.
    #[inline(never)]
    pub(super) fn fits(&self, cursor: &Cursor, len: usize) -> bool {
        cursor.used + self.item_size(len) <= self.page_room()
    }

    /// Whether `count` items of `len` bytes fit between `cursor` and the end of its bank.
    pub(super) fn has_room(&self, mut cursor: Cursor, len: usize, count: usize) -> bool {
        (0..count).all(|_| self.take_place(&mut cursor, len).is_some())
    }

    /// Moves `cursor` past the next place for an item of `len` bytes, and gives its address.
    #[inline(never)]
    fn take_place(&self, cursor: &mut Cursor, len: usize) -> Option<usize> {
        let fits = self.fits(cursor, len);
        if cursor.page + usize::from(!fits) >= self.pages {
            return None;
        } else if !fits {
            cursor.next_page();
        }
        let address = self.item_address(cursor);
        cursor.used += self.item_size(len);
        Some(address)
    }

    /// Tries to write one copy of an item, and moves the cursor past its place.
    #[inline(never)]
    pub(super) fn push(&self, cursor: &mut Cursor, item: &[u8]) -> Result<(), Miss> {
        (self.between_steps)();
        let address = self.take_place(cursor, item.len()).ok_or(Miss::Full)?;
        let framed = &Pattern::of_item(item, self.word);
        if cursor.used == framed.len && self.is_all(ERASED, address - self.word, self.word) {
            // Nothing reads the marker back but a first start, which can do without it.
            let _ = self.write(address - self.word, &Pattern::fill(0, self.word));
        }
        if !self.is_all(ERASED, address, framed.len) {
            return Err(Miss::Occupied);
        }
        self.write(address, framed).map_err(Miss::Spoiled)?;
        let mut flaws = Flaws::default();
        self.compare(address, framed, &mut flaws);
        (flaws.total() == 0)
            .then_some(())
            .ok_or(Miss::Spoiled(Stop::WornOut))
    }

    /// Reads the first sound item from `cursor` on into `buffer`, and gives it. The cursor
    /// is left after it, and `litter` has counted what was passed on the way.
    #[inline(never)]
    pub(super) fn next<'a>(
        &self,
        cursor: &mut Cursor,
        buffer: &'a mut Buffer,
        litter: &mut Litter,
    ) -> Option<&'a [u8]> {
        (self.between_steps)();
        while cursor.page < self.pages {
            if cursor.used >= self.page_room() {
                (self.between_steps)();
                cursor.next_page();
                litter.note(true);
                continue;
            }
            // No header starts with an erased word.
            let erased = self.is_all(ERASED, self.item_address(cursor), self.word);
            if !erased && let Some(len) = self.item_at(cursor, buffer) {
                cursor.used += self.item_size(len);
                return buffer.get(..len);
            }
            litter.note(erased);
            cursor.used += self.word;
        }
        None
    }

    #[inline(never)]
    fn item_at(&self, cursor: &Cursor, buffer: &mut Buffer) -> Option<usize> {
        let (mut address, piece) = (self.item_address(cursor), &mut Piece([0; _]));
        self.fits(cursor, 0).then_some(())?;
        let header = *self.read(address, piece, HEADER)?.first_chunk()?;
        let len = frame::length(&header).filter(|&len| self.fits(cursor, len))?;
        address += self.item_size(0);
        let item = buffer.get_mut(..len)?;
        for part in item.chunks_mut(MAX_WORD) {
            let words = self.read(address, piece, part.len())?;
            (part.iter_mut().zip(words)).for_each(|(place, &byte)| *place = byte);
            address += MAX_WORD;
        }
        (frame::header(item) == header).then_some(len)
    }

    /// Erases a bank, last page first, so that its label goes last. One page at a time lets
    /// interrupts in on chips that halt for an erase.
    #[inline(never)]
    pub(super) fn erase(&self, bank: Bank) -> Result<(), Stop> {
        for page in (0..self.pages).rev() {
            let mut address = self.address(bank, page);
            let end = address + self.page_size;
            let outcome = self.driver.erase(address as u32, end as u32);
            (self.between_steps)();
            let (mut litter, mut clean, mut zeros) = (Litter::default(), true, true);
            while address < end {
                let erased = self.is_all(ERASED, address, self.word);
                litter.note(erased);
                clean &= erased;
                zeros = zeros && self.is_all(0, address, self.word);
                address += self.word;
            }
            match outcome {
                // A driver that checks its erase reports a lone bad word, which does no harm.
                Err(kind) if clean || litter.words > 0 => return Err(Stop::Flash(kind)),
                _ if zeros => return Err(Stop::ErasesToZero),
                _ if litter.words > 0 => return Err(Stop::WornOut),
                _ => {}
            }
        }
        Ok(())
    }

    /// Whether any page's first word can be read.
    pub(super) fn responds(&self) -> bool {
        let piece = &mut Piece([0; _]);
        (0..2 * self.pages).any(|page| {
            self.read(self.address(Bank::First, page), piece, 1)
                .is_some()
        })
    }

    pub(super) fn address(&self, bank: Bank, page: usize) -> usize {
        self.start as usize + (bank as usize * self.pages + page) * self.page_size
    }

    /// `pattern` must be a whole number of words.
    #[inline(never)]
    pub(super) fn write(&self, address: usize, pattern: &Pattern<'_>) -> Result<(), Stop> {
        let mut done = 0;
        while done < pattern.len {
            let piece = Piece(array::from_fn(|at| pattern.byte(done + at)));
            let bytes = piece.0.get(..pattern.len - done).unwrap_or(&piece.0);
            (self.driver.write((address + done) as u32, bytes)).map_err(Stop::Flash)?;
            done += MAX_WORD;
        }
        Ok(())
    }

    /// The words that hold `len` bytes from `address` on, if they can be read.
    #[inline(never)]
    fn read<'a>(&self, address: usize, piece: &'a mut Piece, len: usize) -> Option<&'a [u8]> {
        let words = piece.0.get_mut(..frame::padded(len, self.word))?;
        if let Err(kind) = self.driver.read(address as u32, words) {
            self.read_error.set(Some(kind));
            return None;
        }
        Some(words)
    }

    /// Most reads are this, so it is kept fast.
    #[inline(never)]
    fn is_all(&self, fill: u8, mut address: usize, len: usize) -> bool {
        let (piece, end) = (&mut Piece([0; _]), address + len);
        while address < end {
            let word = self.read(address, piece, self.word);
            if !word.is_some_and(|word| word.iter().all(|&byte| byte == fill)) {
                return false;
            }
            address += self.word;
        }
        true
    }

    /// Adds to `flaws` how the flash at `address` differs from `pattern`.
    #[inline(never)]
    pub(super) fn compare(&self, address: usize, pattern: &Pattern<'_>, flaws: &mut Flaws) {
        let (piece, mut at) = (&mut Piece([0; _]), 0);
        while at < pattern.len {
            if let Some(word) = self.read(address + at, piece, self.word) {
                for (&byte, at) in word.iter().zip(at..) {
                    let (mut wrong, mut byte) = (byte ^ pattern.byte(at), byte);
                    while wrong != 0 {
                        flaws.ones += u32::from(wrong & byte & 1);
                        flaws.zeros += u32::from(wrong & !byte & 1);
                        (wrong, byte) = (wrong >> 1, byte >> 1);
                    }
                }
            } else {
                flaws.unreadable += 1;
            }
            at += self.word;
        }
    }

    fn item_address(&self, cursor: &Cursor) -> usize {
        self.address(cursor.bank, cursor.page) + self.word + cursor.used
    }

    /// Items take neither the first word of a page nor its last.
    fn page_room(&self) -> usize {
        self.page_size - 2 * self.word
    }
}

const fn larger(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}
