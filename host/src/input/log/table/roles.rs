//! Recognises the unit, event and count columns. An error is the problem and its remedy.

use std::collections::HashSet;

use super::sample::Sample;
use crate::input::log::{
    cell::{
        date,
        event::{Codes, Glossary, key},
        heading::Heading,
        number,
    },
    kind::Kind,
    spelling::fold,
};

pub(super) fn codes(sample: &Sample<'_>, column: usize) -> Codes {
    match Heading::of(sample.name(column)) {
        Heading::Event(codes) => codes,
        _ => Codes::OneFails,
    }
}

/// The event column: one that is named so and holds events, else any that holds event words,
/// else one that is named so, whose unknown words will then be asked about.
pub(super) fn event(sample: &Sample<'_>, glossary: &Glossary<'_>) -> Result<Option<usize>, String> {
    let meaning = |column, cell: &str| glossary.meaning(cell, codes(sample, column));
    let holds_events = |&column: &usize| {
        let codes = codes(sample, column);
        sample.mostly(column, |cell| glossary.meaning(cell, codes).is_some())
    };
    let mut named = sample.headed(|heading| matches!(heading, Heading::Event(_)));
    // `failure` may head the failures' numbers.
    let counts_up = |column| {
        sample
            .cells(column)
            .zip(1..)
            .all(|(cell, n)| cell.parse() == Ok(n))
    };
    named.retain(|&column| sample.distinct(column) < 3 || !counts_up(column));
    let vague = sample.headed(|heading| matches!(heading, Heading::Type | Heading::Value));
    let unknown = sample.headed(|heading| heading == Heading::Unknown);

    let mut sure: Vec<_> = named.iter().copied().filter(holds_events).collect();
    let is_word = |cell: &str| cell.len() > 1 && glossary.meaning(cell, Codes::Unknown).is_some();
    sure.extend(
        vague
            .iter()
            .filter(|&&column| sample.mostly(column, is_word)),
    );
    // Beside other event words, a status that is always `C` means "closed".
    let is_closed = |&column: &usize| sample.cells(column).all(|cell| cell == "C");
    if !sure.iter().all(is_closed) {
        sure.retain(|column| !is_closed(column));
    }
    if let [first, ref others @ ..] = sure[..] {
        // A flag beside the event words has no way to say "maintenance" or "replacement".
        let contradicts = |&&other: &&usize| {
            sample.rows.iter().any(|row| {
                let both = [first, other].map(|column| meaning(column, row.cell(column)));
                matches!(both, [Some(a), Some(b)] if (a == Kind::Failure) != (b == Kind::Failure))
            })
        };
        if let Some(&other) = others.iter().find(contradicts) {
            return Err(sample.which("event", &[first, other]));
        }
        return Ok(sure
            .into_iter()
            .max_by_key(|&column| (sample.distinct(column), usize::MAX - column)));
    }
    let is_named_event = |&column: &usize| sample.name(column).to_lowercase().contains("event");
    let has_words = |&column: &usize| sample.mostly(column, is_word);
    let chosen = (named.iter().copied().find(is_named_event))
        .or_else(|| vague.iter().copied().find(holds_events))
        .or_else(|| unknown.iter().copied().find(has_words))
        .or_else(|| named.first().or(vague.first()).copied());
    let is_flag = |&column: &usize| {
        sample.distinct(column) > 1
            && sample
                .cells(column)
                .all(|cell| meaning(column, cell).is_some())
    };
    if chosen.is_none()
        && let Some(flag) = unknown.into_iter().find(is_flag)
    {
        return Err(sample.whether("event", flag, "tell failures from ends"));
    }
    Ok(chosen)
}

/// The columns besides the event's that could mark a row as cancelled.
pub(super) fn statuses(sample: &Sample<'_>) -> Vec<usize> {
    let mut columns =
        sample.headed(|heading| matches!(heading, Heading::Event(_) | Heading::Unknown));
    columns.retain(|&column| {
        let name = fold(sample.name(column));
        name.contains("status") || name.ends_with("state")
    });
    columns
}

/// The first few different words in the event column that have no meaning.
pub(super) fn unknown_words(
    sample: &Sample<'_>,
    (column, codes): (usize, Codes),
    glossary: &Glossary<'_>,
) -> Vec<String> {
    let (mut spellings, mut keys) = (HashSet::new(), HashSet::new());
    let unknown = sample.cells(column).filter(|&cell| {
        spellings.insert(cell) && glossary.meaning(cell, codes).is_none() && keys.insert(key(cell))
    });
    unknown.take(20).map(str::to_owned).collect()
}

pub(super) fn count(sample: &Sample<'_>) -> Result<Option<usize>, String> {
    let is_several = |cell| number::parse(cell).0[0] > Some(1.0);
    let mut quantities = sample.headed(|heading| heading == Heading::Quantity);
    quantities.retain(|&column| sample.cells(column).any(is_several));
    match (
        &sample.headed(|heading| heading == Heading::Count)[..],
        &quantities[..],
    ) {
        (&[count], _) => Ok(Some(count)),
        ([], []) => Ok(None),
        ([], &[quantity, ..]) => Err(sample.whether("count", quantity, "count failures")),
        (several, _) => Err(sample.which("count", several)),
    }
}

/// The unit column. Taking a fleet for one unit, or each row for a unit, would go unnoticed, so
/// any other column that sorts the rows into groups is asked about.
pub(super) fn unit(
    sample: &Sample<'_>,
    time: usize,
    event: Option<(usize, Codes)>,
    glossary: &Glossary<'_>,
) -> Result<Option<usize>, String> {
    let is_filled = |&column: &usize| sample.rows.is_empty() || sample.distinct(column) > 0;
    for heading in [Heading::Unit, Heading::Label] {
        let mut named = sample.headed(|other| other == heading);
        if named.len() > 1 {
            named.retain(is_filled);
        }
        if named.iter().any(|&column| sample.distinct(column) > 1) {
            named.retain(|&column| sample.distinct(column) > 1);
        }
        let Some(&first) = named.first() else {
            continue;
        };
        if named
            .iter()
            .any(|&other| !group_alike(sample, first, other))
        {
            return Err(sample.which("unit", &named));
        }
        let numbers_rows = heading == Heading::Label && !sample.repeats(first);
        return match unknown_groups(sample).find(|&column| numbers_rows && column < time) {
            Some(other) => Err(sample.which("unit", &[other, first])),
            None => Ok(Some(first)),
        };
    }
    let has_ends = event.is_some_and(|(column, codes)| {
        let is_end = |cell: &&str| {
            matches!(
                glossary.meaning(cell, codes),
                Some(Kind::End | Kind::Retired)
            )
        };
        sample.cells(column).filter(is_end).count() > 1
    });
    let mut leading = sample.headed(|heading| heading == Heading::Unknown);
    leading.retain(|&column| {
        column < time && is_filled(&column) && !sample.mostly(column, date::is_date)
    });
    match (&leading[..], unknown_groups(sample).next()) {
        (&[only], _) if sample.repeats(only) || has_ends => Ok(Some(only)),
        (_, Some(column)) => Err(sample.whether("unit", column, "name the units")),
        _ => Ok(None),
    }
}

/// The columns of unknown use that sort the rows into two groups or more.
fn unknown_groups(sample: &Sample<'_>) -> impl Iterator<Item = usize> {
    let columns = sample
        .headed(|heading| heading == Heading::Unknown)
        .into_iter();
    columns.filter(|&column| sample.distinct(column) > 1 && sample.repeats(column))
}

/// Whether two columns sort the rows into the same groups.
fn group_alike(sample: &Sample<'_>, a: usize, b: usize) -> bool {
    let pairs: HashSet<_> = sample
        .rows
        .iter()
        .map(|row| (row.cell(a), row.cell(b)))
        .collect();
    pairs.len() == sample.distinct(a) && pairs.len() == sample.distinct(b) || a == b
}
