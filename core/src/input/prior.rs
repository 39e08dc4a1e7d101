//! What is believed before any evidence.

use crate::error::{Error, Fault};
use crate::input::{Key, ShapeGrid, Weibull, check};
use crate::numeric::{BetaCells, Real};

/// What is believed about a unit's failures before any are seen.
///
/// ```
/// use wearout_core::{Prior, ShapeGrid};
///
/// // "By 2000 hours I expect 3 failures, and my guess is worth 2 observed ones."
/// let guess = Prior::gamma_beta(2000.0_f32, 3.0, 2.0)?;
/// // "It surely wears out, most likely with a shape near 2."
/// let guess = guess.with_shapes(ShapeGrid::new(1.0, 3.0, 20)?, 2.0, 2.0)?;
/// # Ok::<(), wearout_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prior<F> {
    pub(crate) grid: ShapeGrid<F>,
    pub(crate) kind: PriorKind<F>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PriorKind<F> {
    GammaBeta {
        reference_age: F,
        expected_failures: F,
        strength: F,
        shape_c: F,
        shape_d: F,
    },
    NonInformative,
    Known {
        scale: F,
    },
}

/// The default exponents, which put the most likely shape a third of the way up the range.
pub(crate) const SHAPE_C: f64 = 2.0;
pub(crate) const SHAPE_D: f64 = 3.0;

impl<F: Real> Prior<F> {
    /// A guess that a unit has `expected_failures` by `reference_age`, worth as much as `strength`
    /// observed failures.
    ///
    /// The shape lies on the default [`ShapeGrid`] of 32 cells and is most likely near 2, unless
    /// [`with_shapes`](Self::with_shapes) says otherwise.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] unless all three are positive.
    pub fn gamma_beta(reference_age: F, expected_failures: F, strength: F) -> Result<Self, Error> {
        let kind = PriorKind::GammaBeta {
            reference_age: check::setting(Key::ReferenceAge, reference_age)?,
            expected_failures: check::setting(Key::ExpectedFailures, expected_failures)?,
            strength: check::setting(Key::Strength, strength)?,
            shape_c: F::of(SHAPE_C),
            shape_d: F::of(SHAPE_D),
        };
        Ok(Self {
            grid: ShapeGrid::default(),
            kind,
        })
    }

    /// Spreads a gamma-beta prior's shape over `grid` as Beta(`shape_c`, `shape_d`). Its mean lies
    /// c / (c + d) of the way up the range, and 1 and 1 favour no shape.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] unless both exponents are positive, and [`Error::Conflict`] for another
    /// kind of prior.
    pub fn with_shapes(self, grid: ShapeGrid<F>, shape_c: F, shape_d: F) -> Result<Self, Error> {
        let PriorKind::GammaBeta {
            reference_age,
            expected_failures,
            strength,
            ..
        } = self.kind
        else {
            return Err(Error::Conflict(Key::ShapeC, Key::PriorKind));
        };
        let shape_c = check::setting(Key::ShapeC, shape_c)?;
        let shape_d = check::setting(Key::ShapeD, shape_d)?;
        let kind = PriorKind::GammaBeta {
            reference_age,
            expected_failures,
            strength,
            shape_c,
            shape_d,
        };
        Ok(Self {
            grid: ranged(grid)?,
            kind,
        })
    }

    /// No knowledge but the range of the shape. It has no answer before the first failure.
    ///
    /// # Errors
    ///
    /// [`Error::Conflict`] if the range starts at 0, which would take all of the weight.
    pub fn non_informative(grid: ShapeGrid<F>) -> Result<Self, Error> {
        if grid.shape_min() == F::ZERO {
            return Err(Error::Conflict(Key::ShapeMin, Key::PriorKind));
        }
        Ok(Self {
            grid: ranged(grid)?,
            kind: PriorKind::NonInformative,
        })
    }

    /// Certainty: nothing is learned.
    pub fn known(process: Weibull<F>) -> Self {
        let grid = ShapeGrid::cut(process.shape(), process.shape(), 1);
        Self {
            grid,
            kind: PriorKind::Known {
                scale: process.scale(),
            },
        }
    }

    /// The shapes that it can hold. Evidence for it must be gathered on this grid.
    pub fn grid(&self) -> ShapeGrid<F> {
        self.grid
    }

    /// The probability of each cell of the grid, as a logarithm, up to a constant that all share.
    ///
    /// An item is [`Error::Setting`] if the beta exponents are too large for `F`: over 80,000 in
    /// sum for `f32`.
    pub fn log_weights(&self) -> impl Iterator<Item = Result<F, Error>> {
        let (grid, kind) = (self.grid, self.kind);
        (0..grid.cells()).map(move |cell| match kind {
            PriorKind::GammaBeta {
                shape_c: c,
                shape_d: d,
                ..
            } => {
                let larger = if c > d { Key::ShapeC } else { Key::ShapeD };
                let mass = BetaCells {
                    c,
                    d,
                    cells: grid.cells(),
                }
                .log_mass(cell);
                mass.ok()
                    .filter(|mass| mass.is_finite())
                    .ok_or(Error::Setting(larger, Fault::TooLarge))
            }
            PriorKind::NonInformative => {
                let step = grid.shapes().step;
                Ok((step / (grid.shape_min() + F::count(cell) * step))
                    .ln_1p()
                    .ln())
            }
            PriorKind::Known { .. } => Ok(F::ZERO),
        })
    }
}

fn ranged<F: Real>(grid: ShapeGrid<F>) -> Result<ShapeGrid<F>, Error> {
    if grid.shape_min() < grid.shape_max() {
        Ok(grid)
    } else {
        Err(Error::EmptyShapeRange)
    }
}
