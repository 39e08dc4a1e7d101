//! A controller's error in one word.

use embedded_storage::nor_flash::NorFlashErrorKind;

use super::found::Found;
use crate::Error;

/// Why an operation stopped. The variants are those of the public
/// [`Error`](crate::controller::Error), which this becomes on its way out.
///
/// That type takes two words, so a 32-bit chip returns it through memory. This one stays in a
/// register, which makes each `?` a third of the size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stop {
    Advisor(Error),
    Layout,
    TooSmall,
    Flash(NorFlashErrorKind),
    Locked(Found),
    NothingToSalvage,
    LogNotWhole(Mismatch),
    Inherited(Mismatch),
    WornOut,
    ErasesToZero,
    NothingToUndo,
    NoSuchFailure,
    TooFarBack,
}

impl Stop {
    pub(crate) const DAMAGED: Self = Self::Locked(Found::Damaged);
    pub(crate) const INCOMPATIBLE: Self = Self::Locked(Found::Incompatible);
    pub(crate) const NOT_STARTED: Self = Self::Locked(Found::NotStarted);
    /// The flash reported no error, but does not hold what it should.
    pub(crate) const UNRELIABLE: Self = Self::Flash(NorFlashErrorKind::Other);
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Advisor(error)
    }
}

/// Why evidence does not go with settings or with other evidence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mismatch {
    NoRestoration,
    TooManyFailures,
    Grid,
    Restoration,
    Filter,
}

impl Mismatch {
    /// For an error from merging evidence, or from putting it under other settings.
    pub(crate) fn of(error: Error) -> Self {
        match error {
            Error::TooManyFailures => Self::TooManyFailures,
            Error::RestorationMismatch => Self::Restoration,
            Error::FilterMismatch => Self::Filter,
            _ => Self::Grid,
        }
    }
}

impl From<Mismatch> for Error {
    fn from(mismatch: Mismatch) -> Self {
        match mismatch {
            Mismatch::NoRestoration => Self::NoRestoration,
            Mismatch::TooManyFailures => Self::TooManyFailures,
            Mismatch::Grid => Self::GridMismatch,
            Mismatch::Restoration => Self::RestorationMismatch,
            Mismatch::Filter => Self::FilterMismatch,
        }
    }
}
