//! Follows every unit through its rows, block by block and on all cores.

use rayon::prelude::*;

use super::{
    Calendar,
    grouping::{by_block, for_each_unit},
    join::Joined,
    rows::{Files, Row},
    timeline::{Output, Timeline},
};
use crate::{
    Error,
    input::log::{
        cell::date,
        history::{Block, Unit},
        kind::{Clock, Kind},
        names::Names,
        printable::quoted,
    },
};

/// What is the same for all blocks.
pub(super) struct Fleet<'a> {
    pub(super) names: &'a Names,
    pub(super) files: &'a Files,
    pub(super) calendar: Calendar,
    /// One for each unit, or none if the rows needed no join.
    pub(super) joined: &'a [Joined],
}

/// What blocks add to the facts about the whole log.
#[derive(Default)]
pub(super) struct Notes {
    pub(super) units_in_files: UnitCounts,
    /// The first of each block.
    pub(super) maintenances: Vec<Row>,
    pub(super) failures: u64,
    pub(super) dead_on_arrival: Vec<Row>,
    pub(super) before_records: Vec<Row>,
    pub(super) start_at_first_failure: Option<Row>,
    pub(super) restarts: Restarts,
}

impl Notes {
    fn add(&mut self, later: Self) {
        self.units_in_files.0.extend(later.units_in_files.0);
        self.maintenances.extend(later.maintenances);
        self.failures += later.failures;
        self.dead_on_arrival.extend(later.dead_on_arrival);
        self.before_records.extend(later.before_records);
        self.start_at_first_failure = self.start_at_first_failure.or(later.start_at_first_failure);
        self.restarts.seen |= later.restarts.seen;
        self.restarts.runs_on += later.restarts.runs_on;
        self.restarts.first = self.restarts.first.or(later.restarts.first);
    }
}

/// The index of a file, and a number of units that it names. A file may stand here more than once.
#[derive(Default)]
pub(super) struct UnitCounts(Vec<(usize, u64)>);

impl UnitCounts {
    /// Counts a unit, whose `rows` are in file order, in each file that names it. It gives the
    /// clock that its tables of events share, if it is in any.
    pub(super) fn count(
        &mut self,
        name: &str,
        rows: &[Row],
        files: &Files,
    ) -> Result<Option<Clock>, Error> {
        let (mut first, mut rest) = (None::<Row>, rows);
        while let Some(&row) = rest.first() {
            let index = files.index_of(row);
            let file = &files.0[index];
            if !file.is_register {
                let first = *first.get_or_insert(row);
                if first.position() != row.position() && file.clock != files.of(first).clock {
                    return Err(two_clocks(name, (row, file.clock), first, files));
                }
            }
            match self.0.last_mut() {
                Some((latest, units)) if *latest == index => *units += 1,
                _ => self.0.push((index, 1)),
            }
            let end = files.0.get(index + 1).map_or(u32::MAX, |next| next.offset);
            rest = &rest[rest.partition_point(|row| row.position() <= end)..];
        }
        Ok(first.map(|row| files.of(row).clock))
    }

    pub(super) fn add_to(self, files: &mut Files) {
        for (index, units) in self.0 {
            files.0[index].reading.units += units;
        }
    }
}

/// Refuses a `row` on one clock, where the unit's `other` row is on another.
pub(super) fn two_clocks(
    name: &str,
    (row, clock): (Row, Clock),
    other: Row,
    files: &Files,
) -> Error {
    files.place(row).error(format!(
        "unit {} is kept by {} here and by {} in {}; keep it one way, or give two units two names",
        quoted(name),
        clock.name(),
        files.of(other).clock.name(),
        files.place(other)
    ))
}

impl Fleet<'_> {
    pub(super) fn follow(&self, rows: &mut Vec<Row>) -> Result<(Vec<Block>, Notes), Error> {
        let follow = |block: &mut &mut [Row]| self.follow_block(block);
        let followed: Vec<_> = match &mut by_block(rows, self.names.len())[..] {
            few @ ([] | [_]) => few.iter_mut().map(follow).collect(),
            many => many.par_iter_mut().with_max_len(1).map(follow).collect(),
        };
        let (mut blocks, mut notes) = (Vec::new(), Notes::default());
        for outcome in followed {
            let (block, later) = outcome?;
            blocks.push(block);
            notes.add(later);
        }
        Ok((blocks, notes))
    }

    /// Follows each unit of a block, whose `rows` are in file order.
    fn follow_block(&self, rows: &mut [Row]) -> Result<(Block, Notes), Error> {
        let (mut out, mut units, mut notes) = (Output::default(), Vec::new(), Notes::default());
        out.events.reserve(rows.len());
        let maintenance = rows.iter().find(|row| row.kind() == Kind::Maintenance);
        notes.maintenances.extend(maintenance);
        for_each_unit(rows, |mut own| {
            let name = self.names.get(own[0].unit);
            let (clock, from) = match self.joined.get(own[0].unit as usize) {
                Some(joined) => (joined.clock, joined.recorded_from),
                None => {
                    let clock = notes.units_in_files.count(name, own, self.files)?;
                    if clock == Some(Clock::Interval) {
                        own = add_up(own);
                    }
                    (clock.unwrap_or_default(), None)
                }
            };
            if clock == Clock::Age {
                notes.restarts.note(own);
            }
            let (first_event, scale) = (out.events.len(), self.calendar.seconds_per_age);
            let mut timeline =
                Timeline::new(name, clock, scale, self.files, &mut out).recorded_from(from);
            timeline.follow(own)?;
            let as_of = self.calendar.as_of.filter(|_| clock == Clock::Date);
            if let Some(as_of) = as_of {
                carry(&mut timeline, own, as_of)?;
            }
            let ending = timeline.finish(first_event);
            units.push(Unit {
                events_end: out.events.len() as u32,
                births_end: out.births.len() as u32,
                lacks_end_row: !ending.is_stated && as_of.is_none(),
                is_retired: ending.is_retired,
            });
            Ok::<_, Error>(())
        })?;
        notes.failures = out.failures;
        notes.dead_on_arrival = out.dead_on_arrival;
        notes.before_records = out.before_records;
        notes.start_at_first_failure = out.start_at_first_failure;
        let block = Block {
            units,
            events: out.events,
            births: out.births,
        };
        Ok((block, notes))
    }
}

/// Turns intervals into ages. An ignored row is dropped only now, as its interval has passed too.
pub(super) fn add_up(rows: &mut [Row]) -> &mut [Row] {
    let (mut age, mut kept) = (0.0, 0);
    for index in 0..rows.len() {
        let mut row = rows[index];
        row.value += age;
        age = if row.kind() == Kind::Replacement {
            0.0
        } else {
            row.value
        };
        rows[kept] = row;
        kept += usize::from(row.kind() != Kind::Ignore);
    }
    &mut rows[..kept]
}

/// Carries a unit, whose rows are sorted, to `as_of`. Its last row may be later on the same day.
fn carry(timeline: &mut Timeline<'_>, rows: &[Row], as_of: f64) -> Result<(), Error> {
    let day = |moment: f64| (moment / date::DAY).floor();
    if let Some(&last) = rows.last()
        && day(last.value) > day(as_of)
    {
        return Err(timeline.refuse(
            last,
            format!(
                "is later than --as-of {}; give a date on or after the log's last",
                date::iso(as_of)
            ),
        ));
    }
    timeline.carry_to(as_of);
    Ok(())
}

/// Whether ages go back after a replacement. If they never do, they may not be ages.
#[derive(Default)]
pub(crate) struct Restarts {
    seen: bool,
    /// The rows whose age is higher than that of the replacement before them.
    runs_on: u64,
    first: Option<Row>,
}

impl Restarts {
    fn note(&mut self, rows: &[Row]) {
        for &[before, row] in rows.array_windows() {
            if before.kind() == Kind::Replacement {
                self.seen |= row.value < before.value;
                self.runs_on += u64::from(row.value > before.value);
                self.first = self.first.or((row.value > before.value).then_some(row));
            }
        }
    }

    /// If ages never go back, how often they run on, and the first row at which they do.
    pub(crate) fn never(&self) -> Option<(u64, Row)> {
        Some((self.runs_on, self.first.filter(|_| !self.seen)?))
    }
}
