//! The host's one error type.

use std::{fmt, io, path::Path};

use crate::input::log::printable;

/// Why there is no answer.
///
/// Its message names the file, the line or key, the value and the remedy, as far as they apply.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    file: Option<Box<str>>,
    line: Option<u32>,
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
    fn new(kind: ErrorKind, message: String) -> Self {
        Self {
            kind,
            message,
            file: None,
            line: None,
        }
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message.into())
    }

    pub(crate) fn other(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Other, message.into())
    }

    /// A fault in `file`. The message reads `pumps.csv, line 3: problem`.
    pub(crate) fn in_file(file: &str, line: Option<u32>, problem: impl fmt::Display) -> Self {
        let place = line.map(|line| format!(", line {line}"));
        let message = format!(
            "{}{}: {problem}",
            printable(file),
            place.unwrap_or_default()
        );
        Self::input(message).located(file, line)
    }

    /// Notes where the fault is, and leaves the message as it is.
    pub(crate) fn located(self, file: &str, line: Option<u32>) -> Self {
        Self {
            file: Some(file.into()),
            line,
            ..self
        }
    }

    /// A file that the user named cannot be read.
    pub(crate) fn unreadable(path: &Path, cause: &io::Error) -> Self {
        let problem = format!("cannot be read: {cause}; check the path");
        Self::in_file(&path.display().to_string(), None, problem)
    }

    /// Whose problem this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file that is at fault, under the name or path that was given for it.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The line of that file, counted from 1, if the fault is on one line.
    ///
    /// ```
    /// let error = "time_unit = 'hours'\ncosts = 3".parse::<wearout::Config>().unwrap_err();
    /// assert_eq!(error.line(), Some(2));
    /// ```
    pub fn line(&self) -> Option<u32> {
        self.line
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
