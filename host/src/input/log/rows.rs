//! The rows of all files, between reading their cells and putting them in order.

use super::{
    cell::measure::Agreement,
    kind::{Clock, Kind},
    limits,
    names::Roll,
    place::Place,
    reading::Reading,
};

/// One row, in 16 bytes: ten million of them are held at once.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    /// On its file's clock. A date is in seconds since 1970.
    pub(super) value: f64,
    pub(super) unit: u32,
    /// The position above four bits of kind.
    tag: u32,
}

const _: () = assert!(limits::LINES < 1 << 28);

impl Row {
    pub(super) fn new(unit: u32, value: f64, kind: Kind, position: u32) -> Self {
        let tag = position << 4 | kind as u32;
        Self { value, unit, tag }
    }

    pub(super) fn kind(self) -> Kind {
        Kind::ALL[(self.tag & 15) as usize]
    }

    /// Its line, counted on through all the files.
    pub(super) fn position(self) -> u32 {
        self.tag >> 4
    }
}

/// A file that has been read.
pub(super) struct File {
    pub(super) reading: Reading,
    pub(super) clock: Clock,
    /// The lines of the files before it.
    pub(super) offset: u32,
    pub(super) has_unit_column: bool,
    /// The header of a column such as `hours`, which was taken for ages but could be a meter.
    pub(super) vague_header: Option<String>,
    /// The first word that was taken for a replacement without the user's saying so, and its line.
    pub(super) assumed_replacement: Option<(String, u32)>,
}

/// The files in the order in which they were given.
#[derive(Default)]
pub(super) struct Files(pub(super) Vec<File>);

impl Files {
    pub(super) fn index_of(&self, row: Row) -> usize {
        self.0.partition_point(|file| file.offset < row.position()) - 1
    }

    pub(super) fn of(&self, row: Row) -> &File {
        &self.0[self.index_of(row)]
    }

    pub(super) fn place(&self, row: Row) -> Place {
        let file = self.of(row);
        Place::new(&file.reading.file, row.position() - file.offset)
    }
}

/// Everything read so far.
#[derive(Default)]
pub(super) struct Rows {
    /// In file order.
    pub(super) rows: Vec<Row>,
    pub(super) roll: Roll,
    pub(super) files: Files,
    pub(super) measure: Agreement,
    pub(super) lines: u32,
    /// Failures that `count` columns have added beyond one a row.
    pub(super) counted: u32,
}
