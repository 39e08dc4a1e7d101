//! The cells of one file that say when. An error is the problem and its remedy.

use super::{Mapped, rows::Row};
use crate::input::log::{
    cell::{
        convention::{self, Convention, Misfit, Value},
        date, number,
    },
    kind::Clock,
    mapping::{DateOrder, Decimal},
    place::Numbering,
    printable::quoted,
    reading::Reading,
};

/// Reads a file's numbers and dates. Each of the two is written in one way throughout.
pub(super) struct Values {
    /// What messages call the numbers.
    clock: Clock,
    date_order: Option<DateOrder>,
    is_from_1904: bool,
    numbering: Numbering,
    /// The ways to fall back on, for numbers and for dates.
    customs: [Option<usize>; 2],
    numbers: Convention,
    dates: Convention,
}

impl Values {
    pub(super) fn new(table: &Mapped<'_>, clock: Clock) -> Self {
        let (mapping, frame) = (&table.mapping, &table.frame);
        let decimal = mapping
            .decimal
            .map(|mark| usize::from(mark == Decimal::Comma));
        Self {
            clock,
            date_order: mapping.date_order,
            is_from_1904: table.source.is_from_1904(),
            numbering: table.source.place.numbering.clone(),
            customs: [frame.customary_numbers, frame.customary_dates],
            numbers: Convention::new(decimal),
            dates: Convention::new(mapping.date_order.map(DateOrder::way)),
        }
    }

    /// Adds `row`, and keeps its `other` value until the file has shown which is right.
    #[inline]
    pub(super) fn push(
        &mut self,
        rows: &mut Vec<Row>,
        row: Row,
        other: Option<f64>,
        is_date: bool,
    ) {
        let convention = if is_date {
            &mut self.dates
        } else {
            &mut self.numbers
        };
        convention.push(rows, row, other);
    }

    /// An age, a meter reading or an interval, from the `values` that `text` could have.
    #[inline(always)]
    pub(super) fn number(
        &mut self,
        values: convention::Values,
        text: &str,
        line: u32,
    ) -> Result<Value, String> {
        match self.numbers.pick(values, line, text) {
            // Adding 0 turns -0 into 0.
            Ok((value, other)) if value >= 0.0 => Ok((value + 0.0, other)),
            picked => Err(self.no_number(text, picked.err())),
        }
    }

    #[cold]
    fn no_number(&self, text: &str, misfit: Option<Misfit>) -> String {
        let (clock, shown) = (self.clock.name(), quoted(text));
        match misfit {
            None => format!("the {clock} {shown} is negative; correct it"),
            Some(Misfit::Neither) if text.is_empty() => {
                format!("the {clock} is missing; fill it in, or take the row out")
            }
            Some(Misfit::Neither) if date::is_date(text) => format!(
                "the {clock} {shown} is a date; correct it or, if the column holds dates, name it \
                 as date in [log] columns"
            ),
            Some(Misfit::Neither) => {
                format!("the {clock} {shown} is not a number; correct it, or take the row out")
            }
            Some(Misfit::RuledOut(Some(line))) => format!(
                "the {clock} {shown} has another decimal mark than the one on {}; write them \
                 all one way",
                self.numbering.name(line)
            ),
            Some(Misfit::RuledOut(None)) => format!(
                "the {clock} {shown} does not have the expected decimal mark; correct it, or set \
                 [log] decimal to \".\" or \",\""
            ),
        }
    }

    /// The moment of a date and a time of day, which may be empty.
    pub(super) fn date(&mut self, text: &str, time: &str, line: u32) -> Result<Value, String> {
        let seconds = match time {
            "" => 0.0,
            _ => date::time_of_day(time).ok_or_else(|| {
                format!(
                    "the time {} is not a time of day; write it as 14:30",
                    quoted(time)
                )
            })?,
        };
        let is_shifted = self.is_from_1904 && date::is_serial(text);
        let seconds = seconds + if is_shifted { date::FROM_1904 } else { 0.0 };
        let values = date::parse(text, self.date_order).map(|day| Some(day? + seconds));
        self.dates
            .pick(values, line, text)
            .map_err(|misfit| no_date(text, misfit, &self.numbering))
    }

    /// Gives `rows` their final values, or else the line of a cell that stays in doubt.
    pub(super) fn settle(
        self,
        rows: &mut [Row],
        reading: &mut Reading,
    ) -> Result<(), (u32, String)> {
        let clock = self.clock;
        let way = self.numbers.settle(self.customs[0], rows);
        let way = way.map_err(|(line, text)| (line, two_numbers(clock, &text)))?;
        reading.decimal = way.map(|way| [Decimal::Point, Decimal::Comma][way]);
        let way = self.dates.settle(self.customs[1], rows);
        let way = way.map_err(|(line, text)| (line, two_dates(&text)))?;
        let found = way.map(|way| [DateOrder::Dmy, DateOrder::Mdy][way]);
        reading.date_order = self.date_order.filter(|_| clock == Clock::Date).or(found);
        Ok(())
    }
}

#[cold]
fn no_date(text: &str, misfit: Misfit, numbering: &Numbering) -> String {
    let shown = quoted(text);
    match misfit {
        Misfit::Neither if text.is_empty() => {
            "the date is missing; fill it in, or take the row out".to_owned()
        }
        Misfit::Neither if date::is_date(text) => format!(
            "which of year, month and day comes first in {shown}? Set [log] date_order to \"ymd\", \
             \"dmy\" or \"mdy\""
        ),
        Misfit::Neither => match date::placeholder(text) {
            Some(problem) => format!(
                "{problem}; put in the real date or, if there is none, empty the cell or take the \
                 row out"
            ),
            None => format!("{shown} is not a date; write it as 2024-01-31 or 2024-01-31 14:30"),
        },
        Misfit::RuledOut(Some(line)) => format!(
            "the date {shown} has day and month the other way round from the one on {}; write \
             them all one way",
            numbering.name(line)
        ),
        Misfit::RuledOut(None) => format!(
            "the date {shown} does not have day and month as [log] date_order says; correct one \
             or the other"
        ),
    }
}

fn two_dates(text: &str) -> String {
    format!(
        "day and month cannot be told apart in {}; set [log] date_order = \"dmy\" for the day \
         first, or date_order = \"mdy\" for the month first",
        quoted(text)
    )
}

fn two_numbers(clock: Clock, text: &str) -> String {
    let [point, comma] = number::parse(text).0.map(Option::unwrap_or_default);
    format!(
        "the {} {} could have a decimal mark or a thousands separator; set [log] decimal = \".\" \
         for {point} or decimal = \",\" for {comma}",
        clock.name(),
        quoted(text)
    )
}
