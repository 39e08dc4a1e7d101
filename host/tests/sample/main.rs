//! `wearout sample`.

#[path = "../support/command.rs"]
mod command;
mod output;
mod posterior;

const PUMPS: &str = include_str!("../../examples/pumps.csv");
const COSTS: &str = "costs = { replacement = 9000, repair = 1200 }";
const GUESS: &str =
    r#"kind = "gamma-beta", reference_age = 2000, expected_failures = 3, strength = 1"#;
