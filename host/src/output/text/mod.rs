//! Results in words and tables, for a terminal. The HTML pages use the same sentences.

mod advice;
mod draws;
mod layout;
mod offer;
mod savings;

pub(super) use advice::{OVERDUE, decision};
pub(super) use draws::LEGEND as DRAWS_LEGEND;
