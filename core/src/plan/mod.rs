//! From a belief and a policy to a plan.
//!
//! `cycle` prices one cycle from a new unit to the next, `search` finds the best cycle, and
//! `planner` is the public way to use both. Its answers are the types in `best` and `schedule`.
//! `part` does the work of the first two for a part that is not repaired.

mod best;
pub(crate) mod cycle;
pub(crate) mod part;
mod planner;
mod schedule;
pub(crate) mod search;

pub use best::{Action, Plan};
pub use planner::Planner;
pub use schedule::{Rates, Schedule};
