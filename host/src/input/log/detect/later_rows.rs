//! Takes in the rows of a table past its first, so that doubts are judged on all of them.
//!
//! Hundreds of rows that have one clear reading may well be right, whatever a later row suggests.
//! So such a row raises a warning, unless the table cannot be read that way at all.

use std::collections::BTreeMap;

use super::{Depth, events, inspect_alone, search::Found};
use crate::input::log::mapping::{Column, LogOptions, Role, TableKind};

/// The roles that a table's first rows have clearly given its columns.
pub(super) struct FirstReading(BTreeMap<Role, Column>);

/// Takes the rest of the rows, unless they are not wanted and cannot raise a doubt.
///
/// If it takes them and the first rows were clear, it gives the reading of those.
pub(super) fn take(
    found: &mut Found<'_>,
    options: &LogOptions,
    depth: Depth,
) -> Option<FirstReading> {
    if found.table.is_whole {
        return None;
    }
    let (seen, outcome) = inspect_alone(found, options);
    let is_clear = outcome.is_ok() && seen.kind == TableKind::Events;
    if depth == Depth::AsNeeded && is_clear && events::is_settled(&seen) {
        return None;
    }
    let first_reading = is_clear.then(|| FirstReading(seen.mapping().columns));
    found.complete();
    first_reading
}

impl FirstReading {
    /// Holds a table to this reading, with a warning, if its later rows would have it refused.
    pub(super) fn uphold(mut self, found: &mut Found<'_>, options: &LogOptions) {
        let Err(doubt) = inspect_alone(found, options).1 else {
            return;
        };
        for role in [Role::Unit, Role::Event, Role::Count] {
            self.0.entry(role).or_insert(Column::Absent);
        }
        let stated = found.stated.clone();
        found.stated.columns.extend(self.0);
        match inspect_alone(found, options).1 {
            Ok(()) => found.later_doubt = Some(doubt.softened("unclear-rows")),
            Err(_) => found.stated = stated,
        }
    }
}
