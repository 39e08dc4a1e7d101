//! Standard output and output files.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use serde::Serialize;

use crate::compute::sample::Summary;
use crate::compute::simulate::{FleetSavings, Savings};
use crate::output::escape::EscapedJson;
use crate::{Answer, Error};

pub(super) const HTML_START: &str = "<!DOCTYPE html>";

/// Writes to standard output. A reader that has gone away, as `head` does, is no error.
pub(super) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    buffered(|out| write(out))
}

/// What a command prints, as JSON or as text.
pub(super) trait Shown: Serialize + Display {
    fn json(&self, out: &mut impl Write) -> io::Result<()> {
        Ok(serde_json::to_writer_pretty(out, self)?)
    }
}

impl Shown for Answer {
    fn json(&self, out: &mut impl Write) -> io::Result<()> {
        self.write_json(out)
    }
}

impl Shown for Savings {}

impl Shown for FleetSavings {}

impl Shown for Summary {}

/// Prints `answer` as JSON or as text.
pub(super) fn show(answer: &impl Shown, json: bool) -> Result<(), Error> {
    buffered(|out| {
        if json {
            answer.json(&mut EscapedJson(&mut *out))?;
            writeln!(out)
        } else {
            write!(out, "{answer}")
        }
    })
}

fn buffered(
    write: impl FnOnce(&mut BufWriter<io::StdoutLock<'_>>) -> io::Result<()>,
) -> Result<(), Error> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(Error::other(format!(
            "standard output cannot be written: {cause}"
        ))),
        _ => Ok(()),
    }
}

/// Whether `path` stands for standard output.
pub(super) fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Refuses a file that has something in it and does not begin with `start`, so that a slip such as
/// `-o pumps.csv` does not cost the user a log.
pub(super) fn check_replaceable(path: &Path, start: &str) -> Result<(), Error> {
    let mut found = Vec::new();
    let read = |file: File| file.take(start.len() as u64).read_to_end(&mut found);
    let has_content = !is_standard(path)
        && path.is_file()
        && File::open(path).and_then(read).is_ok_and(|count| count > 0);
    if has_content && found != start.as_bytes() {
        return Err(Error::input(format!(
            "{}: is another kind of file, and this would overwrite it; name a new file, or remove \
             it first",
            path.display()
        )));
    }
    Ok(())
}

/// Writes to a file, or for `-` to standard output.
pub(super) fn write(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    if is_standard(path) {
        return print(content);
    }
    let written = File::create(path).and_then(|file| {
        let mut out = BufWriter::new(file);
        content(&mut out)?;
        out.flush()
    });
    written.map_err(|cause| unwritable(path, &cause))
}

/// A file that the user named cannot be written.
pub(super) fn unwritable(path: &Path, cause: &io::Error) -> Error {
    let message = format!("{}: cannot be written: {cause}", path.display());
    match cause.kind() {
        io::ErrorKind::NotFound | io::ErrorKind::IsADirectory | io::ErrorKind::NotADirectory => {
            Error::input(format!("{message}; check the path"))
        }
        _ => Error::other(message),
    }
}
