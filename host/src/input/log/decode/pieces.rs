//! The records of a text file, split on a second thread while the first takes them.

use std::{sync::mpsc, thread};

use super::{
    records::{Fault, Record, Records, Span},
    text::Text,
};
use crate::{Error, input::log::place::Place};

/// Pieces that may wait to be taken.
const AHEAD: usize = 2;

/// How to split a file.
pub(in crate::input::log) struct Splitting<F> {
    pub(in crate::input::log) delimiter: Option<u8>,
    /// The column whose cells are `prepare`d on the way, which evens out the two threads' work.
    pub(in crate::input::log) column: usize,
    pub(in crate::input::log) prepare: F,
}

/// The whole records of one window.
#[derive(Default)]
pub(in crate::input::log) struct Piece<T> {
    text: String,
    spans: Vec<Span>,
    records: Vec<Entry<T>>,
    first_line: u32,
    /// Of the file so far.
    pub(in crate::input::log) bytes_read: u64,
}

struct Entry<T> {
    lines: u32,
    /// Where its cells end in the piece's spans.
    end: u32,
    prepared: T,
}

impl<T> Piece<T> {
    /// Hands over each record, and what was prepared from it.
    #[inline]
    pub(in crate::input::log) fn for_each(
        &self,
        mut take: impl FnMut(&Record<'_, '_>, &T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut line, mut start, mut cells) = (self.first_line, 0, Vec::new());
        for entry in &self.records {
            let (lines, end) = (entry.lines, entry.end as usize);
            cells.resize(end - start, "");
            for (cell, span) in cells.iter_mut().zip(&self.spans[start..end]) {
                *cell = span.of(&self.text);
            }
            let cells = &cells;
            take(&Record { line, lines, cells }, &entry.prepared)?;
            (line, start) = (line + lines, end);
        }
        Ok(())
    }

    fn fill(
        &mut self,
        window: &str,
        records: &mut Records<'_>,
        how: &Splitting<impl Fn(&str) -> T>,
    ) -> Result<(), Fault> {
        self.spans.clear();
        self.records.clear();
        self.first_line = records.line;
        let mut start = 0;
        while let Some(lines) = records.split(&mut self.spans)? {
            let span = self.spans.get(start + how.column);
            start = self.spans.len();
            self.records.push(Entry {
                lines,
                end: start as u32,
                prepared: (how.prepare)(span.map_or("", |span| span.of(window))),
            });
        }
        Ok(())
    }
}

/// Hands over the pieces of `text` in order, and gives its number of lines.
///
/// The error is the earliest in the file: what stops the splitting counts only once every record
/// before it has been taken.
pub(in crate::input::log) fn for_each_piece<T: Default + Send>(
    text: &mut Text<'_>,
    how: &Splitting<impl Fn(&str) -> T + Sync>,
    mut take: impl FnMut(&Piece<T>) -> Result<(), Error>,
) -> Result<u32, Error> {
    if text.window().1 {
        return split(text, how, |piece| take(&piece).map(|()| piece));
    }
    thread::scope(|scope| {
        let (send, pieces) = mpsc::sync_channel(AHEAD);
        let (give_back, spares) = mpsc::channel();
        let splitter = scope.spawn(move || {
            split(text, how, |piece| {
                send.send(piece)
                    .map_err(|_| Error::other("the reading was given up"))?;
                Ok(spares.try_recv().unwrap_or_default())
            })
        });
        for piece in pieces {
            take(&piece)?;
            // The splitter may be done, and need no more.
            let _ = give_back.send(piece);
        }
        splitter
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Fills piece after piece. `swap` takes a full one and gives one to fill next.
fn split<T: Default>(
    text: &mut Text<'_>,
    how: &Splitting<impl Fn(&str) -> T>,
    mut swap: impl FnMut(Piece<T>) -> Result<Piece<T>, Error>,
) -> Result<u32, Error> {
    let (mut piece, mut line) = (Piece::default(), 1);
    loop {
        let (window, ended) = text.window();
        let mut records = Records::new((window, ended), how.delimiter, line);
        let outcome = piece.fill(window, &mut records, how);
        line = records.line;
        piece.text = text.cut(records.used, piece.text);
        piece.bytes_read = text.bytes_read();
        piece = swap(piece)?;
        outcome.map_err(|fault| Place::new(text.name, line).error(fault))?;
        if ended {
            return Ok(line - 1);
        }
        text.advance()?;
    }
}
