//! What the user gives: a configuration, failure logs, and dumps from controllers.

pub(crate) mod config;
pub(crate) mod dumps;
pub(crate) mod log;
