//! Recognises a pair of columns that give each row the stretch over which it was observed.

use super::{
    ambiguity::Doubt,
    heading::{self, Heading},
    inspection::Inspection,
};
use crate::input::log::{
    cell::date,
    kind::Clock,
    mapping::{Role, syntax},
    row_shape::is_value,
};

/// Only so many columns of numbers are compared with each other.
const MOST_COLUMNS: usize = 12;

/// Whether the `first` times are never later than the `second`, and say something by that.
pub(super) fn comes_before(first: &[Option<f64>], second: &[Option<f64>]) -> bool {
    let pairs = || first.iter().zip(second).filter_map(|(a, b)| a.zip(*b));
    pairs().all(|(a, b)| a <= b) && pairs().any(|(a, b)| a < b) && pairs().any(|(a, _)| a != 0.0)
}

/// Whether it is no chance that many `starts` come before their `stops`: their ranges overlap.
fn is_bounded(starts: &[Option<f64>], stops: &[Option<f64>]) -> bool {
    let latest = starts.iter().flatten().copied().fold(0.0, f64::max);
    starts.len() >= 8 && stops.iter().flatten().any(|&stop| stop < latest)
}

/// A column of starts, and the column of stops that goes with it.
///
/// Its name may tell it, or that most stretches begin where the one before ends, or that it keeps
/// below the stops although it has the same range.
pub(super) fn find(seen: &Inspection<'_>, time: Option<usize>) -> Option<(usize, usize)> {
    let mut columns = seen.free();
    columns.retain(|&column| seen.mostly(column, is_value) && !seen.counts_up(column));
    columns.sort_by_key(|&column| !heading::is_start(seen.name(column)));
    columns.truncate(MOST_COLUMNS);
    if columns.is_empty() {
        return None;
    }
    let read = |column| {
        (
            column,
            seen.mostly(column, date::is_date),
            seen.times(column),
        )
    };
    let stops: Vec<_> = time.into_iter().chain(columns).map(read).collect();
    let units = seen.by_unit(seen.role(Role::Unit));
    let mut pairs = Vec::new();
    for (start, is_dated, starts) in &stops {
        let is_named = heading::is_start(seen.name(*start));
        for (stop, _, stops) in stops.iter().filter(|(_, dated, _)| dated == is_dated) {
            if !comes_before(starts, stops) {
                continue;
            }
            let steps = || units.iter().flat_map(|rows| rows.array_windows());
            let joined = steps().filter(|&&[a, b]| stops[a].is_some() && stops[a] == starts[b]);
            let joined = joined.count();
            let is_chained = joined > 1 && 2 * joined >= steps().count();
            let is_stop =
                Some(*stop) == time || time.is_none() || heading::is_stop(seen.name(*stop));
            // A work order has a date on which the work began, and that is no start of observation.
            let is_of_the_unit = !is_dated || seen.is_constant(*start, &units);
            let is_time = |column| {
                time == Some(column) || seen.heading(column).is_some_and(Heading::tells_time)
            };
            let is_aside = seen.heading(*start) == Some(Heading::Aside);
            let is_bound = !is_dated
                && !is_aside
                && is_time(*stop)
                && is_bounded(starts, stops)
                && seen.is_constant(*start, &units);
            let is_by_name = is_named && is_stop && is_of_the_unit;
            if is_bound || Some(*start) != time && (is_chained || is_by_name) {
                let is_likely = match Some(*stop) == time {
                    true => !stands_still(seen, *stop, &units),
                    false => heading::is_stop(seen.name(*stop)),
                };
                pairs.push((!is_chained, !is_likely, *start, *stop));
            }
        }
    }
    pairs
        .into_iter()
        .min()
        .map(|(.., start, stop)| (start, stop))
}

/// Whether units have several rows, and always at one and the same time. That is no history.
fn stands_still(seen: &Inspection<'_>, time: usize, units: &[Vec<usize>]) -> bool {
    units.len() < seen.len() && seen.is_constant(time, units)
}

/// The doubt about a column of starts that is not in use.
pub(super) fn doubt(seen: &Inspection<'_>) -> Option<Doubt> {
    let (clock, time) = seen.time().filter(|_| seen.is_open(Role::Start))?;
    let (start, stop) = find(seen, Some(time))?;
    let (start_name, stop_name) = (seen.setting(start), seen.setting(stop));
    let none = [syntax::column(Role::Start, false)];
    let mut settings = vec![seen.line_for(Role::Start, start)];
    if stop == time && clock != Clock::Interval {
        let problem = format!(
            "column {start_name} is not used, but it looks like where each row's observation \
             begins. Without it, the time before counts as free of failures, and wear looks worse"
        );
        let doubt = Doubt::warning("unused-column", problem);
        return Some(doubt.choice("If it is", settings).choice("If not", none));
    }
    let is_dated = seen.mostly(stop, date::is_date);
    settings.push(seen.line_for(if is_dated { Role::Date } else { Role::Age }, stop));
    let problem = format!(
        "the columns {start_name} and {stop_name} look like the start and the stop of each row's \
         observation, but the {} is taken from {}",
        clock.name(),
        seen.setting(time)
    );
    let units = seen.by_unit(seen.role(Role::Unit));
    let doubt = match stands_still(seen, time, &units) {
        true => Doubt::refusal(problem + ", which never changes within a unit"),
        false => Doubt::warning("unused-column", problem),
    };
    Some(
        doubt
            .choice("To use them", settings)
            .choice("To leave them", none),
    )
}
