//! The records of a text file, split on a second thread while the first takes them.

use std::{sync::mpsc, thread};

use super::{
    records::{Fault, Record, Records, Span},
    text::Text,
};
use crate::{Error, log::place::Place};

/// Pieces that may wait to be taken.
const AHEAD: usize = 2;

/// The whole records of one window.
#[derive(Default)]
pub(in crate::log) struct Piece {
    text: String,
    spans: Vec<Span>,
    /// For each record, how many lines and how many cells it has.
    sizes: Vec<(u32, u32)>,
    first_line: u32,
    /// Of the file so far.
    pub(in crate::log) bytes_read: u64,
}

impl Piece {
    #[inline]
    pub(in crate::log) fn for_each(
        &self,
        mut take: impl FnMut(&Record<'_, '_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut line, mut spans, mut cells) = (self.first_line, self.spans.iter(), Vec::new());
        for &(lines, width) in &self.sizes {
            let own = spans.by_ref().take(width as usize);
            cells.clear();
            cells.extend(own.map(|span| span.of(&self.text)));
            let cells = &cells;
            take(&Record { line, lines, cells })?;
            line += lines;
        }
        Ok(())
    }
}

/// Hands over the pieces of `text` in order, and gives its number of lines.
///
/// The error is the earliest in the file: what stops the splitting counts only once every record
/// before it has been taken.
pub(in crate::log) fn for_each_piece(
    text: &mut Text<'_>,
    delimiter: Option<u8>,
    mut take: impl FnMut(&Piece) -> Result<(), Error>,
) -> Result<u32, Error> {
    if text.window().1 {
        return split(text, delimiter, |piece| take(&piece).map(|()| piece));
    }
    thread::scope(|scope| {
        let (send, pieces) = mpsc::sync_channel(AHEAD);
        let (give_back, spares) = mpsc::channel();
        let splitter = scope.spawn(move || {
            split(text, delimiter, |piece| {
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
fn split(
    text: &mut Text<'_>,
    delimiter: Option<u8>,
    mut swap: impl FnMut(Piece) -> Result<Piece, Error>,
) -> Result<u32, Error> {
    let (mut piece, mut line) = (Piece::default(), 1);
    loop {
        let (window, ended) = text.window();
        let mut records = Records::new((window, ended), delimiter, line);
        let outcome = fill(&mut piece, &mut records);
        window[..records.used].clone_into(&mut piece.text);
        piece.bytes_read = text.bytes_read();
        piece = swap(piece)?;
        line = records.line;
        outcome.map_err(|fault| Place::new(text.name, line).error(fault))?;
        if ended {
            return Ok(line - 1);
        }
        text.advance(records.used)?;
    }
}

fn fill(piece: &mut Piece, records: &mut Records<'_>) -> Result<(), Fault> {
    piece.spans.clear();
    piece.sizes.clear();
    piece.first_line = records.line;
    let mut before = 0;
    while let Some(lines) = records.split(&mut piece.spans)? {
        let cells = piece.spans.len() - before;
        piece.sizes.push((lines, cells as u32));
        before += cells;
    }
    Ok(())
}
