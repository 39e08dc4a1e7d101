//! What 1 and 0, or yes and no, stand for in an event column.

use crate::input::log::{cell::event::key, kind::Kind};

const YES: [&str; 4] = ["1", "yes", "y", "true"];
const NO: [&str; 4] = ["0", "no", "n", "false"];

/// The custom under a column's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Codes {
    /// As under `status`: 1 is a failure, and 0 or -1 the end.
    OneFails,
    /// As under `censored`: 1 is the end, and 0 a failure.
    OneEnds,
    /// As under `cens`, which some programs use one way and some the other.
    Unknown,
}

impl Codes {
    /// Each code with its meaning.
    pub(super) fn entries(self) -> Vec<(&'static str, Kind)> {
        let (yes, no, other) = match self {
            Self::OneFails => (Kind::Failure, Kind::End, "-1"),
            Self::OneEnds => (Kind::End, Kind::Failure, "t"),
            Self::Unknown => return Vec::new(),
        };
        let (yes, no) = (YES.map(|code| (code, yes)), NO.map(|code| (code, no)));
        [&yes[..], &no[..], &[(other, Kind::End)]].concat()
    }

    pub(super) fn meaning(self, word: &str) -> Option<Kind> {
        let key = (word.len() < 20).then(|| key(word))?;
        let mut entries = self.entries().into_iter();
        entries.find_map(|(code, kind)| (code == key).then_some(kind))
    }
}

/// Whether a cell says yes or no, if it says either.
pub(super) fn flag(word: &str) -> Option<bool> {
    let meaning = Codes::OneFails.meaning(word)?;
    Some(meaning == Kind::Failure)
}
