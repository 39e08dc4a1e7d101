//! Standard output and output files.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use serde::Serialize;

use crate::Error;

/// Writes to standard output. A reader that has gone away, as `head` does, is no error.
pub(super) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    buffered(|out| write(out))
}

/// Prints `answer` as JSON or as text.
pub(super) fn show(answer: &(impl Serialize + Display), json: bool) -> Result<(), Error> {
    buffered(|out| {
        if json {
            serde_json::to_writer_pretty(&mut *out, answer)?;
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
