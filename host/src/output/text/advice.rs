//! The answer for a maintenance planner: what to do and when, then why and how sure.

use std::fmt::{self, Formatter};

use wearout_core::{Maintenance, Plan};

use super::layout::{paragraph, table};
use super::part;
use crate::Config;
use crate::compute::answer::{Answer, Comparison, Offer, UnitAdvice, by_urgency};
use crate::compute::trust::{Interval, LEVEL, Warning};
use crate::figure::{chance, counted, figure, interest, per_time, rough, span};
use crate::input::log::printable;

const MAX_UNITS: usize = 50;
/// How the time left begins when there is none.
pub(crate) const OVERDUE: &str = "overdue by";

/// The plan in a sentence or two.
pub(crate) fn decision(config: &Config, plan: &Plan<f64>) -> String {
    if let Some(decision) = part::decision(config, plan) {
        return decision;
    }
    let span = |value| span(config, value);
    let who = if config.units_differ() {
        "an average unit"
    } else {
        "each unit"
    };
    let replace = match plan.replace_at_age() {
        Some(age) if plan.period_length() == 0.0 => {
            format!("Replace {who} as its warranty ends, at age {}.", span(age))
        }
        Some(age) => format!("Replace {who} at age {}.", span(age)),
        None => format!(
            "Keep running: no replacement pays before age {}.",
            span(plan.max_age())
        ),
    };
    if plan.periods() > 1 {
        let first = plan.warranty_end() + plan.period_length();
        let count = counted(plan.periods() - 1, "time");
        match plan.periods() {
            2 => format!("{replace} Maintain it once, at age {}.", span(first)),
            _ => format!(
                "{replace} Maintain it {count}: at age {}, then every {}.",
                span(first),
                span(plan.period_length())
            ),
        }
    } else if config.policy().maintenance().map(Maintenance::max_periods) > Some(1) {
        format!("{replace} Maintenance does not pay.")
    } else {
        replace
    }
}

/// A range of replacement ages, where an infinite one is never to replace.
fn age_range(config: &Config, ages: Interval) -> String {
    match (ages.low(), ages.high()) {
        (f64::INFINITY, _) => "\"keep running\" throughout".to_owned(),
        (low, f64::INFINITY) => format!("{} to \"keep running\"", span(config, low)),
        (low, high) => format!("{} to {}", figure(low), span(config, high)),
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.groups.is_empty() {
            true => self.write_advice(f, |_| true)?,
            false => self.write_groups(f)?,
        }
        self.readings
            .iter()
            .try_for_each(|reading| writeln!(f, "\n{reading}"))
    }
}

pub(super) fn write_warning(f: &mut Formatter<'_>, warning: &Warning) -> fmt::Result {
    let text = format!("{} [{}]", warning.message(), warning.code());
    text.lines().try_for_each(|line| paragraph(f, "  ! ", line))
}

impl Answer {
    /// Everything but how the files were read, with the warnings that are `shown`.
    pub(super) fn write_advice(
        &self,
        f: &mut Formatter<'_>,
        shown: fn(&&Warning) -> bool,
    ) -> fmt::Result {
        paragraph(f, "", &decision(&self.config, &self.plan))?;
        for line in self.verdict() {
            paragraph(f, "", &line)?;
        }
        self.write_units(f)?;
        self.write_differences(f)?;
        writeln!(f, "\nWhy")?;
        self.reasons()
            .iter()
            .try_for_each(|line| paragraph(f, "  ", line))?;
        writeln!(f, "\nHow sure")?;
        paragraph(f, "  ", &self.certainty())?;
        let mut warnings = self.warnings.iter().filter(shown);
        warnings.try_for_each(|warning| write_warning(f, warning))
    }

    fn write_units(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.units.is_empty() {
            return Ok(());
        }
        writeln!(f)?;
        table(f, &self.unit_table(MAX_UNITS))?;
        match self.units.len().saturating_sub(MAX_UNITS) {
            0 => Ok(()),
            more => writeln!(f, "  and {more} less urgent; --json lists them all"),
        }
    }

    /// A row of headings, then one for each of the `most` units that are most urgent.
    pub(crate) fn unit_table(&self, most: usize) -> Vec<Vec<String>> {
        let horizon = self.horizon.map(|horizon| span(&self.config, horizon));
        let dated = self.units.iter().any(|unit| unit.due_date().is_some());
        let mut header = ["unit", "age", "next", "at age", "time left"]
            .map(String::from)
            .to_vec();
        header.extend(dated.then(|| "due on".to_owned()));
        let differ = self.config.units_differ();
        header.extend(differ.then(|| "relative rate".to_owned()));
        // A part fails once at most, so its chance says it all.
        let repaired = !self.config.policy().is_part();
        match horizon {
            Some(time) if repaired => {
                header.extend([format!("failures in {time}"), "chance of one".to_owned()]);
            }
            Some(time) => header.push(format!("chance of failing in {time}")),
            None => {}
        }
        let rows = by_urgency(&self.units)
            .into_iter()
            .take(most)
            .map(|unit| row(unit, dated, differ, repaired));
        [header].into_iter().chain(rows).collect()
    }

    /// What belongs beside the decision: that it is weak, and whether to extend the warranty.
    pub(crate) fn verdict(&self) -> Vec<String> {
        let weak = self
            .warnings
            .iter()
            .find(|warning| warning.code() == "weak-evidence");
        let weak = weak.map(|_| {
            "But there is little sign of wear-out so far, so ask again before you do.".to_owned()
        });
        weak.into_iter()
            .chain(self.own_plans())
            .chain(self.offer.iter().flat_map(Offer::verdict))
            .collect()
    }

    pub(crate) fn reasons(&self) -> Vec<String> {
        let (plan, per_time) = (&self.plan, per_time(&self.config));
        let cost = format!("{} {per_time}", figure(plan.cost_rate()));
        let mut lines = vec![match (
            plan.downtime_rate().zip(plan.value()),
            plan.replace_at_age(),
        ) {
            (Some((downtime, value)), _) => format!(
                "This plan costs {cost} in the long run, with {} of downtime {per_time}. No other \
                 weighs the two better: its value is {}, where 1 would be the best of both.",
                figure(downtime),
                figure(value)
            ),
            (None, Some(_)) => format!("This plan costs {cost} in the long run, the least of any."),
            (None, None) => part::why_keep_running(&self.config, plan).unwrap_or_else(|| {
                format!("The cost is lowest at that age, the latest considered: {cost}.")
            }),
        }];
        lines.extend(part::saving(&self.config, plan));
        if self.config.units_differ() {
            lines.insert(0, "These figures are for an average unit.".to_owned());
        }
        lines.extend(self.config.policy().discount().map(|discount| {
            format!(
                "Costs are discounted at {}, and each rate is the steady payment that is worth as \
                 much.",
                interest(&self.config, discount)
            )
        }));
        lines.extend(self.leeway());
        lines.extend(self.left_out());
        lines.extend(part::life(&self.config, &self.trust));
        lines.extend(
            self.comparison
                .iter()
                .map(|comparison| self.compared(comparison)),
        );
        lines
    }

    /// The failures of the log that `[failures]` left out, if there are any.
    fn left_out(&self) -> Option<String> {
        let (uncounted, filter) = (self.uncounted?, self.config.policy().failure_filter());
        let span = |time| span(&self.config, time);
        let early = format!("before age {} (failures.run_in)", span(filter.run_in()));
        let repeated = format!(
            "less than {} after a counted one (failures.hold_off)",
            span(filter.hold_off())
        );
        let parts: Vec<_> = [(uncounted.run_in, early), (uncounted.hold_off, repeated)]
            .into_iter()
            .filter(|&(count, _)| count > 0)
            .map(|(count, when)| format!("{} {when}", counted(count, "failure")))
            .collect();
        (!parts.is_empty()).then(|| format!("It leaves out {}.", parts.join(", and ")))
    }

    fn compared(&self, other: &Comparison) -> String {
        let mut name = format!(
            "replacing at age {}",
            span(&self.config, other.replace_at_age)
        );
        if other.periods > 1 {
            name += &format!(", {}", counted(other.periods - 1, "maintenance"));
        }
        if other.extensions > 0 {
            name += &format!(", {}", counted(other.extensions, "extension"));
        }
        let side = if other.extra_cost_share() < 0.0 {
            "less"
        } else {
            "more"
        };
        let downtime = other
            .downtime_rate()
            .zip(other.value())
            .map(|(downtime, value)| {
                format!(
                    " Its downtime is {} and its value {}.",
                    figure(downtime),
                    figure(value)
                )
            });
        format!(
            "Your schedule ({name}) costs {}, which is {:.1}% {side}.{}",
            figure(other.cost_rate()),
            100.0 * other.extra_cost_share().abs(),
            downtime.unwrap_or_default()
        )
    }

    pub(crate) fn certainty(&self) -> String {
        let shape = figure(self.shape_mean);
        if self.config.prior().known_process().is_some() {
            let learned = if self.config.units_differ() {
                "only how the units differ"
            } else {
                "nothing"
            };
            return format!(
                "The shape ({shape}) and the scale are taken as known, so {learned} is learned from failures."
            );
        }
        let level = chance(LEVEL);
        let shapes = self.trust.shape_interval().map(|shapes| {
            let (low, high) = (figure(shapes.low()), figure(shapes.high()));
            format!(" ({level} interval: {low} to {high})")
        });
        let ages = self.trust.replace_at_age_interval().map(|ages| {
            let ages = age_range(&self.config, ages);
            let whose = if self.config.units_differ() {
                "an average unit's"
            } else {
                "the"
            };
            format!(" The {level} interval for {whose} best age is {ages}.")
        });
        format!(
            "From the prior and {}, the probability of wear-out (failures coming faster with age) is {}. \
             The Weibull shape is about {shape}{}.{}",
            counted(self.failures, "failure"),
            chance(self.wear_out_probability),
            shapes.unwrap_or_default(),
            ages.unwrap_or_default()
        )
    }

    /// How much the age can be moved at next to no loss.
    fn leeway(&self) -> Option<String> {
        let ages = self.trust.near_best_ages()?;
        let ages = match ages.high() {
            f64::INFINITY => format!("{} on", span(&self.config, ages.low())),
            _ => age_range(&self.config, ages),
        };
        let measure = self.plan.value().map_or("cost", |_| "value");
        Some(format!(
            "Replacing at any age from {ages} is within 1% of that {measure}."
        ))
    }
}

fn row(unit: &UnitAdvice, dated: bool, differ: bool, repaired: bool) -> Vec<String> {
    let left = |time: f64| {
        if time < 0.0 {
            format!("{OVERDUE} {}", figure(-time))
        } else {
            figure(time)
        }
    };
    let or_dash = |cell: Option<String>| cell.unwrap_or_else(|| "-".to_owned());
    let mut row = vec![
        printable(unit.name()).into_owned(),
        figure(unit.age()),
        unit.action().name().to_owned(),
        or_dash(unit.due_age().map(figure)),
        or_dash(unit.time_left().map(left)),
    ];
    row.extend(dated.then(|| or_dash(unit.due_date().map(String::from))));
    row.extend(unit.relative_rate().filter(|_| differ).map(rough));
    row.extend(unit.expected_failures().filter(|_| repaired).map(figure));
    row.extend(unit.failure_probability().map(chance));
    row
}
