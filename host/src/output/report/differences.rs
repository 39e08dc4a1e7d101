//! How the units differ: the spread of their rates, what that does to their plans, and the worst.

use maud::{Markup, html};

use super::timed;
use crate::compute::analysis::Analysis;
use crate::compute::fleet::{FleetModel, Own};
use crate::compute::trust::{ENDS, LEVEL};
use crate::figure::{chance, counted};
use crate::output::plot::{Chart, Ink};
use crate::{Answer, Error};

/// A larger fleet is shown by this many units, at even steps of rank.
const MOST_SHOWN: usize = 40;

pub(super) fn section(analysis: &Analysis<'_>, answer: &Answer) -> Result<Markup, Error> {
    let (Some(fleet), Some(differences)) = (&analysis.fleet_model, answer.shown_differences())
    else {
        return Ok(Markup::default());
    };
    let units = &analysis.own;
    let mut ranked: Vec<usize> = (0..units.len()).collect();
    ranked.sort_by(|&a, &b| units[b].relative_rate.total_cmp(&units[a].relative_rate));
    let table = differences.worst_table();
    Ok(html! {
        h2 { "How the units differ" }
        p { (answer.variation_in_words(differences)) }
        div.scroll { table {
            thead { tr { @for heading in &table[0] { th scope="col" { (heading) } } } }
            tbody { @for row in &table[1..] { tr {
                th scope="row" { (row[0]) }
                @for cell in &row[1..] { td { (cell) } }
            } } }
        } }
        p.note {
            "“If average” is the number of failures that an average unit expects in the same use. "
            "With few units the average itself is uncertain, and that widens every interval."
        }
        div.charts {
            (spread(fleet, units, &ranked)?)
            (ages(analysis, &ranked).unwrap_or_default())
        }
    })
}

/// Up to [`MOST_SHOWN`] of `count` ranks, with the first and the last.
fn shown(count: usize) -> impl Iterator<Item = usize> + Clone {
    let most = count.min(MOST_SHOWN);
    (0..most).map(move |step| step * (count - 1) / (most - 1).max(1))
}

/// The relative rates by rank, with their intervals.
fn spread(fleet: &FleetModel<'_>, units: &[Own], ranked: &[usize]) -> Result<Markup, Error> {
    let ranks = shown(ranked.len());
    let numbers: Vec<_> = ranks.clone().map(|rank| ranked[rank]).collect();
    let intervals = fleet.rate_quantiles(&numbers, ENDS)?;
    let place = |rank: usize| rank as f64 + 1.0;
    let margin = (0.02 * ranked.len() as f64).max(0.5);
    let (from, to) = (1.0 - margin, ranked.len() as f64 + margin);
    let highest = intervals.iter().map(|[_, high]| *high).fold(1.0, f64::max);
    let mut chart = Chart::new("units, from the worst to the best", "relative rate")
        .x_range(from..to)
        .y_range(0.0..1.08 * highest)
        .dashed("average unit", Ink::Grey, [(from, 1.0), (to, 1.0)]);
    let mut label = format!("{} interval", chance(LEVEL));
    for (rank, ends) in ranks.clone().zip(intervals) {
        let bar = ends.map(|rate| (place(rank), rate));
        chart = chart.line(&std::mem::take(&mut label), Ink::Blue, bar);
    }
    let rates = ranks.map(|rank| (place(rank), units[ranked[rank]].relative_rate));
    let some = if numbers.len() < ranked.len() {
        let all = counted(ranked.len() as u64, "unit");
        format!(" It shows {MOST_SHOWN} of the {all}, at even steps.")
    } else {
        String::new()
    };
    Ok(chart.dots("estimate", Ink::Orange, rates).figure(
        "The spread of the units' rates",
        &format!("A unit whose interval stays clear of 1 surely differs from the average.{some}"),
    ))
}

/// Each unit's replacement age against its relative rate. `None` if none is to be replaced.
fn ages(analysis: &Analysis<'_>, ranked: &[usize]) -> Option<Markup> {
    let points = ranked.iter().filter_map(|&number| {
        let unit = &analysis.own[number];
        Some((unit.relative_rate, unit.plan?.replace_at_age()?))
    });
    let points: Vec<_> = points.collect();
    let highest = points.first()?.0.max(1.0);
    let average = analysis.plan.replace_at_age().map(|age| (1.0, age));
    let latest = points
        .iter()
        .chain(&average)
        .map(|point| point.1)
        .fold(0.0, f64::max);
    let chart = Chart::new("relative rate", timed(analysis.config, "replacement age"))
        .x_range(0.0..1.08 * highest)
        .y_range(0.0..1.1 * latest)
        .dots(
            "a unit",
            Ink::Orange,
            shown(points.len()).map(|rank| points[rank]),
        )
        .dots("average unit", Ink::Grey, average);
    Some(chart.figure(
        "Each unit's own replacement age",
        "A unit that fails more often is replaced sooner. Units that are kept running are left out.",
    ))
}
