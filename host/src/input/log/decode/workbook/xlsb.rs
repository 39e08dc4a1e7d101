//! Excel's workbook of binary parts. The records have their names from [MS-XLSB].

use std::io::{BufRead, Read};

use encoding_rs::UTF_16LE;

use super::{
    Contents, Format,
    binary::{self, Fields, SharedStrings, cut_short},
    hidden::HiddenRows,
    number_format::NumberFormats,
    package::{Package, add_sheet_part},
    refusal::Refusal,
    writer::{StandIn, Value, Writer},
};
use crate::input::log::decode::encoding::decode_as;

const ROW_HDR: u32 = 0;
const CELL_BLANK: u32 = 1;
const CELL_RK: u32 = 2;
const CELL_ERROR: u32 = 3;
const CELL_BOOL: u32 = 4;
const CELL_REAL: u32 = 5;
const CELL_ST: u32 = 6;
const CELL_ISST: u32 = 7;
const FMLA_STRING: u32 = 8;
const FMLA_NUM: u32 = 9;
const FMLA_BOOL: u32 = 10;
const FMLA_ERROR: u32 = 11;
/// The short records are `CELL_BLANK` to `CELL_ISST` for the next column, which they leave out.
const SHORT_BLANK: u32 = 12;
const SHORT_ISST: u32 = 18;
const SST_ITEM: u32 = 19;
const FMT: u32 = 44;
const XF: u32 = 47;
const CELL_RSTRING: u32 = 62;
const END_SHEET_DATA: u32 = 146;
const WS_DIM: u32 = 148;
const WB_PROP: u32 = 153;
const BUNDLE_SH: u32 = 156;
const CALC_PROP: u32 = 157;
const BEGIN_CELL_XFS: u32 = 617;
const END_CELL_XFS: u32 = 618;

pub(super) struct Xlsb {
    package: Package,
    /// Of each sheet.
    parts: Vec<String>,
    strings: SharedStrings,
    formats: NumberFormats,
}

impl Xlsb {
    pub(super) fn open(
        mut package: Package,
        main: &str,
        contents: &mut Contents,
    ) -> Result<Self, Refusal> {
        let links = package.links(main)?;
        let mut parts = Vec::new();
        for_each_record(package.part(main)?, |kind, mut fields| {
            match kind {
                WB_PROP => contents.from_1904 = fields.u8()? & 1 != 0,
                // The flag asks for a full calculation when the file is opened.
                CALC_PROP if fields.skip(24)?.u8()? & 1 != 0 => {
                    contents.stand_in = Some(StandIn::Zero);
                }
                BUNDLE_SH => {
                    let visible = fields.u32()? == 0;
                    // A sheet of macros may have no link.
                    let link = string(fields.skip(4)?).ok().and_then(|id| links.get(&id));
                    if let Some(link) = link.filter(|link| link.kind == "worksheet") {
                        contents.add_sheet(string(&mut fields)?, visible)?;
                        add_sheet_part(&mut parts, &link.path)?;
                    }
                }
                _ => {}
            }
            Ok(())
        })?;
        // Some programs link to a part that they had no need to write.
        let [strings, styles] = ["sharedStrings", "styles"].map(|kind| {
            let paths = links.values().filter(|link| link.kind == kind);
            paths
                .map(|link| &link.path)
                .filter(|path| package.has(path))
                .min()
        });
        let strings = strings.map(|path| shared_strings(package.part(path)?));
        let formats = styles.map(|path| number_formats(package.part(path)?));
        Ok(Self {
            package,
            parts,
            strings: strings.transpose()?.unwrap_or_default(),
            formats: formats.transpose()?.unwrap_or_default(),
        })
    }
}

impl Format for Xlsb {
    fn read(&mut self, index: usize, writer: &mut Writer<'_>) -> Result<HiddenRows, Refusal> {
        let mut hidden = HiddenRows::default();
        let (mut row, mut next_column, mut ended) = (0, 0_u32, false);
        let part = self.package.part(&self.parts[index])?;
        for_each_record(part, |kind, mut fields| {
            let (kind, column) = match kind {
                _ if ended => return Ok(()),
                CELL_BLANK..=FMLA_ERROR | CELL_RSTRING => (kind, fields.u32()?),
                SHORT_BLANK..=SHORT_ISST => (kind - SHORT_BLANK + CELL_BLANK, next_column),
                ROW_HDR => {
                    (row, next_column) = (fields.u32()?, 0);
                    // The flag is `fDyZero`.
                    if fields.skip(7)?.u8()? & 0x10 != 0 {
                        hidden.hide(row);
                    }
                    return Ok(());
                }
                WS_DIM => {
                    writer.expected_rows = Some(u64::from(fields.skip(4)?.u32()?) + 1);
                    return Ok(());
                }
                _ => {
                    ended = kind == END_SHEET_DATA;
                    return Ok(());
                }
            };
            next_column = column.saturating_add(1);
            let shown = self.formats.shown(fields.u32()? & 0xff_ffff);
            let value = match kind {
                CELL_RK => Value::Number(fields.short_number()?, shown),
                CELL_REAL | FMLA_NUM => Value::Number(fields.f64()?, shown),
                CELL_ERROR | FMLA_ERROR => binary::error(fields.u8()?),
                CELL_BOOL | FMLA_BOOL => Value::Truth(fields.u8()? != 0),
                CELL_ST | FMLA_STRING => Value::Text(string(&mut fields)?.into()),
                CELL_RSTRING => Value::Text(string(fields.skip(1)?)?.into()),
                CELL_ISST => self.strings.get(fields.u32()?)?,
                _ => return Ok(()),
            };
            match kind {
                FMLA_STRING..=FMLA_ERROR => writer.formula((row, column), Some(&value)),
                _ => writer.cell((row, column), &value),
            }
        })?;
        if ended {
            Ok(hidden)
        } else {
            Err(Refusal::damaged("a sheet is cut short"))
        }
    }
}

fn shared_strings(part: impl BufRead) -> Result<SharedStrings, Refusal> {
    let mut strings = SharedStrings::default();
    for_each_record(part, |kind, mut fields| match kind {
        SST_ITEM => strings.add(&string(fields.skip(1)?)?),
        _ => Ok(()),
    })?;
    Ok(strings)
}

fn number_formats(part: impl BufRead) -> Result<NumberFormats, Refusal> {
    let (mut formats, mut of_cells) = (NumberFormats::default(), false);
    for_each_record(part, |kind, mut fields| {
        match kind {
            FMT => formats.define(fields.u16()?, &string(&mut fields)?),
            BEGIN_CELL_XFS | END_CELL_XFS => of_cells = kind == BEGIN_CELL_XFS,
            XF if of_cells => formats.add_style(fields.skip(2)?.u16()?),
            _ => {}
        }
        Ok(())
    })?;
    Ok(formats)
}

fn for_each_record(
    mut part: impl BufRead,
    mut take: impl FnMut(u32, Fields<'_>) -> Result<(), Refusal>,
) -> Result<(), Refusal> {
    let mut body = Vec::new();
    while !part.fill_buf()?.is_empty() {
        let kind = header_number(&mut part, 2)?;
        let size = header_number(&mut part, 4)?;
        body.clear();
        if part.by_ref().take(size.into()).read_to_end(&mut body)? < size as usize {
            return Err(cut_short());
        }
        take(kind, Fields(&body))?;
    }
    Ok(())
}

/// A number of seven bits a byte. The eighth bit says that another byte follows.
fn header_number(part: &mut impl BufRead, most_bytes: u32) -> Result<u32, Refusal> {
    let mut number = 0;
    for index in 0..most_bytes {
        let byte = *part.fill_buf()?.first().ok_or_else(cut_short)?;
        part.consume(1);
        number |= u32::from(byte & 0x7f) << (7 * index);
        if byte < 0x80 {
            break;
        }
    }
    Ok(number)
}

/// An `XLWideString`.
fn string(fields: &mut Fields<'_>) -> Result<String, Refusal> {
    let length = fields.u32()? as usize;
    Ok(decode_as(UTF_16LE, fields.bytes(length.saturating_mul(2))?))
}
