//! The doubts that show only once the rows of all tables have been read.

use std::collections::HashMap;

use super::{
    ambiguity::{Doubt, Doubts},
    heading::Heading,
    late_records,
};
use crate::input::log::{
    assemble::{
        Findings, Mapped,
        rows::{Files, Row, Rows},
    },
    history::Log,
    kind::{Clock, Kind},
    mapping::{LogOptions, Role, syntax},
    printable::quoted,
};

/// Looks at the rows before they are put in order.
pub(crate) fn rows(tables: &[Mapped<'_>], rows: &Rows, options: &LogOptions, doubts: &mut Doubts) {
    let several = tables.len() > 1;
    for (file, table) in rows.files.0.iter().zip(tables) {
        let mut own = Vec::new();
        if let Some((count, line)) = file
            .data_as_text
            .filter(|_| table.stated.comments.is_none())
        {
            own.push(data_as_text(count, line, line < table.frame.first_line));
        }
        if let Some((count, line)) = file.hidden {
            let problem = format!(
                "the sheet hides {count} of the rows that were read, from this one on. Hidden rows \
                 count like any other. To leave them out, delete them, or use [log] keep or drop"
            );
            own.push(Doubt::warning("hidden-rows", problem).on_line(line));
        }
        doubts.extend(
            own.into_iter()
                .map(|doubt| doubt.within(&file.place, several)),
        );
    }
    if !options.of_parts {
        doubts.extend(replacements_without_failure(rows));
    }
    let names = &rows.roll.names;
    if names.contains('\u{fffd}') {
        let mut all = (0..names.len() as u32).map(|number| names.get(number));
        let name = all
            .find(|name| name.contains('\u{fffd}'))
            .unwrap_or_default();
        let problem = format!(
            "The name {} has bytes that are no letters in the file's encoding. Check [log] encoding",
            quoted(name)
        );
        doubts.push(Doubt::warning("damaged-names", problem));
    }
}

/// Looks at the finished log.
pub(crate) fn log(
    tables: &[Mapped<'_>],
    log: &Log,
    findings: &Findings,
    options: &LogOptions,
    doubts: &mut Doubts,
) {
    let files = &findings.files;
    doubts.extend(without_failures(files));
    doubts.extend(clock_runs_on(tables, findings, options));
    if let Some(first_record) = first_record(files) {
        doubts.extend(late_records::doubt(log, first_record));
    }
    if findings.new_at_first_row > 0 {
        let problem = format!(
            "As [log] installed asks, {} taken to be new at the first row, and a failure on that \
             row was left out. If a unit was older then, its ages are too low and the advice may \
             be wrong. Give the installation dates when you have them",
            units_were(findings.new_at_first_row)
        );
        doubts.push(Doubt::warning("assumed-installation", problem));
    }
    if let Some((count, name, row)) = &findings.without_age {
        let problem = format!(
            "{} left out for want of an age, such as {}. Their time without a failure is missing, \
             which makes failures look more frequent. Give the present age of each or, beside a \
             dated log, its installation",
            units_were(*count),
            quoted(name)
        );
        doubts.push(Doubt::warning("units-left-out", problem).within(&files.place(*row), false));
    }
    if let Some(row) = findings.start_at_first_failure {
        let problem = "a start and the unit's first failure are at the same time, so the stretch \
                       before them is taken as unknown. If the unit was observed from new, take \
                       that start out";
        doubts.push(Doubt::warning("unclear-rows", problem).within(&files.place(row), false));
    }
}

/// The doubts about tables of events that give no failure, and may have lost theirs.
///
/// A table may well hold only inspections beside another's failures, or only say how long its units
/// have run. But a register makes running time of all that the tables do not mention.
fn without_failures(files: &Files) -> impl Iterator<Item = Doubt> {
    let has_none = files.0.iter().all(|file| file.reading.failures == 0);
    let has_register = files.0.iter().any(|file| file.is_register);
    let logs = files.0.iter().filter(|file| !file.is_register);
    let logs = logs.filter(|file| file.reading.failures == 0);
    logs.filter_map(move |file| {
        let mapping = "the export, and keep, drop, events and records_begin in [log]";
        let (finding, suspects) = match (file.reading.rows, file.reading.dropped_rows()) {
            (0, _) => ("it has no rows", "the export"),
            (rows, dropped) if dropped >= rows => ("all its rows were left out", mapping),
            (_, 1..) if has_none => ("the rows that were not left out have none", mapping),
            _ if has_none && has_register => ("its rows are all other events", mapping),
            _ => return None,
        };
        let problem = format!(
            "no failure was read from this table, because {finding}. If failures are missing, the \
             units look more reliable than they are, and the advice comes too late. Check {suspects}"
        );
        Some(Doubt::warning("no-failures", problem).within(&file.place, false))
    })
}

fn units_were(count: u64) -> String {
    match count {
        1 => "1 unit was".to_owned(),
        _ => format!("{count} units were"),
    }
}

/// The earliest record of the dated tables, unless one of them says when its records begin.
fn first_record(files: &Files) -> Option<f64> {
    let is_stated = files.0.iter().any(|file| file.records_begin.is_some());
    let firsts = files.0.iter().filter_map(|file| file.first_record);
    firsts.reduce(f64::min).filter(|_| !is_stated)
}

fn data_as_text(count: u64, line: u32, is_above: bool) -> Doubt {
    let more = match count {
        1 => String::new(),
        _ => format!(", and so were {} more", count - 1),
    };
    let problem = format!("this line has the shape of a row, but it was left out as text{more}");
    let comments = |are: bool| [format!("comments = {are}")];
    let doubt = match is_above {
        true => Doubt::warning(
            "unclear-rows",
            problem + ". If it is a row, move it below the header",
        ),
        false => Doubt::warning("unclear-rows", problem).choice(
            "If a line that begins with # or // is a row",
            comments(false),
        ),
    };
    doubt
        .on_line(line)
        .choice("If it is a comment", comments(true))
}

/// In a log without one failure, "replacement" is likely to be what its keeper calls a repair.
fn replacements_without_failure(rows: &Rows) -> Option<Doubt> {
    let files = &rows.files;
    if files.0.iter().any(|file| file.reading.failures > 0) {
        return None;
    }
    let (file, (word, line)) = files
        .0
        .iter()
        .find_map(|f| Some((f, f.assumed_replacement.as_ref()?)))?;
    let problem = format!(
        "the log has replacements but no failure: does {} mean a part or the whole unit?",
        quoted(word)
    );
    let doubt = Doubt::refusal(problem)
        .choice(
            "For a part, which is a repair",
            [syntax::event(word, Kind::Failure)],
        )
        .choice(
            "For the whole unit",
            [syntax::event(word, Kind::Replacement)],
        );
    let doubt = doubt.within(&file.place.at(*line), files.0.len() > 1);
    (!ends_younger_than_replaced(&rows.rows, files)).then_some(doubt)
}

/// Whether some unit ends at a lower age than it was replaced at, which a new part cannot explain.
fn ends_younger_than_replaced(rows: &[Row], files: &Files) -> bool {
    let mut replaced_at = HashMap::new();
    let mut aged = rows
        .iter()
        .filter(|&&row| files.of(row).clock == Clock::Age);
    aged.any(|row| match row.kind() {
        Kind::Replacement => {
            let oldest = replaced_at.entry(row.unit).or_insert(row.value);
            *oldest = row.value.max(*oldest);
            false
        }
        Kind::End | Kind::Retired => replaced_at
            .get(&row.unit)
            .is_some_and(|&age| row.value < age),
        _ => false,
    })
}

/// The doubt about ages that never start again after a replacement, as those of a meter do not.
fn clock_runs_on(
    tables: &[Mapped<'_>],
    findings: &Findings,
    options: &LogOptions,
) -> Option<Doubt> {
    let (count, row) = findings.restarts.never()?;
    let index = findings.files.index_of(row);
    let (file, table) = (&findings.files.0[index], tables.get(index)?);
    let stated = table.stated.columns.get(&Role::Age);
    if stated.is_some_and(|column| table.frame.find(column).is_some()) {
        return None;
    }
    let column = table.frame.find(table.mapping.columns.get(&Role::Age)?)?;
    let heading = Heading::of(table.frame.name(column));
    let is_vague = matches!(heading, Heading::Time | Heading::Value | Heading::Present);
    let name = table.frame.column(column);
    let problem = format!(
        "column {name} runs on to {} after a replacement, and never starts again",
        row.value
    );
    let word = file.assumed_replacement.as_ref().map(|(word, _)| word);
    let doubt = match (is_vague, count) {
        (true, _) if word.is_some() || options.of_parts && count > 2 => Doubt::refusal(problem),
        (true, _) | (_, 3..) => Doubt::warning("clock-runs-on", problem),
        _ => return None,
    };
    let doubt = doubt
        .choice("If it is a meter", [syntax::column(Role::Meter, &name)])
        .choice(
            "If it is the new unit's age",
            [syntax::column(Role::Age, &name)],
        );
    let doubt = match word {
        Some(word) => doubt.choice(
            "If only a part was replaced",
            [syntax::event(word, Kind::Failure)],
        ),
        None => doubt,
    };
    Some(doubt.within(&findings.files.place(row), tables.len() > 1))
}
