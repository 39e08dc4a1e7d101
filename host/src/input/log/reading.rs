//! How a file was understood. The field names are keys of the JSON output.

use std::fmt;

use serde::Serialize;

use super::{
    kind::Kind,
    mapping::{DateOrder, Decimal, TableKind},
    place::Numbering,
    printable::{printable, quoted},
};

/// How one file of a [`Log`](crate::Log) was understood.
///
/// It displays as a few lines for people to read, all but the first indented, and serialises as an
/// entry of `logs` in the JSON output.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Reading {
    pub(super) file: String,
    /// Of a workbook.
    pub(super) sheet: Option<String>,
    /// Of a text file.
    pub(super) encoding: Option<&'static str>,
    pub(super) encoding_guessed: bool,
    /// Of a text file with several columns.
    pub(super) delimiter: Option<char>,
    pub(super) header_line: Option<u32>,
    pub(super) kind: TableKind,
    pub(super) columns: Vec<ColumnReading>,
    /// Where it made a difference.
    pub(super) decimal: Option<Decimal>,
    /// Where it made a difference.
    pub(super) date_order: Option<DateOrder>,
    /// Empty without an event column.
    pub(super) events: Vec<WordReading>,
    pub(super) rows: u64,
    pub(super) units: u64,
    pub(super) failures: u64,
    pub(super) left_out: Vec<LeftOut>,
    #[serde(skip)]
    pub(super) numbering: Numbering,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(super) struct ColumnReading {
    /// Counted from 1.
    pub(super) number: usize,
    pub(super) name: Option<String>,
    /// A key of `[log] columns`, `status` or `failures`; none if it was not used.
    pub(super) role: Option<&'static str>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(super) struct WordReading {
    pub(super) word: String,
    pub(super) meaning: Kind,
    pub(super) rows: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(super) struct LeftOut {
    reason: Reason,
    count: u64,
    first_line: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Reason {
    /// Text above or below the table, or a comment.
    Note,
    RepeatedHeader,
    Total,
    IgnoredEvent,
    Cancelled,
    /// By `keep` or `drop`.
    Filtered,
    /// A register's `keep` or `drop` has left its unit out.
    UnitFiltered,
    BeforeRecords,
    DeadOnArrival,
}

impl Reading {
    pub(super) fn leave_out(&mut self, reason: Reason, line: u32) {
        match self.left_out.iter_mut().find(|out| out.reason == reason) {
            Some(out) => {
                out.count += 1;
                out.first_line = out.first_line.min(line);
            }
            None => self.left_out.push(LeftOut {
                reason,
                count: 1,
                first_line: line,
            }),
        }
    }

    /// Whether every time in the table counts as a failure, for want of an event column.
    pub(super) fn has_only_failures(&self) -> bool {
        self.kind != TableKind::Units && self.events.is_empty() && self.rows > 0
    }

    /// How many rows had an event, and were left out by the mapping or as cancelled.
    pub(super) fn dropped_rows(&self) -> u64 {
        use Reason::{BeforeRecords, Cancelled, Filtered, IgnoredEvent, UnitFiltered};
        let reasons = [
            IgnoredEvent,
            Cancelled,
            Filtered,
            UnitFiltered,
            BeforeRecords,
        ];
        let dropped = self
            .left_out
            .iter()
            .filter(|out| reasons.contains(&out.reason));
        dropped.map(|out| out.count).sum()
    }

    /// Whatever sets the file apart from plain UTF-8 with commas.
    fn form(&self) -> Vec<String> {
        let sheet = self
            .sheet
            .as_ref()
            .map(|name| format!("sheet {}", quoted(name)));
        let encoding = match self.encoding {
            Some(name) if self.encoding_guessed => Some(format!(
                "{name} by guess (if names look wrong, set [log] encoding)"
            )),
            None | Some("UTF-8") => None,
            Some(name) => Some(name.to_owned()),
        };
        let delimiter = match self.delimiter {
            None | Some(',') => None,
            Some('\t') => Some("tabs".to_owned()),
            Some(' ') => Some("spaces".to_owned()),
            Some(';') => Some("semicolons".to_owned()),
            Some(other) => Some(format!("cells between {other:?}")),
        };
        let decimal = (self.decimal == Some(Decimal::Comma)).then_some("decimal commas");
        let order = self.date_order.map(|order| match order {
            DateOrder::Dmy => "day before month",
            DateOrder::Mdy => "month before day",
            DateOrder::Ymd => "year first",
        });
        let kind = match self.kind {
            TableKind::Events => None,
            TableKind::Units => Some("a register, with a row for each unit"),
            TableKind::Lives => Some("a life table, in which each row is a unit"),
            TableKind::ColumnPerUnit => Some("a column for each unit"),
            TableKind::RowPerUnit => Some("a row for each unit's failures"),
        };
        let fixed = [decimal, order, kind].map(|text| text.map(str::to_owned));
        [sheet, encoding, delimiter]
            .into_iter()
            .chain(fixed)
            .flatten()
            .collect()
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}: {}, {}, {}",
            printable(&self.file),
            counted(self.rows, "row", "rows"),
            counted(self.units, "unit", "units"),
            counted(self.failures, "failure", "failures"),
        )?;
        line(f, "form", self.form())?;
        let (used, unused): (Vec<_>, _) = self.columns.iter().partition(|c| c.role.is_some());
        line(f, "columns", used)?;
        line(f, "not used", unused)?;
        let has_age = |column: &ColumnReading| matches!(column.role, Some("age" | "meter"));
        if self.has_only_failures() && !self.kind.is_wide() {
            line(f, "events", ["no such column, so each row is a failure"])?;
        } else if self.kind == TableKind::Units && self.columns.iter().any(has_age) {
            line(f, "events", ["each row is a unit's present age"])?;
        }
        line(f, "events", &self.events)?;
        let left_out = self.left_out.iter();
        line(f, "left out", left_out.map(|out| out.text(&self.numbering)))
    }
}

impl fmt::Display for ColumnReading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match &self.name {
            Some(name) if Some(name.as_str()) == self.role => return f.write_str(name),
            Some(name) => quoted(name),
            None => format!("column {}", self.number),
        };
        match self.role {
            Some(role) => write!(f, "{name} as {role}"),
            None => f.write_str(&name),
        }
    }
}

impl fmt::Display for WordReading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let meaning = self.meaning.name();
        if !self.word.eq_ignore_ascii_case(meaning) {
            write!(f, "{} as ", quoted(&self.word))?;
        }
        write!(f, "{meaning} ({})", self.rows)
    }
}

impl LeftOut {
    fn text(&self, numbering: &Numbering) -> String {
        let (one, many) = match self.reason {
            Reason::Note => ("line of text", "lines of text"),
            Reason::RepeatedHeader => ("repeated header", "repeated headers"),
            Reason::Total => ("total", "totals"),
            Reason::IgnoredEvent => ("ignored event", "ignored events"),
            Reason::Cancelled => ("cancelled row", "cancelled rows"),
            Reason::Filtered => ("row by keep or drop", "rows by keep or drop"),
            Reason::UnitFiltered => ("row of a dropped unit", "rows of dropped units"),
            Reason::BeforeRecords => (
                "failure before the records begin",
                "failures before the records begin",
            ),
            Reason::DeadOnArrival => ("failure at age 0", "failures at age 0"),
        };
        let from = if self.count > 1 { "from " } else { "" };
        let what = counted(self.count, one, many);
        format!("{what} ({from}{})", numbering.name(self.first_line))
    }
}

/// Writes an indented line that lists the first few `items`, if there are any.
fn line(
    f: &mut fmt::Formatter<'_>,
    label: &str,
    items: impl IntoIterator<Item: fmt::Display>,
) -> fmt::Result {
    let mut items = items.into_iter();
    for (index, item) in items.by_ref().take(12).enumerate() {
        match index {
            0 => write!(f, "\n  {label}: {item}")?,
            _ => write!(f, ", {item}")?,
        }
    }
    match items.count() {
        0 => Ok(()),
        more => write!(f, " and {more} more"),
    }
}

fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
