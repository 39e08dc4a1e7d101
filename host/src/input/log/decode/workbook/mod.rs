//! The sheets of a workbook as tab-separated text, a line for each row.
//!
//! The reader of each format hands its cells one by one to a [`Writer`], so a sheet costs what its
//! full cells cost, however far apart they lie.
//!
//! calamine reads the cells of xlsx. Its readers of the other three formats do not fit: they tell
//! nothing of hidden rows, panic on some damaged records, refuse a workbook for one unknown error
//! code, and unfold all sheets of xls and ods in memory before their size can be checked.

mod binary;
mod hidden;
mod number_format;
mod ods;
mod package;
mod refusal;
#[cfg(test)]
mod tests;
mod writer;
mod xls;
mod xlsb;
mod xlsx;
mod xml;

use std::{collections::HashSet, io::Read, ops::RangeInclusive};

use self::{
    hidden::HiddenRows,
    package::{Kind, Package},
    refusal::Refusal,
    writer::{Cost, StandIn, Writer},
};
use super::text::unreadable;
use crate::{
    Error,
    input::log::{limits, mapping::Decimal, printable::quoted},
    progress::Progress,
};

/// How a zip archive begins, and so xlsx, xlsb and ods.
const ZIP: &[u8] = b"PK\x03\x04";
/// How a compound file begins, and so xls, and xlsx or xlsb with a password.
const COMPOUND: &[u8] = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";

/// Whether a file that has these first 8 bytes is for [`Workbook::open`].
pub(in crate::input::log) fn is_workbook(start: &[u8]) -> bool {
    start.starts_with(ZIP) || start.starts_with(COMPOUND)
}

/// An xlsx, xlsb, xls or ods file.
pub(in crate::input::log) struct Workbook {
    name: String,
    format: Box<dyn Format>,
    contents: Contents,
    /// What each sheet has cost, if it has been read.
    costs: Vec<Cost>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::input::log) struct SheetName {
    pub(in crate::input::log) name: String,
    pub(in crate::input::log) visible: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub(in crate::input::log) struct Sheet {
    /// Cells that are formatted as dates are in ISO 8601, and times and durations are `h:mm:ss`.
    pub(in crate::input::log) text: String,
    /// The lines of `text`, from 1 and in order, that are hidden by hand or by a filter.
    pub(in crate::input::log) hidden_rows: Vec<RangeInclusive<u32>>,
    /// Whether dates that stand as plain serial numbers count from 1904.
    pub(in crate::input::log) from_1904: bool,
}

/// The reader of one format.
trait Format {
    /// Writes the cells of the sheet that has this `index` in the [`Contents`], row by row.
    fn read(&mut self, index: usize, writer: &mut Writer<'_>) -> Result<HiddenRows, Refusal>;
}

/// What a reader learns about a workbook when it opens it.
#[derive(Default)]
struct Contents {
    sheets: Vec<SheetName>,
    from_1904: bool,
    /// Set if nothing shows that the formulas have ever been calculated.
    stand_in: Option<StandIn>,
}

impl Contents {
    fn add_sheet(&mut self, name: String, visible: bool) -> Result<(), Refusal> {
        if self.sheets.len() == limits::SHEETS {
            return Err(Refusal::TooLarge(format!("{} sheets", limits::SHEETS)));
        }
        self.sheets.push(SheetName { name, visible });
        Ok(())
    }
}

impl Workbook {
    /// Messages call the file `name`.
    pub(in crate::input::log) fn open(name: &str, input: impl Read) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        let read = input
            .take(limits::WORKBOOK_BYTES + 1)
            .read_to_end(&mut bytes);
        read.map_err(|cause| unreadable(name, &cause))?;
        let mut contents = Contents::default();
        let format = open_format(bytes, &mut contents).map_err(|refusal| refusal.of(name))?;
        Ok(Self {
            name: name.to_owned(),
            format,
            costs: vec![Cost::default(); contents.sheets.len()],
            contents,
        })
    }

    /// All sheets that hold cells, in order. Charts and macros are left out.
    pub(in crate::input::log) fn sheets(&self) -> Vec<SheetName> {
        self.contents.sheets.clone()
    }

    /// The sheet of exactly this `name`, with its numbers written with `decimal`.
    pub(in crate::input::log) fn sheet(
        &mut self,
        name: &str,
        decimal: Decimal,
        progress: &Progress,
    ) -> Result<Sheet, Error> {
        self.read(name, decimal, progress)
            .map_err(|refusal| refusal.of(&self.name))
    }

    fn read(
        &mut self,
        name: &str,
        decimal: Decimal,
        progress: &Progress,
    ) -> Result<Sheet, Refusal> {
        let index = self.contents.sheets.iter().position(|s| s.name == name);
        let index = index.ok_or_else(|| Refusal::damaged(format!("no sheet {}", quoted(name))))?;
        self.costs[index] = Cost::default();
        let others = self.costs.iter().copied().sum();
        let mut writer = Writer::new(&self.contents, decimal, others, progress);
        let mut hidden = self.format.read(index, &mut writer)?;
        if writer.has_only_stand_ins() {
            writer.start_again_without_stand_ins();
            hidden = self.format.read(index, &mut writer)?;
        }
        self.costs[index] = writer.cost();
        Ok(Sheet {
            hidden_rows: hidden.lines(writer.rows()),
            text: writer.into_text(),
            from_1904: self.contents.from_1904,
        })
    }
}

fn open_format(bytes: Vec<u8>, contents: &mut Contents) -> Result<Box<dyn Format>, Refusal> {
    if bytes.len() as u64 > limits::WORKBOOK_BYTES {
        let limit = format!("{} MiB", limits::WORKBOOK_BYTES >> 20);
        return Err(Refusal::TooLarge(limit));
    }
    let format: Box<dyn Format> = if bytes.starts_with(COMPOUND) {
        Box::new(xls::Xls::open(&bytes, contents)?)
    } else {
        let mut package = Package::open(bytes)?;
        match package.kind()? {
            Kind::Xlsx(main) => Box::new(xlsx::Xlsx::open(package, &main, contents)?),
            Kind::Xlsb(main) => Box::new(xlsb::Xlsb::open(package, &main, contents)?),
            Kind::Ods => Box::new(ods::Ods::open(package, contents)?),
        }
    };
    let mut names = HashSet::new();
    if !contents.sheets.iter().all(|s| names.insert(&s.name)) {
        return Err(Refusal::damaged("two sheets have the same name"));
    }
    Ok(format)
}
