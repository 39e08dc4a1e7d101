//! How the cells of a workbook or a data frame are spelt in tab-separated text.

use std::fmt::{self, Write};

use crate::input::log::mapping::Decimal;

/// Only a cell that holds text may leave a doubt, so three decimals get a fourth.
pub(super) fn write_number(text: &mut String, number: f64, decimal: Decimal) -> fmt::Result {
    let start = text.len();
    write!(text, "{number}")?;
    if let Some(point) = text[start..].find('.').map(|at| start + at) {
        if text.len() - point == 4 {
            text.push('0');
        }
        if decimal == Decimal::Comma {
            text.replace_range(point..=point, ",");
        }
    }
    Ok(())
}

/// Line breaks become spaces, so that lines keep the numbers of their rows.
pub(super) fn write_quoted(text: &mut String, string: &str) -> fmt::Result {
    if string.contains(['"', '\t', '\n', '\r']) {
        let string = string.replace('"', "\"\"").replace(['\n', '\r'], " ");
        write!(text, "\"{string}\"")
    } else {
        text.write_str(string)
    }
}
