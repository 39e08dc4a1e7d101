//! The shapes that a belief can hold.

use heapless::VecView;

use crate::error::Error;
use crate::input::{Key, check};
use crate::numeric::{Exponents, Real};

/// A range of Weibull shapes, cut into equal cells. Each cell stands for the shape at its middle.
///
/// The default is 32 cells from 0.4 to 5.2, which puts shape 1 on the edge between two cells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShapeGrid<F> {
    min: F,
    max: F,
    shapes: Exponents<F>,
    cells: u16,
    /// How many cells have a shape of 1 or less. They come first.
    steady: u16,
}

impl<F: Real> ShapeGrid<F> {
    /// No cells, for a value that is filled in later.
    #[cfg(feature = "storage")]
    pub(crate) const EMPTY: Self = Self {
        min: F::ZERO,
        max: F::ZERO,
        shapes: Exponents {
            first: F::ZERO,
            step: F::ZERO,
        },
        cells: 0,
        steady: 0,
    };

    /// Cuts the shapes from `min` to `max` into this many `cells`.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] or [`Error::EmptyShapeRange`] unless 0 ≤ `min` < `max` ≤ 50 and there
    /// are 1 to 65,535 cells.
    pub fn new(min: F, max: F, cells: u32) -> Result<Self, Error> {
        let min = check::setting(Key::ShapeMin, min)?;
        let max = check::setting(Key::ShapeMax, max)?;
        let cells = check::count(Key::Cells, cells)?;
        if min < max {
            Ok(Self::cut(min, max, cells))
        } else {
            Err(Error::EmptyShapeRange)
        }
    }

    /// One cell of no width, for a shape that is known.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] unless 0 < `shape` ≤ 50.
    pub fn point(shape: F) -> Result<Self, Error> {
        let shape = check::setting(Key::KnownShape, shape)?;
        Ok(Self::cut(shape, shape, 1))
    }

    /// Makes a grid from bounds that the caller has checked.
    #[inline(never)]
    pub(crate) fn cut(min: F, max: F, cells: u32) -> Self {
        let step = (max - min) / F::count(cells);
        let shapes = Exponents {
            first: min + step * F::of(0.5),
            step,
        };
        // A cell whose shape is meant to be exactly 1 may be rounded to just above it. It must not
        // count as wearing out, in `f32` or in `f64`.
        let one = F::of(1.000_000_5);
        let steady = (0..cells as usize)
            .take_while(|&cell| shapes.at(cell) <= one)
            .count();
        Self {
            min,
            max,
            shapes,
            cells: cells as u16,
            steady: steady as u16,
        }
    }

    /// The lower end of the range.
    pub fn shape_min(&self) -> F {
        self.min
    }

    /// The upper end of the range.
    pub fn shape_max(&self) -> F {
        self.max
    }

    /// The number of cells.
    pub fn cells(&self) -> u32 {
        self.cells.into()
    }

    pub(crate) fn len(&self) -> usize {
        self.cells.into()
    }

    pub(crate) fn shapes(&self) -> Exponents<F> {
        self.shapes
    }

    /// The number of cells that do not wear out, and so the index of the first that does.
    pub(crate) fn steady(&self) -> usize {
        self.steady.into()
    }

    pub(crate) fn wearing(&self) -> usize {
        self.cells.saturating_sub(self.steady).into()
    }

    /// Whether two grids are the same, even if one has been through `f32`.
    pub(crate) fn matches(&self, other: &Self) -> bool {
        self.cells == other.cells
            && self.steady == other.steady
            && same_in_f32(self.min, other.min)
            && same_in_f32(self.max, other.max)
    }

    pub(crate) fn convert<G: Real>(&self) -> ShapeGrid<G> {
        ShapeGrid::cut(
            G::of(self.min.to_f64()),
            G::of(self.max.to_f64()),
            self.cells(),
        )
    }
}

impl<F: Real> Default for ShapeGrid<F> {
    fn default() -> Self {
        Self::cut(
            Key::ShapeMin.default_code(),
            Key::ShapeMax.default_code(),
            Key::Cells.default_code::<F>().to_count(),
        )
    }
}

/// Whether two numbers, 0 or more, differ by no more than a few roundings of `f32`.
#[inline(never)]
pub(crate) fn same_in_f32<F: Real>(a: F, b: F) -> bool {
    (a - b).abs() <= F::of(3e-7) * a
}

/// Brings `cells` to `len` items, with `value` in the new ones. It cannot fail once a grid has
/// been accepted for the capacity.
pub(crate) fn fill<T: Clone>(cells: &mut VecView<T>, len: usize, value: T) -> Result<(), Error> {
    cells.resize(len, value).map_err(|_| Error::TooManyCells)
}
