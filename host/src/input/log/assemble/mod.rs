//! Cells and a complete mapping to events. Nothing here guesses: what the mapping does not say is
//! not there, and what cannot be true is an error.
//!
//! ```text
//! records ─► body ─► rows ─► join ─► follow ─► timeline ─► Log
//! ```
//!
//! `body` reads one table's records as rows. `join` brings together what the tables say of each
//! unit, and `timeline` puts one unit's rows in order.

mod body;
mod columns;
mod common_cells;
mod copies;
mod event_rows;
mod follow;
mod grouping;
mod installation;
mod join;
mod margins;
mod other_rows;
mod parts;
pub(super) mod rows;
mod split;
mod timeline;
mod unit_cells;
mod values;
mod windows;
mod words;

use follow::{Fleet, Restarts};
use join::Join;
use rows::{Files, Row, Rows};

use super::{
    cell::{
        date,
        measure::{Agreement, Measure},
    },
    frame::Frame,
    history::Log,
    kind::Clock,
    mapping::{LogOptions, Mapping, Role, TableKind},
    names::Roll,
    printable::quoted,
    reading::Reason,
    source::Source,
};
use crate::Error;

/// A table with all that it takes to read it.
pub(crate) struct Mapped<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) frame: Frame,
    pub(crate) mapping: Mapping,
    /// The part of the mapping that is the user's. Only doubts depend on it.
    pub(crate) stated: Mapping,
}

/// What assembly has come across that may be worth a doubt.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) files: Files,
    pub(crate) restarts: Restarts,
    /// The units that were taken to be new at their first row.
    pub(crate) new_at_first_row: u64,
    /// How many units are listed without any time, and the name and a row of the first.
    pub(crate) without_age: Option<(u64, String, Row)>,
    pub(crate) start_at_first_failure: Option<Row>,
}

/// How dates become ages.
#[derive(Clone, Copy, Default)]
struct Calendar {
    seconds_per_age: f64,
    /// The moment that dated units are carried to.
    as_of: Option<f64>,
}

/// The rows of all tables, in file order.
pub(super) fn read_rows(tables: &[Mapped<'_>], options: &LogOptions) -> Result<Rows, Error> {
    let mut rows = Rows {
        roll: Roll::new(options.ignore_case()),
        measure: Agreement::new(options.time_unit.as_deref()),
        ..Rows::default()
    };
    let logs = || {
        tables
            .iter()
            .filter(|table| table.kind() != TableKind::Units)
    };
    let has_dates = |table: &Mapped<'_>| {
        let mapping = &table.mapping;
        table.clock().is_none()
            && (mapping.columns.contains_key(&Role::Installed) || mapping.installed.is_some())
    };
    let is_dated = match logs().next() {
        Some(_) => logs().any(|table| table.clock() == Some(Clock::Date)),
        None => tables.iter().any(has_dates),
    };
    for table in tables {
        body::read(table, is_dated, &mut rows)?;
    }
    Ok(rows)
}

/// Puts the rows of all tables in order, unit by unit.
pub(super) fn assemble(mut read: Rows, options: &LogOptions) -> Result<(Log, Findings), Error> {
    let calendar = calendar(&read.files, options)?;
    copies::check(&read.rows, &read.files)?;
    let mut findings = Findings::default();
    let mut names = std::mem::take(&mut read.roll).names;
    let mut join = Join::default();
    if options.of_parts || read.files.0.iter().any(|file| file.needs_join) {
        join = Join::new(&mut read, &names, calendar, options.of_parts, &mut findings)?;
        (read.rows, names) = (
            std::mem::take(&mut join.rows),
            std::mem::take(&mut join.names),
        );
    }
    let Rows {
        mut rows,
        mut files,
        measure,
        group_names,
        ..
    } = read;
    let fleet = Fleet {
        names: &names,
        files: &files,
        calendar,
        joined: &join.units,
    };
    let (blocks, notes) = fleet.follow(&mut rows)?;
    drop(rows);
    notes.units_in_files.add_to(&mut files);
    notes
        .dead_on_arrival
        .iter()
        .for_each(|&row| files.leave_out(row, Reason::DeadOnArrival));
    notes
        .before_records
        .iter()
        .for_each(|&row| files.leave_out(row, Reason::BeforeRecords));
    let first = |rows: &[Row]| Some(files.place(*rows.iter().min_by_key(|row| row.position())?));
    let dead = notes.dead_on_arrival;
    let mut log = Log {
        names,
        blocks,
        seconds_per_age: calendar.seconds_per_age,
        measure,
        first_maintenance: first(&notes.maintenances),
        dead_on_arrival: first(&dead).map(|place| (dead.len() as u64, place)),
        readings: files.0.iter().map(|file| file.reading.clone()).collect(),
        failures: notes.failures,
        ..Log::default()
    };
    log.groups = join.groups(&log, &group_names);
    findings.files = files;
    findings.restarts = notes.restarts;
    findings.start_at_first_failure = notes.start_at_first_failure;
    Ok((log, findings))
}

fn calendar(files: &Files, options: &LogOptions) -> Result<Calendar, Error> {
    let order = files.0.first().and_then(|file| {
        let place = &file.place;
        options
            .mapping(&place.file, place.sheet.as_deref())
            .date_order
    });
    let as_of = options
        .as_of
        .as_deref()
        .map(|text| date::lone(text, order))
        .transpose();
    let as_of = as_of.map_err(|problem| Error::input(format!("--as-of: {problem}")))?;
    let Some(dated) = files.0.iter().find(|file| file.is_dated) else {
        let remedy = "needs a log that is kept by date; leave it out, or name the date column in [log] columns";
        return match files.0.iter().find(|file| file.records_begin.is_some()) {
            _ if as_of.is_some() => Err(Error::input(format!("--as-of {remedy}"))),
            Some(file) => Err(file.place.error(format!("[log] records_begin {remedy}"))),
            None => Ok(Calendar::default()),
        };
    };
    let begins = files.0.iter().filter_map(|file| file.records_begin);
    if let Some((begin, as_of)) = begins
        .reduce(f64::min)
        .zip(as_of)
        .filter(|(begin, as_of)| as_of < begin)
    {
        return Err(Error::input(format!(
            "--as-of {} is earlier than [log] records_begin, {}; correct one of them",
            date::iso(as_of),
            date::iso(begin)
        )));
    }
    let label = options.time_unit.as_deref();
    let seconds = label.and_then(Measure::of_label).and_then(Measure::seconds);
    let seconds_per_age = seconds.ok_or_else(|| {
        dated.place.error(format!(
            "is kept by date, but time_unit is {}; set it to what the configuration's ages are \
             counted in: \"hours\", \"days\", \"weeks\", \"months\" or \"years\"",
            label.map_or_else(|| "not set".to_owned(), quoted)
        ))
    })?;
    Ok(Calendar {
        seconds_per_age,
        as_of,
    })
}
