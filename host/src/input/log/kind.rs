//! What a row and a column can stand for.

use serde::{Deserialize, Serialize};

/// What a row says happened. Rows of one moment are taken in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Kind {
    Install,
    Start,
    Failure,
    Maintenance,
    /// Seen running. Unlike after an end, observation goes on.
    Running,
    Replacement,
    End,
    /// Out of service for good, with no new unit in its place.
    Retired,
    /// Nothing that matters here.
    Ignore,
}

impl Kind {
    /// Every kind, each at the index of its discriminant.
    pub(super) const ALL: [Self; 9] = [
        Self::Install,
        Self::Start,
        Self::Failure,
        Self::Maintenance,
        Self::Running,
        Self::Replacement,
        Self::End,
        Self::Retired,
        Self::Ignore,
    ];

    /// What a sentence calls such a row.
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Retired => "retirement",
            _ => self.name(),
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Install => "install",
            Self::Start => "start",
            Self::Failure => "failure",
            Self::Maintenance => "maintenance",
            Self::Running => "running",
            Self::Replacement => "replacement",
            Self::End => "end",
            Self::Retired => "retired",
            Self::Ignore => "ignore",
        }
    }
}

/// How a file says when something happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Clock {
    /// Time since the unit was new.
    Age,
    /// A reading that runs on through replacements.
    Meter,
    /// Time since the unit's previous row.
    Interval,
    Date,
}

impl Clock {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Age => "age",
            Self::Meter => "meter",
            Self::Interval => "interval",
            Self::Date => "date",
        }
    }
}
