//! Why a controller refused.

use core::fmt;

use embedded_storage::nor_flash::NorFlashErrorKind;

use super::found::Found;

/// Why a controller refused. Except after [`Flash`](Self::Flash), nothing has changed.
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
    /// The flash failed, or did not keep what was written. As after a power cut, the change may or
    /// may not be stored, and no other is taken until the controller is opened again.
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
}

impl Error {
    pub(crate) const DAMAGED: Self = Self::Locked(Found::Damaged);
    /// The flash reported no error, but does not hold what it should.
    pub(crate) const UNRELIABLE: Self = Self::Flash(NorFlashErrorKind::Other);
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
            Self::Locked(found) => {
                let remedy = match found {
                    Found::Damaged => "salvage what can be read",
                    Found::Newer | Found::Incompatible => "install the firmware that wrote it",
                    Found::Mismatched => "use the range and page size that it was written with",
                    _ => "check the range of pages",
                };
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
        }
    }
}

impl core::error::Error for Error {}
