//! Results in words and tables, for a terminal. The HTML pages use the same sentences.

mod advice;
mod differences;
mod draws;
mod fleet_savings;
mod groups;
mod layout;
mod offer;
mod part;
mod savings;

pub(super) use advice::{OVERDUE, decision};
pub(super) use draws::LEGEND as DRAWS_LEGEND;
pub(super) use part::baseline;
