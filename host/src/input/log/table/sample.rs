//! The first rows of a file, by which its layout is judged.

use std::collections::HashSet;

pub(super) use crate::input::log::decode::is_error;
use crate::input::log::{
    cell::{date, heading::Heading, number},
    decode::records::Records,
    printable::quoted,
};

/// How many records with something in them are looked at.
const RECORDS: usize = 500;

/// A record that has a letter or a digit in it.
#[derive(Clone)]
pub(super) struct Line<'a> {
    pub(super) number: u32,
    /// Without the empty ones at the end.
    pub(super) cells: Vec<&'a str>,
}

impl<'a> Line<'a> {
    pub(super) fn cell(&self, column: usize) -> &'a str {
        self.cells.get(column).copied().unwrap_or_default()
    }

    pub(super) fn has_value(&self) -> bool {
        self.cells.iter().any(|cell| is_value(cell))
    }
}

/// The first lines of `window` under one delimiter, up to any that cannot be split.
pub(super) fn lines<'a>(window: (&'a str, bool), delimiter: Option<u8>) -> Vec<Line<'a>> {
    let mut records = Records::new(window, delimiter, 1);
    let mut lines = Vec::new();
    while lines.len() < RECORDS
        && let Ok(Some(record)) = records.next()
    {
        if !is_blank(record.cells) {
            let width = record.cells.iter().rposition(|cell| !cell.is_empty());
            lines.push(Line {
                number: record.line,
                cells: record.cells[..=width.unwrap_or_default()].to_vec(),
            });
        }
    }
    lines
}

/// Whether cells hold no letter and no digit: nothing, a rule, a code fence.
pub(super) fn is_blank(cells: &[&str]) -> bool {
    !cells
        .iter()
        .any(|cell| cell.contains(char::is_alphanumeric))
}

/// Whether a row begins with `#` or `//`. But `#1` is a name, and `#N/A` a spreadsheet's error.
#[inline]
pub(super) fn is_comment(cells: &[&str]) -> bool {
    match cells.first().map_or(&[][..], |cell| cell.as_bytes()) {
        [b'#', b'0'..=b'9', ..] => false,
        [b'#', ..] => !is_error(cells[0]),
        [b'/', b'/', ..] => true,
        _ => false,
    }
}

pub(super) fn is_value(cell: &str) -> bool {
    cell.len() < 100
        && cell.contains(char::is_numeric)
        && (number::is_number(cell) || date::is_date(cell))
}

/// The start of a table, once it has been found.
pub(super) struct Sample<'a> {
    pub(super) delimiter: Option<u8>,
    pub(super) header: Option<Line<'a>>,
    /// A row under the header that gives the columns' units.
    pub(super) measures: Option<Line<'a>>,
    /// One for each column: from the header, or from the cells if there is none.
    pub(super) headings: Vec<Heading>,
    pub(super) rows: Vec<Line<'a>>,
    /// The line from which on records are rows of the table.
    pub(super) first_line: u32,
    /// Whether the table is a list of ages written along one line.
    pub(super) across: bool,
}

impl<'a> Sample<'a> {
    /// A column's name, or nothing.
    pub(super) fn name(&self, column: usize) -> &'a str {
        self.header
            .as_ref()
            .map_or("", |header| header.cell(column))
    }

    /// The columns whose heading is `wanted`.
    pub(super) fn headed(&self, wanted: impl Fn(Heading) -> bool) -> Vec<usize> {
        (0..self.headings.len())
            .filter(|&column| wanted(self.headings[column]))
            .collect()
    }

    /// The cells of a column that are not empty.
    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        let cells = self.rows.iter().map(move |row| row.cell(column));
        cells.filter(|cell| !cell.is_empty())
    }

    /// Whether a column has cells, and at least half of its first few pass a `test`.
    pub(super) fn mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        let cells = self.cells(column).take(20);
        let passed = cells.clone().filter(|cell| test(cell)).count();
        passed > 0 && 2 * passed >= cells.count()
    }

    /// How many different cells a column has.
    pub(super) fn distinct(&self, column: usize) -> usize {
        self.cells(column).collect::<HashSet<_>>().len()
    }

    /// Whether some cell of a column stands there more than once.
    pub(super) fn repeats(&self, column: usize) -> bool {
        self.distinct(column) < self.cells(column).count()
    }

    /// A column as `[log] columns` takes it: by its name if no other has that, else by number.
    pub(super) fn setting(&self, column: usize) -> String {
        let name = self.name(column);
        let namesakes = (0..self.headings.len()).filter(|&other| self.name(other) == name);
        if name.is_empty() || namesakes.count() > 1 {
            (column + 1).to_string()
        } else {
            quoted(name)
        }
    }

    /// The first few of some columns, for a message.
    pub(super) fn list(&self, columns: impl IntoIterator<Item = usize>) -> String {
        let columns = columns
            .into_iter()
            .take(20)
            .map(|column| self.setting(column));
        columns.collect::<Vec<_>>().join(", ")
    }

    /// Asks which of several columns has a `role`.
    pub(super) fn which(&self, role: &str, columns: &[usize]) -> String {
        format!(
            "the {role} could be in any of the columns {}, and they differ; choose one, as in \
             [log] columns = {{ {role} = {} }}",
            self.list(columns.iter().copied()),
            self.setting(columns[0])
        )
    }

    /// Asks whether a column has a `role`, which is to serve a `purpose`.
    pub(super) fn whether(&self, role: &str, column: usize, purpose: &str) -> String {
        let column = self.setting(column);
        format!(
            "does column {column} {purpose}? If so, set [log] columns = {{ {role} = {column} }}; \
             if none does, columns = {{ {role} = false }}"
        )
    }
}
