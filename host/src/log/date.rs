//! Dates as people write them, to seconds since 1970 and back.

use jiff::{Timestamp, civil::DateTime, tz::Offset};

/// Seconds in a day.
pub(super) const DAY: f64 = 86_400.0;

fn civil(moment: f64) -> Option<DateTime> {
    let second = moment.is_finite().then_some(moment.floor() as i64)?;
    Some(Offset::UTC.to_datetime(Timestamp::from_second(second).ok()?))
}

/// The day of a moment given in seconds since 1970, as `2024-01-31`.
pub(crate) fn iso_date(moment: f64) -> Option<String> {
    civil(moment).map(|civil| civil.date().to_string())
}

/// A moment for a message, with its time of day unless that is midnight.
pub(super) fn iso(moment: f64) -> String {
    let text = civil(moment).map(|civil| civil.to_string());
    text.unwrap_or_default().replace("T00:00:00", "")
}
