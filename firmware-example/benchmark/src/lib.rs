//! The example that is measured: the adaptive one of the extended-warranty paper.
#![no_std]

pub mod controller;
pub mod snapshots;

use core::hint::black_box;

use wearout_core::{Costs, Error, Event, Extension, Policy, Prior, ShapeGrid, Warranty};

/// The cells in the example's grid.
pub const CELLS: usize = 20;

/// The advisor that is measured.
pub type Advisor = wearout_core::Advisor<f32, CELLS>;

/// The ages of the failures in each of the two lives, and the age of the replacement.
const LIVES: [([f32; 10], f32); 2] = [
    (
        [
            0.23886, 0.34063, 0.6173, 0.75832, 0.81644, 0.89211, 1.28697, 1.32275, 1.59933, 1.894,
        ],
        2.683,
    ),
    (
        [
            0.06746, 0.54753, 0.74183, 0.77638, 0.89433, 0.95937, 0.96309, 0.98799, 1.04741, 1.3967,
        ],
        3.234,
    ),
];

/// The example's 22 events.
pub fn events() -> impl Iterator<Item = Event<f32>> {
    LIVES.into_iter().flat_map(|(failures, end)| {
        failures
            .into_iter()
            .map(Event::Failure)
            .chain([Event::Replacement(end)])
    })
}

/// The example's prior, with its shapes from `min` to `max`. The paper has 1 to 3.
///
/// Here and below, the values are hidden from the optimiser, so that nothing is worked out or left
/// out at compile time.
pub fn prior(min: f32, max: f32) -> Result<Prior<f32>, Error> {
    let [age, failures, strength, min, max, c, d] = black_box([1.0, 0.7, 2.1, min, max, 2.0, 2.0]);
    let grid = ShapeGrid::new(min, max, black_box(CELLS as u32))?;
    Prior::gamma_beta(age, failures, strength)?.with_shapes(grid, c, d)
}

/// The example's costs and warranty.
pub fn policy() -> Result<Policy<f32>, Error> {
    let [replacement, repair, failure, length, extra, price] =
        black_box([50.0, 5.0, 3.0, 0.5, 0.05, 1.5]);
    let warranty = Warranty::minimal_repair(length)?
        .with_failure_cost(failure)?
        .with_extension(Extension::bought(black_box(3), extra, price)?);
    Ok(
        Policy::new(Costs::new(replacement, repair)?.with_failure(failure)?)
            .with_warranty(warranty),
    )
}

/// Records `event` and gets fresh advice, as firmware does.
#[inline(never)]
pub fn update(
    advisor: &mut Advisor,
    event: Event<f32>,
) -> Result<wearout_core::Advice<f32>, Error> {
    advisor.record(event)?;
    advisor.advice()
}
