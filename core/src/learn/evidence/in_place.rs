//! Changes to evidence where it stands, for callers that have no stack for a copy by value.

use heapless::Vec;

use super::{Evidence, Unit};
use crate::error::Error;
use crate::input::{FailureFilter, Policy, ShapeGrid};
use crate::numeric::Sum;

impl<const CELLS: usize> Evidence<f32, CELLS> {
    /// Room for evidence. It has no cells until it is cleared or copied to.
    #[inline(always)]
    pub(crate) fn unready() -> Self {
        Self {
            grid: ShapeGrid::EMPTY,
            restoration: None,
            filter: FailureFilter::NONE,
            maintained: false,
            failures: 0,
            oldest: 0.0,
            log_ages: Sum::ZERO,
            exposures: Vec::new(),
            reliefs: Vec::new(),
            unit: Unit::NEW,
            lifts: Vec::new(),
        }
    }

    /// Becomes what [`for_policy`](Self::for_policy) gives. `grid` must have at most `CELLS` cells.
    #[inline(never)]
    pub(crate) fn clear(&mut self, grid: &ShapeGrid<f32>, policy: &Policy<f32>) {
        self.grid = *grid;
        (self.restoration, self.filter) = (policy.restoration(), policy.failure_filter());
        (self.maintained, self.failures, self.oldest) = (false, 0, 0.0);
        (self.log_ages, self.unit) = (Sum::ZERO, Unit::NEW);
        self.exposures.clear();
        self.reliefs.clear();
        self.lifts.clear();
        let _ = self.exposures.resize(grid.len(), Sum::ZERO);
    }

    #[inline(never)]
    pub(crate) fn copy_from(&mut self, other: &Self) {
        let Self {
            grid,
            restoration,
            filter,
            maintained,
            failures,
            oldest,
            log_ages,
            exposures,
            reliefs,
            unit,
            lifts,
        } = other;
        (self.grid, self.restoration, self.filter) = (*grid, *restoration, *filter);
        (self.maintained, self.failures, self.oldest) = (*maintained, *failures, *oldest);
        (self.log_ages, self.unit) = (*log_ages, *unit);
        copy(&mut self.exposures, exposures);
        copy(&mut self.reliefs, reliefs);
        copy(&mut self.lifts, lifts);
    }

    /// Goes on under `policy`, as [`Advisor::with_evidence`](crate::Advisor::with_evidence) does.
    pub(crate) fn adopt(
        &mut self,
        grid: &ShapeGrid<f32>,
        policy: &Policy<f32>,
    ) -> Result<(), Error> {
        if !grid.matches(&self.grid) {
            return Err(Error::GridMismatch);
        }
        self.grid = *grid;
        self.set_restoration(policy.restoration())?;
        self.set_failure_filter(policy.failure_filter())
    }
}

fn copy<T: Copy, const CELLS: usize>(to: &mut Vec<T, CELLS>, from: &[T]) {
    to.clear();
    let _ = to.extend_from_slice(from);
}
