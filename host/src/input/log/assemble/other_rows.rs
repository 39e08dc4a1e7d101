//! The rows of a register, and those that hold several failures. An error is the problem and its remedy.

use super::{body::Body, columns::FAILURES};
use crate::input::log::{
    kind::{Clock, Kind},
    mapping::TableKind,
    reading::Reason,
    row_shape::{cell, is_blank},
};

impl Body<'_> {
    pub(super) fn other_row(&mut self, cells: &[&str], line: u32) -> Result<(), String> {
        if self.frame.across {
            let mut ages = cells.chunks(1).filter(|age| age != &[""]);
            return ages.try_for_each(|age| self.event_row(age, None, line));
        }
        // Such a row needs nothing but a name, so text would pass for one.
        let is_text = self.frame.names.len() > 1 && self.is_prose(cells);
        if is_blank(cells) || is_text || self.frame.is_header(cells) {
            return Err("this line is text among the rows; take it out".to_owned());
        }
        if self.is_filtered(cells)? {
            self.file.reading.rows += 1;
            self.file.reading.leave_out(Reason::Filtered, line);
            // The unit's events in other tables go with it.
            if self.file.is_register
                && let Ok(unit) = self.unit(cells, line)
            {
                self.push(unit, (0.0, None), Kind::Ignore, line);
            }
            return Ok(());
        }
        match self.file.reading.kind {
            TableKind::ColumnPerUnit => self.failure_of_each_unit(cells, line)?,
            TableKind::RowPerUnit => self.failures_of_one_unit(cells, line)?,
            _ => self.listed_unit(cells, line)?,
        }
        self.file.reading.rows += 1;
        Ok(())
    }

    fn listed_unit(&mut self, cells: &[&str], line: u32) -> Result<(), String> {
        let unit = self.unit(cells, line)?;
        self.push(unit, (0.0, None), Kind::Listed, line);
        self.about_unit(cells, unit, line)?;
        let times = [
            (self.columns.time, false, Kind::PresentAge),
            (self.columns.retired, self.file.is_dated, Kind::Retired),
        ];
        for (column, is_date, kind) in times {
            let text = column.map_or("", |column| cell(cells, column));
            if !text.is_empty() {
                let value = self.time(text, is_date, line)?;
                self.push_on(is_date, unit, value, kind, line);
            }
        }
        Ok(())
    }

    fn failures_of_one_unit(&mut self, cells: &[&str], line: u32) -> Result<(), String> {
        let unit = self.unit(cells, line)?;
        self.push(unit, (0.0, None), Kind::Listed, line);
        self.about_unit(cells, unit, line)?;
        for (column, text) in cells.iter().enumerate() {
            if self.holds_failure(column, text) {
                self.failure(unit, text, line)?;
            }
        }
        let end = self.columns.end.map_or("", |column| cell(cells, column));
        if !end.is_empty() {
            let value = self.time(end, self.file.is_dated, line)?;
            // Beside intervals it is still an age, and is not added to them.
            let kind = if self.file.clock == Clock::Interval {
                Kind::PresentAge
            } else {
                Kind::End
            };
            self.push(unit, value, kind, line);
        }
        Ok(())
    }

    fn failure_of_each_unit(&mut self, cells: &[&str], line: u32) -> Result<(), String> {
        let frame = self.frame;
        for (column, text) in cells.iter().enumerate() {
            if self.holds_failure(column, text) {
                let name = frame.name(column);
                if name.is_empty() || frame.names[..column].iter().any(|other| other == name) {
                    return Err(format!(
                        "column {} has no name of its own; give it one in the header",
                        column + 1
                    ));
                }
                let (unit, _) = self.units.number(name)?;
                self.failure(unit, text, line)?;
            }
        }
        Ok(())
    }

    /// A short list is padded to the length of the longest with nothing, a dash or `NA`.
    fn holds_failure(&self, column: usize, text: &str) -> bool {
        let is_padding = matches!(text, "" | "-" | "NA" | "NaN" | "nan");
        !is_padding
            && self
                .columns
                .uses
                .get(column)
                .is_none_or(|&usage| usage == Some(FAILURES))
    }

    fn failure(&mut self, unit: u32, text: &str, line: u32) -> Result<(), String> {
        let value = self.time(text, self.file.is_dated, line)?;
        self.file.reading.failures += 1;
        self.push(unit, value, Kind::Failure, line);
        Ok(())
    }
}
