//! What stands in a file besides the rows of its table.

use super::{layout::Layout, sample::is_value, words::Words};
use crate::input::log::{
    cell::{date::is_date, number::is_number},
    decode::records::Records,
    spelling::fold,
};

/// The cell in a column, which is empty if the row stops short of it.
#[inline]
pub(super) fn cell<'a>(cells: &[&'a str], column: usize) -> &'a str {
    cells.get(column).copied().unwrap_or_default()
}

/// Whether a row begins with a word such as `Total`.
#[inline]
pub(super) fn is_total(cells: &[&str]) -> bool {
    const TOTALS: [&str; 6] = ["total", "totals", "subtotal", "grand total", "sum", "summe"];
    let Some(first) = cells.iter().find(|cell| !cell.is_empty()) else {
        return false;
    };
    // Most rows are ruled out by one letter.
    let initial = first.as_bytes()[0].to_ascii_lowercase();
    let is_first = |total: &str| {
        let word = first.strip_suffix(':').unwrap_or(first);
        word.eq_ignore_ascii_case(total)
    };
    TOTALS.iter().any(|total| total.as_bytes()[0] == initial) && TOTALS.into_iter().any(is_first)
}

/// Whether cells are the header again, as where files were joined or pages printed.
pub(super) fn is_header(cells: &[&str], layout: &Layout) -> bool {
    let same = |(column, name): (usize, &String)| fold(name) == fold(cell(cells, column));
    layout.header_line.is_some() && layout.names.iter().enumerate().all(same)
}

/// Whether cells are a sentence, such as `Exported by J. Doe`, and not what is left of a row.
pub(super) fn is_prose(cells: &[&str], layout: &Layout, words: &Words<'_>) -> bool {
    let mut full = cells.iter().filter(|cell| !cell.is_empty());
    let (Some(text), None) = (full.next(), full.next()) else {
        return false;
    };
    let parts = || {
        text.split([' ', '\t', ',', ';', '|'])
            .filter(|part| !part.is_empty())
    };
    let is_word = |part: &&str| {
        part.len() > 1 && part.starts_with(char::is_alphabetic) && !part.contains(char::is_numeric)
    };
    let is_list = layout.names.len() == 1;
    let has_event = parts().filter(is_word).any(|part| words.knows(part));
    if (is_list || has_event) && parts().any(is_number) || has_event && parts().any(is_date) {
        return false;
    }
    // One word could be the name in a row that was cut short.
    match parts().filter(is_word).count() {
        0 => false,
        1 => text.contains([':', '(']) || parts().any(is_date),
        _ => true,
    }
}

/// Whether cells have a time and an event where the table has them.
pub(super) fn is_row(cells: &[&str], layout: &Layout, words: &Words<'_>) -> bool {
    let has_time = is_value(cell(cells, layout.time.column));
    let has_event = layout
        .event
        .is_some_and(|(column, _)| words.knows(cell(cells, column)));
    has_time && has_event
}

/// Whether a quoted cell has a row in it, as when two stray quotation marks pair up.
pub(super) fn swallows_a_row(cells: &[&str], layout: &Layout, words: &Words<'_>) -> bool {
    cells.iter().any(|text| {
        let mut records = Records::new((text, true), layout.delimiter, 1);
        while let Ok(Some(record)) = records.next() {
            if record.cells.len() > 1 && is_row(record.cells, layout, words) {
                return true;
            }
        }
        false
    })
}
