//! The controller, its pins and its console, on mock hardware.

mod bad_flash;
mod console;
mod corrections;
mod cuts;
mod dumps;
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
mod parts;
mod peer;
mod pins;
mod policies;
mod power_cuts;
mod rig;
mod targets;
mod totals;
