//! Takes in the rows of a table past its first, so that doubts are judged on all of them.
//!
//! Hundreds of rows that have one clear reading may well be right, whatever a later row suggests.
//! So such a row raises a warning, unless the table cannot be read that way at all.

use super::{Depth, events, inspect_alone, search::Found};
use crate::input::log::mapping::{Column, LogOptions, Role, TableKind};

/// Takes the rest of the rows, unless they are not wanted and cannot raise a doubt.
pub(super) fn take(found: &mut Found<'_>, options: &LogOptions, depth: Depth) {
    if found.table.is_whole {
        return;
    }
    let (seen, outcome) = inspect_alone(found, options);
    let is_clear = outcome.is_ok() && seen.kind == TableKind::Events;
    if depth == Depth::AsNeeded && is_clear && events::is_settled(&seen) {
        return;
    }
    let mut first_reading = seen.mapping().columns;
    found.complete();
    let Some(doubt) = is_clear
        .then(|| inspect_alone(found, options).1.err())
        .flatten()
    else {
        return;
    };
    for role in [Role::Unit, Role::Event, Role::Count] {
        first_reading.entry(role).or_insert(Column::Absent);
    }
    let stated = found.stated.clone();
    found.stated.columns.extend(first_reading);
    match inspect_alone(found, options).1 {
        Ok(()) => found.later_doubt = Some(doubt.softened("unclear-rows")),
        Err(_) => found.stated = stated,
    }
}
