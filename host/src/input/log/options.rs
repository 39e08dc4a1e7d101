//! What a log cannot say for itself.

use std::{collections::BTreeMap, fmt};

use encoding_rs::Encoding;
use serde::{Deserialize, Deserializer, Serialize, de};

use super::{
    kind::{Clock, Kind},
    printable::quoted,
    spelling::fold,
};

/// Settings for reading logs. Most logs need none.
///
/// It deserialises from the configuration's `[log]` table, whose keys `docs/logs.md` lists.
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
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LogOptions {
    pub(super) columns: Columns,
    pub(super) events: BTreeMap<String, Kind>,
    pub(super) date_order: Option<DateOrder>,
    pub(super) decimal: Option<Decimal>,
    #[serde(deserialize_with = "encoding")]
    pub(super) encoding: Option<&'static Encoding>,
    pub(super) sheet: Option<String>,
    pub(super) ignore_case: Option<bool>,
    #[serde(skip)]
    pub(super) time_unit: Option<String>,
    #[serde(skip)]
    pub(super) as_of: Option<String>,
    #[serde(skip)]
    pub(super) progress: bool,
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
}

/// The columns that the user has settled. The rest are recognised by name and content.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Columns {
    unit: Option<Column>,
    age: Option<Column>,
    meter: Option<Column>,
    interval: Option<Column>,
    date: Option<Column>,
    installed: Option<Column>,
    event: Option<Column>,
    count: Option<Column>,
}

impl Columns {
    /// Those that say when things happened.
    pub(super) fn clocks(&self) -> impl Iterator<Item = (Clock, &Column)> {
        let clocks = [
            (Clock::Age, &self.age),
            (Clock::Meter, &self.meter),
            (Clock::Interval, &self.interval),
            (Clock::Date, &self.date),
        ];
        clocks
            .into_iter()
            .filter_map(|(clock, column)| Some((clock, column.as_ref()?)))
    }

    /// Each with its key.
    pub(super) fn all(&self) -> impl Iterator<Item = (&'static str, &Column)> {
        let others = [
            ("unit", &self.unit),
            ("event", &self.event),
            ("count", &self.count),
            ("installed", &self.installed),
        ];
        let others = others
            .into_iter()
            .filter_map(|(key, column)| Some((key, column.as_ref()?)));
        self.clocks()
            .map(|(clock, column)| (clock.name(), column))
            .chain(others)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Column {
    Named(String),
    /// Counted from 1.
    Numbered(usize),
    /// The log has no such column, whatever its header suggests.
    Absent,
}

impl Column {
    /// Whether this is the column with that `header`, whose case and brackets may differ.
    pub(super) fn is_named(&self, header: &str) -> bool {
        let Self::Named(name) = self else {
            return false;
        };
        let folded = fold(name);
        let unbracketed = header.split(['(', '[']).next().unwrap_or_default();
        name == header
            || !folded.is_empty() && (folded == fold(header) || folded == fold(unbracketed))
    }
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Named(name) => f.write_str(&quoted(name)),
            Self::Numbered(number) => write!(f, "{number}"),
            Self::Absent => f.write_str("false"),
        }
    }
}

impl<'de> Deserialize<'de> for Column {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ColumnVisitor)
    }
}

struct ColumnVisitor;

impl de::Visitor<'_> for ColumnVisitor {
    type Value = Column;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a column's name, its number counted from 1, or false for none")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Column, E> {
        Ok(Column::Named(name.to_owned()))
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Column, E> {
        match usize::try_from(number) {
            Ok(number @ 1..) => Ok(Column::Numbered(number)),
            _ => Err(E::invalid_value(de::Unexpected::Signed(number), &self)),
        }
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Column, E> {
        self.visit_i64(number.try_into().unwrap_or(i64::MAX))
    }

    fn visit_bool<E: de::Error>(self, present: bool) -> Result<Column, E> {
        if present {
            return Err(E::invalid_value(de::Unexpected::Bool(true), &self));
        }
        Ok(Column::Absent)
    }
}

/// The order of day, month and year in a date of three numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

impl DateOrder {
    /// Which of a date's two readings this is: 0 with the day first, 1 with the month first.
    pub(super) fn way(self) -> usize {
        usize::from(self != Self::Dmy)
    }
}

/// The mark between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub(super) enum Decimal {
    #[serde(rename = ".", alias = "point")]
    Point,
    #[serde(rename = ",", alias = "comma")]
    Comma,
}

fn encoding<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<&'static Encoding>, D::Error> {
    let label = String::deserialize(deserializer)?;
    // The names that Windows and Python give these code pages are not among the web's.
    let standard = match label.to_ascii_lowercase().as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "latin-1" => "latin1",
        _ => &label,
    };
    match Encoding::for_label_no_replacement(standard.as_bytes()) {
        Some(encoding) => Ok(Some(encoding)),
        None => Err(de::Error::custom(format!(
            "unknown encoding {}; use a name such as \"utf-8\", \"windows-1252\" or \"shift_jis\"",
            quoted(&label)
        ))),
    }
}
