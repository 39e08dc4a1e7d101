//! Where in a log something stands.

use std::fmt;

use super::printable::printable;
use crate::Error;

/// A line of a file. It displays as `pumps.csv, line 3`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    file: String,
    line: u32,
}

impl Place {
    pub(super) fn new(file: &str, line: u32) -> Self {
        Self {
            file: file.to_owned(),
            line,
        }
    }

    /// Refuses the log for what stands here.
    pub(super) fn error(&self, problem: impl fmt::Display) -> Error {
        Error::input(format!("{self}: {problem}"))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, line {}", printable(&self.file), self.line)
    }
}

/// Refuses a file as a whole.
pub(super) fn file_error(file: &str, problem: impl fmt::Display) -> Error {
    Error::input(format!("{}: {problem}", printable(file)))
}
