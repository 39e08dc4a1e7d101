//! The result. Its JSON keys may be added to, and never renamed or removed.

use serde::Serialize;

use super::{Excess, Strategy};

/// It displays as the text of `wearout simulate`, and serialises as its JSON.
#[derive(Debug, Serialize)]
pub(crate) struct Savings {
    pub(crate) machines: u32,
    pub(crate) lives: u32,
    pub(crate) seed: u64,
    pub(crate) max_age: f64,
    #[serde(skip)]
    pub(crate) other_truth: bool,
    pub(crate) scenarios: Vec<Scenario>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Scenario {
    pub(crate) rate_factor: f64,
    pub(crate) strategies: [Outcome; Strategy::ALL.len()],
}

#[derive(Debug, Serialize)]
pub(crate) struct Outcome {
    pub(crate) strategy: Strategy,
    pub(crate) cost: Option<Excess>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) downtime: Option<Excess>,
    pub(crate) unanswered: u64,
}
