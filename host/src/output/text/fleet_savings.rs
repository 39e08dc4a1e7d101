//! The result of `wearout simulate --units` in words and tables.

use std::fmt::{self, Formatter};

use super::layout::{paragraph, table};
use super::savings::rows_of;
use crate::compute::simulate::{Excess, FleetOutcome, FleetSavings, FleetScenario, Treatment};
use crate::figure::{counted, figure};

const LEGEND: &str = "\
± is one standard error. A fleet's excess is that of all its units' costs added up, and pooled that \
of all fleets'. Gap is the mean less that of the last row, and wins the share of fleets in which the \
row beat the last.";

impl fmt::Display for FleetSavings {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let lives = if self.lives == 1 { "life" } else { "lives" };
        let heading = format!(
            "Excess over a planner who knows each unit's true parameters, in percent: the plans for \
             {} fleets of {} after {} {lives} each on the prior's plan, none kept past age {} \
             (seed {}).",
            self.fleets,
            counted(self.units, "unit"),
            self.lives,
            figure(self.max_age),
            self.seed
        );
        paragraph(f, "", &heading)?;
        for scenario in &self.scenarios {
            write!(f, "\nA true variation of {}", figure(scenario.variation))?;
            if scenario.rate_factor != 1.0 {
                write!(
                    f,
                    ", failing {} times as often",
                    figure(scenario.rate_factor)
                )?;
            }
            write!(f, "\n{scenario}")?;
        }
        writeln!(f)?;
        paragraph(f, "", LEGEND)
    }
}

impl fmt::Display for FleetScenario {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut rows = self.rows("cost", |outcome| Some(&outcome.cost));
        rows.extend(self.rows("downtime", |outcome| outcome.downtime.as_ref()));
        table(f, &rows)?;
        for outcome in self.strategies.iter().filter(|one| one.unanswered > 0) {
            let (name, count) = (name(outcome.strategy), counted(outcome.unanswered, "unit"));
            paragraph(
                f,
                "  ! ",
                &format!("{count} kept the prior's plan for want of another: {name}."),
            )?;
        }
        Ok(())
    }
}

impl FleetScenario {
    /// A header and a row for each treatment, or nothing if this is not measured.
    fn rows(&self, title: &str, measure: fn(&FleetOutcome) -> Option<&Excess>) -> Vec<Vec<String>> {
        let rows = self
            .strategies
            .iter()
            .map(|outcome| Some((name(outcome.strategy), measure(outcome)?)));
        rows_of(title, rows)
    }
}

fn name(treatment: Treatment) -> &'static str {
    match treatment {
        Treatment::Alike => "all alike",
        Treatment::Alone => "each alone",
        Treatment::Differing => "differing",
    }
}
