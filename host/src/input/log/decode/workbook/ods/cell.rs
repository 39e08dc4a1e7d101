//! One cell of an OpenDocument spreadsheet: a typed value in attributes, and the text that is shown.

use std::iter;

use jiff::{Span, SpanTotal, Unit, civil::DateTime};
use quick_xml::{
    escape::unescape,
    events::{BytesStart, Event},
};

use crate::input::log::decode::{
    is_error,
    workbook::{
        number_format::Shown,
        refusal::Refusal,
        writer::{SECONDS_PER_DAY, Value, check_text_size},
        xml::{Xml, attribute, attributes, is_true},
    },
};

#[derive(Default)]
pub(super) struct Cell {
    typed: Option<Value<'static>>,
    /// Whether it is said to hold text, which may then stand in its paragraphs alone.
    is_text: bool,
    is_error: bool,
    has_formula: bool,
    /// Its paragraphs, if it has any.
    shown: Option<String>,
}

impl Cell {
    pub(super) fn new(element: &BytesStart<'_>) -> Result<Self, Refusal> {
        let mut cell = Self::default();
        let mut wanted = "";
        for attribute in attributes(element) {
            match attribute? {
                ("formula", _) => cell.has_formula = true,
                // LibreOffice writes a second type, in its own namespace, which may be "error".
                ("value-type", kind) => match &*kind {
                    "float" | "percentage" | "currency" => wanted = "value",
                    "date" => wanted = "date-value",
                    "time" => wanted = "time-value",
                    "boolean" => wanted = "boolean-value",
                    "string" => (wanted, cell.is_text) = ("string-value", true),
                    "error" => cell.is_error = true,
                    _ => {}
                },
                _ => {}
            }
        }
        let value = attribute(element, wanted)?;
        cell.typed = (!value.is_empty()).then(|| {
            let typed = match wanted {
                "value" => value
                    .trim()
                    .parse()
                    .ok()
                    .map(|n| Value::Number(n, Shown::Plain)),
                "date-value" => date(&value),
                "time-value" => duration(&value),
                "boolean-value" => Some(Value::Truth(is_true(&value.to_ascii_lowercase()))),
                _ => None,
            };
            typed.unwrap_or_else(|| Value::Text(value.into_owned().into()))
        });
        Ok(cell)
    }

    /// Reads to the end of the cell, which has just begun at `cell_depth`. Gives the text's size.
    pub(super) fn read_text(
        &mut self,
        xml: &mut Xml<&[u8]>,
        cell_depth: usize,
    ) -> Result<u64, Refusal> {
        while let Some((event, depth)) = xml.next_inside(cell_depth)? {
            let Event::Start(element) = event else {
                continue;
            };
            // Comments and drawings have paragraphs too.
            if !matches!(element.local_name().as_ref(), "p" | "h") {
                xml.skip_element(depth)?;
                continue;
            }
            if let Some(earlier) = &mut self.shown {
                earlier.push('\n');
            }
            read_paragraph(xml, depth, self.shown.get_or_insert_default())?;
        }
        Ok(self.shown.as_ref().map_or(0, String::len) as u64)
    }

    pub(super) fn value(self) -> Value<'static> {
        // Older programs give a failed formula the value 0, and only show the error.
        let failed = |shown: &str| self.has_formula && is_error(shown) && !shown.starts_with("##");
        match (self.typed, self.shown) {
            (_, Some(shown)) if self.is_error || failed(&shown) => Value::Error(shown.into()),
            _ if self.is_error => Value::Error("".into()),
            (Some(typed), _) => typed,
            (None, None) if self.has_formula && !self.is_text => Value::UNSAVED,
            (None, shown) => Value::Text(shown.unwrap_or_default().into()),
        }
    }
}

fn read_paragraph(
    xml: &mut Xml<&[u8]>,
    paragraph_depth: usize,
    text: &mut String,
) -> Result<(), Refusal> {
    while let Some((event, depth)) = xml.next_inside(paragraph_depth)? {
        match event {
            Event::Text(part) => text.push_str(&part.xml10_content()),
            Event::CData(part) => text.push_str(&part.xml10_content()),
            Event::GeneralRef(name) => text.push_str(&unescape(&format!("&{};", &*name))?),
            Event::Start(element) => match element.local_name().as_ref() {
                "s" => {
                    let spaces = attribute(&element, "c")?.parse().unwrap_or(1_u32);
                    check_text_size(text.len() as u64 + u64::from(spaces))?;
                    text.extend(iter::repeat_n(' ', spaces as usize));
                }
                "tab" => text.push('\t'),
                "line-break" => text.push('\n'),
                "annotation" | "ruby-text" => xml.skip_element(depth)?,
                _ => {}
            },
            _ => {}
        }
    }
    Ok(())
}

/// A date with a time zone is left as text, which keeps the zone.
fn date(text: &str) -> Option<Value<'static>> {
    let has_zone = text.get(10..)?.contains(['Z', '+', '-']);
    let date = text.parse::<DateTime>().ok().filter(|_| !has_zone)?;
    date.round(Unit::Millisecond).ok().map(Value::Date)
}

/// Times of day and durations are both written like `PT37H30M00S`.
fn duration(text: &str) -> Option<Value<'static>> {
    let in_seconds = SpanTotal::from(Unit::Second).days_are_24_hours();
    let seconds = text.parse::<Span>().ok()?.total(in_seconds).ok()?;
    Some(Value::Number(seconds / SECONDS_PER_DAY, Shown::Duration))
}
