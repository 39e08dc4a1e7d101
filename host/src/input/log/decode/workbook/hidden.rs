//! The rows of a sheet that its user does not see.

use std::ops::{Range, RangeInclusive};

use crate::input::log::limits;

/// For each row from 0, whether it is hidden.
#[derive(Default)]
pub(super) struct HiddenRows(Vec<bool>);

impl HiddenRows {
    pub(super) fn hide(&mut self, row: u32) {
        self.hide_all(row..row.saturating_add(1));
    }

    pub(super) fn hide_all(&mut self, rows: Range<u32>) {
        let [start, end] = [rows.start, rows.end].map(|row| row.min(limits::SHEET_ROWS) as usize);
        self.0.resize(end.max(self.0.len()), false);
        self.0[start..end].fill(true);
    }

    /// The hidden ones among the first `rows`, counted from 1.
    pub(super) fn lines(mut self, rows: u32) -> Vec<RangeInclusive<u32>> {
        self.0.truncate(rows as usize);
        let (mut lines, mut last) = (Vec::new(), 0);
        for run in self.0.chunk_by(bool::eq) {
            let first = last + 1;
            last += run.len() as u32;
            if run[0] {
                lines.push(first..=last);
            }
        }
        lines
    }
}
