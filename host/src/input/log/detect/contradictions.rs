//! Tables whose own cells speak against the reading that their names suggest.

use super::{ambiguity::Doubt, clock::Time, heading::Heading, inspection::Inspection, roles};
use crate::input::log::{
    cell::convention::Values,
    kind::{Clock, Kind},
    mapping::{Role, syntax},
    printable::quoted,
    spelling::{among, fold},
};

/// Either way of reading numbers, and either way of reading dates.
const WAYS: [(usize, usize); 4] = [(0, 0), (0, 1), (1, 0), (1, 1)];

/// A row's date and number, and the row.
type Point = (f64, f64, usize);

/// The points of some `rows` that can be read in one of the [`WAYS`], the earliest first.
fn points(rows: &[usize], dates: &[Values], numbers: &[Values], way: (usize, usize)) -> Vec<Point> {
    let point = |&row: &usize| Some((dates[row][way.1]?, numbers[row][way.0]?, row));
    let mut points: Vec<_> = rows.iter().filter_map(point).collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    points
}

/// Refuses a vaguely named column whose values do not behave like ages.
pub(super) fn check_ages(seen: &Inspection<'_>, time: &Time) -> Result<(), Doubt> {
    if !time.is_vague || seen.role(Role::Event).is_some() && time.dates.is_none() {
        return Ok(());
    }
    let kinds = seen.kinds();
    let mut units = seen.by_unit(seen.role(Role::Unit));
    units.retain(|rows| {
        rows.iter()
            .all(|&row| kinds[row] != Some(Kind::Replacement))
    });
    let numbers = seen.numbers(time.column);
    // Without dates, the file may have the oldest or the newest row first.
    let in_order = |row| [Some(row as f64), Some(-(row as f64))];
    let dates = match time.dates {
        Some(dates) => seen.dates(dates),
        None => (0..seen.len()).map(in_order).collect(),
    };
    let rises = |way| {
        let mut any = false;
        let all = units.iter().all(|rows| {
            let points = points(rows, &dates, &numbers, way);
            any |= 2 * points.len() > rows.len();
            points.is_sorted_by_key(|&(_, age, _)| age)
        });
        any.then_some(all)
    };
    let mut falls = false;
    for way in WAYS {
        match rises(way) {
            Some(true) => return Ok(()),
            verdict => falls |= verdict.is_some(),
        }
    }
    let (name, role) = (seen.setting(time.column), |role| {
        [seen.line_for(role, time.column)]
    });
    match time.dates {
        _ if !falls => Ok(()),
        Some(dates) => Err(Doubt::refusal(format!(
            "column {name} does not rise with the dates, so it may not be the age"
        ))
        .choice("To go by the calendar", [seen.line_for(Role::Date, dates)])
        .choice("If it is the age", role(Role::Age))
        .choice("If it has the times between rows", role(Role::Interval))),
        None => {
            let doubt = Doubt::refusal(format!("column {name} goes up and down within a unit"))
                .choice("For times between failures", role(Role::Interval))
                .choice("For ages in no order", role(Role::Age));
            Err(match seen.role(Role::Unit) {
                Some(_) => doubt,
                None => doubt.choice(
                    "If each row is a unit of its own",
                    [syntax::word("kind", "lives")],
                ),
            })
        }
    }
}

/// Refuses a bare `Hours` that is as short as a job on units that have stood for far longer.
pub(super) fn check_labour(seen: &Inspection<'_>, time: &Time) -> Result<(), Doubt> {
    const LONGEST_JOB: f64 = 100.0;
    /// Of the time since installation.
    const LARGEST_SHARE: f64 = 0.01;

    let installed = seen.headed(|heading| heading == Heading::Installed);
    let is_bare = time.is_vague && among(&fold(seen.name(time.column)), "hours, hrs, h, time");
    let (Some(dates), Some(&installed), true) = (time.dates, installed.first(), is_bare) else {
        return Ok(());
    };
    let (when, born) = (seen.times(dates), seen.dates(installed));
    let hours = seen.numbers(time.column);
    let is_job = |row: usize| {
        let stood = (when[row]? - born[row][0].or(born[row][1])?) / 3600.0;
        let hours = hours[row].into_iter().flatten().reduce(f64::max)?;
        (stood > 0.0).then_some(hours <= LONGEST_JOB.min(LARGEST_SHARE * stood))
    };
    let jobs = (0..seen.len()).filter_map(is_job);
    if 2 * jobs.clone().filter(|&is_job| is_job).count() <= jobs.count() {
        return Ok(());
    }
    Err(Doubt::refusal(format!(
        "column {} is tiny beside the time since {}, so it may be labour and not the age",
        seen.setting(time.column),
        seen.setting(installed)
    ))
    .choice("To go by the calendar", [seen.line_for(Role::Date, dates)])
    .choice("If it is the age", [seen.line_for(Role::Age, time.column)]))
}

/// Refuses a meter that falls while the dates beside it rise, however both are read.
pub(super) fn check_meter(seen: &Inspection<'_>, time: &Time) -> Result<(), Doubt> {
    let Some(column) = time.dates.filter(|_| time.clock == Clock::Meter) else {
        return Ok(());
    };
    // Jobs are not always closed in the order in which they arose, so such dates prove less.
    let share = match seen.heading(column) {
        Some(Heading::Clock(_) | Heading::Time) => 1.0,
        _ => 0.5,
    };
    let (kinds, mut units) = (seen.kinds(), seen.by_unit(seen.role(Role::Unit)));
    for rows in &mut units {
        rows.retain(|&row| kinds[row] != Some(Kind::Ignore));
    }
    let (dates, numbers) = (seen.dates(column), seen.numbers(time.column));
    // How many rows one way makes sense of, and the first fall that it finds.
    let judge = |way| {
        let (mut understood, mut fall) = (0, None);
        for rows in &units {
            let points = points(rows, &dates, &numbers, way);
            let falls = points.array_windows().find(|[a, b]| b.1 < share * a.1);
            fall = fall.or(falls.map(|[before, after]| (before.2, after.2)));
            understood += points.len();
        }
        (understood, fall)
    };
    let best = |&(understood, fall): &(usize, Option<_>)| (understood, fall.is_none());
    let Some((_, Some((before, after)))) = WAYS.map(judge).into_iter().rev().max_by_key(best)
    else {
        return Ok(());
    };
    Err(Doubt::refusal(format!(
        "the meter {} falls to {} on {} from {} on {}, which has an earlier date. \
         Correct it, adding the old meter's last reading if it was changed",
        seen.setting(time.column),
        quoted(seen.cell(after, time.column)),
        seen.numbering.name(seen.line(after)),
        quoted(seen.cell(before, time.column)),
        seen.numbering.name(seen.line(before)),
    ))
    .choice("To go by the calendar", [seen.line_for(Role::Date, column)])
    .choice(
        "If the dates are wrong",
        [syntax::column(Role::Date, false)],
    ))
}

/// The doubt about a column that was taken for each row's failures, and may hold their totals.
pub(super) fn totals(seen: &Inspection<'_>, time: &Time) -> Option<Doubt> {
    let count = seen
        .role(Role::Count)
        .filter(|&c| roles::has_several(seen, c))?;
    if seen.stated.columns.contains_key(&Role::Count) {
        return None;
    }
    let (name, unit) = (seen.setting(count), seen.role(Role::Unit));
    let at_once = (
        "If a row's failures did happen at once",
        [seen.line_for(Role::Count, count)],
    );
    if seen.role(Role::Event).is_none() && seen.len() > 1 && unit.is_some_and(|u| !seen.repeats(u))
    {
        let problem = format!(
            "each unit has one row, so column {name} looks like its total, which does not tell \
             when it failed. Give one row per failure"
        );
        return Some(Doubt::refusal(problem).choice(at_once.0, at_once.1));
    }
    let (kinds, counts, times) = (seen.kinds(), seen.times(count), seen.times(time.column));
    let (mut steps, mut rises, mut by_one) = (0, 0, 0);
    for mut rows in seen.by_unit(unit) {
        rows.retain(|&row| kinds[row] == Some(Kind::Failure) && counts[row].is_some());
        if time.clock != Clock::Interval {
            let key = |row: usize| (times[row], counts[row]);
            rows.sort_by(|&a, &b| key(a).partial_cmp(&key(b)).unwrap_or(a.cmp(&b)));
        }
        for &[before, row] in rows.array_windows() {
            let rise = counts[row]? - counts[before]?;
            if rise < 0.0 {
                return None;
            }
            steps += 1;
            rises += usize::from(rise > 0.0);
            by_one += usize::from(rise == 1.0);
        }
    }
    let problem = format!(
        "column {name} only ever rises within a unit, so it looks like a running total and not \
         like each row's own failures"
    );
    let doubt = match (steps, rises) {
        (4.., _) if by_one == steps => Doubt::refusal(problem),
        (_, 2..) if 2 * rises >= steps => Doubt::warning("unclear-rows", problem),
        _ => return None,
    };
    let each = [syntax::column(Role::Count, false)];
    Some(
        doubt
            .choice("If each row is one failure", each)
            .choice(at_once.0, at_once.1),
    )
}
