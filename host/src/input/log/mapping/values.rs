//! The values that the keys of a mapping take.

use encoding_rs::Encoding;
use serde::{Deserialize, Deserializer, Serialize, de};
use toml::Value;

use crate::input::log::{cell::date, printable::quoted};

/// What the rows of a table stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum TableKind {
    /// A row for each event.
    #[default]
    Events,
    /// A register: a row for each unit, and no row is a failure.
    Units,
    /// A life table: each row is a unit of its own.
    Lives,
    /// Each column has one unit's failures.
    ColumnPerUnit,
    /// Each row has one unit's failures.
    RowPerUnit,
}

impl TableKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Events => "events",
            Self::Units => "units",
            Self::Lives => "lives",
            Self::ColumnPerUnit => "column-per-unit",
            Self::RowPerUnit => "row-per-unit",
        }
    }

    pub(crate) fn is_wide(self) -> bool {
        matches!(self, Self::ColumnPerUnit | Self::RowPerUnit)
    }
}

/// What each unit's last time stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum LastRow {
    /// The end of its observation, and no failure.
    End,
    /// What any other row would stand for.
    Event,
}

/// When the units that have no date of their own were new.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Installed {
    /// At this moment, in seconds since 1970.
    On(f64),
    /// In the year that has this 1 July.
    InYear(f64),
    FirstRow,
}

impl<'de> Deserialize<'de> for Installed {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = scalar(Value::deserialize(deserializer)?)?;
        if text.trim().to_lowercase().replace(['_', ' '], "-") == "first-row" {
            return Ok(Self::FirstRow);
        }
        if let Some(july) = date::bare_year(&text, 7) {
            return Ok(Self::InYear(july));
        }
        let advice =
            |problem| de::Error::custom(format!("{problem}, as a year, or as \"first-row\""));
        date::lone(&text, None).map(Self::On).map_err(advice)
    }
}

/// A date, with or without quotation marks. A bare year stands for its first day.
pub(super) fn moment<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<f64>, D::Error> {
    let text = scalar(Value::deserialize(deserializer)?)?;
    let moment = date::bare_year(&text, 1).map_or_else(|| date::lone(&text, None), Ok);
    moment.map(Some).map_err(de::Error::custom)
}

/// The values of one column that a row is kept or dropped for: a list, or just one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Words(pub(crate) Vec<String>);

impl<'de> Deserialize<'de> for Words {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let values = match Value::deserialize(deserializer)? {
            Value::Array(values) => values,
            one => vec![one],
        };
        if values.is_empty() {
            return Err(de::Error::custom(
                "the list is empty; give at least one value",
            ));
        }
        let words: Result<_, _> = values.into_iter().map(scalar).collect();
        words.map(Self)
    }
}

/// A single value, as a cell would spell it.
fn scalar<E: de::Error>(value: Value) -> Result<String, E> {
    match value {
        Value::String(text) => Ok(text),
        Value::Array(_) | Value::Table(_) => {
            Err(E::custom("expected one value in quotation marks"))
        }
        Value::Datetime(moment) => Ok(moment.to_string()),
        other => Ok(other.to_string()),
    }
}

/// The order of day, month and year in a date of three numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

impl DateOrder {
    /// Which of a date's two readings this is: 0 with the day first, 1 with the month first.
    pub(crate) fn way(self) -> usize {
        usize::from(self != Self::Dmy)
    }
}

/// The mark between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub(crate) enum Decimal {
    #[serde(rename = ".", alias = "point")]
    Point,
    #[serde(rename = ",", alias = "comma")]
    Comma,
}

pub(super) fn encoding<'de, D: Deserializer<'de>>(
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
