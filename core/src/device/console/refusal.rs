//! The cause on an `error` line.

use core::fmt;

use super::reply::Identity;
use crate::Key;
use crate::device::controller::Error;

/// The most characters in a line.
pub(super) const MAX_LINE: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Refusal<'a> {
    TooLong,
    Noise,
    UnknownCommand(&'a str),
    /// The command's name, and what should follow it.
    Usage(&'a str, &'static str),
    NotANumber(&'a str),
    UnknownKey(&'a str),
    RepeatedKey(Key),
    Sequence {
        given: u32,
        next: u32,
    },
    Staged {
        given: u32,
        staged: u32,
    },
    TooManyCells {
        room: usize,
    },
    LoadFull,
    Checksum,
    NotEvidence {
        room: usize,
    },
    OtherDevice {
        own: u64,
    },
    Controller(Error),
}

impl From<Error> for Refusal<'_> {
    fn from(error: Error) -> Self {
        Self::Controller(error)
    }
}

impl From<crate::Error> for Refusal<'_> {
    fn from(error: crate::Error) -> Self {
        Self::Controller(error.into())
    }
}

impl fmt::Display for Refusal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::TooLong => write!(f, "the line is over {MAX_LINE} characters long"),
            Self::Noise => {
                f.write_str("the line has bytes that are not text, or lost some; send it again")
            }
            Self::UnknownCommand(word) => write!(f, "`{word}` is not a command; `help` lists them"),
            Self::Usage(name, "") => write!(f, "`{name}` takes nothing after it"),
            Self::Usage(name, arguments) => write!(f, "give `{name} {arguments}`"),
            Self::NotANumber(word) => write!(f, "`{word}` is not a number; write it as 1234.5"),
            Self::UnknownKey(word) => {
                write!(
                    f,
                    "`{word}` is not a setting; they are named as in costs.repair"
                )
            }
            Self::RepeatedKey(key) => write!(f, "{key} is given twice"),
            Self::Sequence { given, next } if given < next => {
                write!(f, "event {given} is already stored; the next is {next}")
            }
            Self::Sequence { given, next } => {
                write!(f, "event {given} is out of turn; the next is {next}")
            }
            Self::Staged { given, staged } => {
                write!(f, "{staged} settings are staged, not {given}; begin again")
            }
            Self::TooManyCells { room } => {
                write!(
                    f,
                    "prior.cells is too large: this controller holds {room}; use no more"
                )
            }
            Self::LoadFull => f.write_str("that is more evidence than this controller holds"),
            Self::Checksum => {
                f.write_str("what was loaded does not match the checksum; begin again")
            }
            Self::NotEvidence { room } => write!(
                f,
                "what was loaded is not evidence of up to {room} cells that this firmware can read"
            ),
            Self::OtherDevice { own } => write!(
                f,
                "the evidence may include this controller's own; export it for device {}",
                Identity(own)
            ),
            Self::Controller(error) => error.fmt(f),
        }
    }
}
