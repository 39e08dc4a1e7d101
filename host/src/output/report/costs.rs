//! Cost, downtime and value against the age of replacement.

use std::ops::Range;

use maud::{Markup, html};
use wearout_core::{Extension, Planner, Rates, Schedule};

use super::{evenly, timed};
use crate::compute::analysis::Analysis;
use crate::compute::trust::rates_at;
use crate::figure::per_time;
use crate::output::plot::{Chart, Ink};
use crate::output::text::baseline;
use crate::{Answer, Error};

const STEPS: u32 = 200;

/// Ages and the rates of replacing at them.
type Curve = Vec<(f64, Rates<f64>)>;

/// The rates of the advised plan and of its plainer rivals, at each age.
struct Curves<'a> {
    analysis: &'a Analysis<'a>,
    answer: &'a Answer,
    last_age: f64,
    advised: Curve,
    rivals: Vec<(&'static str, Ink, Curve)>,
}

pub(super) fn figures(analysis: &Analysis<'_>, answer: &Answer) -> Result<Markup, Error> {
    let curves = Curves::new(analysis, answer, &analysis.planner()?);
    let (plan, per_time) = (&analysis.plan, per_time(analysis.config));
    let around = |advised: f64, least: f64| 0.8 * least..1.7 * advised;

    let mut cost = curves.chart(format!("cost {per_time}"), around, |r| Some(r.cost_rate()));
    if let Some(own) = answer.comparison() {
        let point = (own.replace_at_age, own.cost_rate());
        cost = cost.dots("your schedule", Ink::Grey, [point]);
    }
    let is_part = analysis.config.policy().is_part();
    if let Some(rate) = plan.run_to_failure_cost_rate() {
        let level = [(0.0, rate), (curves.last_age, rate)];
        let top = (1.7 * plan.cost_rate()).max(1.08 * rate.min(4.0 * plan.cost_rate()));
        let least = curves
            .advised
            .iter()
            .map(|point| point.1.cost_rate())
            .fold(rate, f64::min);
        cost = cost
            .dashed(&baseline(analysis.config), Ink::Grey, level)
            .y_range(0.8 * least..top);
    }
    let caption = match (plan.value(), plan.replace_at_age()) {
        (Some(_), _) => "The plan also weighs downtime, so it need not sit at the lowest cost.",
        (None, None) if is_part => "No planned replacement is cheaper than running to failure.",
        (None, Some(_)) if is_part => {
            "Replacing earlier wastes good life, and replacing later lets more parts fail."
        }
        (None, None) => "The cost is lowest at the latest age that was considered.",
        (None, _) if plan.period_length() == 0.0 => "Running past the warranty only adds cost.",
        (None, _) => {
            "Replacing earlier wastes good life, and replacing later pays for more repairs."
        }
    };
    Ok(html! {
        (cost.figure("Cost against replacement age", caption))
        @if plan.value().is_some() {
            (curves.chart(format!("downtime {per_time}"), around, Rates::downtime_rate).figure(
                "Downtime against replacement age",
                "The time lost to replacements, repairs and maintenance.",
            ))
            (curves.chart("value".to_owned(), |advised, _| 0.6 * advised..1.04, |r| plan.value_of(r)).figure(
                "Value: cost and downtime together",
                "The plan sits at the peak. A value of 1 would be the best of both.",
            ))
        }
    })
}

impl<'a> Curves<'a> {
    fn new(analysis: &'a Analysis<'a>, answer: &'a Answer, planner: &Planner<'_, f64>) -> Self {
        let (plan, schedule) = (&analysis.plan, analysis.plan.schedule());
        let near = answer.trust().near_best_ages().map_or(0.0, |a| a.high());
        let own = answer.comparison().map_or(0.0, |own| own.replace_at_age);
        let wanted = (1.3 * near).clamp(2.5 * schedule.age(), 6.0 * schedule.age());
        // A part that is run to failure has all of its curve within a few lives.
        let lives = answer
            .trust()
            .lives
            .as_ref()
            .filter(|_| plan.replace_at_age().is_none());
        let wanted = lives
            .and_then(|lives| lives.median_life)
            .map_or(wanted, |age| 4.0 * age);
        let last_age = wanted.min(plan.max_age()).max(1.1 * own);
        let curve = |like: &Schedule<f64>| {
            let mut ages: Vec<f64> = evenly(0.0, last_age, STEPS).collect();
            ages.extend([plan.warranty_end(), schedule.age()]);
            ages.sort_by(f64::total_cmp);
            let point = |age| Some((age, rates_at(planner, like, age)?));
            ages.into_iter().filter_map(point).collect()
        };
        let extension = analysis.config.policy().extension();
        let chosen = extension.and_then(Extension::max_count).is_some();
        let rivals = [
            ("no maintenance", Ink::Grey, schedule.with_periods(1).ok()),
            (
                "no extension",
                Ink::Green,
                schedule.with_extensions(0).ok().filter(|_| chosen),
            ),
        ];
        let rivals = rivals.into_iter().filter_map(|(name, ink, rival)| {
            Some((name, ink, curve(&rival.filter(|&rival| rival != schedule)?)))
        });
        Self {
            analysis,
            answer,
            last_age,
            advised: curve(&schedule),
            rivals: rivals.collect(),
        }
    }

    /// Plots `measure`. Given the plan's own and the least, `window` is the range worth showing.
    fn chart(
        &self,
        label: String,
        window: impl Fn(f64, f64) -> Range<f64>,
        measure: impl Fn(&Rates<f64>) -> Option<f64>,
    ) -> Chart {
        let plan = &self.analysis.plan;
        let points = |curve: &Curve| -> Vec<_> {
            let point = |(age, rates): &(f64, _)| Some((*age, measure(rates)?));
            curve.iter().filter_map(point).collect()
        };
        let advised = points(&self.advised);
        let best = advised
            .iter()
            .copied()
            .find(|p| p.0 == plan.schedule().age());
        let mut chart = Chart::new(timed(self.analysis.config, "replacement age"), label)
            .x_range(0.0..self.last_age);
        if let Some((_, best)) = best {
            let least = advised.iter().map(|p| p.1).fold(best, f64::min);
            chart = chart.y_range(window(best, least));
        }
        if let Some(near) = self.answer.trust().near_best_ages() {
            let label = plan.value().map_or(
                "within 1% of the best cost",
                |_| "within 1% of the best value",
            );
            chart = chart.span(label, Ink::Blue, near.low()..near.high().min(self.last_age));
        }
        for (name, ink, curve) in &self.rivals {
            chart = chart.dashed(name, *ink, points(curve));
        }
        let name = plan
            .replace_at_age()
            .map_or("latest age considered", |_| "advised");
        chart
            .line("", Ink::Blue, advised)
            .dots(name, Ink::Orange, best)
    }
}
