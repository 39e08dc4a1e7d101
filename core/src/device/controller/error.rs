//! Why a controller refused.

use core::fmt;

use embedded_storage::nor_flash::NorFlashErrorKind;

use crate::device::storage::{Found, Stop};
use crate::text::Plain;

/// Why a controller refused. Nothing has changed, except perhaps by the one change that was under
/// way when the [flash failed](Self::Flash) or [wore out](Self::WornOut).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// The advisor refused an event or a setting, or has no answer.
    Advisor(crate::Error),
    /// The range is not an even number of whole pages inside the flash, or the flash has pages
    /// under 256 bytes or words over 32.
    Layout,
    /// The range is too small for the evidence.
    TooSmall,
    /// The driver reported an error. As after a power cut, the change may or may not be stored, and
    /// the controller is read-only until it is opened again.
    Flash(NorFlashErrorKind),
    /// The flash holds what this firmware cannot read and will not overwrite.
    Locked(Found),
    /// No damaged history has a part that can be read.
    NothingToSalvage,
    /// The evidence cannot follow new settings, for the reason given, and the log no longer has
    /// every event to gather it again from.
    LogNotWhole(crate::Error),
    /// The inherited evidence does not go with the settings, for the reason given.
    Inherited(crate::Error),
    /// The flash no longer erases, or no longer keeps what is written. The controller is read-only,
    /// and a reboot does not help.
    WornOut,
    /// The flash reads as zeros after an erase, as on the STM32L0 and STM32L1.
    ErasesToZero,
    /// The history has no event to take back.
    NothingToUndo,
    /// The log has no failure of the running unit at that age.
    NoSuchFailure,
    /// The event is older than a correction can reach.
    TooFarBack,
}

impl From<Stop> for Error {
    #[inline(never)]
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Advisor(error) => Self::Advisor(error),
            Stop::Layout => Self::Layout,
            Stop::TooSmall => Self::TooSmall,
            Stop::Flash(kind) => Self::Flash(kind),
            Stop::Locked(found) => Self::Locked(found),
            Stop::NothingToSalvage => Self::NothingToSalvage,
            Stop::LogNotWhole(cause) => Self::LogNotWhole(cause.into()),
            Stop::Inherited(cause) => Self::Inherited(cause.into()),
            Stop::WornOut => Self::WornOut,
            Stop::ErasesToZero => Self::ErasesToZero,
            Stop::NothingToUndo => Self::NothingToUndo,
            Stop::NoSuchFailure => Self::NoSuchFailure,
            Stop::TooFarBack => Self::TooFarBack,
        }
    }
}

impl From<crate::Error> for Error {
    fn from(error: crate::Error) -> Self {
        Self::Advisor(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Advisor(error) => error.fmt(f),
            Self::Layout => f.write_str(
                "storage needs an even number of whole pages inside the flash, with pages of 256 \
                 bytes or more and words of 32 or less",
            ),
            Self::TooSmall => {
                f.write_str("storage is too small for the evidence; give it more pages")
            }
            Self::Flash(kind) => write!(
                f,
                "the flash failed ({kind}); reset, and the sequence number tells what was stored"
            ),
            Self::Locked(Found::NotStarted) => f.write_str("the controller has not been started"),
            Self::Locked(Found::Foreign) => f.write_str(
                "storage holds foreign data and is left untouched; it may be the firmware itself or \
                 a bootloader, so check the range of pages",
            ),
            Self::Locked(found) => {
                let remedy = Plain(match found {
                    Found::Damaged => "salvage what can be read",
                    Found::Mismatched => "use the range and page size that it was written with",
                    _ => "install the firmware that wrote it",
                });
                write!(
                    f,
                    "storage holds {found} data and is left untouched; {remedy}, or erase it"
                )
            }
            Self::NothingToSalvage => {
                f.write_str("there is no damaged history with a readable part")
            }
            Self::LogNotWhole(cause) => write!(
                f,
                "{cause}, and the log no longer has every event to replay; keep those settings, or \
                 erase the history"
            ),
            Self::Inherited(cause) => write!(
                f,
                "inherited evidence: {cause}; inherit none, or evidence exported for these settings"
            ),
            Self::WornOut => f.write_str(
                "the flash is worn out and the history is read-only; save a dump and replace the \
                 controller",
            ),
            Self::ErasesToZero => f.write_str(
                "this flash erases to zeros, and storage needs ones; use a driver that inverts \
                 every byte that it reads and writes",
            ),
            Self::NothingToUndo => f.write_str("there is no event to take back"),
            Self::NoSuchFailure => f.write_str(
                "the log has no failure of the running unit at exactly that age; a dump lists them",
            ),
            Self::TooFarBack => f.write_str("that event is too far back to be corrected"),
        }
    }
}

impl core::error::Error for Error {}
