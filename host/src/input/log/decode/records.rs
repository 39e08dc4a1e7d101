//! Delimited text to records of cells.
//!
//! The `csv` crate takes an unclosed quote as a cell that runs to the end of the file, and loses
//! count of lines at blank ones and at lone carriage returns. Here both would be silent errors.

use std::fmt;

use crate::input::log::limits;

/// One row of a table: a line, or several if a quoted cell has line breaks.
pub(in crate::input::log) struct Record<'a, 'cells> {
    /// The first line, counted from 1.
    pub(in crate::input::log) line: u32,
    /// How many lines there are.
    pub(in crate::input::log) lines: u32,
    /// Without surrounding blanks and quotes. A quote inside is still doubled.
    pub(in crate::input::log) cells: &'cells [&'a str],
}

/// Where a cell stands in its window.
#[derive(Clone, Copy)]
pub(super) struct Span(u32, u32);

// A sheet is the largest window.
const _: () = assert!(limits::SHEET_TEXT_BYTES < 1 << 31);

impl Span {
    #[inline]
    fn new(start: usize, length: usize) -> Self {
        Self(start as u32, (start + length) as u32)
    }

    #[inline]
    pub(super) fn of(self, window: &str) -> &str {
        &window[self.0 as usize..self.1 as usize]
    }
}

/// Why text is not a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input::log) enum Fault {
    OpenQuote,
    TooLong,
    TooWide,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OpenQuote => f.write_str(
                "a cell opens with a quotation mark (\") and does not end with one; close it or \
                 take it out",
            ),
            Self::TooLong => write!(
                f,
                "the row is longer than the limit of {} MiB; check that this is a log with one \
                 event a line, and that no quotation mark is left open",
                limits::ROW_BYTES >> 20
            ),
            Self::TooWide => write!(
                f,
                "the row has more cells than the limit of {}; put one event on each line",
                limits::COLUMNS
            ),
        }
    }
}

/// Splits a window of text. Lines end with LF, CRLF or CR.
pub(in crate::input::log) struct Records<'a> {
    text: &'a str,
    /// Whether the file ends with `text`. If not, its last record may be cut short and is left.
    ended: bool,
    /// A space stands for any run of spaces, and a line feed for no delimiter.
    delimiter: u8,
    spans: Vec<Span>,
    cells: Vec<&'a str>,
    /// The bytes that the records so far took up.
    pub(in crate::input::log) used: usize,
    /// The line that the next record begins on.
    pub(in crate::input::log) line: u32,
}

/// A cell, the index of what follows it, and the line breaks inside it.
type Cell = (Span, usize, u32);

impl<'a> Records<'a> {
    pub(in crate::input::log) fn new(
        (text, ended): (&'a str, bool),
        delimiter: Option<u8>,
        line: u32,
    ) -> Self {
        Self {
            text,
            ended,
            delimiter: delimiter.unwrap_or(b'\n'),
            spans: Vec::new(),
            cells: Vec::new(),
            used: 0,
            line,
        }
    }

    /// The next whole record, if the window holds one.
    pub(in crate::input::log) fn next(&mut self) -> Result<Option<Record<'a, '_>>, Fault> {
        let (line, mut spans) = (self.line, std::mem::take(&mut self.spans));
        let Some(lines) = self.split(&mut spans)? else {
            return Ok(None);
        };
        self.cells.clear();
        self.cells
            .extend(spans.drain(..).map(|span| span.of(self.text)));
        self.spans = spans;
        let cells = &self.cells;
        Ok(Some(Record { line, lines, cells }))
    }

    /// Adds the cells of the next whole record to `spans`, and gives its number of lines.
    ///
    /// If there is no such record, some cells may be added all the same.
    #[inline(always)]
    pub(super) fn split(&mut self, spans: &mut Vec<Span>) -> Result<Option<u32>, Fault> {
        let bytes = self.text.as_bytes();
        if self.used == bytes.len() {
            return Ok(None);
        }
        let full = spans.len() + limits::COLUMNS;
        let (mut at, mut lines) = (self.used, 1);
        let end = loop {
            let (cell, after, breaks) = match bytes.get(at) {
                // No blank and no quote sorts after the quote.
                Some(b'#'..) => self.plain(at),
                _ => self.any(at)?,
            };
            if spans.len() == full {
                return Err(Fault::TooWide);
            }
            spans.push(cell);
            lines += breaks;
            at = after + 1;
            match bytes.get(after) {
                None => break after,
                Some(b'\n') => break at,
                Some(b'\r') => break at + usize::from(bytes.get(at) == Some(&b'\n')),
                Some(_) => {}
            }
        };
        if end - self.used > limits::ROW_BYTES {
            return Err(Fault::TooLong);
        }
        if end == bytes.len() && !self.ended {
            return Ok(None);
        }
        (self.used, self.line) = (end, self.line + lines);
        Ok(Some(lines))
    }

    fn any(&self, at: usize) -> Result<Cell, Fault> {
        let start = self.skip_blanks(at);
        match self.text.as_bytes().get(start) {
            Some(b'"') => self.quoted(start),
            _ => Ok(self.plain(start)),
        }
    }

    #[inline(always)]
    fn plain(&self, start: usize) -> Cell {
        let rest = &self.text.as_bytes()[start..];
        let length = self.plain_length(rest);
        let trimmed = rest[..length].trim_ascii_end();
        (Span::new(start, trimmed.len()), start + length, 0)
    }

    /// The bytes before the first that ends a cell, looked at eight at a time.
    #[inline]
    fn plain_length(&self, bytes: &[u8]) -> usize {
        const ONES: u64 = u64::from_ne_bytes([1; 8]);
        let (words, rest) = bytes.as_chunks::<8>();
        for (index, &word) in words.iter().enumerate() {
            // The lowest bit that this sets is the top bit of the first byte that matches.
            let find = |byte: u8| {
                let differs = u64::from_le_bytes(word) ^ (ONES * u64::from(byte));
                differs.wrapping_sub(ONES) & !differs & (ONES << 7)
            };
            let found = find(self.delimiter) | find(b'\n') | find(b'\r');
            if found != 0 {
                return 8 * index + found.trailing_zeros() as usize / 8;
            }
        }
        8 * words.len()
            + rest
                .iter()
                .take_while(|&&byte| !self.ends_cell(byte))
                .count()
    }

    fn quoted(&self, open: usize) -> Result<Cell, Fault> {
        let bytes = self.text.as_bytes();
        let (mut at, mut breaks) = (open + 1, 0);
        loop {
            match bytes[at..] {
                [b'"', b'"', ..] => at += 1,
                [b'"', ..] => break,
                [b'\r', b'\n', ..] => {}
                [b'\r' | b'\n', ..] => breaks += 1,
                [] if self.ended => return Err(Fault::OpenQuote),
                [] => return Ok((Span::new(at, 0), at, breaks)),
                _ => {}
            }
            at += 1;
        }
        let after = match self.delimiter {
            b' ' => at + 1,
            _ => self.skip_blanks(at + 1),
        };
        if bytes.get(after).is_none_or(|&byte| self.ends_cell(byte)) {
            let inside = bytes[open + 1..at].trim_ascii_start();
            let cell = Span::new(at - inside.len(), inside.trim_ascii_end().len());
            Ok((cell, after, breaks))
        } else if breaks == 0 {
            // Text that happens to begin with a quotation: "Old Bess" in the yard.
            Ok(self.plain(open))
        } else {
            Err(Fault::OpenQuote)
        }
    }

    #[inline]
    fn skip_blanks(&self, mut at: usize) -> usize {
        let is_blank = |&byte: &u8| byte == b' ' || byte == b'\t' && self.delimiter != b'\t';
        while self.text.as_bytes().get(at).is_some_and(is_blank) {
            at += 1;
        }
        at
    }

    #[inline]
    fn ends_cell(&self, byte: u8) -> bool {
        byte == self.delimiter || byte == b'\n' || byte == b'\r'
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "a , \"b,\"\"c\"\"\" \r\n\r\"d\r\ne\",\"f\" g\nh,";

    fn split(records: &mut Records<'_>, into: &mut Vec<String>) {
        while let Some(record) = records.next().unwrap() {
            into.push(format!("{}:{}", record.line, record.cells.join("|")));
        }
    }

    #[test]
    fn where_the_window_ends_makes_no_difference() {
        for cut in 0..=TEXT.len() {
            let mut found = Vec::new();
            let mut first = Records::new((&TEXT[..cut], false), Some(b','), 1);
            split(&mut first, &mut found);
            let rest = (&TEXT[first.used..], true);
            split(&mut Records::new(rest, Some(b','), first.line), &mut found);
            assert_eq!(found, ["1:a|b,\"\"c\"\"", "2:", "3:d\r\ne|\"f\" g", "5:h|"]);
        }
    }
}
