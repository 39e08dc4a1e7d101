//! The choice of k, N and τ.

mod downtime;
mod newton;
mod rate;

pub use downtime::Downtime;
pub(crate) use downtime::Yardstick;
pub(crate) use rate::{Search, rate_at};

#[cfg(test)]
mod tests;
