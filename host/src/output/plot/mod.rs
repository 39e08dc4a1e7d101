//! Charts in SVG, and the self-contained HTML page that holds them.
//!
//! All text goes through [`maud`] or plotters, which escape it.

mod axis;
mod chart;
mod draw;
mod figure;
mod page;

pub(crate) use chart::{Chart, Ink, Tick};
pub(crate) use page::page;
