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
mod refusal;
mod reply;
mod upload;

use core::fmt::{self, Write};

use embedded_storage::nor_flash::NorFlash;

use crate::device::controller::{Controller, Error};
use crate::device::storage::{Source, crc};
use crate::{Forecast, Settings};
use command::{Command, Heir};
use dump::Dump;
use line::Line;
use refusal::Refusal;
use reply::Decision;
use upload::Upload;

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

/// What to write for a command that has been carried out.
enum Reply {
    /// With no decision, the change was stored all the same.
    Decision(Option<Decision>),
    Forecast(Forecast<f32>),
    Status,
    Config,
    Staged,
    Dump,
    Help,
    AfterReboot,
}

/// Turns bytes into commands for a [`Controller`]. See the [module's example](self).
#[derive(Clone, Debug)]
pub struct Console<const CELLS: usize> {
    line: Line,
    staged: Settings<f32>,
    upload: Upload<CELLS>,
    in_pieces: bool,
    /// What is left of a dump that has begun.
    dump: Option<Dump>,
}

impl<const CELLS: usize> Console<CELLS> {
    /// A console at the start of a line.
    pub const fn new() -> Self {
        Self {
            line: Line::EMPTY,
            staged: Settings::new(),
            upload: Upload::EMPTY,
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
        if let Some(dump) = self.dump.take() {
            self.dump = dump.write(controller, out, limit)?;
        }
        Ok(())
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
        let Some(mut line) = self.line.push(byte) else {
            return Ok(Outcome::Pending);
        };
        let finished = self.continue_dump(controller, out, usize::MAX);
        let command = line.text().and_then(Command::parse);
        match command.and_then(|command| self.obey(command, controller)) {
            Ok(Reply::AfterReboot) => return Ok(Outcome::Reset),
            Ok(Reply::Dump) => {
                self.dump = Some(Dump::of(controller));
                if self.in_pieces {
                    return finished.map(|()| Outcome::Dumping);
                }
                self.continue_dump(controller, out, usize::MAX)?;
            }
            Ok(reply) => self.write(&reply, controller, out)?,
            Err(refusal) => write!(out, "error {refusal}{END_OF_LINE}")?,
        }
        finished.map(|()| Outcome::Replied)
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
        self.write(&Reply::Status, controller, out)
    }

    #[inline(never)]
    fn obey<'a, S: NorFlash>(
        &mut self,
        command: Command<'a>,
        controller: &mut Controller<S, CELLS>,
    ) -> Result<Reply, Refusal<'a>> {
        match command {
            Command::Event {
                kind,
                age,
                sequence,
            } => {
                check_turn(controller, sequence)?;
                match age {
                    Some(age) => controller.record(kind(age))?,
                    None => controller.record_now(Source::Sender, kind)?,
                }
            }
            Command::Undo(sequence) => {
                check_turn(controller, sequence)?;
                controller.undo()?;
            }
            Command::Strike(age, sequence) => {
                check_turn(controller, sequence)?;
                controller.strike(age)?;
            }
            Command::Acknowledge => controller.acknowledge()?,
            Command::Set(pairs) => {
                configure(controller, &pairs.applied_to(controller.settings())?, true)?
            }
            Command::Commit { count: given, heir } => {
                let staged = self.staged.iter().count() as u32;
                if given != staged {
                    return Err(Refusal::Staged { given, staged });
                }
                if let Some(heir) = heir {
                    check_heir(controller, heir)?;
                }
                // What was inherited before is part of what the fleet has learned since.
                configure(controller, &self.staged, heir.is_none())?;
                self.staged = Settings::new();
            }
            Command::Inherit { crc, heir } => self.inherit(crc, heir, controller)?,
            Command::InheritNone => controller.inherit(None)?,
            Command::Begin => {
                self.staged = Settings::new();
                self.upload.clear();
                return Ok(Reply::Staged);
            }
            Command::Stage(pairs) => {
                self.staged = pairs.applied_to(&self.staged)?;
                return Ok(Reply::Staged);
            }
            Command::Load(digits) => return self.upload.extend(digits).map(|()| Reply::Staged),
            Command::Advice => return Ok(Reply::Decision(Some(Decision::of(controller)?))),
            Command::Forecast(horizon) => {
                return Ok(Reply::Forecast(
                    controller.consult(|advisor| advisor.forecast(horizon))?,
                ));
            }
            Command::Status => return Ok(Reply::Status),
            Command::Help => return Ok(Reply::Help),
            Command::Config => return Ok(controller.check_lock().map(|()| Reply::Config)?),
            // Reading the log once first means that a dump which begins can also end.
            Command::Dump => return Ok(controller.log(drop).map(|()| Reply::Dump)?),
            Command::Salvage => return Ok(controller.salvage().map(|()| Reply::Status)?),
            Command::Erase => return Ok(controller.erase().map(|()| Reply::Status)?),
            Command::Reset => {
                // A reboot is the remedy for a failed flash, so that must not stand in its way.
                let _ = controller.checkpoint();
                return Ok(Reply::AfterReboot);
            }
        }
        Ok(Reply::Decision(Decision::of(controller).ok()))
    }

    #[inline(never)]
    fn inherit<S: NorFlash>(
        &mut self,
        crc: u32,
        heir: Heir,
        controller: &mut Controller<S, CELLS>,
    ) -> Result<(), Refusal<'static>> {
        check_heir(controller, heir)?;
        self.upload.give_to(crc, controller)?;
        self.upload.clear();
        Ok(())
    }

    #[inline(never)]
    fn write<S: NorFlash>(
        &self,
        reply: &Reply,
        controller: &Controller<S, CELLS>,
        out: &mut dyn Write,
    ) -> fmt::Result {
        out.write_str("ok")?;
        match reply {
            Reply::Decision(decision) => reply::decision(controller, decision.as_ref(), out),
            Reply::Forecast(forecast) => reply::forecast(forecast, out),
            Reply::Status | Reply::AfterReboot | Reply::Dump => reply::status(controller, out),
            Reply::Config => reply::settings(controller.settings(), out),
            Reply::Staged => {
                write!(
                    out,
                    " staged={} loaded={}",
                    self.staged.iter().count(),
                    self.upload.len()
                )
            }
            Reply::Help => reply::help(out),
        }?;
        out.write_str(END_OF_LINE)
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

/// Refuses a change whose sequence number, if it has one, is not the next.
fn check_turn<S: NorFlash, const CELLS: usize>(
    controller: &Controller<S, CELLS>,
    sequence: Option<u32>,
) -> Result<(), Refusal<'static>> {
    controller.check_lock()?;
    let next = controller.sequence().wrapping_add(1);
    match sequence {
        Some(given) if given != next => Err(Refusal::Sequence { given, next }),
        _ => Ok(()),
    }
}

/// The host leaves out the device that it exports for, and a new one is in no fleet yet.
fn check_heir<S: NorFlash, const CELLS: usize>(
    controller: &Controller<S, CELLS>,
    heir: Heir,
) -> Result<(), Refusal<'static>> {
    let own = controller.device();
    if controller.is_new() || heir == Heir::Device(own) {
        Ok(())
    } else {
        Err(Refusal::OtherDevice { own })
    }
}

fn configure<S: NorFlash, const CELLS: usize>(
    controller: &mut Controller<S, CELLS>,
    settings: &Settings<f32>,
    keep_inherited: bool,
) -> Result<(), Refusal<'static>> {
    controller
        .reconfigure(settings, keep_inherited)
        .map_err(|error| match error {
            Error::Advisor(crate::Error::TooManyCells) => Refusal::TooManyCells { room: CELLS },
            _ => error.into(),
        })
}
