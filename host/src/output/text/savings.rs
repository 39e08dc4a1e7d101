//! The result of `wearout simulate` in words and tables.

use std::fmt::{self, Formatter};

use super::layout::{paragraph, table};
use crate::compute::simulate::{Excess, Outcome, Savings, Scenario, Strategy};
use crate::figure::{counted, figure};

const LEGEND: &str = "\
± is one standard error. Pooled is the excess of all the machines' bills added up. Gap is the mean \
less that of the last row, and wins the share of machines on which the row beat the last.";

impl fmt::Display for Savings {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let lives = if self.lives == 1 { "life" } else { "lives" };
        let heading = format!(
            "Excess over a planner who knows the true parameters, in percent: {} machines, {} \
             {lives} each, none kept past age {} (seed {}).",
            self.machines,
            self.lives,
            figure(self.max_age),
            self.seed
        );
        paragraph(f, "", &heading)?;
        let source = if self.other_truth {
            "--truth"
        } else {
            "the prior"
        };
        for scenario in &self.scenarios {
            write!(f, "\nMachines drawn from {source}")?;
            if scenario.rate_factor != 1.0 {
                write!(
                    f,
                    ", failing {} times as often",
                    figure(scenario.rate_factor)
                )?;
            }
            writeln!(f)?;
            write!(f, "{scenario}")?;
        }
        writeln!(f)?;
        paragraph(f, "", LEGEND)
    }
}

impl fmt::Display for Scenario {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut rows = self.rows("cost", |outcome| outcome.cost.as_ref());
        rows.extend(self.rows("downtime", |outcome| outcome.downtime.as_ref()));
        table(f, &rows)?;
        for outcome in self.strategies.iter().filter(|one| one.unanswered > 0) {
            let (name, count) = (name(outcome.strategy), counted(outcome.unanswered, "time"));
            let note = format!("No new plan could be made {count}, and the old one stood: {name}.");
            paragraph(f, "  ! ", &note)?;
        }
        Ok(())
    }
}

impl Scenario {
    /// A header and a row for each strategy, or nothing if this is not measured.
    fn rows(&self, title: &str, measure: fn(&Outcome) -> Option<&Excess>) -> Vec<Vec<String>> {
        let rows = self
            .strategies
            .iter()
            .map(|outcome| Some((name(outcome.strategy), measure(outcome)?)));
        rows_of(title, rows)
    }
}

/// A header and a row for each named excess, the last of which the others are compared with. There
/// is nothing unless all are measured.
pub(super) fn rows_of<'a>(
    title: &str,
    excesses: impl ExactSizeIterator<Item = Option<(&'a str, &'a Excess)>>,
) -> Vec<Vec<String>> {
    let header = [title, "mean", "median", "95th pct", "pooled", "gap", "wins"];
    let count = excesses.len();
    let rows = excesses.zip(1..).map(|(named, number)| {
        let (name, excess) = named?;
        let mut row = vec![
            name.to_owned(),
            estimate(excess.mean, excess.mean_standard_error),
            percent(excess.median),
            estimate(excess.p95, excess.p95_standard_error),
            estimate(excess.pooled, excess.pooled_standard_error),
        ];
        if number < count {
            row.push(estimate(excess.gap, excess.gap_standard_error));
            row.push(format!("{:.0}%", 100.0 * excess.wins));
        }
        Some(row)
    });
    let header = Some(header.map(String::from).to_vec());
    let all = [header].into_iter().chain(rows).collect::<Option<_>>();
    all.unwrap_or_default()
}

fn name(strategy: Strategy) -> &'static str {
    match strategy {
        Strategy::Fixed => "fixed schedule",
        Strategy::Refit => "refit each life",
        Strategy::EachLife => "advisor, each life",
        Strategy::EachEvent => "advisor, each event",
    }
}

fn estimate(fraction: f64, error: f64) -> String {
    let error = match 100.0 * error {
        small @ ..0.095 => format!("{small:.2}"),
        _ => percent(error),
    };
    format!("{} ±{error}", percent(fraction))
}

fn percent(fraction: f64) -> String {
    let percent = 100.0 * fraction;
    match percent.abs() {
        ..0.05 => "0.0".to_owned(),
        ..99.95 => format!("{percent:.1}"),
        ..1e5 => format!("{percent:.0}"),
        _ => format!("{percent:.0e}"),
    }
}
