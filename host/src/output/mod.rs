//! Results as text, JSON, CSV, HTML pages and commands for a controller.

pub(crate) mod commands;
pub(crate) mod configuration;
pub(crate) mod csv;
pub(crate) mod escape;
pub(crate) mod handover;
mod json;
mod plot;
pub(crate) mod report;
mod text;
