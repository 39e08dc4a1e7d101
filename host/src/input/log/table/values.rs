//! The cells of one file that say when. An error is the problem and its remedy.

use std::time::SystemTime;

use super::layout::Layout;
use crate::input::log::{
    cell::{
        convention::{self, Convention, Misfit, Value},
        date, number,
    },
    kind::Clock,
    options::{DateOrder, Decimal, LogOptions},
    printable::quoted,
    reading::Reading,
    rows::Row,
};

pub(super) struct Values {
    clock: Clock,
    date_order: Option<DateOrder>,
    usual_way: Option<usize>,
    pub(super) convention: Convention,
}

impl Values {
    pub(super) fn new(layout: &Layout, options: &LogOptions) -> Self {
        let clock = layout.time.clock;
        let stated = match clock {
            Clock::Date => options.date_order.map(DateOrder::way),
            _ => options
                .decimal
                .map(|mark| usize::from(mark == Decimal::Comma)),
        };
        Self {
            clock,
            date_order: options.date_order,
            usual_way: layout.time.usual_way,
            convention: Convention::new(stated),
        }
    }

    /// An age, a meter reading or an interval, from the `values` that `text` could have.
    #[inline(always)]
    pub(super) fn number(
        &mut self,
        values: convention::Values,
        text: &str,
        line: u32,
    ) -> Result<Value, String> {
        match self.convention.pick(values, line, text) {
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
                "the {clock} {shown} has another decimal mark than the one on line {line}; write \
                 them all one way"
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
        let values = date::parse(text, self.date_order).map(|day| Some(day? + seconds));
        self.convention
            .pick(values, line, text)
            .map_err(|misfit| no_date(text, misfit))
    }

    /// Gives `rows` their final values, or else the line of a cell that stays in doubt.
    pub(super) fn settle(
        self,
        rows: &mut [Row],
        reading: &mut Reading,
    ) -> Result<(), (u32, String)> {
        let way = self.convention.settle(self.usual_way, rows);
        let way = way.map_err(|(line, text)| (line, doubt(self.clock, &text)))?;
        if self.clock == Clock::Date {
            let found = way.map(|way| [DateOrder::Dmy, DateOrder::Mdy][way]);
            reading.date_order = self.date_order.or(found);
        } else {
            reading.decimal = way.map(|way| [Decimal::Point, Decimal::Comma][way]);
        }
        Ok(())
    }
}

/// The one moment that `text` stands for. `today` begins at midnight UTC.
pub(in crate::input::log) fn lone_date(
    text: &str,
    order: Option<DateOrder>,
) -> Result<f64, String> {
    if text.trim().eq_ignore_ascii_case("today") {
        let now = SystemTime::UNIX_EPOCH.elapsed();
        let now = now.map_err(|_| "the computer's clock is not set; give the date".to_owned())?;
        return Ok((now.as_secs_f64() / date::DAY).floor() * date::DAY);
    }
    let mut convention = Convention::new(order.map(DateOrder::way));
    match convention.pick(date::parse(text.trim(), order), 0, text) {
        Ok((moment, None)) => Ok(moment),
        Ok(_) => Err(doubt(Clock::Date, text)),
        Err(_) => Err(format!(
            "{} is not a date; write it as 2024-01-31",
            quoted(text)
        )),
    }
}

#[cold]
fn no_date(text: &str, misfit: Misfit) -> String {
    let shown = quoted(text);
    match misfit {
        Misfit::Neither if text.is_empty() => {
            "the date is missing; fill it in, or take the row out".to_owned()
        }
        Misfit::Neither if date::is_date(text) => format!(
            "which of year, month and day comes first in {shown}? Set [log] date_order to \"ymd\", \
             \"dmy\" or \"mdy\""
        ),
        Misfit::Neither => {
            format!("{shown} is not a date; write it as 2024-01-31 or 2024-01-31 14:30")
        }
        Misfit::RuledOut(Some(line)) => format!(
            "the date {shown} has day and month the other way round from the one on line {line}; \
             write them all one way"
        ),
        Misfit::RuledOut(None) => format!(
            "the date {shown} does not have day and month as [log] date_order says; correct one \
             or the other"
        ),
    }
}

fn doubt(clock: Clock, text: &str) -> String {
    let shown = quoted(text);
    if clock == Clock::Date {
        return format!(
            "day and month cannot be told apart in {shown}; set [log] date_order to \"dmy\" for \
             the day first or \"mdy\" for the month first"
        );
    }
    let [point, comma] = number::parse(text).0.map(Option::unwrap_or_default);
    format!(
        "the {} {shown} could have a decimal mark or a thousands separator; set [log] decimal to \
         \".\" for {point} or \",\" for {comma}",
        clock.name()
    )
}
