//! Deals the rows of one name to its groups.

use super::rows::{Cells, Files, Row};
use crate::{
    Error,
    input::log::{
        kind::{Clock, Kind},
        printable::quoted,
    },
};

/// A group's number. The rows and units that have none make a group too.
pub(super) type Group = Option<u32>;

pub(super) struct Splitter<'a> {
    groups: &'a Cells,
    /// Every group, if they are components.
    components: Option<Vec<Group>>,
    of_parts: bool,
}

impl<'a> Splitter<'a> {
    pub(super) fn new(
        rows: &[Row],
        groups: &'a Cells,
        count: usize,
        files: &Files,
        of_parts: bool,
    ) -> Self {
        let components = files.0.iter().any(|file| file.has_components).then(|| {
            let is_stray = |&row: &Row| row.kind() == Kind::Failure && groups.of(row).is_none();
            let none = (count == 0 || rows.iter().any(is_stray)).then_some(None);
            (0..count as u32).map(Some).chain(none).collect()
        });
        Self {
            groups,
            components,
            of_parts,
        }
    }

    pub(super) fn has_components(&self) -> bool {
        self.components.is_some()
    }

    /// Each group of a name with its rows, of which there is at least one.
    pub(super) fn split(
        &self,
        name: &str,
        rows: Vec<Row>,
        clock: Clock,
        files: &Files,
    ) -> Result<Vec<(Group, Vec<Row>)>, Error> {
        if let Some(all) = &self.components {
            return Ok(self.by_component(all, &rows, clock, files));
        }
        let mut groups = rows
            .iter()
            .filter_map(|&row| Some((self.groups.of(row)?, row)));
        let first = groups.next();
        if let Some((group, first)) = first
            && let Some((_, row)) = groups.find(|&(other, _)| other != group)
        {
            return Err(files.place(row).error(format!(
                "unit {} is in another group here than in {}; correct one of them or, if the \
                 groups are components, set [log] components = true",
                quoted(name),
                files.place(first)
            )));
        }
        Ok(vec![(first.map(|(group, _)| group), rows)])
    }

    /// A component that never failed has no rows, but it ran all the same. So a unit has every
    /// component, unless the log lists or ends its components one by one.
    fn by_component(
        &self,
        all: &[Group],
        rows: &[Row],
        clock: Clock,
        files: &Files,
    ) -> Vec<(Group, Vec<Row>)> {
        let rows: Vec<_> = rows.iter().map(|&row| (self.groups.of(row), row)).collect();
        let is_shared =
            |&(group, row): &(Group, Row)| group.is_none() && row.kind() != Kind::Failure;
        let is_closing =
            |row: &Row| matches!(row.kind(), Kind::End | Kind::Retired | Kind::PresentAge);
        let is_itemised = rows.iter().any(|&(group, row)| {
            group.is_some()
                && (is_closing(&row) || row.kind() == Kind::Listed || files.of(row).last_row_ends)
        });
        // Ages that start again are each component's own, and tell nothing of the others.
        let is_renewed =
            self.of_parts || rows.iter().any(|(_, row)| row.kind() == Kind::Replacement);
        let has_one_clock = !clock.restarts() || clock == Clock::Age && !is_renewed;
        let is_open = has_one_clock && !is_itemised;

        let events = rows
            .iter()
            .map(|&(_, row)| row)
            .filter(|row| (Kind::Start..=Kind::Retired).contains(&row.kind()));
        let latest = events
            .max_by(|a, b| a.value.total_cmp(&b.value))
            .filter(|_| is_open);
        let is_install = |row: &Row| matches!(row.kind(), Kind::Install | Kind::InstallYear);
        let installs = rows.iter().map(|&(_, row)| row).filter(is_install);
        let install = installs.min_by(|a, b| a.value.total_cmp(&b.value));

        let component = |&group: &Group| {
            let is_own = |pair: &&(Group, Row)| pair.0 == group && !is_shared(pair);
            if !is_open && !rows.iter().any(|pair| is_own(&pair)) {
                return None;
            }
            let own = rows.iter().filter(|pair| is_own(pair) || is_shared(pair));
            let mut own: Vec<_> = own.map(|&(_, row)| row).collect();
            own.extend(install.filter(|_| !own.iter().any(is_install)));
            let lacks = |latest: &Row| {
                !own.iter()
                    .any(|row| is_closing(row) || row.position() == latest.position())
            };
            own.extend(latest.filter(lacks).map(|row| row.as_kind(Kind::Running)));
            (!own.is_empty()).then_some((group, own))
        };
        let mut components: Vec<_> = all.iter().filter_map(component).collect();
        if components.is_empty() {
            components.push((None, rows.into_iter().map(|(_, row)| row).collect()));
        }
        components
    }
}
