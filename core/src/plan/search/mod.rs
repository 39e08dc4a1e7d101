//! The search for the best plan: how many extensions (k), how many periods (N), and how long each
//! period is (τ).

mod bounded;
mod downtime;
mod newton;
mod rate;

pub(crate) use downtime::ValueScale;
pub(crate) use rate::{Choice, Scan, Search, cost_at, rate_at};

use crate::error::Error;
use crate::numeric::Real;
use crate::plan::cycle::Terms;

/// What a search has found. The choice is in units of the belief's scale, and the rest in the
/// caller's.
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
    pub(crate) fn of(choice: Choice<F>) -> Self {
        Self {
            choice,
            balance: None,
            run_to_failure: F::ZERO,
            failure_probability: F::ZERO,
        }
    }

    /// Adds a `downtime` rate and a `value_scale` that are in units of the belief's scale.
    pub(crate) fn balanced(
        self,
        terms: &Terms<'_, F>,
        downtime: F,
        value_scale: ValueScale<F>,
    ) -> Result<Self, Error> {
        Ok(Self {
            balance: Some((terms.per_time(downtime)?, value_scale.per(terms.view.scale))),
            ..self
        })
    }
}

#[cfg(test)]
mod tests;
