//! Charts in SVG, and the self-contained HTML page that holds them.
//!
//! All text goes through [`maud`] or plotters, which escape it.

mod chart;
mod draw;
mod figure;
mod page;

pub(crate) use chart::{Chart, Ink};
pub(crate) use page::page;
