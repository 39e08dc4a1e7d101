//! The firmware's defmt log, decoded to standard error.

use std::io::{self, Read, Write};

use defmt_decoder::{DecodeError, Table};

/// When the log is shown.
///
/// The firmware logs an event after it has replied to it. In a replay, the line would therefore
/// stand under the next command.
#[derive(Clone, Copy, PartialEq)]
pub enum Showing {
    /// As it comes.
    Live,
    /// All together, when QEMU has ended.
    AtTheEnd,
    /// Only warnings and errors, as they come.
    Problems,
}

/// Decodes `frames` until QEMU ends.
pub fn show(mut frames: impl Read, table: &Table, showing: Showing) {
    // With nowhere to show them, frames still have to be taken, or the chip would stall.
    let print = |text: &str| drop(io::stderr().write_all(text.as_bytes()));
    let mut decoder = table.new_stream_decoder();
    let (mut bytes, mut held) = ([0; 1024], String::new());
    while let Ok(count @ 1..) = frames.read(&mut bytes) {
        decoder.received(&bytes[..count]);
        loop {
            let text = match decoder.decode() {
                Ok(frame) => format!("{}\n", frame.display(false)),
                Err(DecodeError::Malformed) => "(a log frame was cut short)\n".to_owned(),
                Err(DecodeError::UnexpectedEof) => break,
            };
            match showing {
                Showing::AtTheEnd => held += &text,
                Showing::Problems if text.starts_with("INFO") => {}
                Showing::Live | Showing::Problems => print(&text),
            }
        }
    }
    if !held.is_empty() {
        print(&format!("\nThe chip's own log:\n{held}"));
    }
}
