//! A log as `[failures]` has it observed.
//!
//! The core's evidence applies the run-in and the hold-off itself. The checks and the pictures read
//! events, so they get a log in which the same has been done: each life starts at the run-in, and
//! only the failures that count are left. The core takes that log exactly as it takes the whole one.

use std::borrow::Cow;

use rayon::prelude::*;
use serde::Serialize;
use wearout_core::{Event, FailureFilter};

use super::history::{Block, Log};

/// How many of a log's failures are not learned from, by the key that leaves them out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Uncounted {
    pub(crate) run_in: u64,
    pub(crate) hold_off: u64,
    #[serde(skip)]
    filter: FailureFilter<f64>,
}

impl Log {
    /// This log with only the failures and the time that `filter` counts.
    pub(crate) fn counted(&self, filter: FailureFilter<f64>) -> Cow<'_, Self> {
        if self.uncounted.filter == filter {
            Cow::Borrowed(self)
        } else {
            Cow::Owned(self.clone().into_counted(filter))
        }
    }

    /// Like [`counted`](Self::counted), without a copy. The log must be one as it was read.
    pub(crate) fn into_counted(mut self, filter: FailureFilter<f64>) -> Self {
        if filter == FailureFilter::NONE {
            return self;
        }
        let count = |block: &mut Block| block.keep_counted(filter);
        let counts: Vec<_> = match self.blocks.as_mut_slice() {
            [block] => vec![count(block)],
            blocks => blocks.par_iter_mut().map(count).collect(),
        };
        self.uncounted = Uncounted {
            run_in: counts.iter().map(|count| count.run_in).sum(),
            hold_off: counts.iter().map(|count| count.hold_off).sum(),
            filter,
        };
        self.failures -= self.uncounted.run_in + self.uncounted.hold_off;
        // Failures at age 0 were left out as the log was read. A run-in expects them.
        if filter.run_in() > 0.0
            && let Some((count, _)) = self.dead_on_arrival.take()
        {
            self.uncounted.run_in += count;
        }
        self
    }

    /// What was left out, if a filter has been applied.
    pub(crate) fn uncounted(&self) -> Option<Uncounted> {
        Some(self.uncounted).filter(|uncounted| uncounted.filter != FailureFilter::NONE)
    }
}

impl Block {
    fn keep_counted(&mut self, filter: FailureFilter<f64>) -> Uncounted {
        let mut uncounted = Uncounted {
            filter,
            ..Uncounted::default()
        };
        let mut kept = Vec::with_capacity(self.events.len() + self.units.len());
        let mut start = 0;
        for unit in &mut self.units {
            let events = &self.events[start..unit.events_end as usize];
            for life in events.split_inclusive(|event| matches!(event, Event::Replacement(_))) {
                keep_life(life, &mut kept, &mut uncounted);
            }
            start = unit.events_end as usize;
            unit.events_end = kept.len() as u32;
        }
        self.events = kept;
        uncounted
    }
}

/// Adds to `kept` what counts of one life's `events`, and to `uncounted` what does not.
fn keep_life(events: &[Event<f64>], kept: &mut Vec<Event<f64>>, uncounted: &mut Uncounted) {
    let (filter, first) = (uncounted.filter, kept.len());
    let start_at = |kept: &mut Vec<_>, age| match kept[first..].last_mut() {
        Some(Event::Start(earlier)) => *earlier = age,
        _ => kept.push(Event::Start(age)),
    };
    let (early, later) =
        events.split_at(events.partition_point(|event| event.age() < filter.run_in()));
    // Nothing is observed during the run-in, but the unit ages, and a job keeps its effect.
    for &event in early {
        start_at(kept, event.age());
        match event {
            Event::Failure(_) => uncounted.run_in += 1,
            Event::Age(_) | Event::Start(_) => {}
            job => kept.push(job),
        }
    }
    if filter.run_in() > 0.0 && !later.is_empty() {
        start_at(kept, filter.run_in());
    }
    let mut previous = None;
    for &event in later {
        match event {
            Event::Start(age) => start_at(kept, age),
            Event::Failure(age) if !filter.counts(age, previous) => {
                uncounted.hold_off += 1;
                kept.push(Event::Age(age));
            }
            Event::Failure(age) => {
                previous = Some(age);
                kept.push(event);
            }
            _ => kept.push(event),
        }
    }
}
