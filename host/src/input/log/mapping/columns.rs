//! The roles that a column can have, and how a mapping names a column.

use std::{collections::BTreeMap, fmt};

use serde::{Deserialize, Deserializer, de};

use super::syntax;
use crate::input::log::{kind::Clock, spelling::fold};

/// A key of `[log] columns`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Role {
    Unit,
    Age,
    Meter,
    Interval,
    Date,
    /// Beside a date.
    TimeOfDay,
    /// What the row's age is counted in.
    TimeUnit,
    Event,
    Count,
    Installed,
    /// Where the row's observed stretch begins.
    Start,
    /// Where observation ends, in a table with a row for each unit's failures.
    End,
    /// When the unit went out of service, in a register.
    Retired,
    Size,
    Group,
}

impl Role {
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Unit => "unit",
            Self::Age => "age",
            Self::Meter => "meter",
            Self::Interval => "interval",
            Self::Date => "date",
            Self::TimeOfDay => "time_of_day",
            Self::TimeUnit => "time_unit",
            Self::Event => "event",
            Self::Count => "count",
            Self::Installed => "installed",
            Self::Start => "start",
            Self::End => "end",
            Self::Retired => "retired",
            Self::Size => "size",
            Self::Group => "group",
        }
    }

    /// What the JSON output calls it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::TimeOfDay => "time-of-day",
            Self::TimeUnit => "time-unit",
            _ => self.key(),
        }
    }

    pub(crate) fn clock(self) -> Option<Clock> {
        match self {
            Self::Age => Some(Clock::Age),
            Self::Meter => Some(Clock::Meter),
            Self::Interval => Some(Clock::Interval),
            Self::Date => Some(Clock::Date),
            _ => None,
        }
    }
}

impl From<Clock> for Role {
    fn from(clock: Clock) -> Self {
        match clock {
            Clock::Age => Self::Age,
            Clock::Meter => Self::Meter,
            Clock::Interval => Self::Interval,
            Clock::Date => Self::Date,
        }
    }
}

/// A column, as a mapping names it. It displays as TOML.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Column {
    Named(String),
    /// Counted from 1.
    Numbered(usize),
    /// The log has no such column, whatever its header suggests.
    Absent,
}

impl Column {
    /// Whether this is the column with that `header`, whose case and brackets may differ.
    pub(crate) fn is_named(&self, header: &str) -> bool {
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
            Self::Named(name) => f.write_str(&syntax::string(name)),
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

/// Columns as a list, or as `"NAME" = true` for each. Lines of that form can be added one by one.
pub(super) fn list<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Column>, D::Error> {
    #[derive(Deserialize)]
    #[serde(
        untagged,
        expecting = "expected a list of columns, such as [\"Crew\", 7]"
    )]
    enum Form {
        List(Vec<Column>),
        Flags(BTreeMap<String, bool>),
    }
    Ok(match Form::deserialize(deserializer)? {
        Form::List(columns) => columns,
        Form::Flags(flags) => {
            let names = flags.into_iter().filter(|&(_, is_set)| is_set);
            names.map(|(name, _)| Column::Named(name)).collect()
        }
    })
}
