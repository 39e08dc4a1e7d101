//! An axis as plotters needs it.

use std::ops::Range;

use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::Ranged;

use super::chart::Tick;

/// A linear axis, with the given ticks or, if there are none, with round numbers.
#[derive(Clone)]
pub(super) struct Axis<'a> {
    pub(super) range: Range<f64>,
    pub(super) ticks: &'a [Tick],
}

impl Axis<'_> {
    /// The label of the given tick at `place`.
    pub(super) fn label(&self, place: f64) -> Option<String> {
        let tick = self.ticks.iter().find(|tick| tick.place == place)?;
        Some(tick.label.clone())
    }
}

impl Ranged for Axis<'_> {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, limit: (i32, i32)) -> i32 {
        RangedCoordf64::from(self.range()).map(value, limit)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if self.ticks.is_empty() {
            return RangedCoordf64::from(self.range()).key_points(hint);
        }
        // A tick is left out if its label would touch the one before.
        let (room, mut free) = ((self.range.end - self.range.start) / 14.0, self.range.start);
        let mut places = Vec::new();
        for tick in self.ticks.iter().filter(|_| hint.max_num_points() > 0) {
            if (free..=self.range.end).contains(&tick.place) {
                places.push(tick.place);
                free = tick.place + room;
            }
        }
        places
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}
