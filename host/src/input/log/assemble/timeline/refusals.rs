//! The rows of a unit that cannot all be true, and how a message points at them.

use super::{State, Timeline};
use crate::{
    Error,
    input::log::{
        assemble::rows::Row,
        cell::date,
        kind::{Clock, Kind},
        limits,
        printable::quoted,
    },
};

impl Timeline<'_> {
    /// Refuses what two exports that overlap, or two lives run together, leave at one moment.
    pub(super) fn check_copies(&self, rows: &[Row]) -> Result<(), Error> {
        for &[first, row] in rows.array_windows() {
            let problem = match (first.kind(), row.kind()) {
                (Kind::Install, Kind::Install) if self.restarts() => {
                    "put a replacement row where each unit ends, or give each its own name"
                }
                (Kind::Failure, Kind::Failure)
                    if self.files.index_of(first) != self.files.index_of(row) =>
                {
                    "if the files overlap, take it out of one; if it failed twice, put both rows \
                     in one file"
                }
                _ => continue,
            };
            let other = self.files.place(first);
            return Err(self.refuse(row, format!("is also in {other}; {problem}")));
        }
        Ok(())
    }

    /// Refuses a row that cannot follow those before it.
    #[inline(always)]
    pub(super) fn check_follows(&self, row: Row) -> Result<(), Error> {
        let problem = match (self.state, row.kind()) {
            (_, Kind::Install) if self.restarts() && row.value != 0.0 => {
                "is not at age 0; if the column is a meter that runs on, name it as meter in \
                 [log] columns"
                    .to_owned()
            }
            (State::Retired(before), _) => format!(
                "comes after its {}; correct one of them or, if a new unit took over the name, \
                 give that row the meaning \"replacement\" in [log] events",
                self.cite(before)
            ),
            (State::Observed(before) | State::Ended(before), Kind::Install) => format!(
                "comes after its {}; correct one of them or, if a new unit took over the name, \
                 put a replacement row where the old one ends",
                self.cite(before)
            ),
            (_, Kind::Install) | (State::Ended(_), Kind::Start | Kind::Entry) => return Ok(()),
            (State::Unseen, _) if self.clock == Clock::Date => {
                "has no installation before it, so its age is unknown; correct the dates, or give \
                 the date on which the unit was new in a register or on a row with the event \
                 \"install\". For all units that have no such date, set [log] installed = \
                 \"first-row\" or a date"
                    .to_owned()
            }
            (State::Ended(end), _) if row.value > end.value => {
                let remedy = if self.files.of(row).has_unit_column {
                    "correct one of them, or add a start row where observation resumed"
                } else {
                    "if these are different units, add a column that names them or, if each row is \
                     a unit of its own, set [log] kind = \"lives\""
                };
                format!("comes after its {}; {remedy}", self.cite(end))
            }
            _ => return Ok(()),
        };
        Err(self.refuse(row, problem))
    }

    #[cold]
    pub(crate) fn refuse(&self, row: Row, problem: String) -> Error {
        let (kind, name, when) = (row.kind().noun(), quoted(self.name), self.when(row));
        let place = self.files.place(row);
        place.error(format!("the {kind} of unit {name} {when} {problem}"))
    }

    #[cold]
    pub(super) fn refuse_age(&self, row: Row, age: f64) -> Error {
        let (least, most) = limits::AGES.into_inner();
        let problem = format!(
            "gives an age of {age:e}, outside {least:e} to {most:e}; correct it, or count in \
             another unit of time"
        );
        self.refuse(row, problem)
    }

    #[cold]
    pub(super) fn cite(&self, row: Row) -> String {
        let place = self.files.place(row);
        format!("{} {} ({place})", row.kind().noun(), self.when(row))
    }

    fn when(&self, row: Row) -> String {
        let number = match row.value {
            value @ (0.0 | 1e-6..1e15) => value.to_string(),
            value => format!("{value:e}"),
        };
        match self.clock {
            Clock::Age | Clock::Interval => format!("at age {number}"),
            Clock::Meter => format!("at meter reading {number}"),
            Clock::Date => format!("on {}", date::iso(row.value)),
        }
    }
}
