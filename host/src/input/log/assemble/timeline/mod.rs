//! One unit's rows to its events: their order and their ages.

mod refusals;

use wearout_core::Event;

use super::rows::{Files, Row};
use crate::{
    Error,
    input::log::{
        kind::{Clock, Kind},
        limits,
    },
};

/// What the timelines of all units write to.
#[derive(Default)]
pub(super) struct Output {
    pub(super) events: Vec<Event<f64>>,
    /// When each life of each dated unit began.
    pub(super) births: Vec<f64>,
    pub(super) failures: u64,
    pub(super) dead_on_arrival: Vec<Row>,
    /// Failures that are dated before the records begin.
    pub(super) before_records: Vec<Row>,
    /// The first start that stands with a life's first failure, and so cuts off the time before it.
    pub(super) start_at_first_failure: Option<Row>,
}

/// How a unit's rows end.
pub(super) struct Ending {
    /// Whether the last says how long the unit was observed.
    pub(super) is_stated: bool,
    pub(super) is_retired: bool,
}

#[derive(Clone, Copy)]
enum State {
    /// No row has been seen.
    Unseen,
    /// The previous row was a replacement.
    Replaced,
    /// Observed up to this row and onward.
    Observed(Row),
    /// Not observed since this row.
    Ended(Row),
    /// Out of service for good since this row.
    Retired(Row),
}

/// Follows one name through its rows.
pub(super) struct Timeline<'a> {
    name: &'a str,
    clock: Clock,
    /// Ticks of the clock in a unit of age.
    scale: f64,
    files: &'a Files,
    out: &'a mut Output,
    state: State,
    /// The clock's reading at age 0 of the present life.
    birth: f64,
    /// Whether the present life has an event yet.
    has_event: bool,
    /// The clock's reading at which the records begin, until a row has reached it.
    awaited: Option<f64>,
}

impl<'a> Timeline<'a> {
    pub(super) fn new(
        name: &'a str,
        clock: Clock,
        seconds_per_age: f64,
        files: &'a Files,
        out: &'a mut Output,
    ) -> Self {
        Self {
            name,
            clock,
            scale: if clock == Clock::Date {
                seconds_per_age
            } else {
                1.0
            },
            files,
            out,
            state: State::Unseen,
            birth: 0.0,
            has_event: false,
            awaited: None,
        }
    }

    /// Takes the unit to be observed only from this reading of its clock on, if there is one.
    pub(super) fn recorded_from(mut self, from: Option<f64>) -> Self {
        self.awaited = from;
        self
    }

    /// Takes all of the unit's rows, in file order. Intervals have been added up to ages.
    pub(super) fn follow(&mut self, rows: &mut [Row]) -> Result<(), Error> {
        let is_replacement = |row: &Row| row.kind() == Kind::Replacement;
        match self.clock {
            Clock::Meter | Clock::Date => return self.follow_sorted(rows),
            Clock::Age if !rows.iter().any(is_replacement) => return self.follow_sorted(rows),
            Clock::Age => keep_failures_with_their_replacement(rows),
            Clock::Interval => {}
        }
        for life in rows.split_inclusive_mut(is_replacement) {
            if let Some(&[before, row]) = life.array_windows().find(|[a, b]| b.value < a.value) {
                return Err(self.refuse(
                    row,
                    format!(
                        "comes after its {}; the ages of a unit that has replacements are taken in \
                     file order, so list its rows oldest first, with a replacement row wherever \
                     a new unit begins",
                        self.cite(before)
                    ),
                ));
            }
            self.follow_sorted(life)?;
        }
        Ok(())
    }

    /// Takes the unit to have run on until `moment`, unless it was retired.
    pub(super) fn carry_to(&mut self, moment: f64) {
        let latest = match self.state {
            State::Observed(row) | State::Ended(row) => row.value,
            State::Unseen | State::Replaced => self.birth,
            State::Retired(_) => return,
        };
        self.awaited = self.awaited.map(|from| from.min(moment).max(latest));
        self.begin_records();
        if moment > latest || !self.has_event {
            self.push(Event::Age(self.age_at(moment.max(latest))));
        }
    }

    /// Closes the timeline, whose events began at this index of the output.
    pub(super) fn finish(mut self, first_event: usize) -> Ending {
        self.begin_records();
        match self.state {
            _ if self.has_event => {}
            // The new unit has no event yet, but it has a birthday.
            State::Replaced if self.out.events.len() > first_event => {
                self.out
                    .births
                    .extend((self.clock == Clock::Date).then_some(self.birth));
            }
            _ => self.push(Event::Age(0.0)),
        }
        Ending {
            is_stated: match self.state {
                State::Observed(row) => matches!(row.kind(), Kind::Running | Kind::End),
                _ => true,
            },
            is_retired: matches!(self.state, State::Retired(_)),
        }
    }

    /// Begins the observation of a unit that is older than the records.
    fn begin_records(&mut self) {
        if let Some(from) = self.awaited.take().filter(|&from| from > self.birth) {
            self.push(Event::Start(self.age_at(from)));
        }
    }

    /// Takes a row from before the records begin. It can tell the unit's age, but nothing of its wear.
    #[cold]
    fn take_unrecorded(&mut self, row: Row, age: f64) {
        let unobserved = |timeline: &mut Self, event| {
            timeline.push(Event::Start(age));
            timeline.push(event);
        };
        match row.kind() {
            Kind::Failure => self.out.before_records.push(row),
            Kind::Maintenance => unobserved(self, Event::Maintenance(age)),
            Kind::Retired => {
                unobserved(self, Event::Replacement(age));
                (self.state, self.awaited) = (State::Retired(row), None);
            }
            Kind::Replacement => {
                if self.has_event {
                    unobserved(self, Event::Replacement(age));
                }
                self.awaited = self.awaited.filter(|_| !self.restarts());
                self.renew(row);
            }
            _ => {}
        }
    }

    fn renew(&mut self, row: Row) {
        self.birth = if self.restarts() { 0.0 } else { row.value };
        (self.state, self.has_event) = (State::Replaced, false);
    }

    fn follow_sorted(&mut self, rows: &mut [Row]) -> Result<(), Error> {
        let key = |row: &Row| (row.value, row.kind(), row.position());
        if !rows.is_sorted_by_key(key) {
            rows.sort_unstable_by(|a, b| {
                (a.value.total_cmp(&b.value))
                    .then_with(|| (a.kind(), a.position()).cmp(&(b.kind(), b.position())))
            });
        }
        let mut moments = rows.chunk_by(|a, b| a.value == b.value).peekable();
        while let Some(moment) = moments.next() {
            match moment {
                &[row] => self.take(row)?,
                tied => self.take_tied(tied, moments.peek().map(|next| next[0].kind()))?,
            }
        }
        Ok(())
    }

    /// Takes rows that share a moment, whose order in the file says nothing.
    fn take_tied(&mut self, rows: &[Row], next: Option<Kind>) -> Result<(), Error> {
        self.check_copies(rows)?;
        let has = |kind| rows.iter().any(|row| row.kind() == kind);
        let (replaced, ends) = (has(Kind::Replacement), has(Kind::End));
        let was_observed = match self.state {
            State::Observed(_) => true,
            State::Ended(_) | State::Retired(_) => false,
            State::Unseen | State::Replaced => ends && next.is_some_and(|kind| kind != Kind::Start),
        };
        // One window closes as the next opens.
        let closes = was_observed && (ends || replaced);
        // What happens at the moment of a start was seen, so the window before it reaches this far.
        let is_open = matches!(self.state, State::Observed(row) if row.kind() != Kind::Install);
        let goes_on =
            is_open && (has(Kind::Failure) || has(Kind::Maintenance) || has(Kind::Running));
        let seamless = has(Kind::Start) && (closes || goes_on);
        if !seamless
            && !self.has_event
            && !has(Kind::Install)
            && has(Kind::Failure)
            && rows[0].value > self.birth
        {
            let start = rows.iter().find(|row| row.kind() == Kind::Start);
            self.out.start_at_first_failure = self.out.start_at_first_failure.or(start.copied());
        }
        let mut installed = replaced && !matches!(self.state, State::Unseen);
        for &row in rows {
            match row.kind() {
                Kind::Start if seamless => {}
                Kind::Install if std::mem::replace(&mut installed, true) => {}
                // The end is that of the unit that was replaced.
                Kind::End if replaced && self.restarts() => {}
                Kind::Retired if replaced || matches!(self.state, State::Retired(_)) => {}
                Kind::End if seamless || replaced => {
                    self.take(row)?;
                    self.state = State::Observed(row);
                }
                _ => self.take(row)?,
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn take(&mut self, row: Row) -> Result<(), Error> {
        self.check_follows(row)?;
        if row.kind() == Kind::Install {
            self.birth = row.value;
        }
        let age = self.age_at(row.value);
        if age != 0.0 && !limits::AGES.contains(&age) {
            return Err(self.refuse_age(row, age));
        }
        self.state = State::Observed(row);
        if let Some(from) = self.awaited {
            if row.value < from {
                self.take_unrecorded(row, age);
                return Ok(());
            }
            self.begin_records();
        }
        match row.kind() {
            Kind::Install | Kind::InstallYear | Kind::PresentAge | Kind::Listed | Kind::Ignore => {}
            Kind::Start | Kind::Entry => self.push(Event::Start(age)),
            Kind::Failure if age == 0.0 => self.out.dead_on_arrival.push(row),
            Kind::Failure => {
                self.push(Event::Failure(age));
                self.out.failures += 1;
            }
            Kind::Maintenance => self.push(Event::Maintenance(age)),
            Kind::Running => self.push(Event::Age(age)),
            Kind::End => {
                self.push(Event::Age(age));
                self.state = State::Ended(row);
            }
            Kind::Retired => {
                self.push(Event::Replacement(age));
                self.state = State::Retired(row);
            }
            Kind::Replacement => {
                self.push(Event::Replacement(age));
                self.renew(row);
            }
        }
        Ok(())
    }

    /// Whether the clock goes back to 0 with each new unit.
    fn restarts(&self) -> bool {
        self.clock.restarts()
    }

    fn age_at(&self, value: f64) -> f64 {
        (value - self.birth) / self.scale
    }

    #[inline]
    fn push(&mut self, event: Event<f64>) {
        if !self.has_event && self.clock == Clock::Date {
            self.out.births.push(self.birth);
        }
        self.has_event = true;
        self.out.events.push(event);
    }
}

/// Moves failures that directly follow a replacement at the same age in front of it.
///
/// They are what the unit was replaced for, unless its own failure at that age is already listed.
pub(super) fn keep_failures_with_their_replacement(rows: &mut [Row]) {
    for tied in rows.chunk_by_mut(|a, b| a.value == b.value && a.value > 0.0) {
        let mut has_failed = false;
        for run in tied.chunk_by_mut(|_, next| next.kind() == Kind::Failure) {
            match run[0].kind() {
                Kind::Replacement if has_failed => has_failed = run.len() > 1,
                Kind::Replacement => run.rotate_left(1),
                kind => has_failed |= kind == Kind::Failure || run.len() > 1,
            }
        }
    }
}
