//! From a program's own records to a log.

use wearout_core::Event;

use super::{
    assemble::{
        assemble,
        rows::{File, Row, Rows},
    },
    history::Log,
    kind::Kind,
    limits,
    mapping::LogOptions,
    names::{Names, Roll},
    place::Place,
};
use crate::Error;

/// What messages call the records.
const SOURCE: &str = "records";

impl Log {
    /// Builds a log from records of a unit's name and an event, such as the rows of a database.
    ///
    /// They are taken as the rows of a `unit,age,event` file are: in any order, except that those of
    /// a unit that has replacements come oldest first. Names are compared exactly.
    ///
    /// ```
    /// use wearout::Log;
    /// use wearout_core::Event::{Age, Failure};
    ///
    /// let log = Log::from_records([("P1", Age(1900.0)), ("P1", Failure(910.0))])?;
    /// assert_eq!(log.units().next().unwrap().events(), [Failure(910.0), Age(1900.0)]);
    /// # Ok::<(), wearout::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a name is empty, an age is negative or not finite, or a unit's records contradict each
    /// other. The message calls the first record line 1.
    pub fn from_records(
        records: impl IntoIterator<Item = (impl AsRef<str>, Event<f64>)>,
    ) -> Result<Self, Error> {
        let (mut read, mut names) = (Rows::default(), Names::default());
        for ((name, event), line) in records.into_iter().zip(1..) {
            let name = name.as_ref();
            let kind = check(name, event, line);
            let kind = kind.map_err(|problem| Place::new(SOURCE, line).error(problem))?;
            // Adding 0 turns -0 into 0.
            let row = Row::new(names.push(name), event.age() + 0.0, kind, line);
            read.rows.push(row);
        }
        read.roll = Roll::new(Some(false));
        let Ok(numbers) = read.roll.number_all(&names) else {
            unreachable!("names that are compared exactly have no lookalikes");
        };
        for (row, number) in read.rows.iter_mut().zip(numbers) {
            row.unit = number;
        }
        read.files.0.push(File {
            place: Place::whole(SOURCE, None),
            has_unit_column: true,
            ..File::default()
        });
        let (mut log, _) = assemble(read, &LogOptions::default())?;
        log.readings.clear();
        Ok(log)
    }
}

/// The kind of a record. The error is the problem and its remedy.
fn check(name: &str, event: Event<f64>, line: u32) -> Result<Kind, String> {
    if line > limits::LINES {
        return Err(format!(
            "there are more than {} records; give a part of the fleet",
            limits::LINES
        ));
    }
    if name.is_empty() || name.len() > limits::NAME_BYTES {
        return Err(format!(
            "the unit's name has {} bytes; give it 1 to {}",
            name.len(),
            limits::NAME_BYTES
        ));
    }
    if !(0.0..f64::INFINITY).contains(&event.age()) {
        return Err(format!(
            "the age {} is not a finite number of 0 or more; correct it",
            event.age()
        ));
    }
    match event {
        Event::Failure(_) => Ok(Kind::Failure),
        Event::Maintenance(_) => Ok(Kind::Maintenance),
        Event::Replacement(_) => Ok(Kind::Replacement),
        Event::Age(_) => Ok(Kind::Running),
        Event::Start(_) => Ok(Kind::Start),
        _ => Err(format!("a log cannot hold {event:?}; leave it out")),
    }
}
