//! Chooses the sheets of a workbook that belong to the log.

use super::{
    Depth,
    ambiguity::{Doubt, Doubts},
    events, inspect_alone,
    inspection::Inspection,
    later_rows, register,
    search::Found,
};
use crate::{
    Error,
    input::log::{
        decode::workbook::Workbook,
        kind::Clock,
        mapping::{Decimal, LogOptions, Role, TableKind, syntax},
        place::{Place, file_error},
        printable::quoted,
        source::{self, Source},
    },
};

/// A sheet that the user has not named, and what it seems to hold.
struct Candidate<'a> {
    found: Found<'a>,
    is_register: bool,
    /// Whether it has an event column, and so is beyond doubt a log.
    has_events: bool,
    lacks_installations: bool,
    /// Why it cannot be read as it is.
    refusal: Option<Doubt>,
}

impl<'a> Candidate<'a> {
    fn new(mut found: Found<'a>, options: &LogOptions) -> Self {
        if let Some(first) = later_rows::take(&mut found, options, Depth::AsNeeded) {
            first.uphold(&mut found, options);
        }
        let (seen, outcome) = inspect_alone(&found, options);
        let has_events = seen.role(Role::Event).is_some();
        let is_register = seen.kind == TableKind::Units
            || register::has_only_installations(&Inspection::new(&found));
        let lacks_installations =
            seen.clock() == Some(Clock::Date) && !events::gives_installations(&seen);
        Self {
            is_register,
            has_events,
            lacks_installations,
            refusal: outcome.err().filter(|_| !is_register && !has_events),
            found,
        }
    }

    fn place(&self) -> &Place {
        &self.found.source.place
    }

    fn sheet(&self) -> &str {
        self.place().sheet.as_deref().unwrap_or_default()
    }
}

/// The tables in the sheets that the user has named, and those that have to go with them.
pub(super) fn tables<'a>(
    file: &str,
    mut book: Workbook,
    options: &LogOptions,
    doubts: &mut Doubts,
) -> Result<Vec<Found<'a>>, Error> {
    let chosen = options.mapping(file, None).sheet;
    let is_chosen = |name: &str| {
        let is_same = |chosen: &String| chosen.trim().to_lowercase() == name.trim().to_lowercase();
        chosen.as_ref().is_some_and(is_same)
    };
    let sheets = book.sheets();
    let all: Vec<_> = sheets
        .iter()
        .take(20)
        .map(|sheet| quoted(&sheet.name))
        .collect();
    let no_sheet = |what: String| {
        let problem = format!(
            "has no sheet {what}; set [log] sheet to one of [{}]",
            all.join(", ")
        );
        file_error(file, problem)
    };
    if let Some(name) = chosen
        .as_ref()
        .filter(|_| !sheets.iter().any(|s| is_chosen(&s.name)))
    {
        return Err(no_sheet(quoted(name)));
    }
    let progress = source::progress(file, options.progress);
    let mut open = |name: &str| {
        let stated = options.mapping(file, Some(name));
        let sheet = book.sheet(name, stated.decimal.unwrap_or(Decimal::Point), &progress)?;
        let size = sheet.text.len();
        Ok::<_, Error>((size, Found::new(Source::sheet(file, name, sheet), stated)))
    };
    let is_named = |name: &str| is_chosen(name) || options.names_sheet(file, name);
    let mut named = Vec::new();
    for sheet in sheets.iter().filter(|sheet| is_named(&sheet.name)) {
        named.push(open(&sheet.name)?.1?);
    }
    let is_log = |found: &Found<'_>| found.stated.kind != Some(TableKind::Units);
    if chosen.is_some() {
        return Ok(named);
    }
    // The longest sheet is the likeliest to have been meant.
    let (mut candidates, mut longest_refused) =
        (Vec::new(), None::<(usize, Result<Candidate<'a>, Error>)>);
    for sheet in sheets
        .iter()
        .filter(|sheet| sheet.visible && !is_named(&sheet.name))
    {
        let (size, found) = open(&sheet.name)?;
        match found.map(|found| Candidate::new(found, options)) {
            Ok(candidate) if candidate.refusal.is_none() => candidates.push((size, candidate)),
            refused
                if longest_refused
                    .as_ref()
                    .is_none_or(|&(most, _)| size > most) =>
            {
                longest_refused = Some((size, refused));
            }
            _ => {}
        }
    }
    let (registers, mut logs): (Vec<_>, Vec<_>) =
        candidates.into_iter().partition(|(_, c)| c.is_register);
    let mut unread = Vec::new();
    let mut wants_registers = true;
    if named.iter().any(is_log) {
        let needs = |found: &Found<'_>| {
            let (seen, _) = inspect_alone(found, options);
            seen.clock() == Some(Clock::Date) && !events::gives_installations(&seen)
        };
        wants_registers = named.iter().all(is_log) && named.iter().any(needs);
        unread.append(&mut logs);
    } else {
        if logs.iter().any(|(_, log)| log.has_events) {
            unread.extend(logs.extract_if(.., |(_, log)| !log.has_events));
        }
        let log = match (logs.len(), longest_refused) {
            (2.., _) => return Err(several_logs(file, &logs)),
            (1, refused)
                if logs[0].1.has_events || refused.as_ref().is_none_or(|r| r.0 < logs[0].0) =>
            {
                logs.pop().map(|(_, log)| log)
            }
            (0, Some((size, _))) if registers.iter().any(|r| r.0 > size) => None,
            (0, Some((_, Err(_)))) if !named.is_empty() => None,
            (_, Some((_, refused))) => Some(refused?),
            (_, None) => None,
        };
        if let Some(log) = log {
            wants_registers = named.is_empty() && (log.lacks_installations || !log.has_events);
            named.insert(0, log.found);
        }
    }
    match wants_registers {
        true => named.extend(registers.into_iter().map(|(_, register)| register.found)),
        false => unread.extend(registers),
    }
    if named.is_empty() {
        return Err(no_sheet("that is visible".to_owned()));
    }
    doubts.extend(unread.iter().take(4).map(|(_, sheet)| not_read(sheet)));
    Ok(named)
}

fn several_logs(file: &str, logs: &[(usize, Candidate<'_>)]) -> Error {
    let names: Vec<_> = logs
        .iter()
        .take(20)
        .map(|(_, log)| quoted(log.sheet()))
        .collect();
    let example = syntax::section(Some(&logs[0].1.place().section_name()));
    let problem = format!(
        "the sheets {} could each be the log. To read one, set [log] sheet to its name. To read \
         several, give each a section such as {example} with kind = \"events\", or with kind = \
         \"units\" if it lists units",
        names.join(", ")
    );
    file_error(file, problem)
}

fn not_read(sheet: &Candidate<'_>) -> Doubt {
    let (what, kind) = match sheet.is_register {
        true => ("a list of units", "units"),
        false => ("a table of times", "events"),
    };
    let problem = format!(
        "this sheet is not read, but it holds {what}. To read only the other, name that one in \
         [log] sheet"
    );
    let doubt = Doubt::warning("unread-sheet", problem)
        .choice("To read it too", [syntax::word("kind", kind)]);
    doubt.within(sheet.place(), true)
}
