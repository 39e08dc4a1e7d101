//! Tables that have a unit's failures side by side, or one under another in a column of its own.

use super::{
    ambiguity::Doubt,
    heading::{self, Heading},
    inspection::Inspection,
    lines::{Line, Split},
    unit_column,
};
use crate::input::log::{
    cell::date,
    frame::Frame,
    kind::Clock,
    mapping::{Role, TableKind, syntax},
    row_shape::is_value,
};

/// The frame of a table that the user has said to be of a wide `kind`.
pub(super) fn frame(splits: &[Split<'_>], kind: TableKind) -> Option<Frame> {
    let values = |line: &Line<'_>| line.cells.iter().filter(|cell| is_value(cell)).count();
    // The right delimiter leaves the largest share of numbers. Of equals, the first is preferred.
    let merit = |(delimiter, lines): &&Split<'_>| {
        let rows = lines.iter().filter(|line| !line.is_comment);
        let numbers: usize = rows.clone().map(values).sum();
        let is_split = rows.clone().filter(|line| line.cells.len() > 1).count();
        let is_usual = !matches!(delimiter, None | Some(b' ' | b','));
        (
            is_usual && numbers > 0 && 2 * is_split > rows.count(),
            numbers,
        )
    };
    let (delimiter, lines) = splits.iter().rev().max_by_key(merit)?;
    let lines: Vec<_> = lines.iter().filter(|line| !line.is_comment).collect();
    let rows = lines.iter().filter(|line| line.has_value());
    let width = rows.map(|line| line.cells.len()).max()?;
    let first_row = lines.iter().position(|line| match kind {
        TableKind::ColumnPerUnit => {
            values(line) == line.cells.iter().filter(|c| !c.is_empty()).count()
        }
        _ => line.cells.iter().skip(1).any(|cell| is_value(cell)) && !is_numbered_header(line),
    });
    let first_row = first_row.or_else(|| lines.iter().position(|line| line.has_value()))?;
    let header = match (kind, first_row.checked_sub(1).map(|above| lines[above])) {
        (TableKind::ColumnPerUnit, _) => {
            // Units may have numbers for names, so the first line that is wide enough names them.
            let is_wide = |line: &&&Line<'_>| line.cells.len() >= width;
            let above = lines[..first_row]
                .iter()
                .find(is_wide)
                .filter(|_| width > 1);
            Some(
                *above
                    .or(lines[..first_row].last().filter(is_wide))
                    .unwrap_or(&lines[first_row]),
            )
        }
        (_, above) => above.filter(|line| line.cells.len() > 1),
    };
    Some(Frame {
        delimiter: *delimiter,
        header_line: header.map(|line| line.number),
        names: header.map_or_else(|| vec![String::new(); width], |line| line.names(width)),
        first_line: header.map_or(lines[first_row].number, |line| line.number + 1),
        ..Frame::default()
    })
}

/// Whether a line is a header such as `unit,1,2,3`.
fn is_numbered_header(line: &Line<'_>) -> bool {
    let numbers = || line.cells.iter().filter(|cell| is_value(cell));
    Heading::of(line.cell(0)) == Heading::Unit
        || !line.cell(0).contains(char::is_numeric)
            && numbers().count() > 2
            && numbers()
                .zip(1..)
                .all(|(cell, number)| cell.parse() == Ok(number))
}

/// Gives the columns of a wide table their roles.
pub(super) fn inspect(seen: &mut Inspection<'_>) -> Result<(), Doubt> {
    let by_rows = seen.kind == TableKind::RowPerUnit;
    let own = [
        Role::Unit,
        Role::End,
        Role::Start,
        Role::Installed,
        Role::Size,
        Role::Group,
    ];
    let roles: Vec<_> = seen.stated.columns.keys().copied().collect();
    for role in roles
        .into_iter()
        .filter(|role| !by_rows || !own.contains(role))
    {
        seen.withdraw(role);
    }
    if by_rows {
        let first = seen.free().first().copied();
        seen.seek(Role::Unit, |seen| {
            Ok(unit_column::of_list(seen, &[])?.or(first))
        })?;
        let is_end = |&column: &usize| {
            let name = seen.name(column);
            (heading::is_stop(name) || heading::is_present(name))
                && !heading::is_about_failures(name)
        };
        let end = seen
            .free()
            .into_iter()
            .filter(|&c| seen.mostly(c, is_value))
            .find(is_end);
        seen.seek(Role::End, |_| Ok(end))?;
        seen.seek(Role::Installed, |seen| {
            Ok(seen.headed(|h| h == Heading::Installed).first().copied())
        })?;
    }
    for column in seen.free() {
        let is_text =
            by_rows && !seen.texts(column).any(is_value) && !is_numbered(seen.name(column));
        if is_text || !by_rows && column == 0 && seen.counts_up(column) {
            seen.take(column);
            seen.unused.push(column);
        }
    }
    let columns = seen.free();
    if seen.cells.is_none() {
        let is_dated = columns
            .iter()
            .any(|&column| seen.mostly(column, date::is_date));
        seen.cells = Some(if is_dated { Clock::Date } else { Clock::Age });
        if by_rows {
            seen.doubts.extend(odd_column(seen, &columns));
        }
        if !is_dated && seen.doubts.is_empty() && !rises(seen, &columns, by_rows) {
            return Err(Doubt::refusal("a unit's numbers go up and down")
                .choice(
                    "For times between failures",
                    [syntax::word("cells", "interval")],
                )
                .choice("For ages in no order", [syntax::word("cells", "age")]));
        }
    }
    if !by_rows {
        seen.doubts.extend(numbers_for_names(seen, &columns));
    }
    Ok(())
}

fn is_numbered(name: &str) -> bool {
    name.contains(char::is_numeric)
}

/// Whether the numbers in some `columns` never fall: along each row, or else down each column.
fn rises(seen: &Inspection<'_>, columns: &[usize], by_rows: bool) -> bool {
    let mut latest = vec![f64::NEG_INFINITY; seen.len()];
    columns.iter().all(|&column| {
        let times = seen.times(column);
        if !by_rows {
            return times.iter().flatten().is_sorted();
        }
        let mut rows = times.into_iter().zip(&mut latest);
        rows.all(|(time, latest)| time.is_none_or(|time| time >= std::mem::replace(latest, time)))
    })
}

/// The doubt about a column among numbered ones that has a name of another kind.
fn odd_column(seen: &Inspection<'_>, columns: &[usize]) -> Option<Doubt> {
    let is_odd = |&&column: &&usize| {
        let name = seen.name(column);
        !name.is_empty() && !is_numbered(name) && !heading::is_about_failures(name)
    };
    columns
        .iter()
        .find(|&&column| is_numbered(seen.name(column)))?;
    let &column = columns.iter().find(is_odd)?;
    let name = seen.setting(column);
    let problem = format!(
        "the numbers in column {name} would count as failures, like those in the numbered columns"
    );
    let mut doubt = Doubt::refusal(problem);
    if seen.role(Role::End).is_none() {
        doubt = doubt.choice(
            "If they say how long each unit was observed",
            [seen.line_for(Role::End, column)],
        );
    }
    Some(
        doubt
            .choice("If they do not matter", [syntax::unused(&name)])
            .choice("If they are failures", [syntax::word("cells", "age")]),
    )
}

/// The doubt about a header of numbers that could be each column's first failure.
fn numbers_for_names(seen: &Inspection<'_>, columns: &[usize]) -> Option<Doubt> {
    let could_be_first = |&column: &usize| {
        let first = seen.times(column).into_iter().flatten().next();
        seen.name(column)
            .parse()
            .is_ok_and(|name: f64| Some(name) <= first)
    };
    let counts_up = || {
        columns
            .iter()
            .zip(1..)
            .all(|(&c, n)| seen.name(c).parse() == Ok(n))
    };
    let problem = "the first row is taken for the units' names, but it could be their first \
                   failures. If it is, put a row of names above it";
    let is_unclear = !columns.is_empty() && columns.iter().all(could_be_first) && !counts_up();
    is_unclear.then(|| Doubt::warning("unclear-rows", problem))
}

/// Why a table that the user has not called wide may be.
pub(super) struct Suspicion {
    problem: String,
    when: &'static str,
    settings: Vec<String>,
}

impl Suspicion {
    pub(super) fn refusal(&self) -> Doubt {
        Doubt::refusal(&self.problem).choice(self.when, self.settings.clone())
    }

    pub(super) fn warning(&self) -> Doubt {
        Doubt::warning("unused-column", &self.problem)
            .choice(self.when, self.settings.clone())
            .choice("If not", [syntax::word("kind", "events")])
    }
}

/// What speaks for a wide table, before any column has been given a clock.
pub(super) fn suspect(seen: &Inspection<'_>) -> Option<Suspicion> {
    if seen.stated.kind.is_some() || seen.time().is_some() {
        return None;
    }
    let free = seen.free();
    let (values, texts): (Vec<usize>, Vec<_>) =
        free.iter().partition(|&&c| seen.mostly(c, is_value));
    let is_unknown =
        |&c: &usize| matches!(seen.heading(c), Some(Heading::Unknown | Heading::Aside));
    let is_ragged = |columns: &[usize]| {
        columns
            .iter()
            .any(|&column| seen.filled(column) < seen.len())
    };
    let columns = values
        .strip_prefix(&[0])
        .filter(|_| seen.counts_up(0))
        .unwrap_or(&values);
    let has_names = seen.frame.header_line.is_some() || is_ragged(columns);
    if texts.is_empty()
        && has_names
        && seen.len() > 1
        && columns.len() > 1
        && columns.iter().all(is_unknown)
    {
        let ends_early = |&c: &usize| (seen.filled(c)..seen.len()).all(|row| seen.id(row, c) == 0);
        let is_like_first =
            |&c: &usize| is_numbered(seen.name(c)) == is_numbered(seen.name(columns[0]));
        let is_stretch = columns
            .iter()
            .any(|&column| heading::is_start(seen.name(column)));
        let is_sound =
            rises(seen, columns, false) || is_ragged(columns) || is_numbered(seen.name(columns[0]));
        if is_sound && !is_stretch && columns.iter().all(|c| ends_early(c) && is_like_first(c)) {
            return Some(Suspicion {
                problem: format!(
                    "the columns {} look like units, each with its failures",
                    seen.frame.list(columns.iter().copied())
                ),
                when: "If so (and add last_row = \"end\" if each column's last number is no failure)",
                settings: vec![syntax::word("kind", "column-per-unit")],
            });
        }
    }
    let unit = seen
        .role(Role::Unit)
        .or(seen.headed(|h| h == Heading::Unit).first().copied());
    let unit = unit
        .or(free.first().copied())
        .filter(|&unit| !seen.repeats(unit))?;
    let mut side_by_side = values.clone();
    side_by_side.retain(|&c| c != unit && (is_numbered(seen.name(c)) || seen.name(c).is_empty()));
    let is_named = side_by_side
        .iter()
        .all(|&c| heading::is_about_failures(seen.name(c)));
    if side_by_side.len() < 2
        || !is_named && !is_ragged(&side_by_side) && !rises(seen, &side_by_side, true)
    {
        return None;
    }
    let mut settings = vec![syntax::word("kind", "row-per-unit")];
    let is_end = |&&c: &&usize| {
        c != unit && !side_by_side.contains(&c) && seen.heading(c) != Some(Heading::Installed)
    };
    settings.extend(
        values
            .iter()
            .find(is_end)
            .map(|&end| seen.line_for(Role::End, end)),
    );
    Some(Suspicion {
        problem: format!(
            "the columns {} seem to hold a unit's failures side by side, and not one row per failure",
            seen.frame.list(side_by_side)
        ),
        when: "If so",
        settings,
    })
}
