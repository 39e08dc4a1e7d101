//! The sheets of an xlsx workbook as tab-separated text, a line for each row.
//!
//! Cells are streamed, so a sheet costs what its full cells cost, however far apart they lie.

use std::{
    fmt::{self, Write},
    io::{self, Cursor, Read},
};

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use crate::progress::Progress;
use crate::{
    Error,
    input::log::{
        limits,
        options::Decimal,
        place::file_error,
        printable::{printable, quoted},
    },
};

/// The rows that a sheet can have.
const ROWS: u32 = 1 << 20;

pub(in crate::input::log) struct Workbook<'a> {
    name: &'a str,
    book: Xlsx<Cursor<Vec<u8>>>,
    /// What the sheets so far have cost.
    cells: u64,
    text_bytes: u64,
}

impl<'a> Workbook<'a> {
    pub(in crate::input::log) fn open(name: &'a str, input: impl Read) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        let read = input
            .take(limits::WORKBOOK_BYTES + 1)
            .read_to_end(&mut bytes);
        read.map_err(|cause| damaged(name, cause))?;
        if bytes.len() as u64 > limits::WORKBOOK_BYTES {
            return Err(too_large(
                name,
                format!("{} MiB", limits::WORKBOOK_BYTES >> 20),
            ));
        }
        check_unpacked_size(name, &bytes)?;
        let book = Xlsx::new(Cursor::new(bytes)).map_err(|cause| damaged(name, cause))?;
        Ok(Self {
            name,
            book,
            cells: 0,
            text_bytes: 0,
        })
    }

    /// The sheet that the user `chose`, or else every visible one.
    pub(in crate::input::log) fn sheets(&self, chose: Option<&str>) -> Result<Vec<String>, Error> {
        let all = self.book.sheets_metadata().iter();
        let all = all.filter(|sheet| sheet.typ == SheetType::WorkSheet);
        let wanted = all.clone().filter(|sheet| match chose {
            Some(name) => sheet.name.trim().to_lowercase() == name.trim().to_lowercase(),
            None => sheet.visible == SheetVisible::Visible,
        });
        let wanted: Vec<_> = wanted.map(|sheet| sheet.name.clone()).collect();
        if wanted.len() > limits::SHEETS {
            return Err(too_large(self.name, format!("{} sheets", limits::SHEETS)));
        }
        if wanted.is_empty() {
            let names: Vec<_> = all.take(20).map(|sheet| quoted(&sheet.name)).collect();
            return Err(file_error(
                self.name,
                format!(
                    "has no sheet {}; set [log] sheet to one of [{}]",
                    chose.map_or_else(|| "that is visible".to_owned(), quoted),
                    names.join(", ")
                ),
            ));
        }
        Ok(wanted)
    }

    /// A sheet's text, with dates in ISO 8601 and numbers written with `decimal`.
    pub(in crate::input::log) fn text(
        &mut self,
        sheet: &str,
        decimal: Decimal,
        progress: &Progress,
    ) -> Result<String, Error> {
        let name = self.name;
        let cells = self.book.worksheet_cells_reader(sheet);
        let mut cells = cells.map_err(|cause| damaged(name, cause))?;
        let rows = u64::from(cells.dimensions().end.0) + 1;
        let mut text = String::new();
        let mut previous = None;
        while let Some(cell) = cells.next_cell().map_err(|cause| damaged(name, cause))? {
            if *cell.get_value() == DataRef::Empty {
                continue;
            }
            let (row, column) = cell.get_position();
            if previous >= Some((row, column)) || row >= ROWS || column as usize >= limits::COLUMNS
            {
                return Err(damaged(name, "a cell is out of place"));
            }
            let (at_row, at_column) = previous.replace((row, column)).unwrap_or_default();
            let tabs = if row == at_row {
                column - at_column
            } else {
                column
            };
            let before = text.len();
            text.extend((at_row..row).map(|_| '\n').chain((0..tabs).map(|_| '\t')));
            self.cells += (text.len() - before) as u64;
            write_cell(&mut text, cell.get_value(), decimal)
                .map_err(|cause| damaged(name, cause))?;
            self.text_bytes += (text.len() - before) as u64;
            if self.cells > limits::CELLS {
                return Err(too_large(name, format!("{} cells", limits::CELLS)));
            }
            if self.text_bytes > limits::SHEET_TEXT_BYTES {
                let limit = format!("{} MiB of text", limits::SHEET_TEXT_BYTES >> 20);
                return Err(too_large(name, limit));
            }
            if row != at_row && row % 4096 == 0 {
                progress.set(row.into(), (rows > 1).then_some(rows));
            }
        }
        Ok(text)
    }
}

/// Refuses an archive that unpacks to too much, whatever sizes it declares.
fn check_unpacked_size(name: &str, bytes: &[u8]) -> Result<(), Error> {
    let most = limits::UNPACKED_RATIO * (bytes.len() as u64).max(1 << 16);
    let most = most.min(limits::UNPACKED_BYTES);
    let refusal = || too_large(name, format!("{} MiB once unpacked", most >> 20));
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|cause| damaged(name, cause))?;
    if archive.decompressed_size() > Some(most.into()) {
        return Err(refusal());
    }
    let mut total = 0;
    for index in 0..archive.len() {
        let part = archive
            .by_index(index)
            .map_err(|cause| damaged(name, cause))?;
        let size = io::copy(&mut part.take(most - total + 1), &mut io::sink());
        total += size.map_err(|cause| damaged(name, cause))?;
        if total > most {
            return Err(refusal());
        }
    }
    Ok(())
}

fn write_cell(text: &mut String, value: &DataRef<'_>, decimal: Decimal) -> fmt::Result {
    match value {
        DataRef::Int(number) => write!(text, "{number}"),
        DataRef::Float(number) => write_number(text, *number, decimal),
        DataRef::Bool(truth) => write!(text, "{truth}"),
        DataRef::DateTime(moment) => write_moment(text, moment),
        DataRef::SharedString(string) => write_quoted(text, string),
        DataRef::String(string) | DataRef::DateTimeIso(string) | DataRef::DurationIso(string) => {
            write_quoted(text, string)
        }
        DataRef::Error(error) => write!(text, "{error}"),
        DataRef::Empty => Ok(()),
    }
}

/// Only a cell that holds text may leave a doubt, so three decimals get a fourth.
fn write_number(text: &mut String, number: f64, decimal: Decimal) -> fmt::Result {
    let start = text.len();
    write!(text, "{number}")?;
    if let Some(point) = text[start..].find('.').map(|at| start + at) {
        if text.len() - point == 4 {
            text.push('0');
        }
        if decimal == Decimal::Comma {
            text.replace_range(point..=point, ",");
        }
    }
    Ok(())
}

fn write_moment(text: &mut String, moment: &ExcelDateTime) -> fmt::Result {
    let days = moment.as_f64();
    if days < 0.0 {
        return write!(text, "{days}");
    }
    if moment.is_duration() || days < 1.0 {
        let seconds = (days * 86_400.0).round() as u64;
        let (hours, minutes) = (seconds / 3600, seconds / 60 % 60);
        return write!(text, "{hours}:{minutes:02}:{:02}", seconds % 60);
    }
    let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
    write!(text, "{year:04}-{month:02}-{day:02}")?;
    if (hour, minute, second, milli) != (0, 0, 0, 0) {
        write!(text, " {hour:02}:{minute:02}:{second:02}.{milli:03}")?;
    }
    Ok(())
}

/// Line breaks become spaces, so that lines keep the numbers of their rows.
fn write_quoted(text: &mut String, string: &str) -> fmt::Result {
    if string.contains(['"', '\t', '\n', '\r']) {
        let string = string.replace('"', "\"\"").replace(['\n', '\r'], " ");
        write!(text, "\"{string}\"")
    } else {
        text.write_str(string)
    }
}

fn damaged(name: &str, cause: impl fmt::Display) -> Error {
    file_error(
        name,
        format!(
            "cannot be read as an xlsx workbook ({:.200}); save it again as xlsx or CSV",
            printable(&cause.to_string())
        ),
    )
}

fn too_large(name: &str, limit: String) -> Error {
    file_error(
        name,
        format!("the workbook is past the limit of {limit}; save the log's sheet as CSV"),
    )
}
