//! JSON that is safe to show on a terminal.

use std::io::{self, Write};

use crate::input::log::printable;

/// Passes JSON on with `\uXXXX` in place of each character that would steer a terminal or reorder
/// a line. A parser reads the same values from it.
///
/// serde_json escapes only the control characters below U+0020. The others can stand only inside
/// strings, so the text needs no parsing. Each write must be whole characters, as serde_json's are.
pub(crate) struct EscapedJson<W>(pub(crate) W);

impl<W: Write> Write for EscapedJson<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const DELETE: u8 = 0x7f;
        if bytes.iter().fold(0, |most, &byte| byte.max(most)) < DELETE {
            return self.0.write_all(bytes).map(|()| bytes.len());
        }
        for character in str::from_utf8(bytes).map_err(io::Error::other)?.chars() {
            let mut buffer = [0; 4];
            let text = &*character.encode_utf8(&mut buffer);
            if character < char::from(DELETE) || printable(text) == text {
                self.0.write_all(text.as_bytes())?;
            } else {
                for half in character.encode_utf16(&mut [0; 2]) {
                    write!(self.0, "\\u{half:04x}")?;
                }
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
