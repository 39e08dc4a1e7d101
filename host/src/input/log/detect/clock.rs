//! Recognises the column that says when, and on what clock.

use super::{
    ambiguity::Doubt,
    heading::{self, Heading},
    inspection::Inspection,
    stretches,
};
use crate::input::log::{
    cell::{date, measure::Measure},
    frame::Frame,
    kind::Clock,
    mapping::{Column, LogOptions, Role},
    row_shape::is_value,
};

/// The column that says when.
pub(super) struct Time {
    pub(super) column: usize,
    pub(super) clock: Clock,
    /// Whether it was taken for ages only for want of a clearer name.
    pub(super) is_vague: bool,
    /// Whether its name says "today" and nothing clearer, as `current hours` does.
    pub(super) is_only_present: bool,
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

/// Gives one column its clock, and the time of day beside a date its role.
pub(super) fn choose(seen: &mut Inspection<'_>, options: &LogOptions) -> Result<Time, Doubt> {
    let found = |(_, wanted): &(Clock, &Column)| seen.frame.find(wanted).is_some();
    if seen.stated.clocks().filter(found).count() > 1 {
        return Err(Doubt::refusal(
            "[log] columns names more than one of age, meter, interval and date; keep one",
        ));
    }
    let mut candidates = candidates(seen);
    let dates = candidates.iter().find(|c| c.clock == Clock::Date);
    let dates = dates.map(|candidate| candidate.column);
    let is_dated = dates.is_some() || seen.role(Role::Date).is_some();
    let is_time_of_day = |&column: &usize| {
        let mut cells = seen.texts(column);
        is_dated && cells.all(|cell| date::time_of_day(cell).is_some())
    };
    let times = seen.headed(|heading| heading == Heading::Time);
    let time_of_day = times.into_iter().find(is_time_of_day);
    candidates.retain(|candidate| Some(candidate.column) != time_of_day);

    let Candidate {
        rank,
        column,
        clock,
    } = match seen.time() {
        Some((clock, column)) => Candidate {
            rank: 0,
            column,
            clock,
        },
        None => best(seen, candidates, options)?,
    };
    let is_only_present = seen.heading(column) == Some(Heading::Present);
    seen.assign(clock.into(), column);
    if clock == Clock::Date {
        seen.seek(Role::TimeOfDay, |_| Ok(time_of_day))?;
    }
    Ok(Time {
        column,
        clock,
        is_vague: clock == Clock::Age && rank >= VAGUE,
        is_only_present,
        dates: dates.filter(|_| clock != Clock::Date),
    })
}

fn candidates(seen: &Inspection<'_>) -> Vec<Candidate> {
    let candidate = |column: usize| {
        let (rank, clock) = match seen.heading(column)? {
            Heading::Clock(Clock::Age) => (0, Clock::Age),
            Heading::Clock(Clock::Meter) => (1, Clock::Meter),
            Heading::Time if seen.mostly(column, date::is_date) => (4, Clock::Date),
            Heading::Time => (VAGUE, Clock::Age),
            Heading::Clock(Clock::Interval) => (3, Clock::Interval),
            Heading::Clock(Clock::Date) => (4, Clock::Date),
            Heading::OtherDate => (5, Clock::Date),
            Heading::Unknown if seen.mostly(column, date::is_date) => (6, Clock::Date),
            Heading::Value => (7, Clock::Age),
            Heading::Present => (8, Clock::Age),
            _ => return None,
        };
        let is_absent = seen.stated.columns.get(&clock.into()) == Some(&Column::Absent);
        (!is_absent).then_some(Candidate {
            rank,
            column,
            clock,
        })
    };
    let mut candidates: Vec<_> = (0..seen.frame.names.len()).filter_map(candidate).collect();
    prefer(&mut candidates, |c| seen.mostly(c.column, is_value));
    // `age at entry` is not the age of the event, if a later one stands beside it.
    let is_number = |candidate: &&Candidate| candidate.clock != Clock::Date;
    let numbers: Vec<_> = candidates
        .iter()
        .filter(is_number)
        .map(|c| c.column)
        .take(12)
        .collect();
    prefer(&mut candidates, |candidate| {
        let is_later = |&other: &usize| {
            stretches::comes_before(&seen.times(candidate.column), &seen.times(other))
        };
        !(numbers.contains(&candidate.column)
            && heading::is_start(seen.name(candidate.column))
            && numbers.iter().any(is_later))
    });
    candidates.sort_by_key(|candidate| candidate.rank);
    candidates
}

fn best(
    seen: &Inspection<'_>,
    mut candidates: Vec<Candidate>,
    options: &LogOptions,
) -> Result<Candidate, Doubt> {
    if let Some(wanted) = options.time_unit.as_deref().and_then(Measure::of_label) {
        prefer(&mut candidates, |candidate| {
            match measure(seen.frame, candidate.column) {
                Some((measure, _)) if candidate.clock != Clock::Date => wanted.covers(measure),
                _ => candidate.clock != Clock::Date || wanted.seconds().is_some(),
            }
        });
    }
    let Some(&first) = candidates.first() else {
        return Err(no_candidate(seen));
    };
    candidates.retain(|other| other.rank == first.rank);
    let columns: Vec<_> = candidates.iter().map(|c| c.column).collect();
    let cells = |column| (0..seen.len()).map(move |row| seen.cell(row, column));
    let cells = |column| cells(column).filter(|cell| !cell.is_empty());
    if columns[1..]
        .iter()
        .any(|&other| !cells(other).eq(cells(first.column)))
    {
        return Err(seen.which(first.clock.into(), &columns));
    }
    Ok(first)
}

/// Asks for the column of ages, where no name tells it.
fn no_candidate(seen: &Inspection<'_>) -> Doubt {
    let columns = 0..seen.frame.names.len();
    let doubt = Doubt::refusal(format!(
        "which of the columns {} says when things happened?",
        seen.frame.list(columns)
    ));
    if let Some((start, stop)) = stretches::find(seen, None) {
        let settings = [(Role::Start, start), (Role::Age, stop)];
        let settings = settings.map(|(role, column)| seen.line_for(role, column));
        return doubt.choice(
            "If each row has the ages from which and to which it was observed",
            settings,
        );
    }
    let mut likely = seen.free();
    likely.retain(|&column| {
        seen.mostly(column, is_value) && !heading::is_position(seen.name(column))
    });
    let likely = likely.into_iter().max_by_key(|&column| {
        let is_unknown = seen.heading(column) == Some(Heading::Unknown);
        (is_unknown, seen.distinct(column))
    });
    match likely {
        Some(column) if seen.mostly(column, date::is_date) => {
            let when = format!("If {} has the dates of events", seen.setting(column));
            let register = [
                "kind = \"units\"".to_owned(),
                seen.line_for(Role::Installed, column),
            ];
            doubt
                .choice(when, [seen.line_for(Role::Date, column)])
                .choice("If the file lists units and when they were new", register)
        }
        Some(column) => {
            let when = format!("If {} has the ages", seen.setting(column));
            doubt
                .choice(when, [seen.line_for(Role::Age, column)])
                .choice(
                    "If it is a meter that runs on",
                    [seen.line_for(Role::Meter, column)],
                )
                .choice(
                    "If it has the times between rows",
                    [seen.line_for(Role::Interval, column)],
                )
        }
        None => doubt.choice(
            "If the file only lists units",
            ["kind = \"units\"".to_owned()],
        ),
    }
}

/// Keeps the candidates that pass a `test`, unless none does.
fn prefer(candidates: &mut Vec<Candidate>, test: impl Fn(&Candidate) -> bool) {
    let passed: Vec<_> = candidates.iter().copied().filter(test).collect();
    if !passed.is_empty() {
        *candidates = passed;
    }
}

/// What the header or the row under it says that a column is counted in, and in which words.
pub(super) fn measure(frame: &Frame, column: usize) -> Option<(Measure, String)> {
    let below = frame.measures.get(column).map_or("", String::as_str);
    let mut texts = [below, frame.name(column)].into_iter();
    texts.find_map(|text| Some((heading::measure(text)?, text.to_owned())))
}

/// What `1.480` means to those who write files like this one, going by some `columns`.
pub(super) fn customary_numbers(seen: &Inspection<'_>, columns: &[usize]) -> Option<usize> {
    let mut cells = columns.iter().flat_map(|&column| seen.texts(column));
    let mut all_have = |mark| cells.all(|cell| cell == "0" || cell.contains(mark));
    match seen.frame.delimiter {
        Some(b',') => Some(0),
        Some(b';') => all_have(',').then_some(1),
        _ => all_have('.').then_some(0),
    }
}

/// The same for `01.02.2024`: nobody puts the month first and points between.
pub(super) fn customary_dates(seen: &Inspection<'_>, columns: &[usize]) -> Option<usize> {
    let mut cells = columns.iter().flat_map(|&column| seen.texts(column));
    cells.all(|cell| cell.matches('.').count() > 1).then_some(0)
}
