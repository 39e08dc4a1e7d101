//! What a history holds besides its events, settings and evidence. It is a stored format.

use super::record::{Entry, Source};
use crate::Event;
use crate::wire::{Input, Output};

/// How many of the latest events can be taken back without losing an hour meter's time.
const STEPS: usize = 8;

/// The most urgent state that the lamp has shown since the last job or acknowledgement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Latch {
    Clear,
    DueSoon,
    Overdue,
}

impl Latch {
    pub(super) fn take(input: &mut Input<'_>) -> Self {
        Self::of(input.byte(), input)
    }

    #[inline(never)]
    fn of(byte: u8, input: &mut Input<'_>) -> Self {
        input.require(byte <= Self::Overdue as u8);
        match byte {
            0 => Self::Clear,
            1 => Self::DueSoon,
            _ => Self::Overdue,
        }
    }
}

/// How far a drive's lifetime counters have been counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(Rust, packed(4))]
pub(crate) struct Totals {
    pub(crate) ticks: u64,
    pub(crate) faults: u32,
}

impl Totals {
    pub(super) fn put(&self, out: &mut Output<'_>) {
        out.long(self.ticks);
        out.count(self.faults);
    }

    #[inline(never)]
    pub(super) fn take(input: &mut Input<'_>) -> Self {
        Self {
            ticks: input.long(),
            faults: input.count(),
        }
    }
}

/// What it takes to undo an event, and the log does not keep.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    /// The unit's age just before the event, and just after it.
    pub(crate) before: f32,
    pub(crate) after: f32,
    /// How many of the log's events it stands for, not counting ages.
    pub(crate) logged: u8,
    /// The latch before it.
    pub(crate) latch: Latch,
}

impl Step {
    fn put(&self, out: &mut Output<'_>) {
        out.float(self.before);
        out.float(self.after);
        out.byte(self.logged << 2 | self.latch as u8);
    }

    fn take(input: &mut Input<'_>) -> Self {
        let (before, after, rest) = (input.float(), input.float(), input.byte());
        Self {
            before,
            after,
            logged: rest >> 2,
            latch: Latch::of(rest & 3, input),
        }
    }
}

/// The latest steps, in a ring. Unlike a `Deque` it is `Copy`, which takes far less code.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Steps {
    ring: [Step; STEPS],
    /// Where the next goes, modulo `STEPS`.
    end: u8,
    len: u8,
}

impl Steps {
    /// The step that has `later` steps after it.
    pub(crate) fn get(&self, later: u8) -> Option<Step> {
        self.ring.get(self.slot(later)?).copied()
    }

    pub(crate) fn get_mut(&mut self, later: u8) -> Option<&mut Step> {
        let slot = self.slot(later)?;
        self.ring.get_mut(slot)
    }

    pub(crate) fn pop(&mut self) -> Option<Step> {
        let step = self.get(0)?;
        (self.end, self.len) = (self.end.wrapping_sub(1), self.len - 1);
        Some(step)
    }

    pub(super) fn clear(&mut self) {
        self.len = 0;
    }

    /// Forgets the oldest step if the ring is full.
    #[inline(never)]
    fn push(&mut self, step: Step) {
        (self.end, self.len) = (self.end.wrapping_add(1), (self.len + 1).min(STEPS as u8));
        if let Some(slot) = self.get_mut(0) {
            *slot = step;
        }
    }

    fn slot(&self, later: u8) -> Option<usize> {
        (later < self.len).then(|| usize::from(self.end.wrapping_sub(later + 1)) % STEPS)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Memo {
    /// How many events have been undone or struck.
    pub(crate) corrections: u32,
    /// Whether an hour meter has aged the unit. The log then lacks the ages between its events.
    pub(crate) metered: bool,
    pub(crate) latch: Latch,
    pub(crate) totals: Option<Totals>,
    /// The latest events. An hour meter's checkpoint is not one.
    pub(crate) steps: Steps,
}

impl Memo {
    pub(super) const EMPTY: Self = Self {
        corrections: 0,
        metered: false,
        latch: Latch::Clear,
        totals: None,
        steps: Steps {
            ring: [Step {
                before: 0.0,
                after: 0.0,
                logged: 0,
                latch: Latch::Clear,
            }; _],
            end: 0,
            len: 0,
        },
    };

    /// Takes in an entry, which moved the stored age from `before` to `after`.
    pub(super) fn note(&mut self, entry: &Entry, before: f32, after: f32) {
        let from_meter = entry.source == Source::Meter;
        let is_age = matches!(entry.event, Event::Age(_));
        self.metered |= from_meter;
        if from_meter && is_age {
            return;
        }
        self.steps.push(Step {
            // The unit ran up to a fault on the pins, whether or not that was a failure.
            before: if from_meter {
                entry.event.age()
            } else {
                before
            },
            after,
            logged: u8::from(!is_age) + u8::from(entry.renews),
            latch: self.latch,
        });
        if entry.ends_life() || matches!(entry.event, Event::Maintenance(_)) {
            self.latch = Latch::Clear;
        }
    }

    pub(super) fn put(&self, out: &mut Output<'_>) {
        out.count(self.corrections);
        out.byte(self.metered.into());
        out.byte(self.latch as u8);
        out.byte(self.totals.is_some().into());
        if let Some(totals) = &self.totals {
            totals.put(out);
        }
        out.byte(self.steps.len);
        for later in (0..self.steps.len).rev() {
            self.steps.get(later).inspect(|step| step.put(out));
        }
    }

    /// Fills an empty memo.
    pub(super) fn load(&mut self, input: &mut Input<'_>) {
        (self.corrections, self.metered) = (input.count(), input.flag());
        self.latch = Latch::take(input);
        self.totals = input.flag().then(|| Totals::take(input));
        (0..input.byte()).for_each(|_| self.steps.push(Step::take(input)));
    }
}
