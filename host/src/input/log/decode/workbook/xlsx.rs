//! Excel's workbook of XML parts (ECMA-376).
//!
//! calamine reads the cells. What it does not tell is read from the XML beside it.

use std::{io::Cursor, sync::Arc};

use calamine::{DataRef, Reader};

use super::{
    Contents, Format,
    hidden::HiddenRows,
    number_format::Shown,
    package::{Package, add_sheet_part},
    refusal::Refusal,
    writer::{StandIn, Value, Writer},
    xml::{Xml, attribute, attributes, is_true},
};
use crate::input::log::limits;

type Book = calamine::Xlsx<Cursor<Arc<[u8]>>>;

pub(super) struct Xlsx {
    book: Book,
    package: Package,
    /// Of each sheet.
    names: Vec<String>,
    parts: Vec<String>,
}

impl Xlsx {
    pub(super) fn open(
        mut package: Package,
        main: &str,
        contents: &mut Contents,
    ) -> Result<Self, Refusal> {
        let links = package.links(main)?;
        let (mut parts, mut is_workbook) = (Vec::new(), false);
        Xml::new(package.part(main)?).for_each_element(|name, element| {
            match name {
                "workbook" => is_workbook = true,
                "calcPr" if is_true(&attribute(element, "fullCalcOnLoad")?) => {
                    contents.stand_in = Some(StandIn::Zero);
                }
                "sheet" => {
                    let link = links.get(&*attribute(element, "id")?);
                    if let Some(link) = link.filter(|link| link.kind == "worksheet") {
                        let visible = matches!(&*attribute(element, "state")?, "" | "visible");
                        contents.add_sheet(attribute(element, "name")?.into_owned(), visible)?;
                        add_sheet_part(&mut parts, &link.path)?;
                    }
                }
                _ => {}
            }
            Ok(())
        })?;
        if !is_workbook {
            return Err(Refusal::NoWorkbook("a document and not a workbook"));
        }
        check_styles(&mut package, main)?;
        let book = Book::new(Cursor::new(package.bytes.clone()))?;
        contents.from_1904 = book.has_1904_epoch();
        Ok(Self {
            book,
            package,
            names: contents.sheets.iter().map(|s| s.name.clone()).collect(),
            parts,
        })
    }
}

impl Format for Xlsx {
    fn read(&mut self, index: usize, writer: &mut Writer<'_>) -> Result<HiddenRows, Refusal> {
        let (cells, hidden) = rayon::join(
            || write_cells(&mut self.book, &self.names[index], writer),
            || hidden_rows(&mut self.package, &self.parts[index]),
        );
        cells.and(hidden)
    }
}

/// calamine keeps each style with its own copy of the font's name and of the number format.
fn check_styles(package: &mut Package, main: &str) -> Result<(), Refusal> {
    /// More than it needs for a style without those two.
    const BYTES_EACH: u64 = 512;
    let part = format!("{main}/../styles.xml");
    if !package.has(&part) {
        return Ok(());
    }
    let (mut count, mut longest) = (0, 0);
    Xml::new(package.part(&part)?).for_each_element(|name, element| {
        match name {
            "xf" | "font" | "fill" | "border" => count += 1,
            "name" | "rFont" | "numFmt" => longest = longest.max(element.len() as u64),
            _ => {}
        }
        if count * (BYTES_EACH + 2 * longest) > limits::STYLE_BYTES {
            let limit = format!("{} MiB of styles", limits::STYLE_BYTES >> 20);
            return Err(Refusal::TooLarge(limit));
        }
        Ok(())
    })
}

fn write_cells(book: &mut Book, sheet: &str, writer: &mut Writer<'_>) -> Result<(), Refusal> {
    let mut cells = book.worksheet_cells_reader(sheet)?;
    writer.expected_rows = Some(u64::from(cells.dimensions().end.0) + 1).filter(|&rows| rows > 1);
    while let Some(cell) = cells.next_cell_with_formula_metadata()? {
        match (cell.formula, value_of(cell.value)) {
            (Some(_), saved) => writer.formula(cell.pos, saved.as_ref())?,
            (None, Some(value)) => writer.cell(cell.pos, &value)?,
            (None, None) => {}
        }
    }
    Ok(())
}

fn value_of(data: DataRef<'_>) -> Option<Value<'_>> {
    Some(match data {
        DataRef::Int(number) => Value::Number(number as f64, Shown::Plain),
        DataRef::Float(number) => Value::Number(number, Shown::Plain),
        DataRef::DateTime(days) if days.is_duration() => {
            Value::Number(days.as_f64(), Shown::Duration)
        }
        DataRef::DateTime(days) => Value::Number(days.as_f64(), Shown::Date),
        DataRef::Bool(truth) => Value::Truth(truth),
        DataRef::SharedString(text) => Value::Text(text.into()),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            Value::Text(text.into())
        }
        DataRef::Error(error) => Value::Error(error.to_string().into()),
        DataRef::Empty => return None,
    })
}

fn hidden_rows(package: &mut Package, part: &str) -> Result<HiddenRows, Refusal> {
    let (mut hidden, mut line) = (HiddenRows::default(), 0_u32);
    Xml::new(package.part(part)?).for_each_element(|name, element| {
        if name != "row" {
            return Ok(());
        }
        line = line.saturating_add(1);
        let mut is_hidden = false;
        for attribute in attributes(element) {
            match attribute? {
                ("r", number) => line = number.parse().unwrap_or(line),
                ("hidden", value) => is_hidden |= is_true(&value),
                ("ht", height) => is_hidden |= height.parse() == Ok(0.0),
                _ => {}
            }
        }
        if is_hidden {
            hidden.hide(line.saturating_sub(1));
        }
        Ok(())
    })?;
    Ok(hidden)
}
