//! Failure logs as people keep them, turned into the core's events.
//!
//! ```text
//! bytes ─► decode ─► records ─► table ─► rows ─► assemble ─► timeline ─► Log
//!                                 ▲
//!                               cell
//! ```
//!
//! `decode` splits a file, a long one on a thread of its own. `table` finds the header, decides
//! which column is what and reads the rows, with `cell` to say what a number, a date or a word
//! means. `assemble` groups the rows of all files by unit, and `timeline` puts one unit's in order.
//! `read` drives them.
//!
//! Where there is one sensible reading, it is taken and reported in a [`Reading`]. Where two give
//! different answers, the error names the setting that settles it.

mod assemble;
mod cell;
mod decode;
mod grouping;
mod history;
mod kind;
mod limits;
mod names;
mod options;
mod place;
mod printable;
mod read;
mod reading;
mod records;
mod rows;
mod spelling;
mod table;
#[cfg(test)]
mod tests;
mod timeline;

pub(crate) use cell::date::iso_date;
pub(crate) use decode::encoding::decode;
pub use history::{History, Log};
pub use options::LogOptions;
pub(crate) use printable::{printable, quoted};
pub use reading::Reading;
