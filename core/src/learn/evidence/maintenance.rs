//! What past maintenance does to the likelihood (Canfield's model).
//!
//! A maintenance sets the effective age v back and leaves the hazard continuous, so from then on
//! the hazard is lift + h(v). Only cells with a shape β above 1 are affected, and the slices here
//! hold those cells alone. A cell's lift is kept as a share of h(m), the hazard of a unit without
//! maintenance at the age m of the last one, so it depends on no unit of time.

use heapless::VecView;

use super::unit::Unit;
use crate::error::Error;
use crate::input::grid::{ShapeGrid, fill};
use crate::numeric::{Exponents, Real, Sum};

/// The three formulas of this module, behind one [link](crate::linked).
pub(crate) struct MaintenanceFormulas<F> {
    pub(super) maintain: Maintain<F>,
    pub(super) add_failure: AddFailure<F>,
    pub(super) exposure: Exposure<F>,
}

type Maintain<F> = fn(
    &ShapeGrid<F>,
    &mut Unit<F>,
    (F, F),
    &mut VecView<F>,
    &mut VecView<Sum<F>>,
) -> Result<(), Error>;
type AddFailure<F> = fn(&ShapeGrid<F>, &Unit<F>, &[F], F, &mut [Sum<F>]) -> Result<(), Error>;
type Exposure<F> = fn(&ShapeGrid<F>, &Unit<F>, &[F], (F, F), F, &mut [F]);

impl<F: Real> MaintenanceFormulas<F> {
    pub(crate) const ALL: &'static Self = &Self {
        maintain,
        add_failure,
        exposure,
    };
}

/// β − 1 for the cells that wear out.
fn hazard_exponents<F: Real>(grid: &ShapeGrid<F>) -> Exponents<F> {
    let shapes = grid.shapes().skip(grid.steady());
    Exponents {
        first: shapes.first - F::ONE,
        ..shapes
    }
}

/// Maintains the unit at its present age: the lift gains h(v) − h(v − η).
fn maintain<F: Real>(
    grid: &ShapeGrid<F>,
    unit: &mut Unit<F>,
    (share, since): (F, F),
    lifts: &mut VecView<F>,
    reliefs: &mut VecView<Sum<F>>,
) -> Result<(), Error> {
    fill(lifts, grid.wearing(), F::ZERO)?;
    fill(reliefs, grid.wearing(), Sum::ZERO)?;
    let (age, period) = (unit.age, unit.age - since);
    let restored_to = unit.effective_age(since) + (F::ONE - share) * period;
    let exponents = hazard_exponents(grid);
    let gains = exponents.rises(restored_to / age, share * period / age);
    let carried = exponents.powers(unit.maintained_at / age);
    for ((lift, gain), carried) in lifts.iter_mut().zip(gains).zip(carried) {
        *lift = *lift * carried + gain;
    }
    *unit = Unit {
        maintained_at: age,
        restored_to,
        ..*unit
    };
    Ok(())
}

/// Adds to each cell's `reliefs` the logarithm of the hazard at `age` over what it would be without
/// maintenance.
fn add_failure<F: Real>(
    grid: &ShapeGrid<F>,
    unit: &Unit<F>,
    lifts: &[F],
    age: F,
    reliefs: &mut [Sum<F>],
) -> Result<(), Error> {
    let exponents = hazard_exponents(grid);
    let carried = exponents.powers(unit.maintained_at / age);
    let ageing = exponents.powers(unit.effective_age(age) / age);
    let ratios = lifts.iter().zip(carried).zip(ageing);
    let ratios = ratios.map(|((&lift, carried), ageing)| lift * carried + ageing);
    if ratios.clone().any(|ratio| ratio < F::TINY) {
        return Err(Error::Precision);
    }
    for (relief, ratio) in reliefs.iter_mut().zip(ratios) {
        relief.add(ratio.ln());
    }
    Ok(())
}

/// The integral of the hazard over a stretch after the last maintenance, with ages in units of
/// `scale`.
fn exposure<F: Real>(
    grid: &ShapeGrid<F>,
    unit: &Unit<F>,
    lifts: &[F],
    (from, width): (F, F),
    scale: F,
    out: &mut [F],
) {
    let shapes = grid.shapes().skip(grid.steady());
    let width = width / scale;
    let ageing = shapes.rises(unit.effective_age(from) / scale, width);
    let hazards = hazard_exponents(grid)
        .powers(unit.maintained_at / scale)
        .zip(shapes.values());
    let lifted = lifts
        .iter()
        .zip(hazards)
        .map(|(&lift, (power, shape))| lift * shape * power * width);
    for (out, (ageing, lifted)) in out.iter_mut().zip(ageing.zip(lifted)) {
        *out = ageing + lifted;
    }
}
