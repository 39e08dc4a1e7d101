//! The controller, its pins and its console, on mock hardware.

mod bad_flash;
mod console;
mod corrections;
mod cuts;
mod endurance;
mod flash;
mod found;
mod framing;
mod golden;
mod guide;
mod history;
mod layout;
mod monitor;
mod mutation;
mod peer;
mod pins;
mod power_cuts;
mod rig;
mod targets;
mod totals;
