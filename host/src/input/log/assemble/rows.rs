//! The rows of all files, between reading their cells and putting them in order.

use crate::input::log::{
    cell::measure::Agreement,
    kind::{Clock, Kind},
    limits,
    mapping::Installed,
    names::Roll,
    place::Place,
    reading::{Reading, Reason},
};

/// One row, in 16 bytes: ten million of them are held at once.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    /// On its file's clock. A date is in seconds since 1970.
    pub(crate) value: f64,
    pub(crate) unit: u32,
    /// The position above four bits of kind.
    tag: u32,
}

const _: () = assert!(limits::LINES < 1 << 28);

impl Row {
    pub(crate) fn new(unit: u32, value: f64, kind: Kind, position: u32) -> Self {
        let tag = position << 4 | kind as u32;
        Self { value, unit, tag }
    }

    pub(crate) fn kind(self) -> Kind {
        Kind::ALL[(self.tag & 15) as usize]
    }

    /// The same row, as one of another kind.
    pub(crate) fn as_kind(self, kind: Kind) -> Self {
        Self::new(self.unit, self.value, kind, self.position())
    }

    /// Its line, counted on through all the files.
    pub(crate) fn position(self) -> u32 {
        self.tag >> 4
    }
}

/// A file or a sheet that has been read.
#[derive(Default)]
pub(crate) struct File {
    pub(crate) place: Place,
    pub(crate) reading: Reading,
    /// In a register, that of its present ages.
    pub(crate) clock: Clock,
    /// Whether its other times are dates.
    pub(crate) is_dated: bool,
    pub(crate) is_register: bool,
    /// The lines of the files before it.
    pub(crate) offset: u32,
    pub(crate) has_unit_column: bool,
    /// Whether its rows need more than being put in order.
    pub(crate) needs_join: bool,
    pub(crate) records_begin: Option<f64>,
    pub(crate) installed: Option<Installed>,
    pub(crate) last_row_ends: bool,
    pub(crate) has_components: bool,
    /// The date of its earliest row that is no mere installation date.
    pub(crate) first_record: Option<f64>,
    /// The first word that means a replacement by the built-in vocabulary alone, and its line.
    pub(crate) assumed_replacement: Option<(String, u32)>,
    /// How many lines with the shape of a row were left out as text, and the first.
    pub(crate) data_as_text: Option<(u64, u32)>,
    /// How many of its rows a spreadsheet does not show, and the first.
    pub(crate) hidden: Option<(u64, u32)>,
}

/// The files in the order in which they were given.
#[derive(Default)]
pub(crate) struct Files(pub(crate) Vec<File>);

impl Files {
    pub(crate) fn index_of(&self, row: Row) -> usize {
        self.0.partition_point(|file| file.offset < row.position()) - 1
    }

    pub(crate) fn of(&self, row: Row) -> &File {
        &self.0[self.index_of(row)]
    }

    pub(crate) fn place(&self, row: Row) -> Place {
        let file = self.of(row);
        file.place.at(row.position() - file.offset)
    }

    pub(crate) fn reading(&mut self, row: Row) -> &mut Reading {
        let index = self.index_of(row);
        &mut self.0[index].reading
    }

    /// Notes in its file's reading that a row is not used after all.
    pub(crate) fn leave_out(&mut self, row: Row, reason: Reason) {
        let line = row.position() - self.of(row).offset;
        let reading = self.reading(row);
        let failures = u64::from(row.kind() == Kind::Failure);
        reading.failures = reading.failures.saturating_sub(failures);
        reading.leave_out(reason, line);
    }
}

/// Everything read so far.
#[derive(Default)]
pub(crate) struct Rows {
    /// In file order.
    pub(crate) rows: Vec<Row>,
    pub(crate) roll: Roll,
    pub(crate) files: Files,
    pub(crate) measure: Agreement,
    pub(crate) lines: u32,
    /// Failures that `count` columns have added beyond one a row.
    pub(crate) counted: u32,
    pub(crate) sizes: Cells,
    /// The number of each row's group in `group_names`.
    pub(crate) groups: Cells,
    pub(crate) group_names: Vec<String>,
}

/// A number for those rows that have one, by their positions in rising order.
#[derive(Default)]
pub(crate) struct Cells(pub(crate) Vec<(u32, u32)>);

impl Cells {
    pub(crate) fn of(&self, row: Row) -> Option<u32> {
        let index = self.0.binary_search_by_key(&row.position(), |&(at, _)| at);
        index.ok().map(|index| self.0[index].1)
    }
}
