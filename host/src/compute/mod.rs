//! From the inputs to results, as values.
//!
//! `analysis` runs a configuration and a log through the core. `answer`, `trust`, `sample` and
//! `simulate` each build on it.

pub(crate) mod analysis;
pub(crate) mod answer;
pub(crate) mod fine_grid;
pub(crate) mod fleet;
pub(crate) mod monte_carlo;
pub(crate) mod sample;
pub(crate) mod simulate;
pub(crate) mod trust;
