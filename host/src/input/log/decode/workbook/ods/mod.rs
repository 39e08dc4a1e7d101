//! The OpenDocument spreadsheet, which LibreOffice saves. All its sheets are in one XML part.

mod cell;

use std::{collections::HashSet, io::Read, ops::Range};

use quick_xml::events::{BytesStart, Event};

use self::cell::Cell;
use super::{
    Contents, Format,
    hidden::HiddenRows,
    package::Package,
    refusal::Refusal,
    writer::{Value, Writer, check_text_size},
    xml::{Xml, attribute},
};
use crate::input::log::limits;

const MANIFEST: &str = "META-INF/manifest.xml";

pub(super) struct Ods {
    content: Vec<u8>,
    /// Where in the content the inside of each sheet's element is.
    sheets: Vec<Range<usize>>,
}

impl Ods {
    pub(super) fn open(mut package: Package, contents: &mut Contents) -> Result<Self, Refusal> {
        if package.has(MANIFEST) {
            Xml::new(package.part(MANIFEST)?).for_each_element(|name, _| match name {
                "encryption-data" => Err(Refusal::Password),
                _ => Ok(()),
            })?;
        }
        let mut content = Vec::new();
        package.part("content.xml")?.read_to_end(&mut content)?;
        // The parser would leave a byte-order mark out of its positions.
        if content.starts_with(b"\xef\xbb\xbf") {
            content.drain(..3);
        }
        let sheets = find_sheets(&content, contents)?;
        Ok(Self { content, sheets })
    }
}

fn find_sheets(content: &[u8], contents: &mut Contents) -> Result<Vec<Range<usize>>, Refusal> {
    /// Sheets lie in `document-content`, `body` and `spreadsheet`. Other tables lie deeper.
    const SHEET_DEPTH: usize = 4;
    let mut xml = Xml::new(content);
    let (mut sheets, mut start, mut is_spreadsheet) = (Vec::new(), None, false);
    let (mut style, mut hidden_styles) = (String::new(), HashSet::new());
    while let Some((event, depth)) = xml.next()? {
        match event {
            Event::End(_) if depth < SHEET_DEPTH => {
                sheets.extend(start.take().map(|start| start..xml.position()));
            }
            Event::Start(element) if start.is_none() => match element.local_name().as_ref() {
                "spreadsheet" => is_spreadsheet = true,
                "style" => style = attribute(&element, "name")?.into_owned(),
                "table-properties" if attribute(&element, "display")? == "false" => {
                    hidden_styles.insert(std::mem::take(&mut style));
                }
                "null-date" => {
                    contents.from_1904 = attribute(&element, "date-value")?.starts_with("1904-");
                }
                "table" if is_spreadsheet && depth == SHEET_DEPTH => {
                    let visible = !hidden_styles.contains(&*attribute(&element, "style-name")?);
                    let name = match attribute(&element, "name")? {
                        name if name.is_empty() => format!("Sheet{}", sheets.len() + 1),
                        name => name.into_owned(),
                    };
                    contents.add_sheet(name, visible)?;
                    start = Some(xml.position());
                }
                _ => {}
            },
            _ => {}
        }
    }
    match start {
        Some(_) => Err(Refusal::damaged("a sheet is cut short")),
        None if is_spreadsheet => Ok(sheets),
        None => Err(Refusal::NoWorkbook("a document and not a workbook")),
    }
}

impl Format for Ods {
    fn read(&mut self, index: usize, writer: &mut Writer<'_>) -> Result<HiddenRows, Refusal> {
        let mut xml = Xml::new(&self.content[self.sheets[index].clone()]);
        let (mut hidden, mut next_row) = (HiddenRows::default(), 0);
        while let Some((event, depth)) = xml.next()? {
            let Event::Start(element) = event else {
                continue;
            };
            match element.local_name().as_ref() {
                "table-row" => {}
                "table-row-group" | "table-rows" | "table-header-rows" => continue,
                // Such as a drawing, which may hold a table of its own.
                _ => {
                    xml.skip_element(depth)?;
                    continue;
                }
            }
            let rows = repeated(&element, "number-rows-repeated", &mut next_row)?;
            if matches!(&*attribute(&element, "visibility")?, "collapse" | "filter") {
                hidden.hide_all(rows.clone());
            }
            let cells = full_cells(&mut xml, depth)?;
            // Empty rows are often repeated a million times. Others soon meet the writer's limits.
            for row in rows.take_while(|_| !cells.is_empty()) {
                for (columns, value) in &cells {
                    for column in columns.clone() {
                        writer.cell((row, column), value)?;
                    }
                }
            }
        }
        Ok(hidden)
    }
}

/// A value, and the columns in which it is repeated.
type Run = (Range<u32>, Value<'static>);

/// Reads to the end of the row that has just begun at `row_depth`.
fn full_cells(xml: &mut Xml<&[u8]>, row_depth: usize) -> Result<Vec<Run>, Refusal> {
    let (mut cells, mut next_column, mut text_bytes) = (Vec::new(), 0, 0);
    while let Some((event, depth)) = xml.next_inside(row_depth)? {
        let Event::Start(element) = event else {
            continue;
        };
        if !matches!(
            element.local_name().as_ref(),
            "table-cell" | "covered-table-cell"
        ) {
            xml.skip_element(depth)?;
            continue;
        }
        let columns = repeated(&element, "number-columns-repeated", &mut next_column)?;
        let mut cell = Cell::new(&element)?;
        text_bytes += cell.read_text(xml, depth)?;
        check_text_size(text_bytes)?;
        let value = cell.value();
        // One cell past the last column is enough for the writer to refuse the row.
        if !value.is_empty() && cells.len() <= limits::COLUMNS {
            cells.push((columns, value));
        }
    }
    Ok(cells)
}

/// The rows or columns that an element stands for, from the `next` one on.
fn repeated(element: &BytesStart<'_>, name: &str, next: &mut u32) -> Result<Range<u32>, Refusal> {
    let count = match &*attribute(element, name)? {
        "" => 1,
        count => count.parse::<u64>()?.clamp(1, u32::MAX.into()) as u32,
    };
    // Far past the limits, but with room for one more, so that a cell there is still refused.
    let start = (*next).min(u32::MAX - 1);
    *next = start.saturating_add(count);
    Ok(start..*next)
}
