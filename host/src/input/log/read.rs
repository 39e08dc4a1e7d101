//! From files to a log.

use std::path::Path;

use super::{
    assemble::{Mapped, assemble, read_rows},
    decode::data_frame::DataFrame,
    detect::{self, Proposal, ambiguity::Doubts, review},
    history::Log,
    mapping::LogOptions,
    place::file_error,
    source::Input,
};
use crate::Error;

impl Log {
    /// Reads the files at `paths`, delimited text or workbooks, as one log. `-` is standard input.
    ///
    /// A name that stands in several files is one unit. `docs/logs.md` lists the forms.
    ///
    /// # Errors
    ///
    /// If a file cannot be read, contradicts itself or another, or could mean two things.
    pub fn read(paths: &[impl AsRef<Path>], options: &LogOptions) -> Result<Self, Error> {
        Self::from_inputs(&Input::all(paths)?, options)
    }

    /// The same with data `frames` in place of the paths that have their indices, which must rise.
    pub(crate) fn read_with_frames(
        paths: &[impl AsRef<Path>],
        frames: &[(usize, DataFrame)],
        options: &LogOptions,
    ) -> Result<Self, Error> {
        let is_file = |index: &usize| frames.iter().all(|(place, _)| place != index);
        let files = (0..paths.len()).filter(is_file).map(|index| &paths[index]);
        let mut inputs = Input::all(&files.collect::<Vec<_>>())?;
        for (index, frame) in frames {
            if inputs.iter().any(|input| input.name == frame.name) {
                let problem = "is the name of two logs; give each its own";
                return Err(file_error(&frame.name, problem));
            }
            inputs.insert(inputs.len().min(*index), Input::data_frame(frame, options));
        }
        Self::from_inputs(&inputs, options)
    }

    /// Reads a file that is already in memory, as [`read`](Self::read) would. Messages call it `name`.
    ///
    /// # Errors
    ///
    /// If it contradicts itself or could mean two things.
    pub fn parse(name: &str, bytes: &[u8], options: &LogOptions) -> Result<Self, Error> {
        Self::from_inputs(&[Input::held(name, bytes)], options)
    }

    fn from_inputs(inputs: &[Input<'_>], options: &LogOptions) -> Result<Self, Error> {
        let (proposals, mut doubts) = detect::propose(inputs, options, detect::Depth::AsNeeded)?;
        // What detection has kept of the cells is not needed from here on.
        let tables: Vec<_> = proposals.into_iter().map(Proposal::into_mapped).collect();
        follow(&tables, options, &mut doubts)
    }
}

/// The log that the proposed mappings give, unless a doubt forbids it.
///
/// Some doubts arise only once the rows are read, and those are added to `doubts`.
pub(super) fn follow(
    tables: &[Mapped<'_>],
    options: &LogOptions,
    doubts: &mut Doubts,
) -> Result<Log, Error> {
    doubts.check()?;
    let rows = read_rows(tables, options)?;
    review::rows(tables, &rows, options, doubts);
    doubts.check()?;
    let (mut log, findings) = assemble(rows, options)?;
    review::log(tables, &log, &findings, options, doubts);
    doubts.check()?;
    log.doubts = doubts.to_vec();
    for (_, group) in &mut log.groups {
        group.doubts = doubts.to_vec();
    }
    Ok(log)
}
