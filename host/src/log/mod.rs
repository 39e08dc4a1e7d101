//! Failure logs as people keep them, turned into the core's events.

mod assemble;
mod date;
mod encoding;
mod history;
mod kind;
mod limits;
mod names;
mod options;
mod place;
mod printable;
mod read;
mod reading;
mod rows;
mod timeline;

pub(crate) use date::iso_date;
pub(crate) use encoding::decode;
pub use history::{History, Log};
pub use options::LogOptions;
pub(crate) use printable::{printable, quoted};
pub(crate) use reading::Reading;
