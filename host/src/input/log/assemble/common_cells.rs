//! The cells that a row of any kind of table can have. An error is the problem and its remedy.

use super::body::Body;
use crate::input::log::{
    cell::{convention::Value, date, number},
    decode::is_error,
    kind::Kind,
    limits,
    mapping::TableKind,
    printable::quoted,
    row_shape::cell,
    spelling::tidy,
};

/// The number in a cell, if it is a whole one without a unit.
pub(super) fn whole_number(text: &str) -> Option<f64> {
    let (values, measure) = number::parse(text);
    let whole = values.into_iter().flatten().find(|n| n.fract() == 0.0);
    whole.filter(|_| measure.is_none())
}

impl Body<'_> {
    /// The number that a row is to hold for its unit.
    #[inline]
    pub(super) fn unit(&mut self, cells: &[&str], line: u32) -> Result<u32, String> {
        let (unit, is_same) = match self.columns.unit {
            _ if self.file.reading.kind == TableKind::Lives => self.life(cells, line)?,
            Some(column) => self.units.number(cell(cells, column))?,
            None => {
                let number = || self.rows.roll.number_for_file(&self.file.place.file);
                return Ok(*self.only_unit.get_or_insert_with(number));
            }
        };
        self.installed = self.installed.filter(|_| is_same);
        Ok(unit)
    }

    /// Gives the row of a life table a name that no other row has.
    fn life(&mut self, cells: &[&str], line: u32) -> Result<(u32, bool), String> {
        let name = tidy(self.columns.unit.map_or("", |column| cell(cells, column)));
        if name.is_empty() {
            // Lines are counted on through all files, so two tables never share a name.
            return self
                .units
                .number(&format!("line {}", self.rows.lines + line));
        }
        let times = self.lives.entry(name.to_lowercase()).or_default();
        *times += 1;
        match *times {
            1 => self.units.number(&name),
            _ => self
                .units
                .number(&format!("{name} (line {})", self.rows.lines + line)),
        }
    }

    /// Takes what any kind of row can say besides its own time: an installation, a start, a size
    /// and a group. An empty cell says nothing.
    pub(super) fn about_unit(
        &mut self,
        cells: &[&str],
        unit: u32,
        line: u32,
    ) -> Result<(), String> {
        let text =
            |column: Option<usize>| Some(cell(cells, column?)).filter(|text| !text.is_empty());
        let position = self.rows.lines + line;
        if let Some(text) = text(self.columns.installed) {
            let (date, kind) = match date::bare_year(text, 7) {
                Some(july) => ((july, None), Kind::InstallYear),
                None => (self.values.date(text, "", line)?, Kind::Install),
            };
            self.file.needs_join |= kind == Kind::InstallYear;
            // Each group of a unit needs its own.
            if self.installed.replace(date) != Some(date) || self.columns.group.is_some() {
                self.push_on(true, unit, date, kind, line);
            }
        }
        if let Some(text) = text(self.columns.start) {
            let start = self.time(text, self.file.is_dated, line)?;
            self.push_on(self.file.is_dated, unit, start, Kind::Entry, line);
        }
        if let Some(text) = text(self.columns.size) {
            let size =
                whole_number(text).filter(|size| (0.0..=limits::ADDED_UNITS as f64).contains(size));
            let size = size.ok_or_else(|| {
                let most = limits::ADDED_UNITS;
                format!(
                    "the size {} is not a whole number from 0 to {most}; correct it",
                    quoted(text)
                )
            })?;
            self.rows.sizes.0.push((position, size as u32));
        }
        if let Some(text) = text(self.columns.group) {
            let number = self.group(text)?;
            self.rows.groups.0.push((position, number));
        }
        Ok(())
    }

    /// The number of a group. Names that differ only in case are one.
    fn group(&mut self, text: &str) -> Result<u32, String> {
        if let Some(&number) = self.group_numbers.get(text) {
            return Ok(number);
        }
        let (name, names) = (tidy(text), &mut self.rows.group_names);
        if is_error(&name) || name.len() > limits::NAME_BYTES {
            return Err(format!("the group {} is no name; correct it", quoted(text)));
        }
        let lower = name.to_lowercase();
        let number = names.iter().position(|known| known.to_lowercase() == lower);
        if number.is_none() && names.len() == limits::GROUPS {
            return Err(format!(
                "there are more than {} groups; check [log] columns.group",
                limits::GROUPS
            ));
        }
        let number = number.unwrap_or_else(|| {
            names.push(name.into_owned());
            names.len() - 1
        });
        self.group_numbers.insert(text.to_owned(), number as u32);
        Ok(number as u32)
    }

    /// A date or a number in a cell of its own.
    pub(super) fn time(&mut self, text: &str, is_date: bool, line: u32) -> Result<Value, String> {
        if is_date {
            return self.values.date(text, "", line);
        }
        let (values, measure) = number::parse(text);
        let value = self.values.number(values, text, line)?;
        if let Some(measure) = measure {
            self.rows
                .measure
                .check(measure, text, &self.file.place.file)?;
        }
        Ok(value)
    }
}
