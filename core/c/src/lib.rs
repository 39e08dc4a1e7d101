//! wearout for C. `docs/c.md` is the manual, and `include/wearout.h` is generated from this crate.
//!
//! This layer holds no formula, and leaves the checking of values to the core. It checks only what
//! C cannot: pointers, sizes, enumerations, and whether state has been initialised.
//!
//! Raw pointers are followed in two modules only: `pointer` for plain data, and `sealed` for opaque
//! state. The rules at the top of the header, which come from `cbindgen.toml`, are the safety
//! contract of every exported function. `SAFETY` comments call them "the header's rules".
#![no_std]
#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]
// Types have the names that they have in C, and the header states the safety contract once.
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

// The header lists the items of these modules in this order, so blank lines keep rustfmt from
// sorting them.
pub mod status;

pub mod terms;

pub mod config;

pub mod prior;

pub mod policy;

pub mod state;

pub mod advice;

pub mod storage;

pub mod snapshot;

pub mod text;

mod pointer;
mod sealed;

/// No panic is reachable, so a release build drops this. `tests/symbols` shows that: it fails if
/// the library names `abort`.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    // SAFETY: this is the declaration that the C standard gives.
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}

// On Linux, Rust's own routines have unwinding tables that name this symbol, so cargo's archive
// would not link without it. Nothing unwinds. It is weak, so another Rust library's real one wins.
#[cfg(target_os = "linux")]
core::arch::global_asm!(".weak rust_eh_personality", ".set rust_eh_personality, 0");
