//! A program's data frame as tab-separated text, a line for each row.
//!
//! From there on it is read as a sheet is. A number is written so that it has only one reading,
//! and a length of time is converted to the unit that the ages are counted in.

use std::fmt::{self, Write};

use jiff::{SignedDuration, civil::Time};

use super::spelt::{write_number, write_quoted};
use crate::input::log::{
    cell::{
        date::{DAY, is_date},
        measure::Measure,
    },
    detect::heading::Heading,
    mapping::{Column, Decimal, LogOptions, Mapping, Role, TableKind},
    place::Numbering,
    spelling::fold,
};
use crate::stop;

/// The seconds in the unit of a length of time, where `time_unit` gives none.
const HOUR: f64 = 3600.0;

/// A table in a program's memory.
#[derive(Debug)]
pub struct DataFrame {
    /// What messages and `[log.files]` call it.
    pub name: String,
    /// The name and the cells of each column.
    pub columns: Vec<(String, Vec<Cell>)>,
    /// Whether the columns' names are only the numbers that a library gives by default.
    pub is_numbered: bool,
    /// The number that each row goes by, or none if that is its position.
    pub labels: Vec<i64>,
}

/// What a cell of a [`DataFrame`] holds.
#[derive(Debug)]
pub enum Cell {
    /// Nothing.
    Missing,
    /// What is read as a file's cell would be. That includes a date in ISO 8601, and an integer.
    Text(Box<str>),
    /// NaN is a missing one.
    Number(f64),
    /// A length of time.
    Seconds(f64),
}

/// What the text of a frame does not show.
pub(in crate::input::log) struct Layout {
    pub(in crate::input::log) numbering: Numbering,
    /// Whether the first line has the columns' names.
    pub(in crate::input::log) has_header: bool,
    /// The columns that hold lengths of time.
    pub(in crate::input::log) durations: Vec<usize>,
    /// Whether `time_unit` says what to convert those to.
    pub(in crate::input::log) converts: bool,
}

/// How the cells of one column are written.
struct Style {
    decimal: Decimal,
    /// Whether a number is a name, so that its digits must stay as they are.
    holds_names: bool,
    /// The seconds in the unit of a length of time, or none if it is the time since midnight.
    unit: Option<f64>,
}

impl DataFrame {
    pub(in crate::input::log) fn to_text(&self, options: &LogOptions) -> (String, Layout) {
        let stated = options.mapping(&self.name, None);
        let measure = options.time_unit.as_deref().and_then(Measure::of_label);
        let unit = measure.and_then(Measure::seconds);
        let has_header = !self.is_numbered || stated.kind == Some(TableKind::ColumnPerUnit);
        let columns = 0..self.columns.len();
        let style = |column| self.style(column, &stated, unit.unwrap_or(HOUR));
        let styles: Vec<_> = columns.clone().map(style).collect();
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = self.write(&mut text, has_header, &styles);
        let has_durations = |&column: &usize| {
            let mut cells = self.columns[column].1.iter();
            cells.any(|cell| matches!(cell, Cell::Seconds(_)))
        };
        let layout = Layout {
            numbering: Numbering::Rows {
                first_line: 1 + u32::from(has_header),
                labels: self.labels.as_slice().into(),
            },
            has_header,
            durations: columns.filter(has_durations).collect(),
            converts: unit.is_some(),
        };
        (text, layout)
    }

    fn style(&self, column: usize, stated: &Mapping, unit: f64) -> Style {
        let (name, cells) = &self.columns[column];
        let has_role = |role| {
            let named = stated.columns.get(&role);
            named.is_some_and(|own| own.is_named(name) || *own == Column::Numbered(column + 1))
        };
        let is_stated = stated.columns.keys().copied().any(has_role);
        let is_within_a_day = |cell: &Cell| match cell {
            Cell::Seconds(seconds) => (0.0..DAY).contains(seconds),
            _ => true,
        };
        let is_time_of_day = (has_role(Role::TimeOfDay)
            || !is_stated && fold(name) == "time" && self.has_dates())
            && cells.iter().all(is_within_a_day);
        let is_label = !is_stated && matches!(Heading::of(name), Heading::Unit | Heading::Label);
        Style {
            decimal: stated.decimal.unwrap_or(Decimal::Point),
            holds_names: has_role(Role::Unit)
                || has_role(Role::Group)
                || is_label && !stated.kind.is_some_and(TableKind::is_wide),
            unit: (!is_time_of_day).then_some(unit),
        }
    }

    /// Whether some column begins with a date.
    fn has_dates(&self) -> bool {
        self.columns.iter().any(|(_, cells)| {
            let first = cells.iter().find(|cell| !matches!(cell, Cell::Missing));
            matches!(first, Some(Cell::Text(text)) if is_date(text))
        })
    }

    fn write(&self, text: &mut String, has_header: bool, styles: &[Style]) -> fmt::Result {
        let last = self.columns.len().saturating_sub(1);
        let after = |column| if column == last { '\n' } else { '\t' };
        for (column, (name, _)) in self.columns.iter().enumerate().filter(|_| has_header) {
            write_quoted(text, name)?;
            text.push(after(column));
        }
        let rows = self.columns.iter().map(|(_, cells)| cells.len()).max();
        for row in 0..rows.unwrap_or(0) {
            stop::check();
            for (column, ((_, cells), style)) in self.columns.iter().zip(styles).enumerate() {
                style.write(text, cells.get(row).unwrap_or(&Cell::Missing))?;
                text.push(after(column));
            }
        }
        Ok(())
    }
}

impl Style {
    fn write(&self, text: &mut String, cell: &Cell) -> fmt::Result {
        match (cell, self.unit) {
            (Cell::Missing, _) => Ok(()),
            (Cell::Text(string), _) => write_quoted(text, string),
            (Cell::Number(number), _) if number.is_nan() => Ok(()),
            (Cell::Number(number), _) if self.holds_names => write!(text, "{number}"),
            (&Cell::Number(number), _) => write_number(text, number, self.decimal),
            (Cell::Seconds(seconds), Some(unit)) => {
                write_number(text, seconds / unit, self.decimal)
            }
            (&Cell::Seconds(seconds), None) => {
                let since = SignedDuration::from_secs_f64(seconds);
                write!(text, "{}", Time::midnight().saturating_add(since))
            }
        }
    }
}
