//! What is believed before any evidence.

use crate::error::{Error, Fault};
use crate::input::key::{GAMMA_BETA, KNOWN, NON_INFORMATIVE};
use crate::input::named::{Guess, ShapeGuess};
use crate::input::{Key, ShapeGrid, Weibull, check};
use crate::numeric::{BetaCells, Real};

/// What is believed about a unit's failures before any are seen.
///
/// ```
/// use wearout_core::named::{Guess, ShapeGuess};
/// use wearout_core::{Prior, ShapeGrid};
///
/// // "By 2000 hours I expect 3 failures, and my guess is worth 2 observed ones."
/// let guess = Guess { reference_age: 2000.0_f32, expected_failures: 3.0, strength: 2.0 };
/// // "It surely wears out, most likely with a shape near 2."
/// let shapes = ShapeGuess { grid: ShapeGrid::new(1.0, 3.0, 20)?, shape_c: 2.0, shape_d: 2.0 };
/// let prior = Prior::from_guess(guess)?.with_shape_guess(shapes)?;
/// assert_eq!(prior.guess(), Some(guess));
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
            shape_c: Key::ShapeC.default_code(),
            shape_d: Key::ShapeD.default_code(),
        };
        Ok(Self {
            grid: ShapeGrid::default(),
            kind,
        })
    }

    /// The same as [`gamma_beta`](Self::gamma_beta), with each number named.
    pub fn from_guess(guess: Guess<F>) -> Result<Self, Error> {
        Self::gamma_beta(guess.reference_age, guess.expected_failures, guess.strength)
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

    /// The same as [`with_shapes`](Self::with_shapes), with each number named.
    pub fn with_shape_guess(self, guess: ShapeGuess<F>) -> Result<Self, Error> {
        self.with_shapes(guess.grid, guess.shape_c, guess.shape_d)
    }

    /// A prior that knows only the range of the shape. It has no answer before the first failure.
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

    /// A prior that is certain of the process, and so learns nothing.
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

    /// The guess at the number of failures, if this is a gamma-beta prior.
    pub fn guess(&self) -> Option<Guess<F>> {
        match self.kind {
            PriorKind::GammaBeta {
                reference_age,
                expected_failures,
                strength,
                ..
            } => Some(Guess {
                reference_age,
                expected_failures,
                strength,
            }),
            _ => None,
        }
    }

    /// The guess at the shape, if this is a gamma-beta prior.
    pub fn shape_guess(&self) -> Option<ShapeGuess<F>> {
        match self.kind {
            PriorKind::GammaBeta {
                shape_c, shape_d, ..
            } => Some(ShapeGuess {
                grid: self.grid,
                shape_c,
                shape_d,
            }),
            _ => None,
        }
    }

    /// The process, if this prior is [`known`](Self::known).
    pub fn known_process(&self) -> Option<Weibull<F>> {
        match self.kind {
            PriorKind::Known { scale } => Some(Weibull {
                scale,
                shape: self.grid.shape_min(),
            }),
            _ => None,
        }
    }

    /// The grid, unless the shape is known.
    pub(super) fn shape_range(&self) -> Option<&ShapeGrid<F>> {
        self.known_process().is_none().then_some(&self.grid)
    }

    pub(super) fn kind_code(&self) -> u32 {
        match self.kind {
            PriorKind::GammaBeta { .. } => GAMMA_BETA,
            PriorKind::NonInformative => NON_INFORMATIVE,
            PriorKind::Known { .. } => KNOWN,
        }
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
