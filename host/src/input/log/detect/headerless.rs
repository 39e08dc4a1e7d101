//! Finds a table that has no header, or none with a known word for a time.

use super::{
    codes::Codes,
    heading::Heading,
    lines::{Line, Split},
    table::Table,
};
use crate::input::log::{
    cell::{date, event::Glossary, number::is_number},
    frame::Frame,
    kind::Clock,
    mapping::Mapping,
    place::Numbering,
    printable::quoted,
    row_shape::{is_spoiled_number, is_value},
};

/// The lines that one delimiter makes a table of.
struct Block<'a> {
    delimiter: Option<u8>,
    /// The line above the rows, if it is as wide as they are and has no number.
    header: Option<&'a Line<'a>>,
    rows: Vec<&'a Line<'a>>,
    first_line: u32,
}

impl Block<'_> {
    fn table(&self) -> Table {
        Table::of(self.rows.iter().map(|row| (row.number, &row.cells[..])))
    }
}

/// The error is the problem and its remedy.
pub(super) fn find(
    splits: &[Split<'_>],
    stated: &Mapping,
    numbering: &Numbering,
) -> Result<(Frame, Vec<Heading>), String> {
    let glossary = Glossary::new(&stated.events);
    let mut blocks = splits.iter().filter_map(|split| block(split, &glossary));
    let Some(mut block) = blocks.next() else {
        let first = splits.first().and_then(|(_, lines)| lines.first());
        return Err(match first {
            Some(line) => format!(
                "no table with ages or dates was found; {} begins with {}. Save the log as \
                 CSV with a header such as unit,age,event or, if it only lists units, set [log] \
                 kind = \"units\"",
                numbering.name(line.number),
                quoted(line.cells[0])
            ),
            None => "is empty; export it again, or give no log for the prior's answer".to_owned(),
        });
    };
    // Commas may be inside numbers, not between them.
    if block.delimiter == Some(b',')
        && block.rows.iter().any(|row| row.cells.len() > 1)
        && stated.columns.is_empty()
        && let Some(list) =
            blocks.find(|list| list.delimiter.is_none() && list.rows.len() >= block.rows.len())
    {
        let all_split = block.rows.iter().all(|row| row.cells.len() > 1);
        if stated.decimal.is_some() || !all_split || block.rows.len() < list.rows.len() {
            block = list;
        } else if !is_codes(&block.table(), 1) && block.rows.len() > 1 {
            return Err(format!(
                "{} on line {} could be one number or two cells; set [log] decimal to \",\" or \
                 \".\" for a list of ages, or add a header such as unit,age",
                quoted(list.rows[0].cells[0]),
                list.rows[0].number
            ));
        }
    }
    let width = block.rows.iter().map(|row| row.cells.len()).max();
    let across = block.header.is_none() && matches!(block.rows[..], [row] if is_list_across(row));
    let width = width.filter(|_| !across).unwrap_or(1);
    let (names, headings) = match block.header {
        _ if across => (vec![String::new()], vec![Heading::Clock(Clock::Age)]),
        Some(header) if !header.has_digit() => {
            let headings = header.cells.iter().map(|name| Heading::of(name));
            (header.names(0), headings.collect())
        }
        // Names such as `V1` and `V2` say nothing, so the cells have to.
        header => {
            let names = header.map_or_else(|| vec![String::new(); width], |line| line.names(width));
            let headings = headings(&block.table(), names.len(), &glossary);
            (names, headings)
        }
    };
    let frame = Frame {
        delimiter: block.delimiter,
        header_line: block.header.map(|header| header.number),
        names,
        first_line: block.first_line,
        across,
        ..Frame::default()
    };
    Ok((frame, headings))
}

/// The table that a delimiter gives, if it splits the lines that have numbers or dates.
fn block<'a>((delimiter, lines): &'a Split<'a>, glossary: &Glossary) -> Option<Block<'a>> {
    let is_row = |line: &&Line<'_>| line.has_value() && !line.is_comment;
    let mut widths: Vec<_> = lines
        .iter()
        .filter(is_row)
        .map(|line| line.cells.len())
        .collect();
    widths.sort_unstable();
    let width = *widths.get(widths.len() / 2)?;
    let is_list = width == 1 && lines.iter().all(|line| line.cells.len() == 1);
    // A title may have a comma and a year in it, while the rows below it have another delimiter.
    let is_rare = 3 * widths.len() < lines.iter().filter(|line| line.has_digit()).count();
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
    // Numbered names are a header, unless the line could be a row whose age is spoiled.
    let is_names = |line: &Line<'_>| {
        let is_numbered = |cell: &&&str| cell.contains(char::is_numeric);
        let is_of_a_row = |(column, cell): (usize, &&str)| {
            let below = lines[first].cell(column);
            is_value(cell)
                || is_value(below) && is_spoiled_number(cell) && !is_ordinal(cell)
                || !is_value(below) && glossary.recognise(cell).is_some()
        };
        match line.cells.iter().filter(is_numbered).count() {
            0 => true,
            1 => false,
            _ => !line.cells.iter().enumerate().any(is_of_a_row),
        }
    };
    let is_header = |line: &&Line<'_>| {
        width > 1
            && line.cells.len() >= width
            && is_names(line)
            && !line.is_comment
            && *delimiter != Some(b' ')
    };
    Some(Block {
        delimiter: *delimiter,
        header: above.filter(is_header),
        rows: lines[first..].iter().filter(is_row).collect(),
        first_line: lines[first].number,
    })
}

fn is_ordinal(cell: &str) -> bool {
    let ending = cell.trim_start_matches(|c: char| c.is_ascii_digit());
    ["st", "nd", "rd", "th"].contains(&ending)
}

/// Whether a lone row is a rising list of ages.
fn is_list_across(row: &Line<'_>) -> bool {
    let ages: Option<Vec<f64>> = row.cells.iter().map(|cell| cell.parse().ok()).collect();
    ages.is_some_and(|ages| ages.len() > 2 && ages.is_sorted())
}

/// Whether a column holds 1 for failures, and nothing else but 0 or -1.
fn is_codes(table: &Table, column: usize) -> bool {
    table
        .texts(column)
        .all(|cell| matches!(cell, "1" | "0" | "-1"))
        && table.texts(column).any(|cell| cell == "1")
}

/// The headings that the columns would have, as far as their cells tell.
fn headings(table: &Table, width: usize, glossary: &Glossary) -> Vec<Heading> {
    let mut headings = vec![Heading::Aside; width];
    let mut rest: Vec<_> = (0..width)
        .filter(|&column| table.texts(column).next().is_some())
        .collect();

    let is_word = |cell: &str| !is_number(cell) && glossary.recognise(cell).is_some();
    let has_time_before = |column| (0..column).any(|before| table.mostly(before, is_value));
    let words = rest
        .iter()
        .rposition(|&column| table.mostly(column, is_word));
    let codes = || {
        rest.iter()
            .rposition(|&column| is_codes(table, column) && has_time_before(column))
    };
    let event = words.or_else(codes).map(|index| rest.remove(index));

    let values: Vec<_> = rest
        .iter()
        .copied()
        .filter(|&column| table.mostly(column, is_value))
        .collect();
    let time = match values[..] {
        [time] => time,
        // The plain form, with units that have numbers for names.
        [unit, time]
            if rest[..2] == values
                && (event > Some(time) || table.repeats(unit))
                && !table.mostly(unit, date::is_date) =>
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
    let is_dated = table.mostly(time, date::is_date);
    headings[time] = Heading::Clock(if is_dated { Clock::Date } else { Clock::Age });
    headings
}
