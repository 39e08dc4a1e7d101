//! A console whose replies go to an `embedded-io` writer.

use core::fmt;

use embedded_storage::nor_flash::NorFlash;
use heapless::String;

use super::{Console, Outcome};
use crate::device::controller::Controller;

/// The most bytes of a dump that are offered to a writer at a time.
const PIECE: usize = 64;

impl<const CELLS: usize> Console<CELLS> {
    /// [`feed`](Self::feed), with the reply going to an `embedded-io` writer.
    ///
    /// # Errors
    ///
    /// Those of `out`. The command has been carried out regardless.
    pub fn feed_io<S: NorFlash, W: embedded_io::Write>(
        &mut self,
        byte: u8,
        controller: &mut Controller<S, CELLS>,
        out: &mut W,
    ) -> Result<Outcome, W::Error> {
        let mut text = Text(out, Ok(()));
        let outcome = self.feed(byte, controller, &mut text);
        text.1.map(|()| outcome.unwrap_or(Outcome::Replied))
    }

    /// Offers the next piece of a dump to `out`, in one call to its `write`, and goes on next time
    /// from what that took. With a writer that is ready, it does not block.
    ///
    /// # Errors
    ///
    /// Those of `out`. The same piece is then offered next time.
    pub fn continue_dump_io<S: NorFlash, W: embedded_io::Write>(
        &mut self,
        controller: &Controller<S, CELLS>,
        out: &mut W,
    ) -> Result<(), W::Error> {
        let Some(dump) = self.dump else {
            return Ok(());
        };
        // A piece always fits its buffer, so writing one cannot fail.
        let (mut piece, mut rest) = (String::<PIECE>::new(), dump);
        let mut has_more = rest.write(controller, &mut piece, PIECE);
        let taken = out.write(piece.as_bytes())?;
        if taken < piece.len() {
            piece.clear();
            rest = dump;
            has_more = rest.write(controller, &mut piece, taken);
        }
        self.dump = (has_more == Ok(true)).then_some(rest);
        Ok(())
    }
}

/// A writer of text, which keeps the error that `fmt` has no room for.
struct Text<'a, W: embedded_io::Write>(&'a mut W, Result<(), W::Error>);

impl<W: embedded_io::Write> fmt::Write for Text<'_, W> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.write_all(text.as_bytes()).map_err(|error| {
            self.1 = Err(error);
            fmt::Error
        })
    }
}
