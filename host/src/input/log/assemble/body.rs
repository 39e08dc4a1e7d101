//! The records of one table to rows: which are rows at all, and which are text.

use foldhash::HashMap;

use super::{
    Mapped,
    columns::{Columns, FAILURES},
    rows::{File, Row, Rows},
    unit_cells::UnitCells,
    values::Values,
    words::Words,
};
use crate::{
    Error,
    input::log::{
        cell::{
            convention::{self, Value},
            event::Glossary,
        },
        decode::{
            UNSAVED_FORMULA, is_error,
            records::{Fault, Record},
        },
        frame::Frame,
        kind::{Clock, Kind},
        limits,
        mapping::{Filter, LastRow, Role, TableKind},
        reading::{Reading, Reason},
        row_shape::{cell, is_blank, is_comment, is_spoiled_number},
    },
};

/// The plain number in a record's time column, if it has been read already.
pub(super) type Known<'a> = Option<&'a convention::Values>;

/// Reads the records of one table into the rows of all.
pub(super) struct Body<'a> {
    pub(super) frame: &'a Frame,
    pub(super) columns: Columns,
    pub(super) rows: &'a mut Rows,
    pub(super) file: File,
    pub(super) words: Words,
    pub(super) values: Values,
    pub(super) units: UnitCells,
    filter: Filter,
    has_comments: bool,
    /// The number of the unit, in a table that is all one unit's.
    pub(super) only_unit: Option<u32>,
    /// How often each name has stood in a life table.
    pub(super) lives: HashMap<String, u32>,
    pub(super) group_numbers: HashMap<String, u32>,
    /// The date in the `installed` column of the previous row, if that is of the same unit.
    pub(super) installed: Option<Value>,
    /// Why a line of text is no row. It is a footnote unless a row follows it.
    footnote: Option<Error>,
}

/// Adds the rows of a table. A register's times are dates if it goes with a log that `is_dated`.
pub(super) fn read(table: &Mapped<'_>, is_dated: bool, rows: &mut Rows) -> Result<(), Error> {
    let first_row = rows.rows.len();
    let mut body = Body::new(table, is_dated, rows)?;
    let time = body.columns.time.unwrap_or_default();
    let passed = table
        .source
        .for_each(table.frame.delimiter, time, |record, known| {
            body.record(record, known)?;
            if body.units.is_full() {
                body.settle_units()?;
            }
            Ok(())
        })?;
    let mut file = body.finish()?;
    if let Some((name, is_guessed)) = passed.encoding {
        (file.reading.encoding, file.reading.encoding_guessed) = (Some(name), is_guessed);
        file.reading.delimiter = table.frame.delimiter.map(char::from);
    }
    let own = &rows.rows[first_row..];
    if file.is_dated && !file.is_register {
        file.first_record = first_record(own, table);
    }
    let hidden = table.source.hidden_lines();
    if !hidden.is_empty() {
        let is_hidden = |line: &u32| {
            let range = hidden.get(hidden.partition_point(|range| range.end() < line));
            range.is_some_and(|range| range.contains(line))
        };
        let lines = own.chunk_by(|a, b| a.position() == b.position());
        let mut lines = lines
            .map(|rows| rows[0].position() - file.offset)
            .filter(is_hidden);
        file.hidden = lines.next().map(|first| (1 + lines.count() as u64, first));
    }
    rows.files.0.push(file);
    rows.lines += passed.lines;
    Ok(())
}

/// The date of the earliest of a table's `rows`. Installations count if they are logged as they happen.
fn first_record(rows: &[Row], table: &Mapped<'_>) -> Option<f64> {
    let is_event =
        |row: &&Row| !matches!(row.kind(), Kind::Install | Kind::InstallYear | Kind::Listed);
    let events = rows
        .iter()
        .filter(is_event)
        .map(|row| row.value)
        .reduce(f64::min)?;
    let installs = rows
        .iter()
        .filter(|row| row.kind() == Kind::Install)
        .map(|row| row.value);
    match table.mapping.columns.contains_key(&Role::Installed) {
        true => Some(events),
        false => Some(installs.fold(events, f64::min)),
    }
}

impl<'a> Body<'a> {
    fn new(table: &'a Mapped<'a>, is_log_dated: bool, rows: &'a mut Rows) -> Result<Self, Error> {
        let (mapping, frame, place) = (&table.mapping, &table.frame, &table.source.place);
        if let Some((measure, text)) = &frame.measure {
            let checked = rows.measure.check(*measure, text, &place.file);
            checked.map_err(|problem| place.at(frame.header_line.unwrap_or(1)).error(problem))?;
        }
        let filter = Filter::new(mapping, frame);
        let (columns, kind) = (Columns::new(table, &filter), table.kind());
        let is_register = kind == TableKind::Units;
        let clock = match table.clock() {
            // A life has only the one interval.
            Some(Clock::Interval) if kind == TableKind::Lives => Clock::Age,
            Some(clock) => clock,
            None if is_log_dated => Clock::Date,
            None => Clock::Age,
        };
        let is_dated = clock == Clock::Date || is_register && is_log_dated;
        columns.check_durations(table, is_dated)?;
        let last_row_ends = mapping.last_row == Some(LastRow::End) && kind != TableKind::Lives;
        let file = File {
            place: place.clone(),
            reading: Reading {
                file: place.file.clone(),
                sheet: place.sheet.clone(),
                header_line: frame.header_line,
                kind,
                columns: columns.reading(table),
                numbering: place.numbering.clone(),
                ..Reading::default()
            },
            clock,
            is_dated,
            is_register,
            offset: rows.lines,
            has_unit_column: columns.unit.is_some() || kind == TableKind::ColumnPerUnit,
            needs_join: matches!(kind, TableKind::Units | TableKind::RowPerUnit)
                || last_row_ends
                || mapping.records_begin.is_some()
                || mapping.installed.is_some()
                || columns.start.or(columns.size).or(columns.group).is_some(),
            records_begin: mapping.records_begin,
            installed: mapping.installed,
            last_row_ends,
            has_components: mapping.components == Some(true) && columns.group.is_some(),
            ..File::default()
        };
        Ok(Self {
            frame,
            columns,
            units: UnitCells::new(rows),
            group_numbers: rows.group_names.iter().cloned().zip(0..).collect(),
            rows,
            file,
            words: Words::new(Glossary::new(&mapping.events)),
            values: Values::new(table, clock),
            filter,
            has_comments: mapping.has_comments(),
            only_unit: None,
            lives: HashMap::default(),
            installed: None,
            footnote: None,
        })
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
        if lines > 1 && self.swallows_a_row(cells) {
            return Err(self.refuse(line, Fault::OpenQuote));
        }
        if line < self.frame.first_line {
            return self.above(cells, line);
        }
        if is_comment(cells) && self.has_comments {
            self.leave_out_as_text(self.has_row_shape(cells), line);
            return Ok(());
        }
        if self.is_total(cells) {
            self.file.reading.leave_out(Reason::Total, line);
            return Ok(());
        }
        match self.row(cells, known, line) {
            Ok(()) => self.footnote.take().map_or(Ok(()), Err),
            Err(problem) => self.excuse(cells, line, problem),
        }
    }

    /// Takes a row. The error is the problem and its remedy.
    #[inline(always)]
    fn row(&mut self, cells: &[&str], known: Known<'_>, line: u32) -> Result<(), String> {
        match self.file.reading.kind {
            TableKind::Events | TableKind::Lives if !self.frame.across => {
                self.event_row(cells, known, line)
            }
            _ => self.other_row(cells, line),
        }
    }

    fn finish(mut self) -> Result<File, Error> {
        if self.only_unit.is_none() {
            self.settle_units()?;
        }
        if let Some(refusal) = self.footnote.filter(|_| self.file.reading.rows == 0) {
            return Err(refusal);
        }
        let mut file = self.file;
        let settled = self.values.settle(&mut self.rows.rows, &mut file.reading);
        settled.map_err(|(line, problem)| file.place.at(line).error(problem))?;
        (file.reading.events, file.assumed_replacement) = self.words.finish();
        Ok(file)
    }

    /// Takes a record above the first row: the header, or text.
    fn above(&mut self, cells: &[&str], line: u32) -> Result<(), Error> {
        if is_blank(cells) || Some(line) == self.frame.header_line {
            return Ok(());
        }
        let is_first_row = match self.frame.header_line {
            Some(_) => self.is_row(cells),
            // A row whose age is no number was not recognised as the start of the table.
            None => {
                cells.len() > 1
                    && (self.has_event_word(cells) || is_spoiled_number(self.time_cell(cells)))
            }
        };
        let is_comment = is_comment(cells) && self.has_comments;
        if is_first_row && !is_comment {
            let problem = self.row(cells, None, line).err();
            let above = || "this row stands above the header; move it below".to_owned();
            return Err(self.refuse(line, problem.unwrap_or_else(above)));
        }
        // A fact such as `Exported,2024-01-05` has the shape of a narrow table's row.
        let is_named = self
            .columns
            .unit
            .is_some_and(|unit| cell(cells, unit).contains(char::is_numeric));
        self.leave_out_as_text(
            self.has_row_shape(cells) && (is_named || self.has_event_word(cells)),
            line,
        );
        Ok(())
    }

    fn leave_out_as_text(&mut self, could_be_a_row: bool, line: u32) {
        self.file.reading.leave_out(Reason::Note, line);
        if could_be_a_row {
            self.file.data_as_text.get_or_insert((0, line)).0 += 1;
        }
    }

    /// Leaves out a record that is no row if it was not meant as one, and refuses it otherwise.
    #[cold]
    fn excuse(&mut self, cells: &[&str], line: u32, problem: String) -> Result<(), Error> {
        let is_used = |column: usize| self.columns.uses.get(column).is_some_and(Option::is_some);
        // Formulas are often filled down past the last row.
        let is_filler =
            |(column, cell): (usize, &&str)| cell.is_empty() || is_error(cell) && !is_used(column);
        if is_blank(cells) || cells.iter().enumerate().all(is_filler) {
            return Ok(());
        }
        let unsaved =
            (0..cells.len()).find(|&column| is_used(column) && cells[column] == UNSAVED_FORMULA);
        if let Some(column) = unsaved {
            return Err(self.refuse(line, self.unsaved_formula(column)));
        }
        if self.frame.is_header(cells) {
            self.file.reading.leave_out(Reason::RepeatedHeader, line);
            self.footnote = None;
        } else if self.is_prose(cells) {
            self.file.reading.leave_out(Reason::Note, line);
            let refusal = self.refuse(line, problem);
            self.footnote.get_or_insert(refusal);
        } else {
            return Err(self.refuse(line, problem));
        }
        Ok(())
    }

    fn unsaved_formula(&self, column: usize) -> String {
        format!(
            "the cell in column {} is a formula whose value was not saved; open the workbook in a \
             spreadsheet program, and save it again",
            self.frame.column(column)
        )
    }

    /// Whether `keep` or `drop` leaves a row out.
    #[inline]
    pub(super) fn is_filtered(&mut self, cells: &[&str]) -> Result<bool, String> {
        let is_unsaved = |&column: &usize| cell(cells, column) == UNSAVED_FORMULA;
        let unsaved = self.filter.columns().find(is_unsaved);
        match unsaved {
            Some(column) => Err(self.unsaved_formula(column)),
            None => Ok(self.filter.leaves_out(cells)),
        }
    }

    fn settle_units(&mut self) -> Result<(), Error> {
        let settled = self.units.settle(self.rows);
        settled.map_err(|(line, problem)| self.refuse(line, problem))
    }

    /// Adds a row whose value is on the table's clock.
    #[inline]
    pub(super) fn push(&mut self, unit: u32, value: Value, kind: Kind, line: u32) {
        self.push_on(self.file.clock == Clock::Date, unit, value, kind, line);
    }

    #[inline]
    pub(super) fn push_on(
        &mut self,
        is_date: bool,
        unit: u32,
        (value, other): Value,
        kind: Kind,
        line: u32,
    ) {
        let row = Row::new(unit, value, kind, self.rows.lines + line);
        self.values.push(&mut self.rows.rows, row, other, is_date);
    }

    /// The cell in which a row has its first time.
    pub(super) fn time_cell<'c>(&self, cells: &[&'c str]) -> &'c str {
        let first_failure = || {
            self.columns
                .uses
                .iter()
                .position(|&usage| usage == Some(FAILURES))
        };
        let column = self
            .columns
            .time
            .or_else(first_failure)
            .or(self.columns.installed);
        column.map_or("", |column| cell(cells, column))
    }

    pub(super) fn event_cell<'c>(&self, cells: &[&'c str]) -> Option<&'c str> {
        self.columns.event.map(|column| cell(cells, column))
    }

    #[cold]
    fn refuse(&self, line: u32, problem: impl std::fmt::Display) -> Error {
        self.file.place.at(line).error(problem)
    }
}
