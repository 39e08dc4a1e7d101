//! Columns that are not in use, and look as if they should be.

use super::{
    ambiguity::Doubt,
    heading::{self, Heading},
    inspection::Inspection,
    meanings, remarks, roles,
};
use crate::input::log::{
    cell::{date, number},
    kind::Kind,
    mapping::{Column, Role, TableKind, syntax},
    printable::quoted,
    row_shape::is_value,
    spelling::{among, fold},
};

/// A column with more different cells than this holds no codes.
const MOST_CODES: usize = 60;
/// One whose name says nothing needs fewer.
const MOST_UNNAMED_CODES: usize = 8;
/// More doubts than this about one table would not be read.
const MOST_DOUBTS: usize = 6;

const TYPES: &str = "kind, class, category, typ, art, tipo, activity, reason";
const MODELS: &str = "model, modell, family, series, variant";
/// What a register says of a unit that is running.
const IN_SERVICE: &str =
    "operating, operational, active, in service, in use, running, ok, online, installed";
/// What a column of failure modes says of a unit that has not failed.
const NO_FAILURE: &str =
    "none, no failure, not failed, unfailed, survivor, intact, ok, good, runout, run out";

/// The doubts about the columns that have no role.
pub(super) fn doubts(seen: &Inspection<'_>) -> Vec<Doubt> {
    let mut columns = seen.free();
    if seen.stated.statuses.is_none() {
        columns.extend(&seen.statuses);
    }
    if columns.is_empty() {
        return Vec::new();
    }
    let judge = Judge {
        seen,
        units: seen.by_unit(seen.role(Role::Unit)),
        all_fail: seen.kind != TableKind::Units && seen.is_open(Role::Event),
    };
    let doubt = |column| {
        let checks = [Judge::end_marks, Judge::size, Judge::status, Judge::types];
        checks.iter().find_map(|check| check(&judge, column))
    };
    columns
        .into_iter()
        .take(200)
        .filter_map(doubt)
        .take(MOST_DOUBTS)
        .collect()
}

/// The columns without a role that have a few codes, which change within units.
pub(super) fn columns_of_codes(seen: &Inspection<'_>) -> impl Iterator<Item = usize> {
    let units = seen.by_unit(seen.role(Role::Unit));
    let columns = seen.headed(|heading| matches!(heading, Heading::Type | Heading::Unknown));
    columns.into_iter().filter(move |&column| {
        (2..=MOST_CODES).contains(&seen.distinct(column))
            && seen.repeats(column)
            && !remarks::is_beside_the_point(seen.name(column))
            && !seen.mostly(column, is_value)
            && !seen.is_constant(column, &units)
    })
}

struct Judge<'a> {
    seen: &'a Inspection<'a>,
    /// The rows of each unit.
    units: Vec<Vec<usize>>,
    /// Whether every row counts as a failure for want of an event column.
    all_fail: bool,
}

impl Judge<'_> {
    fn warning(&self, column: usize, finding: String) -> Doubt {
        let name = self.seen.setting(column);
        Doubt::warning(
            "unused-column",
            format!("column {name} is not used, but {finding}"),
        )
    }

    /// Adds the choice that says that the column makes no difference.
    fn or_unused(&self, column: usize, doubt: Doubt) -> Option<Doubt> {
        let setting = syntax::unused(&self.seen.setting(column));
        Some(doubt.choice("If it does not matter", [setting]))
    }

    /// The `keep` or `drop` for a value, if the column has a name to give it by.
    fn filter(&self, key: &str, column: usize, value: &str) -> Option<String> {
        match self.seen.setting(column) {
            Column::Named(name) if value.len() <= 100 => Some(syntax::filter(key, &name, value)),
            _ => None,
        }
    }

    /// A column in which some cell sets apart the rows that are no failures.
    fn end_marks(&self, column: usize) -> Option<Doubt> {
        let seen = self.seen;
        let says_so = |cell: &&str| {
            let meaning = seen.glossary.recognise(cell).filter(|_| cell.len() > 1);
            matches!(meaning, Some(Kind::End | Kind::Running | Kind::Retired))
                && fold(cell) != "age"
                || among(&fold(cell), NO_FAILURE)
                    && heading::has_word(seen.name(column), "mode, cause, failure, fault, result")
        };
        let short = seen
            .texts(column)
            .filter(|cell| self.all_fail && cell.len() <= 40 && !is_value(cell));
        let named = short.clone().find(says_so);
        let mark = named.or_else(|| self.last_rows_mark(column))?;
        let finding = match mark {
            "" => "it is empty on some rows as if they were no failures".to_owned(),
            _ => format!(
                "{} in it looks like the mark of a unit that had not failed",
                quoted(mark)
            ),
        };
        let settings = [
            seen.line_for(Role::Event, column),
            syntax::event(mark, Kind::End),
            syntax::event("*", Kind::Failure),
        ];
        let doubt = self.warning(
            column,
            format!("{finding}, and every row now counts as a failure"),
        );
        self.or_unused(
            column,
            doubt.choice("If those rows end the observation", settings),
        )
    }

    /// The cell that stands on the last row of nearly every unit, and hardly anywhere else.
    fn last_rows_mark(&self, column: usize) -> Option<&str> {
        let seen = self.seen;
        let (_, time) = seen.time().filter(|_| self.all_fail && seen.len() > 1)?;
        if self.units.len() == seen.len() || seen.kind == TableKind::Lives {
            // With a row for each unit, only a failure mode that is left out tells a survivor.
            let is_mode = heading::has_word(seen.name(column), "mode, cause");
            return (is_mode && seen.filled(column) < seen.len()).then_some("");
        }
        let times = seen.times(time);
        let later = |&a: &usize, &b: &usize| times[a].partial_cmp(&times[b]).unwrap_or(a.cmp(&b));
        let lasts = self
            .units
            .iter()
            .filter_map(|rows| rows.iter().copied().max_by(later));
        let mut lasts: Vec<_> = lasts.map(|row| (seen.id(row, column), row)).collect();
        lasts.sort_unstable();
        let marked = lasts
            .chunk_by(|a, b| a.0 == b.0)
            .max_by_key(|run| run.len())?;
        let (id, row) = marked[0];
        let everywhere = (0..seen.len())
            .filter(|&row| seen.id(row, column) == id)
            .count();
        // The last of some rising numbers marks nothing.
        let is_amount =
            seen.distinct(column) > 2 && number::parse(seen.cell(row, column)).0[0] > Some(0.0);
        let is_mark = !is_amount
            && marked.len() > 1
            && 5 * marked.len() >= 4 * lasts.len()
            && 10 * marked.len() >= 9 * everywhere;
        is_mark.then(|| seen.cell(row, column))
    }

    /// A column of whole numbers that may say how many units a row stands for.
    fn size(&self, column: usize) -> Option<Doubt> {
        let (seen, name) = (self.seen, self.seen.name(column));
        let whole = |cell: &str| number::parse(cell).0[0].filter(|n| n.fract() == 0.0 && *n >= 0.0);
        let changes = |rows: &Vec<usize>| {
            let mut ids = rows
                .iter()
                .map(|&row| seen.id(row, column))
                .filter(|&id| id != 0);
            ids.next().is_some_and(|first| ids.any(|id| id != first))
        };
        if !seen.is_open(Role::Size)
            || !seen.texts(column).all(|cell| whole(cell).is_some())
            || !roles::has_several(seen, column)
            || seen.counts_up(column)
            || seen.kind != TableKind::Lives && self.units.iter().any(changes)
        {
            return None;
        }
        let has_one = seen.texts(column).any(|cell| whole(cell) == Some(1.0));
        let is_named = heading::has_word(
            name,
            "qty, quantity, population, multiplicity, many, survivors",
        ) || heading::has_word(name, "number, no, num, n, count")
            && heading::has_word(
                name,
                "units, items, parts, group, batch, lot, state, specimens",
            )
            || heading::has_word(name, "size")
                && (has_one || heading::has_word(name, "group, batch, lot, fleet, sample"))
            || has_one && heading::has_word(name, "weight, wt, units, count, freq, frequency");
        // Failures come one by one, and survivors in groups.
        let is_of_survivors =
            has_one && seen.has_event(Kind::End) && seen.has_event(Kind::Failure) && {
                let mut rows = seen.kinds().into_iter().zip(seen.per_row(column, whole));
                rows.all(|(kind, size)| {
                    kind == Some(Kind::End) || size.is_none_or(|size| size == 1.0)
                })
            };
        let finding = "it looks like the number of like units that each row stands for".to_owned();
        let doubt = self
            .warning(column, finding)
            .choice("If it is", [seen.line_for(Role::Size, column)]);
        self.or_unused(column, doubt)
            .filter(|_| is_named || is_of_survivors)
    }

    /// A status that has words which may mean that a row should not count.
    fn status(&self, column: usize) -> Option<Doubt> {
        let seen = self.seen;
        let is_register = seen.kind == TableKind::Units;
        let is_harmless = |cell: &str| match is_register {
            true => among(&fold(cell), IN_SERVICE),
            false => roles::is_job_status(cell) || cell == "C",
        };
        if !roles::is_status(seen.name(column))
            || !(2..=MOST_CODES).contains(&seen.distinct(column))
        {
            return None;
        }
        let values = seen.commonest(column);
        let rare = values.iter().rfind(|value| !is_harmless(value.text))?;
        if is_register && seen.role(Role::Retired).is_some() {
            return None;
        }
        let counted = if is_register {
            "every unit counts as running"
        } else {
            "every row counts"
        };
        let finding = format!(
            "it is a status with {}, and {counted}",
            seen.summary(column)
        );
        let when = format!("To leave out {}", quoted(rare.text));
        let doubt = self
            .warning(column, finding)
            .choice(when, [self.filter("drop", column, rare.text)?]);
        self.or_unused(column, doubt)
    }

    /// A column of codes that may tell kinds of work, or kinds of unit, apart.
    fn types(&self, column: usize) -> Option<Doubt> {
        let (seen, name) = (self.seen, self.seen.name(column));
        let is_type = fold(name).contains("type") || heading::has_word(name, TYPES);
        let is_model = heading::has_word(name, MODELS);
        let distinct = seen.distinct(column);
        if !(2..=MOST_CODES).contains(&distinct)
            || !seen.repeats(column)
            || seen.mostly(column, date::is_date)
        {
            return None;
        }
        let is_of_the_unit = seen.kind == TableKind::Lives || seen.is_constant(column, &self.units);
        let finding = |what| format!("it looks like the kind of {what}: {}", seen.summary(column));
        let top = seen.commonest(column)[0].text;
        let keep = (
            format!("To use only {}", quoted(top)),
            self.filter("keep", column, top),
        );
        let group = [seen.line_for(Role::Group, column)];
        if is_of_the_unit {
            let doubt = self.warning(column, finding("unit") + ". All are analysed as one");
            let doubt = doubt.choice("For an analysis of each", group);
            let matters = (is_type || is_model) && seen.is_open(Role::Group);
            return self.or_unused(column, doubt).filter(|_| matters);
        }
        let is_code = seen.heading(column) == Some(Heading::Unknown)
            && distinct <= MOST_UNNAMED_CODES
            && !seen.mostly(column, is_value);
        if remarks::is_beside_the_point(name) || roles::is_status(name) {
            return None;
        }
        let doubt = if self.all_fail && (is_type || is_code || heading::has_word(name, "code")) {
            let doubt = self.warning(
                column,
                finding("work") + ". Every row now counts as a failure",
            );
            meanings::offer(seen, column, doubt).choice(keep.0, [keep.1?])
        } else if is_type && seen.role(Role::Event).is_some() && self.varies_among_failures(column)
        {
            let doubt = self.warning(
                column,
                finding("work") + ". Failures of every kind are counted",
            );
            doubt.choice(keep.0, [keep.1?])
        } else {
            return None;
        };
        let doubt = match seen.is_open(Role::Group) {
            true => doubt.choice("If it names components, each with its own wear", group),
            false => doubt,
        };
        self.or_unused(column, doubt)
    }

    fn varies_among_failures(&self, column: usize) -> bool {
        let kinds = self.seen.kinds();
        let failures = (0..self.seen.len()).filter(|&row| kinds[row] == Some(Kind::Failure));
        let mut ids = failures.map(|row| self.seen.id(row, column));
        ids.next().is_some_and(|first| ids.any(|id| id != first))
    }
}
