//! Why a snapshot cannot be written or read.

use core::fmt;

/// Why a snapshot cannot be written or read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// The advisor refused an event, or a snapshot that was made under other settings.
    Advisor(crate::Error),
    /// The buffer is smaller than a snapshot of this advisor can become.
    BufferTooSmall,
    /// The bytes do not begin as a snapshot does.
    NotASnapshot,
    /// The snapshot is cut short, or its checksum is wrong.
    Damaged,
    /// The snapshot is in a later version of the format.
    Newer,
    /// The slots have not been restored, or restoring them failed.
    NotRestored,
    /// There is no event to take back.
    NothingToUndo,
}

impl From<crate::Error> for Error {
    fn from(error: crate::Error) -> Self {
        Self::Advisor(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Advisor(error) => return error.fmt(f),
            Self::BufferTooSmall => "the buffer is too small for a snapshot of this advisor",
            Self::NotASnapshot => "the bytes are not a snapshot",
            Self::Damaged => "the snapshot is cut short or damaged",
            Self::Newer => "the snapshot is in a later format; use a later version of wearout",
            Self::NotRestored => "the slots have not been restored",
            Self::NothingToUndo => "there is no event to take back",
        })
    }
}

impl core::error::Error for Error {}
