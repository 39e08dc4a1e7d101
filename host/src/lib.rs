//! When to service or replace a fleet's machines, from their failure logs.

mod error;
mod log;

pub use error::{Error, ErrorKind};
pub use log::{History, Log, LogOptions};
