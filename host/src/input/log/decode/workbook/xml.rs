//! The little that the readers need from an XML parser.

use std::{borrow::Cow, io::BufRead};

use quick_xml::{
    Reader,
    escape::unescape,
    events::{BytesStart, Event},
};

use super::refusal::Refusal;

/// Elements inside one another. Real files stay under 30, and the parser remembers each.
const DEEPEST: usize = 1_000;

/// A parser for which every element has a start and an end.
pub(super) struct Xml<R> {
    reader: Reader<R>,
    buffer: Vec<u8>,
    depth: usize,
}

impl<R: BufRead> Xml<R> {
    pub(super) fn new(input: R) -> Self {
        let mut reader = Reader::from_reader(input);
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().check_end_names = false;
        reader.config_mut().allow_unmatched_ends = true;
        Self {
            reader,
            buffer: Vec::new(),
            depth: 0,
        }
    }

    /// The next event, and how many elements are open after it. `None` is the end of the input.
    pub(super) fn next(&mut self) -> Result<Option<(Event<'_>, usize)>, Refusal> {
        self.buffer.clear();
        let event = self.reader.read_event_into(&mut self.buffer)?;
        match event {
            Event::Start(_) if self.depth == DEEPEST => {
                return Err(Refusal::damaged("its XML is nested too deeply"));
            }
            Event::Start(_) => self.depth += 1,
            Event::End(_) => self.depth = self.depth.saturating_sub(1),
            Event::Eof => return Ok(None),
            _ => {}
        }
        Ok(Some((event, self.depth)))
    }

    /// The next event inside the element that began at `depth`. `None` is that element's end.
    pub(super) fn next_inside(
        &mut self,
        depth: usize,
    ) -> Result<Option<(Event<'_>, usize)>, Refusal> {
        Ok(self.next()?.filter(|&(_, now)| now >= depth))
    }

    /// Reads to the end of the element that began at `depth`.
    pub(super) fn skip_element(&mut self, depth: usize) -> Result<(), Refusal> {
        while self.next_inside(depth)?.is_some() {}
        Ok(())
    }

    /// Hands over the start of each element that is still to come.
    pub(super) fn for_each_element(
        mut self,
        mut take: impl FnMut(&str, &BytesStart<'_>) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        while let Some((event, _)) = self.next()? {
            if let Event::Start(element) = event {
                take(element.local_name().as_ref(), &element)?;
            }
        }
        Ok(())
    }

    /// The bytes of input that have been read.
    pub(super) fn position(&self) -> usize {
        self.reader.buffer_position() as usize
    }
}

/// The attributes of an element, by their names without a prefix.
pub(super) fn attributes<'a>(
    element: &'a BytesStart<'_>,
) -> impl Iterator<Item = Result<(&'a str, Cow<'a, str>), Refusal>> {
    let mut all = element.attributes();
    all.with_checks(false);
    all.map(|attribute| {
        let attribute = attribute?;
        let value = if attribute.value.contains('&') {
            unescape(&attribute.value)?.into_owned().into()
        } else {
            attribute.value
        };
        Ok((attribute.key.local_name().into_inner(), value))
    })
}

/// The value of an attribute, or an empty one if the element has none of that `name`.
pub(super) fn attribute<'a>(
    element: &'a BytesStart<'_>,
    name: &str,
) -> Result<Cow<'a, str>, Refusal> {
    for attribute in attributes(element) {
        let (key, value) = attribute?;
        if key == name {
            return Ok(value);
        }
    }
    Ok(Cow::Borrowed(""))
}

pub(super) fn is_true(value: &str) -> bool {
    matches!(value, "1" | "true")
}
