//! What a boot can find in the flash.

use core::fmt;

/// What the flash held when it was opened.
///
/// Flash that might hold someone's history and cannot be read [locks](Self::is_locked) the
/// controller: nothing is written until it is told to erase or to salvage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Found {
    /// A history, whole.
    Intact,
    /// A history with every acknowledged event, and the trace of a power cut or a damaged copy of a
    /// record. The next write moves it to freshly erased pages.
    Recovered,
    /// Erased flash. A new history was begun.
    Blank,
    /// Nothing but zeros. A new history was begun.
    Zeroed,
    /// A first start that a power cut interrupted. A new history was begun.
    Unfinished,
    /// Something else's data. Locked.
    Foreign,
    /// A history with a part missing. Locked.
    Damaged,
    /// A history in the format of a later version. Locked.
    Newer,
    /// A history with more cells than this firmware has room for, or with settings that it does
    /// not know or has not linked. Locked.
    Incompatible,
    /// A history that was written in another range, or with another page size. Locked. Opened as it
    /// was written, it is whole.
    Mismatched,
    /// A whole history in flash that is worn out. It can be read and gives advice, but takes no
    /// change.
    WornOut,
    /// The flash has not been read, because the controller was not started, or its start failed.
    /// Locked.
    NotStarted,
}

impl Found {
    /// Whether the flash is left as it is, and events and advice are refused.
    pub fn is_locked(self) -> bool {
        matches!(
            self,
            Self::Foreign
                | Self::Damaged
                | Self::Newer
                | Self::Incompatible
                | Self::Mismatched
                | Self::NotStarted
        )
    }
}

/// Shows the word that the console's status has.
impl fmt::Display for Found {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Intact => "intact",
            Self::Recovered => "recovered",
            Self::Blank => "blank",
            Self::Zeroed => "zeroed",
            Self::Unfinished => "unfinished",
            Self::Foreign => "foreign",
            Self::Damaged => "damaged",
            Self::Newer => "newer",
            Self::Incompatible => "incompatible",
            Self::Mismatched => "mismatched",
            Self::WornOut => "worn-out",
            Self::NotStarted => "not-started",
        })
    }
}
