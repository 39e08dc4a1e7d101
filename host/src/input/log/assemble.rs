//! The rows of all files to a log: unit by unit, with the checks that need the whole of it.

use std::{
    collections::HashMap,
    hash::{BuildHasher, Hash, Hasher},
};

use foldhash::quality::FixedState;
use rayon::prelude::*;

use super::{
    cell::date,
    grouping::{by_block, for_each_unit},
    history::{Block, Log, Unit},
    kind::{Clock, Kind},
    names::Names,
    place::{Place, file_error},
    printable::{printable, quoted},
    reading::Reason,
    rows::{Files, Row, Rows},
    timeline::{Output, Timeline},
};
use crate::Error;

/// How dates become ages.
#[derive(Clone, Copy, Default)]
pub(super) struct Calendar {
    pub(super) seconds_per_age: f64,
    /// The moment that dated units are carried to.
    pub(super) as_of: Option<f64>,
}

pub(super) fn assemble(read: Rows, calendar: Calendar) -> Result<Log, Error> {
    let Rows {
        mut rows,
        mut files,
        measure,
        ..
    } = read;
    let names = { read.roll }.names;
    check_no_file_is_a_copy(&rows, &files)?;
    check_replacements_are_units(&rows, &files)?;

    let follow = |block: &mut &mut [Row]| follow_block(block, &names, &files, calendar);
    let followed: Vec<_> = match &mut by_block(&mut rows, names.len())[..] {
        few @ ([] | [_]) => few.iter_mut().map(follow).collect(),
        many => many.par_iter_mut().with_max_len(1).map(follow).collect(),
    };
    let (mut blocks, mut notes) = (Vec::new(), Notes::default());
    for outcome in followed {
        let (block, later) = outcome?;
        blocks.push(block);
        notes.add(later);
    }
    notes.restarts.check(&files)?;
    for (index, units) in notes.units_in_files {
        files.0[index].reading.units += units;
    }
    let first_maintenance = notes.maintenances.iter().min_by_key(|row| row.position());

    Ok(Log {
        names,
        blocks,
        seconds_per_age: calendar.seconds_per_age,
        measure,
        first_maintenance: first_maintenance.map(|&row| files.place(row)),
        dead_on_arrival: leave_out_dead(&notes.dead_on_arrival, &mut files),
        readings: files.0.into_iter().map(|file| file.reading).collect(),
    })
}

/// What blocks add to the facts about the whole log.
#[derive(Default)]
struct Notes {
    /// The index of a file, and a number of units that it names.
    units_in_files: Vec<(usize, u64)>,
    /// The first of each block.
    maintenances: Vec<Row>,
    dead_on_arrival: Vec<Row>,
    restarts: Restarts,
}

impl Notes {
    fn add(&mut self, later: Self) {
        self.units_in_files.extend(later.units_in_files);
        self.maintenances.extend(later.maintenances);
        self.dead_on_arrival.extend(later.dead_on_arrival);
        self.restarts.seen |= later.restarts.seen;
        self.restarts.runs_on = self.restarts.runs_on.or(later.restarts.runs_on);
    }

    fn count_unit_in(&mut self, file: usize) {
        match self.units_in_files.last_mut() {
            Some((index, units)) if *index == file => *units += 1,
            _ => self.units_in_files.push((file, 1)),
        }
    }
}

/// Follows each unit of a block, whose `rows` are in file order.
fn follow_block(
    rows: &mut [Row],
    names: &Names,
    files: &Files,
    calendar: Calendar,
) -> Result<(Block, Notes), Error> {
    let (mut out, mut units, mut notes) = (Output::default(), Vec::new(), Notes::default());
    out.events.reserve(rows.len());
    let maintenance = rows.iter().find(|row| row.kind() == Kind::Maintenance);
    notes.maintenances.extend(maintenance);
    for_each_unit(rows, |mut own| {
        let name = names.get(own[0].unit);
        let clock = count_in_files(name, own, files, &mut notes)?;
        match clock {
            Clock::Interval => own = add_up(own),
            Clock::Age => notes.restarts.note(own),
            Clock::Meter | Clock::Date => {}
        }
        let mut timeline = Timeline::new(name, clock, calendar.seconds_per_age, files, &mut out);
        timeline.follow(own)?;
        let as_of = calendar.as_of.filter(|_| clock == Clock::Date);
        if let Some(as_of) = as_of {
            carry(&mut timeline, own, as_of)?;
        }
        let has_end = timeline.finish() || as_of.is_some();
        units.push(Unit {
            events_end: out.events.len() as u32,
            births_end: out.births.len() as u32,
            lacks_end_row: !has_end,
        });
        Ok::<_, Error>(())
    })?;
    notes.dead_on_arrival = out.dead_on_arrival;
    let block = Block {
        units,
        events: out.events,
        births: out.births,
    };
    Ok((block, notes))
}

/// Counts a unit in each file that names it, and gives the clock that those files share.
fn count_in_files(
    name: &str,
    rows: &[Row],
    files: &Files,
    notes: &mut Notes,
) -> Result<Clock, Error> {
    let clock = files.of(rows[0]).clock;
    let mut rest = rows;
    while let Some(&row) = rest.first() {
        let index = files.index_of(row);
        if files.0[index].clock != clock {
            return Err(files.place(row).error(format!(
                "unit {} is kept by {} here and by {} in {}; keep it one way, or give two \
                 units two names",
                quoted(name),
                files.0[index].clock.name(),
                clock.name(),
                files.place(rows[0])
            )));
        }
        notes.count_unit_in(index);
        let end = files.0.get(index + 1).map_or(u32::MAX, |next| next.offset);
        rest = &rest[rest.partition_point(|row| row.position() <= end)..];
    }
    Ok(clock)
}

/// Turns intervals into ages. An ignored row is dropped only now, as its interval has passed too.
fn add_up(rows: &mut [Row]) -> &mut [Row] {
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

/// Refuses a file with the very rows of another, which would count everything twice.
fn check_no_file_is_a_copy(rows: &[Row], files: &Files) -> Result<(), Error> {
    if files.0.len() < 2 {
        return Ok(());
    }
    let mut seen = HashMap::new();
    for own in rows.chunk_by(|&a, &b| files.index_of(a) == files.index_of(b)) {
        let file = files.of(own[0]);
        // Two machines' lists can be alike by chance only if they are very short.
        let is_list = !file.has_unit_column && own.len() > 2;
        let mut digest = FixedState::default().build_hasher();
        for row in own {
            let unit = if is_list { u32::MAX } else { row.unit };
            (unit, row.value.to_bits(), row.kind() as u8).hash(&mut digest);
        }
        if let Some(first) = seen.insert(digest.finish(), &file.reading.file) {
            return Err(file_error(
                &file.reading.file,
                format!(
                    "has the same rows as {}, which would count twice; give only one of them",
                    printable(first)
                ),
            ));
        }
    }
    Ok(())
}

/// In a log without one failure, "replacement" is likely to be what its keeper calls a repair.
fn check_replacements_are_units(rows: &[Row], files: &Files) -> Result<(), Error> {
    if files.0.iter().any(|file| file.reading.failures > 0) {
        return Ok(());
    }
    for file in &files.0 {
        if let Some((word, line)) = &file.assumed_replacement {
            if ends_younger_than_replaced(rows, files) {
                break;
            }
            let word = quoted(word);
            return Err(Place::new(&file.reading.file, *line).error(format!(
                "the log has replacements but no failure: does {word} mean a part or the whole \
                 unit? For a part, which is a repair, set [log] events = {{ {word} = \"failure\" \
                 }}; for the whole unit, events = {{ {word} = \"replacement\" }}"
            )));
        }
    }
    Ok(())
}

/// Whether some unit ends at a lower age than it was replaced at, which a new part cannot explain.
fn ends_younger_than_replaced(rows: &[Row], files: &Files) -> bool {
    let mut replaced_at = HashMap::new();
    let mut aged = rows
        .iter()
        .filter(|&&row| files.of(row).clock == Clock::Age);
    aged.any(|row| match row.kind() {
        Kind::Replacement => {
            let oldest = replaced_at.entry(row.unit).or_insert(row.value);
            *oldest = row.value.max(*oldest);
            false
        }
        Kind::End | Kind::Retired => replaced_at
            .get(&row.unit)
            .is_some_and(|&age| row.value < age),
        _ => false,
    })
}

/// Whether ages go back after a replacement. If they never do, they may not be ages.
#[derive(Default)]
struct Restarts {
    seen: bool,
    /// The first row whose age runs on from the replacement before it.
    runs_on: Option<Row>,
}

impl Restarts {
    fn note(&mut self, rows: &[Row]) {
        for &[before, row] in rows.array_windows() {
            if before.kind() == Kind::Replacement {
                self.seen |= row.value < before.value;
                self.runs_on = self.runs_on.or((row.value > before.value).then_some(row));
            }
        }
    }

    fn check(&self, files: &Files) -> Result<(), Error> {
        let Some(row) = self.runs_on.filter(|_| !self.seen) else {
            return Ok(());
        };
        let file = files.of(row);
        let (Some(header), Some((word, _))) = (&file.vague_header, &file.assumed_replacement)
        else {
            return Ok(());
        };
        let (header, word) = (quoted(header), quoted(word));
        Err(files.place(row).error(format!(
            "{header} runs on to {} after a replacement, and never starts again. If it is a \
             meter, set [log] columns = {{ meter = {header} }}; if it is the new unit's age, \
             columns = {{ age = {header} }}; if only a part was replaced, events = {{ {word} = \
             \"failure\" }}",
            row.value
        )))
    }
}

/// Notes failures at age 0 in their files' readings, and gives their number and the first.
fn leave_out_dead(dead: &[Row], files: &mut Files) -> Option<(u64, Place)> {
    for &row in dead {
        let index = files.index_of(row);
        let file = &mut files.0[index];
        file.reading.failures -= 1;
        file.reading
            .leave_out(Reason::DeadOnArrival, row.position() - file.offset);
    }
    let first = dead.iter().min_by_key(|row| row.position())?;
    Some((dead.len() as u64, files.place(*first)))
}
