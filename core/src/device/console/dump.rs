//! The reply to `dump`, in pieces of any size.
//!
//! It is a stored format, given in `docs/console.md`: add a version, never change one.

use core::fmt::{self, Write};

use embedded_storage::nor_flash::NorFlash;

use super::command::name_of;
use super::decimal::Decimal;
use super::reply::{Hex, Reply};
use super::{END_OF_LINE, crc32};
use crate::device::controller::Controller;
use crate::device::storage::Bookmark;
use crate::text::Whole;
use crate::wire::Output;

/// A stretch of the line that can be worked out again from the controller.
#[derive(Clone, Copy, Debug)]
enum Section {
    Ok,
    Head,
    /// The log's first event, or the one after a bookmark.
    Event(Option<Bookmark>),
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

    /// Writes up to `limit` more bytes, and says whether more follow.
    #[inline(never)]
    pub(super) fn write<S: NorFlash, const CELLS: usize>(
        &mut self,
        controller: &Controller<S, CELLS>,
        out: &mut dyn Write,
        limit: usize,
    ) -> Result<bool, fmt::Error> {
        let changed = self.of != (controller.device(), controller.revision());
        if changed && !matches!(self.section, Section::Checksum(_) | Section::End) {
            (self.section, self.sent) = (Section::End, 0);
        }
        let window = &mut Window {
            out,
            skip: self.sent,
            room: limit,
            crc: self.crc,
            overflowed: false,
        };
        // Each turn finishes a section.
        loop {
            let (room, mut reply) = (window.room, Reply::new(window));
            let next = self.section.write(controller, &mut reply);
            let outcome = reply.outcome;
            if window.overflowed {
                (self.sent, self.crc) = (self.sent + room - window.room, window.crc);
                return Ok(true);
            }
            outcome?;
            (self.section, self.sent) = match next {
                None => return Ok(false),
                Some(Section::Checksum(_)) => (Section::Checksum(window.crc), 0),
                Some(next) => (next, 0),
            };
            if matches!(self.section, Section::Head) {
                // The checksum leaves out the `ok`.
                window.crc = 0;
            }
        }
    }
}

impl Section {
    /// Writes the whole section, and gives the next. The caller fills in a checksum.
    #[inline(never)]
    fn write<S: NorFlash, const CELLS: usize>(
        &self,
        controller: &Controller<S, CELLS>,
        reply: &mut Reply<'_>,
    ) -> Option<Self> {
        match self {
            Self::Ok => {
                reply.text("ok ");
                Some(Self::Head)
            }
            Self::Head => {
                reply.text("dump=1");
                reply.pair("revision", &Whole(controller.revision()));
                reply.history(controller);
                reply.settings(controller.settings());
                reply.text(" events=");
                Some(Self::Event(None))
            }
            Self::Event(bookmark) => {
                let log = &mut controller.events();
                if let Some(bookmark) = bookmark {
                    log.go_to(bookmark);
                }
                let Some((_, event)) = log.next() else {
                    // It is too late for an error line. No host takes a dump without its checksum.
                    return Some(log.check().map_or(Self::End, |()| Self::Evidence));
                };
                reply.text(if bookmark.is_some() { "," } else { "" });
                reply.text(name_of(event));
                reply.text(":");
                reply.show(&Decimal(event.age()));
                Some(Self::Event(Some(log.bookmark())))
            }
            Self::Evidence => {
                reply.text(" evidence=");
                let put = &mut |byte: u8| reply.show(&Hex(byte.into(), 2));
                controller.evidence().write_bytes(&mut Output::new(put));
                Some(Self::Checksum(0))
            }
            Self::Checksum(crc) => {
                reply.pair("crc", &Hex(*crc, 8));
                Some(Self::End)
            }
            Self::End => {
                reply.text(END_OF_LINE);
                None
            }
        }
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
