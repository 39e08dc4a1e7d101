//! Doubts: questions about a log that only its keeper can answer, each with the TOML that does.

use std::{fmt, ops::Deref};

use crate::{
    Error,
    input::log::{mapping::syntax, place::Place},
};

/// A question whose answer could change the advice.
///
/// It displays as one paragraph: the place, the problem, and then each choice.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Doubt {
    /// The code of its warning. Without one, the file cannot be right as read, and is refused.
    code: Option<&'static str>,
    place: Option<Box<Place>>,
    line: Option<u32>,
    /// The name of the `[log.files]` section that its choices belong in, unless that is `[log]`.
    section: Option<String>,
    problem: String,
    /// The likeliest first.
    choices: Vec<Choice>,
}

/// One answer to a doubt.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Choice {
    /// The start of a sentence, such as `If it is a meter`.
    pub(crate) when: String,
    /// Lines of TOML.
    pub(crate) settings: Vec<String>,
}

impl Doubt {
    pub(super) fn refusal(problem: impl Into<String>) -> Self {
        Self {
            code: None,
            place: None,
            line: None,
            section: None,
            problem: problem.into(),
            choices: Vec::new(),
        }
    }

    pub(super) fn warning(code: &'static str, problem: impl Into<String>) -> Self {
        Self {
            code: Some(code),
            ..Self::refusal(problem)
        }
    }

    /// Adds a choice.
    #[must_use]
    pub(super) fn choice(
        mut self,
        when: impl Into<String>,
        settings: impl IntoIterator<Item = String>,
    ) -> Self {
        self.choices.push(Choice {
            when: when.into(),
            settings: settings.into_iter().collect(),
        });
        self
    }

    /// Points at the line that raised it.
    #[must_use]
    pub(super) fn on_line(mut self, line: u32) -> Self {
        self.line = Some(line);
        self
    }

    /// Says which table it is about. Among `several`, its choices go in that table's own section.
    #[must_use]
    pub(super) fn within(mut self, place: &Place, several: bool) -> Self {
        self.place = Some(Box::new(
            self.line
                .map_or_else(|| place.clone(), |line| place.at(line)),
        ));
        self.section = several.then(|| place.section_name());
        self
    }

    /// Makes a refusal a warning.
    #[must_use]
    pub(super) fn softened(mut self, code: &'static str) -> Self {
        self.code = Some(code);
        self
    }

    /// Makes a warning a refusal.
    pub(super) fn insist(&mut self) {
        self.code = None;
    }

    pub(crate) fn code(&self) -> Option<&'static str> {
        self.code
    }

    pub(crate) fn is_refusal(&self) -> bool {
        self.code.is_none()
    }

    pub(crate) fn section(&self) -> Option<&str> {
        self.section.as_deref()
    }

    /// The problem as one or more sentences, of which the first may begin in lower case.
    pub(crate) fn problem(&self) -> String {
        let stop = if self.problem.ends_with('?') { "" } else { "." };
        format!("{}{stop}", self.problem)
    }

    pub(crate) fn choices(&self) -> &[Choice] {
        &self.choices
    }

    pub(crate) fn error(&self) -> Error {
        match &self.place {
            Some(place) => place.error(self.text()),
            None => Error::input(self.text()),
        }
    }

    fn text(&self) -> String {
        let section = syntax::section(self.section());
        let choice = |choice: &Choice| {
            let settings = choice.settings.join(" and ");
            format!(" {}, set {section} {settings}.", choice.when)
        };
        self.problem() + &self.choices.iter().map(choice).collect::<String>()
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{place}: ")?;
        }
        f.write_str(&self.text())
    }
}

/// The doubts about a log, in the order in which they arose.
#[derive(Debug, Default)]
pub(crate) struct Doubts(Vec<Doubt>);

impl Doubts {
    pub(super) fn push(&mut self, doubt: Doubt) {
        self.0.push(doubt);
    }

    /// The first refusal, if there is one.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let refusal = self.0.iter().find(|doubt| doubt.is_refusal());
        refusal.map_or(Ok(()), |doubt| Err(doubt.error()))
    }
}

impl Extend<Doubt> for Doubts {
    fn extend<T: IntoIterator<Item = Doubt>>(&mut self, doubts: T) {
        self.0.extend(doubts);
    }
}

impl Deref for Doubts {
    type Target = [Doubt];

    fn deref(&self) -> &[Doubt] {
        &self.0
    }
}
