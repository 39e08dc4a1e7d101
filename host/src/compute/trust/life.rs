//! A log's events, cut into lives and into the stretches of each that were observed.

use wearout_core::Event;

use crate::input::log::{History, Log};

/// The events of one unit, from new to its replacement or its last row.
#[derive(Clone, Copy)]
pub(super) struct Life<'a>(pub(super) &'a [Event<f64>]);

/// Ages between which a life was observed without a break.
#[derive(Clone, Copy)]
pub(super) struct Stretch<'a> {
    pub(super) from: f64,
    pub(super) to: f64,
    events: &'a [Event<f64>],
}

/// Every life in `log`.
pub(super) fn lives(log: &Log) -> impl Iterator<Item = Life<'_>> + Clone {
    log.units().flat_map(Life::all)
}

impl<'a> Life<'a> {
    /// The lives under one name.
    pub(super) fn all(history: History<'a>) -> impl DoubleEndedIterator<Item = Self> + Clone {
        Self::split(history.events())
    }

    /// The lives in one machine's `events`.
    pub(super) fn split(events: &'a [Event<f64>]) -> impl DoubleEndedIterator<Item = Self> + Clone {
        let is_last = |event: &Event<f64>| matches!(event, Event::Replacement(_));
        events.split_inclusive(is_last).map(Self)
    }

    /// The part up to its first maintenance.
    pub(super) fn unmaintained(self) -> Self {
        let is_last = |event: &Event<f64>| matches!(event, Event::Maintenance(_));
        Self(self.0.split_inclusive(is_last).next().unwrap_or_default())
    }

    /// Its age at its last event.
    #[inline]
    pub(super) fn end(self) -> f64 {
        self.0.last().map_or(0.0, Event::age)
    }

    /// The ages of its failures.
    pub(super) fn failures(self) -> impl Iterator<Item = f64> + use<'a> {
        self.0.iter().filter_map(|event| match event {
            Event::Failure(age) => Some(*age),
            _ => None,
        })
    }

    pub(super) fn stretches(self) -> impl Iterator<Item = Stretch<'a>> {
        let stretches = self.0.chunk_by(|_, next| !matches!(next, Event::Start(_)));
        stretches.map(|events| Stretch {
            from: match events[0] {
                Event::Start(age) => age,
                _ => 0.0,
            },
            to: Life(events).end(),
            events,
        })
    }
}

impl<'a> Stretch<'a> {
    /// The age of each failure, and whether it was free to fall anywhere in the stretch.
    ///
    /// A failure with which observation begins or ends is not: it is the reason for that bound.
    pub(super) fn failures(self) -> impl Iterator<Item = (f64, bool)> + use<'a> {
        let mut closed = false;
        Life(self.events).failures().map(move |age| {
            let closes = age == self.to && !std::mem::replace(&mut closed, true);
            (age, age > self.from && !closes)
        })
    }
}
