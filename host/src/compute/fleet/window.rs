//! The part of a grid of shapes that is worth a pass over the units.

use std::ops::Range;

use wearout_core::{Error, ShapeGrid};

/// Evidence and beliefs with room for this many cells are quick to copy, once for each unit.
pub(super) const FEW_CELLS: usize = 128;

/// Evenly spaced cells of a grid.
#[derive(Clone, Copy)]
pub(super) struct Window {
    whole: ShapeGrid<f64>,
    /// It has the middle cell of each of `count` runs of `stride` cells, from the cell `start` on.
    start: usize,
    stride: usize,
    count: usize,
}

impl Window {
    /// Every cell of `range`.
    pub(super) fn new(whole: ShapeGrid<f64>, range: Range<usize>) -> Self {
        Self {
            whole,
            start: range.start,
            stride: 1,
            count: range.len(),
        }
    }

    /// Every cell.
    pub(super) fn whole(grid: ShapeGrid<f64>) -> Self {
        Self::new(grid, 0..grid.cells() as usize)
    }

    /// At most `most` cells that are spread over `range`.
    pub(super) fn sparse(whole: ShapeGrid<f64>, range: Range<usize>, most: usize) -> Self {
        let stride = range.len().div_ceil(most) | 1;
        Self {
            whole,
            start: range.start,
            stride,
            count: range.len() / stride,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.count
    }

    /// The number in the whole grid of its cell `index`.
    pub(super) fn cell(&self, index: usize) -> usize {
        self.start + index * self.stride + self.stride / 2
    }

    /// A grid whose cells stand for the same shapes.
    pub(super) fn grid(&self) -> Result<ShapeGrid<f64>, Error> {
        if self.count == self.whole.cells() as usize {
            return Ok(self.whole);
        }
        let (least, most) = (self.whole.shape_min(), self.whole.shape_max());
        let step = (most - least) / f64::from(self.whole.cells());
        let edge = |cell: usize| (least + step * cell as f64).min(most);
        let end = self.start + self.count * self.stride;
        ShapeGrid::new(edge(self.start), edge(end), self.count as u32)
    }
}
