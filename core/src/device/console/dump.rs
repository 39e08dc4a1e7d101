//! The reply to `dump`, in pieces of any size.
//!
//! It is a stored format, given in `docs/console.md`: add a version, never change one.

use core::fmt::{self, Write};

use embedded_storage::nor_flash::NorFlash;

use super::command::name_of;
use super::decimal::Decimal;
use super::{END_OF_LINE, crc32, reply};
use crate::device::controller::{Controller, Error};
use crate::device::storage::Bookmark;

/// A stretch of the line that can be worked out again from the controller.
#[derive(Clone, Copy, Debug)]
enum Section {
    Ok,
    Head,
    /// The log's next event, with the age before it or the replacement that it brought.
    Events {
        from: Bookmark,
        first: bool,
    },
    Evidence,
    Checksum(u32),
    End,
}

/// How far a dump has gone.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dump {
    /// The history that it is of. If that changes, the line ends without its checksum.
    of: (u64, u64),
    section: Section,
    /// The bytes of that section that have gone out.
    sent: usize,
    crc: u32,
}

impl Dump {
    pub(super) fn of<S: NorFlash, const CELLS: usize>(controller: &Controller<S, CELLS>) -> Self {
        Self {
            of: (controller.device(), controller.revision()),
            section: Section::Ok,
            sent: 0,
            crc: 0,
        }
    }

    /// Writes up to `limit` more bytes, and gives what is left of the dump.
    #[inline(never)]
    pub(super) fn write<S: NorFlash, const CELLS: usize>(
        mut self,
        controller: &Controller<S, CELLS>,
        out: &mut dyn Write,
        mut limit: usize,
    ) -> Result<Option<Self>, fmt::Error> {
        let changed = self.of != (controller.device(), controller.revision());
        if changed && !matches!(self.section, Section::Checksum(_) | Section::End) {
            (self.section, self.sent) = (Section::End, 0);
        }
        // Each turn finishes a section.
        loop {
            let mut window = Window {
                out,
                skip: self.sent,
                room: limit,
                crc: self.crc,
                overflowed: false,
            };
            let next = self.write_section(controller, &mut window);
            self.sent += limit - window.room;
            (limit, self.crc) = (window.room, window.crc);
            self.section = match (next, window.overflowed) {
                (_, true) => return Ok(Some(self)),
                (Err(error), false) => return Err(error),
                (Ok(None), false) => return Ok(None),
                (Ok(Some(next)), false) => next,
            };
            self.sent = 0;
        }
    }

    /// Writes the whole of the present section, and gives the next.
    fn write_section<S: NorFlash, const CELLS: usize>(
        &self,
        controller: &Controller<S, CELLS>,
        out: &mut Window<'_>,
    ) -> Result<Option<Section>, fmt::Error> {
        let mut written = Ok(());
        let next = match self.section {
            Section::Ok => {
                out.write_str("ok ")?;
                out.crc = 0;
                Section::Head
            }
            Section::Head => {
                write!(out, "dump=1 revision={}", controller.revision())?;
                reply::history(controller, out)?;
                reply::settings(controller.settings(), out)?;
                out.write_str(" events=")?;
                let (from, first) = (Bookmark::START, true);
                Section::Events { from, first }
            }
            Section::Events {
                mut from,
                mut first,
            } => {
                let more: Result<_, Error> = controller.log_from(&mut from, &mut |_, event| {
                    let separator = if core::mem::take(&mut first) { "" } else { "," };
                    let (name, age) = (name_of(event), Decimal(event.age()));
                    written = written.and_then(|()| write!(out, "{separator}{name}:{age}"));
                    Ok(())
                });
                match more {
                    Ok(true) => Section::Events { from, first },
                    Ok(false) => Section::Evidence,
                    // Too late for an error line. No host takes a dump without its checksum.
                    Err(_) => Section::End,
                }
            }
            Section::Evidence => {
                out.write_str(" evidence=")?;
                controller.evidence().write_bytes(&mut |byte| {
                    written = written.and_then(|()| reply::hex(byte.into(), 2, out));
                });
                Section::Checksum(out.crc)
            }
            Section::Checksum(crc) => {
                out.write_str(" crc=")?;
                reply::hex(crc, 8, out)?;
                Section::End
            }
            Section::End => return out.write_str(END_OF_LINE).map(|()| None),
        };
        written.map(|()| Some(next))
    }
}

/// Lets through the part of an ASCII text that comes after `skip` bytes and fits in `room`.
struct Window<'a> {
    out: &'a mut dyn Write,
    skip: usize,
    room: usize,
    /// Of what has been let through.
    crc: u32,
    /// Whether the text went on past the room. Writing then fails, to stop the writer early.
    overflowed: bool,
}

impl Write for Window<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let from = self.skip.min(text.len());
        let len = self.room.min(text.len() - from);
        let part = text.get(from..from + len).ok_or(fmt::Error)?;
        self.out.write_str(part)?;
        self.crc = crc32(self.crc, part.as_bytes());
        (self.skip, self.room) = (self.skip - from, self.room - len);
        self.overflowed |= from + len < text.len();
        if self.overflowed {
            Err(fmt::Error)
        } else {
            Ok(())
        }
    }
}
