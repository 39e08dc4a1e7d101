//! The cause on an `error` line.

use core::fmt;

use super::command::Syntax;
use super::reply::Identity;
use crate::Key;
use crate::device::controller::Error;
use crate::device::storage::Stop;
use crate::text::{Plain, Whole};

/// The most characters in a line.
pub(super) const MAX_LINE: usize = 128;

#[derive(Clone, Copy)]
pub(super) enum Refusal<'a> {
    TooLong,
    Noise,
    UnknownCommand(Plain<'a>),
    Usage(&'static Syntax),
    NotANumber(Plain<'a>),
    UnknownKey(Plain<'a>),
    RepeatedKey(Key),
    Sequence { given: u32, next: u32 },
    Staged { given: u32, staged: u32 },
    TooManyCells { room: u32 },
    LoadFull,
    Checksum,
    NotEvidence { room: u32 },
    OtherDevice(Identity),
    Controller(Stop),
}

impl From<Stop> for Refusal<'_> {
    fn from(stop: Stop) -> Self {
        Self::Controller(stop)
    }
}

impl From<crate::Error> for Refusal<'_> {
    fn from(error: crate::Error) -> Self {
        Self::Controller(error.into())
    }
}

impl fmt::Display for Refusal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let whole = |number: &u32| Whole((*number).into());
        match self {
            Self::TooLong => write!(
                f,
                "the line is over {} characters long",
                Whole(MAX_LINE as u64)
            ),
            Self::Noise => {
                f.write_str("the line has bytes that are not text, or lost some; send it again")
            }
            Self::UnknownCommand(word) => write!(f, "`{word}` is not a command; `help` lists them"),
            Self::Usage(syntax) => match (Plain(syntax.name), Plain(syntax.arguments)) {
                (name, Plain("")) => write!(f, "`{name}` takes nothing after it"),
                (name, arguments) => write!(f, "give `{name} {arguments}`"),
            },
            Self::NotANumber(word) => write!(f, "`{word}` is not a number; write it as 1234.5"),
            Self::UnknownKey(word) => {
                write!(
                    f,
                    "`{word}` is not a setting; they are named as in costs.repair"
                )
            }
            Self::RepeatedKey(key) => write!(f, "{key} is given twice"),
            Self::Sequence { given, next } => {
                let is = Plain(if given < next {
                    "already stored"
                } else {
                    "out of turn"
                });
                let (given, next) = (whole(given), whole(next));
                write!(f, "event {given} is {is}; the next is {next}")
            }
            Self::Staged { given, staged } => {
                let (given, staged) = (whole(given), whole(staged));
                write!(f, "{staged} settings are staged, not {given}; begin again")
            }
            Self::TooManyCells { room } => write!(
                f,
                "prior.cells is too large: this controller holds {}; use no more",
                whole(room)
            ),
            Self::LoadFull => f.write_str("that is more evidence than this controller holds"),
            Self::Checksum => {
                f.write_str("what was loaded does not match the checksum; begin again")
            }
            Self::NotEvidence { room } => write!(
                f,
                "what was loaded is not evidence of up to {} cells that this firmware can read",
                whole(room)
            ),
            Self::OtherDevice(own) => write!(
                f,
                "the evidence may include this controller's own; export it for device {own}"
            ),
            Self::Controller(stop) => Error::from(*stop).fmt(f),
        }
    }
}
