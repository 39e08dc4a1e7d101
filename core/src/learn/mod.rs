//! From events to a belief.
//!
//! `evidence` sums up any number of events in a fixed size, and `belief` joins that with a prior.

pub(crate) mod belief;
pub(crate) mod evidence;

pub use belief::{Belief, Forecast, ShapeCell};
pub use evidence::{Evidence, Likelihood, Unit};
