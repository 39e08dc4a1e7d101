//! Two banks of pages, each page a sequential-storage queue of checksummed items.
//!
//! sequential-storage never gets to erase. It would do so even while reading, to repair a page that
//! looks half erased, and it takes a page for erased if two words of it are. `embedded-storage`
//! leaves the whole page undefined after a cut erase.

use core::cell::RefCell;
use core::ops::{ControlFlow, Range};
use core::pin::pin;
use core::task::{Context, Poll, Waker};

use embedded_storage::nor_flash::{ErrorType, NorFlash, NorFlashError, NorFlashErrorKind};
use embedded_storage_async::nor_flash as asynchronous;
use sequential_storage::cache::{Cache, Uncached};
use sequential_storage::queue::{QueueConfig, QueueStorage};

use super::error::Error;

pub(super) const ERASED: u8 = 0xFF;
/// The largest word that sequential-storage supports.
const MAX_WORD: usize = 32;
const MIN_PAGE: usize = 256;
/// An item's checksum and length.
const HEADER: usize = 8;

/// Room for any item. Some drivers read and write only through aligned buffers.
#[repr(align(4))]
pub(super) struct Buffer(pub(super) [u8; 128]);

impl Buffer {
    pub(super) const EMPTY: Self = Self([0; _]);
}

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

/// Where the next item goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cursor {
    pub(super) bank: Bank,
    pub(super) page: u32,
    /// The bytes that items take in that page.
    pub(super) used: usize,
}

impl Cursor {
    pub(super) fn start(bank: Bank) -> Self {
        Self {
            bank,
            page: 0,
            used: 0,
        }
    }
}

#[derive(Debug)]
pub(super) struct Region<S> {
    /// Shared, because a new snapshot is written while the old one is read. It is borrowed for one
    /// call to the driver at a time.
    flash: RefCell<S>,
    start: u32,
    pages_per_bank: u32,
}

impl<S: NorFlash> Region<S> {
    /// The unit of all reads and writes. It is at least 4, so that most flashes share one layout.
    pub(super) const WORD: usize = larger(4, larger(S::READ_SIZE, S::WRITE_SIZE));
    /// A page's first and last words are sequential-storage's markers.
    const PAGE_ROOM: usize = S::ERASE_SIZE.saturating_sub(2 * Self::WORD);

    pub(super) fn new(flash: S, range: Range<u32>) -> Result<Self, Error> {
        let sizes = [S::READ_SIZE, S::WRITE_SIZE];
        let suits = sizes.iter().all(|&size| MAX_WORD.is_multiple_of(size))
            && S::ERASE_SIZE >= MIN_PAGE
            && S::ERASE_SIZE.is_multiple_of(Self::WORD)
            && (range.start as usize).is_multiple_of(S::ERASE_SIZE)
            && range.len().is_multiple_of(2 * S::ERASE_SIZE)
            && !range.is_empty()
            && range.end as usize <= flash.capacity();
        if !suits {
            return Err(Error::Layout);
        }
        let pages_per_bank = (range.len() / (2 * S::ERASE_SIZE)) as u32;
        Ok(Self {
            flash: RefCell::new(flash),
            start: range.start,
            pages_per_bank,
        })
    }

    pub(super) fn into_flash(self) -> S {
        self.flash.into_inner()
    }

    /// The bytes in both banks.
    pub(super) fn len(&self) -> u32 {
        2 * self.pages_per_bank * S::ERASE_SIZE as u32
    }

    pub(super) fn pages(&self) -> Range<u32> {
        0..self.pages_per_bank
    }

    /// The flash that an item of `len` bytes takes.
    pub(super) const fn item_size(len: usize) -> usize {
        HEADER.next_multiple_of(Self::WORD) + len.next_multiple_of(Self::WORD)
    }

    /// How many items of `len` bytes fit from `cursor` to the end of its bank.
    pub(super) fn room(&self, cursor: Cursor, len: usize) -> usize {
        let later_pages = self.pages_per_bank.saturating_sub(cursor.page + 1) as usize;
        let fit = |bytes: usize| bytes / Self::item_size(len);
        fit(Self::PAGE_ROOM.saturating_sub(cursor.used)) + later_pages * fit(Self::PAGE_ROOM)
    }

    /// Writes an item, checks it and moves the cursor on.
    pub(super) fn push(&self, cursor: &mut Cursor, item: &[u8]) -> Result<(), Error> {
        let size = Self::item_size(item.len());
        if self.room(*cursor, item.len()) == 0 {
            return Err(Error::TooSmall);
        }
        if cursor.used + size > Self::PAGE_ROOM {
            *cursor = Cursor {
                page: cursor.page + 1,
                used: 0,
                ..*cursor
            };
        }
        cursor.used += size;
        let mut queue = self.queue(cursor.bank, cursor.page)?;
        finish(queue.push(item, false))?.ok_or(Error::UNRELIABLE)
    }

    /// Shows `visit` the items of a page that can be read, in order.
    pub(super) fn items(
        &self,
        bank: Bank,
        page: u32,
        visit: &mut dyn FnMut(&[u8]) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>, Error> {
        let (mut queue, mut buffer) = (self.queue(bank, page)?, Buffer::EMPTY);
        let Some(mut items) = finish(queue.iter())? else {
            return Ok(ControlFlow::Continue(()));
        };
        for _ in 0..Self::PAGE_ROOM / Self::item_size(0) {
            let Some(item) = finish(items.next(&mut buffer.0))?.flatten() else {
                break;
            };
            if visit(&item).is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Shows `visit` each word of a page as it is, with its offset in the page.
    pub(super) fn words(
        &self,
        bank: Bank,
        page: u32,
        visit: &mut dyn FnMut(usize, &[u8]),
    ) -> Result<(), Error> {
        let address = self.address(bank, page);
        Driver(&self.flash)
            .read_words(address, S::ERASE_SIZE, visit)
            .map_err(Error::Flash)
    }

    /// Erases a bank, last page first, so that its label goes last. One page at a time lets
    /// interrupts in on chips that halt for an erase.
    pub(super) fn erase(&self, bank: Bank) -> Result<(), Error> {
        self.pages().rev().try_for_each(|page| {
            let (from, to) = (self.address(bank, page), self.address(bank, page + 1));
            Driver(&self.flash)
                .with(|flash| flash.erase(from, to))
                .map_err(Error::Flash)
        })
    }

    fn address(&self, bank: Bank, page: u32) -> u32 {
        self.start + (bank as u32 * self.pages_per_bank + page) * S::ERASE_SIZE as u32
    }

    fn queue(&self, bank: Bank, page: u32) -> Result<Queue<'_, S>, Error> {
        let range = self.address(bank, page)..self.address(bank, page + 1);
        let config = QueueConfig::try_new(range).map_err(|_| Error::Layout)?;
        Ok(QueueStorage::new(
            Driver(&self.flash),
            config,
            Cache::new_uncached(),
        ))
    }
}

const fn larger(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}

type Queue<'a, S> = QueueStorage<Driver<'a, S>, Cache<Uncached, Uncached, Uncached>>;

/// Runs a call to sequential-storage, which over a blocking driver never has to wait. `None` means
/// that the page's contents were in its way.
fn finish<T>(
    call: impl Future<Output = Result<T, sequential_storage::Error<Refusal>>>,
) -> Result<Option<T>, Error> {
    match pin!(call).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(Ok(value)) => Ok(Some(value)),
        Poll::Ready(Err(sequential_storage::Error::Storage {
            value: Refusal::Flash(kind),
            ..
        })) => Err(Error::Flash(kind)),
        Poll::Ready(Err(_)) => Ok(None),
        Poll::Pending => Err(Error::UNRELIABLE),
    }
}

#[derive(Debug)]
enum Refusal {
    Flash(NorFlashErrorKind),
    /// An erase, a write over other data, or a write that did not stick.
    Contents,
}

impl NorFlashError for Refusal {
    fn kind(&self) -> NorFlashErrorKind {
        match self {
            Self::Flash(kind) => *kind,
            Self::Contents => NorFlashErrorKind::Other,
        }
    }
}

/// The flash as sequential-storage sees it: it cannot erase, and every write is checked.
struct Driver<'a, S>(&'a RefCell<S>);

impl<S: NorFlash> Driver<'_, S> {
    fn with<T>(
        &self,
        call: impl FnOnce(&mut S) -> Result<T, S::Error>,
    ) -> Result<T, NorFlashErrorKind> {
        let mut flash = self
            .0
            .try_borrow_mut()
            .map_err(|_| NorFlashErrorKind::Other)?;
        call(&mut flash).map_err(|error| error.kind())
    }

    fn read_words(
        &self,
        address: u32,
        len: usize,
        visit: &mut dyn FnMut(usize, &[u8]),
    ) -> Result<(), NorFlashErrorKind> {
        let mut buffer = Buffer::EMPTY;
        for start in (0..len).step_by(size_of::<Buffer>()) {
            let block = buffer
                .0
                .get_mut(..size_of::<Buffer>().min(len - start))
                .unwrap_or_default();
            self.with(|flash| flash.read(address + start as u32, block))?;
            for (word, bytes) in block.chunks(Region::<S>::WORD).enumerate() {
                visit(start + word * Region::<S>::WORD, bytes);
            }
        }
        Ok(())
    }

    /// Checks the `len` bytes at `address` against what is `expected` at each offset.
    fn check(
        &self,
        address: u32,
        len: usize,
        expected: impl Fn(usize) -> Option<u8>,
    ) -> Result<(), Refusal> {
        let mut same = true;
        self.read_words(address, len, &mut |start, word| {
            same &= word
                .iter()
                .zip(start..len)
                .all(|(&byte, at)| Some(byte) == expected(at));
        })
        .map_err(Refusal::Flash)?;
        if same { Ok(()) } else { Err(Refusal::Contents) }
    }
}

impl<S> ErrorType for Driver<'_, S> {
    type Error = Refusal;
}

impl<S: NorFlash> asynchronous::ReadNorFlash for Driver<'_, S> {
    const READ_SIZE: usize = Region::<S>::WORD;

    async fn read(&mut self, address: u32, bytes: &mut [u8]) -> Result<(), Refusal> {
        self.with(|flash| flash.read(address, bytes))
            .map_err(Refusal::Flash)
    }

    fn capacity(&self) -> usize {
        self.with(|flash| Ok(flash.capacity())).unwrap_or(0)
    }
}

impl<S: NorFlash> asynchronous::NorFlash for Driver<'_, S> {
    const WRITE_SIZE: usize = Region::<S>::WORD;
    const ERASE_SIZE: usize = S::ERASE_SIZE;

    async fn erase(&mut self, _: u32, _: u32) -> Result<(), Refusal> {
        Err(Refusal::Contents)
    }

    async fn write(&mut self, address: u32, bytes: &[u8]) -> Result<(), Refusal> {
        self.check(address, bytes.len(), |_| Some(ERASED))?;
        self.with(|flash| flash.write(address, bytes))
            .map_err(Refusal::Flash)?;
        self.check(address, bytes.len(), |at| bytes.get(at).copied())
    }
}
