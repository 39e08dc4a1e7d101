//! From files to a log.

use std::{io::Read, path::Path};

use super::{
    Log, LogOptions,
    assemble::{Calendar, assemble},
    decode,
    kind::{Clock, Kind},
    place::Place,
    quoted,
    reading::Reading,
    rows::{File, Row, Rows},
};
use crate::Error;

impl Log {
    /// Reads the files at `paths` as one log. `-` is standard input.
    pub fn read(paths: &[impl AsRef<Path>], _options: &LogOptions) -> Result<Self, Error> {
        let mut rows = Rows::default();
        for path in paths.iter().map(AsRef::as_ref) {
            let mut bytes = Vec::new();
            let read = if path == Path::new("-") {
                std::io::stdin().read_to_end(&mut bytes)
            } else {
                std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
            };
            read.map_err(|cause| Error::unreadable(path, &cause))?;
            plain(&path.to_string_lossy(), &bytes, &mut rows)?;
        }
        assemble(rows, Calendar::default())
    }

    /// Reads a file that is already in memory. Messages call it `name`.
    pub fn parse(name: &str, bytes: &[u8], _options: &LogOptions) -> Result<Self, Error> {
        let mut rows = Rows::default();
        plain(name, bytes, &mut rows)?;
        assemble(rows, Calendar::default())
    }
}

/// Reads the plain form, `unit,age,event`.
fn plain(name: &str, bytes: &[u8], rows: &mut Rows) -> Result<(), Error> {
    let mut reading = Reading {
        file: name.to_owned(),
        ..Reading::default()
    };
    let offset = rows.lines;
    for (line, text) in (1..).zip(decode(bytes).lines()).skip(1) {
        let refuse =
            || Place::new(name, line).error(format!("{} is not unit,age,event", quoted(text)));
        let [unit, age, event] = text.split(',').collect::<Vec<_>>()[..] else {
            return Err(refuse());
        };
        let age = age.parse().map_err(|_| refuse())?;
        let kind = Kind::ALL
            .into_iter()
            .find(|kind| kind.name() == event)
            .ok_or_else(refuse)?;
        rows.lines = offset + line;
        rows.rows
            .push(Row::new(rows.roll.number(unit), age, kind, rows.lines));
        reading.rows += 1;
        reading.failures += u64::from(kind == Kind::Failure);
    }
    rows.files.0.push(File {
        reading,
        clock: Clock::Age,
        offset,
        has_unit_column: true,
        vague_header: None,
        assumed_replacement: None,
    });
    Ok(())
}
