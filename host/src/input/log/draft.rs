//! A first reading of some files, from which `wearout init` writes a configuration.
//!
//! Where a doubt forbids reading on, or asks which rows are failures, its likeliest choice is
//! tried, so that the doubts behind it come to light too. None of those choices is settled: each stays an open question.

use std::path::Path;

use super::{
    assemble::Mapped,
    cell::event::{Glossary, is_cancelled},
    detect::{self, Depth, Proposal, ambiguity::Doubt, money, table::Table},
    history::Log,
    kind::{Clock, Kind},
    mapping::{LogOptions, Role, TableKind, syntax},
    place::Place,
    printable::quoted,
    read::follow,
    source::Input,
};
use crate::{Error, figure::counted};

/// No log needs more choices than this tried one after another.
const MOST_ROUNDS: usize = 12;
/// The codes of a column that are listed.
const MOST_CODES: usize = 25;

/// What some files seem to hold.
pub(crate) struct Draft {
    pub(crate) tables: Vec<TableDraft>,
    pub(crate) questions: Vec<Doubt>,
    /// What the ages are counted in, if the files tell.
    pub(crate) time_unit: Option<String>,
    /// The log, with the choices that were tried, or why there is none even so.
    pub(crate) log: Result<Log, Error>,
    pub(crate) repair_cost: Option<MeanCost>,
}

/// The mapping that is proposed for one table.
pub(crate) struct TableDraft {
    pub(crate) place: Place,
    /// The name of its `[log.files]` section, unless `[log]` will do.
    pub(crate) section: Option<String>,
    pub(crate) rows: usize,
    /// Lines of TOML, each with a remark that may be empty.
    pub(crate) settings: Vec<(String, String)>,
    /// The codes in its event column that the settings do not list, with their counts.
    pub(crate) other_codes: Option<String>,
}

/// The mean of a column of costs over the failures.
pub(crate) struct MeanCost {
    pub(crate) mean: f64,
    pub(crate) rows: usize,
    /// The column's name, in quotation marks.
    pub(crate) column: String,
}

impl Draft {
    /// Reads the files at `paths`, which are about parts or about units that are repaired.
    pub(crate) fn new(paths: &[impl AsRef<Path>], of_parts: bool) -> Result<Self, Error> {
        let inputs = Input::all(paths)?;
        let mut options = LogOptions::default().with_progress().for_parts(of_parts);
        let mut questions: Vec<Doubt> = Vec::new();
        loop {
            let (proposals, mut doubts) = detect::propose(&inputs, &options, Depth::Whole)?;
            let (tables, cells): (Vec<_>, Vec<_>) = proposals
                .into_iter()
                .map(|Proposal { mapped, table }| (mapped, table))
                .unzip();
            let mut trial = options.clone();
            trial.time_unit = time_unit(&tables);
            let log = follow(&tables, &trial, &mut doubts);
            // The scale and the mean cost depend on which rows are failures.
            let about_events = doubts.iter().find(|doubt| {
                let mut settings = doubt
                    .choices()
                    .iter()
                    .take(1)
                    .flat_map(|choice| &choice.settings);
                settings.any(|line| key(line) == "columns.event")
            });
            let pressing = doubts
                .iter()
                .find(|doubt| doubt.is_refusal())
                .or(about_events);
            let is_new =
                |doubt: &&Doubt| !questions.contains(doubt) && questions.len() < MOST_ROUNDS;
            if let Some(doubt) = pressing.filter(is_new)
                && let Some(choice) = doubt.choices().first()
                && let Ok(mapping) = toml::from_str(&choice.settings.join("\n"))
            {
                options.add(doubt.section().map(str::to_owned), mapping);
                questions.push(doubt.clone());
                continue;
            }
            let is_open = |doubt: &&Doubt| {
                !doubt.is_refusal()
                    && doubt.code() != Some("assumed-installation")
                    && !questions.contains(doubt)
            };
            let open: Vec<_> = doubts.iter().filter(is_open).cloned().collect();
            questions.extend(open);
            let has_sections = tables.len() > 1;
            let both = || tables.iter().zip(&cells);
            return Ok(Self {
                tables: both()
                    .map(|(table, cells)| TableDraft::new(table, cells, has_sections, &questions))
                    .collect(),
                repair_cost: both().find_map(|(table, cells)| MeanCost::new(table, cells)),
                time_unit: trial.time_unit,
                questions,
                log,
            });
        }
    }
}

/// What a header says that ages are counted in, or else days for dates.
fn time_unit(tables: &[Mapped<'_>]) -> Option<String> {
    let stated = tables.iter().find_map(|table| table.frame.measure.as_ref());
    let is_dated = |table: &Mapped<'_>| table.clock() == Some(Clock::Date);
    let days = || tables.iter().any(is_dated).then(|| "days".to_owned());
    stated.map(|(measure, _)| measure.to_string()).or_else(days)
}

impl TableDraft {
    fn new(table: &Mapped<'_>, cells: &Table, has_sections: bool, questions: &[Doubt]) -> Self {
        let place = table.source.place.clone();
        let section = has_sections.then(|| place.section_name());
        let mapping = &table.mapping;
        let mut settings = vec![(syntax::word("kind", table.kind().name()), String::new())];
        let roles = mapping.columns.iter();
        settings.extend(roles.map(|(&role, column)| (syntax::column(role, column), String::new())));

        let event = mapping
            .columns
            .get(&Role::Event)
            .and_then(|column| table.frame.find(column));
        let codes = event
            .map(|column| cells.commonest(column))
            .unwrap_or_default();
        let own = questions
            .iter()
            .filter(|doubt| doubt.section() == section.as_deref());
        let open: Vec<_> = own
            .flat_map(Doubt::choices)
            .flat_map(|choice| &choice.settings)
            .collect();
        let is_asked = open
            .iter()
            .any(|line| line.starts_with("columns.event") || line.starts_with("events.\"*\""));
        let (glossary, mut others) = (Glossary::new(&mapping.events), Vec::new());
        for code in codes.iter().take(MOST_CODES) {
            let line = glossary
                .recognise(code.text)
                .map(|meaning| syntax::event(code.text, meaning));
            match line.filter(|line| !is_asked && !open.iter().any(|open| key(open) == key(line))) {
                Some(line) => settings.push((line, counted(code.rows, "row"))),
                None => others.push(format!(
                    "{} ({})",
                    quoted(code.text),
                    counted(code.rows, "row")
                )),
            }
        }
        others.extend(
            codes
                .len()
                .checked_sub(MOST_CODES + 1)
                .map(|more| format!("and {} more", more + 1)),
        );
        // What a question may change is left for the user to write, so that no key stands twice.
        let is_clock = |line: &str| {
            let mut clocks = [Role::Age, Role::Meter, Role::Interval, Role::Date].into_iter();
            clocks.any(|role| key(line) == key(&syntax::column(role, "")))
        };
        let clashes = |line: &str, open: &str| {
            key(line) == key(open)
                || is_clock(line) && is_clock(open)
                || key(open) == "kind" && !key(line).starts_with("events")
        };
        settings.retain(|(line, _)| !open.iter().any(|open| clashes(line, open)));
        Self {
            place,
            section,
            rows: cells.len(),
            settings,
            other_codes: (!others.is_empty()).then(|| others.join(", ")),
        }
    }
}

/// The key in a line of TOML.
fn key(line: &str) -> &str {
    line.split_once(" = ").map_or(line, |(key, _)| key)
}

impl MeanCost {
    fn new(table: &Mapped<'_>, cells: &Table) -> Option<Self> {
        if !matches!(table.kind(), TableKind::Events | TableKind::Lives) {
            return None;
        }
        let (mapping, frame) = (&table.mapping, &table.frame);
        let (column, mut amounts) = money::costs(cells, frame)?;
        let mut keep_if = |kept: Vec<bool>| {
            let rows = amounts.iter_mut().zip(kept);
            rows.for_each(|(amount, is_kept)| *amount = amount.filter(|_| is_kept));
        };
        if let Some(event) = mapping
            .columns
            .get(&Role::Event)
            .and_then(|c| frame.find(c))
        {
            let glossary = Glossary::new(&mapping.events);
            keep_if(cells.per_row(event, |word| glossary.meaning(word) == Some(Kind::Failure)));
        }
        for status in mapping
            .statuses
            .iter()
            .flatten()
            .filter_map(|c| frame.find(c))
        {
            keep_if(cells.per_row(status, |word| !is_cancelled(word)));
        }
        let rows = amounts.iter().flatten().count();
        let mean = amounts.iter().flatten().sum::<f64>() / rows as f64;
        (mean > 0.0 && mean.is_finite()).then(|| Self {
            mean,
            rows,
            column: quoted(frame.name(column)),
        })
    }
}
