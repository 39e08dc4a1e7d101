//! What the two binary formats, xls and xlsb, have in common.

use super::{refusal::Refusal, writer::Value};

/// The part of a record that is still to be read. Numbers are little-endian.
#[derive(Clone, Copy)]
pub(super) struct Fields<'a>(pub(super) &'a [u8]);

impl<'a> Fields<'a> {
    pub(super) fn bytes(&mut self, count: usize) -> Result<&'a [u8], Refusal> {
        self.0.split_off(..count).ok_or_else(cut_short)
    }

    pub(super) fn skip(&mut self, count: usize) -> Result<&mut Self, Refusal> {
        self.bytes(count)?;
        Ok(self)
    }

    pub(super) fn array<const N: usize>(&mut self) -> Result<[u8; N], Refusal> {
        Ok(self.bytes(N)?.try_into()?)
    }

    pub(super) fn u8(&mut self) -> Result<u8, Refusal> {
        self.array().map(u8::from_le_bytes)
    }

    pub(super) fn u16(&mut self) -> Result<u16, Refusal> {
        self.array().map(u16::from_le_bytes)
    }

    pub(super) fn u32(&mut self) -> Result<u32, Refusal> {
        self.array().map(u32::from_le_bytes)
    }

    pub(super) fn f64(&mut self) -> Result<f64, Refusal> {
        self.array().map(f64::from_le_bytes)
    }

    /// An `RkNumber`: 30 bits of an integer or of a double, which may count hundredths.
    pub(super) fn short_number(&mut self) -> Result<f64, Refusal> {
        let bits = self.u32()?;
        let number = if bits & 2 == 0 {
            f64::from_bits(u64::from(bits & !3) << 32)
        } else {
            f64::from(bits.cast_signed() >> 2)
        };
        Ok(if bits & 1 == 0 {
            number
        } else {
            number / 100.0
        })
    }
}

pub(super) fn cut_short() -> Refusal {
    Refusal::damaged("a record is cut short")
}

/// The error that has this `code`.
pub(super) fn error(code: u8) -> Value<'static> {
    let name = match code {
        0x00 => "#NULL!",
        0x07 => "#DIV/0!",
        0x0f => "#VALUE!",
        0x17 => "#REF!",
        0x1d => "#NAME?",
        0x24 => "#NUM!",
        0x2a => "#N/A",
        0x2b => "#GETTING_DATA",
        _ => "#ERROR!",
    };
    Value::Error(name.into())
}

/// The strings that cells refer to by number.
#[derive(Default)]
pub(super) struct SharedStrings {
    text: String,
    ends: Vec<u32>,
}

impl SharedStrings {
    pub(super) fn add(&mut self, string: &str) -> Result<(), Refusal> {
        self.text.push_str(string);
        self.ends.push(self.text.len() as u32);
        super::writer::check_text_size((self.text.len() + self.ends.len()) as u64)
    }

    pub(super) fn get(&self, index: u32) -> Result<Value<'_>, Refusal> {
        let end = self.ends.get(index as usize);
        let end = end.ok_or_else(|| Refusal::damaged("the text of a cell is missing"))?;
        let start = index.checked_sub(1).map_or(0, |i| self.ends[i as usize]);
        Ok(Value::Text(self.text[start as usize..*end as usize].into()))
    }
}
