//! The top of the page: what to do, the key figures, and the warnings.

use maud::{Markup, html};

use super::timed;
use crate::Answer;
use crate::compute::analysis::Analysis;
use crate::compute::trust::LEVEL;
use crate::figure::{chance, counted, figure, per_time, span};
use crate::input::log::printable;
use crate::output::text::baseline;

pub(super) fn summary(analysis: &Analysis<'_>, answer: &Answer, decision: &str) -> Markup {
    let (headline, rest) = match decision.split_once(". M") {
        Some((first, _)) => decision.split_at(first.len() + 1),
        None => (decision, ""),
    };
    let units = analysis.log.units().len() as u64;
    let failures = counted(answer.failures(), "failure");
    html! {
        p.note {
            "Maintenance advice "
            @match (units, answer.failures()) {
                (0, 0) => "from the prior alone, with no log",
                (0, _) => { "from " (failures) },
                _ => { "from " (failures) " of " (counted(units, "unit")) },
            }
        }
        h1 { (headline) }
        @if !rest.is_empty() { p.lead { (rest) } }
        @for line in answer.verdict() { p.lead { (line) } }
        dl.tiles {
            @for [name, value, note] in tiles(analysis, answer) {
                div { dt { (name) } dd { (value) } dd.note { (note) } }
            }
        }
        @for warning in answer.warnings() {
            p.warning { (warning.message()) " " code { (warning.code()) } }
        }
    }
}

/// Each key figure's name, value and note.
fn tiles(analysis: &Analysis<'_>, answer: &Answer) -> Vec<[String; 3]> {
    let (config, plan, trust) = (analysis.config, answer.plan(), answer.trust());
    let mut tiles = Vec::new();
    let mut tile = |name: &str, value, note| tiles.push([name.to_owned(), value, note]);
    tile("Long-run cost", figure(plan.cost_rate()), per_time(config));
    if let Some((saving, fails_first)) = plan.saving().zip(plan.failure_probability())
        && plan.replace_at_age().is_some()
    {
        let note = format!("against {}", baseline(config));
        tile("Saving", format!("{:.1}%", 100.0 * saving), note);
        tile(
            "Chance of failure",
            chance(fails_first),
            "before the advised age".to_owned(),
        );
    }
    if let Some(age) = trust.b10_life() {
        tile(
            &timed(config, "B10 life"),
            figure(age),
            "a tenth fail by then".to_owned(),
        );
    }
    if let Some(downtime) = plan.downtime_rate() {
        tile("Downtime", figure(downtime), per_time(config));
    }
    if let Some(ages) = trust.replace_at_age_interval() {
        let range = match (ages.low(), ages.high()) {
            (f64::INFINITY, _) => "never".to_owned(),
            (low, f64::INFINITY) => format!("{} or later", figure(low)),
            (low, high) => format!("{} to {}", figure(low), figure(high)),
        };
        let note = format!("{} credible interval", chance(LEVEL));
        tile(&timed(config, "Best age"), range, note);
    }
    tile(
        "Probability of wear-out",
        chance(answer.wear_out_probability()),
        format!("Weibull shape {}", figure(answer.shape_mean())),
    );
    let due = (answer.units().iter()).filter_map(|unit| Some((unit.time_left()?, unit)));
    let overdue = due.clone().filter(|&(left, _)| left < 0.0).count() as u64;
    if overdue > 0 {
        let note = format!("of {} running", answer.units().len());
        tile("Overdue", counted(overdue, "unit"), note);
    } else if let Some((left, unit)) = due.min_by(|a, b| a.0.total_cmp(&b.0)) {
        let when = match unit.due_date() {
            Some(date) => date.to_owned(),
            None => format!("in {}", span(config, left)),
        };
        let note = format!("{} {}", unit.action().name(), printable(unit.name()));
        tile("Next due", when, note);
    }
    tiles
}
