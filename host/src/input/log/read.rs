//! From files to a log.

use std::{
    fs,
    io::{self, Read},
    path::{Path, PathBuf},
};

use super::{
    assemble::{Calendar, assemble},
    cell::{
        event::Glossary,
        measure::{Agreement, Measure},
        number,
    },
    decode::{
        pieces::{Splitting, for_each_piece},
        records::Records,
        text::{self, Text},
        workbook::{Workbook, is_workbook},
    },
    history::Log,
    kind::Clock,
    names::Roll,
    options::{Column, Decimal, LogOptions},
    place::{Place, file_error},
    printable::{printable, quoted},
    rows::Rows,
    table::{
        body::Body,
        layout::{Context, Layout},
        lone_date,
    },
};
use crate::Error;
use crate::progress::Progress;

/// How other files begin that are given by mistake, and what they are.
const FOREIGN: [(&[u8], &str); 9] = [
    (b"\x1f\x8b", "compressed with gzip"),
    (b"%PDF", "a PDF document"),
    (b"PAR1", "a Parquet file"),
    (b"\x89PNG", "a picture"),
    (b"SQLite f", "a database"),
    (b"{\"", "JSON"),
    (b"[{", "JSON"),
    (b"<?xml", "XML"),
    (b"<html", "a web page"),
];

impl Log {
    /// Reads the files at `paths`, delimited text or workbooks, as one log. `-` is standard input.
    ///
    /// A name that stands in several files is one unit. `docs/logs.md` lists the forms.
    ///
    /// # Errors
    ///
    /// If a file cannot be read, contradicts itself or another, or could mean two things.
    pub fn read(paths: &[impl AsRef<Path>], options: &LogOptions) -> Result<Self, Error> {
        let glossary = Glossary::new(&options.events);
        let mut reader = Reader::new(options, &glossary, paths.len() > 1);
        let mut seen: Vec<PathBuf> = Vec::new();
        for path in paths.iter().map(AsRef::as_ref) {
            let name = path.to_string_lossy();
            let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
            if seen.contains(&real) {
                return Err(file_error(&name, "is given twice; give each file once"));
            }
            seen.push(real);
            if name == "-" {
                reader.file("standard input", io::stdin(), None)?;
                continue;
            }
            let unreadable = |cause| Error::unreadable(Path::new(&*printable(&name)), &cause);
            let file = fs::File::open(path).map_err(unreadable)?;
            let about = file.metadata().map_err(unreadable)?;
            if about.is_dir() {
                return Err(file_error(&name, "is a folder; name the logs in it"));
            }
            reader.file(&name, file, about.is_file().then_some(about.len()))?;
        }
        reader.finish()
    }

    /// Reads a file that is already in memory, as [`read`](Self::read) would. Messages call it `name`.
    ///
    /// # Errors
    ///
    /// If it contradicts itself or could mean two things.
    pub fn parse(name: &str, bytes: &[u8], options: &LogOptions) -> Result<Self, Error> {
        let glossary = Glossary::new(&options.events);
        let mut reader = Reader::new(options, &glossary, false);
        reader.file(name, bytes, Some(bytes.len() as u64))?;
        reader.finish()
    }
}

/// The sheet that the user `chose`, or else every visible one.
fn wanted_sheets(name: &str, book: &Workbook, chose: Option<&str>) -> Result<Vec<String>, Error> {
    let all = book.sheets();
    let wanted = all.iter().filter(|sheet| match chose {
        Some(name) => sheet.name.trim().to_lowercase() == name.trim().to_lowercase(),
        None => sheet.visible,
    });
    let wanted: Vec<_> = wanted.map(|sheet| sheet.name.clone()).collect();
    if wanted.is_empty() {
        let names: Vec<_> = all.iter().take(20).map(|s| quoted(&s.name)).collect();
        return Err(file_error(
            name,
            format!(
                "has no sheet {}; set [log] sheet to one of [{}]",
                chose.map_or_else(|| "that is visible".to_owned(), quoted),
                names.join(", ")
            ),
        ));
    }
    Ok(wanted)
}

struct Reader<'a> {
    context: Context<'a>,
    rows: Rows,
}

impl<'a> Reader<'a> {
    fn new(options: &'a LogOptions, glossary: &'a Glossary<'a>, several_files: bool) -> Self {
        Self {
            context: Context {
                options,
                glossary,
                several_files,
            },
            rows: Rows {
                roll: Roll::new(options.ignore_case),
                measure: Agreement::new(options.time_unit.as_deref()),
                ..Rows::default()
            },
        }
    }

    fn file(
        &mut self,
        name: &str,
        mut input: impl Read + Send,
        size: Option<u64>,
    ) -> Result<(), Error> {
        text::check_size(name, size.unwrap_or_default())?;
        let mut start = Vec::new();
        let read = input.by_ref().take(8).read_to_end(&mut start);
        read.map_err(|cause| text::unreadable(name, &cause))?;
        if let Some((_, what)) = FOREIGN.iter().find(|(mark, _)| start.starts_with(mark)) {
            return Err(file_error(
                name,
                format!("is {what}; save the log as plain CSV or xlsx"),
            ));
        }
        let mut input = start.as_slice().chain(input);
        let progress = if self.context.options.progress {
            Progress::new(format!("reading {}", printable(name)), None)
        } else {
            Progress::SILENT
        };
        if is_workbook(&start) {
            self.workbook(name, input, progress)
        } else {
            self.text(name, &mut input, size, progress)
        }
    }

    fn text(
        &mut self,
        name: &str,
        input: &mut (dyn Read + Send),
        size: Option<u64>,
        progress: Progress,
    ) -> Result<(), Error> {
        let options = self.context.options;
        let mut text = Text::open(name, input, options.encoding)?;
        let layout = loop {
            // A fault in the first record explains the file better than the lack of a table does.
            match Records::new(text.window(), None, 1).next() {
                Ok(None) if !text.window().1 => text.advance()?,
                Err(fault) => return Err(Place::new(name, 1).error(fault)),
                Ok(_) => break Layout::find(name, text.window(), None, self.context)?,
            }
        };
        let mut body = Body::new(name, &layout, self.context, &mut self.rows)?;
        let how = Splitting {
            delimiter: layout.delimiter,
            column: layout.time_column(),
            prepare: number::short,
        };
        let lines = for_each_piece(&mut text, &how, |piece| {
            progress.set(piece.bytes_read, size);
            piece.for_each(|record, number| body.take(record, number.as_ref()))
        })?;
        body.reading.encoding = Some(text.decoder.name());
        body.reading.encoding_guessed = text.decoder.guessed();
        body.reading.delimiter = layout.delimiter.map(char::from);
        body.finish(lines)
    }

    fn workbook(&mut self, name: &str, input: impl Read, progress: Progress) -> Result<(), Error> {
        let options = self.context.options;
        let decimal = options.decimal.unwrap_or(Decimal::Point);
        let mut book = Workbook::open(name, input)?;
        let (mut tables, mut refusal) = (Vec::new(), None);
        for sheet in wanted_sheets(name, &book, options.sheet.as_deref())? {
            let text = book.sheet(&sheet, decimal, &progress)?.text;
            let label = format!("{name}, sheet {}", quoted(&sheet));
            match Layout::find(&label, (&text, true), Some(b'\t'), self.context) {
                Ok(layout) => tables.push((sheet, text, layout)),
                // The longest sheet is the likeliest to have been meant.
                Err(error) if refusal.as_ref().is_none_or(|&(size, _)| text.len() > size) => {
                    refusal = Some((text.len(), error));
                }
                Err(_) => {}
            }
        }
        if tables.iter().any(|(.., layout)| layout.has_events()) {
            tables.retain(|(.., layout)| layout.has_events());
        }
        let (sheet, text, layout) = match (&tables[..], refusal) {
            ([only], refusal)
                if only.2.has_events()
                    || refusal
                        .as_ref()
                        .is_none_or(|&(size, _)| size < only.1.len()) =>
            {
                only
            }
            ([] | [_], Some((_, error))) => return Err(error),
            (several, _) => {
                let names: Vec<_> = several
                    .iter()
                    .take(20)
                    .map(|(sheet, ..)| quoted(sheet))
                    .collect();
                return Err(file_error(
                    name,
                    format!(
                        "the sheets {} could each be the log; set [log] sheet to one of them",
                        names.join(", ")
                    ),
                ));
            }
        };
        let mut body = Body::new(name, layout, self.context, &mut self.rows)?;
        let mut records = Records::new((text, true), Some(b'\t'), 1);
        body.records(&mut records)?;
        body.reading.sheet = Some(sheet.clone());
        body.finish(records.line - 1)
    }

    fn finish(self) -> Result<Log, Error> {
        self.check_named_columns()?;
        let calendar = self.calendar()?;
        assemble(self.rows, calendar)
    }

    /// Refuses a column that the user has named and no file has.
    fn check_named_columns(&self) -> Result<(), Error> {
        let files = &self.rows.files.0;
        let mut named = self
            .context
            .options
            .columns
            .all()
            .filter(|(_, column)| matches!(column, Column::Named(_)));
        let is_missing = |(_, wanted): &(_, &Column)| {
            let mut columns = files.iter().flat_map(|file| &file.reading.columns);
            !columns.any(|column| wanted.is_named(column.name.as_deref().unwrap_or_default()))
        };
        match named.find(is_missing) {
            Some((key, column)) if self.context.several_files => Err(Error::input(format!(
                "[log] columns.{key} is {column}, but no file has such a column; correct it"
            ))),
            _ => Ok(()),
        }
    }

    fn calendar(&self) -> Result<Calendar, Error> {
        let options = self.context.options;
        let as_of = options
            .as_of
            .as_deref()
            .map(|text| lone_date(text, options.date_order));
        let as_of = as_of
            .transpose()
            .map_err(|problem| Error::input(format!("--as-of: {problem}")))?;
        let Some(dated) = self
            .rows
            .files
            .0
            .iter()
            .find(|file| file.clock == Clock::Date)
        else {
            return match as_of {
                None => Ok(Calendar::default()),
                Some(_) => Err(Error::input(
                    "--as-of needs a log that is kept by date; leave it out, or name the date \
                     column in [log] columns",
                )),
            };
        };
        let label = options.time_unit.as_deref();
        match label.and_then(Measure::of_label).and_then(Measure::seconds) {
            Some(seconds_per_age) => Ok(Calendar {
                seconds_per_age,
                as_of,
            }),
            None => Err(file_error(
                &dated.reading.file,
                format!(
                    "is kept by date, but time_unit is {}; set it to what the configuration's ages \
                 are counted in: \"hours\", \"days\", \"weeks\", \"months\" or \"years\"",
                    label.map_or_else(|| "not set".to_owned(), quoted)
                ),
            )),
        }
    }
}
