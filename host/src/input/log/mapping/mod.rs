//! What each file, column and word of a log means, as plain data: the `[log]` section.

mod columns;
mod filter;
mod options;
pub(crate) mod syntax;
mod values;

use std::collections::BTreeMap;

use encoding_rs::Encoding;
use serde::Deserialize;

pub(crate) use columns::{Column, Role};
pub(crate) use filter::Filter;
pub use options::LogOptions;
pub(crate) use options::file_name;
pub(crate) use values::{DateOrder, Decimal, Installed, LastRow, TableKind};

use super::kind::{Clock, Kind};
use values::Words;

/// The keys of `[log]`, or of one `[log.files."NAME"]`. `docs/exports.md` describes each.
///
/// What is left out is open. In a mapping that detection has completed, it is not there.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Mapping {
    pub(crate) kind: Option<TableKind>,
    pub(crate) columns: BTreeMap<Role, Column>,
    /// What the cells of a wide table hold.
    pub(crate) cells: Option<Clock>,
    /// The columns in which a word such as "cancelled" leaves the row out.
    pub(crate) statuses: Option<Vec<Column>>,
    /// The columns that do not matter, whatever they look like.
    #[serde(deserialize_with = "columns::list")]
    pub(crate) unused: Vec<Column>,
    /// Whether the group column names components that every unit has, and not kinds of unit.
    pub(crate) components: Option<bool>,
    pub(crate) events: BTreeMap<String, Kind>,
    pub(crate) keep: BTreeMap<String, Words>,
    pub(crate) drop: BTreeMap<String, Words>,
    /// In seconds since 1970.
    #[serde(deserialize_with = "values::moment")]
    pub(crate) records_begin: Option<f64>,
    pub(crate) installed: Option<Installed>,
    pub(crate) last_row: Option<LastRow>,
    /// Whether a line that begins with `#` or `//` is a comment.
    pub(crate) comments: Option<bool>,
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) decimal: Option<Decimal>,
    #[serde(deserialize_with = "values::encoding")]
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) sheet: Option<String>,
    pub(crate) ignore_case: Option<bool>,
    files: BTreeMap<String, Mapping>,
}

impl Mapping {
    /// Lets what `other` says win over this, column by column and word by word.
    pub(crate) fn overlay(&mut self, other: &Self) {
        if other.clocks().next().is_some() {
            let is_clock = |role: &Role| role.clock().is_some();
            self.columns
                .retain(|role, column| !is_clock(role) || *column == Column::Absent);
        }
        self.columns
            .retain(|_, column| *column == Column::Absent || !other.has_column(column));
        self.columns.extend(other.columns.clone());
        self.unused.extend(other.unused.iter().cloned());
        self.events.extend(other.events.clone());
        self.keep.extend(other.keep.clone());
        self.drop.extend(other.drop.clone());
        self.kind = other.kind.or(self.kind);
        self.components = other.components.or(self.components);
        self.cells = other.cells.or(self.cells);
        self.statuses = other.statuses.clone().or(self.statuses.take());
        self.records_begin = other.records_begin.or(self.records_begin);
        self.installed = other.installed.or(self.installed);
        self.last_row = other.last_row.or(self.last_row);
        self.comments = other.comments.or(self.comments);
        self.date_order = other.date_order.or(self.date_order);
        self.decimal = other.decimal.or(self.decimal);
        self.encoding = other.encoding.or(self.encoding);
        self.sheet = other.sheet.clone().or(self.sheet.take());
        self.ignore_case = other.ignore_case.or(self.ignore_case);
    }

    fn has_column(&self, column: &Column) -> bool {
        self.columns.values().any(|own| own == column)
    }

    /// The columns that say when things happened.
    pub(crate) fn clocks(&self) -> impl Iterator<Item = (Clock, &Column)> {
        let present = self.columns.iter().filter(|(_, c)| **c != Column::Absent);
        present.filter_map(|(role, column)| Some((role.clock()?, column)))
    }

    /// Every column that it speaks of, with the key that does so.
    pub(crate) fn mentions(&self) -> Vec<(String, Column)> {
        let roles = self.columns.iter();
        let mut all: Vec<_> = roles
            .map(|(role, column)| (format!("columns.{}", role.key()), column.clone()))
            .collect();
        let statuses = self.statuses.iter().flatten();
        all.extend(statuses.map(|column| ("statuses".to_owned(), column.clone())));
        all.extend(self.unused.iter().map(|c| ("unused".to_owned(), c.clone())));
        for (key, rules) in [("keep", &self.keep), ("drop", &self.drop)] {
            let named = |name: &String| (key.to_owned(), Column::Named(name.clone()));
            all.extend(rules.keys().map(named));
        }
        all.retain(|(_, column)| *column != Column::Absent);
        all
    }

    pub(crate) fn has_comments(&self) -> bool {
        self.comments != Some(false)
    }
}
