//! Tables whose own cells speak for a second reading. An error is the problem and its remedy.

use std::collections::BTreeMap;

use super::{
    clock::Time,
    sample::{Line, Sample},
};
use crate::input::log::{
    cell::{
        date,
        event::{Codes, Glossary},
        heading::Heading,
        number,
    },
    kind::{Clock, Kind},
    printable::quoted,
    spelling::{among, fold},
};

/// Refuses `C` for "censored" in a column of types without a failure, where it may be "corrective".
pub(super) fn check_letter_c(
    sample: &Sample<'_>,
    (column, codes): (usize, Codes),
    glossary: &Glossary<'_>,
) -> Result<(), String> {
    let name = sample.name(column);
    let is_type = Heading::of(name) == Heading::Type || fold(name).contains("type");
    let is_failure = |cell| glossary.meaning(cell, codes) == Some(Kind::Failure);
    let mut cells = sample.cells(column);
    if is_type
        && glossary.stated("c").is_none()
        && cells.clone().any(|cell| cell.eq_ignore_ascii_case("c"))
        && !cells.any(is_failure)
    {
        return Err(format!(
            "column {} has \"C\" and no failure; for corrective work set [log] events = {{ C = \
             \"failure\" }}, and for censored, events = {{ C = \"end\" }}",
            sample.setting(column)
        ));
    }
    Ok(())
}

/// Refuses counts in a table with one row for each unit, which are likely to be totals.
pub(super) fn check_totals(sample: &Sample<'_>, unit: usize, count: usize) -> Result<(), String> {
    let is_several = |cell| number::parse(cell).0[0] > Some(1.0);
    if sample.rows.len() < 2 || sample.repeats(unit) || !sample.cells(count).any(is_several) {
        return Ok(());
    }
    let name = sample.setting(count);
    Err(format!(
        "each unit has one row, so column {name} looks like its total, which does not tell when \
         it failed; give one row per failure or, if a row's failures did happen at once, set \
         [log] columns = {{ count = {name} }}"
    ))
}

/// Refuses a bare `Hours` that is as short as a job on units that have stood for far longer.
pub(super) fn check_labour(sample: &Sample<'_>, time: &Time) -> Result<(), String> {
    const LONGEST_JOB: f64 = 100.0;
    /// Of the time since installation.
    const LARGEST_SHARE: f64 = 0.01;

    let installed = sample.headed(|heading| heading == Heading::Installed);
    let is_bare = among(&fold(sample.name(time.column)), "hours, hrs, h, time");
    let (Some(dates), Some(&installed), true) =
        (time.dates, installed.first(), time.vague && is_bare)
    else {
        return Ok(());
    };
    let is_job = |row: &Line<'_>| {
        let moment = |column| {
            date::parse(row.cell(column), None)
                .into_iter()
                .flatten()
                .next()
        };
        let stood = (moment(dates)? - moment(installed)?) / 3600.0;
        let hours = number::parse(row.cell(time.column)).0.into_iter().flatten();
        let hours = hours.reduce(f64::max)?;
        (stood > 0.0).then_some(hours <= LONGEST_JOB.min(LARGEST_SHARE * stood))
    };
    let jobs = sample.rows.iter().filter_map(is_job);
    if 2 * jobs.clone().filter(|&is_job| is_job).count() <= jobs.count() {
        return Ok(());
    }
    let name = sample.setting(time.column);
    Err(format!(
        "column {name} is tiny beside the time since {}, so it may be labour and not the age; set \
         [log] columns = {{ date = {} }} to go by the calendar, or columns = {{ age = {name} }}",
        sample.setting(installed),
        sample.setting(dates)
    ))
}

/// Refuses a meter that falls while the dates beside it rise, however both are read.
pub(super) fn check_meter(
    sample: &Sample<'_>,
    time: &Time,
    unit: Option<usize>,
    is_left_out: impl Fn(&Line<'_>) -> bool,
) -> Result<(), String> {
    let Some(dates) = time.dates.filter(|_| time.clock == Clock::Meter) else {
        return Ok(());
    };
    // Jobs are not always closed in the order in which they arose, so such dates prove less.
    let share = match sample.headings[dates] {
        Heading::Clock(_) | Heading::Time => 1.0,
        _ => 0.5,
    };
    let rows: Vec<_> = sample.rows.iter().filter(|row| !is_left_out(row)).collect();
    let read = |(number_way, date_way): (usize, usize)| {
        let point = |&row: &&'_ Line<'_>| {
            let when = date::parse(row.cell(dates), None)[date_way]?;
            Some((when, number::parse(row.cell(time.column)).0[number_way]?))
        };
        rows.iter().map(point).collect::<Vec<_>>()
    };
    let first_fall = |points: &Vec<Option<(f64, f64)>>| {
        let mut units = BTreeMap::<_, Vec<_>>::new();
        for (row, point) in rows.iter().zip(points) {
            let own = units.entry(unit.map(|unit| row.cell(unit))).or_default();
            own.extend(point.map(|(when, meter)| (when, meter, row)));
        }
        units.into_values().find_map(|mut own| {
            own.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
            let [before, after] = own.array_windows().find(|[a, b]| b.1 < share * a.1)?;
            Some((before.2, after.2))
        })
    };
    let readings = [(0, 0), (0, 1), (1, 0), (1, 1)].map(read);
    let understood = |points: &Vec<Option<_>>| points.iter().flatten().count();
    let most = readings.iter().map(understood).max();
    let best = readings
        .iter()
        .filter(|points| Some(understood(points)) == most);
    let falls: Option<Vec<_>> = best.map(first_fall).collect();
    let Some(&(before, after)) = falls.as_ref().and_then(|falls| falls.first()) else {
        return Ok(());
    };
    Err(format!(
        "the meter {} falls to {} on line {} from {} on line {}, which has an earlier date; \
         correct it, adding the old meter's last reading if it was changed. Or set [log] columns \
         = {{ date = {} }} to go by the calendar, or columns = {{ date = false }} if the dates \
         are wrong",
        sample.setting(time.column),
        quoted(after.cell(time.column)),
        after.number,
        quoted(before.cell(time.column)),
        before.number,
        sample.setting(dates)
    ))
}
