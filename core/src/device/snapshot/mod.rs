//! A light way to remember: what an advisor has seen, as bytes for any storage.
//!
//! Nothing here does I/O, so it suits an EEPROM, an FRAM, a key-value store and an async driver
//! alike. There are two levels:
//!
//! - [`save`] and [`Snapshot::load`] turn an advisor's evidence into bytes and back. They are enough
//!   for storage that replaces a value all at once.
//! - [`TwoSlots`] keeps those bytes in two places in turn. It survives a power cut at any byte, and
//!   can take back the latest event.
//!
//! ```
//! use wearout_core::named::{Guess, Prices};
//! use wearout_core::snapshot::{self, Snapshot, Stamp};
//! use wearout_core::{Advisor, Costs, Event, Policy, Prior};
//!
//! let guess = Guess { reference_age: 2000.0, expected_failures: 3.0, strength: 2.0 };
//! let costs = Costs::from_prices(Prices { replacement: 9000.0, repair: 1200.0 })?;
//! let new_advisor = || Advisor::<f32, 32>::new(Prior::from_guess(guess)?, Policy::new(costs));
//!
//! let mut advisor = new_advisor()?;
//! advisor.record(Event::Failure(910.0))?;
//! let mut buffer = [0; snapshot::size_without_maintenance(32)];
//! let bytes = snapshot::save(&advisor, Stamp { device: 0x5eed, revision: 1 }, &mut buffer)?;
//!
//! let mut after_reboot = new_advisor()?;
//! Snapshot::parse(bytes)?.load(&mut after_reboot)?;
//! assert_eq!(after_reboot.advice()?, advisor.advice()?);
//! # Ok::<(), snapshot::Error>(())
//! ```
//!
//! A snapshot holds no settings. The prior and the policy come from the firmware, so new firmware
//! may change the costs or the guess. It cannot change what the [`Evidence`](crate::Evidence)
//! depends on, because there is no log to learn from again.
//!
//! `docs/snapshots.md` has complete examples and specifies the bytes.

mod error;
mod format;
mod slots;

pub use error::Error;
pub use format::{Snapshot, Stamp, save, size_with_maintenance, size_without_maintenance};
pub use slots::{PendingWrite, Slot, TwoSlots};
