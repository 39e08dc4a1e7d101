//! The commands as calls, for the Python package in `host/python`.
//!
//! A call has the command's own arguments, which get the command's own checks and messages. What
//! would be in a file can be in memory instead, and what would be printed is returned.

use std::ffi::OsString;
use std::fmt::Display;

use clap::Parser;
use serde::Serialize;

use super::{Cli, Command, simulate::Simulated};
use crate::{Answer, Error};

pub use super::asking::Asked;
pub use super::run_with;
pub use crate::input::config::Dict;
pub use crate::input::log::{Cell, DataFrame};
pub use crate::stop::stoppable;

/// A call of `advise`, `report` or `simulate`.
#[derive(Debug)]
pub struct Call {
    /// What follows `wearout` on the command line.
    pub arguments: Vec<OsString>,
    /// In place of `--config`.
    pub config: Option<Dict>,
    /// In place of `--truth`.
    pub truth: Option<Dict>,
    /// Each stands in place of the log that has this index, and they come in that order.
    pub frames: Vec<(usize, DataFrame)>,
}

/// What a call gives.
#[derive(Debug, Default)]
pub struct Reply {
    /// What the command prints, or the page of `report`.
    pub text: String,
    /// What it prints with `--json`. It is empty for `report`.
    pub json: String,
    /// The warnings that stand in the text of `advise`.
    pub warnings: Vec<String>,
    /// What `advise` has read, from which its report can be made later.
    pub asked: Option<Asked>,
}

impl Call {
    /// Does what the command would, and prints nothing.
    ///
    /// # Errors
    ///
    /// The command's.
    pub fn run(self) -> Result<Reply, Error> {
        let arguments = ["wearout".into()].into_iter().chain(self.arguments);
        match Cli::try_parse_from(arguments).map_err(refusal)?.command {
            Command::Advise(mut command) => {
                command.asking.inputs.give(self.config, self.frames);
                let asked = command.asking.read()?;
                let answer = asked.question().answer()?;
                Ok(Reply {
                    warnings: warnings(&answer),
                    asked: Some(asked),
                    ..Reply::of(&answer)?
                })
            }
            Command::Report(mut command) => {
                command.asking.inputs.give(self.config, self.frames);
                Ok(Reply {
                    text: command.page(command.output.as_deref())?,
                    ..Reply::default()
                })
            }
            Command::Simulate(mut command) => {
                (command.config.dict, command.truth_dict) = (self.config, self.truth);
                match command.simulate()? {
                    Simulated::Machines(savings) => Reply::of(&savings),
                    Simulated::Fleets(savings) => Reply::of(&savings),
                }
            }
            _ => Err(Error::input("this command cannot be called")),
        }
    }
}

impl Reply {
    fn of(result: &(impl Serialize + Display)) -> Result<Self, Error> {
        Ok(Self {
            text: result.to_string(),
            json: serde_json::to_string(result).map_err(|cause| Error::other(cause.to_string()))?,
            ..Self::default()
        })
    }
}

/// The message about a bad argument, without the hints at `--help` that follow it.
fn refusal(error: clap::Error) -> Error {
    let text = error.to_string();
    let message = text.split("\n\n").next().unwrap_or_default();
    Error::input(message.trim_start_matches("error: ").trim_end())
}

/// With groups, those about the files stand once, and those about all units as one are left out.
fn warnings(answer: &Answer) -> Vec<String> {
    let line = |warning: &crate::Warning| format!("{} [{}]", warning.message(), warning.code());
    if answer.groups.is_empty() {
        return answer.warnings().iter().map(line).collect();
    }
    let of_groups = answer.groups().flat_map(|(name, group)| {
        let own = group.warnings().iter().filter(|own| !own.is_general());
        let name = crate::input::log::quoted(name);
        own.map(move |warning| format!("Group {name}: {}", line(warning)))
    });
    answer
        .general_warnings()
        .map(line)
        .chain(of_groups)
        .collect()
}
