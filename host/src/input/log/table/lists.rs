//! Tables with a row for each unit and not for each event. An error is the problem and its remedy.

use super::sample::{Sample, is_value};
use crate::input::log::{
    cell::{
        date,
        heading::{self, Heading},
    },
    kind::{Clock, Kind},
    spelling::fold,
};

/// The column of installation dates, in a table that has no other time and no events.
pub(super) fn register(sample: &Sample<'_>) -> Option<usize> {
    let says_more = |(column, &heading): (usize, &Heading)| {
        heading.tells_time()
            || matches!(heading, Heading::Event(_) | Heading::Count)
            || heading == Heading::Unknown && sample.mostly(column, date::is_date)
    };
    match sample.headed(|heading| heading == Heading::Installed)[..] {
        [column] if !sample.headings.iter().enumerate().any(says_more) => Some(column),
        _ => None,
    }
}

/// What the rows of a list would stand for, going by the name of its `time` column.
pub(super) fn kind(sample: &Sample<'_>, time: usize, clock: Clock) -> Option<Kind> {
    let name = sample.name(time);
    match clock {
        Clock::Date if Heading::of(name) == Heading::Installed => Some(Kind::Install),
        Clock::Age | Clock::Meter if heading::is_present(name) => Some(Kind::Running),
        _ => None,
    }
}

/// Whether a table has a row for each unit, and no column about failures.
pub(super) fn is_list(sample: &Sample<'_>, unit: Option<usize>) -> bool {
    unit.map_or(sample.rows.len() < 2, |unit| !sample.repeats(unit))
        && about_failures(sample).next().is_none()
}

/// Refuses a table that has its failures side by side, as `Failure 1`, `Failure 2`.
pub(super) fn check_not_wide(sample: &Sample<'_>) -> Result<(), String> {
    let is_numbered = |&column: &usize| {
        sample.name(column).contains(|c: char| c.is_ascii_digit())
            && sample.mostly(column, is_value)
    };
    let columns: Vec<_> = about_failures(sample).filter(is_numbered).collect();
    if columns.len() < 2 {
        return Ok(());
    }
    Err(format!(
        "the columns {} hold a unit's failures side by side; give one row per failure, as \
         unit,age,event, and an end row for each unit's present age",
        sample.list(columns)
    ))
}

fn about_failures(sample: &Sample<'_>) -> impl Iterator<Item = usize> {
    (0..sample.headings.len()).filter(|&column| {
        let name = fold(sample.name(column));
        let words = ["fail", "fault", "breakdown", "repair"];
        words.iter().any(|word| name.contains(word))
    })
}
