//! The plan that follows from the draws.

use wearout_core::{Belief, Error as CoreError, Plan, Planner, Policy, ShapeGrid};

use super::{chain::Draw, posterior::Posterior};
use crate::Error;
use crate::compute::analysis::Analysis;
use crate::compute::monte_carlo::{in_parallel, variance};

/// The drawn shapes are counted in this many cells between the least and the greatest of them.
const CELLS: usize = 1024;

/// The jackknife leaves out each of this many runs of draws in turn.
const BLOCKS: u32 = 20;

/// A plan, with its Monte Carlo standard errors.
pub(super) struct SampledPlan {
    pub(super) plan: Plan<f64>,
    /// `None` if the plan is to keep running, with all the draws or without some block.
    pub(super) replace_at_age_se: Option<f64>,
    pub(super) cost_rate_se: f64,
}

pub(super) fn from_draws(
    posterior: &Posterior,
    chains: &[Vec<Draw>],
    analysis: &Analysis<'_>,
) -> Result<SampledPlan, Error> {
    let config = analysis.config;
    let explain = |error| config.explain(error);
    // The default limit comes from the log's ages, which a belief made from draws does not know.
    let policy = config.policy().with_max_age(analysis.plan.max_age());
    let policy = policy.map_err(explain)?;
    let shapes: Vec<_> = chains.iter().flatten().map(|draw| draw.shape).collect();
    let reference_age = analysis.belief.reference_age();
    let plan = |parts: &[&[f64]]| best(posterior, &parts.concat(), reference_age, &policy);
    let edge = |block: u32| shapes.len() * block as usize / BLOCKS as usize;
    let others = in_parallel(BLOCKS, |block| {
        plan(&[&shapes[..edge(block)], &shapes[edge(block + 1)..]]).map_err(explain)
    })?;
    let plan = plan(&[&shapes]).map_err(explain)?;
    let ages: Option<Vec<_>> = others.iter().map(Plan::replace_at_age).collect();
    Ok(SampledPlan {
        plan,
        replace_at_age_se: plan.replace_at_age().and(ages).as_deref().map(jackknife),
        cost_rate_se: jackknife(&others.iter().map(Plan::cost_rate).collect::<Vec<_>>()),
    })
}

/// Each shape stands with α's whole gamma distribution, not with the one α drawn from it. That has
/// the same mean and less noise, and a renewing warranty depends on that distribution's tail.
fn best(
    posterior: &Posterior,
    shapes: &[f64],
    reference_age: f64,
    policy: &Policy<f64>,
) -> Result<Plan<f64>, CoreError> {
    let least = shapes.iter().copied().fold(f64::INFINITY, f64::min);
    let most = shapes.iter().copied().fold(0.0, f64::max);
    let grid = if least < most {
        ShapeGrid::new(least, most, CELLS as u32)?
    } else {
        ShapeGrid::point(most)?
    };
    let mut counts = vec![0.0; grid.cells() as usize];
    let (step, last) = ((most - least) / counts.len() as f64, counts.len() - 1);
    for shape in shapes {
        counts[(((shape - least) / step) as usize).min(last)] += 1.0;
    }
    let log_ratio = (reference_age / posterior.reference_age).ln();
    let cells = counts.iter().zip(0..).map(|(&count, cell)| {
        let shape = least + step * (f64::from(cell) + 0.5);
        let per_strength = (shape * log_ratio - posterior.log_rate(shape)).exp();
        (count, posterior.strength * per_strength)
    });
    let strength = Some(posterior.strength);
    let belief = Belief::<f64, CELLS>::from_cells(grid, reference_age, strength, cells)?;
    Planner::new(&belief, policy)?.best()
}

/// The standard error of an estimate, from its values with each block left out.
fn jackknife(values: &[f64]) -> f64 {
    let count = values.len() as f64;
    (variance(values) / count).sqrt() * (count - 1.0)
}
