//! One table while its columns are given their roles.

use std::{cell::OnceCell, collections::BTreeMap, ops::Deref};

use super::{
    ambiguity::Doubt,
    codes::Codes,
    heading::{self, Heading},
    search::Found,
    table::Table,
};
use crate::input::log::{
    cell::event::{Glossary, OTHERS, is_cancelled},
    frame::Frame,
    kind::{Clock, Kind},
    mapping::{Column, Filter, Mapping, Role, TableKind, syntax},
    place::Numbering,
};

/// A table, and what is known of its columns so far. It dereferences to the table's rows.
pub(super) struct Inspection<'a> {
    table: &'a Table,
    pub(super) frame: &'a Frame,
    pub(super) numbering: &'a Numbering,
    pub(super) stated: &'a Mapping,
    pub(super) glossary: Glossary,
    pub(super) kind: TableKind,
    /// What each column's name suggests, until the column is taken.
    headings: Vec<Option<Heading>>,
    codes: Vec<OnceCell<Codes>>,
    roles: BTreeMap<Role, usize>,
    /// The columns in which a row can be marked as cancelled.
    pub(super) statuses: Vec<usize>,
    /// What the cells of a wide table hold.
    pub(super) cells: Option<Clock>,
    /// The columns of a wide table that hold no failures.
    pub(super) unused: Vec<usize>,
    /// Whether the group column names components.
    pub(super) components: Option<bool>,
    pub(super) doubts: Vec<Doubt>,
}

impl Deref for Inspection<'_> {
    type Target = Table;

    fn deref(&self) -> &Table {
        self.table
    }
}

impl<'a> Inspection<'a> {
    /// Begins with what the user has stated.
    pub(super) fn new(found: &'a Found<'_>) -> Self {
        let (frame, stated) = (&found.frame, &found.stated);
        let mut seen = Self {
            table: &found.table,
            frame,
            numbering: &found.source.place.numbering,
            stated,
            glossary: Glossary::new(&stated.events),
            kind: stated.kind.unwrap_or_default(),
            headings: found.headings.iter().copied().map(Some).collect(),
            codes: vec![OnceCell::new(); frame.names.len()],
            roles: BTreeMap::new(),
            statuses: Vec::new(),
            cells: stated.cells,
            unused: Vec::new(),
            components: stated.components,
            doubts: Vec::new(),
        };
        for (&role, wanted) in &stated.columns {
            if let Some(column) = frame.find(wanted) {
                seen.assign(role, column);
            }
        }
        let aside = stated.unused.iter().chain(stated.statuses.iter().flatten());
        aside
            .filter_map(|c| frame.find(c))
            .for_each(|c| seen.take(c));
        // A column that picks the rows has served its purpose, unless it also names the events or the units.
        for column in Filter::new(stated, frame).columns() {
            let is_word = |cell: &str| seen.glossary.recognise(cell).is_some();
            let heading = seen.heading(column);
            let tells_more = matches!(
                heading,
                Some(Heading::Unit | Heading::Label | Heading::Installed)
            ) || heading.is_some_and(Heading::tells_time)
                || matches!(heading, Some(Heading::Event(_)))
                    && seen
                        .texts(column)
                        .all(|cell| seen.meaning(column, cell).is_some());
            if !tells_more && !seen.texts(column).all(is_word) {
                seen.take(column);
            }
        }
        seen
    }

    /// Refuses a mapping that gives one column two roles, or names a column that stands twice.
    pub(super) fn check_stated(&self) -> Result<(), Doubt> {
        for (&role, wanted) in &self.stated.columns {
            let candidates = self.frame.candidates(wanted);
            if let [first, _, ..] = candidates[..] {
                let problem = format!("two columns are named {wanted}");
                let by_number = syntax::column(role, first + 1);
                return Err(Doubt::refusal(problem).choice("For the first", [by_number]));
            }
            let is_shared = |&(&other, column): &(&Role, &usize)| {
                other < role && candidates.contains(column) && role != Role::Group
            };
            if let Some((other, _)) = self.roles.iter().find(is_shared) {
                return Err(Doubt::refusal(format!(
                    "[log] columns gives {wanted} as both {} and {}; keep one",
                    other.key(),
                    role.key()
                )));
            }
        }
        Ok(())
    }

    pub(super) fn table(&self) -> &'a Table {
        self.table
    }

    pub(super) fn role(&self, role: Role) -> Option<usize> {
        self.roles.get(&role).copied()
    }

    /// Whether the user has neither given a column this role, nor said that none has it.
    pub(super) fn is_open(&self, role: Role) -> bool {
        self.role(role).is_none() && self.stated.columns.get(&role) != Some(&Column::Absent)
    }

    pub(super) fn assign(&mut self, role: Role, column: usize) {
        self.roles.insert(role, column);
        self.take(column);
    }

    /// Takes a role back that this kind of table does not have. Its column stays out of use.
    pub(super) fn withdraw(&mut self, role: Role) {
        self.roles.remove(&role);
    }

    /// Gives an open role to the column that `find` finds, if it finds one.
    pub(super) fn seek(
        &mut self,
        role: Role,
        find: impl FnOnce(&Self) -> Result<Option<usize>, Doubt>,
    ) -> Result<Option<usize>, Doubt> {
        if self.is_open(role)
            && let Some(column) = find(self)?
        {
            self.assign(role, column);
        }
        Ok(self.role(role))
    }

    /// Takes a column out of the running for any role.
    pub(super) fn take(&mut self, column: usize) {
        self.headings[column] = None;
    }

    /// The clock, and the column that has it.
    pub(super) fn time(&self) -> Option<(Clock, usize)> {
        let mut roles = self.roles.iter();
        roles.find_map(|(role, &column)| Some((role.clock()?, column)))
    }

    /// How the table says when things happened.
    pub(super) fn clock(&self) -> Option<Clock> {
        match self.kind.is_wide() {
            true => self.cells,
            false => self.time().map(|(clock, _)| clock),
        }
    }

    pub(super) fn name(&self, column: usize) -> &'a str {
        self.frame.name(column)
    }

    /// A column as TOML.
    pub(super) fn setting(&self, column: usize) -> Column {
        self.frame.column(column)
    }

    /// The line of TOML that gives a column a role.
    pub(super) fn line_for(&self, role: Role, column: usize) -> String {
        syntax::column(role, self.setting(column))
    }

    /// What a column's name suggests, unless it is taken.
    pub(super) fn heading(&self, column: usize) -> Option<Heading> {
        self.headings[column]
    }

    /// The columns that are not taken, and whose heading is `wanted`.
    pub(super) fn headed(&self, wanted: impl Fn(Heading) -> bool) -> Vec<usize> {
        let is_wanted = |&column: &usize| self.headings[column].is_some_and(&wanted);
        (0..self.headings.len()).filter(is_wanted).collect()
    }

    /// The columns that are not taken, and have something in them.
    pub(super) fn free(&self) -> Vec<usize> {
        let mut columns = self.headed(|_| true);
        columns.retain(|&column| self.distinct(column) > 0);
        columns
    }

    /// What 1 and 0 would mean in a column.
    pub(super) fn codes(&self, column: usize) -> Codes {
        *self.codes[column].get_or_init(|| match Heading::of(self.name(column)) {
            Heading::Event(codes) => codes,
            _ if heading::is_planned(self.name(column)) => Codes::Unknown,
            _ => Codes::OneFails,
        })
    }

    /// What a word would mean by its own name, if `column` held the events.
    pub(super) fn meaning(&self, column: usize, word: &str) -> Option<Kind> {
        let listed = self.glossary.listed(word);
        let coded = || self.codes(column).meaning(word);
        listed
            .or_else(coded)
            .or_else(|| self.glossary.recognise(word))
    }

    /// What a cell of the event column means, with `"*"` too.
    pub(super) fn event_meaning(&self, column: usize, word: &str) -> Option<Kind> {
        match self.glossary.others() {
            Some(_) => self.glossary.meaning(word),
            None => self.meaning(column, word),
        }
    }

    /// What each row stands for, where that is known.
    pub(super) fn kinds(&self) -> Vec<Option<Kind>> {
        let mut kinds = match self.role(Role::Event) {
            Some(column) => self.per_row(column, |word| self.event_meaning(column, word)),
            None => vec![Some(Kind::Failure); self.len()],
        };
        for &column in &self.statuses {
            let cancelled = self.per_row(column, is_cancelled);
            let both = kinds.iter_mut().zip(cancelled);
            both.filter(|&(_, is)| is)
                .for_each(|(kind, _)| *kind = Some(Kind::Ignore));
        }
        kinds
    }

    /// Whether the event column has a word of this meaning.
    pub(super) fn has_event(&self, kind: Kind) -> bool {
        self.role(Role::Event).is_some_and(|column| {
            let mut words = self.texts(column);
            words.any(|word| self.event_meaning(column, word) == Some(kind))
        })
    }

    /// Asks which of several columns has a `role`.
    pub(super) fn which(&self, role: Role, columns: &[usize]) -> Doubt {
        let problem = format!(
            "the {} could be in any of the columns {}, and they differ",
            role.key(),
            self.frame.list(columns.iter().copied())
        );
        let offer = |doubt: Doubt, &column: &usize| {
            let when = format!("For {}", self.setting(column));
            doubt.choice(when, [self.line_for(role, column)])
        };
        columns.iter().take(4).fold(Doubt::refusal(problem), offer)
    }

    /// Asks whether a column has a `role`, which is to serve a `purpose`.
    pub(super) fn whether(&self, role: Role, column: usize, purpose: &str) -> Doubt {
        Doubt::refusal(format!("does column {} {purpose}?", self.setting(column)))
            .choice("If so", [self.line_for(role, column)])
            .choice("If none does", [syntax::column(role, false)])
    }

    /// The user's mapping, completed with what has been found.
    pub(super) fn mapping(&self) -> Mapping {
        let mut mapping = self.stated.clone();
        let setting = |&column: &usize| self.setting(column);
        let roles = self.roles.iter();
        mapping.columns = roles.map(|(&role, c)| (role, setting(c))).collect();
        mapping.kind = Some(self.kind);
        mapping.cells = self.cells;
        mapping.components = self.components;
        mapping.unused.extend(self.unused.iter().map(setting));
        mapping.statuses = Some(self.statuses.iter().map(setting).collect());
        let has_others = mapping.events.contains_key(OTHERS);
        if let Some(column) = self.role(Role::Event).filter(|_| !has_others) {
            let codes = self.codes(column).entries().into_iter();
            let open = codes.filter(|(code, _)| self.glossary.listed(code).is_none());
            mapping
                .events
                .extend(open.map(|(code, kind)| (code.to_owned(), kind)));
        }
        mapping
    }
}
