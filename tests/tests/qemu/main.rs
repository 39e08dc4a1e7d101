//! The example firmware in QEMU, through `firmware-example/run`.

mod agreement;
mod console;
mod docs;
mod fleet;
mod parts;
mod pins;
mod reboots;
mod rig;
