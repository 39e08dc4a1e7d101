//! Gives a dated unit its installation: its own, or else the one that the mapping has for all.

use super::{
    Calendar,
    rows::{Files, Row},
};
use crate::{
    Error,
    input::log::{cell::date, kind::Kind, mapping::Installed, printable::quoted, reading::Reason},
};

/// What can tell when a unit was new, besides its own rows.
pub(super) struct Installing<'a> {
    pub(super) name: &'a str,
    /// Its age at `--as-of`, from a register.
    pub(super) present: Option<Row>,
    /// The mapping's `installed`, and a row of the table that it is for.
    pub(super) default: Option<(Installed, Row)>,
    /// Its earliest row in any table of events.
    pub(super) first: Option<Row>,
    pub(super) calendar: Calendar,
}

impl Installing<'_> {
    /// Adds or settles the install row, and tells whether the unit was taken to be new at its first row.
    pub(super) fn install(&self, rows: &mut Vec<Row>, files: &mut Files) -> Result<bool, Error> {
        let is_event = |row: &&Row| row.kind() > Kind::InstallYear;
        let earliest = rows
            .iter()
            .filter(is_event)
            .map(|row| row.value)
            .fold(f64::INFINITY, f64::min);
        let is_installed = |rows: &[Row]| {
            rows.iter()
                .any(|row| row.kind() == Kind::Install && row.value <= earliest)
        };
        if is_installed(rows) {
            // A date is better than a year.
            rows.retain(|row| row.kind() != Kind::InstallYear);
            return Ok(false);
        }
        // A unit that was running in the spring of its year cannot have been installed that July.
        let latest = earliest.min(self.calendar.as_of.unwrap_or(f64::INFINITY));
        let in_year = |july: f64| {
            date::start_of_year(july)
                .filter(|_| latest < july)
                .unwrap_or(july)
        };
        for row in rows
            .iter_mut()
            .filter(|row| row.kind() == Kind::InstallYear)
        {
            *row = Row::new(row.unit, in_year(row.value), Kind::Install, row.position());
        }
        // An installation after the first event is a mistake, unless it is that of a successor.
        let is_renewed = rows.iter().any(|row| row.kind() == Kind::Replacement);
        if is_installed(rows) || !is_renewed && rows.iter().any(|row| row.kind() == Kind::Install) {
            return Ok(false);
        }
        let (moment, source) = match (self.present, self.default, self.first) {
            (Some(present), ..) => (self.by_present_age(present, files)?, present),
            (_, Some((Installed::On(moment), row)), _) => (moment, row),
            (_, Some((Installed::InYear(july), row)), _) => (in_year(july), row),
            (_, Some((Installed::FirstRow, _)), Some(first)) => {
                let is_at_birth =
                    |row: &mut Row| row.kind() == Kind::Failure && row.value == first.value;
                for row in rows.extract_if(.., is_at_birth) {
                    files.leave_out(row, Reason::DeadOnArrival);
                }
                rows.push(first.as_kind(Kind::Install));
                return Ok(true);
            }
            _ => return Ok(false),
        };
        if let Some(first) = self.first.filter(|first| first.value < moment) {
            let by = match self.present {
                Some(present) => format!("its present age in {}", files.place(present)),
                None => "[log] installed".to_owned(),
            };
            return Err(files.place(first).error(format!(
                "unit {} has a row on {}, but by {by} it was new on {}; correct one of them",
                quoted(self.name),
                date::iso(first.value),
                date::iso(moment)
            )));
        }
        rows.push(Row::new(
            source.unit,
            moment,
            Kind::Install,
            source.position(),
        ));
        Ok(false)
    }

    fn by_present_age(&self, present: Row, files: &Files) -> Result<f64, Error> {
        let as_of = self.calendar.as_of.ok_or_else(|| {
            files.place(present).error(
                "beside a dated log, a present age needs the date on which it was taken; give \
                 that with --as-of",
            )
        })?;
        Ok(as_of - present.value * self.calendar.seconds_per_age)
    }
}
