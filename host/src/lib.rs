//! When to service or replace a fleet's machines, from their failure logs.

mod error;

pub use error::{Error, ErrorKind};
