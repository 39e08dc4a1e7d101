//! The rows of a table of events or of lives. An error is the problem and its remedy.

use super::{
    body::{Body, Known},
    common_cells::whole_number,
};
use crate::input::log::{
    cell::{convention::Value, event::is_cancelled, measure::Measure, number},
    kind::{Clock, Kind},
    limits,
    mapping::TableKind,
    printable::quoted,
    reading::Reason,
    row_shape::{cell, is_blank},
};

impl Body<'_> {
    #[inline]
    pub(super) fn event_row(
        &mut self,
        cells: &[&str],
        known: Known<'_>,
        line: u32,
    ) -> Result<(), String> {
        let time = self.columns.time.unwrap_or_default();
        if cells.len() > self.frame.names.len() {
            self.check_surplus(cells, time)?;
        }
        let left_out = if self.is_filtered(cells)? {
            Some(Reason::Filtered)
        } else {
            self.is_cancelled(cells).then_some(Reason::Cancelled)
        };
        let value = self.row_time(cells, time, known, line);
        // A row that is to be ignored need not say when it was, unless the next counts from it.
        if value.is_err() && left_out.is_none() && !self.is_ignored(cells) {
            return value.map(|_| ());
        }
        // What is not a row at all would be left out by a `keep` too, and then counted as one.
        if value.is_err() && (self.frame.is_header(cells) || self.is_prose(cells)) {
            return value.map(|_| ());
        }
        let kind = match self.columns.event {
            _ if left_out.is_some() => Kind::Ignore,
            Some(column) => self.words.count(cell(cells, column), line)?,
            None => Kind::Failure,
        };
        self.file.reading.rows += 1;
        if kind == Kind::Ignore {
            let reason = left_out.unwrap_or(Reason::IgnoredEvent);
            self.file.reading.leave_out(reason, line);
            if self.file.clock != Clock::Interval {
                return Ok(());
            }
        }
        let (value, unit) = (value?, self.unit(cells, line)?);
        if !self.columns.are_plain {
            return self.full_row(cells, (unit, value, kind), line);
        }
        self.file.reading.failures += u64::from(kind == Kind::Failure);
        self.push(unit, value, kind, line);
        Ok(())
    }

    /// Takes a row that says more than its unit, its time and its kind.
    fn full_row(
        &mut self,
        cells: &[&str],
        (unit, value, mut kind): (u32, Value, Kind),
        line: u32,
    ) -> Result<(), String> {
        self.about_unit(cells, unit, line)?;
        let count = match self.columns.count {
            Some(column) => self.count(cell(cells, column), kind)?,
            None => 1,
        };
        if kind == Kind::Failure {
            self.file.reading.failures += u64::from(count);
            if count == 0 {
                kind = Kind::Running;
            }
        }
        // The unit of a row in a life table has no successor.
        let is_life = self.file.reading.kind == TableKind::Lives;
        if is_life && kind == Kind::Replacement {
            kind = Kind::Retired;
        }
        self.push(unit, value, kind, line);
        let again = if self.file.clock == Clock::Interval {
            (0.0, None)
        } else {
            value
        };
        for _ in 1..count {
            self.push(unit, again, kind, line);
        }
        if is_life && kind == Kind::Failure {
            self.push(unit, again, Kind::Retired, line);
        }
        Ok(())
    }

    /// Refuses more cells than columns if a number may have been split at its comma.
    fn check_surplus(&self, cells: &[&str], time: usize) -> Result<(), String> {
        let width = self.frame.names.len();
        let after = cell(cells, time + 1);
        if after.starts_with(|c: char| c.is_ascii_digit()) && !is_blank(&cells[width..]) {
            return Err(format!(
                "the row has {} cells but the table has {width} columns; if {} and {} are one \
                 number, put it in quotation marks, and otherwise name every column",
                cells.len(),
                quoted(cell(cells, time)),
                quoted(after)
            ));
        }
        Ok(())
    }

    #[inline]
    fn row_time(
        &mut self,
        cells: &[&str],
        time: usize,
        known: Known<'_>,
        line: u32,
    ) -> Result<Value, String> {
        let text = cell(cells, time);
        if self.file.is_dated {
            let time_of_day = self
                .columns
                .time_of_day
                .map_or("", |column| cell(cells, column));
            return self.values.date(text, time_of_day, line);
        }
        let (values, measure) = known.map_or_else(|| number::parse(text), |&plain| (plain, None));
        let value = self.values.number(values, text, line)?;
        let beside = self.columns.time_unit.map(|column| cell(cells, column));
        let beside = beside.and_then(|word| Some((Measure::of_word(word)?, word)));
        if let Some((measure, text)) = measure.map(|measure| (measure, text)).or(beside) {
            self.rows
                .measure
                .check(measure, text, &self.file.place.file)?;
        }
        Ok(value)
    }

    /// How many events a cell in a `count` column stands for. Only failures come in numbers.
    fn count(&mut self, text: &str, kind: Kind) -> Result<u32, String> {
        let count = match text {
            "" => 1.0,
            _ if kind == Kind::Ignore => 1.0,
            _ => whole_number(text).unwrap_or(-1.0),
        };
        let problem = if count < 0.0 {
            "is not a whole number of 0 or more; correct it".to_owned()
        } else if count > 1.0 && kind == Kind::Replacement {
            "cannot be, for a whole unit's replacement; if parts were replaced, which is a repair, \
             give the event the meaning \"failure\" in [log] events"
                .to_owned()
        } else if count > 1.0 && kind != Kind::Failure {
            format!(
                "cannot be, for one unit's {}; give each unit its own name and rows or, if it \
                 counts like units, name the column as size and not as count in [log] columns",
                kind.noun()
            )
        } else if f64::from(self.rows.counted) + count - 1.0 > f64::from(limits::COUNTED_FAILURES) {
            format!(
                "takes the log past the limit of {} counted failures; correct it",
                limits::COUNTED_FAILURES
            )
        } else {
            self.rows.counted += (count - 1.0) as u32;
            return Ok(count as u32);
        };
        Err(format!("the count {} {problem}", quoted(text)))
    }

    fn is_ignored(&self, cells: &[&str]) -> bool {
        self.event_cell(cells)
            .and_then(|word| self.words.meaning(word))
            == Some(Kind::Ignore)
    }

    #[inline]
    fn is_cancelled(&self, cells: &[&str]) -> bool {
        let mut statuses = self.columns.statuses.iter();
        statuses.any(|&column| is_cancelled(cell(cells, column)))
    }
}
