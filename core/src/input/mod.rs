//! What the user tells us: events, a prior and a policy.
//!
//! These types hold checked values. The calculations that use them are in `learn` and `plan`.
//! `key` declares each setting, and `settings` holds a prior and a policy as a table of them.

pub(crate) mod check;
pub(crate) mod domain;
mod event;
pub(crate) mod grid;
pub(crate) mod key;
pub mod named;
mod policy;
pub(crate) mod prior;
pub(crate) mod settings;
mod weibull;

pub use event::Event;
pub use grid::ShapeGrid;
pub use key::Key;
pub use policy::{
    Costs, Discount, Downtime, Extension, FailureFilter, Maintenance, Policy, Restoration, Warranty,
};
pub use prior::Prior;
pub use settings::{Settings, Value};
pub use weibull::Weibull;
