//! Paragraphs and tables for a terminal.

use std::fmt::{self, Write};

use textwrap::core::display_width;

const WIDTH: usize = 88;

/// Writes `text` in lines, with `lead` before the first and as much space before the rest.
pub(crate) fn paragraph(out: &mut impl Write, lead: &str, text: &str) -> fmt::Result {
    let hanging = " ".repeat(lead.len());
    let options = textwrap::Options::new(WIDTH)
        .initial_indent(lead)
        .subsequent_indent(&hanging)
        .break_words(false)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    writeln!(out, "{}", textwrap::fill(text, options))
}

/// Writes `rows` in columns, the first aligned left and the rest right.
pub(crate) fn table(out: &mut impl Write, rows: &[Vec<String>]) -> fmt::Result {
    let width = |column| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell: &String| display_width(cell))
            .max()
    };
    let widths: Vec<usize> = (0..).map_while(width).collect();
    for row in rows {
        for (column, (cell, width)) in row.iter().zip(&widths).enumerate() {
            let space = " ".repeat(width - display_width(cell));
            match column {
                0 => write!(out, "  {cell}{space}")?,
                _ => write!(out, "  {space}{cell}")?,
            }
        }
        writeln!(out)?;
    }
    Ok(())
}
