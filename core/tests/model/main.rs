//! The model against papers, closed forms, a simulation and its own invariants.

mod beliefs;
mod discounts;
mod extremes;
mod failure_filter;
mod named;
mod papers;
mod parts;
mod plans;
mod precision;
mod printed;
mod properties;
mod random;
mod random_parts;
mod refusals;
mod repair_curves;
mod searches;
#[cfg(feature = "serde")]
mod serialising;
mod settings;
mod simulated_bills;
mod simulation;
mod steps;

type Outcome = Result<(), wearout_core::Error>;

/// Fails unless `got` is within the share `tolerance` of `want`.
#[track_caller]
fn assert_close(got: f64, want: f64, tolerance: f64) {
    assert!(
        (got - want).abs() <= tolerance * want.abs(),
        "got {got}, want {want} within {tolerance:e}"
    );
}
