//! Reads both banks without changing them, and judges what they hold.

use super::found::Found;
use super::label;
use super::record::{Body, COPIES, Record, SHORT, Tail};
use super::region::{AnyRegion, Bank, Cursor, Litter};
use super::stop::Stop;
use super::unlabelled;

/// What one bank holds.
#[derive(Clone, Copy)]
pub(super) struct BankScan {
    /// The end of the records that follow each other from the first, with none missing.
    pub(super) tail: Tail,
    /// Whether those include a commit.
    pub(super) committed: bool,
    /// Whether a torn or damaged item follows the last sound one.
    pub(super) torn: bool,
    /// How many attempts to leave this bank have failed.
    pub(super) failures: usize,
    /// The highest generation on any record.
    begun: u32,
    /// The highest generation that a record shows to have been committed, in either bank.
    proven: u32,
    labels: usize,
    /// A label is for another layout, or is not on the bank's first page.
    mismatched: bool,
    newer: bool,
    unknown: bool,
    /// A record is missing for certain.
    gap: bool,
    /// The readable copies of the tail's last record.
    copies: usize,
    /// An earlier record has only one readable copy.
    thin: bool,
}

impl BankScan {
    pub(super) const BLANK: Self = Self {
        tail: Tail::empty(Bank::First, 0),
        committed: false,
        torn: false,
        failures: 0,
        begun: 0,
        proven: 0,
        labels: 0,
        mismatched: false,
        newer: false,
        unknown: false,
        gap: false,
        copies: 0,
        thin: false,
    };

    /// Fills a blank scan.
    #[inline(never)]
    fn read(&mut self, region: &AnyRegion<'_>, bank: Bank) {
        let (mut cursor, mut buffer, mut record) = (Cursor::start(bank), [0; _], Record::BLANK);
        let (mut litter, mut second_copy) = (Litter::default(), 0);
        (self.tail.cursor, self.copies) = (cursor, COPIES);
        while let Some(item) = region.next(&mut cursor, &mut buffer, &mut litter) {
            self.tail.cursor = cursor;
            match label::version(item) {
                Some(label::VERSION) => {
                    self.mismatched |= *item != label::of(region) || cursor.page > 0;
                    self.labels += 1;
                }
                Some(_) => self.newer = true,
                None if record.read(item) => self.note(&record),
                // It has a good checksum, but this version would not have written it.
                None => self.unknown = true,
            }
            // A lone copy with no litter before it was the first, and the second may be damaged.
            let is_first = self.copies == 1 && litter.words == 0;
            second_copy = if is_first {
                region.item_size(item.len())
            } else {
                0
            };
            litter = Litter::default();
        }
        // A power cut leaves at most one copy of one event. That is all but always 4 bytes short
        // of the longest, which leaves room for a bad word beside it. Two copies take more.
        let excused = second_copy + region.item_size(SHORT - 4) + region.word;
        self.torn = litter.words > 0;
        self.gap |= litter.words * region.word > excused;
        self.newer |= self.unknown && self.labels > 0;
    }

    #[inline(never)]
    fn note(&mut self, record: &Record) {
        let (generation, index, body) = (record.generation, record.index, &record.body);
        self.begun = self.begun.max(generation);
        if !matches!(body, Body::Chunk(_)) {
            self.proven = self.proven.max(generation);
        }
        let tail = &mut self.tail;
        if tail.records == 0 {
            tail.generation = generation;
        }
        if matches!(body, Body::Retired) || generation != tail.generation || index > tail.records {
            self.gap = true;
        } else if matches!(body, Body::Failed) {
            self.failures += 1;
        } else if !self.gap {
            if index == tail.records {
                tail.records += 1;
                self.thin |= self.copies < COPIES;
                self.copies = 0;
                self.committed |= matches!(body, Body::Commit);
            }
            self.copies += 1;
        }
    }

    fn is_flawless(&self) -> bool {
        !self.torn && !self.thin && self.labels.min(self.copies) >= COPIES && self.failures == 0
    }

    /// Of two banks, the one with the higher rank is the active one.
    #[inline(never)]
    fn rank(&self) -> u64 {
        let committed = if self.committed {
            1 << 32 | u64::from(self.tail.generation)
        } else {
            0
        };
        u64::from(self.newer) << 35
            | u64::from(self.mismatched) << 34
            | committed << 1
            | u64::from(self.labels > 0)
    }
}

/// What both banks hold.
pub(super) struct Verdict<'a> {
    pub(super) found: Found,
    /// The bank that must not be erased: one that this firmware cannot read, or else the one with
    /// the latest committed snapshot.
    pub(super) active: &'a BankScan,
    pub(super) spare: &'a BankScan,
}

impl<'a> Verdict<'a> {
    /// Reads the banks into two blank scans.
    pub(super) fn of(
        region: &AnyRegion<'_>,
        [first, second]: &'a mut [BankScan; 2],
    ) -> Result<Self, Stop> {
        first.read(region, Bank::First);
        second.read(region, Bank::Second);
        // If the banks rank the same, a new history goes to the first.
        let (active, spare) = if first.rank() > second.rank() {
            (first, second)
        } else {
            (second, first)
        };
        let proven = active.proven.max(spare.proven);
        let found = if active.newer {
            Found::Newer
        } else if active.mismatched {
            Found::Mismatched
        } else if active.labels + spare.labels == 0 {
            unlabelled::judge(region)?
        } else if proven == 0 && active.begun.max(spare.begun) <= 1 {
            Found::Unfinished
        } else if !active.committed || active.gap || active.tail.generation < proven {
            Found::Damaged
        } else if active.failures >= COPIES {
            Found::WornOut
        } else if active.is_flawless() && spare.begun <= active.tail.generation {
            Found::Intact
        } else {
            // Half-programmed bits may read differently tomorrow, so nothing is added after them.
            Found::Recovered
        };
        match region.read_error.get() {
            // A few unreadable words are damage. A flash that gives no word at all has failed.
            Some(kind) if !region.responds() => Err(Stop::Flash(kind)),
            _ => Ok(Self {
                found,
                active,
                spare,
            }),
        }
    }

    /// The highest generation that has been used.
    pub(super) fn generation(&self) -> u32 {
        self.active.begun.max(self.spare.begun)
    }
}
