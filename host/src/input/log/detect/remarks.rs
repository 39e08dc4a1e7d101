//! What columns of notes say about rows that would otherwise all count as failures.

use super::{
    ambiguity::Doubt,
    heading::{self, Heading},
    inspection::Inspection,
    meanings,
};
use crate::input::log::{
    cell::event::Glossary,
    kind::Kind,
    mapping::{Role, syntax},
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

/// Whether a column's name says that its words are of something other than what happened.
pub(super) fn is_beside_the_point(name: &str) -> bool {
    heading::has_word(name, NOT_EVENTS)
}

/// The column of notes that tells the events. If one shows that some row is no failure, but has
/// words that are not known, it is asked about.
pub(super) fn event(seen: &Inspection<'_>) -> Result<Option<usize>, Doubt> {
    let mut columns = seen.headed(|heading| matches!(heading, Heading::Aside | Heading::Unknown));
    columns.retain(|&column| {
        !is_beside_the_point(seen.name(column))
            && !seen
                .texts(column)
                .any(|cell| cell.eq_ignore_ascii_case("am"))
    });
    let mut doubt = None;
    for column in columns {
        let mut values = seen.values(column);
        let Some(value) = values.find(|value| is_no_failure(value.text, &seen.glossary)) else {
            continue;
        };
        let is_known = |cell| seen.glossary.recognise(cell).is_some();
        if seen.filled(column) == seen.len() && seen.texts(column).all(is_known) {
            return Ok(Some(column));
        }
        doubt.get_or_insert_with(|| {
            let problem = format!(
                "without an event column every row is a failure, but this one says {}. Does \
                 column {} tell what happened?",
                quoted(value.text),
                seen.setting(column)
            );
            let doubt = Doubt::refusal(problem).on_line(value.first_line);
            let none = [syntax::column(Role::Event, false)];
            meanings::offer(seen, column, doubt).choice("If every row is a failure", none)
        });
    }
    doubt.map_or(Ok(None), Err)
}

/// Whether all that a cell says is that something other than a failure happened.
fn is_no_failure(cell: &str, glossary: &Glossary) -> bool {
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
        && (among(&gist, CHECKS) || glossary.recognise(&gist).is_some_and(is_other))
}
