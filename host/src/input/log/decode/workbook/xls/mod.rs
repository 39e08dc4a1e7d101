//! The workbook of Excel 5 to 2003. The records have their names from [MS-XLS].

mod record;

use std::{
    io::{Cursor, Read},
    ops::Range,
};

use cfb::CompoundFile;
use encoding_rs::WINDOWS_1252;

use self::record::{Record, Strings};
use super::{
    Contents, Format,
    binary::{self, SharedStrings},
    hidden::HiddenRows,
    number_format::NumberFormats,
    refusal::Refusal,
    writer::{StandIn, Value, Writer},
};

const FORMULA: u16 = 0x06;
const EOF: u16 = 0x0a;
const DATE_1904: u16 = 0x22;
const FILE_PASS: u16 = 0x2f;
const CODE_PAGE: u16 = 0x42;
const BOUND_SHEET: u16 = 0x85;
const MUL_RK: u16 = 0xbd;
const RSTRING: u16 = 0xd6;
const XF: u16 = 0xe0;
const SST: u16 = 0xfc;
const LABEL_SST: u16 = 0xfd;
const RECALC_ID: u16 = 0x1c1;
const NUMBER: u16 = 0x203;
const LABEL: u16 = 0x204;
const BOOL_ERR: u16 = 0x205;
const STRING: u16 = 0x207;
const ROW: u16 = 0x208;
const ARRAY: u16 = 0x221;
const TABLE: u16 = 0x236;
const RK: u16 = 0x27e;
const FORMAT: u16 = 0x41e;
const SHR_FMLA: u16 = 0x4bc;
const BOF: u16 = 0x809;

/// The version in the first record of Excel 5 and 95.
const BIFF_5: u16 = 0x500;

pub(super) struct Xls {
    stream: Vec<u8>,
    /// Where in the stream each sheet begins.
    starts: Vec<usize>,
    strings: Strings,
    shared: SharedStrings,
    formats: NumberFormats,
}

impl Xls {
    pub(super) fn open(file: &[u8], contents: &mut Contents) -> Result<Self, Refusal> {
        let stream = workbook_stream(file)?;
        let mut record = Record::first(&stream)?;
        if record.kind != BOF {
            return Err(Refusal::NoWorkbook("a workbook from before Excel 5"));
        }
        let mut strings = match record.fields.u16()? {
            BIFF_5 => Strings::CodePage(WINDOWS_1252),
            _ => Strings::Unicode,
        };
        let (mut shared, mut formats) = (SharedStrings::default(), NumberFormats::default());
        let mut starts = Vec::new();
        contents.stand_in = Some(StandIn::ZeroOrEmpty);
        while record.kind != EOF {
            record = record.next()?;
            match (record.kind, strings) {
                (FILE_PASS, _) => return Err(Refusal::Password),
                (RECALC_ID, _) => contents.stand_in = None,
                (DATE_1904, _) => contents.from_1904 = record.fields.u16()? == 1,
                (CODE_PAGE, Strings::CodePage(_)) => strings = code_page(record.fields.u16()?),
                (XF, _) => formats.add_style(record.fields.skip(2)?.u16()?),
                (FORMAT, Strings::Unicode) => {
                    formats.define(record.fields.u16()?, &record.string(strings)?);
                }
                (FORMAT, _) => formats.define(record.fields.u16()?, &record.short_string(strings)?),
                (SST, _) => {
                    record.fields.skip(8)?;
                    while record.has_more()? {
                        shared.add(&record.string(Strings::Unicode)?)?;
                    }
                }
                (BOUND_SHEET, _) => {
                    let start = record.fields.u32()? as usize;
                    // The other kinds of sheet are charts and macros.
                    if let [state, 0] = record.fields.array()? {
                        contents.add_sheet(record.short_string(strings)?, state & 3 == 0)?;
                        if starts.contains(&start) {
                            return Err(Refusal::damaged("two sheets have the same cells"));
                        }
                        starts.push(start);
                    }
                }
                _ => {}
            }
        }
        Ok(Self {
            stream,
            starts,
            strings,
            shared,
            formats,
        })
    }

    /// A sheet ends before the next begins, so no record is read for two.
    fn extent(&self, index: usize) -> Range<usize> {
        let start = self.starts[index];
        let later = self.starts.iter().copied().filter(|&other| other > start);
        start..later.fold(self.stream.len(), usize::min)
    }

    /// Writes the cell of a `record`, or the several of a `MulRk`.
    fn write(&self, mut record: Record<'_>, writer: &mut Writer<'_>) -> Result<(), Refusal> {
        let fields = &mut record.fields;
        let (row, mut column) = (u32::from(fields.u16()?), u32::from(fields.u16()?));
        if record.kind == MUL_RK {
            // The number of the last column follows the cells.
            while fields.0.len() > 2 {
                let shown = self.formats.shown(fields.u16()?.into());
                writer.cell((row, column), &Value::Number(fields.short_number()?, shown))?;
                column += 1;
            }
            return Ok(());
        }
        let shown = self.formats.shown(fields.u16()?.into());
        let value = match record.kind {
            NUMBER => Value::Number(fields.f64()?, shown),
            RK => Value::Number(fields.short_number()?, shown),
            LABEL_SST => self.shared.get(fields.u32()?)?,
            BOOL_ERR => match fields.array()? {
                [truth, 0] => Value::Truth(truth != 0),
                [code, _] => binary::error(code),
            },
            FORMULA => {
                let saved = match fields.array::<8>()? {
                    [0, .., 0xff, 0xff] => self.string_after(&record)?,
                    [1, _, truth, .., 0xff, 0xff] => Some(Value::Truth(truth != 0)),
                    [2, _, code, .., 0xff, 0xff] => Some(binary::error(code)),
                    [3, .., 0xff, 0xff] => Some(Value::Text("".into())),
                    [.., 0xff, 0xff] => None,
                    number => Some(Value::Number(f64::from_le_bytes(number), shown)),
                };
                return writer.formula((row, column), saved.as_ref());
            }
            _ => Value::Text(record.string(self.strings)?.into()),
        };
        writer.cell((row, column), &value)
    }

    /// The text that a `formula` gave, which has a record of its own.
    fn string_after(&self, formula: &Record<'_>) -> Result<Option<Value<'static>>, Refusal> {
        let mut record = formula.next()?;
        if matches!(record.kind, ARRAY | TABLE | SHR_FMLA) {
            record = record.next()?;
        }
        let text = (record.kind == STRING).then(|| record.string(self.strings));
        Ok(text.transpose()?.map(|text| Value::Text(text.into())))
    }
}

impl Format for Xls {
    fn read(&mut self, index: usize, writer: &mut Writer<'_>) -> Result<HiddenRows, Refusal> {
        let sheet = self.stream.get(self.extent(index)).unwrap_or_default();
        let mut record = Record::first(sheet)?;
        if record.kind != BOF {
            return Err(Refusal::damaged("a sheet is out of place"));
        }
        let (mut hidden, mut cells) = (HiddenRows::default(), Vec::new());
        // A chart in the sheet has a beginning and an end of its own, and a copy of its numbers.
        let mut depth = 1;
        while depth > 0 {
            let start = (sheet.len() - record.rest.len()) as u32;
            record = record.next()?;
            let fields = &mut record.fields;
            match record.kind {
                BOF => depth += 1,
                EOF => depth -= 1,
                _ if depth > 1 => {}
                ROW => {
                    let row = fields.u16()?;
                    // The flag is `fDyZero`.
                    if fields.skip(10)?.u8()? & 0x20 != 0 {
                        hidden.hide(row.into());
                    }
                }
                NUMBER | RK | MUL_RK | LABEL | RSTRING | LABEL_SST | BOOL_ERR | FORMULA => {
                    cells.push((fields.u16()?, fields.u16()?, start));
                }
                _ => {}
            }
        }
        // Programs other than Excel write cells in any order.
        cells.sort_unstable();
        writer.expected_rows = cells.last().map(|&(row, ..)| u64::from(row) + 1);
        for (.., start) in cells {
            self.write(Record::first(&sheet[start as usize..])?, writer)?;
        }
        Ok(hidden)
    }
}

/// The records of the workbook, out of the compound `file` that holds them.
fn workbook_stream(file: &[u8]) -> Result<Vec<u8>, Refusal> {
    let mut compound = CompoundFile::open(Cursor::new(file))?;
    if compound.is_stream("EncryptedPackage") {
        return Err(Refusal::Password);
    }
    let name = ["Workbook", "Book"]
        .into_iter()
        .find(|name| compound.is_stream(name));
    let name = name.ok_or(Refusal::NoWorkbook("a document and not a workbook"))?;
    let mut stream = Vec::new();
    let records = compound.open_stream(name)?;
    records.take(file.len() as u64).read_to_end(&mut stream)?;
    Ok(stream)
}

/// In a code page that is unknown, letters may come out wrong, but different ones stay different.
fn code_page(number: u16) -> Strings {
    let encoding = codepage::to_encoding_no_replacement(number);
    let encoding = encoding.filter(|encoding| encoding.is_ascii_compatible());
    Strings::CodePage(encoding.unwrap_or(WINDOWS_1252))
}
