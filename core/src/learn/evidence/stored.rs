//! The checks on evidence that comes from storage, whichever way it is read.
//!
//! The bounds are far above what events can produce, and far below overflow.

use super::Unit;
use crate::error::Error;
use crate::input::{ShapeGrid, check};
use crate::numeric::{Real, Sum};

const LIMIT: f64 = 1e18;

/// All of stored evidence but its grid and its three lists, which have a number for each cell.
pub(super) struct Scalars<F> {
    pub(super) has_restoration: bool,
    pub(super) maintained: bool,
    pub(super) failures: u32,
    pub(super) oldest: F,
    pub(super) log_ages: Sum<F>,
    /// The lengths of two of the lists.
    pub(super) reliefs: usize,
    pub(super) lifts: usize,
    pub(super) unit: Unit<F>,
    pub(super) hold_off: F,
}

impl<F: Real> Scalars<F> {
    /// Checks that events could have produced these values on `grid`.
    pub(super) fn check(&self, grid: &ShapeGrid<F>) -> Result<(), Error> {
        let (reliefs, lifts) = (self.reliefs, self.lifts);
        let Unit {
            age,
            open_from,
            maintained_at,
            restored_to,
            last_failure,
        } = self.unit;
        check_ages(&[self.oldest, age, open_from, maintained_at, last_failure])?;
        // Each failure's age is below the scale, and at least 1e-37 of it.
        let least_log = -F::count(self.failures) * F::of(100.0);
        let sums_are_sound = is_within(&self.log_ages, least_log, F::ZERO, self.failures)
            && (self.failures == 0 || self.oldest > F::ZERO);
        let in_order = [
            [F::ZERO, restored_to],
            [restored_to, maintained_at * F::of(1.001)],
            [maintained_at, open_from],
            [open_from, age],
            [last_failure, age],
            [age, self.oldest],
        ];
        let ages_are_sound =
            are_in_order(&in_order) && (last_failure == F::ZERO || self.hold_off > F::ZERO);
        let (wearing, unit_maintained) = (grid.wearing(), maintained_at > F::ZERO);
        let maintenance_is_sound = (self.has_restoration || !self.maintained)
            && (self.maintained || (!unit_maintained && reliefs == 0))
            && lifts == if unit_maintained { wearing } else { 0 }
            && (reliefs == wearing || (reliefs == 0 && !unit_maintained));
        if sums_are_sound && ages_are_sound && maintenance_is_sound {
            Ok(())
        } else {
            Err(Error::Inconsistent)
        }
    }
}

// As loops of their own, these two take much less flash on a chip without an FPU.
#[inline(never)]
fn check_ages<F: Real>(ages: &[F]) -> Result<(), Error> {
    ages.iter().try_for_each(|&age| check::age(age).map(drop))
}

#[inline(never)]
fn are_in_order<F: Real>(pairs: &[[F; 2]]) -> bool {
    pairs.iter().all(|[low, high]| low <= high)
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
