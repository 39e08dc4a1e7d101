//! Finds a table that has no header, or none with a known word for a time.

use super::sample::{Line, Sample, is_comment, is_error, is_value};
use crate::input::log::{
    cell::{
        date,
        event::{Codes, Glossary},
        heading::Heading,
        number::is_number,
    },
    kind::Clock,
    options::LogOptions,
    printable::quoted,
    spelling::{among, fold},
};

/// A file's first lines under one delimiter.
type Split<'a> = (Option<u8>, Vec<Line<'a>>);

/// The error is the problem and its remedy.
pub(super) fn find<'a>(
    splits: &[Split<'a>],
    options: &LogOptions,
    glossary: &Glossary<'_>,
) -> Result<Sample<'a>, String> {
    let mut tables = splits.iter().filter_map(table);
    let Some(mut sample) = tables.next() else {
        let first = splits.first().and_then(|(_, lines)| lines.first());
        return Err(match first {
            Some(line) => format!(
                "no table with ages or dates was found; line {} begins with {}. Save the log as \
                 CSV with a header such as unit,age,event",
                line.number,
                quoted(line.cells[0])
            ),
            None => "is empty; export it again, or give no log for the prior's answer".to_owned(),
        });
    };
    // Commas may be inside numbers, not between them.
    if sample.delimiter == Some(b',')
        && sample.rows.iter().any(|row| row.cells.len() > 1)
        && options.columns.all().next().is_none()
        && let Some(list) =
            tables.find(|list| list.delimiter.is_none() && list.rows.len() >= sample.rows.len())
    {
        let all_split = sample.rows.iter().all(|row| row.cells.len() > 1);
        if options.decimal.is_some() || !all_split || sample.rows.len() < list.rows.len() {
            sample = list;
        } else if !is_codes(&sample, 1) && sample.rows.len() > 1 {
            return Err(format!(
                "{} on line {} could be one number or two cells; set [log] decimal to \",\" or \
                 \".\" for a list of ages, or add a header such as unit,age",
                quoted(list.rows[0].cells[0]),
                list.rows[0].number
            ));
        }
    }
    if let [row] = &sample.rows[..]
        && sample.header.is_none()
        && is_list_across(row)
    {
        let cells = row.cells.iter().map(|&cell| Line {
            number: row.number,
            cells: vec![cell],
        });
        (sample.rows, sample.across) = (cells.collect(), true);
    }
    sample.headings = match &sample.header {
        Some(header) => header.cells.iter().map(|name| Heading::of(name)).collect(),
        None => headings(&sample, glossary),
    };
    Ok(sample)
}

/// The table that a delimiter gives, if it splits the lines that have numbers or dates.
fn table<'a>((delimiter, lines): &Split<'a>) -> Option<Sample<'a>> {
    let is_row = |line: &&Line<'_>| line.has_value() && !is_comment(&line.cells);
    let mut widths: Vec<_> = lines
        .iter()
        .filter(is_row)
        .map(|line| line.cells.len())
        .collect();
    widths.sort_unstable();
    let width = *widths.get(widths.len() / 2)?;
    let has_digit = |line: &&Line<'_>| {
        line.cells
            .iter()
            .any(|cell| cell.contains(char::is_numeric))
    };
    let is_list = width == 1 && lines.iter().all(|line| line.cells.len() == 1);
    // A title may have a comma and a year in it, while the rows below it have another delimiter.
    let is_rare = 3 * widths.len() < lines.iter().filter(has_digit).count();
    if delimiter.is_some() && (width == 1 && !is_list || is_rare) {
        return None;
    }
    let first = lines
        .iter()
        .position(|line| is_row(&line) && line.cells.len() >= width.min(3))?;
    // A list's first age may be spoiled, and must not pass for its title.
    let spoiled = lines[..first]
        .iter()
        .rev()
        .take_while(|line| width == 1 && is_spoiled_number(line.cells[0]));
    let first = first - spoiled.count();
    let above = first.checked_sub(1).map(|index| &lines[index]);
    let is_header = |line: &&Line<'_>| {
        width > 1
            && line.cells.len() >= width
            && !has_digit(line)
            && !is_comment(&line.cells)
            && *delimiter != Some(b' ')
    };
    Some(Sample {
        delimiter: *delimiter,
        header: above.filter(is_header).cloned(),
        measures: None,
        headings: Vec::new(),
        rows: lines[first..].iter().filter(is_row).cloned().collect(),
        first_line: lines[first].number,
        across: false,
    })
}

/// Whether a cell stands where a number was meant: `n/a`, `#DIV/0!`, `64O`, `about 640`.
fn is_spoiled_number(cell: &str) -> bool {
    let folded = fold(cell);
    let (word, rest) = folded.split_once(' ').unwrap_or((&folded, ""));
    let has_digit_first = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    is_error(cell)
        || among(&folded, "nan, na, n a, null, none, inf, infinity, unknown")
        || has_digit_first(word)
            && !cell.contains(' ')
            && !date::is_date(cell)
            && !is_comment(&[cell])
        || among(word, "about, approx, ca, over, under") && has_digit_first(rest)
}

/// Whether a lone row is a rising list of ages.
fn is_list_across(row: &Line<'_>) -> bool {
    let ages: Option<Vec<f64>> = row.cells.iter().map(|cell| cell.parse().ok()).collect();
    ages.is_some_and(|ages| ages.len() > 2 && ages.is_sorted())
}

/// Whether a column holds 1 for failures, and nothing else but 0 or -1.
fn is_codes(sample: &Sample<'_>, column: usize) -> bool {
    sample
        .cells(column)
        .all(|cell| matches!(cell, "1" | "0" | "-1"))
        && sample.cells(column).any(|cell| cell == "1")
}

/// The headings that the columns would have, as far as their cells tell.
fn headings(sample: &Sample<'_>, glossary: &Glossary<'_>) -> Vec<Heading> {
    let width = sample
        .rows
        .iter()
        .map(|row| row.cells.len())
        .max()
        .unwrap_or_default();
    let mut headings = vec![Heading::Aside; width];
    let mut rest: Vec<_> = (0..width)
        .filter(|&column| sample.cells(column).next().is_some())
        .collect();

    let is_word = |cell: &str| !is_number(cell) && glossary.meaning(cell, Codes::Unknown).is_some();
    let has_time_before = |column| (0..column).any(|before| sample.mostly(before, is_value));
    let words = rest
        .iter()
        .rposition(|&column| sample.mostly(column, is_word));
    let codes = || {
        rest.iter()
            .rposition(|&column| is_codes(sample, column) && has_time_before(column))
    };
    let event = words.or_else(codes).map(|index| rest.remove(index));

    let values: Vec<_> = rest
        .iter()
        .copied()
        .filter(|&column| sample.mostly(column, is_value))
        .collect();
    let time = match values[..] {
        [time] => time,
        // The plain form, with units that have numbers for names.
        [unit, time]
            if rest[..2] == values
                && (event > Some(time) || sample.repeats(unit))
                && !sample.mostly(unit, date::is_date) =>
        {
            time
        }
        _ => return vec![Heading::Unknown; width],
    };
    rest.retain(|&column| column != time);
    for &column in &rest {
        headings[column] = Heading::Unknown;
    }
    match (&rest[..], event) {
        (&[unit, ..], _) if unit < time => headings[unit] = Heading::Unit,
        (&[unit], Some(event)) if unit < event || event < time => headings[unit] = Heading::Unit,
        _ => {}
    }
    // Text after the age is the event in the plain form, even if its words are not known.
    if let Some(event) = event.or_else(|| rest.iter().copied().find(|&column| column > time)) {
        headings[event] = Heading::Event(Codes::OneFails);
    }
    let is_dated = sample.mostly(time, date::is_date);
    headings[time] = Heading::Clock(if is_dated { Clock::Date } else { Clock::Age });
    headings
}
