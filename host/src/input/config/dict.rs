//! A configuration that a program holds as nested tables, as Python does in a `dict`.

use super::{Config, parse::parse, source::Source};
use crate::Error;

/// Such a configuration, written out as TOML. Its user has never seen those lines.
#[derive(Clone, Debug)]
pub struct Dict {
    /// What messages call the whole.
    pub name: String,
    /// Each line, after what messages call it, such as `config["costs"]["repair"]`.
    pub lines: Vec<(String, String)>,
}

impl Dict {
    pub(crate) fn parse(&self) -> Result<Config, Error> {
        let (names, lines): (_, Vec<_>) = self.lines.iter().cloned().unzip();
        let source = Source::new(&self.name).with_line_names(names);
        parse(source, &lines.join("\n"))
    }
}
