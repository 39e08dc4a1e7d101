//! The cells of one file that name units. An error is the problem and its remedy.

use super::rows::Rows;
use crate::input::log::{
    decode::is_error,
    limits,
    names::Names,
    printable::quoted,
    spelling::{is_same, tidy},
};

/// Names that are looked up together.
const BATCH: usize = 512;

/// The names of the latest rows. Until they are settled, such a row's unit is a number in here.
pub(super) struct UnitCells {
    batch: Names,
    /// The index of the first of those rows.
    first_row: usize,
}

impl UnitCells {
    pub(super) fn new(rows: &Rows) -> Self {
        Self {
            batch: Names::default(),
            first_row: rows.rows.len(),
        }
    }

    /// The number that a row is to hold for now, and whether it is that of the row before.
    #[inline]
    pub(super) fn number(&mut self, text: &str) -> Result<(u32, bool), String> {
        let last = (self.batch.len() as u32).checked_sub(1);
        if let Some(last) = last.filter(|&last| is_same(self.batch.get(last), text)) {
            return Ok((last, true));
        }
        let name = tidy(text);
        if name.is_empty() || is_error(&name) {
            return Err(format!(
                "the unit is {}; fill in its name on every row",
                quoted(text)
            ));
        }
        if name.len() > limits::NAME_BYTES {
            return Err(format!(
                "the unit {} is longer than the limit of {} bytes; check [log] columns",
                quoted(text),
                limits::NAME_BYTES
            ));
        }
        Ok((self.batch.push(&name), false))
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.batch.len() >= BATCH
    }

    /// Gives the latest rows the numbers of their units. An error comes with its line.
    pub(super) fn settle(&mut self, rows: &mut Rows) -> Result<(), (u32, String)> {
        let latest = &mut rows.rows[self.first_row..];
        let numbers = rows.roll.number_all(&self.batch).map_err(|lookalike| {
            let row = latest.iter().find(|row| row.unit == lookalike.index);
            let problem = format!(
                "are {} and {} one unit? Set [log] ignore_case = true if so, and false if not",
                quoted(self.batch.get(lookalike.index)),
                quoted(rows.roll.names.get(lookalike.known))
            );
            (row.map_or(0, |row| row.position() - rows.lines), problem)
        })?;
        for row in latest {
            row.unit = numbers[row.unit as usize];
        }
        self.batch.clear();
        self.first_row = rows.rows.len();
        Ok(())
    }
}
