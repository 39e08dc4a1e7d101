//! The doubt about a dated log that does not say when its units were new.

use super::{ambiguity::Doubt, heading::Heading, inspection::Inspection, stretches};
use crate::input::log::{
    cell::date,
    mapping::{Role, syntax},
};

/// Refuses a dated table, since no table of its log gives an installation.
pub(super) fn missing(seen: &Inspection<'_>) -> Doubt {
    let time = seen.time().map(|(_, column)| column);
    let dates = time.map(|column| seen.times(column)).unwrap_or_default();
    let rows = dates
        .iter()
        .enumerate()
        .filter_map(|(row, date)| Some((row, (*date)?)));
    let first = rows.min_by(|a, b| a.1.total_cmp(&b.1));
    let day = first.and_then(|(_, moment)| date::iso_date(moment));
    let mut doubt = Doubt::refusal(format!(
        "the log is kept by date{}, but nothing says when the units were installed, so their ages \
         are unknown. The best remedy is to give a register of installation dates as one more file",
        day.as_ref()
            .map(|day| format!(" from {day} on"))
            .unwrap_or_default()
    ));
    if let Some((row, _)) = first {
        doubt = doubt.on_line(seen.line(row));
    }
    let units = seen.by_unit(seen.role(Role::Unit));
    let could_say = |&column: &usize| {
        let is_date = seen.mostly(column, date::is_date);
        seen.heading(column) == Some(Heading::Acquired)
            || is_date
                && seen.is_constant(column, &units)
                && stretches::comes_before(&seen.times(column), &dates)
    };
    if let Some(column) = seen.free().into_iter().find(could_say) {
        let when = format!("If column {} says it", seen.setting(column));
        doubt = doubt.choice(when, [seen.line_for(Role::Installed, column)]);
    }
    let new_year = first.and_then(|(_, moment)| date::iso_date(date::start_of_year(moment)?));
    let new_year = new_year.unwrap_or_else(|| "2015-01-01".to_owned());
    doubt
        .choice(
            "To take each unit to be new at its first row",
            [syntax::word("installed", "first-row")],
        )
        .choice(
            "If all were installed on one date (put in yours)",
            [syntax::word("installed", &new_year)],
        )
}
