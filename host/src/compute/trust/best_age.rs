//! How far the best replacement age could be from the advised one, and how little that may cost.

use wearout_core::{
    Belief, Extension, Key, Maintenance, Planner, Policy, Rates, Schedule, ShapeGrid, Value, bisect,
};

use super::interval::{ENDS, Interval};
use super::shape::Shapes;
use super::tails;
use crate::Config;
use crate::compute::analysis::Analysis;
use crate::input::config::MAX_CELLS;
use crate::stop;

/// Fibonacci lattices, as points and multiplier: the most even ways to cover a square.
const LATTICES: [(u32, u32); 4] = [(987, 610), (377, 233), (144, 89), (55, 34)];
/// The [`planning_work`] that all points together may take: about two seconds.
const BUDGET: f64 = 3e6;
/// The share of cost, or of value, within which an age is as good as the best.
const NEAR: f64 = 0.01;
/// The share of the belief, at its high end, that [`without_steepest`] leaves out.
pub(super) const STEEPEST: f64 = 0.05;

/// Roughly what one plan takes per cell of the belief, where the simplest takes 1.
pub(crate) fn planning_work(config: &Config) -> f64 {
    let policy = config.policy();
    let most_extensions = policy.extension().and_then(Extension::max_count);
    let extensions = f64::from(most_extensions.unwrap_or(0) + 1);
    let periods = f64::from(policy.maintenance().map_or(1, Maintenance::max_periods));
    let whole = policy.maintenance().map(Maintenance::restoration) == Some(1.0);
    let per_schedule = if whole { 1.0 } else { 0.5 * (periods + 1.0) };
    let search = policy.downtime().map_or(1.0, |_| 20.0);
    match (policy.is_part(), policy.discount().is_some()) {
        (false, false) => extensions * periods * per_schedule * search,
        (false, true) => extensions * periods * per_schedule * (search + 60.0),
        (true, false) => 100.0 * search.sqrt(),
        (true, true) => 600.0 * search.sqrt(),
    }
}

/// Plans for points that cover the belief evenly, each as if it were the truth, and takes
/// quantiles of their ages.
pub(super) fn credible(analysis: &Analysis<'_>) -> Option<Interval> {
    let (policy, (points, multiplier)) = affordable(analysis)?;
    let shapes = Shapes::believed(analysis);
    let belief = &analysis.belief;
    let strength = belief.strength()?;
    let logs: Vec<f64> = belief.cells().map(|c| c.expected_failures().ln()).collect();
    let plan = |point: u32| {
        stop::check();
        let quantile = |index: u32| (f64::from(index) + 0.5) / f64::from(points);
        let place = shapes.place(quantile(point));
        let rate = tails::gamma_quantile(strength, quantile(point * multiplier % points));
        let cell = (1.0, rate * between_middles(&logs, place).exp());
        let shape = ShapeGrid::point(shapes.shape_at(place))?;
        let truth = Belief::<f64, 1>::from_cells(shape, belief.reference_age(), None, [cell])?;
        Planner::new(&truth, &policy)?.best()
    };
    let plans = (0..points).filter_map(|point| plan(point).ok());
    let mut ages: Vec<f64> = plans
        .map(|plan| plan.replace_at_age().unwrap_or(f64::INFINITY))
        .collect();
    if (ages.len() as f64) < 0.99 * f64::from(points) {
        return None;
    }
    ages.sort_by(f64::total_cmp);
    let [low, high] = ENDS.map(|end| ages[(end * ages.len() as f64) as usize]);
    Some(Interval { low, high })
}

/// The policy to plan by, and the finest lattice that the budget allows. If the configured policy
/// is too heavy for any, its periods and then its extensions stop at about twice the advised number.
fn affordable(analysis: &Analysis<'_>) -> Option<(Policy<f64>, (u32, u32))> {
    let (config, plan) = (analysis.config, &analysis.plan);
    let lattice = |policy: Policy<f64>| {
        let work = planning_work(&Config::new(*config.prior(), policy));
        let fits = |lattice: &(u32, u32)| f64::from(lattice.0) * work <= BUDGET;
        let lattice = LATTICES.into_iter().find(fits)?;
        Some((policy.with_max_age(plan.max_age()).ok()?, lattice))
    };
    let mut settings = config.settings();
    let narrowed = |(key, most, advised): (Key, Option<u32>, u32)| {
        let most = f64::from(most?.min(2 * advised + 2));
        settings.set(key, Value::Number(most)).ok()?;
        lattice(settings.policy().ok()?)
    };
    let most_periods = config.policy().maintenance().map(Maintenance::max_periods);
    let most_extensions = config.policy().extension().and_then(Extension::max_count);
    let limits = [
        (Key::MaxPeriods, most_periods, plan.periods()),
        (Key::ExtensionMaxCount, most_extensions, plan.extensions()),
    ];
    lattice(*config.policy()).or_else(|| limits.into_iter().find_map(narrowed))
}

/// Interpolates `values`, which belong to the middles of cells, at `place` cells up the range.
fn between_middles(values: &[f64], place: f64) -> f64 {
    let first = ((place - 0.5) as usize).min(values.len().saturating_sub(2));
    let (low, high) = (values[first], values[(first + 1).min(values.len() - 1)]);
    low + (high - low) * (place - 0.5 - first as f64)
}

/// The rates of replacing at `age`, with the extensions and the number of periods of `like`.
pub(crate) fn rates_at(
    planner: &Planner<'_, f64>,
    like: &Schedule<f64>,
    age: f64,
) -> Option<Rates<f64>> {
    let schedule = Schedule::replace_at(age).ok()?;
    let schedule = schedule.with_extensions(like.extensions()?).ok()?;
    planner
        .evaluate(&schedule.with_periods(like.periods()).ok()?)
        .ok()
}

/// The unbroken range of ages around the advised one that are nearly as good, with the same
/// extensions and number of periods.
pub(super) fn near_best(analysis: &Analysis<'_>) -> Option<Interval> {
    let (plan, planner) = (&analysis.plan, analysis.planner().ok()?);
    // Positive where an age is not near the best. One that cannot be priced is not.
    let excess = |age| {
        let rates = rates_at(&planner, &plan.schedule(), age);
        rates.map_or(1.0, |rates| match plan.value_of(&rates).zip(plan.value()) {
            Some((value, best)) => 1.0 - value / best - NEAR,
            None => rates.cost_rate() / plan.cost_rate() - 1.0 - NEAR,
        })
    };
    // The first crossing on the way to `limit`, or `None` if there is none.
    let edge = |limit: f64| {
        let best = plan.schedule().age();
        let steps = ((limit / best).ln().abs() / 0.1).ceil().max(1.0);
        let age = |step: u32| best * (limit / best).powf(f64::from(step) / steps);
        let step = (1..=steps as u32).find(|&step| excess(age(step)) > 0.0)?;
        let (near, far) = (age(step - 1), age(step));
        Some(bisect(excess, near.min(far), near.max(far), 1e-9 * near).unwrap_or(near))
    };
    let earliest = plan.warranty_end().max(1e-12 * plan.schedule().age());
    Some(Interval {
        low: edge(earliest).unwrap_or(earliest),
        high: edge(plan.max_age()).unwrap_or(f64::INFINITY),
    })
}

/// What the advised plan would cost if the steepest shapes of the belief were ruled out.
pub(super) fn without_steepest(analysis: &Analysis<'_>) -> Option<f64> {
    let belief = &analysis.belief;
    let mut left = 1.0 - STEEPEST;
    let cells = belief.cells().map(|cell| {
        let weight = cell.probability().min(left);
        left -= weight;
        (weight, cell.expected_failures())
    });
    let (grid, age) = (analysis.evidence.grid(), belief.reference_age());
    let trimmed = Belief::<f64, MAX_CELLS>::from_cells(grid, age, belief.strength(), cells).ok()?;
    let planner = Planner::new(&trimmed, analysis.config.policy()).ok()?;
    let rates = planner.evaluate(&analysis.plan.schedule()).ok()?;
    Some(rates.cost_rate())
}
