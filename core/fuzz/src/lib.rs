//! The checks live with the tests, which run them on every input that the fuzzer has found.

#![allow(dead_code, reason = "the tests use more of these modules")]

#[path = "../../tests/device/flash.rs"]
mod flash;
#[path = "../../tests/device/framing.rs"]
mod framing;
#[path = "../../tests/device/rig.rs"]
mod rig;
#[path = "../../tests/device/targets.rs"]
mod targets;

/// Any bytes on the console.
pub fn console(bytes: &[u8]) {
    targets::console(bytes);
}

/// Any items in flash.
pub fn stored_state(recipe: &[u8]) {
    targets::stored_state(recipe);
}
