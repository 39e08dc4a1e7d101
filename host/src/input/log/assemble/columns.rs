//! A mapping's columns, by their places in one table.

use super::Mapped;
use crate::Error;
use crate::input::log::{
    kind::Clock,
    mapping::{Column, Filter, Role, TableKind},
    reading::ColumnReading,
};

/// Columns are counted from 0.
pub(super) struct Columns {
    pub(super) unit: Option<usize>,
    /// The one that has a clock.
    pub(super) time: Option<usize>,
    pub(super) time_of_day: Option<usize>,
    pub(super) time_unit: Option<usize>,
    pub(super) event: Option<usize>,
    pub(super) count: Option<usize>,
    pub(super) installed: Option<usize>,
    pub(super) start: Option<usize>,
    pub(super) end: Option<usize>,
    pub(super) retired: Option<usize>,
    pub(super) size: Option<usize>,
    pub(super) group: Option<usize>,
    pub(super) statuses: Vec<usize>,
    /// Whether a row says no more than its unit, its time and its kind.
    pub(super) are_plain: bool,
    /// The use of each column, as the reading names it.
    pub(super) uses: Vec<Option<&'static str>>,
}

/// The use of a column of a wide table that has no other.
pub(super) const FAILURES: &str = "failures";

impl Columns {
    pub(super) fn new(table: &Mapped<'_>, filter: &Filter) -> Self {
        let (mapping, frame) = (&table.mapping, &table.frame);
        let find = |role| frame.find(mapping.columns.get(&role)?);
        let all = |columns: &[Column]| {
            columns
                .iter()
                .filter_map(|c| frame.find(c))
                .collect::<Vec<_>>()
        };
        let statuses = all(mapping.statuses.as_deref().unwrap_or_default());

        let mut uses = vec![table.kind().is_wide().then_some(FAILURES); frame.names.len()];
        all(&mapping.unused)
            .into_iter()
            .for_each(|column| uses[column] = None);
        filter
            .columns()
            .for_each(|column| uses[column] = Some("filter"));
        statuses
            .iter()
            .for_each(|&column| uses[column] = Some("status"));
        for &role in mapping.columns.keys().rev() {
            if let Some(column) = find(role) {
                uses[column] = Some(role.name());
            }
        }
        let more = [
            Role::Count,
            Role::Installed,
            Role::Start,
            Role::Size,
            Role::Group,
        ];
        Self {
            unit: find(Role::Unit),
            time: mapping.clocks().find_map(|(_, column)| frame.find(column)),
            time_of_day: find(Role::TimeOfDay),
            time_unit: find(Role::TimeUnit),
            event: find(Role::Event),
            count: find(Role::Count),
            installed: find(Role::Installed),
            start: find(Role::Start),
            end: find(Role::End),
            retired: find(Role::Retired),
            size: find(Role::Size),
            group: find(Role::Group),
            statuses,
            are_plain: table.kind() == TableKind::Events
                && more.into_iter().all(|role| find(role).is_none()),
            uses,
        }
    }

    /// Refuses a data frame's lengths of time where they would be taken for something else.
    pub(super) fn check_durations(&self, table: &Mapped<'_>, is_dated: bool) -> Result<(), Error> {
        let Some(layout) = table.source.layout() else {
            return Ok(());
        };
        for &column in &layout.durations {
            let Some(&Some(usage)) = self.uses.get(column) else {
                continue;
            };
            let is_age = match Some(column) {
                own if own == self.time_of_day => continue,
                own if own == self.time => table.clock() != Some(Clock::Date),
                own if [self.start, self.end, self.retired].contains(&own) => !is_dated,
                _ => usage == FAILURES && !is_dated,
            };
            let problem = match (is_age, layout.converts) {
                (true, true) => continue,
                (true, false) => "so the configuration must say what to count them in; set \
                                  time_unit to a unit from seconds to years"
                    .to_owned(),
                (false, _) => format!(
                    "but it is read as {usage}; convert it, or name the right columns in [log] \
                     columns"
                ),
            };
            let name = table.frame.column(column);
            let problem = format!("column {name} holds lengths of time, {problem}");
            return Err(table.source.place.error(problem));
        }
        Ok(())
    }

    /// The columns that have a name or a use.
    pub(super) fn reading(&self, table: &Mapped<'_>) -> Vec<ColumnReading> {
        let frame = &table.frame;
        let columns = frame.names.iter().zip(&self.uses).zip(1..);
        let columns = columns.map(|((name, &role), number)| ColumnReading {
            number,
            name: Some(name.clone()).filter(|name| !name.is_empty()),
            role,
        });
        let is_worth_a_word = |column: &ColumnReading| {
            column.name.is_some() || column.role.is_some() || frame.header_line.is_none()
        };
        columns.filter(is_worth_a_word).collect()
    }
}

impl Mapped<'_> {
    pub(crate) fn kind(&self) -> TableKind {
        self.mapping.kind.unwrap_or_default()
    }

    /// How the table says when things happened. A register has a clock only for present ages.
    pub(crate) fn clock(&self) -> Option<Clock> {
        match self.kind().is_wide() {
            true => self.mapping.cells,
            false => self.mapping.clocks().map(|(clock, _)| clock).next(),
        }
    }
}
