//! An advisor inside a machine: its flash, its pins and its console. Each part has a feature.

#[cfg(feature = "console")]
pub mod console;
#[cfg(feature = "storage")]
pub mod controller;
#[cfg(feature = "pins")]
pub mod pins;
#[cfg(feature = "snapshot")]
pub mod snapshot;
#[cfg(feature = "storage")]
mod storage;
