//! Failure logs as people keep them, turned into the core's events.
//!
//! ```text
//! bytes ─► decode ─► cells ───────────────────────────► assemble ─► Log
//!                      │                                   ▲
//!                      └─► detect ─► a complete mapping ───┘
//!                            ▲   └─► doubts
//!                  the user's mapping
//! ```
//!
//! A `mapping` is plain data that says what each file, column and word means. It is the `[log]`
//! section of the configuration. `detect` proposes what the user's mapping leaves open, and lists
//! its doubts. `assemble` turns cells and a complete mapping into events, and never guesses. Both
//! ask `cell` what a number, a date or a word means.
//!
//! `read` drives these steps for an answer, and `draft` for `wearout init`.

mod assemble;
mod cell;
mod counted;
mod decode;
mod detect;
mod draft;
mod frame;
mod history;
mod kind;
mod limits;
mod mapping;
mod names;
mod place;
mod printable;
mod read;
mod reading;
mod records;
mod row_shape;
mod source;
mod spelling;
#[cfg(test)]
mod tests;

pub(crate) use cell::date::iso_date;
pub(crate) use cell::measure::Measure;
pub(crate) use counted::Uncounted;
pub use decode::data_frame::{Cell, DataFrame};
pub(crate) use decode::encoding::decode;
pub(crate) use detect::ambiguity::Doubt;
pub(crate) use draft::{Draft, TableDraft};
pub use history::{History, Log};
pub use mapping::LogOptions;
pub(crate) use mapping::syntax::section as section_heading;
pub(crate) use printable::{printable, quoted};
pub use reading::Reading;
