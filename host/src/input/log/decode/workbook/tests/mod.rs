//! Workbooks that other programs saved, as they are and with changes.

mod changed;
mod damage;
mod saved;

use std::{
    fs,
    io::{Cursor, Read, Write},
};

use cfb::CompoundFile;
use zip::{CompressionMethod, ZipArchive, ZipWriter, write::SimpleFileOptions};

use super::*;

/// A file that `make.py` beside it has written.
fn saved(name: &str) -> Vec<u8> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/logs/workbooks");
    fs::read(format!("{folder}/{name}")).unwrap()
}

fn try_sheet(file: &[u8], name: &str) -> Result<Sheet, Error> {
    Workbook::open("book", file)?.sheet(name, Decimal::Point, &Progress::SILENT)
}

#[track_caller]
fn sheet(file: &[u8], name: &str) -> Sheet {
    try_sheet(file, name).unwrap()
}

#[track_caller]
fn refuses(file: &[u8], cause: &str) {
    let error = try_sheet(file, "Cells").unwrap_err().to_string();
    assert!(
        error.starts_with("book: ") && error.contains(cause),
        "{error}"
    );
}

type Parts = Vec<(String, Vec<u8>)>;

/// The parts of a zip archive, or the streams of a compound file.
fn unpack(file: &[u8]) -> Parts {
    fn all(mut input: impl Read) -> Vec<u8> {
        let mut bytes = Vec::new();
        input.read_to_end(&mut bytes).unwrap();
        bytes
    }
    if file.starts_with(COMPOUND) {
        let mut compound = CompoundFile::open(Cursor::new(file)).unwrap();
        let name = if compound.is_stream("Book") {
            "Book"
        } else {
            "Workbook"
        };
        return vec![(name.to_owned(), all(compound.open_stream(name).unwrap()))];
    }
    let mut archive = ZipArchive::new(Cursor::new(file)).unwrap();
    let names: Vec<_> = archive
        .file_names()
        .map(|name| name.unwrap().into_owned())
        .collect();
    let part = |name: String| {
        let bytes = all(archive.by_name(&name).unwrap());
        (name, bytes)
    };
    names.into_iter().map(part).collect()
}

fn zip(parts: &Parts) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (name, bytes) in parts {
        zip.start_file(name, stored).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn compound(parts: &Parts) -> Vec<u8> {
    let mut compound = CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    for (name, bytes) in parts {
        let mut stream = compound.create_stream(name).unwrap();
        stream.write_all(bytes).unwrap();
    }
    compound.into_inner().into_inner()
}

/// Packs `parts` in the way that the `original` was.
fn pack_like(original: &[u8], parts: &Parts) -> Vec<u8> {
    if original.starts_with(COMPOUND) {
        compound(parts)
    } else {
        zip(parts)
    }
}

/// The `file` with `new` in place of the first `old` in each part that has one.
#[track_caller]
fn change(file: &[u8], old: impl AsRef<[u8]>, new: impl AsRef<[u8]>) -> Vec<u8> {
    let (old, mut parts, mut found) = (old.as_ref(), unpack(file), false);
    for (_, bytes) in &mut parts {
        if let Some(at) = bytes.windows(old.len()).position(|window| window == old) {
            bytes.splice(at..at + old.len(), new.as_ref().iter().copied());
            found = true;
        }
    }
    assert!(found, "no {}", old.escape_ascii());
    pack_like(file, &parts)
}
