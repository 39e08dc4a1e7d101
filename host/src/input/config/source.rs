//! Where each setting was written, so that errors can point there.

use std::{collections::BTreeMap, fmt::Display};

use wearout_core::{Error as CoreError, Fault, Key};

use crate::Error;
use crate::input::log::printable;

/// The most cells that a prior's grid may have on the host.
pub(crate) const MAX_CELLS: usize = 2048;

#[derive(Clone, Debug)]
pub(super) struct Source {
    name: String,
    /// What to call each line in place of its number, if the user did not write the text.
    line_names: Vec<String>,
    /// Each key's line, and its value as written.
    places: BTreeMap<Key, (usize, String)>,
}

impl Source {
    pub(super) fn new(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            line_names: Vec::new(),
            places: BTreeMap::new(),
        }
    }

    pub(super) fn with_line_names(self, line_names: Vec<String>) -> Self {
        Self { line_names, ..self }
    }

    /// Whether a program has written the text, from a [`Dict`](super::Dict).
    pub(super) fn is_dict(&self) -> bool {
        !self.line_names.is_empty()
    }

    pub(super) fn note(&mut self, key: Key, line: usize, value: &str) {
        self.places
            .insert(key, (line, value.chars().take(60).collect()));
    }

    pub(super) fn error(&self, line: Option<usize>, message: impl Display) -> Error {
        let (name, line) = match line.and_then(|line| self.line_names.get(line.checked_sub(1)?)) {
            Some(name) => (name, None),
            None => (&self.name, line.and_then(|line| u32::try_from(line).ok())),
        };
        Error::in_file(name, line, printable(&message.to_string()))
    }

    pub(super) fn explain(&self, error: CoreError) -> Error {
        let keys: &[Key] = match &error {
            CoreError::Setting(key, _) => &[*key],
            CoreError::Conflict(key, other) => &[*key, *other],
            CoreError::EmptyShapeRange => &[Key::ShapeMin, Key::ShapeMax],
            CoreError::TooManyCells => &[Key::Cells],
            CoreError::NoFailureYet => &[Key::PriorKind],
            CoreError::WarrantyPastMaxAge => &[Key::MaxAge],
            CoreError::EndlessWarranty => &[Key::ReplacementLength],
            _ => &[],
        };
        let places: Vec<_> = keys
            .iter()
            .filter_map(|key| Some((key, self.places.get(key)?)))
            .collect();
        let written: Vec<_> = places
            .iter()
            .map(|(key, (_, value))| format!("{key} = {value}"))
            .collect();
        let more = match error {
            CoreError::TooManyCells => format!(", up to {MAX_CELLS}"),
            CoreError::Setting(Key::Cells, Fault::WrongKind) => ", or \"auto\"".to_owned(),
            CoreError::Setting(Key::ExtensionCount, Fault::Missing) => {
                ", or give max_count to have it chosen".to_owned()
            }
            _ => String::new(),
        };
        match places.first() {
            Some((_, (line, _))) => self.error(
                Some(*line),
                format!("{}: {error}{more}", written.join(", ")),
            ),
            None => self.error(None, format!("{error}{more}")),
        }
    }
}
