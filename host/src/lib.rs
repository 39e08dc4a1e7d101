//! When to service or replace a fleet's machines, from their failure logs.
//!
//! This is the library behind the `wearout` command. It reads configurations and logs, and leaves
//! the learning and the planning to [`wearout_core`], which also runs on microcontrollers.
//!
//! ```
//! use wearout::{Config, Log};
//!
//! let config: Config = r#"
//!     prior = { kind = "gamma-beta", reference_age = 2000, expected_failures = 3, strength = 1 }
//!     costs = { replacement = 9000, repair = 1200 }
//! "#
//! .parse()?;
//! let rows = "unit,age,event\nP1,910,failure\nP1,1480,failure\nP1,1900,end\n";
//! let log = Log::parse("pumps.csv", rows.as_bytes(), config.log_options())?;
//!
//! let answer = wearout::advise(&config, &log)?;
//! assert!(answer.plan().replace_at_age().is_some());
//! for unit in answer.units() {
//!     println!("{}: {} in {:?}", unit.name(), unit.action().name(), unit.time_left());
//! }
//! # Ok::<(), wearout::Error>(())
//! ```
//!
//! [`Config::read`] and [`Log::read`] take files, and a [`Question`] asks for more. The core's
//! types, such as [`Schedule`](wearout_core::Schedule), are under `wearout::wearout_core`.

// Data flows one way: `input` to `compute` to `output`, driven by `cli`. The other four modules
// serve them all.
mod cli;
mod compute;
mod error;
mod figure;
mod input;
mod output;
mod progress;
mod stop;

// It changes with the Python package, and is no part of the API.
#[doc(hidden)]
pub use cli::binding;
pub use cli::run_command;
pub use compute::answer::{Answer, Comparison, Question, UnitAdvice, advise};
pub use compute::trust::{Interval, Trust, Warning};
pub use error::{Error, ErrorKind};
pub use input::config::Config;
pub use input::dumps::Fleet;
pub use input::log::{History, Log, LogOptions, Reading};
pub use output::report::report;
pub use wearout_core;
