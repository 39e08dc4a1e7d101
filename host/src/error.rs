//! The host's one error type.

use std::{fmt, io, path::Path};

/// Why there is no answer.
///
/// Its message names the file, the line or key, the value and the remedy, as far as they apply.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// Whose problem an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A configuration, a log or an argument needs correcting. The command exits with status 2.
    Input,
    /// Anything else, such as a full disk. The command exits with status 1.
    Other,
}

impl Error {
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self {
            kind: ErrorKind::Input,
            message: message.into(),
        }
    }

    pub(crate) fn other(message: impl Into<String>) -> Self {
        Self {
            kind: ErrorKind::Other,
            message: message.into(),
        }
    }

    /// A file that the user named cannot be read.
    pub(crate) fn unreadable(path: &Path, cause: &io::Error) -> Self {
        Self::input(format!(
            "{}: cannot be read: {cause}; check the path",
            path.display()
        ))
    }

    /// Whose problem this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// So that `?` works on the core's constructors too.
impl From<wearout_core::Error> for Error {
    fn from(error: wearout_core::Error) -> Self {
        Self::input(error.to_string())
    }
}
