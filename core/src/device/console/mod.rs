//! A [`Controller`]'s text interface: one command a line in, one reply a line out.
//!
//! A reply is `ok` and `key=value` pairs, or `error` and the cause. A line that gets an error has
//! changed nothing. `help` lists the commands, and `docs/console.md` describes them.
//!
//! ```
//! use wearout_core::console::Console;
//! # use wearout_core::{controller::Controller, Costs, Policy, Prior, Settings};
//! # mod mock { include!("../../../tests/device/flash.rs"); }
//! # let policy = Policy::new(Costs::new(9000.0, 1200.0)?);
//! # let settings = Settings::of(&Prior::gamma_beta(2000.0, 3.0, 2.0)?, &policy);
//! # let flash = mock::Flash::<4, 1024>::blank(32);
//! # let mut controller = Controller::<_, 32>::open(flash, 0..32 * 1024, &settings, 1)?;
//!
//! let (mut console, mut uart) = (Console::new(), String::new());
//! for &byte in b"failure 910\r\n" {
//!     console.feed(byte, &mut controller, &mut uart)?;
//! }
//! assert!(uart.starts_with("ok sequence=1 age=910 status=replace-at replace_at_age="));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod big;
mod command;
mod decimal;
mod dump;
#[cfg(feature = "embedded-io")]
mod io;
mod line;
mod obey;
mod refusal;
mod reply;
mod upload;

use core::fmt::{self, Write};

use embedded_storage::nor_flash::NorFlash;

use crate::device::controller::Controller;
use crate::device::storage::crc;
use command::Command;
use dump::Dump;
use line::Line;
use obey::Staging;
use reply::Reply;

const END_OF_LINE: &str = "\r\n";

/// What became of a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Outcome {
    /// It ended no command.
    Pending,
    /// It ended a command, and the reply has been written.
    Replied,
    /// It ended `reset`. Reboot, and then reply with [`Console::write_status`], so that the sender
    /// knows when to go on.
    Reset,
    /// It ended `dump`, on a console that sends [dumps in pieces](Console::with_dumps_in_pieces).
    /// Nothing has been written yet.
    Dumping,
}

/// Turns bytes into commands for a [`Controller`]. See the [module's example](self).
#[derive(Clone, Debug)]
pub struct Console<const CELLS: usize> {
    line: Line,
    staging: Staging<CELLS>,
    in_pieces: bool,
    /// What is left of a dump that has begun.
    dump: Option<Dump>,
}

impl<const CELLS: usize> Console<CELLS> {
    /// A console at the start of a line.
    pub const fn new() -> Self {
        Self {
            line: Line::EMPTY,
            staging: Staging::new(),
            in_pieces: false,
            dump: None,
        }
    }

    /// Leaves the reply to `dump`, which can be tens of kilobytes, to
    /// [`continue_dump`](Self::continue_dump), so that the caller's loop can run in between.
    #[must_use]
    pub const fn with_dumps_in_pieces(mut self) -> Self {
        self.in_pieces = true;
        self
    }

    /// Whether a dump has begun and has more to write.
    pub fn is_dumping(&self) -> bool {
        self.dump.is_some()
    }

    /// Writes up to `limit` more bytes of a dump, if one has begun.
    ///
    /// Store nothing until the dump ends, so hold back a monitor's updates; a panel goes on
    /// counting. If the controller does change, the line ends at once without its checksum, and
    /// the host asks for another.
    ///
    /// # Errors
    ///
    /// Those of `out`. They end the dump.
    pub fn continue_dump<S: NorFlash>(
        &mut self,
        controller: &Controller<S, CELLS>,
        out: &mut dyn Write,
        limit: usize,
    ) -> fmt::Result {
        let has_more =
            (self.dump.as_mut()).map_or(Ok(false), |dump| dump.write(controller, out, limit));
        if has_more != Ok(true) {
            self.dump = None;
        }
        has_more.map(drop)
    }

    /// Takes one received byte. If it ends a command, this carries that out and writes the reply.
    /// The rest of a dump that has begun is written first.
    ///
    /// # Errors
    ///
    /// Those of `out`. The command has been carried out regardless.
    pub fn feed<S: NorFlash>(
        &mut self,
        byte: u8,
        controller: &mut Controller<S, CELLS>,
        out: &mut dyn Write,
    ) -> Result<Outcome, fmt::Error> {
        if !self.line.push(byte) {
            return Ok(Outcome::Pending);
        }
        let finished = self.continue_dump(controller, out, usize::MAX);
        let reply = &mut Reply::new(out);
        let command = self.line.text().and_then(Command::parse);
        let obeyed = command.and_then(|command| self.staging.obey(command, controller, reply));
        let outcome = obeyed.unwrap_or_else(|refusal| {
            reply.text("error ");
            reply.show(&refusal);
            Outcome::Replied
        });
        self.line.clear();
        match outcome {
            Outcome::Reset => return Ok(outcome),
            Outcome::Dumping => {
                self.dump = Some(Dump::of(controller));
                if !self.in_pieces {
                    self.continue_dump(controller, out, usize::MAX)?;
                    return finished.map(|()| Outcome::Replied);
                }
            }
            _ => {
                reply.text(END_OF_LINE);
                reply.outcome?;
            }
        }
        finished.map(|()| outcome)
    }

    /// Notes that the receiver lost or garbled bytes after the last one fed. The line that they
    /// belong to gets an error when it ends.
    pub fn lost(&mut self) {
        self.line.spoil();
    }

    /// Writes the reply to `status`, which is also the reply to `reset`.
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write_status<S: NorFlash>(
        &self,
        controller: &Controller<S, CELLS>,
        out: &mut dyn Write,
    ) -> fmt::Result {
        let reply = &mut Reply::new(out);
        reply.text("ok");
        reply.status(controller);
        reply.text(END_OF_LINE);
        reply.outcome
    }
}

impl<const CELLS: usize> Default for Console<CELLS> {
    fn default() -> Self {
        Self::new()
    }
}

/// The CRC-32 of zlib, of bytes with the CRC `so_far` and then `bytes`. That of no bytes is 0.
fn crc32(so_far: u32, bytes: &[u8]) -> u32 {
    crc(bytes, 0xEDB8_8320, !so_far)
}
