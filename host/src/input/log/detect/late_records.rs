//! The doubt about units that ran for long before the log's first row.

use wearout_core::Event;

use super::ambiguity::Doubt;
use crate::input::log::{cell::date, history::Log, mapping::syntax};

/// With this many failures expected, the chance of seeing none is under 1%.
const EXPECTED: f64 = 5.0;

/// Warns if failures before the `first_record` seem to be missing.
///
/// Wear explains a quiet start, so the failures that came later are spread back as steep wear would
/// spread them: with a shape of 4, or of 2 once a third of all running time lies before the record.
pub(super) fn doubt(log: &Log, first_record: f64) -> Option<Doubt> {
    const SHAPES: [i32; 3] = [1, 2, 4];
    let (mut before, mut after) = ([0.0; 3], [0.0; 3]);
    let (mut failures, mut oldest_birth) = (0.0, f64::INFINITY);
    for (birth, events) in log.units().flat_map(|history| history.dated_lives()) {
        let (cut, mut from) = ((first_record - birth) / log.seconds_per_age, 0.0);
        oldest_birth = oldest_birth.min(birth);
        for event in events {
            let to = event.age();
            if !matches!(event, Event::Start(_)) {
                let middle = cut.clamp(from, to.max(from));
                for (index, shape) in SHAPES.into_iter().enumerate() {
                    before[index] += middle.powi(shape) - from.powi(shape);
                    after[index] += to.powi(shape) - middle.powi(shape);
                }
            }
            failures += f64::from(matches!(event, Event::Failure(_)));
            from = to;
        }
    }
    let is_expected = |index: usize| failures * before[index] >= EXPECTED * after[index];
    let is_late = is_expected(2) || is_expected(1) && 2.0 * before[0] >= after[0];
    if failures < 2.0 || before[0] == 0.0 || !is_late {
        return None;
    }
    let (first, oldest) = (date::iso_date(first_record)?, date::iso_date(oldest_birth)?);
    let problem = format!(
        "The first record is of {first}, but units ran from {oldest} on, and {:.0}% of all \
         running time lies before it. That time counts as free of failures, which looks like steep \
         wear if it was only not recorded",
        100.0 * before[0] / (before[0] + after[0])
    );
    Some(
        Doubt::warning("late-records", problem)
            .choice(
                "If the records begin about then (put in the true date)",
                [syntax::word("records_begin", &first)],
            )
            .choice(
                "If nothing is missing",
                [syntax::word("records_begin", &oldest)],
            ),
    )
}
