//! Where in a log something stands.

use std::{fmt, sync::Arc};

use super::{
    mapping::file_name,
    printable::{printable, quoted},
};
use crate::Error;

/// A file or a sheet, or one line of it. It displays as `pumps.csv, line 3`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Place {
    pub(super) file: String,
    pub(super) sheet: Option<String>,
    pub(super) line: Option<u32>,
    pub(super) numbering: Numbering,
}

/// How the user finds a line of a table.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Numbering {
    /// By its number in a file.
    #[default]
    Lines,
    /// As a row of a data frame: by its position from 0, and by its label if that differs.
    Rows { first_line: u32, labels: Arc<[i64]> },
}

impl Numbering {
    /// A line as a message calls it, such as `line 3` or `row 1`.
    pub(super) fn name(&self, line: u32) -> String {
        let Self::Rows { first_line, labels } = self else {
            return format!("line {line}");
        };
        let Some(row) = line.checked_sub(*first_line) else {
            return "the header".to_owned();
        };
        match labels.get(row as usize) {
            Some(&label) if label != i64::from(row) => format!("row {row} (index {label})"),
            _ => format!("row {row}"),
        }
    }
}

impl Place {
    pub(super) fn new(file: &str, line: u32) -> Self {
        Self::whole(file, None).at(line)
    }

    pub(super) fn whole(file: &str, sheet: Option<&str>) -> Self {
        Self {
            file: file.to_owned(),
            sheet: sheet.map(str::to_owned),
            ..Self::default()
        }
    }

    /// A line of the same table.
    pub(super) fn at(&self, line: u32) -> Self {
        Self {
            line: Some(line),
            ..self.clone()
        }
    }

    /// What `[log.files]` calls this table.
    pub(super) fn section_name(&self) -> String {
        match &self.sheet {
            Some(sheet) => format!("{}:{sheet}", file_name(&self.file)),
            None => file_name(&self.file).to_owned(),
        }
    }

    /// Refuses the log for what stands here.
    pub(crate) fn error(&self, problem: impl fmt::Display) -> Error {
        Error::input(format!("{self}: {problem}")).located(&self.file, self.line)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&self.file))?;
        if let Some(sheet) = &self.sheet {
            write!(f, ", sheet {}", quoted(sheet))?;
        }
        self.line
            .map_or(Ok(()), |line| write!(f, ", {}", self.numbering.name(line)))
    }
}

/// Refuses a file as a whole.
pub(super) fn file_error(file: &str, problem: impl fmt::Display) -> Error {
    Place::whole(file, None).error(problem)
}
