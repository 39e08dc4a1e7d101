//! What stands in a file besides the rows of its table.

use super::body::Body;
use crate::input::log::{
    cell::{date::is_date, number::is_number},
    decode::records::Records,
    kind::Clock,
    row_shape::{cell, is_value, total},
};

impl Body<'_> {
    /// Whether a row begins with a word such as `Total`, and has nothing that only a real row has.
    #[inline]
    pub(super) fn is_total(&self, cells: &[&str]) -> bool {
        total(cells).is_some_and(|column| {
            let has_unit = self.columns.unit.is_some_and(|unit| {
                unit > column && !cell(cells, unit).is_empty() && !is_value(cell(cells, unit))
            });
            let has_date = self.file.clock == Clock::Date && is_date(self.time_cell(cells));
            let has_event = self
                .event_cell(cells)
                .is_some_and(|word| self.words.knows(word) && !is_number(word));
            !(has_unit && is_value(self.time_cell(cells)) || has_date || has_event)
        })
    }

    /// Whether cells are a sentence, such as `Exported by J. Doe`, and not what is left of a row.
    pub(super) fn is_prose(&self, cells: &[&str]) -> bool {
        let mut full = cells.iter().filter(|cell| !cell.is_empty());
        let (Some(text), None) = (full.next(), full.next()) else {
            return false;
        };
        let parts = || {
            text.split([' ', '\t', ',', ';', '|'])
                .filter(|part| !part.is_empty())
        };
        let is_word = |part: &&str| {
            part.len() > 1
                && part.starts_with(char::is_alphabetic)
                && !part.contains(char::is_numeric)
        };
        let is_list = self.frame.names.len() == 1;
        let has_event = parts().filter(is_word).any(|part| self.words.knows(part));
        if (is_list || has_event) && parts().any(is_number) || has_event && parts().any(is_date) {
            return false;
        }
        // One word could be the name in a row that was cut short.
        match parts().filter(is_word).count() {
            0 => false,
            1 => text.contains([':', '(']) || parts().any(is_date),
            _ => true,
        }
    }

    /// Whether cells have a time and an event where the table has them.
    pub(super) fn is_row(&self, cells: &[&str]) -> bool {
        is_value(self.time_cell(cells)) && self.has_event_word(cells)
    }

    pub(super) fn has_event_word(&self, cells: &[&str]) -> bool {
        self.event_cell(cells)
            .is_some_and(|word| self.words.knows(word))
    }

    /// Whether a line that is left out as text could be a row: it has a time where the table has
    /// one, and an event or a cell for every column that is in use.
    pub(super) fn has_row_shape(&self, cells: &[&str]) -> bool {
        let time = self.time_cell(cells).trim_start_matches(['#', '/', ' ']);
        let is_full = [self.columns.unit, self.columns.event]
            .into_iter()
            .flatten()
            .all(|column| !cell(cells, column).is_empty());
        is_value(time) && (is_full || self.has_event_word(cells))
    }

    /// Whether a quoted cell has a row in it, as when two stray quotation marks pair up.
    pub(super) fn swallows_a_row(&self, cells: &[&str]) -> bool {
        cells.iter().any(|text| {
            let mut records = Records::new((text, true), self.frame.delimiter, 1);
            while let Ok(Some(record)) = records.next() {
                if record.cells.len() > 1 && self.is_row(record.cells) {
                    return true;
                }
            }
            false
        })
    }
}
