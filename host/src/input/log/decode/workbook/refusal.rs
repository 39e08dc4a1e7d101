//! Why a workbook is not read.

use std::fmt::Display;

use crate::{
    Error,
    input::log::{place::file_error, printable::printable},
};

#[derive(Debug)]
pub(super) enum Refusal {
    Damaged(String),
    /// With the limit that it is past.
    TooLarge(String),
    Password,
    /// With what the file is.
    NoWorkbook(&'static str),
}

impl Refusal {
    pub(super) fn damaged(cause: impl Display) -> Self {
        Self::Damaged(cause.to_string())
    }

    /// The error for the file of this `name`.
    pub(super) fn of(self, name: &str) -> Error {
        let problem = match self {
            Self::Damaged(cause) => format!(
                "cannot be read as a workbook ({:.200}); save it again as xlsx or CSV",
                printable(&cause)
            ),
            Self::TooLarge(limit) => {
                format!("the workbook is past the limit of {limit}; save the log's sheet as CSV")
            }
            Self::Password => {
                "is protected with a password; save a copy without one, or save the log's sheet \
                 as CSV"
                    .to_owned()
            }
            Self::NoWorkbook(what) => {
                format!("is {what}; give the log itself, as CSV, xlsx, xlsb, xls or ods")
            }
        };
        file_error(name, problem)
    }
}

/// The file is in memory, so whatever a library objects to is damage.
impl<E: std::error::Error> From<E> for Refusal {
    fn from(cause: E) -> Self {
        Self::damaged(cause)
    }
}
