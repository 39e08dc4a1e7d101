//! A text file, a sheet or a data frame whose records can be gone through more than once.

use std::{
    borrow::Cow,
    fs,
    io::{self, Read},
    ops::RangeInclusive,
    path::{Path, PathBuf},
};

use encoding_rs::{Encoding, UTF_8};

use super::{
    cell::{convention::Values, number},
    decode::{
        data_frame::{DataFrame, Layout},
        pieces::{Splitting, for_each_piece},
        records::{Record, Records},
        text::{self, Text},
        workbook::{Sheet, Workbook, is_workbook},
    },
    limits,
    mapping::LogOptions,
    place::{Place, file_error},
    printable::printable,
};
use crate::{Error, progress::Progress, stop};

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

/// A file that the user has given.
pub(crate) struct Input<'a> {
    pub(crate) name: String,
    bytes: Bytes<'a>,
    /// Of a data frame, which has been written out as text.
    layout: Option<Layout>,
}

enum Bytes<'a> {
    /// In a file of this size.
    Stored(PathBuf, u64),
    Held(Cow<'a, [u8]>),
}

impl<'a> Input<'a> {
    pub(crate) fn held(name: &str, bytes: impl Into<Cow<'a, [u8]>>) -> Self {
        Self {
            name: name.to_owned(),
            bytes: Bytes::Held(bytes.into()),
            layout: None,
        }
    }

    pub(super) fn data_frame(frame: &DataFrame, options: &LogOptions) -> Self {
        let (text, layout) = frame.to_text(options);
        Self {
            layout: Some(layout),
            ..Self::held(&frame.name, text.into_bytes())
        }
    }

    /// The files at `paths`, where `-` is standard input.
    pub(crate) fn all(paths: &[impl AsRef<Path>]) -> Result<Vec<Self>, Error> {
        let (mut inputs, mut seen) = (Vec::new(), Vec::new());
        for path in paths.iter().map(AsRef::as_ref) {
            let name = path.to_string_lossy();
            let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
            if seen.contains(&real) {
                return Err(file_error(&name, "is given twice; give each file once"));
            }
            seen.push(real);
            inputs.push(match &*name {
                "-" => Self::from_stream("standard input", io::stdin())?,
                name => Self::from_path(name, path)?,
            });
        }
        Ok(inputs)
    }

    fn from_path(name: &str, path: &Path) -> Result<Self, Error> {
        let unreadable = |cause| Error::unreadable(Path::new(&*printable(name)), &cause);
        let file = fs::File::open(path).map_err(unreadable)?;
        let about = file.metadata().map_err(unreadable)?;
        if about.is_dir() {
            return Err(file_error(name, "is a folder; name the logs in it"));
        }
        if !about.is_file() {
            return Self::from_stream(name, file);
        }
        Ok(Self {
            name: name.to_owned(),
            bytes: Bytes::Stored(path.to_owned(), about.len()),
            layout: None,
        })
    }

    /// A pipe can be read only once, so its bytes are kept.
    fn from_stream(name: &str, stream: impl Read) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        let read = stream.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes);
        read.map_err(|cause| text::unreadable(name, &cause))?;
        Ok(Self::held(name, bytes))
    }

    /// The workbook that this file is, or `None` if it is text.
    pub(super) fn workbook(&self) -> Result<Option<Workbook>, Error> {
        text::check_size(&self.name, self.size())?;
        if self.layout.is_some() {
            return Ok(None);
        }
        let mut start = Vec::new();
        let read = self.open()?.take(8).read_to_end(&mut start);
        read.map_err(|cause| text::unreadable(&self.name, &cause))?;
        if let Some((_, what)) = FOREIGN.iter().find(|(mark, _)| start.starts_with(mark)) {
            let problem = format!("is {what}; save the log as plain CSV or as a workbook");
            return Err(file_error(&self.name, problem));
        }
        let book = is_workbook(&start).then(|| Workbook::open(&self.name, self.open()?));
        book.transpose()
    }

    fn size(&self) -> u64 {
        match &self.bytes {
            Bytes::Stored(_, size) => *size,
            Bytes::Held(bytes) => bytes.len() as u64,
        }
    }

    fn open(&self) -> Result<Box<dyn Read + Send + '_>, Error> {
        match &self.bytes {
            Bytes::Held(bytes) => Ok(Box::new(&bytes[..])),
            Bytes::Stored(path, _) => match fs::File::open(path) {
                Ok(file) => Ok(Box::new(file)),
                Err(cause) => Err(text::unreadable(&self.name, &cause)),
            },
        }
    }
}

/// The text of one table.
pub(crate) struct Source<'a> {
    pub(crate) place: Place,
    content: Content<'a>,
    shows_progress: bool,
}

enum Content<'a> {
    Text(&'a Input<'a>, Option<&'static Encoding>),
    Sheet(Sheet),
}

/// What going through a source has shown.
pub(crate) struct Passed {
    pub(crate) lines: u32,
    /// Of a text file, and whether it was guessed.
    pub(crate) encoding: Option<(&'static str, bool)>,
}

impl<'a> Source<'a> {
    pub(crate) fn text(
        input: &'a Input<'a>,
        encoding: Option<&'static Encoding>,
        shows_progress: bool,
    ) -> Self {
        let mut place = Place::whole(&input.name, None);
        let encoding = match &input.layout {
            Some(layout) => {
                place.numbering = layout.numbering.clone();
                Some(UTF_8)
            }
            None => encoding,
        };
        Self {
            place,
            content: Content::Text(input, encoding),
            shows_progress,
        }
    }

    pub(super) fn sheet(file: &str, name: &str, sheet: Sheet) -> Self {
        Self {
            place: Place::whole(file, Some(name)),
            content: Content::Sheet(sheet),
            shows_progress: false,
        }
    }

    /// Of a data frame.
    pub(super) fn layout(&self) -> Option<&Layout> {
        match &self.content {
            Content::Text(input, _) => input.layout.as_ref(),
            Content::Sheet(_) => None,
        }
    }

    /// The delimiter, if the kind of file settles it.
    pub(crate) fn delimiter(&self) -> Option<u8> {
        (matches!(self.content, Content::Sheet(_)) || self.layout().is_some()).then_some(b'\t')
    }

    /// Whether serial numbers count days from 1904.
    pub(crate) fn is_from_1904(&self) -> bool {
        matches!(&self.content, Content::Sheet(sheet) if sheet.from_1904)
    }

    /// The lines that a spreadsheet does not show, in order.
    pub(crate) fn hidden_lines(&self) -> &[RangeInclusive<u32>] {
        match &self.content {
            Content::Sheet(sheet) => &sheet.hidden_rows,
            Content::Text(..) => &[],
        }
    }

    /// The start of the text, with at least one whole record, and whether that is all of it.
    pub(crate) fn head(&self) -> Result<(Cow<'_, str>, bool), Error> {
        let (input, encoding) = match &self.content {
            Content::Sheet(sheet) => return Ok((Cow::Borrowed(&sheet.text), true)),
            Content::Text(input, encoding) => (input, *encoding),
        };
        let mut bytes = input.open()?;
        let mut text = Text::open(&input.name, &mut bytes, encoding)?;
        loop {
            let (window, ended) = text.window();
            // A fault in the first record explains the file better than the lack of a table does.
            match Records::new((window, ended), None, 1).next() {
                Ok(None) if !ended => text.advance()?,
                Err(fault) => return Err(self.place.at(1).error(fault)),
                Ok(_) => return Ok((Cow::Owned(window.to_owned()), ended)),
            }
        }
    }

    /// Hands over every record, with the plain number in `column` if that has been read already.
    #[inline]
    pub(super) fn for_each(
        &self,
        delimiter: Option<u8>,
        column: usize,
        mut take: impl FnMut(&Record<'_, '_>, Option<&Values>) -> Result<(), Error>,
    ) -> Result<Passed, Error> {
        let (input, encoding) = match &self.content {
            Content::Text(input, encoding) => (input, *encoding),
            Content::Sheet(sheet) => {
                let mut records = Records::new((&sheet.text, true), delimiter, 1);
                loop {
                    stop::check();
                    match records.next() {
                        Ok(Some(record)) => take(&record, None)?,
                        Ok(None) => break,
                        Err(fault) => return Err(self.place.at(records.line).error(fault)),
                    }
                }
                let (lines, encoding) = (records.line - 1, None);
                return Ok(Passed { lines, encoding });
            }
        };
        let progress = progress(&input.name, self.shows_progress);
        let mut bytes = input.open()?;
        let mut text = Text::open(&input.name, &mut bytes, encoding)?;
        let how = Splitting {
            delimiter,
            column,
            prepare: number::short,
        };
        let lines = for_each_piece(&mut text, &how, |piece| {
            progress.set(piece.bytes_read, Some(input.size()));
            piece.for_each(|record, number| take(record, number.as_ref()))
        })?;
        let encoding = (text.decoder.name(), text.decoder.guessed());
        let encoding = input.layout.is_none().then_some(encoding);
        Ok(Passed { lines, encoding })
    }
}

/// The bar for reading a file.
pub(crate) fn progress(file: &str, is_shown: bool) -> Progress {
    if is_shown {
        Progress::new(format!("reading {}", printable(file)), None)
    } else {
        Progress::SILENT
    }
}
