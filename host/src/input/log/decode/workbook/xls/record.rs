//! The records of an xls workbook, and the strings in them.

use encoding_rs::{Encoding, UTF_16LE};

use crate::input::log::decode::{
    encoding::decode_as,
    workbook::{
        binary::{Fields, cut_short},
        refusal::Refusal,
    },
};

/// The record that holds more of the one before it.
const CONTINUE: u16 = 0x3c;

pub(super) struct Record<'a> {
    pub(super) kind: u16,
    pub(super) fields: Fields<'a>,
    /// The records after this one.
    pub(super) rest: &'a [u8],
}

/// How a workbook stores its strings.
#[derive(Clone, Copy)]
pub(super) enum Strings {
    /// Since Excel 97, each has flags that say whether it has one or two bytes a character.
    Unicode,
    /// Excel 5 and 95.
    CodePage(&'static Encoding),
}

impl<'a> Record<'a> {
    /// The first record of `stream`.
    pub(super) fn first(stream: &'a [u8]) -> Result<Self, Refusal> {
        let mut stream = Fields(stream);
        let (kind, size) = (stream.u16()?, stream.u16()?);
        Ok(Self {
            kind,
            fields: Fields(stream.bytes(size.into())?),
            rest: stream.0,
        })
    }

    pub(super) fn next(&self) -> Result<Self, Refusal> {
        Self::first(self.rest)
    }

    /// Whether fields are left, here or in a continuation, to which it then moves on.
    pub(super) fn has_more(&mut self) -> Result<bool, Refusal> {
        while self.fields.0.is_empty() {
            let next = self.next()?;
            if next.kind != CONTINUE {
                return Ok(false);
            }
            (self.fields, self.rest) = (next.fields, next.rest);
        }
        Ok(true)
    }

    /// A string with two bytes for its length.
    pub(super) fn string(&mut self, strings: Strings) -> Result<String, Refusal> {
        let length = self.fields.u16()?;
        self.characters(length.into(), strings)
    }

    /// A string with one byte for its length.
    pub(super) fn short_string(&mut self, strings: Strings) -> Result<String, Refusal> {
        let length = self.fields.u8()?;
        self.characters(length.into(), strings)
    }

    fn characters(&mut self, length: usize, strings: Strings) -> Result<String, Refusal> {
        match strings {
            Strings::CodePage(encoding) => Ok(decode_as(encoding, self.fields.bytes(length)?)),
            // Some programs write no flags for an empty string.
            Strings::Unicode if length == 0 && self.fields.0.is_empty() => Ok(String::new()),
            Strings::Unicode => self.unicode(length),
        }
    }

    /// The rest of an `XLUnicodeRichExtendedString`, which may go on in later records.
    fn unicode(&mut self, length: usize) -> Result<String, Refusal> {
        let mut flags = self.fields.u8()?;
        let runs = if flags & 8 == 0 {
            0
        } else {
            self.fields.u16()?
        };
        let phonetic = if flags & 4 == 0 {
            0
        } else {
            self.fields.u32()?
        };
        let mut wide = Vec::new();
        loop {
            let (missing, here) = (length - wide.len() / 2, self.fields.0.len());
            if flags & 1 == 0 {
                let narrow = self.fields.bytes(missing.min(here))?;
                wide.extend(narrow.iter().flat_map(|&byte| [byte, 0]));
            } else {
                wide.extend(self.fields.bytes(2 * missing.min(here / 2))?);
            }
            if wide.len() == 2 * length {
                break;
            }
            if !self.fields.0.is_empty() || !self.has_more()? {
                return Err(cut_short());
            }
            // Each continuation says again how wide its characters are.
            flags = self.fields.u8()?;
        }
        self.pass_over(4 * usize::from(runs))?;
        self.pass_over(phonetic as usize)?;
        Ok(decode_as(UTF_16LE, &wide))
    }

    fn pass_over(&mut self, mut count: usize) -> Result<(), Refusal> {
        while count > 0 {
            if !self.has_more()? {
                return Err(cut_short());
            }
            count -= self.fields.bytes(count.min(self.fields.0.len()))?.len();
        }
        Ok(())
    }
}
