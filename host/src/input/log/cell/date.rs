//! Dates as people write them, to seconds since 1970 and back.
//!
//! A date without a time is its midnight, and a time without a zone is taken as it stands.

use std::time::SystemTime;

use jiff::{
    Timestamp,
    civil::{Date, DateTime},
    tz::Offset,
};

use super::{convention::Values, number};
use crate::input::log::{
    mapping::DateOrder,
    printable::quoted,
    spelling::{among, narrow},
};

/// Seconds in a day.
pub(crate) const DAY: f64 = 86_400.0;

/// How much later a serial number is in a workbook that counts from 1904, in seconds.
pub(crate) const FROM_1904: f64 = 1462.0 * DAY;

/// In English, German, French and Spanish. Three letters or more stand for the whole.
const MONTHS: [&[&str]; 12] = [
    &["january", "januar", "janvier", "enero"],
    &["february", "februar", "février", "febrero"],
    &["march", "märz", "mrz", "mars", "marzo"],
    &["april", "avril", "abril"],
    &["may", "mai", "mayo"],
    &["june", "juni", "juin", "junio"],
    &["july", "juli", "juillet", "julio"],
    &["august", "août", "agosto"],
    &["september", "septembre", "septiembre"],
    &["october", "oktober", "octobre", "octubre"],
    &["november", "novembre", "noviembre"],
    &["december", "dezember", "décembre", "diciembre"],
];

const WEEKDAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];

/// Words that may stand between a date's parts.
const FILLERS: &str = "t, st, nd, rd, th, of, at, de, 年, 月, 日, 년, 월, 일";

/// The years, months and days that programs write for "no date".
const PLACEHOLDERS: [(u32, u32, u32); 9] = [
    (0, 0, 0),
    (1, 1, 1),
    (1753, 1, 1),
    (1800, 1, 1),
    (1899, 12, 30),
    (1899, 12, 31),
    (1900, 1, 0),
    (1900, 1, 1),
    (9999, 12, 31),
];

/// Gives the first moment of a year, a month and a day, if it takes them for a date.
trait Midnight: Fn(u32, u32, u32) -> Option<f64> + Copy {}

impl<F: Fn(u32, u32, u32) -> Option<f64> + Copy> Midnight for F {}

/// A date's moment with the day before the month, and with the month before the day.
///
/// The `stated` order is needed only where the year might come first and has two digits.
pub(crate) fn parse(text: &str, stated: Option<DateOrder>) -> Values {
    parse_with(text, stated, midnight)
}

/// The problem with `text`, if it is one of the [`PLACEHOLDERS`] in any spelling.
pub(crate) fn placeholder(text: &str) -> Option<String> {
    let listed = |year, month, day| PLACEHOLDERS.contains(&(year, month, day)).then_some(0.0);
    let is_one = parse_with(text, None, listed) != [None; 2] && parse(text, None) == [None; 2];
    is_one.then(|| format!("programs write {} to mean \"no date\"", quoted(text)))
}

fn parse_with(text: &str, stated: Option<DateOrder>, midnight: impl Midnight) -> Values {
    let text = narrow(text);
    if let Some(moment) = numeric(&text, midnight) {
        return [Some(moment); 2];
    }
    let values = || {
        let (date, seconds) = split_time(&text)?;
        let days = calendar(date, stated, midnight)?;
        Some(days.map(|day| Some(day? + seconds)))
    };
    values().unwrap_or_default()
}

/// Whether `text` is written as a date, and not as a number that could stand for one.
pub(crate) fn is_date(text: &str) -> bool {
    let orders = [DateOrder::Dmy, DateOrder::Ymd];
    orders
        .iter()
        .any(|&order| parse(text, Some(order)) != [None; 2])
        && !number::is_number(text)
}

/// The seconds since midnight in a time of day, less its offset from UTC if it has one.
pub(crate) fn time_of_day(text: &str) -> Option<f64> {
    let (date, seconds) = split_time(text)?;
    (date.is_empty() && !text.is_empty()).then_some(seconds)
}

/// The first day of `month` in the year that `text` is, as in `1962` or `1962.0`.
pub(crate) fn bare_year(text: &str, month: u32) -> Option<f64> {
    let text = narrow(text);
    let (year, fraction) = text.split_once(['.', ',']).unwrap_or((&text, ""));
    let is_year = year.len() == 4 && fraction.bytes().all(|byte| byte == b'0');
    any_midnight(year.parse().ok().filter(|_| is_year)?, month, 1)
}

/// The first moment of the year in which a moment lies.
pub(crate) fn start_of_year(moment: f64) -> Option<f64> {
    any_midnight(civil(moment)?.year().try_into().ok()?, 1, 1)
}

/// Whether `text` is a spreadsheet's serial number, which counts days from the workbook's epoch.
pub(crate) fn is_serial(text: &str) -> bool {
    let whole = text.split(['.', ',']).next().unwrap_or_default();
    whole.len() == 5 && numeric(text, midnight).is_some()
}

/// The one moment that `text` stands for. `today` begins at midnight UTC.
///
/// The error is the problem and its remedy.
pub(crate) fn lone(text: &str, order: Option<DateOrder>) -> Result<f64, String> {
    if text.trim().eq_ignore_ascii_case("today") {
        let now = SystemTime::UNIX_EPOCH.elapsed();
        let now = now.map_err(|_| "the computer's clock is not set; give the date".to_owned())?;
        return Ok((now.as_secs_f64() / DAY).floor() * DAY);
    }
    let moment = match (parse(text.trim(), order), order) {
        (moments, Some(order)) => moments[order.way()],
        ([Some(first), Some(second)], None) if first != second => {
            return Err(format!(
                "day and month cannot be told apart in {}; write it as 2024-01-31",
                quoted(text)
            ));
        }
        ([first, second], None) => first.or(second),
    };
    moment.ok_or_else(|| match placeholder(text.trim()) {
        Some(problem) => format!("{problem}; give the real date"),
        None => format!("{} is not a date; write it as 2024-01-31", quoted(text)),
    })
}

/// A date that is one number: `20240131`, a spreadsheet's serial number, or Unix time.
fn numeric(text: &str, midnight: impl Midnight) -> Option<f64> {
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    if !is_digits(whole) || !is_digits(fraction) {
        return None;
    }
    let ([with_point, with_comma], _) = number::parse(text);
    let value = if text.contains(',') {
        with_comma
    } else {
        with_point
    }?;
    match whole.len() {
        // Day 25569 is the first of 1970. The fraction is rounded, so take the nearest second.
        5 => Some(((value - 25_569.0) * DAY).round()),
        8 if value.fract() == 0.0 => compact(value as u32, midnight),
        9 | 10 => Some(value),
        13 => Some(value / 1e3),
        _ => None,
    }
}

fn compact(digits: u32, midnight: impl Midnight) -> Option<f64> {
    midnight(digits / 10_000, digits / 100 % 100, digits % 100)
}

/// Takes `14:30`, `2:30:00 pm` or `14:30+02:00` off the end of `text`, and gives it in seconds.
fn split_time(text: &str) -> Option<(&str, f64)> {
    let Some(colon) = text.find(':') else {
        return Some((text, 0.0));
    };
    let date = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
    let rest = &text[date.len()..];
    let in_time = |c: char| c.is_ascii_digit() || matches!(c, ':' | '.' | ',');
    let (time, rest) = rest.split_at(rest.find(|c| !in_time(c)).unwrap_or(rest.len()));
    let mut seconds = number::duration(time).filter(|&seconds| seconds <= DAY)?;
    let mut rest = rest.trim_start();
    for (half, start) in [("am", 0.0), ("a.m.", 0.0), ("pm", 0.5), ("p.m.", 0.5)] {
        if let Some(after) = strip(rest, half) {
            seconds = seconds % (DAY / 2.0) + start * DAY;
            rest = after;
        }
    }
    let zone = ["z", "utc", "gmt"]
        .iter()
        .find_map(|name| strip(rest, name));
    Some((date, seconds - offset(zone.unwrap_or(rest))?))
}

/// The seconds in `+02:00`, `-0500`, `+01` or nothing.
fn offset(text: &str) -> Option<f64> {
    let (sign, digits) = match text.split_at_checked(1) {
        Some(("+", digits)) => (1.0, digits),
        Some(("-", digits)) => (-1.0, digits),
        _ => return text.is_empty().then_some(0.0),
    };
    let (hours, minutes) = match digits.len() {
        1 | 2 => (digits, "0"),
        _ => digits
            .split_once(':')
            .or_else(|| digits.split_at_checked(2))?,
    };
    let (hours, minutes): (u8, u8) = (hours.parse().ok()?, minutes.parse().ok()?);
    (hours < 24 && minutes < 60)
        .then(|| sign * (f64::from(hours) * 60.0 + f64::from(minutes)) * 60.0)
}

/// `text` after a `prefix` in either case, and after the spaces that follow.
fn strip<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(prefix.len())?;
    head.eq_ignore_ascii_case(prefix).then(|| rest.trim_start())
}

/// One of a date's three parts.
#[derive(Clone, Copy)]
enum Part {
    /// One or two digits.
    Short(u32),
    Year(u32),
    MonthName(u32),
}

fn calendar(text: &str, stated: Option<DateOrder>, midnight: impl Midnight) -> Option<Values> {
    use Part::{MonthName, Short, Year};
    let sure = |year, month, day| Some([midnight(year, month, day); 2]);
    let either = |year, a, b| Some([midnight(year, b, a), midnight(year, a, b)]);
    // As POSIX has it.
    let century = |year| if year < 69 { 2000 + year } else { 1900 + year };
    let year_first = stated == Some(DateOrder::Ymd);
    match parts(text)? {
        [Year(year), Short(month) | MonthName(month), Short(day)]
        | [Short(day), MonthName(month), Year(year)]
        | [MonthName(month), Short(day), Year(year)] => sure(year, month, day),
        [Short(year), Short(month) | MonthName(month), Short(day)] if year_first => {
            sure(century(year), month, day)
        }
        [Short(day), MonthName(month), Short(year)]
        | [MonthName(month), Short(day), Short(year)] => sure(century(year), month, day),
        [Short(a), Short(b), Year(year)] if !year_first => either(year, a, b),
        // With hyphens, 15-03-17 is as likely to begin with the year.
        [Short(a), Short(b), Short(year)] if stated.is_some() || !text.contains('-') => {
            either(century(year), a, b)
        }
        _ => None,
    }
}

fn parts(text: &str) -> Option<[Part; 3]> {
    let mut parts = [Part::Short(0); 3];
    let mut count = 0;
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(['-', '/', '.', ',', ' ']);
        let Some(first) = rest.chars().next() else {
            return (count == 3).then_some(parts);
        };
        let end = match first {
            '0'..='9' => rest.find(|c: char| !c.is_ascii_digit()),
            _ => rest.find(|c: char| !c.is_alphabetic()),
        };
        let (token, after) = rest.split_at(end.unwrap_or(rest.len()));
        rest = after;
        let part = match (token.parse(), token.len()) {
            (Ok(number), 1 | 2) => Part::Short(number),
            (Ok(number), 4) => Part::Year(number),
            (Ok(_), _) | (_, 0) => return None,
            _ if token == "T" => continue,
            _ => match MONTHS.iter().position(|names| abbreviates(token, names)) {
                Some(month) => Part::MonthName(month as u32 + 1),
                None if abbreviates(token, &WEEKDAYS) || among(&token.to_lowercase(), FILLERS) => {
                    continue;
                }
                None => return None,
            },
        };
        *parts.get_mut(count)? = part;
        count += 1;
    }
}

fn abbreviates(word: &str, names: &[&str]) -> bool {
    // The French "jui" could be June or July.
    word.len() >= 3
        && !word.eq_ignore_ascii_case("jui")
        && names.iter().any(|name| strip(name, word).is_some())
}

/// The first moment of a date, unless programs write that date for "no date".
fn midnight(year: u32, month: u32, day: u32) -> Option<f64> {
    any_midnight(year, month, day).filter(|_| !PLACEHOLDERS.contains(&(year, month, day)))
}

fn any_midnight(year: u32, month: u32, day: u32) -> Option<f64> {
    let year = i16::try_from(year)
        .ok()
        .filter(|year| (1700..3000).contains(year))?;
    let date = Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()?;
    Some(date.duration_since(Date::constant(1970, 1, 1)).as_secs() as f64)
}

fn civil(moment: f64) -> Option<DateTime> {
    let second = moment.is_finite().then_some(moment.floor() as i64)?;
    Some(Offset::UTC.to_datetime(Timestamp::from_second(second).ok()?))
}

/// The day of a moment given in seconds since 1970, as `2024-01-31`.
pub(crate) fn iso_date(moment: f64) -> Option<String> {
    civil(moment).map(|civil| civil.date().to_string())
}

/// A moment for a message, with its time of day unless that is midnight.
pub(crate) fn iso(moment: f64) -> String {
    let text = civil(moment).map(|civil| civil.to_string());
    text.unwrap_or_default().replace("T00:00:00", "")
}
