//! What a record looks like, whichever table it stands in.

use super::{
    cell::{date, number},
    decode::is_error,
    spelling::{among, fold},
};

/// The cell in a column, which is empty if the row stops short of it.
#[inline]
pub(crate) fn cell<'a>(cells: &[&'a str], column: usize) -> &'a str {
    cells.get(column).copied().unwrap_or_default()
}

/// Whether cells hold no letter and no digit: nothing, a rule, a code fence.
pub(crate) fn is_blank(cells: &[&str]) -> bool {
    !cells
        .iter()
        .any(|cell| cell.contains(char::is_alphanumeric))
}

/// Whether a row begins with `#` or `//`. But `#1` is a name, and `#N/A` a spreadsheet's error.
#[inline]
pub(crate) fn is_comment(cells: &[&str]) -> bool {
    match cells.first().map_or(&[][..], |cell| cell.as_bytes()) {
        [b'#', b'0'..=b'9', ..] => false,
        [b'#', ..] => !is_error(cells[0]),
        [b'/', b'/', ..] => true,
        _ => false,
    }
}

/// The column of a word such as `Total`, if the row begins with one.
#[inline]
pub(crate) fn total(cells: &[&str]) -> Option<usize> {
    const TOTALS: [&str; 6] = ["total", "totals", "subtotal", "grand total", "sum", "summe"];
    let column = cells.iter().position(|cell| !cell.is_empty())?;
    // Most rows are ruled out by one letter.
    let initial = cells[column].as_bytes()[0].to_ascii_lowercase();
    let is_first = |total: &str| {
        let word = cells[column].strip_suffix(':').unwrap_or(cells[column]);
        word.eq_ignore_ascii_case(total)
    };
    let could_be = TOTALS.iter().any(|total| total.as_bytes()[0] == initial);
    (could_be && TOTALS.into_iter().any(is_first)).then_some(column)
}

/// Whether a cell is a number or a date.
pub(crate) fn is_value(cell: &str) -> bool {
    cell.len() < 100
        && cell.contains(char::is_numeric)
        && (number::is_number(cell) || date::is_date(cell))
}

/// Whether a cell stands where a number was meant: `n/a`, `#DIV/0!`, `64O`, `about 640`.
pub(crate) fn is_spoiled_number(cell: &str) -> bool {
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
