//! Which column is what: as the user says, or else by its name and its cells.

use super::{
    clock::{self, Time},
    doubts, lists, remarks, roles,
    sample::{Line, Sample},
    search,
};
use crate::{
    Error,
    input::log::{
        cell::{
            event::{Codes, Glossary, is_cancelled},
            heading::Heading,
            measure::Measure,
        },
        kind::{Clock, Kind},
        options::{Column, LogOptions},
        place::{Place, file_error},
        reading::ColumnReading,
    },
};

/// How a file's table is laid out. Columns are counted from 0.
pub(in crate::input::log) struct Layout {
    pub(in crate::input::log) delimiter: Option<u8>,
    pub(super) header_line: Option<u32>,
    /// One for each column; empty where there is none.
    pub(super) names: Vec<String>,
    /// The line from which on records are rows of the table.
    pub(super) first_line: u32,
    /// Whether the table is a list of ages written along one line.
    pub(super) across: bool,
    pub(super) time: Time,
    pub(super) unit: Option<usize>,
    pub(super) event: Option<(usize, Codes)>,
    /// What each row stands for without an event column.
    pub(super) every_row: Kind,
    /// Words in the event column's first rows that have no meaning.
    pub(super) unknown_words: Vec<String>,
    /// The columns that could mark a row as cancelled.
    pub(super) statuses: Vec<usize>,
    pub(super) count: Option<usize>,
    /// The date on which the row's unit was new.
    pub(super) installed: Option<usize>,
    /// The unit of time of each row.
    pub(super) measure: Option<usize>,
}

/// What a layout is sought with.
#[derive(Clone, Copy)]
pub(in crate::input::log) struct Context<'a> {
    pub(in crate::input::log) options: &'a LogOptions,
    pub(in crate::input::log) glossary: &'a Glossary<'a>,
    /// With several files, a column that the user names need not be in each.
    pub(in crate::input::log) several_files: bool,
}

impl Layout {
    /// The layout of the table that begins in `window`.
    pub(in crate::input::log) fn find(
        file: &str,
        window: (&str, bool),
        delimiter: Option<u8>,
        context: Context<'_>,
    ) -> Result<Self, Error> {
        let sample = search::find(window, delimiter, context.options, context.glossary);
        let mut sample = sample.map_err(|problem| file_error(file, problem))?;
        let line = sample
            .header
            .as_ref()
            .map_or(sample.first_line, |header| header.number);
        Self::choose(&mut sample, context).map_err(|problem| Place::new(file, line).error(problem))
    }

    pub(in crate::input::log) fn time_column(&self) -> usize {
        self.time.column
    }

    /// Whether this is beyond doubt a log, and not some other table of numbers.
    pub(in crate::input::log) fn has_events(&self) -> bool {
        self.event.is_some()
    }

    fn choose(sample: &mut Sample<'_>, context: Context<'_>) -> Result<Self, String> {
        let stated = Stated::new(sample, context)?;
        let is_measure = |cell: &str| cell.len() > 1 && Measure::of_word(cell).is_some();
        let mut unnamed = sample
            .headed(|heading| matches!(heading, Heading::Unit | Heading::Unknown | Heading::Aside));
        unnamed.retain(|&column| {
            !stated.has(column)
                && sample.cells(column).all(is_measure)
                && sample.mostly(column, is_measure)
        });
        let measure = unnamed.first().copied();
        claim(sample, measure);

        if let Some(column) = lists::register(sample).filter(|_| context.several_files) {
            sample.headings[column] = Heading::Clock(Clock::Date);
        }
        let time = clock::choose(sample, &stated.clocks, context.options);
        let time =
            time.map_err(|problem| lists::check_not_wide(sample).err().unwrap_or(problem))?;
        let only_present = sample.headings[time.column] == Heading::Present;
        let listed = lists::kind(sample, time.column, time.clock);
        if listed.is_some() {
            lists::check_not_wide(sample)?;
            // In a list of units, a type is that of the unit.
            let is_word = |cell: &str| context.glossary.meaning(cell, Codes::Unknown).is_some();
            let mut types = sample.headed(|heading| heading == Heading::Type);
            types.retain(|&column| !sample.cells(column).any(is_word));
            claim(sample, types);
        }
        claim(sample, [time.column].into_iter().chain(time.time_of_day));
        let event = match stated.event {
            Some(event) => event,
            None => match roles::event(sample, context.glossary)? {
                None => remarks::event(sample, |column| stated.has(column), context.glossary)?,
                named => named,
            },
        };
        claim(sample, event);
        let event = event.map(|column| (column, roles::codes(sample, column)));
        let count = stated.count.map_or_else(|| roles::count(sample), Ok)?;
        claim(sample, count);
        let installed = stated.installed.unwrap_or_else(|| {
            let columns = sample.headed(|heading| heading == Heading::Installed);
            columns
                .into_iter()
                .find(|&column| sample.cells(column).next().is_some())
        });
        let installed = installed.filter(|_| time.clock == Clock::Date);
        let unit = match stated.unit {
            Some(unit) => unit,
            None => roles::unit(sample, time.column, event, context.glossary)?,
        };
        clock::check(sample, &time, unit, event, context.glossary)?;
        doubts::check_labour(sample, &time)?;
        let mut statuses = roles::statuses(sample);
        statuses.retain(|&column| Some(column) != unit);
        let is_left_out = |row: &Line<'_>| {
            let meaning = |(column, codes)| context.glossary.meaning(row.cell(column), codes);
            event.and_then(meaning) == Some(Kind::Ignore)
                || statuses
                    .iter()
                    .any(|&column| is_cancelled(row.cell(column)))
        };
        doubts::check_meter(sample, &time, unit, is_left_out)?;
        match (event, unit, count) {
            (Some(event), ..) => doubts::check_letter_c(sample, event, context.glossary)?,
            (None, Some(unit), Some(count)) if stated.count.is_none() => {
                doubts::check_totals(sample, unit, count)?;
            }
            _ => {}
        }
        // With several files, `event = false` may be meant for another.
        let all_fail = stated.event == Some(None) && !context.several_files;
        let every_row = match listed.filter(|_| event.is_none() && !all_fail) {
            Some(kind)
                if kind == Kind::Install || count.is_none() && lists::is_list(sample, unit) =>
            {
                kind
            }
            Some(_) if only_present && stated.event.is_none() => {
                return Err(format!(
                    "does column {} hold present ages, or ages at failures? For present ages, add \
                     an event column that says \"running\"; for failures, set [log] columns = {{ \
                     event = false }}",
                    sample.setting(time.column)
                ));
            }
            _ => Kind::Failure,
        };
        let unknown_words =
            event.map(|event| roles::unknown_words(sample, event, context.glossary));
        Ok(Self {
            every_row,
            unknown_words: unknown_words.unwrap_or_default(),
            statuses,
            delimiter: sample.delimiter,
            header_line: sample.header.as_ref().map(|header| header.number),
            names: (0..sample.headings.len())
                .map(|column| sample.name(column).to_owned())
                .collect(),
            first_line: sample.first_line,
            across: sample.across,
            measure: measure.filter(|_| time.clock != Clock::Date),
            time,
            unit,
            event,
            count,
            installed,
        })
    }

    /// The columns that have a name or a use.
    pub(super) fn reading(&self) -> Vec<ColumnReading> {
        let roles = [
            (self.unit, "unit"),
            (Some(self.time.column), self.time.clock.name()),
            (self.time.time_of_day, "time-of-day"),
            (self.event.map(|(column, _)| column), "event"),
            (self.count, "count"),
            (self.installed, "installed"),
            (self.measure, "time-unit"),
        ];
        let columns = self
            .names
            .iter()
            .enumerate()
            .map(|(column, name)| ColumnReading {
                number: column + 1,
                name: Some(name.clone()).filter(|name| !name.is_empty()),
                role: roles
                    .iter()
                    .find(|(at, _)| *at == Some(column))
                    .map(|&(_, role)| role)
                    .or(self.statuses.contains(&column).then_some("status")),
            });
        let is_worth_a_word = |column: &ColumnReading| {
            column.name.is_some() || column.role.is_some() || self.header_line.is_none()
        };
        columns.filter(is_worth_a_word).collect()
    }
}

/// The columns that the user has settled: `Some(None)` says that there is none.
#[derive(Default)]
struct Stated {
    clocks: Vec<(Clock, Option<usize>)>,
    unit: Option<Option<usize>>,
    event: Option<Option<usize>>,
    count: Option<Option<usize>>,
    installed: Option<Option<usize>>,
    /// Each column with the key that names it.
    taken: Vec<(usize, &'static str)>,
}

impl Stated {
    fn new(sample: &mut Sample<'_>, context: Context<'_>) -> Result<Self, String> {
        let mut stated = Self::default();
        let width = sample.headings.len();
        for (key, wanted) in context.options.columns.all() {
            let mut named = (0..width).filter(|&column| wanted.is_named(sample.name(column)));
            let column = match (wanted, named.next(), named.next()) {
                (Column::Absent, ..) => None,
                (&Column::Numbered(number), ..) if number <= width => Some(number - 1),
                (_, Some(column), None) => Some(column),
                (_, Some(_), Some(_)) => {
                    return Err(format!(
                        "two columns are named {wanted}; give [log] columns.{key} the number of one"
                    ));
                }
                (Column::Named(_), ..) if context.several_files => continue,
                _ => {
                    return Err(format!(
                        "[log] columns.{key} is {wanted}, but the columns are {}; name one of them",
                        sample.list(0..width)
                    ));
                }
            };
            if let Some(column) = column {
                if let Some((_, other)) = stated.taken.iter().find(|(at, _)| *at == column) {
                    return Err(format!(
                        "[log] columns gives {wanted} as both {other} and {key}; keep one"
                    ));
                }
                stated.taken.push((column, key));
            }
            match key {
                "unit" => stated.unit = Some(column),
                "event" => stated.event = Some(column),
                "count" => stated.count = Some(column),
                "installed" => stated.installed = Some(column),
                _ => {
                    let clocks = context.options.columns.clocks().map(|(clock, _)| clock);
                    stated.clocks.extend(
                        clocks
                            .filter(|clock| clock.name() == key)
                            .map(|clock| (clock, column)),
                    );
                }
            }
        }
        claim(sample, stated.taken.iter().map(|&(column, _)| column));
        Ok(stated)
    }

    fn has(&self, column: usize) -> bool {
        self.taken.iter().any(|&(at, _)| at == column)
    }
}

/// Takes columns out of the running for any other role.
fn claim(sample: &mut Sample<'_>, columns: impl IntoIterator<Item = usize>) {
    for column in columns {
        sample.headings[column] = Heading::Aside;
    }
}
