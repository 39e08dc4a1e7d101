//! The first lines of a file, among which its table is sought.

use super::table::HEAD;
use crate::input::log::{
    decode::records::Records,
    mapping::Mapping,
    row_shape::{cell, is_blank, is_comment, is_value},
};

/// A file's first lines under one delimiter.
pub(super) type Split<'a> = (Option<u8>, Vec<Line<'a>>);

/// A record that has a letter or a digit in it.
#[derive(Clone)]
pub(super) struct Line<'a> {
    pub(super) number: u32,
    /// Without the empty ones at the end.
    pub(super) cells: Vec<&'a str>,
    pub(super) is_comment: bool,
}

impl<'a> Line<'a> {
    pub(super) fn cell(&self, column: usize) -> &'a str {
        cell(&self.cells, column)
    }

    pub(super) fn has_value(&self) -> bool {
        self.cells.iter().any(|cell| is_value(cell))
    }

    pub(super) fn has_digit(&self) -> bool {
        let mut cells = self.cells.iter();
        cells.any(|cell| cell.contains(char::is_numeric))
    }

    /// Its cells as the names of at least `width` columns.
    pub(super) fn names(&self, width: usize) -> Vec<String> {
        let columns = 0..self.cells.len().max(width);
        columns.map(|column| self.cell(column).to_owned()).collect()
    }
}

/// The first lines of `window` under one delimiter, up to any that cannot be split.
pub(super) fn first<'a>(
    window: (&'a str, bool),
    delimiter: Option<u8>,
    stated: &Mapping,
) -> Vec<Line<'a>> {
    let mut records = Records::new(window, delimiter, 1);
    let mut lines = Vec::new();
    while lines.len() < HEAD
        && let Ok(Some(record)) = records.next()
    {
        if !is_blank(record.cells) {
            let width = record.cells.iter().rposition(|cell| !cell.is_empty());
            lines.push(Line {
                number: record.line,
                cells: record.cells[..=width.unwrap_or_default()].to_vec(),
                is_comment: stated.has_comments() && is_comment(record.cells),
            });
        }
    }
    lines
}
