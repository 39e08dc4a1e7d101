//! What columns of notes say about rows that would otherwise all count as failures.

use super::sample::Sample;
use crate::input::log::{
    cell::{
        event::{Codes, Glossary},
        heading::Heading,
    },
    kind::Kind,
    printable::quoted,
    spelling::{among, fold},
};

/// Words in the name of a column where "maintenance" or "PM" is a cause, a person or a place.
const NOT_EVENTS: &str = "cause, mode, by, technician, operator, department, dept, team, crew, \
    shift, location, site, found, detected, detection, next, due";
/// Words that go with routine work without changing what it is.
const ROUTINE: &str = "annual, yearly, quarterly, monthly, weekly, routine, regular, ok, done";
/// No failures, though what they are instead is for the user to say.
const CHECKS: &str = "inspection, inspected, oil change, no fault found, inspektion";

/// The column of notes that tells the events, among those not `taken`. If one shows that some row is
/// no failure, but has words that are not known, the error is the problem and its remedy.
pub(super) fn event(
    sample: &Sample<'_>,
    taken: impl Fn(usize) -> bool,
    glossary: &Glossary<'_>,
) -> Result<Option<usize>, String> {
    let mut columns = sample.headed(|heading| matches!(heading, Heading::Aside | Heading::Unknown));
    columns.retain(|&column| {
        let name = fold(sample.name(column));
        !taken(column)
            && !name.split(' ').any(|word| among(word, NOT_EVENTS))
            && !sample
                .cells(column)
                .any(|cell| cell.eq_ignore_ascii_case("am"))
    });
    let mut doubt = None;
    for column in columns {
        let mut cells = sample.rows.iter().map(|row| (row.number, row.cell(column)));
        let Some((line, cell)) = cells
            .clone()
            .find(|(_, cell)| is_no_failure(cell, glossary))
        else {
            continue;
        };
        if cells.all(|(_, cell)| glossary.meaning(cell, Codes::Unknown).is_some()) {
            return Ok(Some(column));
        }
        doubt.get_or_insert_with(|| {
            format!(
                "without an event column every row is a failure, but line {line} says {}; {}",
                quoted(cell),
                sample.whether("event", column, "tell what happened")
            )
        });
    }
    doubt.map_or(Ok(None), Err)
}

/// Whether all that a cell says is that something other than a failure happened.
fn is_no_failure(cell: &str, glossary: &Glossary<'_>) -> bool {
    if cell.len() > 40 || !cell.contains(char::is_alphabetic) {
        return false;
    }
    let folded = fold(cell);
    let words: Vec<_> = folded
        .split(' ')
        .filter(|word| !among(word, ROUTINE))
        .collect();
    let gist = words.join(" ");
    // "Replaced" and "new" are what a note says of a part, and "age" of a cause.
    let is_other = |kind| !matches!(kind, Kind::Failure | Kind::Replacement);
    gist.len() > 1
        && !among(&gist, "new, age")
        && (among(&gist, CHECKS)
            || glossary
                .meaning(&gist, Codes::Unknown)
                .is_some_and(is_other))
}
