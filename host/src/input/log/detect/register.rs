//! Recognises a register, which has a row for each unit, and proposes its columns.

use super::{
    ambiguity::Doubt,
    clock,
    heading::{self, Heading},
    inspection::Inspection,
    roles,
    unit_column::{self, Peer},
    unused,
};
use crate::input::log::{
    cell::{date, measure::Measure},
    kind::{Clock, Kind},
    mapping::{LogOptions, Role, TableKind, syntax},
    row_shape::is_value,
};

/// Words in the name of a date that is about the unit, and is none of an event.
const OTHER_DATES: &str = "warranty, next, due, last, updated, modified, expir, review, valid";

/// Whether a table says when its units were new, and has no time at which anything happened.
pub(super) fn has_only_installations(seen: &Inspection<'_>) -> bool {
    let is_of_events = |column: usize| {
        let name = seen.name(column);
        let is_date = match seen.heading(column) {
            Some(Heading::OtherDate) => true,
            Some(Heading::Unknown) => seen.mostly(column, date::is_date),
            heading => return heading.is_some_and(Heading::tells_time),
        };
        let is_of_the_unit = heading::is_start(name)
            || heading::is_retirement(name)
            || heading::has_stem(name, OTHER_DATES);
        // A work order has a start too, but its unit stands on many rows.
        let repeats = || {
            seen.headed(|h| h == Heading::Unit)
                .iter()
                .any(|&c| seen.repeats(c))
        };
        is_date && (!is_of_the_unit || heading::is_about_failures(name) || repeats())
    };
    let installations = seen.headed(|h| matches!(h, Heading::Installed | Heading::Acquired));
    seen.stated.kind.is_none()
        && seen.time().is_none()
        && (seen.role(Role::Installed).is_some() || !installations.is_empty())
        && !(0..seen.frame.names.len()).any(is_of_events)
}

/// Whether a table without dates has one row for each unit of a dated log, whose events it then
/// cannot hold.
pub(super) fn goes_with_dated_log(seen: &Inspection<'_>, log: &[Peer<'_>]) -> bool {
    let has_failures = |column| {
        let is_failure = |cell| seen.glossary.recognise(cell) == Some(Kind::Failure);
        matches!(seen.heading(column), Some(Heading::Event(_)))
            && seen.texts(column).any(is_failure)
    };
    let unit = seen
        .role(Role::Unit)
        .or_else(|| unit_column::shared(seen, log));
    seen.stated.kind.is_none()
        && unit.is_some_and(|unit| !seen.repeats(unit) && unit_column::is_shared(seen, unit, log))
        && !(0..seen.frame.names.len()).any(has_failures)
}

/// Gives the columns their roles, beside a log that is kept on some `clock`.
pub(super) fn inspect(
    seen: &mut Inspection<'_>,
    clock: Option<Clock>,
    peers: &[Peer<'_>],
    options: &LogOptions,
) -> Result<(), Doubt> {
    seen.kind = TableKind::Units;
    let date = seen.role(Role::Date);
    if let Some(column) = date.filter(|&c| Heading::of(seen.name(c)) == Heading::Installed) {
        seen.assign(Role::Installed, column);
    }
    for role in [
        Role::Date,
        Role::Interval,
        Role::TimeOfDay,
        Role::Event,
        Role::Count,
        Role::End,
    ] {
        seen.withdraw(role);
    }
    let unit = seen.seek(Role::Unit, |seen| unit_column::of_list(seen, peers))?;
    if unit.is_none() && seen.len() > 1 {
        let mut names = seen.free();
        names.sort_by_key(|&column| (seen.repeats(column), seen.mostly(column, is_value)));
        let first = names.first().copied().unwrap_or_default();
        let problem = format!(
            "which of the columns {} names the units?",
            seen.frame.list(0..seen.frame.names.len())
        );
        let when = format!("For {}", seen.setting(first));
        return Err(Doubt::refusal(problem).choice(when, [seen.line_for(Role::Unit, first)]));
    }
    roles::components(seen)?;
    let is_dated = clock == Some(Clock::Date);
    if is_dated && seen.time().is_none() {
        seen.seek(Role::Installed, |seen| Ok(installed(seen)))?;
    }
    if seen.time().is_none() && !(is_dated && seen.role(Role::Installed).is_some()) {
        present_age(seen, clock, options)?;
    }
    match clock {
        None if seen.time().is_none() => {
            seen.seek(Role::Installed, |seen| Ok(installed(seen)))?;
        }
        None | Some(Clock::Date) => {}
        Some(_) => seen.withdraw(Role::Installed),
    }
    if is_dated || clock.is_none() && seen.time().is_none() {
        seen.doubts.extend(unused_dates(seen));
    } else {
        seen.doubts.extend(unused_start(seen));
    }
    seen.doubts.extend(unused::doubts(seen));
    Ok(())
}

fn installed(seen: &Inspection<'_>) -> Option<usize> {
    let mut columns = seen.headed(|h| matches!(h, Heading::Installed | Heading::Acquired));
    columns.retain(|&column| seen.mostly(column, is_value));
    let rank = |&column: &usize| {
        let is_rough = !seen.mostly(column, date::is_date);
        (
            seen.heading(column) != Some(Heading::Installed),
            is_rough,
            column,
        )
    };
    columns.into_iter().min_by_key(rank)
}

/// Gives the column of present ages its role, if there is one.
fn present_age(
    seen: &mut Inspection<'_>,
    log: Option<Clock>,
    options: &LogOptions,
) -> Result<(), Doubt> {
    let wanted = options.time_unit.as_deref().and_then(Measure::of_label);
    let rank = |column: usize| {
        let name = seen.name(column);
        let rank = match seen.heading(column)? {
            Heading::Clock(Clock::Age) => 0,
            // A meter stands still when the unit does, so it tells no date.
            Heading::Clock(Clock::Meter) if log != Some(Clock::Date) => 1,
            Heading::Time | Heading::Present => 2,
            _ => return None,
        };
        let own = clock::measure(seen.frame, column);
        let misfits = wanted
            .zip(own)
            .is_some_and(|(wanted, (own, _))| !wanted.covers(own));
        let is_number = seen.mostly(column, |cell| is_value(cell) && !date::is_date(cell));
        is_number.then_some((
            (
                heading::is_start(name),
                misfits,
                !heading::is_present(name),
                rank,
            ),
            column,
        ))
    };
    let mut ranked: Vec<_> = (0..seen.frame.names.len()).filter_map(rank).collect();
    ranked.sort_unstable();
    let Some(&(best, column)) = ranked.first() else {
        return Ok(());
    };
    let role = match (seen.heading(column), log) {
        (Some(Heading::Clock(clock)), _) => clock.into(),
        (_, Some(Clock::Meter)) => Role::Meter,
        _ => Role::Age,
    };
    let rivals = ranked.iter().filter(|&&(rank, _)| rank == best);
    match &rivals.map(|&(_, column)| column).collect::<Vec<_>>()[..] {
        rivals @ [_, _, ..] => Err(seen.which(role, rivals)),
        _ => seen.seek(role, |_| Ok(Some(column))).map(drop),
    }
}

/// The doubts about dates that may say when a unit's records begin or end.
fn unused_dates(seen: &Inspection<'_>) -> Vec<Doubt> {
    let mut columns = seen.free();
    columns.retain(|&column| {
        !matches!(
            seen.heading(column),
            Some(Heading::Installed | Heading::Acquired)
        ) && !heading::has_stem(seen.name(column), OTHER_DATES)
            && seen.mostly(column, date::is_date)
    });
    let doubt = |column: usize| {
        let name = seen.name(column);
        let is_end = heading::is_retirement(name) || heading::has_word(name, "end, until");
        let (role, meaning, effect) = match is_end {
            _ if seen.role(Role::Installed).is_none() && seen.time().is_none() && !is_end => (
                Role::Installed,
                "when each unit was new",
                "the register gives no age",
            ),
            true => (
                Role::Retired,
                "when a unit went out of service",
                "every unit counts as running",
            ),
            false => (
                Role::Start,
                "since when each unit is recorded",
                "the time before counts as free of failures",
            ),
        };
        let setting = seen.setting(column);
        let problem =
            format!("column {setting} is not used, but it may say {meaning}. Without it, {effect}");
        let doubt = Doubt::warning("unused-column", problem)
            .choice("If it does", [seen.line_for(role, column)])
            .choice("If it does not matter", [syntax::unused(&setting)]);
        seen.is_open(role).then_some(doubt)
    };
    columns.into_iter().take(4).filter_map(doubt).collect()
}

/// The doubt about an age from which each unit may be recorded.
fn unused_start(seen: &Inspection<'_>) -> Option<Doubt> {
    let is_start = |&column: &usize| {
        heading::is_start(seen.name(column))
            && seen.mostly(column, |cell| is_value(cell) && !date::is_date(cell))
    };
    let column = seen
        .free()
        .into_iter()
        .find(is_start)
        .filter(|_| seen.is_open(Role::Start))?;
    let problem = format!(
        "column {} is not used, but it may say from which age each unit is recorded. Without it, \
         the time before counts as free of failures",
        seen.setting(column)
    );
    let doubt = Doubt::warning("unused-column", problem)
        .choice("If it does", [seen.line_for(Role::Start, column)]);
    Some(doubt.choice("If not", [syntax::column(Role::Start, false)]))
}
