//! The search for the best plan: how many extensions (k), how many periods (N), and how long each
//! period is (τ).

mod bounded;
mod downtime;
mod newton;
mod rate;

pub(crate) use downtime::{Balance, ValueScale};
pub(crate) use rate::{Choice, Scan, Search, cost_at, rate_at};

use crate::numeric::Real;

/// What a search has found, with ages and rates in units of the belief's scale.
pub(crate) struct Best<F> {
    /// Its value is its cost rate.
    pub(crate) choice: Choice<F>,
    /// With downtime: its downtime rate, and the scale of its value.
    pub(crate) balance: Option<(F, ValueScale<F>)>,
    /// For a part: the cost rate at the latest age, and the chance of a failure before the chosen
    /// one. Otherwise both are 0.
    pub(crate) run_to_failure: F,
    pub(crate) failure_probability: F,
}

impl<F: Real> Best<F> {
    pub(crate) fn of_repair(choice: Choice<F>, balance: Option<(F, ValueScale<F>)>) -> Self {
        Self {
            choice,
            balance,
            run_to_failure: F::ZERO,
            failure_probability: F::ZERO,
        }
    }
}

#[cfg(test)]
mod tests;
