//! The answer for a log with groups: all of them in a table, and then each in full.

use std::fmt::{self, Formatter};

use super::layout::{paragraph, table};
use crate::compute::answer::{Answer, Group};
use crate::figure::{chance, counted, figure, per_time};
use crate::input::log::printable;

impl Answer {
    pub(super) fn write_groups(&self, f: &mut Formatter<'_>) -> fmt::Result {
        paragraph(f, "", &self.groups_headline())?;
        writeln!(f)?;
        table(f, &self.group_table())?;
        if self.general_warnings().next().is_some() {
            writeln!(f)?;
        }
        self.general_warnings()
            .try_for_each(|warning| super::advice::write_warning(f, warning))?;
        for (name, answer) in self.groups() {
            let title = format!("Group {}", printable(name));
            writeln!(
                f,
                "\n{title}\n{}",
                "=".repeat(textwrap::core::display_width(&title))
            )?;
            answer.write_advice(f, |warning| !warning.is_general())?;
        }
        Ok(())
    }

    pub(crate) fn groups_headline(&self) -> String {
        format!(
            "The log has {}, each with its own advice.",
            counted(self.groups.len() as u64, "group")
        )
    }

    /// A row of headings, then one for each group.
    pub(crate) fn group_table(&self) -> Vec<Vec<String>> {
        let cost = format!("cost {}", per_time(&self.config));
        let header = [
            "group",
            "units",
            "failures",
            "wear-out",
            "replace at age",
            &cost,
        ]
        .map(String::from);
        let row = |group: &Group| {
            let figures = match &group.answer {
                Ok(answer) => [
                    answer.failures().to_string(),
                    chance(answer.wear_out_probability()),
                    answer
                        .plan()
                        .replace_at_age()
                        .map_or_else(|| "keep running".to_owned(), figure),
                    figure(answer.plan().cost_rate()),
                ],
                Err(_) => ["-", "-", "no answer", "-"].map(String::from),
            };
            let names = [printable(&group.name).into_owned(), group.units.to_string()];
            names.into_iter().chain(figures).collect()
        };
        [header.to_vec()]
            .into_iter()
            .chain(self.groups.iter().map(row))
            .collect()
    }
}
