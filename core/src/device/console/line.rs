//! Bytes in, lines of text out.

use heapless::String;

use super::refusal::{MAX_LINE, Refusal};

/// A line that is being received. One that is spoiled is refused whole, never cut to fit.
#[derive(Clone, Debug)]
pub(super) struct Line {
    text: String<MAX_LINE>,
    is_noisy: bool,
    is_too_long: bool,
}

impl Line {
    pub(super) const EMPTY: Self = Self {
        text: String::new(),
        is_noisy: false,
        is_too_long: false,
    };

    /// Takes a byte, and says whether it ends a line. CR and LF each end one, and blank lines are
    /// passed over, so CR LF ends one too.
    pub(super) fn push(&mut self, byte: u8) -> bool {
        match byte {
            b'\r' | b'\n' => return !self.text.is_empty() || self.is_noisy,
            b' ' | b'\t' if self.text.is_empty() => {}
            b' '..=b'~' | b'\t' => {
                self.is_too_long |= self.text.push(byte.to_ascii_lowercase().into()).is_err();
            }
            _ => self.spoil(),
        }
        false
    }

    pub(super) fn spoil(&mut self) {
        self.is_noisy = true;
    }

    /// The line in lower case.
    pub(super) fn text(&self) -> Result<&str, Refusal<'_>> {
        match (self.is_noisy, self.is_too_long) {
            (true, _) => Err(Refusal::Noise),
            (_, true) => Err(Refusal::TooLong),
            _ => Ok(&self.text),
        }
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        (self.is_noisy, self.is_too_long) = (false, false);
    }
}
