//! Brings together what all tables say of each name, and makes units of it that a timeline can
//! follow: none if it is left out, and several if it has a size or components.

use super::{
    Calendar, Findings,
    follow::{UnitCounts, add_up, two_clocks},
    grouping::{by_block, for_each_unit},
    installation::Installing,
    parts,
    rows::{Cells, Files, Row, Rows},
    split::{Group, Splitter},
    windows,
};
use crate::{
    Error,
    input::log::{
        history::Log,
        kind::{Clock, Kind},
        limits,
        names::Names,
        printable::quoted,
        reading::Reason,
    },
};

/// The name of the group of the units that have none.
const NO_GROUP: &str = "(none)";

/// The units that come of a join, numbered anew.
#[derive(Default)]
pub(super) struct Join {
    /// Unit after unit. Intervals are added up, and only kinds that a timeline takes are left.
    pub(super) rows: Vec<Row>,
    pub(super) names: Names,
    pub(super) units: Vec<Joined>,
    /// The names that the units have within their groups, if there are groups.
    short_names: Names,
}

/// What is known of a unit besides its rows.
#[derive(Clone, Copy)]
pub(super) struct Joined {
    pub(super) clock: Clock,
    /// The reading of its clock before which nothing was recorded.
    pub(super) recorded_from: Option<f64>,
    group: Group,
}

struct Joiner<'a> {
    files: &'a mut Files,
    sizes: &'a Cells,
    splitter: Splitter<'a>,
    group_names: &'a [String],
    calendar: Calendar,
    of_parts: bool,
    findings: &'a mut Findings,
    counts: UnitCounts,
    /// The rows that the join may come to hold.
    most_rows: usize,
    out: Join,
}

impl Join {
    pub(super) fn new(
        read: &mut Rows,
        names: &Names,
        calendar: Calendar,
        of_parts: bool,
        findings: &mut Findings,
    ) -> Result<Self, Error> {
        let mut joiner = Joiner {
            splitter: Splitter::new(
                &read.rows,
                &read.groups,
                read.group_names.len(),
                &read.files,
                of_parts,
            ),
            files: &mut read.files,
            sizes: &read.sizes,
            group_names: &read.group_names,
            calendar,
            of_parts,
            findings,
            counts: UnitCounts::default(),
            most_rows: 3 * (read.rows.len() + limits::ADDED_UNITS),
            out: Self::default(),
        };
        for block in by_block(&mut read.rows, names.len()) {
            for_each_unit(block, |rows| joiner.name(names.get(rows[0].unit), rows))?;
        }
        joiner.counts.add_to(joiner.files);
        Ok(joiner.out)
    }

    /// The part of the whole `log` that each group has, in the order of the groups' `names`.
    pub(super) fn groups(&self, log: &Log, names: &[String]) -> Vec<(String, Log)> {
        let mut numbers: Vec<_> = (0..self.short_names.len() as u32).collect();
        let group = |&number: &u32| self.units[number as usize].group;
        let name = |number: &u32| group(number).map(|group| &names[group as usize]);
        numbers.sort_by_key(|number| (name(number).is_none(), name(number)));
        let groups = numbers
            .chunk_by(|a, b| group(a) == group(b))
            .map(|numbers| {
                let units = numbers
                    .iter()
                    .map(|&number| (number, self.short_names.get(number)));
                let name = name(&numbers[0]).map_or(NO_GROUP, String::as_str);
                (name.to_owned(), log.part(units))
            });
        groups.collect()
    }
}

impl Joiner<'_> {
    /// Takes all rows of one name, in file order.
    fn name(&mut self, name: &str, rows: &[Row]) -> Result<(), Error> {
        let files = &*self.files;
        let clock = self.counts.count(name, rows, files)?.unwrap_or_else(|| {
            let register = files.of(rows[0]);
            if register.is_dated {
                Clock::Date
            } else {
                register.clock
            }
        });
        let is_dropped = |row: &Row| row.kind() == Kind::Ignore && files.of(*row).is_register;
        let kept: Vec<_> = rows
            .iter()
            .copied()
            .filter(|row| !is_dropped(row))
            .collect();
        if kept.len() < rows.len() && !kept.iter().any(|&row| files.of(row).is_register) {
            let is_event = |row: &Row| (Kind::Start..=Kind::Retired).contains(&row.kind());
            kept.into_iter()
                .filter(is_event)
                .for_each(|row| self.files.leave_out(row, Reason::UnitFiltered));
            return Ok(());
        }
        let is_timed = |row: &&Row| !files.of(**row).is_register && row.kind() != Kind::Listed;
        let first = kept
            .iter()
            .filter(is_timed)
            .copied()
            .min_by(|a, b| a.value.total_cmp(&b.value));
        let mut is_assumed = false;
        for (group, mut rows) in self.splitter.split(name, kept, clock, files)? {
            let (size, any) = (self.size(name, &rows)?, rows[0]);
            let recorded_from = self.history(name, &mut rows, clock, first, &mut is_assumed)?;
            if rows.is_empty() {
                self.findings
                    .without_age
                    .get_or_insert_with(|| (0, name.to_owned(), any))
                    .0 += 1;
                continue;
            }
            self.add(
                name,
                &rows,
                size,
                Joined {
                    clock,
                    recorded_from,
                    group,
                },
            )?;
        }
        self.findings.new_at_first_row += u64::from(is_assumed);
        Ok(())
    }

    /// How many like units some rows stand for.
    fn size(&self, name: &str, rows: &[Row]) -> Result<u32, Error> {
        let mut sizes = rows
            .iter()
            .filter_map(|&row| Some((self.sizes.of(row)?, row)));
        let Some((size, first)) = sizes.next() else {
            return Ok(1);
        };
        match sizes.find(|&(other, _)| other != size) {
            None => Ok(size),
            Some((other, row)) => Err(self.files.place(row).error(format!(
                "unit {} has the size {other} here and {size} in {}; give units with different \
                 histories different names or, if each row is about units of its own, set [log] \
                 kind = \"lives\"",
                quoted(name),
                self.files.place(first)
            ))),
        }
    }

    /// Leaves in `rows` what a timeline takes, and gives the reading from which they are recorded.
    ///
    /// `first` is the earliest row of the name in any table of events.
    fn history(
        &mut self,
        name: &str,
        rows: &mut Vec<Row>,
        clock: Clock,
        first: Option<Row>,
        is_assumed: &mut bool,
    ) -> Result<Option<f64>, Error> {
        let mut from = self.records_begin(rows).filter(|_| clock == Clock::Date);
        let default = rows
            .iter()
            .find_map(|&row| Some((self.files.of(row).installed?, row)));
        let (mut present, mut retired) = (None, None);
        for row in std::mem::take(rows) {
            let file = self.files.of(row);
            match (row.kind(), file.is_register) {
                (Kind::Listed, _) => {}
                (Kind::Install | Kind::InstallYear, true) if clock != Clock::Date => {}
                (Kind::PresentAge, _) => {
                    let fits =
                        file.clock == clock || file.clock == Clock::Age && clock != Clock::Meter;
                    if let Some(first) = first.filter(|_| !fits) {
                        return Err(two_clocks(name, (row, file.clock), first, self.files));
                    }
                    present = Some(row);
                }
                (Kind::Entry | Kind::Retired, true) if file.is_dated != (clock == Clock::Date) => {
                    return Err(two_clocks(
                        name,
                        (row, Clock::Date),
                        first.unwrap_or(row),
                        self.files,
                    ));
                }
                (Kind::Entry, true) => {
                    from = Some(from.map_or(row.value, |from| from.max(row.value)))
                }
                (Kind::Retired, true) => retired = Some(row),
                _ => rows.push(row),
            }
        }
        self.end_at_last_row(rows, clock);
        if clock == Clock::Date {
            rows.extend(retired.take());
            let installing = Installing {
                name,
                present: present.take(),
                default,
                first,
                calendar: self.calendar,
            };
            *is_assumed |= installing.install(rows, self.files)?;
        }
        if self.of_parts {
            parts::renew(rows, clock, self.files);
        }
        if clock == Clock::Interval && !rows.is_empty() {
            let (first, length) = (rows[0], add_up(rows).len());
            rows.truncate(length);
            // Its intervals have passed, but all its rows are ignored.
            rows.extend((length == 0).then(|| Row::new(0, 0.0, Kind::Running, first.position())));
        }
        windows::merge(name, rows, clock, self.files)?;
        // What a register says is of the unit that runs now, so it comes last.
        rows.extend(retired.or(present.map(|row| row.as_kind(Kind::Running))));
        Ok(from)
    }

    /// When the records of the tables that a unit has rows in begin. A unit that is only listed is
    /// recorded from when any of them is.
    fn records_begin(&self, rows: &[Row]) -> Option<f64> {
        let own = rows.iter().map(|&row| self.files.of(row));
        let has_events = own.clone().any(|file| !file.is_register);
        let others = self.files.0.iter().filter(|_| !has_events);
        let logs = own.clone().chain(others).filter(|file| !file.is_register);
        let begin = logs
            .map(|file| file.records_begin.unwrap_or(f64::NEG_INFINITY))
            .reduce(f64::min);
        let listed = own
            .filter(|file| file.is_register)
            .filter_map(|file| file.records_begin);
        begin
            .filter(|begin| begin.is_finite())
            .or_else(|| listed.reduce(f64::min))
    }

    /// Makes the last failure the end, in tables whose mapping says so.
    fn end_at_last_row(&mut self, rows: &mut [Row], clock: Clock) {
        let is_renewed = self.of_parts || rows.iter().any(|row| row.kind() == Kind::Replacement);
        let in_file_order = clock == Clock::Interval || clock == Clock::Age && is_renewed;
        let own = rows
            .iter_mut()
            .filter(|row| self.files.of(**row).last_row_ends && row.kind() > Kind::Entry);
        let key = |row: &Row| if in_file_order { 0.0 } else { row.value };
        let last = own.max_by(|a, b| key(a).total_cmp(&key(b)));
        if let Some(last) = last.filter(|row| row.kind() == Kind::Failure) {
            *last = last.as_kind(Kind::End);
            self.files.reading(*last).failures -= 1;
        }
    }

    /// Adds `size` units with these rows.
    fn add(&mut self, name: &str, rows: &[Row], size: u32, joined: Joined) -> Result<(), Error> {
        if self.out.rows.len() + rows.len() * size as usize > self.most_rows {
            return Err(self.files.place(rows[0]).error(format!(
                "sizes and groups take the log past the limit of {} more units; check [log] columns",
                limits::ADDED_UNITS
            )));
        }
        for &row in rows.iter().filter(|row| row.kind() == Kind::Failure) {
            let failures = &mut self.files.reading(row).failures;
            *failures = (*failures + u64::from(size)).saturating_sub(1);
        }
        let group = joined
            .group
            .map_or(NO_GROUP, |group| &self.group_names[group as usize]);
        for copy in 1..=size {
            let numbered = (copy > 1).then(|| format!("{name} ({copy})"));
            let short = numbered.as_deref().unwrap_or(name);
            let unit = match self.splitter.has_components() {
                true => self.out.names.push(&format!("{short} / {group}")),
                false => self.out.names.push(short),
            };
            if !self.group_names.is_empty() {
                self.out.short_names.push(short);
            }
            let renumbered = rows
                .iter()
                .map(|row| Row::new(unit, row.value, row.kind(), row.position()));
            self.out.rows.extend(renumbered);
            self.out.units.push(joined);
        }
        Ok(())
    }
}
