//! Bytes in, lines of text out.

use heapless::String;

use super::refusal::{MAX_LINE, Refusal};

/// A line that is being received. One that is spoiled is refused whole, never cut to fit.
#[derive(Clone, Debug)]
pub(super) struct Line {
    text: String<MAX_LINE>,
    spoiled: Option<Refusal<'static>>,
}

impl Line {
    pub(super) const EMPTY: Self = Self {
        text: String::new(),
        spoiled: None,
    };

    /// Takes a byte, and returns the line that it ends. CR and LF each end one, and blank lines are
    /// passed over, so CR LF ends one too.
    pub(super) fn push(&mut self, byte: u8) -> Option<Self> {
        match byte {
            b'\r' | b'\n' => {
                let line = core::mem::replace(self, Self::EMPTY);
                return (!line.text.is_empty() || line.spoiled.is_some()).then_some(line);
            }
            b' ' | b'\t' if self.text.is_empty() => {}
            b' '..=b'~' | b'\t' => {
                if self.text.push(byte.into()).is_err() {
                    self.spoiled.get_or_insert(Refusal::TooLong);
                }
            }
            _ => self.spoil(),
        }
        None
    }

    pub(super) fn spoil(&mut self) {
        self.spoiled = Some(Refusal::Noise);
    }

    /// The line in lower case.
    pub(super) fn text(&mut self) -> Result<&str, Refusal<'_>> {
        self.text.make_ascii_lowercase();
        self.spoiled.map_or(Ok(&self.text), Err)
    }
}
