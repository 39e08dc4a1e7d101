//! Recognises the column that says when, and on what clock. An error is the problem and its remedy.

use std::collections::HashMap;

use super::sample::{Sample, is_value};
use crate::input::log::{
    cell::{
        date,
        event::{Codes, Glossary},
        heading::{self, Heading},
        measure::Measure,
        number,
    },
    kind::{Clock, Kind},
    options::LogOptions,
};

/// The column that says when.
pub(super) struct Time {
    pub(super) column: usize,
    pub(super) clock: Clock,
    /// A column that goes with a date.
    pub(super) time_of_day: Option<usize>,
    /// What the header or the row under it says that it is counted in, and in which words.
    pub(super) measure: Option<(Measure, String)>,
    /// Whether it was taken for ages only for want of a clearer name.
    pub(super) vague: bool,
    /// How to read its cells if none of them tells: an index into their `Values`.
    pub(super) usual_way: Option<usize>,
    /// A date column that was passed over for it.
    pub(super) dates: Option<usize>,
}

/// A column that could be the one. The least is the best.
#[derive(Clone, Copy)]
struct Candidate {
    rank: u8,
    column: usize,
    clock: Clock,
}

/// The rank of a column such as `hours`.
const VAGUE: u8 = 2;

pub(super) fn choose(
    sample: &Sample<'_>,
    stated: &[(Clock, Option<usize>)],
    options: &LogOptions,
) -> Result<Time, String> {
    let mut candidates = candidates(sample);
    candidates.retain(|candidate| !stated.contains(&(candidate.clock, None)));
    let dates = candidates
        .iter()
        .find(|candidate| candidate.clock == Clock::Date)
        .map(|c| c.column);
    let is_time_of_day = |&column: &usize| {
        sample
            .cells(column)
            .all(|cell| date::time_of_day(cell).is_some())
    };
    let is_dated = dates.is_some()
        || stated
            .iter()
            .any(|&(clock, at)| clock == Clock::Date && at.is_some());
    let time_of_day = sample
        .headed(|heading| heading == Heading::Time)
        .into_iter();
    let time_of_day = time_of_day.filter(|_| is_dated).find(is_time_of_day);
    candidates.retain(|candidate| Some(candidate.column) != time_of_day);

    let named = stated.iter().filter_map(|&(clock, column)| {
        Some(Candidate {
            rank: 0,
            column: column?,
            clock,
        })
    });
    let named: Vec<_> = named.collect();
    if named.len() > 1 {
        return Err(
            "[log] columns names more than one of age, meter, interval and date; keep one"
                .to_owned(),
        );
    }
    let Candidate {
        rank,
        column,
        clock,
    } = match named.first() {
        Some(&named) => named,
        None => best(sample, candidates, options)?,
    };
    let is_date = clock == Clock::Date;
    Ok(Time {
        column,
        clock,
        time_of_day: time_of_day.filter(|_| is_date),
        measure: measure(sample, column).filter(|_| !is_date),
        vague: clock == Clock::Age && rank >= VAGUE,
        usual_way: usual_way(sample, column, clock),
        dates: dates.filter(|_| !is_date),
    })
}

fn candidates(sample: &Sample<'_>) -> Vec<Candidate> {
    let candidate = |(column, heading): (usize, &Heading)| {
        let (rank, clock) = match *heading {
            Heading::Clock(Clock::Age) => (0, Clock::Age),
            Heading::Clock(Clock::Meter) => (1, Clock::Meter),
            Heading::Time if sample.mostly(column, date::is_date) => (4, Clock::Date),
            Heading::Time => (VAGUE, Clock::Age),
            Heading::Clock(Clock::Interval) => (3, Clock::Interval),
            Heading::Clock(Clock::Date) => (4, Clock::Date),
            Heading::OtherDate => (5, Clock::Date),
            Heading::Unknown if sample.mostly(column, date::is_date) => (6, Clock::Date),
            Heading::Value => (7, Clock::Age),
            Heading::Present => (8, Clock::Age),
            _ => return None,
        };
        Some(Candidate {
            rank,
            column,
            clock,
        })
    };
    let mut candidates: Vec<_> = sample
        .headings
        .iter()
        .enumerate()
        .filter_map(candidate)
        .collect();
    prefer(&mut candidates, |candidate| {
        sample.mostly(candidate.column, is_value)
    });
    candidates.sort_by_key(|candidate| candidate.rank);
    candidates
}

fn best(
    sample: &Sample<'_>,
    mut candidates: Vec<Candidate>,
    options: &LogOptions,
) -> Result<Candidate, String> {
    if let Some(wanted) = options.time_unit.as_deref().and_then(Measure::of_label) {
        let fits = |candidate: &Candidate| match measure(sample, candidate.column) {
            Some((measure, _)) if candidate.clock != Clock::Date => wanted.covers(measure),
            _ => candidate.clock != Clock::Date || wanted.seconds().is_some(),
        };
        prefer(&mut candidates, fits);
    }
    let Some(&first) = candidates.first() else {
        let columns = 0..sample.headings.len();
        let likely = columns.clone().max_by_key(|&column| {
            let is_unknown = sample.headings[column] == Heading::Unknown;
            (
                sample.mostly(column, is_value),
                is_unknown,
                sample.distinct(column),
            )
        });
        return Err(format!(
            "which of the columns {} holds the age? Name it, as in [log] columns = {{ age = {} }}, \
             or with meter, date or interval in place of age",
            sample.list(columns),
            sample.setting(likely.unwrap_or_default())
        ));
    };
    candidates.retain(|other| other.rank == first.rank);
    let columns: Vec<_> = candidates
        .iter()
        .map(|candidate| candidate.column)
        .collect();
    if columns
        .iter()
        .any(|&other| !sample.cells(other).eq(sample.cells(first.column)))
    {
        return Err(sample.which(first.clock.name(), &columns));
    }
    Ok(first)
}

/// Keeps the candidates that pass a `test`, unless none does.
fn prefer(candidates: &mut Vec<Candidate>, test: impl Fn(&Candidate) -> bool) {
    if candidates.iter().any(&test) {
        candidates.retain(test);
    }
}

fn measure(sample: &Sample<'_>, column: usize) -> Option<(Measure, String)> {
    let below = sample.measures.as_ref().map_or("", |row| row.cell(column));
    let mut texts = [below, sample.name(column)].into_iter();
    texts.find_map(|text| Some((heading::measure(text)?, text.to_owned())))
}

/// What `1.480` or `01.02.2024` means to those who write files like this one.
fn usual_way(sample: &Sample<'_>, column: usize, clock: Clock) -> Option<usize> {
    let all_have = |mark| {
        sample
            .cells(column)
            .all(|cell| cell == "0" || cell.contains(mark))
    };
    match (clock, sample.delimiter) {
        // Nobody puts the month first and points between.
        (Clock::Date, _) => sample
            .cells(column)
            .all(|cell| cell.matches('.').count() > 1)
            .then_some(0),
        (_, Some(b',')) => Some(0),
        (_, Some(b';')) => all_have(',').then_some(1),
        _ => all_have('.').then_some(0),
    }
}

/// Refuses a vaguely named column whose values do not behave like ages.
pub(super) fn check(
    sample: &Sample<'_>,
    time: &Time,
    unit: Option<usize>,
    event: Option<(usize, Codes)>,
    glossary: &Glossary<'_>,
) -> Result<(), String> {
    if !time.vague || event.is_some() && time.dates.is_none() {
        return Ok(());
    }
    let mut units = HashMap::<_, Vec<_>>::new();
    for row in &sample.rows {
        units
            .entry(unit.map(|unit| row.cell(unit)))
            .or_default()
            .push(row);
    }
    let is_replacement = |cell, codes| glossary.meaning(cell, codes) == Some(Kind::Replacement);
    units.retain(|_, rows| {
        !event.is_some_and(|(column, codes)| {
            rows.iter()
                .any(|row| is_replacement(row.cell(column), codes))
        })
    });
    let name = sample.setting(time.column);
    // Either way of reading numbers, and either way of reading dates, will do.
    let rises = |number_way: usize, date_way: usize| {
        let mut any = false;
        let all = units.values().all(|rows| {
            let points = rows.iter().zip(0..).filter_map(|(row, index)| {
                let when = match time.dates {
                    Some(dates) => date::parse(row.cell(dates), None)[date_way]?,
                    None => f64::from(if date_way == 0 { index } else { -index }),
                };
                Some((when, number::parse(row.cell(time.column)).0[number_way]?))
            });
            let mut points: Vec<_> = points.collect();
            points.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
            any |= 2 * points.len() > rows.len();
            points.is_sorted_by_key(|&(_, age)| age)
        });
        any.then_some(all)
    };
    let verdicts = [rises(0, 0), rises(0, 1), rises(1, 0), rises(1, 1)];
    if verdicts.contains(&Some(true)) || !verdicts.contains(&Some(false)) {
        return Ok(());
    }
    Err(match time.dates {
        Some(dates) => format!(
            "column {name} does not rise with the dates, so it may not be the age; set [log] \
             columns = {{ date = {} }} to go by the calendar, or else name it as age, meter or \
             interval",
            sample.setting(dates)
        ),
        None => format!(
            "column {name} goes up and down within a unit: for times between failures, set [log] \
             columns = {{ interval = {name} }}; for ages in no order, columns = {{ age = {name} }}"
        ),
    })
}
