//! The events that a bank holds: those in its snapshot, then those stored since.

use core::mem;
use core::ops::Range;

use super::age::Age;
use super::record::{Body, Tail};
use super::region::AnyRegion;
#[cfg(feature = "console")]
use super::snapshot::Place;
use super::snapshot::Reader;
use super::stop::Stop;
use crate::Event;
use crate::wire::{Input, LAST_KIND, Output, event_of, kind_of};

/// The bytes of an `Event<f32>` in a snapshot.
pub(super) const EVENT_SIZE: usize = 5;

pub(super) fn put_event(event: Event<f32>, out: &mut Output<'_>) {
    out.byte(kind_of(event));
    out.float(event.age());
}

#[inline(never)]
fn take_event(input: &mut Input<'_>) -> Event<f32> {
    event_of(input.choice(LAST_KIND), input.float())
}

/// A snapshot's first value. Its events follow, then the caller's state, then a memo.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed(4))]
pub(crate) struct Head {
    pub(super) device: u64,
    /// How many events and corrections a sender has stored.
    pub(super) sequence: u32,
    /// The running unit's age at the latest event.
    pub(super) age: Age,
    /// Whether the log goes back to the history's beginning.
    pub(super) whole: bool,
    /// False in a snapshot of version 1, which ends with the caller's state.
    pub(super) has_memo: bool,
    pub(super) events: u32,
    /// How many of those events, from the first, the snapshot's evidence has learned from.
    pub(super) learned: u32,
}

impl Head {
    pub(super) const fn empty(device: u64) -> Self {
        Self {
            device,
            sequence: 0,
            age: Age::ZERO,
            whole: true,
            has_memo: true,
            events: 0,
            learned: 0,
        }
    }
}

/// In the byte of flags.
const WHOLE: u8 = 1;
const VERSION_2: u8 = 2;

impl Head {
    pub(super) fn put(&self, out: &mut Output<'_>) {
        out.long(self.device);
        out.count(self.sequence);
        self.age.put(out);
        out.byte(VERSION_2 | if self.whole { WHOLE } else { 0 });
        out.count(self.events);
        out.count(self.learned);
    }

    #[inline(never)]
    fn take(input: &mut Input<'_>) -> Self {
        let (device, sequence, age) = (input.long(), input.count(), Age::take(input));
        let flags = input.choice(WHOLE | VERSION_2);
        let (has_memo, events) = (flags & VERSION_2 != 0, input.count());
        let learned = if has_memo { input.count() } else { events };
        input.require(learned <= events);
        Self {
            device,
            sequence,
            age,
            whole: flags & WHOLE != 0,
            has_memo,
            events,
            learned,
        }
    }

    /// Takes the head and the events, and leaves `input` at the state that follows them.
    #[inline(never)]
    pub(super) fn take_with_events(input: &mut Input<'_>) -> Self {
        let head = Self::take(input);
        // The snapshot's end bounds this loop too, whatever the count says.
        let mut left = head.events;
        while left > 0 && input.is_sound() {
            take_event(input);
            left -= 1;
        }
        head
    }
}

/// A correction, as a different reading of the stored events.
#[derive(Clone, Debug)]
pub(crate) struct Edit {
    /// The positions of events that did not happen. They only tell the unit's age.
    pub(crate) void: Range<u32>,
    /// The running unit's age, in place of whatever ages end the log.
    pub(crate) age: Option<f32>,
}

impl Edit {
    pub(crate) const NONE: Self = Self {
        void: 0..0,
        age: None,
    };

    pub(crate) fn is_none(&self) -> bool {
        self.void.is_empty() && self.age.is_none()
    }
}

/// The age of the unit that runs on after `event`.
pub(crate) fn age_after(event: Event<f32>) -> f32 {
    match event {
        Event::Replacement(_) => 0.0,
        _ => event.age(),
    }
}

/// An event, after its position among all that the bank holds, from 0.
pub(crate) type Numbered = (u32, Event<f32>);

/// The events of a bank, oldest first. An error ends them early, so [`check`](Self::check) at the end.
// The small fields come first, where a Cortex-M0 reaches them in one instruction.
#[repr(C)]
pub(crate) struct Log<'a> {
    progress: Progress,
    edit: Option<&'a Edit>,
    reader: Reader<'a>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Progress {
    has_begun: bool,
    has_ended: bool,
    /// The next event's position, and that of the first one after the snapshot.
    position: u32,
    after_snapshot: u32,
    /// An event that has been read and comes next.
    waiting: Option<Event<f32>>,
    /// The unit's age after the latest event that is not an age.
    reached: f32,
}

/// How far a bank's events have been read. It holds until the bank changes.
#[cfg(feature = "console")]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bookmark(Progress, Place);

impl<'a> Log<'a> {
    /// With an `edit`, the log is as that leaves it, and without the ages that say nothing new. An
    /// age matters only where observation ends: before a start, and last.
    #[inline(always)]
    pub(super) fn new(region: &'a AnyRegion<'a>, tail: &'a Tail, edit: Option<&'a Edit>) -> Self {
        Self {
            progress: Progress::default(),
            edit,
            reader: Reader::new(region, tail),
        }
    }

    /// An error if the events could not all be read.
    pub(crate) fn check(&self) -> Result<(), Stop> {
        self.reader.check()
    }

    /// It must have given an event.
    #[cfg(feature = "console")]
    pub(crate) fn bookmark(&self) -> Bookmark {
        Bookmark(self.progress, self.reader.place())
    }

    #[cfg(feature = "console")]
    pub(crate) fn go_to(&mut self, bookmark: &Bookmark) {
        self.progress = bookmark.0;
        self.reader.go_to(bookmark.1);
    }

    /// The event at `progress.position`, as it is stored.
    #[inline(never)]
    fn read(&mut self) -> Option<Event<f32>> {
        let Self {
            progress, reader, ..
        } = self;
        if !mem::replace(&mut progress.has_begun, true) {
            progress.after_snapshot = reader.read(Head::take).events;
        }
        if progress.waiting.is_some() {
            return progress.waiting.take();
        }
        if progress.position < progress.after_snapshot {
            return Some(reader.read(take_event)).filter(|_| reader.check().is_ok());
        }
        // Each turn takes a record, so the end of the bank bounds the loop.
        loop {
            if let Body::Entry(entry) = reader.record()? {
                progress.waiting = (entry.renews).then_some(Event::Replacement(entry.event.age()));
                return Some(entry.event);
            }
        }
    }
}

impl Iterator for Log<'_> {
    type Item = Numbered;

    #[inline(never)]
    fn next(&mut self) -> Option<Numbered> {
        if self.progress.has_ended {
            return None;
        }
        let mut held = None;
        while let Some(event) = self.read() {
            let progress = &mut self.progress;
            let position = progress.position;
            let is_age =
                |edit: &Edit| matches!(event, Event::Age(_)) || edit.void.contains(&position);
            if self.edit.is_some_and(is_age) {
                held = Some((position, Event::Age(event.age())));
                progress.position += 1;
            } else if held.is_some() && matches!(event, Event::Start(_)) {
                progress.waiting = Some(event);
                return held;
            } else {
                (progress.position, progress.reached) = (position + 1, age_after(event));
                return Some((position, event));
            }
        }
        self.progress.has_ended = true;
        self.check().ok()?;
        match self.edit?.age {
            Some(age) => (age != self.progress.reached).then_some((u32::MAX, Event::Age(age))),
            None => held,
        }
    }
}
