//! Finds the delimiter and the header among titles, comments and whatever else tops a file.

use std::{cmp::Reverse, collections::HashSet, mem::discriminant};

use super::{
    headerless,
    sample::{self, Line, Sample, is_comment, is_value},
};
use crate::input::log::{
    cell::{event::Glossary, heading::Heading, measure::Measure},
    options::LogOptions,
};

/// In order of preference.
const DELIMITERS: [Option<u8>; 6] = [
    Some(b'\t'),
    Some(b';'),
    Some(b'|'),
    Some(b','),
    None,
    Some(b' '),
];

/// A header is looked for until this many lines in a row have held a number or a date.
const ROWS_PAST_ANY_HEADER: usize = 30;

/// The start of the table in `window`. The error is the problem and its remedy.
pub(super) fn find<'a>(
    window: (&'a str, bool),
    known_delimiter: Option<u8>,
    options: &LogOptions,
    glossary: &Glossary<'_>,
) -> Result<Sample<'a>, String> {
    let delimiters = match known_delimiter.or_else(|| declared_delimiter(window.0)) {
        Some(delimiter) => vec![Some(delimiter)],
        None => DELIMITERS.to_vec(),
    };
    let splits: Vec<_> = delimiters
        .into_iter()
        .filter(|delimiter| {
            delimiter
                .is_none_or(|byte| known_delimiter.is_some() || window.0.contains(char::from(byte)))
        })
        .map(|delimiter| (delimiter, sample::lines(window, delimiter)))
        .collect();
    let only = splits.len() == 1;
    let best = splits
        .iter()
        .filter_map(|(delimiter, lines)| {
            let (merit, index) = best_header(lines, *delimiter, only, options)?;
            Some((merit, *delimiter, &lines[index..]))
        })
        .min_by_key(|&(merit, ..)| Reverse(merit));
    match best {
        Some((_, delimiter, lines)) => Ok(under_header(delimiter, lines)),
        None => headerless::find(&splits, options, glossary),
    }
}

/// The delimiter in a first line such as `sep=;`, which Excel obeys.
fn declared_delimiter(text: &str) -> Option<u8> {
    match text
        .trim_start_matches('"')
        .strip_prefix("sep=")?
        .as_bytes()
    {
        &[byte, b'\r' | b'\n' | b'"', ..] if byte.is_ascii() && !b"\r\n\"".contains(&byte) => {
            Some(byte)
        }
        _ => None,
    }
}

/// How good a header a line is: the roles that it names, then whether a row follows it.
type Merit = (usize, bool);

/// The first of the best headers, and its index.
fn best_header(
    lines: &[Line<'_>],
    delimiter: Option<u8>,
    only_delimiter: bool,
    options: &LogOptions,
) -> Option<(Merit, usize)> {
    let mut best: Option<(Merit, usize)> = None;
    let mut rows = 0;
    for (index, line) in lines.iter().enumerate() {
        rows = if line.has_value() && !is_comment(&line.cells) {
            rows + 1
        } else {
            0
        };
        if rows > ROWS_PAST_ANY_HEADER {
            break;
        }
        let is_repeat = best.is_some_and(|(_, first)| lines[first].cells == line.cells);
        let is_split = line.cells.len() > 1 || delimiter.is_none() || only_delimiter;
        if is_split
            && !is_repeat
            && let Some(merit) = merit(&lines[index..], delimiter, options)
            && best.is_none_or(|(best, _)| merit > best)
        {
            best = Some((merit, index));
        }
    }
    best
}

/// How good a header the first of `lines` is, if it can be one.
fn merit(lines: &[Line<'_>], delimiter: Option<u8>, options: &LogOptions) -> Option<Merit> {
    let header = &lines[0];
    let names = header.cells.iter().filter(|cell| !is_value(cell)).count();
    if names < header.cells.len() && names < 3 {
        return None;
    }
    let (mut roles, mut stated, mut times) = (HashSet::new(), 0, Vec::new());
    for (column, name) in header.cells.iter().enumerate() {
        let heading = Heading::of(name);
        let is_stated = options
            .columns
            .all()
            .any(|(_, stated)| stated.is_named(name));
        let is_clock = options
            .columns
            .clocks()
            .any(|(_, stated)| stated.is_named(name));
        if is_clock || heading.tells_time() {
            times.push(column);
        }
        if is_stated {
            stated += 1;
        } else if !matches!(heading, Heading::Aside | Heading::Unknown) {
            roles.insert(discriminant(&heading));
        }
    }
    let score = roles.len() + 2 * stated;
    // `Date,2024-01-05` is a fact about the export, though a header may have a column `2024`.
    let is_fact = |&column: &usize| is_value(header.cell(column + 1));
    if times.is_empty() || header.has_value() && (score < 3 || times.iter().all(is_fact)) {
        return None;
    }
    let mut below = lines[1..].iter().filter(|line| !is_comment(&line.cells));
    let next = below.find(|line| !is_measures(line));
    let followed = next.is_some_and(|row| times.iter().any(|&column| is_value(row.cell(column))));
    // Any title or comment splits into words, and many have one that could head a column.
    let convincing = match delimiter {
        Some(b' ') => {
            followed && next.is_some_and(|row| row.cells.len() >= header.cells.len().max(2))
        }
        _ if is_comment(&header.cells) => followed,
        _ if header.cells.len() > 1 => followed || score > 1,
        _ => followed || next.is_none() && !header.cells[0].contains(' '),
    };
    convincing.then_some((score, followed))
}

/// Whether a line gives the units of the columns: `,h,`.
fn is_measures(line: &Line<'_>) -> bool {
    let is_unit = |cell: &&str| cell.len() < 20 && Measure::of_label(cell).is_some();
    let is_bracketed = |cell: &&str| cell.is_empty() || cell.starts_with(['(', '[']);
    !line.has_value()
        && (line.cells.iter().all(is_bracketed)
            || line.cells.iter().any(is_unit)
                && !line
                    .cells
                    .iter()
                    .any(|cell| Heading::of(cell) == Heading::Unit))
}

/// The table whose header is the first of `lines`.
fn under_header<'a>(delimiter: Option<u8>, lines: &[Line<'a>]) -> Sample<'a> {
    let mut header = lines[0].clone();
    let measures = lines.get(1).filter(|line| is_measures(line)).cloned();
    let last = measures.as_ref().unwrap_or(&header).number;
    let is_row =
        |line: &&Line<'_>| line.number > last && !is_comment(&line.cells) && line.has_value();
    let rows: Vec<_> = lines.iter().filter(is_row).cloned().collect();
    if delimiter == Some(b' ') && header.cells[0] == "#" {
        header.cells.remove(0);
    }
    // R numbers its rows in a column that it leaves out of the header.
    let is_numbered = |(row, number): (&Line<'_>, u32)| {
        row.cells.len() == header.cells.len() + 1 && row.cells[0].parse() == Ok(number)
    };
    if rows.len() > 1 && rows.iter().zip(1..).all(is_numbered) && delimiter != Some(b',') {
        header.cells.insert(0, "");
    }
    Sample {
        delimiter,
        headings: header.cells.iter().map(|name| Heading::of(name)).collect(),
        header: Some(header),
        measures,
        rows,
        first_line: last + 1,
        across: false,
    }
}
