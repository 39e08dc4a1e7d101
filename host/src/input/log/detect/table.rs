//! The rows of a table as detection holds them: each different cell of a column is stored once.

use super::heading::Heading;
use crate::input::log::{
    cell::{convention::Values, date, number},
    decode::records::{Record, Records},
    frame::Frame,
    mapping::{Filter, Mapping},
    names::{Names, Roll},
    printable::quoted,
    row_shape::{is_blank, is_comment, is_value, total},
    source::Source,
};
use crate::stop;

/// The rows by which a table is first judged.
pub(super) const HEAD: usize = 500;
/// The rows whose cells are looked up together, which is quicker than one by one.
const BATCH: usize = 256;
/// A longer note says nothing that detection understands, so all of them are stored as one.
const LONGEST_NOTE: usize = 40;

/// The rows that `keep` and `drop` let through.
#[derive(Default)]
pub(crate) struct Table {
    /// Whether it holds all of them, and not just the first.
    pub(super) is_whole: bool,
    lines: Vec<u32>,
    /// Where each row's cells end in `cells`.
    ends: Vec<usize>,
    /// Each cell's number in its column's tally, counted from 1. An empty cell is 0.
    cells: Vec<u32>,
    tallies: Vec<Tally>,
}

/// The different cells of one column, in the order in which they first appear.
struct Tally {
    texts: Roll,
    /// The rows that have each text, and the line of the first.
    counts: Vec<(u32, u32)>,
    /// The cells that are not counted yet.
    batch: Names,
    /// The line of each of those, and its place among the table's cells.
    places: Vec<(u32, usize)>,
}

/// One of the different cells of a column.
#[derive(Clone, Copy)]
pub(crate) struct Value<'a> {
    pub(crate) text: &'a str,
    pub(crate) rows: u32,
    pub(crate) first_line: u32,
}

impl Tally {
    fn new() -> Self {
        Self {
            texts: Roll::new(Some(false)),
            counts: Vec::new(),
            batch: Names::default(),
            places: Vec::new(),
        }
    }

    /// Counts the batch, and puts its numbers into the table's `cells`.
    fn count(&mut self, cells: &mut [u32]) {
        let Ok(numbers) = self.texts.number_all(&self.batch) else {
            unreachable!("names that are compared exactly have no lookalikes");
        };
        for (number, (line, place)) in numbers.into_iter().zip(self.places.drain(..)) {
            if number as usize == self.counts.len() {
                self.counts.push((0, line));
            }
            self.counts[number as usize].0 += 1;
            cells[place] = number + 1;
        }
        self.batch.clear();
    }
}

/// A column's values under the way of writing them that makes sense of more.
pub(super) fn likelier(both: &[Values]) -> Vec<Option<f64>> {
    let understood = |way: usize| both.iter().filter(|values| values[way].is_some()).count();
    let way = usize::from(understood(1) > understood(0));
    both.iter().map(|values| values[way]).collect()
}

/// Picks a table's rows from its records.
struct Picker<'a> {
    frame: &'a Frame,
    filter: Filter,
    has_comments: bool,
    /// Whether each column is one of notes.
    is_aside: Vec<bool>,
    table: Table,
}

impl<'a> Picker<'a> {
    fn new(frame: &'a Frame, stated: &Mapping) -> Self {
        let named = stated.columns.values().filter_map(|c| frame.find(c));
        let named: Vec<_> = named.collect();
        let is_aside = |(column, name): (usize, &String)| {
            !name.is_empty() && Heading::of(name) == Heading::Aside && !named.contains(&column)
        };
        Self {
            frame,
            filter: Filter::new(stated, frame),
            has_comments: stated.has_comments(),
            is_aside: frame.names.iter().enumerate().map(is_aside).collect(),
            table: Table::default(),
        }
    }

    fn take(&mut self, &Record { line, cells, .. }: &Record<'_, '_>) {
        let mut full = cells.iter().filter(|cell| !cell.is_empty());
        let is_row = match (full.next(), full.next()) {
            (Some(only), None) => is_value(only),
            _ => !is_blank(cells) && !self.frame.is_header(cells),
        };
        if !is_row
            || line < self.frame.first_line
            || self.has_comments && is_comment(cells)
            || total(cells).is_some()
            || self.filter.leaves_out(cells)
        {
            return;
        }
        if self.frame.across {
            return cells.iter().for_each(|&age| self.table.push(line, [age]));
        }
        let kept = cells.iter().zip(&self.is_aside);
        let kept = kept.map(|(&text, &is_aside)| match text.len() {
            ..=LONGEST_NOTE => text,
            _ if is_aside => "…",
            _ => text,
        });
        self.table.push(line, kept);
    }
}

impl Table {
    /// The first rows of the text in `window`.
    pub(super) fn head(window: (&str, bool), frame: &Frame, stated: &Mapping) -> Self {
        let mut picker = Picker::new(frame, stated);
        let mut records = Records::new(window, frame.delimiter, 1);
        while picker.table.len() < HEAD {
            let Ok(Some(record)) = records.next() else {
                picker.table.is_whole = window.1;
                break;
            };
            picker.take(&record);
        }
        picker.table.count();
        picker.table
    }

    /// All rows up to any that cannot be split. Reading them for the log reports that fault.
    pub(super) fn whole(source: &Source<'_>, frame: &Frame, stated: &Mapping) -> Self {
        let mut picker = Picker::new(frame, stated);
        let _ = source.for_each(frame.delimiter, 0, |record, _| {
            picker.take(record);
            Ok(())
        });
        picker.table.is_whole = true;
        picker.table.count();
        picker.table
    }

    /// From each row's line and cells.
    pub(super) fn of<'c>(rows: impl IntoIterator<Item = (u32, &'c [&'c str])>) -> Self {
        let mut table = Self::default();
        for (line, cells) in rows {
            table.push(line, cells.iter().copied());
        }
        table.count();
        table
    }

    /// Adds a row, whose cells may seem empty until they are [counted](Self::count).
    fn push<'c>(&mut self, line: u32, cells: impl IntoIterator<Item = &'c str>) {
        for (column, text) in cells.into_iter().enumerate() {
            if column == self.tallies.len() {
                self.tallies.push(Tally::new());
            }
            if !text.is_empty() {
                let tally = &mut self.tallies[column];
                tally.batch.push(text);
                tally.places.push((line, self.cells.len()));
            }
            self.cells.push(0);
        }
        self.lines.push(line);
        self.ends.push(self.cells.len());
        if self.len().is_multiple_of(BATCH) {
            self.count();
        }
    }

    fn count(&mut self) {
        for tally in &mut self.tallies {
            tally.count(&mut self.cells);
        }
    }

    /// The number of rows.
    pub(crate) fn len(&self) -> usize {
        self.lines.len()
    }

    pub(super) fn line(&self, row: usize) -> u32 {
        self.lines[row]
    }

    /// A number that is the same for the same cells of a column, and 0 for an empty one.
    pub(super) fn id(&self, row: usize, column: usize) -> u32 {
        let start = row.checked_sub(1).map_or(0, |before| self.ends[before]);
        let cells = &self.cells[start..self.ends[row]];
        cells.get(column).copied().unwrap_or_default()
    }

    pub(crate) fn cell(&self, row: usize, column: usize) -> &str {
        match self.id(row, column) {
            0 => "",
            id => self.tallies[column].texts.names.get(id - 1),
        }
    }

    /// The different cells of a column that are not empty.
    pub(crate) fn values(&self, column: usize) -> impl Iterator<Item = Value<'_>> + Clone {
        self.tallies.get(column).into_iter().flat_map(|tally| {
            let counts = tally.counts.iter().zip(0..);
            counts.map(|(&(rows, first_line), number)| Value {
                text: tally.texts.names.get(number),
                rows,
                first_line,
            })
        })
    }

    /// The [`values`](Self::values), the commonest first.
    pub(crate) fn commonest(&self, column: usize) -> Vec<Value<'_>> {
        let mut values: Vec<_> = self.values(column).collect();
        values.sort_by_key(|value| std::cmp::Reverse(value.rows));
        values
    }

    /// The texts of the [`values`](Self::values).
    pub(super) fn texts(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.values(column).map(|value| value.text)
    }

    pub(super) fn contains(&self, column: usize, text: &str) -> bool {
        let tally = self.tallies.get(column);
        tally.is_some_and(|tally| tally.texts.contains(text))
    }

    /// Whether a column has cells, and at least half of its first few pass a `test`.
    pub(super) fn mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        let cells = (0..self.len()).map(|row| self.cell(row, column));
        let cells = cells.filter(|cell| !cell.is_empty());
        let cells = cells.take(self.filled(column).min(20));
        let passed = cells.clone().filter(|cell| test(cell)).count();
        passed > 0 && 2 * passed >= cells.count()
    }

    /// How many different cells a column has.
    pub(super) fn distinct(&self, column: usize) -> usize {
        self.tallies.get(column).map_or(0, |own| own.counts.len())
    }

    /// How many cells of a column are not empty.
    pub(super) fn filled(&self, column: usize) -> usize {
        self.values(column).map(|value| value.rows as usize).sum()
    }

    /// Whether some cell of a column stands there more than once.
    pub(super) fn repeats(&self, column: usize) -> bool {
        self.values(column).any(|value| value.rows > 1)
    }

    /// Whether a column numbers the rows: 1, 2, 3.
    pub(super) fn counts_up(&self, column: usize) -> bool {
        let mut texts = self.texts(column).zip(1..);
        self.distinct(column) > 2 && !self.repeats(column) && texts.all(|(t, n)| t.parse() == Ok(n))
    }

    /// What `read` makes of each row's cell. It sees each different cell once.
    pub(crate) fn per_row<T: Copy>(&self, column: usize, read: impl Fn(&str) -> T) -> Vec<T> {
        stop::check();
        let all = [""].into_iter().chain(self.texts(column));
        let by_id: Vec<_> = all.map(read).collect();
        let of_row = |row| by_id[self.id(row, column) as usize];
        (0..self.len()).map(of_row).collect()
    }

    /// Each row's number under both ways of writing one.
    pub(super) fn numbers(&self, column: usize) -> Vec<Values> {
        self.per_row(column, |text| number::parse(text).0)
    }

    /// Each row's date under both ways of writing one.
    pub(super) fn dates(&self, column: usize) -> Vec<Values> {
        self.per_row(column, |text| date::parse(text, None))
    }

    /// Each row's date or number, in the way that makes sense of more of them.
    pub(super) fn times(&self, column: usize) -> Vec<Option<f64>> {
        let both = match self.mostly(column, date::is_date) {
            true => self.dates(column),
            false => self.numbers(column),
        };
        likelier(&both)
    }

    /// The rows of each unit, in file order. Without a `unit` column, all are one unit's.
    pub(super) fn by_unit(&self, unit: Option<usize>) -> Vec<Vec<usize>> {
        let mut units = vec![Vec::new(); unit.map_or(0, |unit| self.distinct(unit)) + 1];
        for row in 0..self.len() {
            units[unit.map_or(0, |unit| self.id(row, unit)) as usize].push(row);
        }
        units.retain(|rows| !rows.is_empty());
        units
    }

    /// Whether a column has the same cell on all rows of each of the `units`.
    pub(super) fn is_constant(&self, column: usize, units: &[Vec<usize>]) -> bool {
        let is_same = |&[a, b]: &[usize; 2]| self.id(a, column) == self.id(b, column);
        units.iter().all(|rows| rows.array_windows().all(is_same))
    }

    /// The commonest cells of a column with their counts, for a message.
    pub(super) fn summary(&self, column: usize) -> String {
        const SHOWN: usize = 6;
        let values = self.commonest(column);
        let show = |value: &Value<'_>| format!("{} ({})", quoted(value.text), value.rows);
        let shown: Vec<_> = values.iter().take(SHOWN).map(show).collect();
        match values.len().saturating_sub(SHOWN) {
            0 => shown.join(", "),
            more => format!("{} and {more} more", shown.join(", ")),
        }
    }
}
