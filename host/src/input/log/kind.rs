//! What a row and a column can stand for.

use serde::{Deserialize, Serialize};

/// What a row says happened. Rows of one moment are taken in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    Install,
    /// An installation of which only the year is known.
    #[serde(skip)]
    InstallYear,
    /// Observation begins here, says a `start` column.
    #[serde(skip)]
    Entry,
    Start,
    Failure,
    Maintenance,
    /// Seen running. Unlike after an end, observation goes on.
    Running,
    Replacement,
    End,
    /// Out of service for good, with no new unit in its place.
    Retired,
    /// The unit's age today, says a register.
    #[serde(skip)]
    PresentAge,
    /// The unit exists, and the row says no more.
    #[serde(skip)]
    Listed,
    /// Nothing that matters here.
    Ignore,
}

impl Kind {
    /// Every kind, each at the index of its discriminant.
    pub(crate) const ALL: [Self; 13] = [
        Self::Install,
        Self::InstallYear,
        Self::Entry,
        Self::Start,
        Self::Failure,
        Self::Maintenance,
        Self::Running,
        Self::Replacement,
        Self::End,
        Self::Retired,
        Self::PresentAge,
        Self::Listed,
        Self::Ignore,
    ];

    /// The meanings that `[log] events` can give to a word.
    pub(crate) const MEANINGS: &str =
        "failure, maintenance, running, replacement, end, retired, start, install, ignore";

    /// What a sentence calls such a row.
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Retired => "retirement",
            _ => self.name(),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Install | Self::InstallYear => "install",
            Self::Start | Self::Entry => "start",
            Self::Failure => "failure",
            Self::Maintenance => "maintenance",
            Self::Running | Self::PresentAge | Self::Listed => "running",
            Self::Replacement => "replacement",
            Self::End => "end",
            Self::Retired => "retired",
            Self::Ignore => "ignore",
        }
    }
}

/// How a file says when something happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Clock {
    /// Time since the unit was new.
    #[default]
    Age,
    /// A reading that runs on through replacements.
    Meter,
    /// Time since the unit's previous row.
    Interval,
    Date,
}

impl Clock {
    /// Whether it goes back to 0 with each new unit.
    pub(crate) fn restarts(self) -> bool {
        matches!(self, Self::Age | Self::Interval)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Age => "age",
            Self::Meter => "meter",
            Self::Interval => "interval",
            Self::Date => "date",
        }
    }
}
