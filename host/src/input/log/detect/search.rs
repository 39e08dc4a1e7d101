//! Finds the delimiter and the header among titles, comments and whatever else tops a file.

use std::{cmp::Reverse, collections::HashSet, mem::discriminant};

use super::{
    ambiguity::Doubt,
    headerless,
    heading::Heading,
    lines::{self, Line, Split},
    table::Table,
    wide,
};
use crate::{
    Error,
    input::log::{
        cell::{event::usual, measure::Measure},
        frame::Frame,
        mapping::{Mapping, TableKind},
        row_shape::{is_spoiled_number, is_value},
        source::Source,
    },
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

/// A table that has been found in a source.
pub(super) struct Found<'a> {
    pub(super) source: Source<'a>,
    /// What the user has said of it.
    pub(super) stated: Mapping,
    pub(super) frame: Frame,
    /// One for each column: from the header, or from the cells if there is none.
    pub(super) headings: Vec<Heading>,
    pub(super) table: Table,
    /// What rows past the first have raised against the reading of those.
    pub(super) later_doubt: Option<Doubt>,
}

impl<'a> Found<'a> {
    /// Finds the table, and takes its first rows.
    pub(super) fn new(source: Source<'a>, stated: Mapping) -> Result<Self, Error> {
        let (text, ended) = source.head()?;
        let found = find((&text, ended), &source, &stated);
        let (frame, headings) = found.map_err(|problem| source.place.error(problem))?;
        if frame.first_line == 1 && source.layout().is_some_and(|layout| layout.has_header) {
            return Err(source.place.error(
                "the names of its columns look like a row of the log. If they are one, read the \
                 file again without a header. If they name units, set [log] kind = \
                 \"column-per-unit\". Otherwise give the columns names such as unit, age and event",
            ));
        }
        let table = Table::head((&text, ended), &frame, &stated);
        drop(text);
        Ok(Self {
            source,
            stated,
            frame,
            headings,
            table,
            later_doubt: None,
        })
    }

    /// Takes the rest of the rows.
    pub(super) fn complete(&mut self) {
        self.table = Table::whole(&self.source, &self.frame, &self.stated);
    }
}

/// The table that begins in `window`. The error is the problem and its remedy.
fn find(
    window: (&str, bool),
    source: &Source<'_>,
    stated: &Mapping,
) -> Result<(Frame, Vec<Heading>), String> {
    let known_delimiter = source.delimiter();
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
        .map(|delimiter| (delimiter, lines::first(window, delimiter, stated)))
        .collect();
    let frame = match stated.kind.filter(|kind| kind.is_wide()) {
        Some(kind) => wide::frame(&splits, kind),
        None => with_header(&splits, stated),
    };
    match frame {
        Some(frame) => {
            let headings = frame.names.iter().map(|name| Heading::of(name)).collect();
            Ok((frame, headings))
        }
        None => headerless::find(&splits, stated, &source.place.numbering),
    }
}

/// The table under the best header that any delimiter gives.
fn with_header(splits: &[Split<'_>], stated: &Mapping) -> Option<Frame> {
    let headers = splits.iter().filter_map(|(delimiter, lines)| {
        let (merit, index) = best_header(lines, *delimiter, splits.len() == 1, stated)?;
        Some((merit, *delimiter, &lines[index..]))
    });
    let (_, delimiter, lines) = headers.min_by_key(|&(merit, ..)| Reverse(merit))?;
    Some(under_header(delimiter, lines))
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
    stated: &Mapping,
) -> Option<(Merit, usize)> {
    let mut best: Option<(Merit, usize)> = None;
    let mut rows = 0;
    for (index, line) in lines.iter().enumerate() {
        rows = if line.has_value() && !line.is_comment {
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
            && let Some(merit) = merit(&lines[index..], delimiter, stated)
            && best.is_none_or(|(best, _)| merit > best)
        {
            best = Some((merit, index));
        }
    }
    best
}

/// How good a header the first of `lines` is, if it can be one.
fn merit(lines: &[Line<'_>], delimiter: Option<u8>, stated: &Mapping) -> Option<Merit> {
    let header = &lines[0];
    let names = header.cells.iter().filter(|cell| !is_value(cell)).count();
    if names < header.cells.len() && names < 3 {
        return None;
    }
    let (mut roles, mut named, mut times) = (HashSet::new(), 0, Vec::new());
    let is_register = stated.kind == Some(TableKind::Units);
    for (column, name) in header.cells.iter().enumerate() {
        let heading = Heading::of(name);
        let is_stated = stated.columns.values().any(|own| own.is_named(name));
        let is_clock = stated.clocks().any(|(_, own)| own.is_named(name));
        let is_known = is_stated || !matches!(heading, Heading::Aside | Heading::Unknown);
        // A register need not have a time.
        if is_clock || heading.tells_time() || is_register && is_known {
            times.push(column);
        }
        if is_stated {
            named += 1;
        } else if is_known {
            roles.insert(discriminant(&heading));
        }
    }
    let score = roles.len() + 2 * named;
    // `Date,2024-01-05` is a fact about the export, though a header may have a column `2024`.
    let is_fact = |&column: &usize| is_value(header.cell(column + 1));
    if times.is_empty() || header.has_value() && (score < 3 || times.iter().all(is_fact)) {
        return None;
    }
    let mut below = lines[1..].iter().filter(|line| !line.is_comment);
    let next = below.find(|line| !is_measures(line, header));
    let has = |row: &Line<'_>, test: fn(&str) -> bool| times.iter().any(|&c| test(row.cell(c)));
    // The first rows may have something like `n/a` for their time.
    let is_spoiled = |row: &&Line<'_>| has(row, is_spoiled_number) && !has(row, is_value);
    let mut rows = next.into_iter().chain(below);
    let sound = rows.find(|row| header.cells.len() == 1 || !is_spoiled(row));
    let followed = sound.is_some_and(|row| has(row, is_value));
    // Any title or comment splits into words, and many have one that could head a column.
    let convincing = match delimiter {
        Some(b' ') => {
            followed && next.is_some_and(|row| row.cells.len() >= header.cells.len().max(2))
        }
        _ if header.is_comment => followed,
        _ if header.cells.len() > 1 => followed || score > 1 || is_register,
        _ => followed || next.is_none() && !header.cells[0].contains(' '),
    };
    convincing.then_some((score, followed))
}

/// Whether a line gives the units of the columns under a `header`, as in `,h,`.
///
/// A row whose age is spoiled has no number either, and a word such as "day" may stand in it.
fn is_measures(line: &Line<'_>, header: &Line<'_>) -> bool {
    let is_time = |column| Heading::of(header.cell(column)).tells_time();
    let is_unit = |(column, cell): (usize, &&str)| match is_time(column) {
        true => cell.len() < 20 && Measure::of_label(cell).is_some(),
        false => Measure::of_word(cell).is_some() || Heading::of(cell) == Heading::Time,
    };
    let is_of_a_row = |(column, cell): (usize, &&str)| match is_time(column) {
        true => is_spoiled_number(cell) && Measure::of_label(cell).is_none(),
        false => {
            Measure::of_label(cell).is_none()
                && (usual(cell).is_some() || cell.contains(char::is_numeric))
        }
    };
    let is_bracketed = |cell: &&str| cell.is_empty() || cell.starts_with(['(', '[']);
    let cells = || line.cells.iter().enumerate();
    !line.has_value()
        && (line.cells.iter().all(is_bracketed)
            || cells().any(is_unit)
                && !cells().any(is_of_a_row)
                && !cells().any(|(_, cell)| Heading::of(cell) == Heading::Unit))
}

/// The table whose header is the first of `lines`.
fn under_header(delimiter: Option<u8>, lines: &[Line<'_>]) -> Frame {
    let mut header = lines[0].clone();
    let measures = lines.get(1).filter(|line| is_measures(line, &header));
    let last = measures.unwrap_or(&header).number;
    let is_row = |line: &&Line<'_>| line.number > last && !line.is_comment && line.has_value();
    let rows: Vec<_> = lines.iter().filter(is_row).collect();
    if delimiter == Some(b' ') && header.cells[0] == "#" {
        header.cells.remove(0);
    }
    // R numbers its rows in a column that it leaves out of the header.
    let is_numbered = |(row, number): (&&Line<'_>, u32)| {
        row.cells.len() == header.cells.len() + 1 && row.cells[0].parse() == Ok(number)
    };
    if rows.len() > 1 && rows.iter().zip(1..).all(is_numbered) && delimiter != Some(b',') {
        header.cells.insert(0, "");
    }
    Frame {
        delimiter,
        header_line: Some(header.number),
        names: header.names(0),
        measures: measures.map(|line| line.names(0)).unwrap_or_default(),
        first_line: last + 1,
        ..Frame::default()
    }
}
