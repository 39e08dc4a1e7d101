//! State and events in NOR flash, safe against a power cut at any moment.
//!
//! The flash is two banks. The active one holds a snapshot, then the events since. When it is full
//! the other is erased and gets a new snapshot, which counts from its commit record on. So no erase
//! ever touches the bank in use. `docs/storage.md` gives the format and the reasons.
//!
//! From the bottom up: `region` frames items with sequential-storage, `label` and `record` say what
//! an item means, `snapshot` spreads a snapshot over records, `log` reads events back, `survey` and
//! `unlabelled` judge what a boot finds, and `store` joins them.

pub(crate) mod codec;
mod error;
mod found;
mod label;
mod log;
mod record;
mod region;
mod snapshot;
mod store;
mod survey;
mod unlabelled;

pub use error::Error;
pub use found::Found;
pub(crate) use record::{Entry, Source};
pub(crate) use store::Store;
