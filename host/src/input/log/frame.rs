//! Where the table stands in its file, and how its cells are set apart.

use super::{cell::measure::Measure, mapping::Column, row_shape::cell, spelling::fold};

/// The form of a table, apart from what it means. Columns are counted from 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct Frame {
    pub(crate) delimiter: Option<u8>,
    pub(crate) header_line: Option<u32>,
    /// One for each column. A column without a name has an empty one.
    pub(crate) names: Vec<String>,
    /// The line from which on records are rows of the table.
    pub(crate) first_line: u32,
    /// Whether the table is a list of ages written along one line.
    pub(crate) across: bool,
    /// The cells of a row under the header that gives the columns' units of time.
    pub(crate) measures: Vec<String>,
    /// What the header says that the times are counted in, and in which words.
    pub(crate) measure: Option<(Measure, String)>,
    /// How such a file writes `1.480`, if no cell tells: an index into a cell's values.
    pub(crate) customary_numbers: Option<usize>,
    /// The same for `01.02.2024`.
    pub(crate) customary_dates: Option<usize>,
}

impl Frame {
    pub(crate) fn name(&self, column: usize) -> &str {
        self.names.get(column).map_or("", String::as_str)
    }

    /// Whether cells are the header again, as where files were joined or pages printed.
    pub(crate) fn is_header(&self, cells: &[&str]) -> bool {
        let pairs = || {
            self.names
                .iter()
                .enumerate()
                .map(|(column, name)| (name, cell(cells, column)))
        };
        let is_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
        // Nearly every row is ruled out before any text is folded.
        self.header_line.is_some()
            && pairs().all(|(name, cell)| is_number(name) || !is_number(cell))
            && pairs().all(|(name, cell)| fold(name) == fold(cell))
    }

    /// The columns that `wanted` could be. An exact name rules out those that are only like it.
    pub(crate) fn candidates(&self, wanted: &Column) -> Vec<usize> {
        let all = 0..self.names.len();
        match wanted {
            Column::Absent => Vec::new(),
            &Column::Numbered(number) => all.filter(|column| column + 1 == number).collect(),
            Column::Named(name) if self.names.contains(name) => {
                all.filter(|&column| self.names[column] == *name).collect()
            }
            Column::Named(_) => all.filter(|&c| wanted.is_named(&self.names[c])).collect(),
        }
    }

    pub(crate) fn find(&self, wanted: &Column) -> Option<usize> {
        self.candidates(wanted).first().copied()
    }

    /// A column as a mapping names it: by its name if that is short and no other has it.
    pub(crate) fn column(&self, column: usize) -> Column {
        let name = self.name(column);
        let namesakes = self.names.iter().filter(|other| *other == name);
        if name.is_empty() || name.len() > 100 || namesakes.count() > 1 {
            Column::Numbered(column + 1)
        } else {
            Column::Named(name.to_owned())
        }
    }

    /// The first few of some columns, for a message.
    pub(crate) fn list(&self, columns: impl IntoIterator<Item = usize>) -> String {
        let columns = columns.into_iter().take(20);
        let columns: Vec<_> = columns.map(|c| self.column(c).to_string()).collect();
        columns.join(", ")
    }
}
