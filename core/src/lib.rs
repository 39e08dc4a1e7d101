//! When to service or replace a machine, learned from its own failures. `no_std`, with no heap and
//! no panics, and small enough for a Cortex-M0.
//!
//! ```
//! use wearout_core::named::{Guess, Prices};
//! use wearout_core::{Action, Advisor, Costs, Event, Policy, Prior};
//!
//! // "By 2000 hours I expect 3 failures, and my guess is worth 2 observed ones."
//! let guess = Guess { reference_age: 2000.0, expected_failures: 3.0, strength: 2.0 };
//! let costs = Costs::from_prices(Prices { replacement: 9000.0, repair: 1200.0 })?;
//! let mut advisor = Advisor::<f32, 32>::new(Prior::from_guess(guess)?, Policy::new(costs))?;
//!
//! advisor.record(Event::Failure(910.0))?;
//! advisor.record(Event::Age(1500.0))?; // still running
//!
//! let advice = advisor.advice()?;
//! assert_eq!(advice.action(), Action::Replace);
//! assert!(advice.time_left().is_some_and(|hours| hours > 1000.0));
//! assert!(advisor.forecast(100.0)?.failure_probability() < 0.2);
//! # Ok::<(), wearout_core::Error>(())
//! ```
//!
//! # The model
//!
//! A failed unit is repaired and runs on at the same age, so its failures follow a [`Weibull`]
//! process. Its scale and shape are learned by Bayes' rule, and the plan has the lowest expected
//! cost per unit of time, from one new unit to the next. An [`Advisor`] runs the whole chain:
//!
//! ```text
//! Event ─► Evidence ─► Belief ─► Planner ─► Plan ─► Advice
//!                        ▲          ▲
//!                      Prior      Policy: Costs, Warranty, Maintenance, Downtime
//! ```
//!
//! Ages may be in any one unit of time, and costs in any one currency. Everything works in `f32`
//! and `f64`. Where a type has too few digits for a sound answer, the result is
//! [`Error::Precision`].
//!
//! # Features
//!
//! None is on by default.
//!
//! | feature | adds |
//! | --- | --- |
//! | `serde` | Serialisation of [`Advisor`], [`Evidence`], [`Settings`], [`Prior`], [`Policy`], [`Weibull`], [`Event`] and [`Action`]. Deserialising validates as the constructors do. |
//! | `snapshot` | The `snapshot` module: an advisor's evidence as checksummed bytes, for an EEPROM or any other storage. |
//! | `storage` | The `controller` module: an advisor whose history is safe in NOR flash. Implies `serde` and `snapshot`. |
//! | `pins` | The `pins` module: a fault input, an hour meter and a service lamp. |
//! | `console` | The `console` module: a controller's commands as lines of text. Implies `storage`. |
//! | `embedded-io` | The console's replies, and its dumps in pieces, through `embedded_io::Write`. Implies `console`. |
//! | `defmt` | `defmt::Format` for events, advice and errors. |
//! | `micromath` | micromath's `exp` and `ln` for the planner's guesses in `f32`, which later steps correct. It rarely pays. |
#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(
    not(test),
    deny(
        clippy::expect_used,
        clippy::indexing_slicing,
        clippy::panic,
        clippy::unwrap_used
    )
)]

// Data flows from `input` through `learn` and `plan` to `advice`, and `advisor` runs that chain.
// `numeric`, `text` and `wire` lie below all of them, and `device` above.
mod advice;
mod advisor;
mod device;
mod error;
mod input;
mod learn;
mod linked;
mod numeric;
mod plan;
mod text;
#[cfg(feature = "snapshot")]
mod wire;

pub use advice::Advice;
pub use advisor::Advisor;
#[cfg(feature = "console")]
pub use device::console;
#[cfg(feature = "storage")]
pub use device::controller;
#[cfg(feature = "pins")]
pub use device::pins;
#[cfg(feature = "snapshot")]
pub use device::snapshot;
pub use error::{Error, Fault};
pub use input::named;
pub use input::{
    Costs, Discount, Downtime, Event, Extension, FailureFilter, Key, Maintenance, Policy, Prior,
    Restoration, Settings, ShapeGrid, Value, Warranty, Weibull,
};
pub use learn::{Belief, Evidence, Forecast, Likelihood, ShapeCell, Unit};
pub use numeric::{Real, SearchError, bisect, golden_section};
pub use plan::{Action, Plan, Planner, Rates, Schedule};
