//! A log once it is read: what happened to each unit.

use std::fmt;

use rayon::prelude::*;
use wearout_core::Event;

use super::{
    cell::{
        date,
        measure::{Agreement, Measure},
    },
    detect::ambiguity::Doubt,
    names::Names,
    place::Place,
    reading::Reading,
};
use crate::Error;

/// Units in a block: few enough to stay in the cache, and enough to be worth a thread's while.
pub(super) const BLOCK: usize = 2048;

/// With fewer events than this, threads cost more than they save.
const LARGE: usize = 20_000;

/// The histories of a fleet's units, checked and in order. The default is no log at all.
///
/// ```
/// use wearout::{Log, LogOptions};
/// use wearout_core::Event;
///
/// let text = "Pump;Hours;Status\nP1;1900;censored\nP1;910,5;repair\n";
/// let log = Log::parse("pumps.csv", text.as_bytes(), &LogOptions::default())?;
/// let pump = log.units().next().unwrap();
/// assert_eq!(pump.name(), "P1");
/// assert_eq!(pump.events(), [Event::Failure(910.5), Event::Age(1900.0)]);
/// # Ok::<(), wearout::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Log {
    pub(super) names: Names,
    /// A unit for each name, [`BLOCK`] of them in each block but the last.
    pub(super) blocks: Vec<Block>,
    /// Seconds in a unit of age, if any file is dated.
    pub(super) seconds_per_age: f64,
    /// What the ages were said to be counted in.
    pub(super) measure: Agreement,
    pub(super) dead_on_arrival: Option<(u64, Place)>,
    pub(super) first_maintenance: Option<Place>,
    pub(super) readings: Vec<Reading>,
    pub(super) uncounted: super::Uncounted,
    /// Among the events of all units.
    pub(super) failures: u64,
    /// None of them is a refusal.
    pub(super) doubts: Vec<Doubt>,
    /// Each value of the group column, with the log of its units.
    pub(super) groups: Vec<(String, Log)>,
}

/// What happened to some consecutive units.
#[derive(Clone, Debug, Default)]
pub(super) struct Block {
    pub(super) units: Vec<Unit>,
    /// Unit after unit.
    pub(super) events: Vec<Event<f64>>,
    /// When each life of each dated unit began, in seconds since 1970; unit after unit.
    pub(super) births: Vec<f64>,
}

/// Where a unit's share of its block ends. It begins where that of the unit before it ends.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Unit {
    pub(super) events_end: u32,
    pub(super) births_end: u32,
    pub(super) lacks_end_row: bool,
    /// Whether it is out of service, with no new unit in its place.
    pub(super) is_retired: bool,
}

impl Log {
    /// Every unit, in the order in which the files first name them.
    pub fn units(&self) -> impl ExactSizeIterator<Item = History<'_>> + Clone {
        (0..self.names.len() as u32).map(|number| History { log: self, number })
    }

    /// Each value of the column `group` with the log of its units, in the order of their names.
    ///
    /// There are none unless `[log] columns` names such a column.
    pub fn groups(&self) -> impl ExactSizeIterator<Item = (&str, &Log)> + Clone {
        self.groups.iter().map(|(name, log)| (name.as_str(), log))
    }

    /// The log of some units, each given by its number and the name that it is to have.
    pub(super) fn part<'n>(&self, units: impl Iterator<Item = (u32, &'n str)>) -> Self {
        let mut part = Self {
            seconds_per_age: self.seconds_per_age,
            measure: self.measure.clone(),
            first_maintenance: self.first_maintenance.clone(),
            readings: self.readings.clone(),
            ..Self::default()
        };
        for (number, name) in units {
            let history = History { log: self, number };
            let index = part.names.push(name) as usize / BLOCK;
            part.blocks.resize_with(index + 1, Block::default);
            let block = &mut part.blocks[index];
            block.events.extend(history.events());
            block.births.extend(history.births());
            block.units.push(Unit {
                events_end: block.events.len() as u32,
                births_end: block.births.len() as u32,
                ..history.unit()
            });
            let is_failure = |event: &&Event<f64>| matches!(event, Event::Failure(_));
            part.failures += history.events().iter().filter(is_failure).count() as u64;
        }
        part
    }

    /// What `each` makes of every unit, in order. A large fleet is shared out among threads.
    pub(crate) fn map_units<T: Send>(&self, each: impl Fn(History<'_>) -> T + Sync) -> Vec<T> {
        if !self.is_large() {
            return self.units().map(each).collect();
        }
        let numbers = (0..self.names.len() as u32).into_par_iter();
        let units = numbers.map(|number| History { log: self, number });
        units.with_max_len(BLOCK).map(&each).collect()
    }

    /// Does two jobs on the log: side by side if it is large, and otherwise on this thread.
    pub(crate) fn both<A: Send, B: Send>(
        &self,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if self.is_large() {
            rayon::join(first, second)
        } else {
            (first(), second())
        }
    }

    /// The events of all units.
    pub(crate) fn event_count(&self) -> usize {
        self.blocks.iter().map(|block| block.events.len()).sum()
    }

    /// The failures among them.
    pub(crate) fn failure_count(&self) -> u64 {
        self.failures
    }

    fn is_large(&self) -> bool {
        self.event_count() >= LARGE
    }

    /// The units whose observation was taken to end at their last event, for want of an `end` row.
    pub(crate) fn units_without_end(&self) -> impl Iterator<Item = History<'_>> {
        self.units().filter(|history| history.unit().lacks_end_row)
    }

    /// How the user can say until when the [units without an end](Self::units_without_end) ran.
    pub(crate) fn end_remedy(&self) -> &'static str {
        if self.seconds_per_age > 0.0 {
            "Give the date of the export with --as-of."
        } else if self.readings.iter().any(Reading::has_only_failures) {
            "Add an end row at each unit's present age or, if each unit's last time is that age \
             and no failure, set [log] last_row = \"end\"."
        } else {
            "Add an end row at each unit's present age."
        }
    }

    /// The questions about the files whose answers could change the advice.
    pub(crate) fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }

    /// How many failures at age 0 were left out, and where the first stands.
    pub(crate) fn dead_on_arrival(&self) -> Option<(u64, &Place)> {
        let (count, first) = self.dead_on_arrival.as_ref()?;
        Some((*count, first))
    }

    /// Where the first maintenance row stands.
    pub(crate) fn first_maintenance(&self) -> Option<&Place> {
        self.first_maintenance.as_ref()
    }

    /// How each file was understood: its columns, its event words and what was left out.
    pub fn readings(&self) -> &[Reading] {
        &self.readings
    }

    /// Refuses to serve a configuration whose `time_unit` is not what the ages were read in.
    pub(crate) fn check_time_unit(&self, label: Option<&str>) -> Result<(), Error> {
        let wanted = label.and_then(Measure::of_label);
        match wanted.and_then(|wanted| Some((wanted, self.measure.other_than(wanted)?))) {
            Some((wanted, own)) => Err(Error::input(format!(
                "the log's ages are in {own}, but time_unit is {wanted}; read the log with the \
                 configuration's log_options(), or give the configuration's ages in {own}"
            ))),
            None => Ok(()),
        }
    }
}

/// What happened under one name in a [`Log`]: to a unit, and to each that replaced it.
#[derive(Clone, Copy)]
pub struct History<'a> {
    log: &'a Log,
    number: u32,
}

impl<'a> History<'a> {
    /// The name in the unit column or, without such a column, that of the file.
    ///
    /// It is text from outside: escape it for wherever it is shown.
    pub fn name(&self) -> &'a str {
        self.log.names.get(self.number)
    }

    /// The events of all its lives, in the order in which the core takes them. There is at least one.
    ///
    /// An `end` row is an [`Event::Age`], and a `retired` row an [`Event::Replacement`] that nothing
    /// follows. Failures at age 0 are left out.
    #[inline]
    pub fn events(&self) -> &'a [Event<f64>] {
        &self.block().events[self.before().events_end as usize..self.unit().events_end as usize]
    }

    /// Whether a unit still runs under this name. After a replacement, that is the new one at age 0.
    ///
    /// It is false for a unit that was retired, and for one that failed in a life table.
    pub fn is_running(&self) -> bool {
        !self.unit().is_retired
    }

    /// Each life's birth, in seconds since 1970, and its events. There are none without dates.
    pub(super) fn dated_lives(&self) -> impl Iterator<Item = (f64, &'a [Event<f64>])> + use<'a> {
        let is_last = |event: &Event<f64>| matches!(event, Event::Replacement(_));
        let births = self.births().iter().copied();
        births.zip(self.events().split_inclusive(is_last))
    }

    /// The date, as `2024-01-31`, on which the present life reaches `age`.
    ///
    /// There is none without dates in the log, or past the year 9999.
    pub(crate) fn date_at(&self, age: f64) -> Option<String> {
        date::iso_date(self.moment(*self.births().last()?, age))
    }

    /// When each of the [`events`](Self::events) happened, in seconds since 1970, if it is dated.
    ///
    /// They never decrease, so a stable sort by them puts a fleet's events in calendar order.
    pub(crate) fn moments(&self) -> Option<impl Iterator<Item = f64> + use<'a>> {
        let (history, births) = (*self, self.births());
        let moments = self.dated_lives().flat_map(move |(birth, life)| {
            life.iter()
                .map(move |event| history.moment(birth, event.age()))
        });
        (!births.is_empty()).then_some(moments)
    }

    /// To the millisecond, so that rounding cannot turn a midnight into the day before.
    fn moment(&self, birth: f64, age: f64) -> f64 {
        ((birth + age * self.log.seconds_per_age) * 1e3).round() / 1e3
    }

    fn births(&self) -> &'a [f64] {
        &self.block().births[self.before().births_end as usize..self.unit().births_end as usize]
    }

    #[inline]
    fn block(&self) -> &'a Block {
        &self.log.blocks[self.number as usize / BLOCK]
    }

    #[inline]
    fn unit(&self) -> Unit {
        self.block().units[self.number as usize % BLOCK]
    }

    #[inline]
    fn before(&self) -> Unit {
        let before = (self.number as usize % BLOCK).checked_sub(1);
        before.map_or_else(Unit::default, |index| self.block().units[index])
    }
}

impl fmt::Debug for History<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("History")
            .field("name", &self.name())
            .field("events", &self.events())
            .finish()
    }
}
