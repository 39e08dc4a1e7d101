//! When to service or replace a machine, learned from its own failures.
#![no_std]

mod event;

pub use event::Event;
