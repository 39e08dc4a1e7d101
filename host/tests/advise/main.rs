//! `wearout advise` and `wearout init`, run as a user runs them.

mod answers;
#[path = "../support/command.rs"]
mod command;
mod configuration;
mod failure_filter;
mod init;
mod large;
mod parts;
mod snapshots;

/// H = (t/1000)², so the best age is 3000, at 0.6 an hour.
const KNOWN: &str = r#"time_unit = "hours"
[prior]
kind = "known"
scale = 1000
shape = 2
[costs]
replacement = 900
repair = 100
"#;
