//! The events that a bank holds: those in its snapshot, then those stored since.

use core::ops::Range;

use super::error::Error;
use super::record::{Body, Tail};
use super::region::AnyRegion;
use super::snapshot::{Place, Reader};
use crate::Event;
use crate::device::wire::{Input, Output, Wire, take};

/// The bytes of an `Event<f32>` in a snapshot.
pub(super) const EVENT_SIZE: usize = 5;

/// Is shown each event with its position among all that the bank holds, from 0.
pub(crate) type Visit<'a> = &'a mut dyn FnMut(u32, Event<f32>) -> Result<(), Error>;

/// A snapshot's first value. Its events follow, then the caller's state, then a memo.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Head {
    pub(super) device: u64,
    /// How many events and corrections a sender has stored.
    pub(super) sequence: u32,
    /// The running unit's age at the latest event.
    pub(super) age: f64,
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
            age: 0.0,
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

impl Wire for Head {
    fn put(&self, out: Output<'_>) {
        self.device.put(out);
        self.sequence.put(out);
        self.age.put(out);
        out(VERSION_2 | if self.whole { WHOLE } else { 0 });
        self.events.put(out);
        self.learned.put(out);
    }

    fn take(input: Input<'_>) -> Option<Self> {
        let (device, sequence, age) = (take(input)?, take(input)?, take(input)?);
        let flags = input.next().filter(|&flags| flags <= WHOLE | VERSION_2)?;
        let (has_memo, events) = (flags & VERSION_2 != 0, take(input)?);
        let learned = if has_memo { take(input)? } else { events };
        (learned <= events).then_some(Self {
            device,
            sequence,
            age,
            whole: flags & WHOLE != 0,
            has_memo,
            events,
            learned,
        })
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

/// Takes the head and the events, and leaves `reader` at the state that follows them.
#[inline(never)]
pub(super) fn open_snapshot(reader: &mut Reader<'_>) -> Result<Head, Error> {
    let head: Head = take(reader).ok_or_else(|| reader.cause())?;
    // The snapshot's end bounds this loop too, whatever the count says.
    for _ in 0..head.events {
        take::<Event<f32>>(reader).ok_or_else(|| reader.cause())?;
    }
    Ok(head)
}

/// How far a bank's events have been read. It holds until the bank changes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bookmark {
    place: Option<Place>,
    /// The next event's, and that of the first one after the snapshot.
    position: u32,
    after_snapshot: u32,
}

impl Bookmark {
    pub(crate) const START: Self = Self {
        place: None,
        position: 0,
        after_snapshot: 0,
    };
}

/// Shows `visit` every event in the bank, oldest first. Given a bookmark, it goes on from there and
/// stops after an event that is not an age. It says whether it stopped before the end.
#[inline(never)]
pub(super) fn all(
    region: &AnyRegion<'_>,
    tail: &Tail,
    bookmark: Option<&mut Bookmark>,
    visit: Visit<'_>,
) -> Result<bool, Error> {
    let (reader, stops, start) = (&mut Reader::new(region, tail), bookmark.is_some(), &mut {
        Bookmark::START
    });
    let at = bookmark.unwrap_or(start);
    match at.place {
        Some(place) => reader.go_to(place),
        None => at.after_snapshot = Head::take(reader).ok_or_else(|| reader.cause())?.events,
    }
    // Each turn takes bytes or a record, so the end of the bank bounds the loop.
    loop {
        let (event, renews) = if at.position < at.after_snapshot {
            (take(reader).ok_or_else(|| reader.cause())?, false)
        } else {
            match reader.record() {
                Some(Body::Entry(entry)) => (entry.rounded(), entry.renews),
                Some(_) => continue,
                None => return reader.check().map(|()| false),
            }
        };
        visit(at.position, event)?;
        if renews {
            at.position += 1;
            visit(at.position, Event::Replacement(event.age()))?;
        }
        at.position += 1;
        if stops && !matches!(event, Event::Age(_)) {
            at.place = Some(reader.place());
            return Ok(true);
        }
    }
}

/// Like [`all`], for the log after `edit` and without the ages that say nothing new. An age matters
/// only where observation ends: before a start, and last.
#[inline(never)]
pub(super) fn sifted(
    region: &AnyRegion<'_>,
    tail: &Tail,
    edit: &Edit,
    bookmark: Option<&mut Bookmark>,
    visit: Visit<'_>,
) -> Result<bool, Error> {
    let (mut held, mut reached) = (None, 0.0);
    let stopped = all(region, tail, bookmark, &mut |position, event| {
        if matches!(event, Event::Age(_)) || edit.void.contains(&position) {
            held = Some((position, event.age()));
            return Ok(());
        }
        if let (Some((position, end)), Event::Start(_)) = (held.take(), event) {
            visit(position, Event::Age(end))?;
        }
        reached = age_after(event);
        visit(position, event)
    })?;
    if let Some(age) = edit.age {
        held = (age != reached).then_some((u32::MAX, age));
    }
    held.map_or(Ok(()), |(position, age)| visit(position, Event::Age(age)))?;
    Ok(stopped)
}
