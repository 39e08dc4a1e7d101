//! A mapping's keys and values as TOML that the user can paste.

use std::fmt::{Display, Write};

use super::{Column, Role};
use crate::input::log::{kind::Kind, printable::printable};

/// `text` as a TOML string that is also safe to print.
pub(crate) fn string(text: &str) -> String {
    let mut out = String::from('"');
    for c in text.chars() {
        let is_plain = printable(c.encode_utf8(&mut [0; 4])).len() == c.len_utf8();
        let _ = match c {
            '"' | '\\' => write!(out, "\\{c}"),
            _ if is_plain => write!(out, "{c}"),
            _ => write!(out, "\\u{:04X}", u32::from(c)),
        };
    }
    out + "\""
}

/// The heading of the section for some files, or for all.
pub(crate) fn section(name: Option<&str>) -> String {
    name.map_or_else(
        || "[log]".to_owned(),
        |name| format!("[log.files.{}]", string(name)),
    )
}

/// The line that gives a column a role. The column is already written as TOML.
pub(crate) fn column(role: Role, column: impl Display) -> String {
    format!("columns.{} = {column}", role.key())
}

/// The line that gives a word a meaning.
pub(crate) fn event(word: &str, meaning: Kind) -> String {
    format!("events.{} = \"{}\"", string(word), meaning.name())
}

/// The line that says that a column does not matter.
pub(crate) fn unused(column: &Column) -> String {
    match column {
        Column::Named(_) => format!("unused.{column} = true"),
        _ => format!("unused = [{column}]"),
    }
}

/// The line of a `keep` or a `drop` for one value.
pub(crate) fn filter(key: &str, column: &str, value: &str) -> String {
    format!("{key}.{} = [{}]", string(column), string(value))
}

/// The line that gives a key a word or a date.
pub(crate) fn word(key: &str, value: &str) -> String {
    format!("{key} = {}", string(value))
}
