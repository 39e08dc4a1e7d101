//! Checks that what the user's mapping speaks of is there.

use super::{
    ambiguity::{Doubt, Doubts},
    search::Found,
};
use crate::{
    Error,
    input::log::mapping::{Column, LogOptions, syntax},
};

/// Refuses a column that a section names and none of its tables has, and warns of a section that
/// has no table.
pub(super) fn check(
    tables: &[Found<'_>],
    options: &LogOptions,
    doubts: &mut Doubts,
) -> Result<(), Error> {
    for section in options.sections() {
        let heading = syntax::section(section.name.as_deref());
        let covered = tables.iter().filter(|found| {
            let place = &found.source.place;
            section.covers(&place.file, place.sheet.as_deref())
        });
        let covered: Vec<_> = covered.collect();
        let Some(first) = covered.first() else {
            if !tables.is_empty() {
                let problem = format!(
                    "{heading} fits none of the files, so it has no effect. If a file has a new \
                     name, change it there too; * stands for any letters"
                );
                doubts.push(Doubt::warning("unused-section", problem));
            }
            continue;
        };
        let is_missing = |(_, column): &(String, Column)| {
            covered
                .iter()
                .all(|found| found.frame.find(column).is_none())
        };
        if let Some((key, column)) = section.mapping.mentions().into_iter().find(is_missing) {
            let frame = &first.frame;
            let others = if covered.len() > 1 {
                ", and no other file has it"
            } else {
                ""
            };
            let place = first
                .source
                .place
                .at(frame.header_line.unwrap_or(frame.first_line));
            return Err(place.error(format!(
                "{heading} {key} names {column}, but the columns are {}{others}; correct it",
                frame.list(0..frame.names.len())
            )));
        }
    }
    Ok(())
}
