//! A file as a window of decoded text that moves on, so that the whole is never in memory.

use std::io::{self, Read};

use encoding_rs::Encoding;

use super::encoding::Decoder;
use crate::{
    Error,
    input::log::{limits, place::file_error},
};

/// Bytes read at a time. The first piece is what the encoding and the layout are judged by.
const PIECE: u64 = 1 << 18;

pub(in crate::input::log) struct Text<'a> {
    pub(super) name: &'a str,
    input: &'a mut (dyn Read + Send),
    pub(in crate::input::log) decoder: Decoder,
    bytes: Vec<u8>,
    window: String,
    bytes_read: u64,
    ended: bool,
}

impl<'a> Text<'a> {
    pub(in crate::input::log) fn open(
        name: &'a str,
        input: &'a mut (dyn Read + Send),
        encoding: Option<&'static Encoding>,
    ) -> Result<Self, Error> {
        let mut text = Self {
            name,
            input,
            decoder: Decoder::new(&[], None),
            bytes: Vec::new(),
            window: String::new(),
            bytes_read: 0,
            ended: false,
        };
        text.read()?;
        text.decoder = Decoder::new(&text.bytes, encoding);
        text.decode();
        Ok(text)
    }

    /// The text at hand, and whether the file ends with it.
    pub(in crate::input::log) fn window(&self) -> (&str, bool) {
        (&self.window, self.ended)
    }

    pub(super) fn bytes_read(&self) -> u64 {
        self.bytes_read
    }

    /// Takes the first `used` bytes off the window, in exchange for a `spare` buffer.
    pub(super) fn cut(&mut self, used: usize, mut spare: String) -> String {
        self.window[used..].clone_into(&mut spare);
        self.window.truncate(used);
        std::mem::replace(&mut self.window, spare)
    }

    /// Adds the next piece of the file to the window.
    pub(in crate::input::log) fn advance(&mut self) -> Result<(), Error> {
        self.read()?;
        self.decode();
        Ok(())
    }

    fn read(&mut self) -> Result<(), Error> {
        let piece = self.input.take(PIECE).read_to_end(&mut self.bytes);
        let length = piece.map_err(|cause| unreadable(self.name, &cause))?;
        self.ended = (length as u64) < PIECE;
        self.bytes_read += length as u64;
        check_size(self.name, self.bytes_read)
    }

    fn decode(&mut self) {
        self.decoder
            .decode(&mut self.bytes, self.ended, &mut self.window);
    }
}

pub(in crate::input::log) fn unreadable(name: &str, cause: &io::Error) -> Error {
    file_error(name, format!("cannot be read: {cause}"))
}

pub(in crate::input::log) fn check_size(name: &str, bytes: u64) -> Result<(), Error> {
    if bytes > limits::FILE_BYTES {
        return Err(file_error(
            name,
            format!(
                "is larger than the limit of {} GiB; export only the columns that are needed",
                limits::FILE_BYTES >> 30
            ),
        ));
    }
    Ok(())
}
