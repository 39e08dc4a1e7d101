//! Reads both banks without changing them, and judges what they hold.

use core::ops::ControlFlow;

use embedded_storage::nor_flash::NorFlash;

use super::error::Error;
use super::found::Found;
use super::label;
use super::record::{Body, COPIES, Item, Record, SHORT, Tail};
use super::region::{Bank, Cursor, ERASED, Region};
use super::unlabelled;

/// What one bank holds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Survey {
    /// The end of the records that follow each other from the first, with none missing.
    pub(super) tail: Tail,
    /// Whether those include a commit.
    pub(super) committed: bool,
    /// The highest generation on any record.
    pub(super) begun: u32,
    /// The highest generation that a record shows to have been committed, in either bank.
    proven: u32,
    labels: usize,
    /// A label is for another layout, or is not at the start of the bank.
    mismatched: bool,
    newer: bool,
    unknown: bool,
    /// A record is missing for certain.
    gap: bool,
    /// The readable copies of the tail's records.
    copies: usize,
    /// The flash that those records take with all their copies, and the flash that is not erased.
    expected: usize,
    programmed: usize,
    /// Something follows a page's readable items.
    litter: bool,
}

impl Survey {
    fn of<S: NorFlash>(region: &Region<S>, bank: Bank) -> Result<Self, Error> {
        let mut survey = Self {
            tail: Tail {
                cursor: Cursor::start(bank),
                generation: 0,
                records: 0,
            },
            committed: false,
            begun: 0,
            proven: 0,
            labels: 0,
            mismatched: false,
            newer: false,
            unknown: false,
            gap: false,
            copies: 0,
            expected: 0,
            programmed: 0,
            litter: false,
        };
        let (word, label) = (Region::<S>::WORD, label::of(region));
        for page in region.pages() {
            let mut used = 0;
            let _ = region.items(bank, page, &mut |bytes| {
                let size = Region::<S>::item_size(bytes.len());
                used += size;
                survey.tail.cursor = Cursor { bank, page, used };
                survey.note(Item::of(bytes), size, &label);
                ControlFlow::Continue(())
            })?;
            let marker = if used > 0 { word } else { 0 };
            survey.expected += marker;
            region.words(bank, page, &mut |offset, bytes| {
                if bytes.iter().any(|&byte| byte != ERASED) {
                    survey.programmed += word;
                    survey.litter |= offset >= marker + used;
                }
            })?;
        }
        // A power cut leaves at most a page's marker and one copy of one event unaccounted for.
        survey.gap |= survey.programmed > survey.expected + word + Region::<S>::item_size(SHORT);
        survey.newer |= survey.unknown && survey.labels > 0;
        Ok(survey)
    }

    fn note(&mut self, item: Item<'_>, size: usize, own_label: &[u8]) {
        match item {
            Item::Label(label) => {
                self.mismatched |= label != own_label || self.tail.cursor.page > 0;
                self.expected += if self.labels == 0 { COPIES * size } else { 0 };
                self.labels += 1;
            }
            Item::NewerLabel => self.newer = true,
            Item::Unknown => self.unknown = true,
            Item::Record(record) => self.note_record(record, size),
        }
    }

    fn note_record(
        &mut self,
        Record {
            generation,
            index,
            body,
        }: Record<'_>,
        size: usize,
    ) {
        self.begun = self.begun.max(generation);
        if !matches!(body, Body::Chunk(_)) {
            self.proven = self.proven.max(generation);
        }
        let tail = &mut self.tail;
        if tail.records == 0 {
            tail.generation = generation;
        }
        if body == Body::Retired || generation != tail.generation || index > tail.records {
            self.gap = true;
        } else if !self.gap {
            self.copies += 1;
            if index == tail.records {
                tail.records += 1;
                self.expected += COPIES * size;
                self.committed |= body == Body::Commit;
            }
        }
    }

    fn is_flawless(&self) -> bool {
        !self.litter && self.labels == COPIES && self.copies == COPIES * self.tail.records as usize
    }
}

/// What both banks hold.
pub(super) struct Verdict {
    pub(super) found: Found,
    /// The bank with the most to lose.
    pub(super) active: Survey,
    pub(super) spare: Survey,
}

impl Verdict {
    pub(super) fn of<S: NorFlash>(region: &Region<S>) -> Result<Self, Error> {
        let (first, second) = (
            Survey::of(region, Bank::First)?,
            Survey::of(region, Bank::Second)?,
        );
        let worth = |bank: &Survey| {
            (
                bank.newer,
                bank.mismatched,
                bank.committed.then_some(bank.tail.generation),
                bank.labels > 0,
            )
        };
        // With nothing to choose between them, a new history goes to the first.
        let (active, spare) = if worth(&first) > worth(&second) {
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
        } else if active.is_flawless() && spare.begun <= active.tail.generation {
            Found::Intact
        } else {
            // Half-programmed bits may read differently tomorrow, so nothing is added after them.
            Found::Recovered
        };
        Ok(Self {
            found,
            active,
            spare,
        })
    }

    /// The highest generation that has been used.
    pub(super) fn generation(&self) -> u32 {
        self.active.begun.max(self.spare.begun)
    }
}
