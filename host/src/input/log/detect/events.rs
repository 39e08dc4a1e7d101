//! Proposes the columns of a table with a row for each event, or for each life.

use super::{
    ambiguity::Doubt,
    clock::{self, Time},
    contradictions,
    heading::{self, Heading},
    inspection::Inspection,
    meanings, roles, stretches,
    unit_column::{self, Peer},
    unused, wide,
};
use crate::input::log::{
    kind::{Clock, Kind},
    mapping::{Column, LogOptions, Role, TableKind, syntax},
};

/// What a table is inspected with.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) options: &'a LogOptions,
    /// Whether the log has other tables.
    pub(super) has_others: bool,
    pub(super) peers: &'a [Peer<'a>],
}

/// Gives the columns their roles. If the table turns out to list units, its kind says so.
pub(super) fn inspect(seen: &mut Inspection<'_>, context: Context<'_>) -> Result<(), Doubt> {
    seen.withdraw(Role::End);
    seen.withdraw(Role::Retired);
    seen.seek(Role::TimeUnit, |seen| Ok(roles::time_unit(seen)))?;
    let side_by_side = wide::suspect(seen);
    let time = clock::choose(seen, context.options);
    let time = time.map_err(|doubt| {
        side_by_side
            .as_ref()
            .map_or(doubt, wide::Suspicion::refusal)
    })?;
    let is_listing = is_listing(seen, &time);
    if let Some(suspicion) = side_by_side {
        match is_listing {
            true => return Err(suspicion.refusal()),
            false => seen.doubts.push(suspicion.warning()),
        }
    }
    if is_listing {
        // In a list of units, a type is that of the unit.
        let mut types = seen.headed(|heading| heading == Heading::Type);
        types.retain(|&c| {
            seen.texts(c)
                .all(|cell| seen.glossary.recognise(cell).is_none())
        });
        types.into_iter().for_each(|column| seen.take(column));
    }
    let event = seen.seek(Role::Event, roles::event)?;
    if time.clock == Clock::Date {
        seen.withdraw(Role::TimeUnit);
        seen.seek(Role::Installed, |seen| Ok(roles::installed(seen)))?;
    } else {
        seen.withdraw(Role::Installed);
        seen.withdraw(Role::TimeOfDay);
    }
    if seen.kind == TableKind::Lives {
        seen.seek(Role::Size, roles::size)?;
        seen.seek(Role::Unit, |seen| {
            Ok(unit_column::of_list(seen, &[]).unwrap_or_default())
        })?;
    } else {
        seen.seek(Role::Count, roles::count)?;
        check_not_lives(seen, context)?;
        seen.seek(Role::Unit, |seen| {
            unit_column::of_events(seen, time.column, context.peers)
        })?;
    }
    seen.statuses = roles::statuses(seen);
    seen.statuses
        .clone()
        .into_iter()
        .for_each(|column| seen.take(column));

    if is_listing && event.is_none() && lists_units(seen, &time, context)? {
        seen.kind = TableKind::Units;
        return Ok(());
    }
    // Each life of a part begins at age 0, so its ages may go up and down.
    if seen.kind == TableKind::Events && !context.options.of_parts {
        contradictions::check_ages(seen, &time)?;
    }
    roles::components(seen)?;
    contradictions::check_labour(seen, &time)?;
    contradictions::check_meter(seen, &time)?;
    if let Some(column) = event {
        meanings::check(seen, column)?;
    }
    if time.clock == Clock::Interval && seen.role(Role::Start).is_some() {
        return Err(Doubt::refusal(
            "[log] columns names both start and interval; name the column in which each stretch \
             ends as age, or leave start out",
        ));
    }
    let doubts = [
        contradictions::totals(seen, &time),
        stretches::doubt(seen),
        meanings::overruled(seen),
        one_row_each(seen, &time),
        no_names(seen),
    ];
    seen.doubts.extend(doubts.into_iter().flatten());
    seen.doubts.extend(unused::doubts(seen));
    Ok(())
}

/// Whether the first rows have shown all that the rest could: every column is in use or is a note,
/// and nothing has to be compared from row to row.
pub(super) fn is_settled(seen: &Inspection<'_>) -> bool {
    seen.kind == TableKind::Events
        && seen.doubts.is_empty()
        && seen.role(Role::Event).is_some()
        && [Role::Count, Role::Group]
            .iter()
            .all(|&role| seen.role(role).is_none())
        && seen.glossary.others().is_none()
        && seen.statuses.is_empty()
        && seen.headed(|heading| heading != Heading::Aside).is_empty()
        && (seen.clock() != Some(Clock::Date) || gives_installations(seen))
}

/// Whether a table says when some of its units were new.
pub(super) fn gives_installations(seen: &Inspection<'_>) -> bool {
    seen.stated.installed.is_some()
        || seen.role(Role::Installed).is_some()
        || seen.has_event(Kind::Install)
}

/// Whether the name of the time column is one that a list of units would have.
fn is_listing(seen: &Inspection<'_>, time: &Time) -> bool {
    let name = seen.name(time.column);
    seen.stated.kind.is_none()
        && match time.clock {
            Clock::Date => Heading::of(name) == Heading::Installed,
            Clock::Age | Clock::Meter => heading::is_present(name),
            Clock::Interval => false,
        }
}

/// Whether a table whose time column is named like that of a list, and that has no events, is one.
fn lists_units(seen: &Inspection<'_>, time: &Time, context: Context<'_>) -> Result<bool, Doubt> {
    let no_events = seen.stated.columns.get(&Role::Event) == Some(&Column::Absent);
    // With several files, `event = false` may be meant for another.
    if no_events && !context.has_others {
        return Ok(false);
    }
    if time.clock == Clock::Date
        || seen.role(Role::Count).is_none() && has_a_row_for_each_unit(seen)
    {
        return Ok(true);
    }
    if !time.is_only_present || no_events {
        return Ok(false);
    }
    let name = seen.setting(time.column);
    Err(Doubt::refusal(format!(
        "does column {name} hold present ages, or ages at failures?"
    ))
    .choice("For present ages", [syntax::word("kind", "units")])
    .choice("For failures", [syntax::column(Role::Event, false)]))
}

/// Whether no unit stands twice, and no column is about failures.
fn has_a_row_for_each_unit(seen: &Inspection<'_>) -> bool {
    let unit = seen.role(Role::Unit);
    unit.map_or(seen.len() < 2, |unit| !seen.repeats(unit))
        && !seen
            .frame
            .names
            .iter()
            .any(|name| heading::is_about_failures(name))
}

/// Refuses a table in which observation ends again and again, and no column names a unit.
fn check_not_lives(seen: &Inspection<'_>, context: Context<'_>) -> Result<(), Doubt> {
    let (Some((_, time)), Some(_)) = (seen.time(), seen.role(Role::Event)) else {
        return Ok(());
    };
    let can_resume = seen.has_event(Kind::Start) || seen.has_event(Kind::Replacement);
    let is_named = |seen| {
        matches!(
            unit_column::of_events(seen, time, context.peers),
            Ok(Some(_))
        )
    };
    if seen.role(Role::Unit).is_some()
        || can_resume
        || unit_column::ends(seen) < 2
        || seen.is_open(Role::Unit) && is_named(seen)
    {
        return Ok(());
    }
    let kinds = seen.kinds();
    let ends = (0..seen.len()).filter(|&row| kinds[row] == Some(Kind::End));
    let mut ends = ends.map(|row| seen.id(row, time));
    // With starts, one unit can have many stretches, and so can parts that follow one another.
    let is_one_unit = seen.role(Role::Start).is_some()
        && seen.stated.columns.contains_key(&Role::Unit)
        || ends.next().is_none_or(|first| ends.all(|id| id == first));
    if is_one_unit {
        return Ok(());
    }
    let mut settings = vec![syntax::word("kind", "lives")];
    let start = stretches::find(seen, Some(time)).filter(|&(_, stop)| stop == time);
    settings.extend(start.map(|(start, _)| seen.line_for(Role::Start, start)));
    let problem = "observation ends on several rows, so these are different units, but no column is known to name them";
    let doubt = Doubt::refusal(problem).choice("If each row is a unit of its own", settings);
    let named = unit_column::of_events(seen, time, context.peers).err();
    let named = named.and_then(|doubt| doubt.choices().first().cloned());
    Err(match named.filter(|_| seen.is_open(Role::Unit)) {
        Some(choice) => doubt.choice("If a column names them", choice.settings),
        None if seen.role(Role::Start).is_some() => doubt.choice(
            "If all rows are one unit's",
            [syntax::column(Role::Unit, false)],
        ),
        None => doubt,
    })
}

/// The doubt about a table that may list units, and whose every row counts as a failure.
fn one_row_each(seen: &Inspection<'_>, time: &Time) -> Option<Doubt> {
    let is_open =
        seen.stated.kind.is_none() && seen.is_open(Role::Event) && seen.role(Role::Count).is_none();
    let unit = seen.role(Role::Unit);
    // Names that never repeat are not taken for the units' unless their column says so.
    let names = seen.headed(|heading| heading == Heading::Unknown);
    let is_names = |&c: &usize| c < time.column && seen.distinct(c) == seen.len();
    let unit = unit.or_else(|| names.into_iter().find(is_names))?;
    if !is_open
        || seen.len() < 2
        || seen.repeats(unit)
        || heading::is_about_failures(seen.name(time.column))
    {
        return None;
    }
    let (name, rows) = (seen.setting(time.column), seen.len());
    let problem = format!(
        "each unit has one row, as in a register, and all {rows} rows count as failures at the \
         time in column {name}"
    );
    let mut register = vec![syntax::word("kind", "units")];
    register.extend(
        seen.role(Role::Unit)
            .is_none()
            .then(|| seen.line_for(Role::Unit, unit)),
    );
    let when = match time.clock {
        Clock::Date => {
            register.push(seen.line_for(Role::Installed, time.column));
            "If it says when the units were new"
        }
        _ => "If those are present ages",
    };
    let doubt = Doubt::warning("unclear-rows", problem).choice(when, register);
    Some(doubt.choice("If each unit failed then", [syntax::word("kind", "lives")]))
}

/// The doubt about a table that has places on a map, and no names.
fn no_names(seen: &Inspection<'_>) -> Option<Doubt> {
    let is_open = seen.kind == TableKind::Events && seen.is_open(Role::Unit);
    let is_spread = |&c: &usize| heading::is_position(seen.name(c)) && seen.distinct(c) > 1;
    let places = seen
        .free()
        .into_iter()
        .find(is_spread)
        .filter(|_| is_open)?;
    let problem = "the rows are of different places, but no column names the units, so all rows \
                   count as one unit's. Export the column that identifies each unit";
    // One unit that moves about fails at a new place each time.
    let doubt = match seen.repeats(places) {
        true => Doubt::refusal(problem),
        false => Doubt::warning("unclear-rows", problem),
    };
    Some(doubt.choice(
        "If they are one unit's",
        [syntax::column(Role::Unit, false)],
    ))
}

/// Whether a doubt asks if its table is a register of installations.
pub(super) fn may_be_register(doubt: &Doubt) -> bool {
    let first = doubt
        .choices()
        .first()
        .map_or(&[][..], |choice| &choice.settings);
    first.contains(&syntax::word("kind", "units"))
}
