//! The controller, its pins and its console, on mock hardware.

mod console;
mod endurance;
mod flash;
mod found;
mod framing;
mod golden;
mod history;
mod layout;
mod monitor;
mod mutation;
mod pins;
mod power_cuts;
mod rig;
mod targets;
