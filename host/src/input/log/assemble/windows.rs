//! Rows that each have their own start, as the stretches over which their unit was observed.

use super::rows::{Files, Row};
use crate::{
    Error,
    input::log::{
        kind::{Clock, Kind},
        printable::quoted,
    },
};

/// Leaves a start only where observation begins or resumes. Stretches that touch or overlap are one.
pub(super) fn merge(
    name: &str,
    rows: &mut Vec<Row>,
    clock: Clock,
    files: &Files,
) -> Result<(), Error> {
    let mut starts: Vec<_> = rows
        .extract_if(.., |row| row.kind() == Kind::Entry)
        .collect();
    if starts.is_empty() {
        return Ok(());
    }
    starts.sort_by_key(|start| start.position());
    let start_of = |row: &Row| {
        let index = starts.binary_search_by_key(&row.position(), |start| start.position());
        index
            .ok()
            .map(|index| starts[index])
            .filter(|_| row.kind() != Kind::Install)
    };
    if let Some(&row) = rows
        .iter()
        .find(|row| start_of(row).is_some_and(|start| start.value > row.value))
    {
        let problem = format!(
            "this row of unit {} starts later than it ends; correct it",
            quoted(name)
        );
        return Err(files.place(row).error(problem));
    }
    let ends_life = |row: &Row| clock.restarts() && row.kind() == Kind::Replacement;
    let mut all = std::mem::take(rows);
    if !all.iter().any(ends_life) {
        all.sort_by(|a, b| a.value.total_cmp(&b.value).then(a.kind().cmp(&b.kind())));
    }
    for life in all.split_inclusive(ends_life) {
        // From the last row back, with the earliest start of any row from this one on.
        let (first_of_life, mut reach) = (rows.len(), f64::INFINITY);
        for (index, &row) in life.iter().enumerate().rev() {
            // Each stretch has an end of its own, and only the last is the unit's.
            let is_passing = row.kind() == Kind::End && index + 1 < life.len();
            rows.push(if is_passing {
                row.as_kind(Kind::Running)
            } else {
                row
            });
            let Some(start) = start_of(&row) else {
                continue;
            };
            reach = reach.min(start.value);
            let before = index
                .checked_sub(1)
                .map_or(0.0, |before| life[before].value);
            if reach > before || index == 0 && clock == Clock::Date {
                rows.push(Row::new(row.unit, reach, Kind::Entry, start.position()));
            }
        }
        rows[first_of_life..].reverse();
    }
    Ok(())
}
