//! The records of one file to rows.

use super::{
    layout::{Context, Layout},
    margins::{self, cell},
    sample::{is_blank, is_comment},
    units::Units,
    values::Values,
    words::Words,
};
use crate::{
    Error,
    input::log::{
        cell::{
            convention::{self, Value},
            event::{Codes, is_cancelled},
            measure::Measure,
            number,
        },
        decode::records::{Fault, Record, Records},
        kind::{Clock, Kind},
        limits,
        place::Place,
        printable::quoted,
        reading::{Reading, Reason},
        rows::{File, Row, Rows},
    },
};

/// The plain number in a record's time column, if it has been read already.
type Known<'a> = Option<&'a convention::Values>;

/// Reads the records of one file into the rows of all.
pub(in crate::input::log) struct Body<'a> {
    layout: &'a Layout,
    rows: &'a mut Rows,
    pub(in crate::input::log) reading: Reading,
    words: Words<'a>,
    values: Values,
    units: Units,
    /// The number of the unit, in a file without a unit column.
    only_unit: Option<u32>,
    /// The date in the `installed` column of the previous row, if that is of the same unit.
    installed: Option<Value>,
    /// Why a line of text is no row. It is a footnote unless a row follows it.
    footnote: Option<Error>,
}

impl<'a> Body<'a> {
    pub(in crate::input::log) fn new(
        file: &str,
        layout: &'a Layout,

        context: Context<'a>,
        rows: &'a mut Rows,
    ) -> Result<Self, Error> {
        if let Some((measure, text)) = &layout.time.measure {
            let place = Place::new(file, layout.header_line.unwrap_or(1));
            rows.measure
                .check(*measure, text, file)
                .map_err(|problem| place.error(problem))?;
        }
        let codes = layout.event.map_or(Codes::OneFails, |(_, codes)| codes);
        Ok(Self {
            layout,
            units: Units::new(rows),
            rows,
            reading: Reading {
                file: file.to_owned(),
                header_line: layout.header_line,
                columns: layout.reading(),
                every_row: layout.event.is_none().then_some(layout.every_row),
                ..Reading::default()
            },
            words: Words::new(context.glossary, codes, &layout.unknown_words),
            values: Values::new(layout, context.options),
            only_unit: None,
            installed: None,
            footnote: None,
        })
    }

    /// Takes every record of a text that is all at hand.
    pub(in crate::input::log) fn records(
        &mut self,
        records: &mut Records<'_>,
    ) -> Result<(), Error> {
        loop {
            match records.next() {
                Ok(Some(record)) => self.take(&record, None)?,
                Ok(None) => return Ok(()),
                Err(fault) => return Err(self.refuse(records.line, fault)),
            }
        }
    }

    /// Takes the next record.
    #[inline(always)]
    pub(in crate::input::log) fn take(
        &mut self,
        record: &Record<'_, '_>,
        known: Known<'_>,
    ) -> Result<(), Error> {
        self.record(record, known)?;
        if self.units.is_full() {
            self.settle_units()?;
        }
        Ok(())
    }

    #[inline(always)]
    fn record(&mut self, record: &Record<'_, '_>, known: Known<'_>) -> Result<(), Error> {
        let Record { line, lines, cells } = *record;
        if self.rows.lines + line + lines > limits::LINES + 1 {
            return Err(self.refuse(
                line,
                format!(
                    "the log is longer than the limit of {} lines; give it a part of the fleet",
                    limits::LINES
                ),
            ));
        }
        if cells.iter().all(|cell| cell.is_empty()) {
            return Ok(());
        }
        if lines > 1 && margins::swallows_a_row(cells, self.layout, &self.words) {
            return Err(self.refuse(line, Fault::OpenQuote));
        }
        if line < self.layout.first_line {
            return self.above(cells, line);
        }
        let aside = if is_comment(cells) {
            Reason::Note
        } else if margins::is_total(cells) && !self.has_event_word(cells) {
            Reason::Total
        } else {
            let read = match self.layout.across {
                true => cells
                    .chunks(1)
                    .filter(|age| age != &[""])
                    .try_for_each(|age| self.row(age, None, line)),
                false => self.row(cells, known, line),
            };
            return match read {
                Ok(()) => self.footnote.take().map_or(Ok(()), Err),
                Err(problem) => self.excuse(cells, line, problem),
            };
        };
        self.reading.leave_out(aside, line);
        Ok(())
    }

    /// Closes the file, which had this many `lines`.
    pub(in crate::input::log) fn finish(mut self, lines: u32) -> Result<(), Error> {
        if self.layout.unit.is_some() {
            self.settle_units()?;
        }
        if let Some(refusal) = self.footnote.filter(|_| self.reading.rows == 0) {
            return Err(refusal);
        }
        let settled = self.values.settle(&mut self.rows.rows, &mut self.reading);
        settled.map_err(|(line, problem)| Place::new(&self.reading.file, line).error(problem))?;
        let (events, assumed_replacement) = self.words.finish();
        self.reading.events = events;
        let time = &self.layout.time;
        self.rows.files.0.push(File {
            reading: self.reading,
            clock: time.clock,
            offset: self.rows.lines,
            has_unit_column: self.layout.unit.is_some(),
            vague_header: time.vague.then(|| self.layout.names[time.column].clone()),
            assumed_replacement,
        });
        self.rows.lines += lines;
        Ok(())
    }

    /// Takes a record above the first row: the header, or text.
    fn above(&mut self, cells: &[&str], line: u32) -> Result<(), Error> {
        if is_blank(cells) || Some(line) == self.layout.header_line {
            return Ok(());
        }
        let has_event = |(column, _)| self.words.knows(cell(cells, column));
        let is_first_row = match self.layout.header_line {
            Some(_) => margins::is_row(cells, self.layout, &self.words),
            // A row whose age is no number was not recognised as the start of the table.
            None => cells.len() > 1 && self.layout.event.is_some_and(has_event),
        };
        if is_first_row && !is_comment(cells) {
            let problem = self.row(cells, None, line).err();
            let above = || "this row stands above the header; move it below".to_owned();
            return Err(self.refuse(line, problem.unwrap_or_else(above)));
        }
        self.reading.leave_out(Reason::Note, line);
        Ok(())
    }

    /// Leaves out a record that is no row if it was not meant as one, and refuses it otherwise.
    #[cold]
    fn excuse(&mut self, cells: &[&str], line: u32, problem: String) -> Result<(), Error> {
        if is_blank(cells) {
            return Ok(());
        }
        if margins::is_header(cells, self.layout) {
            self.reading.leave_out(Reason::RepeatedHeader, line);
            self.footnote = None;
        } else if margins::is_prose(cells, self.layout, &self.words) {
            self.reading.leave_out(Reason::Note, line);
            let refusal = self.refuse(line, problem);
            self.footnote.get_or_insert(refusal);
        } else {
            return Err(self.refuse(line, problem));
        }
        Ok(())
    }

    /// Takes a row. The error is the problem and its remedy.
    #[inline]
    fn row(&mut self, cells: &[&str], known: Known<'_>, line: u32) -> Result<(), String> {
        let layout = self.layout;
        if cells.len() > layout.names.len() {
            self.check_surplus(cells)?;
        }
        let value = self.value(cells, known, line);
        // A row that is to be ignored need not say when it was, unless the next counts from it.
        if value.is_err() && !self.is_ignored(cells) {
            return value.map(|_| ());
        }
        let cancelled = self.is_cancelled(cells);
        let mut kind = match layout.event {
            _ if cancelled => Kind::Ignore,
            Some((column, _)) => self.words.count(cell(cells, column), line)?,
            None => layout.every_row,
        };
        self.reading.rows += 1;
        if kind == Kind::Ignore {
            let reason = if cancelled {
                Reason::Cancelled
            } else {
                Reason::IgnoredEvent
            };
            self.reading.leave_out(reason, line);
            if layout.time.clock != Clock::Interval {
                return Ok(());
            }
        }
        let (value, unit) = (value?, self.unit(cells)?);
        if let Some(column) = layout.installed {
            self.install(unit, cell(cells, column), line)?;
        }
        let count = match layout.count {
            Some(column) => self.count(cell(cells, column), kind)?,
            None => 1,
        };
        if kind == Kind::Failure {
            self.reading.failures += u64::from(count);
            if count == 0 {
                kind = Kind::Running;
            }
        }
        self.push(unit, value, kind, line);
        for _ in 1..count {
            let again = if layout.time.clock == Clock::Interval {
                (0.0, None)
            } else {
                value
            };
            self.push(unit, again, kind, line);
        }
        Ok(())
    }

    /// Refuses more cells than columns if a number may have been split at its comma.
    fn check_surplus(&self, cells: &[&str]) -> Result<(), String> {
        let (width, time) = (self.layout.names.len(), self.layout.time.column);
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
    fn value(&mut self, cells: &[&str], known: Known<'_>, line: u32) -> Result<Value, String> {
        let time = &self.layout.time;
        let text = cell(cells, time.column);
        if time.clock == Clock::Date {
            let time_of_day = time.time_of_day.map_or("", |column| cell(cells, column));
            return self.values.date(text, time_of_day, line);
        }
        let (values, measure) = known.map_or_else(|| number::parse(text), |&plain| (plain, None));
        let value = self.values.number(values, text, line)?;
        let beside = self.layout.measure.map(|column| cell(cells, column));
        let beside = beside.and_then(|word| Some((Measure::of_word(word)?, word)));
        if let Some((measure, text)) = measure.map(|measure| (measure, text)).or(beside) {
            self.rows.measure.check(measure, text, &self.reading.file)?;
        }
        Ok(value)
    }

    #[inline]
    fn unit(&mut self, cells: &[&str]) -> Result<u32, String> {
        let Some(column) = self.layout.unit else {
            let number = || self.rows.roll.number_for_file(&self.reading.file);
            return Ok(*self.only_unit.get_or_insert_with(number));
        };
        let (unit, is_same) = self.units.number(cell(cells, column))?;
        self.installed = self.installed.filter(|_| is_same);
        Ok(unit)
    }

    fn settle_units(&mut self) -> Result<(), Error> {
        let settled = self.units.settle(self.rows);
        settled.map_err(|(line, problem)| self.refuse(line, problem))
    }

    /// Takes the cell in an `installed` column as an install row.
    fn install(&mut self, unit: u32, text: &str, line: u32) -> Result<(), String> {
        if !text.is_empty() {
            let date = self.values.date(text, "", line)?;
            if self.installed.replace(date) != Some(date) {
                self.push(unit, date, Kind::Install, line);
            }
        }
        Ok(())
    }

    /// How many events a cell in a `count` column stands for. Only failures come in numbers.
    fn count(&mut self, text: &str, kind: Kind) -> Result<u32, String> {
        let count = match number::parse(text) {
            _ if text.is_empty() || kind == Kind::Ignore => 1.0,
            (values, None) => values
                .into_iter()
                .flatten()
                .find(|n| n.fract() == 0.0)
                .unwrap_or(-1.0),
            _ => -1.0,
        };
        let problem = if count < 0.0 {
            "is not a whole number of 0 or more; correct it".to_owned()
        } else if count > 1.0 && kind == Kind::Replacement {
            "cannot be, for a whole unit's replacement; if parts were replaced, which is a repair, \
             give the event the meaning \"failure\" in [log] events"
                .to_owned()
        } else if count > 1.0 && kind != Kind::Failure {
            format!(
                "cannot be, for one unit's {}; give each unit its own name and rows",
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

    #[inline]
    fn push(&mut self, unit: u32, (value, other): Value, kind: Kind, line: u32) {
        let row = Row::new(unit, value, kind, self.rows.lines + line);
        self.values.convention.push(&mut self.rows.rows, row, other);
    }

    fn event<'c>(&self, cells: &[&'c str]) -> Option<&'c str> {
        self.layout.event.map(|(column, _)| cell(cells, column))
    }

    fn has_event_word(&self, cells: &[&str]) -> bool {
        self.event(cells)
            .is_some_and(|word| self.words.knows(word) && !number::is_number(word))
    }

    fn is_ignored(&self, cells: &[&str]) -> bool {
        self.event(cells).and_then(|word| self.words.meaning(word)) == Some(Kind::Ignore)
            || self.is_cancelled(cells)
    }

    #[inline]
    fn is_cancelled(&self, cells: &[&str]) -> bool {
        let mut statuses = self.layout.statuses.iter();
        statuses.any(|&column| is_cancelled(cell(cells, column)))
    }

    #[cold]
    fn refuse(&self, line: u32, problem: impl std::fmt::Display) -> Error {
        Place::new(&self.reading.file, line).error(problem)
    }
}
