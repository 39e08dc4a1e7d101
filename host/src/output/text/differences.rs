//! How the units differ, in words, a table and a picture.

use std::fmt::{self, Formatter};

use super::layout::{paragraph, table};
use crate::compute::answer::{Answer, CLASS_EDGES, Differences};
use crate::compute::trust::LEVEL;
use crate::figure::{chance, figure, rough, span};
use crate::input::log::printable;

/// The length of the longest bar.
const BAR: u64 = 40;

impl Answer {
    pub(super) fn write_differences(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(differences) = self.shown_differences() else {
            return Ok(());
        };
        writeln!(f, "\nHow the units differ")?;
        paragraph(f, "  ", &self.variation_in_words(differences))?;
        writeln!(f)?;
        table(f, &differences.worst_table())?;
        writeln!(f)?;
        differences.write_classes(f)
    }

    /// `None` unless there are units to tell apart.
    pub(crate) fn shown_differences(&self) -> Option<&Differences> {
        let differences = self.differences.as_ref();
        differences.filter(|differences| !differences.worst_units.is_empty())
    }

    /// That the decision is not every unit's, and how far theirs are from it.
    pub(super) fn own_plans(&self) -> Option<String> {
        if !self.config.units_differ() {
            return None;
        }
        let plans = self.units.iter().filter_map(|unit| unit.plan());
        let ages = plans.map(|plan| plan.replace_at_age().unwrap_or(f64::INFINITY));
        let (first, last) = (ages.clone().reduce(f64::min)?, ages.reduce(f64::max)?);
        let span = |age| span(&self.config, age);
        let who = match &self.units[..] {
            [only] => format!("{} has a plan of its own", printable(only.name())),
            _ => "Each unit has a plan of its own".to_owned(),
        };
        Some(match (first, last) {
            (f64::INFINITY, _) => format!("{who}: keep it running."),
            (_, f64::INFINITY) => {
                format!(
                    "{who}, from replacement at age {} to none at all.",
                    span(first)
                )
            }
            _ if span(first) == span(last) => format!("{who}: replace it at age {}.", span(first)),
            _ => format!(
                "{who}, with replacement at ages from {} to {}.",
                figure(first),
                span(last)
            ),
        })
    }

    pub(crate) fn variation_in_words(&self, differences: &Differences) -> String {
        let percent = |variation: f64| format!("{:.0}%", 100.0 * variation);
        let how_sure = match self.trust.variation_interval() {
            Some(range) => format!(
                "about {} of their average ({} interval: {} to {})",
                percent(differences.variation),
                chance(LEVEL),
                percent(range.low()),
                percent(range.high())
            ),
            None => format!(
                "{} of their average, as fleet.variation says",
                percent(differences.variation)
            ),
        };
        format!(
            "Their rates of failure vary by {how_sure}. A unit with a relative rate of 2 fails twice \
             as often as an average unit of the same age. These are the worst that still run."
        )
    }
}

impl Differences {
    /// A row of headings, then one for each of the worst units.
    pub(crate) fn worst_table(&self) -> Vec<Vec<String>> {
        let interval = format!("{} interval", chance(LEVEL));
        let header = [
            "unit",
            "failures",
            "if average",
            "relative rate",
            &interval,
            "replace at",
        ];
        let rows = self.worst_units.iter().map(|unit| {
            let range = unit.relative_rate_interval;
            vec![
                printable(&unit.unit).into_owned(),
                unit.failures.to_string(),
                rough(unit.average_failures),
                rough(unit.relative_rate),
                format!("{} to {}", rough(range.low()), rough(range.high())),
                unit.replace_at_age.map_or("-".to_owned(), figure),
            ]
        });
        [header.map(String::from).to_vec()]
            .into_iter()
            .chain(rows)
            .collect()
    }

    /// A bar for each class, from the first that has a unit to the last.
    fn write_classes(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let first = self
            .classes
            .iter()
            .position(|&units| units > 0)
            .unwrap_or(0);
        let last = self
            .classes
            .iter()
            .rposition(|&units| units > 0)
            .unwrap_or(0);
        let most = self.classes.iter().copied().fold(1, u64::max);
        let width = most.to_string().len().max("units".len());
        writeln!(f, "  relative rate  {:>width$}", "units")?;
        for class in first..=last {
            let name = match (
                CLASS_EDGES.get(class.wrapping_sub(1)),
                CLASS_EDGES.get(class),
            ) {
                (Some(low), Some(high)) => format!("{low} to {high}"),
                (Some(low), None) => format!("{low} or more"),
                (None, _) => format!("under {}", CLASS_EDGES[0]),
            };
            let units = self.classes[class];
            let bar = "#".repeat((units * BAR).div_ceil(most.max(BAR)) as usize);
            writeln!(
                f,
                "{}",
                format!("  {name:13}  {units:>width$}  {bar}").trim_end()
            )?;
        }
        Ok(())
    }
}
