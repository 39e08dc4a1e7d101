//! Logs in every form give the events that their keeper meant, or a refusal that names the cause.

mod order;
mod support;
