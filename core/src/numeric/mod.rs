//! Numerical routines. They know nothing of maintenance.

mod beta;
mod bisection;
mod fast_f32;
mod golden_section;
mod jet;
mod powers;
mod quadrature;
mod real;
mod scan;
mod search_error;
mod sum;

pub(crate) use beta::BetaCells;
pub use bisection::bisect;
pub use golden_section::golden_section;
pub(crate) use jet::Jet;
pub(crate) use powers::Exponents;
pub(crate) use quadrature::integrate;
pub use real::Real;
pub(crate) use scan::{Evaluation, scan};
pub use search_error::SearchError;
pub(crate) use sum::Sum;

#[cfg(test)]
mod tests;
