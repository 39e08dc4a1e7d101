//! The checks on evidence that comes from storage, whichever way it is read.
//!
//! The bounds are far above what events can produce, and far below overflow.

use super::Unit;
use crate::error::Error;
use crate::input::{FailureFilter, ShapeGrid, check};
use crate::numeric::{Real, Sum};

const LIMIT: f64 = 1e18;

/// All of stored evidence but its three lists, which have a number for each cell.
pub(super) struct Scalars<F> {
    pub(super) shape_min: F,
    pub(super) shape_max: F,
    /// The share that a maintenance restores, and the age at which the warranty ends.
    pub(super) restoration: Option<(F, F)>,
    pub(super) maintained: bool,
    pub(super) failures: u32,
    pub(super) oldest: F,
    pub(super) log_ages: Sum<F>,
    /// How many exposures, reliefs and lifts there are.
    pub(super) lengths: [usize; 3],
    pub(super) unit: Unit<F>,
    pub(super) filter: FailureFilter<F>,
}

impl<F: Real> Scalars<F> {
    /// Checks that events could have produced these values, and gives their grid.
    pub(super) fn check(&self) -> Result<ShapeGrid<F>, Error> {
        let [cells, reliefs, lifts] = self.lengths;
        let grid = match cells {
            1 if self.shape_min == self.shape_max => ShapeGrid::point(self.shape_min)?,
            _ => ShapeGrid::new(self.shape_min, self.shape_max, cells as u32)?,
        };
        let Unit {
            age,
            open_from,
            maintained_at,
            restored_to,
            last_failure,
        } = self.unit;
        for age in [self.oldest, age, open_from, maintained_at, last_failure] {
            check::age(age)?;
        }
        // Each failure's age is below the scale, and at least 1e-37 of it.
        let least_log = -F::count(self.failures) * F::of(100.0);
        let sums_are_sound = is_within(&self.log_ages, least_log, F::ZERO, self.failures)
            && (self.failures == 0 || self.oldest > F::ZERO);
        let ages_are_sound = restored_to >= F::ZERO
            && restored_to <= maintained_at * F::of(1.001)
            && maintained_at <= open_from
            && open_from <= age
            && last_failure <= age
            && age <= self.oldest
            && (last_failure == F::ZERO || self.filter.hold_off() > F::ZERO);
        let (wearing, unit_maintained) = (grid.wearing(), maintained_at > F::ZERO);
        let maintenance_is_sound = (self.restoration.is_some() || !self.maintained)
            && (self.maintained || (!unit_maintained && reliefs == 0))
            && lifts == if unit_maintained { wearing } else { 0 }
            && (reliefs == wearing || (reliefs == 0 && !unit_maintained));
        if sums_are_sound && ages_are_sound && maintenance_is_sound {
            Ok(grid)
        } else {
            Err(Error::Inconsistent)
        }
    }
}

pub(super) fn is_exposure<F: Real>(sum: &Sum<F>, failures: u32) -> bool {
    is_within(sum, F::ZERO, F::of(LIMIT), failures)
}

pub(super) fn is_relief<F: Real>(sum: &Sum<F>, failures: u32) -> bool {
    is_within(sum, F::of(-LIMIT), F::of(LIMIT), failures)
}

pub(super) fn is_lift<F: Real>(lift: F) -> bool {
    lift >= F::ZERO && lift <= F::of(LIMIT)
}

/// Whether `sum` is from `low` to `high`, with a rest that is no more than rounding.
#[inline(never)]
fn is_within<F: Real>(sum: &Sum<F>, low: F, high: F, failures: u32) -> bool {
    let rounding = (sum.value.abs() + F::count(failures)) * F::of(1e-4) + F::TINY;
    sum.value >= low && sum.value <= high && sum.rest.abs() <= rounding
}
