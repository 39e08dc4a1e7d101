//! An answer for each group of a log.

use super::{Answer, Question};
use crate::compute::trust::Warning;
use crate::input::log::quoted;
use crate::{Config, Error, Log};

/// What there is to say of one value of the group column.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub(crate) name: String,
    /// Running or not.
    pub(crate) units: usize,
    /// A group may have too little in it, such as no failure under a non-informative prior.
    pub(crate) answer: Result<Answer, Error>,
}

impl Answer {
    /// Each group's name and its own answer, if the log has [groups](Log::groups).
    ///
    /// The rest of this answer then takes all groups to be alike. A group that cannot be answered
    /// is not here, and has the warning `unanswered-group`.
    pub fn groups(&self) -> impl Iterator<Item = (&str, &Answer)> {
        let groups = self.groups.iter();
        groups.filter_map(|group| Some((group.name.as_str(), group.answer.as_ref().ok()?)))
    }

    /// Takes the answers of its `groups`, and the warnings about them.
    pub(crate) fn with_groups(mut self, groups: Vec<Group>, log: &Log) -> Self {
        for (code, message) in warnings(&self.config, log, &groups) {
            Warning::add_general(&mut self.warnings, code, message);
        }
        self.groups = groups;
        self
    }

    /// The warnings that are about the files or the groups, and not about any one answer.
    pub(crate) fn general_warnings(&self) -> impl Iterator<Item = &Warning> {
        self.warnings.iter().filter(|warning| warning.is_general())
    }
}

impl Question<'_> {
    /// Puts this question to each group of its log, under that group's own settings.
    pub(crate) fn each_group<T>(
        &self,
        mut answer: impl FnMut(&Question<'_>) -> Result<(Answer, T), Error>,
    ) -> Result<(Vec<Group>, Vec<Option<T>>), Error> {
        if self.log.groups().len() > 0 && self.fleet.is_some() {
            return Err(Error::input(
                "controllers' evidence does not say which group it is of; leave out [log] \
                 columns.group, and choose one group's rows with [log] keep",
            ));
        }
        let groups = self.log.groups().map(|(name, log)| {
            let config = self.config.of_group(name);
            let (answer, more) = match answer(&Question {
                config,
                log,
                ..self.clone()
            }) {
                Ok((answer, more)) => (Ok(answer), Some(more)),
                Err(error) => (Err(error), None),
            };
            let (name, units) = (name.to_owned(), log.units().len());
            (
                Group {
                    name,
                    units,
                    answer,
                },
                more,
            )
        });
        let (groups, more): (Vec<_>, _) = groups.unzip();
        match groups
            .first()
            .filter(|_| groups.iter().all(|group| group.answer.is_err()))
        {
            Some(Group {
                answer: Err(error), ..
            }) => Err(error.clone()),
            _ => Ok((groups, more)),
        }
    }
}

fn warnings(config: &Config, log: &Log, groups: &[Group]) -> Vec<(&'static str, String)> {
    let unanswered = groups.iter().filter_map(|group| {
        let error = group.answer.as_ref().err()?;
        let message = format!("Group {} has no answer: {error}.", quoted(&group.name));
        Some(("unanswered-group", message))
    });
    let is_missing = |name: &&str| {
        !groups
            .iter()
            .any(|group| group.name.to_lowercase() == name.to_lowercase())
    };
    let unused = config.group_names().filter(|_| log.units().len() > 0).filter(is_missing).map(|name| {
        let message = format!(
            "[groups.{}] has no effect, since the log has no such group. Check its name, and [log] \
             columns.group.",
            quoted(name)
        );
        ("unused-section", message)
    });
    unanswered.chain(unused).collect()
}
