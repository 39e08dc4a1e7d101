//! The user's mapping for all files, and the part of it that applies to each.

use std::path::Path;

use glob::{MatchOptions, Pattern};
use serde::{Deserialize, Deserializer, de};

use super::Mapping;

/// Settings for reading logs. Most logs need none.
///
/// It deserialises from the configuration's `[log]` table, whose keys `docs/exports.md` lists.
///
/// ```
/// use wearout::{Log, LogOptions};
///
/// let options: LogOptions = toml::from_str(r#"date_order = "dmy""#)?;
/// let options = options.with_time_unit("days").with_as_of("2024-03-01");
/// let text = "unit,date,event\nP1,01/02/2024,install\n";
/// let log = Log::parse("pumps.csv", text.as_bytes(), &options)?;
/// assert_eq!(log.units().next().unwrap().events()[0].age(), 29.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LogOptions {
    /// `[log]`, and then each `[log.files."NAME"]`. A later one wins.
    sections: Vec<Section>,
    pub(crate) time_unit: Option<String>,
    pub(crate) as_of: Option<String>,
    /// Whether a failure ends the life, so that a new part begins at age 0.
    pub(crate) of_parts: bool,
    pub(crate) progress: bool,
}

/// One table of the configuration.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Section {
    /// The files that it is for, unless it is for all.
    pub(crate) name: Option<String>,
    pub(crate) mapping: Mapping,
}

impl<'de> Deserialize<'de> for LogOptions {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut mapping = Mapping::deserialize(deserializer)?;
        let files = std::mem::take(&mut mapping.files);
        if files.values().any(|own| !own.files.is_empty()) {
            return Err(de::Error::custom("files belongs directly under [log]"));
        }
        let mut options = Self::default();
        if mapping != Mapping::default() {
            options.add(None, mapping);
        }
        for (name, mapping) in files {
            options.add(Some(name), mapping);
        }
        Ok(options)
    }
}

impl LogOptions {
    /// Names the unit that ages are counted in, such as `hours` or `miles`.
    ///
    /// A dated log needs one, from `seconds` to `years`. A column headed with another is refused.
    #[must_use]
    pub fn with_time_unit(mut self, label: impl Into<String>) -> Self {
        self.time_unit = Some(label.into());
        self
    }

    /// Takes the units of a dated log to have run without a failure from their last row to `date`.
    ///
    /// It may be spelled as in a log, or be `today` (in UTC), and is checked when the log is read.
    #[must_use]
    pub fn with_as_of(mut self, date: impl Into<String>) -> Self {
        self.as_of = Some(date.into());
        self
    }

    /// Shows how far a long read has come, if standard error is a terminal.
    #[must_use]
    pub(crate) fn with_progress(mut self) -> Self {
        self.progress = true;
        self
    }

    /// Says whether a failure ends the life.
    #[must_use]
    pub(crate) fn for_parts(mut self, of_parts: bool) -> Self {
        self.of_parts = of_parts;
        self
    }

    /// Adds a section, which wins over those that are no more specific.
    pub(crate) fn add(&mut self, name: Option<String>, mapping: Mapping) {
        self.sections.push(Section { name, mapping });
        self.sections.sort_by_key(|section| {
            let name = section.name.as_ref()?;
            let letters = name.chars().filter(|c| !"*?".contains(*c)).count();
            Some((name.contains(':'), !name.contains(['*', '?']), letters))
        });
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.sections.is_empty()
    }

    pub(crate) fn sections(&self) -> &[Section] {
        &self.sections
    }

    /// All that the user has said of a file, or of one of its sheets.
    pub(crate) fn mapping(&self, file: &str, sheet: Option<&str>) -> Mapping {
        let mut mapping = Mapping::default();
        for section in &self.sections {
            if section.covers(file, sheet) {
                mapping.overlay(&section.mapping);
            }
        }
        mapping
    }

    /// Whether a section is written for this very sheet.
    pub(crate) fn names_sheet(&self, file: &str, sheet: &str) -> bool {
        let mut sections = self.sections.iter();
        sections.any(|section| section.covers(file, Some(sheet)) && !section.covers(file, None))
    }

    /// Whether `P1` and `p1` are one name. Units are matched across files, so one setting holds for all.
    pub(crate) fn ignore_case(&self) -> Option<bool> {
        let mut sections = self.sections.iter().rev();
        sections.find_map(|section| section.mapping.ignore_case)
    }
}

impl Section {
    pub(crate) fn covers(&self, file: &str, sheet: Option<&str>) -> bool {
        let Some(name) = &self.name else {
            return true;
        };
        let of_sheet = name.rsplit_once(':').zip(sheet);
        matches(name, file_name(file))
            || of_sheet.is_some_and(|((book, wanted), sheet)| {
                matches(book, file_name(file)) && matches(wanted, sheet)
            })
    }
}

/// A file's name without its folder.
pub(crate) fn file_name(path: &str) -> &str {
    let name = Path::new(path).file_name().and_then(|name| name.to_str());
    name.unwrap_or(path)
}

/// Whether `name` is the `pattern` or fits it as a glob, in any case.
fn matches(pattern: &str, name: &str) -> bool {
    let (pattern, name) = (pattern.trim().to_lowercase(), name.trim().to_lowercase());
    let fits = |glob: Pattern| glob.matches_with(&name, MatchOptions::new());
    pattern == name || Pattern::new(&pattern).is_ok_and(fits)
}
