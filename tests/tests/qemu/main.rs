//! The example firmware in QEMU, through `firmware-example/run`.

mod agreement;
mod console;
mod fleet;
mod pins;
mod readme;
mod reboots;
mod rig;
