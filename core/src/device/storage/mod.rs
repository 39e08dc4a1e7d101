//! State and events in NOR flash, safe against a power cut at any moment and against bad bits.
//!
//! The flash is two banks. The active one holds a snapshot, then the events since. When it is full
//! the other is erased and gets a new snapshot, which counts from its commit record on. So no erase
//! ever touches the bank in use. `docs/storage.md` gives the format and the reasons.
//!
//! From the bottom up:
//!
//! | module | job |
//! | --- | --- |
//! | `stop`, `age` | an error and an age, in forms that take little code |
//! | `driver` | hides the flash's type, so that all the rest is compiled once |
//! | `frame`, `region` | put checksummed items into pages, and find them again |
//! | `label`, `record` | say what an item means |
//! | `snapshot` | spreads a snapshot over records |
//! | `log`, `memo` | read events back, and keep what is known besides the events |
//! | `bank_scan`, `unlabelled` | judge what a start finds |
//! | `store`, `switch` | join them: add a record, or move to the other bank |

mod age;
mod bank_scan;
mod driver;
mod found;
mod frame;
mod label;
mod log;
mod memo;
mod record;
mod region;
mod snapshot;
mod stop;
mod store;
mod switch;
mod unlabelled;

pub(crate) use age::Age;
pub(crate) use driver::Shared;
pub use found::Found;
#[cfg(feature = "console")]
pub(crate) use frame::crc;
#[cfg(feature = "console")]
pub(crate) use log::Bookmark;
pub(crate) use log::{Edit, Log, age_after};
pub(crate) use memo::{Latch, Totals};
pub(crate) use record::{Body, Entry, Source};
pub(crate) use stop::{Mismatch, Stop};
pub(crate) use store::{AnyStore, Store};
pub(crate) use switch::{Contents, Draft};
