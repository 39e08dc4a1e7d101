//! From cells to a proposed mapping, with its doubts. All guessing is done here.
//!
//! `search` finds each file's table, and `sheets` those of a workbook. `events`, `register` and
//! `wide` then give the columns of each kind of table their roles. A table is judged on all of its
//! rows, unless its first rows show that the others cannot raise a doubt. `review` has the doubts
//! that show only once the rows of all tables are together.

pub(super) mod ambiguity;
mod clock;
mod codes;
mod contradictions;
mod events;
mod headerless;
pub(super) mod heading;
mod inspection;
mod installation;
mod late_records;
mod later_rows;
mod lines;
mod meanings;
pub(super) mod money;
mod register;
mod remarks;
pub(super) mod review;
mod roles;
mod search;
mod sections;
mod sheets;
mod stretches;
pub(super) mod table;
mod unit_column;
mod unused;
mod wide;

use ambiguity::{Doubt, Doubts};
use events::Context;
use inspection::Inspection;
use search::Found;
use table::Table;
use unit_column::Peer;

use super::{
    assemble::Mapped,
    frame::Frame,
    kind::Clock,
    mapping::{LogOptions, Mapping, Role, TableKind},
    source::{Input, Source},
};
use crate::Error;

/// How many of a table's rows detection keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Depth {
    /// Only the first, if the others cannot raise a doubt.
    AsNeeded,
    Whole,
}

/// A table with the mapping that is proposed for it.
pub(super) struct Proposal<'a> {
    pub(super) mapped: Mapped<'a>,
    pub(super) table: Table,
}

impl<'a> Proposal<'a> {
    pub(super) fn into_mapped(self) -> Mapped<'a> {
        self.mapped
    }
}

/// Completes the user's mapping for each table of some files.
///
/// If one of the doubts is a refusal, the mappings hold only what was found before it arose.
pub(super) fn propose<'a>(
    inputs: &'a [Input<'a>],
    options: &LogOptions,
    depth: Depth,
) -> Result<(Vec<Proposal<'a>>, Doubts), Error> {
    let (mut tables, mut doubts) = (Vec::new(), Doubts::default());
    for input in inputs {
        if let Some(book) = input.workbook()? {
            tables.extend(sheets::tables(&input.name, book, options, &mut doubts)?);
            continue;
        }
        let stated = options.mapping(&input.name, None);
        let source = Source::text(input, stated.encoding, options.progress);
        tables.push(Found::new(source, stated)?);
    }
    sections::check(&tables, options, &mut doubts)?;
    let take = |found| later_rows::take(found, options, depth);
    let first_readings: Vec<_> = tables.iter_mut().map(take).collect();
    let mut all = inspect_together(&tables, options);
    // Most logs raise no refusal, and those are inspected only once.
    if all.iter().any(is_refused) && first_readings.iter().any(Option::is_some) {
        drop(all);
        for (found, first) in tables.iter_mut().zip(first_readings) {
            if let Some(first) = first {
                first.uphold(found, options);
            }
        }
        all = inspect_together(&tables, options);
    }
    let several = tables.len() > 1;
    let mut completed = Vec::new();
    for (seen, found) in all.into_iter().zip(&tables) {
        let place = found
            .source
            .place
            .at(found.frame.header_line.unwrap_or(found.frame.first_line));
        doubts.extend(
            found
                .later_doubt
                .iter()
                .chain(&seen.doubts)
                .map(|doubt| doubt.clone().within(&place, several)),
        );
        completed.push((seen.mapping(), with_customs(&seen)));
    }
    let proposal = |(found, (mapping, frame)): (Found<'a>, (Mapping, Frame))| Proposal {
        mapped: Mapped {
            source: found.source,
            frame,
            mapping,
            stated: found.stated,
        },
        table: found.table,
    };
    Ok((
        tables.into_iter().zip(completed).map(proposal).collect(),
        doubts,
    ))
}

fn is_refused(seen: &Inspection<'_>) -> bool {
    seen.doubts.iter().any(Doubt::is_refusal)
}

/// Inspects a table as if the log had no other.
fn inspect_alone<'a>(
    found: &'a Found<'_>,
    options: &LogOptions,
) -> (Inspection<'a>, Result<(), Doubt>) {
    let context = Context {
        options,
        has_others: false,
        peers: &[],
    };
    let mut seen = Inspection::new(found);
    let outcome = inspect(&mut seen, context);
    (seen, outcome)
}

/// Inspects any table but a register, whose columns depend on the log that it goes with.
fn inspect(seen: &mut Inspection<'_>, context: Context<'_>) -> Result<(), Doubt> {
    seen.check_stated()?;
    match seen.kind {
        TableKind::Events | TableKind::Lives => events::inspect(seen, context),
        TableKind::ColumnPerUnit | TableKind::RowPerUnit => wide::inspect(seen),
        TableKind::Units => Ok(()),
    }
}

/// Inspects all tables: first those with events, and then the registers that go with them.
fn inspect_together<'a>(tables: &'a [Found<'_>], options: &LogOptions) -> Vec<Inspection<'a>> {
    let has_others = tables.len() > 1;
    let mut all: Vec<_> = tables.iter().map(Inspection::new).collect();
    for seen in all.iter_mut().filter(|_| has_others) {
        if register::has_only_installations(seen) {
            seen.kind = TableKind::Units;
        }
    }
    let is_register = |seen: &Inspection<'_>| seen.kind == TableKind::Units;
    let listed_names = all
        .iter()
        .filter(|seen| is_register(seen))
        .flat_map(|seen| {
            let columns = seen
                .role(Role::Unit)
                .map_or_else(|| seen.free(), |unit| vec![unit]);
            let columns = columns.into_iter().filter(|&column| !seen.repeats(column));
            columns.take(20).map(|column| (seen.table(), column))
        });
    let context = Context {
        options,
        has_others,
        peers: &listed_names.collect::<Vec<_>>(),
    };
    for seen in &mut all {
        let outcome = inspect(seen, context);
        seen.doubts.splice(..0, outcome.err());
    }

    let names =
        |all: &[Inspection<'a>], wanted: &dyn Fn(&Inspection<'_>) -> bool| -> Vec<Peer<'a>> {
            let logs = all.iter().filter(|seen| !is_register(seen) && wanted(seen));
            logs.filter_map(|seen| Some((seen.table(), seen.role(Role::Unit)?)))
                .collect()
        };
    let is_dated = |seen: &Inspection<'_>| seen.clock() == Some(Clock::Date);
    let dated = names(&all, &is_dated);
    for (seen, found) in all.iter_mut().zip(tables) {
        if !is_dated(seen) && register::goes_with_dated_log(&Inspection::new(found), &dated) {
            seen.kind = TableKind::Units;
        }
    }
    let clocks = all
        .iter()
        .filter(|seen| !is_register(seen))
        .filter_map(Inspection::clock);
    let clock = clocks.min_by_key(|&clock| clock != Clock::Date);
    let logs = names(&all, &|_| true);
    for (seen, found) in all
        .iter_mut()
        .zip(tables)
        .filter(|(seen, _)| is_register(seen))
    {
        *seen = Inspection::new(found);
        let outcome = seen
            .check_stated()
            .and_then(|()| register::inspect(seen, clock, &logs, options));
        seen.doubts.splice(..0, outcome.err());
    }

    let tells_ages = |seen: &Inspection<'_>| {
        events::gives_installations(seen) || is_register(seen) && seen.time().is_some()
    };
    let is_unanswered = !all
        .iter()
        .any(|seen| tells_ages(seen) || is_register(seen) && is_refused(seen));
    // A table that may be a register says so itself, and that is the likelier remedy.
    let may_list = all
        .iter()
        .flat_map(|seen| &seen.doubts)
        .position(events::may_be_register);
    if let Some(first) = all
        .iter()
        .position(|seen| is_dated(seen) && seen.len() > 0)
        .filter(|_| is_unanswered)
    {
        match may_list.filter(|_| has_others) {
            Some(index) => all
                .iter_mut()
                .flat_map(|seen| &mut seen.doubts)
                .skip(index)
                .take(1)
                .for_each(Doubt::insist),
            None => {
                let doubt = installation::missing(&all[first]);
                all[first].doubts.push(doubt);
            }
        }
    }
    all
}

/// A table's frame, with what its header and its cells say of how its times are written.
fn with_customs(seen: &Inspection<'_>) -> Frame {
    let time = seen.time().map(|(_, column)| column);
    let columns = match seen.kind.is_wide() {
        true => seen.free(),
        false => Vec::from_iter(time),
    };
    let is_dated = seen.clock() == Some(Clock::Date);
    let dates = match is_dated {
        true => columns.clone(),
        false => Vec::from_iter(seen.role(Role::Installed)),
    };
    Frame {
        measure: time
            .filter(|_| !is_dated)
            .and_then(|column| clock::measure(seen.frame, column)),
        customary_numbers: clock::customary_numbers(seen, &columns),
        customary_dates: clock::customary_dates(seen, &dates),
        ..seen.frame.clone()
    }
}
