//! The lives of a part, each of which ends at its failure.

use super::{
    rows::{Files, Row},
    timeline::keep_failures_with_their_replacement,
};
use crate::input::log::{
    kind::{Clock, Kind},
    reading::Reason,
};

/// Puts a replacement after every failure that has none at the same moment.
pub(super) fn renew(rows: &mut Vec<Row>, clock: Clock, files: &mut Files) {
    match clock {
        Clock::Age => keep_failures_with_their_replacement(rows),
        Clock::Meter | Clock::Date => {
            rows.sort_by(|a, b| a.value.total_cmp(&b.value).then(a.kind().cmp(&b.kind())));
        }
        Clock::Interval => {}
    }
    let mut rest = std::mem::take(rows).into_iter().peekable();
    while let Some(row) = rest.next() {
        rows.push(row);
        if row.kind() != Kind::Failure {
            continue;
        }
        let value = if clock == Clock::Interval {
            0.0
        } else {
            row.value
        };
        let mut closing = None;
        // On a clock that starts again, a second failure at this value is that of the next life.
        let is_of_this_moment = |next: &Row| {
            next.value == value
                && (!clock.restarts()
                    || matches!(next.kind(), Kind::Replacement | Kind::Retired | Kind::End))
        };
        while let Some(next) = rest.next_if(is_of_this_moment) {
            match next.kind() {
                Kind::Failure => files.leave_out(next, Reason::DeadOnArrival),
                Kind::Replacement | Kind::Retired => closing = Some(next),
                Kind::End if clock.restarts() => {}
                _ => rows.push(next),
            }
            if clock.restarts() && closing.is_some() {
                break;
            }
        }
        rows.push(closing.unwrap_or(Row::new(row.unit, value, Kind::Replacement, row.position())));
    }
}
