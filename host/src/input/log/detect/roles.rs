//! Recognises the event, status, count and installation columns.

use super::{
    ambiguity::Doubt,
    codes,
    heading::{self, Heading},
    inspection::Inspection,
    meanings, remarks,
};
use crate::input::log::{
    cell::{event::is_cancelled, measure::Measure, number},
    kind::Kind,
    mapping::{Role, TableKind, syntax},
    spelling::{among, fold},
};

/// What a status says of a job that was done or is under way.
const JOB_STATUSES: &str = "closed, close, complete, completed, comp, done, finished, open, \
    in progress, inprg, approved, appr, released, teco, resolved, abgeschlossen, erledigt, offen";

/// The column that says what each row's time is counted in.
pub(super) fn time_unit(seen: &Inspection<'_>) -> Option<usize> {
    let is_measure = |cell: &str| cell.len() > 1 && Measure::of_word(cell).is_some();
    let unnamed = seen.headed(|h| matches!(h, Heading::Unit | Heading::Unknown | Heading::Aside));
    let holds_measures = |&c: &usize| seen.distinct(c) > 0 && seen.texts(c).all(is_measure);
    unnamed.into_iter().find(holds_measures)
}

/// Whether a status says only how far a job has come.
pub(super) fn is_job_status(cell: &str) -> bool {
    is_cancelled(cell) || among(&fold(cell), JOB_STATUSES)
}

/// The event column: one that is named so and holds events, else any that holds event words,
/// else one that is named so, whose unknown words will then be asked about, else one of notes.
pub(super) fn event(seen: &Inspection<'_>) -> Result<Option<usize>, Doubt> {
    let holds_events = |&c: &usize| seen.mostly(c, |cell| seen.meaning(c, cell).is_some());
    let mut named = seen.headed(|heading| matches!(heading, Heading::Event(_)));
    let is_of_jobs = |column| seen.distinct(column) > 0 && seen.texts(column).all(is_job_status);
    // `failure` may head the failures' numbers.
    named.retain(|&column| {
        !seen.counts_up(column) && (holds_events(&column) || !is_of_jobs(column))
    });
    let vague = seen.headed(|heading| matches!(heading, Heading::Type | Heading::Value));
    let unknown = seen.headed(|heading| heading == Heading::Unknown);

    let is_word = |cell: &str| cell.len() > 1 && seen.glossary.recognise(cell).is_some();
    let has_words = |&column: &usize| seen.mostly(column, is_word);
    let mut sure: Vec<_> = named.iter().copied().filter(holds_events).collect();
    sure.extend(vague.iter().copied().filter(has_words));
    // Beside other event words, a status that is always `C` means "closed".
    let is_closed = |&column: &usize| seen.texts(column).all(|cell| cell == "C");
    if !sure.iter().all(is_closed) {
        sure.retain(|column| !is_closed(column));
    }
    if let [first, ref others @ ..] = sure[..] {
        // A flag beside the event words has no way to say "maintenance" or "replacement".
        let fails = |c| seen.per_row(c, |cell| Some(seen.meaning(c, cell)? == Kind::Failure));
        let contradicts = |&&other: &&usize| {
            let mut both = fails(first).into_iter().zip(fails(other));
            both.any(|both| matches!(both, (Some(a), Some(b)) if a != b))
        };
        if let Some(&other) = others.iter().find(contradicts) {
            return Err(seen.which(Role::Event, &[first, other]));
        }
        let richest = |&column: &usize| (seen.distinct(column), usize::MAX - column);
        return Ok(sure.into_iter().max_by_key(richest));
    }
    let is_named_event = |&column: &usize| seen.name(column).to_lowercase().contains("event");
    let chosen = (named.iter().copied().find(is_named_event))
        .or_else(|| vague.iter().copied().find(holds_events))
        .or_else(|| unknown.iter().copied().find(has_words))
        .or_else(|| named.first().or(vague.first()).copied());
    if chosen.is_some() {
        return Ok(chosen);
    }
    let is_flag = |&column: &usize| {
        let is_code = |cell| codes::flag(cell).is_some() || seen.glossary.recognise(cell).is_some();
        seen.distinct(column) > 1 && seen.texts(column).all(is_code)
    };
    match unknown.into_iter().find(is_flag) {
        Some(flag) => {
            let problem = format!(
                "does column {} tell which rows are failures? It has {}",
                seen.setting(flag),
                seen.summary(flag)
            );
            let doubt = meanings::offer(seen, flag, Doubt::refusal(problem));
            Err(doubt.choice(
                "If every row is a failure",
                [syntax::column(Role::Event, false)],
            ))
        }
        None => remarks::event(seen),
    }
}

/// The columns besides the event's that could mark a row as cancelled.
pub(super) fn statuses(seen: &Inspection<'_>) -> Vec<usize> {
    if let Some(stated) = &seen.stated.statuses {
        return stated.iter().filter_map(|c| seen.frame.find(c)).collect();
    }
    let mut columns = seen.headed(|h| matches!(h, Heading::Event(_) | Heading::Unknown));
    columns.retain(|&column| is_status(seen.name(column)));
    columns
}

pub(super) fn is_status(name: &str) -> bool {
    let name = fold(name);
    name.contains("status") || name.ends_with("state")
}

pub(super) fn has_several(seen: &Inspection<'_>, column: usize) -> bool {
    let mut cells = seen.texts(column);
    cells.any(|cell| number::parse(cell).0[0] > Some(1.0))
}

pub(super) fn count(seen: &Inspection<'_>) -> Result<Option<usize>, Doubt> {
    let mut quantities = seen.headed(|heading| heading == Heading::Quantity);
    quantities.retain(|&column| has_several(seen, column));
    match (
        &seen.headed(|heading| heading == Heading::Count)[..],
        &quantities[..],
    ) {
        (&[count], _) => Ok(Some(count)),
        ([], []) => Ok(None),
        ([], &[quantity, ..]) => Err(seen
            .whether(Role::Count, quantity, "count failures")
            .choice(
                "If it counts like units",
                [seen.line_for(Role::Size, quantity)],
            )),
        (several, _) => Err(seen.which(Role::Count, several)),
    }
}

/// In a life table, whatever counts is the number of units that a row stands for.
pub(super) fn size(seen: &Inspection<'_>) -> Result<Option<usize>, Doubt> {
    match seen.headed(|h| matches!(h, Heading::Count | Heading::Quantity))[..] {
        [] => Ok(None),
        [size] => Ok(Some(size)),
        ref several => Err(seen.which(Role::Size, several)),
    }
}

/// The column of installation dates. A column of years gives way to `install` rows.
pub(super) fn installed(seen: &Inspection<'_>) -> Option<usize> {
    let is_rough = |column| heading::has_word(seen.name(column), "year, yr, jahr");
    let mut columns = seen.headed(|heading| heading == Heading::Installed);
    columns.retain(|&c| seen.distinct(c) > 0 && !(is_rough(c) && seen.has_event(Kind::Install)));
    columns.into_iter().min_by_key(|&column| is_rough(column))
}

/// Settles whether a group column names components, as it does if it varies within many units.
pub(super) fn components(seen: &mut Inspection<'_>) -> Result<(), Doubt> {
    let is_open = seen.components.is_none() && seen.kind != TableKind::Lives;
    let Some(group) = seen.role(Role::Group).filter(|_| is_open) else {
        return Ok(());
    };
    let mut units = seen.by_unit(seen.role(Role::Unit));
    for rows in &mut units {
        rows.retain(|&row| seen.id(row, group) != 0);
    }
    units.retain(|rows| rows.len() > 1);
    let other = |rows: &Vec<usize>| {
        let mut rows = rows.iter().copied();
        let first = seen.id(rows.next()?, group);
        rows.find(|&row| seen.id(row, group) != first)
    };
    let changes: Vec<_> = units.iter().filter_map(other).collect();
    match changes.first() {
        Some(&row) if 4 * changes.len() < units.len() => {
            let problem = format!(
                "the group in column {} changes within this row's unit, but within few others. If \
                 it is the unit's model, correct it, or give a unit of another model another name",
                seen.setting(group)
            );
            let doubt = Doubt::refusal(problem).on_line(seen.line(row));
            Err(doubt.choice("If it names components", ["components = true".to_owned()]))
        }
        first => {
            seen.components = Some(first.is_some());
            Ok(())
        }
    }
}
