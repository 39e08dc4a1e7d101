//! Numerical routines. They know nothing of maintenance.

mod beta;
mod bisection;
mod false_position;
mod fast_f32;
mod gamma;
mod gamma_mean;
mod golden_section;
mod jet;
mod pause;
mod powers;
mod quadrature;
mod real;
mod scan;
mod search_error;
mod slope_scan;
mod sum;

pub(crate) use beta::BetaCells;
pub use bisection::bisect;
pub(crate) use bisection::boundary;
pub(crate) use gamma::{kept_and_lost, ln_gamma, lower_gamma, upper_gamma};
pub(crate) use gamma_mean::{Accuracy, GammaMean, ROUGH_ERROR, mean_error};
pub use golden_section::golden_section;
pub(crate) use jet::Jet;
pub(crate) use pause::Pause;
pub(crate) use powers::Exponents;
pub(crate) use quadrature::integrate;
pub use real::Real;
pub(crate) use scan::{Evaluation, scan};
pub use search_error::SearchError;
pub(crate) use slope_scan::slope_scan;
pub(crate) use sum::Sum;

#[cfg(test)]
mod tests;
