//! Recognises the column that names the units.
//!
//! Taking a fleet for one unit, or each row for a unit, would go unnoticed, so any other column
//! that sorts the rows into groups is asked about.

use foldhash::HashSet;

use super::{
    ambiguity::Doubt,
    heading::{self, Heading},
    inspection::Inspection,
    table::Table,
};
use crate::input::log::{
    cell::{date, number},
    kind::Kind,
    mapping::Role,
};

/// A column of another table that may name the same units.
pub(super) type Peer<'a> = (&'a Table, usize);

/// The unit column of a table of events, whose times are in the column `time`.
pub(super) fn of_events(
    seen: &Inspection<'_>,
    time: usize,
    peers: &[Peer<'_>],
) -> Result<Option<usize>, Doubt> {
    if let Some((column, heading)) = named(seen, peers)? {
        let numbers_rows = heading == Heading::Label && !seen.repeats(column);
        let mut others = candidates(seen).into_iter();
        return match others.find(|&other| numbers_rows && other < time) {
            Some(other) => Err(seen.which(Role::Unit, &[other, column])),
            None => Ok(Some(column)),
        };
    }
    if let Some(column) = shared(seen, peers) {
        return Ok(Some(column));
    }
    let mut leading = seen.headed(|heading| heading == Heading::Unknown);
    leading.retain(|&column| {
        column < time
            && is_filled(seen, column)
            && !seen.mostly(column, date::is_date)
            && !is_measurement(seen, column)
    });
    match (&leading[..], candidates(seen).first()) {
        (&[only], _) if seen.repeats(only) || ends(seen) > 1 => Ok(Some(only)),
        (_, Some(&column)) => Err(seen.whether(Role::Unit, column, "name the units")),
        _ => Ok(None),
    }
}

/// The unit column of a table that has a row for each unit.
pub(super) fn of_list(seen: &Inspection<'_>, peers: &[Peer<'_>]) -> Result<Option<usize>, Doubt> {
    match shared(seen, peers) {
        Some(column) => Ok(Some(column)),
        None => Ok(named(seen, peers)?.map(|(column, _)| column)),
    }
}

/// The rows that end a unit's observation.
pub(super) fn ends(seen: &Inspection<'_>) -> u32 {
    let Some(column) = seen.role(Role::Event) else {
        return 0;
    };
    let is_end = |word| {
        matches!(
            seen.event_meaning(column, word),
            Some(Kind::End | Kind::Retired)
        )
    };
    let ends = seen.values(column).filter(|value| is_end(value.text));
    ends.map(|value| value.rows).sum()
}

/// The column that is named like one of units, and how clearly.
pub(super) fn named(
    seen: &Inspection<'_>,
    peers: &[Peer<'_>],
) -> Result<Option<(usize, Heading)>, Doubt> {
    for heading in [Heading::Unit, Heading::Label] {
        let mut named = seen.headed(|other| other == heading);
        if named.len() > 1 {
            named.retain(|&column| is_filled(seen, column));
        }
        let keep_if_any = |named: &mut Vec<usize>, test: &dyn Fn(&usize) -> bool| {
            if named.iter().any(test) {
                named.retain(test);
            }
        };
        keep_if_any(&mut named, &|&column| seen.distinct(column) > 1);
        keep_if_any(&mut named, &|&column| is_shared(seen, column, peers));
        let Some(&first) = named.first() else {
            continue;
        };
        if named[1..]
            .iter()
            .any(|&other| !group_alike(seen, first, other))
        {
            return Err(seen.which(Role::Unit, &named));
        }
        return Ok(Some((first, heading)));
    }
    Ok(None)
}

/// The column that has the same names as a column of another table.
pub(super) fn shared(seen: &Inspection<'_>, peers: &[Peer<'_>]) -> Option<usize> {
    let mut columns =
        seen.headed(|h| matches!(h, Heading::Unit | Heading::Label | Heading::Unknown));
    columns.retain(|&c| is_shared(seen, c, peers) && !seen.mostly(c, date::is_date));
    // Small numbers can agree by chance, so a name that says "unit" counts for more.
    let rank = |&column: &usize| (seen.heading(column) == Some(Heading::Unknown), column);
    let is_named = !seen.headed(|heading| heading == Heading::Unit).is_empty();
    let is_sound = |&column: &usize| {
        seen.heading(column) == Some(Heading::Unit)
            || !is_named
            || !seen.mostly(column, number::is_number)
    };
    columns.into_iter().filter(is_sound).min_by_key(rank)
}

/// Whether most of the first names of the column with fewer stand in the other column too.
pub(super) fn is_shared(table: &Table, column: usize, peers: &[Peer<'_>]) -> bool {
    peers.iter().any(|&peer| {
        let mut both = [(table, column), peer];
        both.sort_by_key(|&(table, column)| table.distinct(column));
        let [(few, own), (many, other)] = both;
        let names = || few.texts(own).take(50);
        2 * names().filter(|name| many.contains(other, name)).count() > names().count()
    })
}

/// The columns of unknown use that sort the rows into groups and could hold names, the likeliest first.
fn candidates(seen: &Inspection<'_>) -> Vec<usize> {
    const NAMES: &str = "id, no, nr, num, number, name, ref, key, tag, location, loc";
    let is_fraction = |cell: &str| number::parse(cell).0[0].is_some_and(|n| n.fract() != 0.0);
    let mut columns = seen.headed(|heading| heading == Heading::Unknown);
    columns.retain(|&column| {
        seen.distinct(column) > 1
            && seen.repeats(column)
            && !is_measurement(seen, column)
            && !seen.mostly(column, |cell| is_fraction(cell) || date::is_date(cell))
    });
    columns.sort_by_key(|&column| {
        let name = seen.name(column);
        let is_named =
            heading::has_word(name, NAMES) || name.ends_with("ID") || name.ends_with("REF");
        (
            !is_named,
            seen.mostly(column, number::is_number),
            usize::MAX - seen.distinct(column),
        )
    });
    columns
}

/// Whether a column's name says that its numbers are places or times.
fn is_measurement(seen: &Inspection<'_>, column: usize) -> bool {
    let name = seen.name(column);
    (heading::is_position(name) || heading::is_start(name))
        && seen.mostly(column, number::is_number)
}

fn is_filled(seen: &Inspection<'_>, column: usize) -> bool {
    seen.len() == 0 || seen.distinct(column) > 0
}

/// Whether two columns sort the rows into the same groups.
fn group_alike(seen: &Inspection<'_>, a: usize, b: usize) -> bool {
    let pairs = (0..seen.len()).map(|row| (seen.id(row, a), seen.id(row, b)));
    let pairs: HashSet<_> = pairs.collect();
    pairs.len() == seen.distinct(a) && pairs.len() == seen.distinct(b)
}
