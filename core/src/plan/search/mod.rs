//! The search for the best plan: how many extensions (k), how many periods (N), and how long each
//! period is (τ).

mod downtime;
mod newton;
mod rate;

pub(crate) use downtime::{Balance, ValueScale};
pub(crate) use rate::{Search, rate_at};

#[cfg(test)]
mod tests;
