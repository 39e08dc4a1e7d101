//! Cells to tab-separated text, in the same way and within the same limits for every format.

use std::{
    borrow::Cow,
    fmt::{self, Write},
    iter::{self, Sum},
};

use jiff::{
    SignedDuration,
    civil::{DateTime, Time, date},
};

use super::{Contents, Decimal, number_format::Shown, refusal::Refusal};
use crate::{
    input::log::{
        decode::{
            UNSAVED_FORMULA, is_error,
            spelt::{write_number, write_quoted},
        },
        limits,
    },
    progress::Progress,
};

pub(super) const SECONDS_PER_DAY: f64 = 86_400.0;

/// What a cell holds.
pub(super) enum Value<'a> {
    /// A date, a time or a duration is a number of days.
    Number(f64, Shown),
    Date(DateTime),
    Truth(bool),
    Text(Cow<'a, str>),
    Error(Cow<'a, str>),
}

/// What a library that cannot calculate saves in place of a formula's value.
///
/// It is a real value too. So it counts as unsaved only if the workbook shows no sign of a
/// calculation, and no formula in the sheet has any other value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum StandIn {
    Zero,
    ZeroOrEmpty,
}

/// How much of the limits some sheets use.
#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    cells: u64,
    text_bytes: u64,
}

impl Sum for Cost {
    fn sum<I: Iterator<Item = Self>>(costs: I) -> Self {
        costs.fold(Self::default(), |sum, cost| Self {
            cells: sum.cells + cost.cells,
            text_bytes: sum.text_bytes + cost.text_bytes,
        })
    }
}

/// The text of one sheet. Cells come row by row, from left to right; both count from 0.
pub(super) struct Writer<'a> {
    contents: &'a Contents,
    decimal: Decimal,
    other_sheets: Cost,
    progress: &'a Progress,
    /// The number of rows that the sheet claims to have.
    pub(super) expected_rows: Option<u64>,
    text: String,
    cells: u64,
    previous: Option<(u32, u32)>,
    /// Whether all formulas so far, if there was any, have held a stand-in.
    only_stand_ins: Option<bool>,
    formulas_are_unsaved: bool,
}

impl<'a> Writer<'a> {
    pub(super) fn new(
        contents: &'a Contents,
        decimal: Decimal,
        other_sheets: Cost,
        progress: &'a Progress,
    ) -> Self {
        Self {
            contents,
            decimal,
            other_sheets,
            progress,
            expected_rows: None,
            text: String::new(),
            cells: 0,
            previous: None,
            only_stand_ins: None,
            formulas_are_unsaved: false,
        }
    }

    pub(super) fn cell(&mut self, at: (u32, u32), value: &Value<'_>) -> Result<(), Refusal> {
        if value.is_empty() {
            return Ok(());
        }
        self.move_to(at)?;
        self.write(value)?;
        if self.other_sheets.cells + self.cells > limits::CELLS {
            return Err(Refusal::TooLarge(format!("{} cells", limits::CELLS)));
        }
        check_text_size(self.other_sheets.text_bytes + self.text.len() as u64)
    }

    /// A cell that holds a formula, with the value that was `saved` for it.
    pub(super) fn formula(
        &mut self,
        at: (u32, u32),
        saved: Option<&Value<'_>>,
    ) -> Result<(), Refusal> {
        let Some(value) = saved.filter(|_| !self.formulas_are_unsaved) else {
            return self.cell(at, &Value::UNSAVED);
        };
        let is_stand_in = self.contents.stand_in.is_some_and(|stand_in| {
            matches!(value, Value::Number(0.0, _))
                || stand_in == StandIn::ZeroOrEmpty && value.is_empty()
        });
        *self.only_stand_ins.get_or_insert(true) &= is_stand_in;
        self.cell(at, value)
    }

    pub(super) fn has_only_stand_ins(&self) -> bool {
        self.only_stand_ins == Some(true)
    }

    pub(super) fn start_again_without_stand_ins(&mut self) {
        *self = Self {
            formulas_are_unsaved: true,
            ..Self::new(
                self.contents,
                self.decimal,
                self.other_sheets,
                self.progress,
            )
        };
    }

    pub(super) fn rows(&self) -> u32 {
        self.previous.map_or(0, |(row, _)| row + 1)
    }

    pub(super) fn cost(&self) -> Cost {
        Cost {
            cells: self.cells,
            text_bytes: self.text.len() as u64,
        }
    }

    pub(super) fn into_text(self) -> String {
        self.text
    }

    fn move_to(&mut self, (row, column): (u32, u32)) -> Result<(), Refusal> {
        if row >= limits::SHEET_ROWS || column as usize >= limits::COLUMNS {
            let limit = format!(
                "{} rows and {} columns",
                limits::SHEET_ROWS,
                limits::COLUMNS
            );
            return Err(Refusal::TooLarge(limit));
        }
        if self.previous >= Some((row, column)) {
            return Err(Refusal::damaged("a cell is out of place"));
        }
        let (at_row, at_column) = self.previous.replace((row, column)).unwrap_or_default();
        let lines = row - at_row;
        let tabs = column - if lines == 0 { at_column } else { 0 };
        self.text.extend(iter::repeat_n('\n', lines as usize));
        self.text.extend(iter::repeat_n('\t', tabs as usize));
        self.cells += u64::from(lines + tabs);
        if lines > 0 && row % 4096 == 0 {
            self.progress.set(row.into(), self.expected_rows);
        }
        Ok(())
    }

    fn write(&mut self, value: &Value<'_>) -> fmt::Result {
        let text = &mut self.text;
        match *value {
            Value::Number(number, _) if !number.is_finite() => text.write_str("#NUM!"),
            Value::Number(days, Shown::Duration) if days >= 0.0 => write_duration(text, days),
            Value::Number(days @ 0.0..1.0, Shown::Date) => write_duration(text, days),
            Value::Number(days, Shown::Date) => match date_of(days, self.contents.from_1904) {
                Some(date) => write_date(text, date),
                None => write_number(text, days, self.decimal),
            },
            Value::Number(number, _) => write_number(text, number, self.decimal),
            Value::Date(date) => write_date(text, date),
            Value::Truth(truth) => write!(text, "{truth}"),
            Value::Text(ref string) => write_quoted(text, string),
            Value::Error(ref name) if is_error(name) => write_quoted(text, name),
            Value::Error(_) => text.write_str("#ERROR!"),
        }
    }
}

impl Value<'_> {
    pub(super) const UNSAVED: Self = Self::Error(Cow::Borrowed(UNSAVED_FORMULA));

    pub(super) fn is_empty(&self) -> bool {
        matches!(self, Self::Text(text) if text.is_empty())
    }
}

pub(super) fn check_text_size(bytes: u64) -> Result<(), Refusal> {
    if bytes > limits::SHEET_TEXT_BYTES {
        let limit = format!("{} MiB of text", limits::SHEET_TEXT_BYTES >> 20);
        return Err(Refusal::TooLarge(limit));
    }
    Ok(())
}

/// The date of a serial number, to the millisecond, if it lies in the years 1000 to 9999.
fn date_of(days: f64, from_1904: bool) -> Option<DateTime> {
    let day_zero = match days {
        // This is a negative time of day.
        _ if -1.0 < days && days < 0.0 => return None,
        _ if from_1904 => date(1904, 1, 1),
        // Excel counts a 29 February 1900, which did not exist.
        0.0..60.0 => date(1899, 12, 31),
        _ => date(1899, 12, 30),
    };
    let since = SignedDuration::from_millis((days * SECONDS_PER_DAY * 1000.0).round() as i64);
    let date = DateTime::from(day_zero).checked_add(since).ok()?;
    (date.year() >= 1000).then_some(date)
}

fn write_duration(text: &mut String, days: f64) -> fmt::Result {
    let seconds = (days * SECONDS_PER_DAY).round() as u64;
    let (hours, minutes) = (seconds / 3600, seconds / 60 % 60);
    write!(text, "{hours}:{minutes:02}:{:02}", seconds % 60)
}

fn write_date(text: &mut String, date: DateTime) -> fmt::Result {
    write!(text, "{}", date.date())?;
    if date.time() != Time::midnight() {
        write!(text, " {:.3}", date.time())?;
    }
    Ok(())
}
