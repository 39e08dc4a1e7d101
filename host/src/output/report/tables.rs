//! The units by urgency, the statistics, and what went in.

use maud::{Markup, html};
use wearout_core::Value;

use crate::compute::analysis::Analysis;
use crate::compute::trust::Trust;
use crate::figure::{counted, figure};
use crate::input::log::printable;
use crate::output::text::OVERDUE;
use crate::{Answer, Config};

const MAX_UNITS: usize = 200;

pub(super) fn units(config: &Config, answer: &Answer) -> Markup {
    let table = answer.unit_table(MAX_UNITS);
    let Some((headings, rows @ [_, ..])) = table.split_first() else {
        return Markup::default();
    };
    let more = answer.units().len() - rows.len();
    html! {
        h2 { "Units by urgency" }
        div.scroll { table.units {
            thead { tr { @for heading in headings { th scope="col" { (heading) } } } }
            tbody { @for row in rows { tr {
                th scope="row" { (row[0]) }
                @for cell in &row[1..] { td.alert[cell.starts_with(OVERDUE)] { (cell) } }
            } } }
        } }
        p.note {
            @if let Some(unit) = config.time_unit() { "Ages and times are in " (printable(unit)) ". " }
            @if more > 0 { (more) " more are less urgent: " code { "wearout advise --json" } " lists them all." }
        }
    }
}

/// A line of the table of checks.
struct Check {
    name: &'static str,
    finding: String,
    p_value: Option<f64>,
    alarming: bool,
}

pub(super) fn checks(trust: &Trust) -> Markup {
    let checks = list(trust);
    html! {
        @if !checks.is_empty() {
            h2 { "Statistics and checks" }
            div.scroll { table {
                thead { tr { th { "method" } th.text { "finding" } th { "p-value" } } }
                tbody { @for check in checks { tr.alert[check.alarming] {
                    td { (check.name) }
                    td.text { (check.finding) }
                    td { @match check.p_value {
                        Some(..0.001) => "<0.001",
                        Some(0.9..) => ">0.9",
                        Some(p) => (format!("{p:.3}")),
                        None => "",
                    } }
                } } }
            } }
            p.note {
                "A small p-value speaks against what is tested. A check warns only if the \
                 departure is also large enough to matter. Checks that the log is too small for \
                 are left out."
            }
        }
    }
}

fn list(trust: &Trust) -> Vec<Check> {
    let mut checks = Vec::new();
    let mut add = |name, finding, p_value, alarming| {
        checks.push(Check {
            name,
            finding,
            p_value,
            alarming,
        })
    };
    if let Some(fit) = trust.maximum_likelihood {
        let [shape, error, scale] = [fit.shape, fit.shape_standard_error, fit.scale].map(figure);
        let finding = format!("shape {shape} (standard error {error}), scale {scale}");
        add("Maximum likelihood", finding, None, false);
    }
    if let Some(fit) = trust.fleet_maximum_likelihood {
        let [shape, error, scale] = [fit.shape, fit.shape_standard_error, fit.scale].map(figure);
        let finding = format!("shape {shape} (standard error {error}), scale {scale}");
        add("The same for units that differ", finding, None, false);
    }
    if let Some(trend) = trust.laplace_trend {
        let finding = format!("Laplace statistic {:.2}", trend.statistic);
        add("No trend with age", finding, Some(trend.p_value), false);
    }
    if let Some(tests) = trust.power_law {
        for (name, test) in [
            ("Power law within each life", tests.within_lives),
            ("Power law across the fleet", tests.across_fleet),
        ] {
            if let Some(test) = test {
                let finding = format!("Cramér–von Mises statistic {:.3}", test.statistic);
                add(name, finding, Some(test.p_value), tests.fails(&test));
            }
        }
    }
    if let Some(test) = trust.lives.as_ref().and_then(|lives| lives.weibull_fit) {
        let finding = format!(
            "chi-square {:.1} over {} bands of age",
            test.statistic, test.bands
        );
        add(
            "One Weibull distribution",
            finding,
            Some(test.p_value),
            test.is_alarming(),
        );
    }
    if let Some(test) = trust.minimal_repair {
        let finding = format!("likelihood-ratio statistic {:.2}", test.statistic);
        let name = "Repairs leave a unit as it was";
        add(name, finding, Some(test.p_value), test.is_alarming());
    }
    if let Some(spread) = &trust.one_rate {
        let mut finding = format!(
            "rates vary by {:.0}% beyond chance",
            100.0 * spread.variation
        );
        if let Some(worst) = &spread.outlier {
            finding += &format!("; {} stands out", printable(&worst.unit));
        }
        add(
            "One rate for all units",
            finding,
            Some(spread.p_value),
            spread.is_alarming() && trust.fleet_maximum_likelihood.is_none(),
        );
    }
    if let Some(rate) = trust.prior_rate {
        let seen = counted(rate.observed as u64, "failure");
        let finding = format!("{seen}, against {} expected", figure(rate.expected));
        add(
            "The prior's rate",
            finding,
            Some(rate.p_value),
            rate.is_alarming(),
        );
    }
    if let Some(shape) = trust.prior_shape {
        let [seen, expected] = [shape.observed, shape.expected].map(figure);
        let finding = format!("shape {seen}, against {expected} expected");
        add(
            "The prior's shape",
            finding,
            Some(shape.p_value),
            shape.is_alarming(),
        );
    }
    checks
}

pub(super) fn inputs(analysis: &Analysis<'_>) -> Markup {
    let (settings, readings) = (analysis.config.settings(), analysis.log.readings());
    html! {
        h2 { "What went in" }
        div.charts {
            div {
                h3 { "Settings, with their defaults" }
                pre { @for (key, value) in settings.iter() {
                    (key.name()) " = "
                    @match value {
                        Value::Number(number) => (number),
                        Value::Flag(flag) => (flag),
                        Value::Word(word) => { "\"" (word) "\"" },
                        other => (format!("{other:?}")),
                    }
                    "\n"
                }
                @if analysis.config.chooses_cells() { "# prior.cells was chosen by \"auto\"\n" }
                @if let Some(variation) = analysis.config.variation() {
                    "fleet.variation = " (variation) "\n"
                } }
            }
            @if !readings.is_empty() {
                div {
                    h3 { "How the log was read" }
                    @for reading in readings { pre { (reading) } }
                }
            }
        }
    }
}
