//! The events that a bank holds: those in its snapshot, then those stored since.

use core::ops::ControlFlow;

use embedded_storage::nor_flash::NorFlash;
use serde::{Deserialize, Serialize};

use super::error::Error;
use super::record::{Body, Entry, Place, Tail};
use super::region::Region;
use super::snapshot::Reader;
use crate::Event;

/// The bytes of an `Event<f32>` in a snapshot.
pub(super) const EVENT_SIZE: usize = 5;

/// A snapshot's first value. Its events follow, then the caller's state.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Head {
    #[serde(with = "postcard::fixint::le")]
    pub(super) device: u64,
    /// How many events a sender has stored.
    pub(super) sequence: u32,
    /// The running unit's age at the latest event.
    pub(super) age: f64,
    /// Whether the log goes back to the history's beginning.
    pub(super) whole: bool,
    pub(super) events: u32,
}

pub(super) type Visit<'a, T> = &'a mut dyn FnMut(T) -> Result<(), Error>;

/// Shows `visit` the snapshot's events, and returns a reader at the state that follows them.
pub(super) fn open_snapshot<'a, S: NorFlash>(
    region: &'a Region<S>,
    tail: Tail,
    visit: Visit<'_, Event<f32>>,
) -> Result<(Head, Reader<'a, S>), Error> {
    let mut reader = Reader::new(region, tail);
    let head: Head = reader.read()?;
    // The snapshot's end bounds this loop too, whatever the count says.
    (0..head.events).try_for_each(|_| visit(reader.read()?))?;
    Ok((head, reader))
}

/// Shows `visit` the events stored since the snapshot.
pub(super) fn entries<S: NorFlash>(
    region: &Region<S>,
    tail: Tail,
    visit: Visit<'_, Entry>,
) -> Result<(), Error> {
    let mut result = Ok(());
    tail.read(region, &mut Place::default(), &mut |body| {
        if let Body::Entry(entry) = body {
            result = visit(entry);
        }
        if result.is_ok() {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    })?;
    result
}

/// Shows `visit` the whole log, oldest first, without the ages that say nothing new. An age matters
/// only where observation ends: before a start, and last.
pub(super) fn events<S: NorFlash>(
    region: &Region<S>,
    tail: Tail,
    visit: Visit<'_, Event<f32>>,
) -> Result<(), Error> {
    let mut held = None;
    let mut sift = |event| match (held.take(), event) {
        (_, Event::Age(_)) => {
            held = Some(event);
            Ok(())
        }
        (Some(end), Event::Start(_)) => visit(end).and_then(|()| visit(event)),
        _ => visit(event),
    };
    open_snapshot(region, tail, &mut sift)?;
    entries(region, tail, &mut |entry| sift(entry.rounded()))?;
    held.map_or(Ok(()), visit)
}
