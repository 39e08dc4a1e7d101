//! The likelihood, for those who fit or sample it themselves.

use core::iter;

use heapless::Vec;

use super::Evidence;
use crate::error::Error;
use crate::input::grid::fill;
use crate::input::{Key, check};
use crate::numeric::Real;

/// What evidence says about one shape β.
///
/// With n failures, and r the number that an unmaintained unit expects by the reference age, the
/// log-likelihood is n ln r + [`log_hazard`](Self::log_hazard) − r·[`exposure`](Self::exposure).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Likelihood<F> {
    shape: F,
    log_hazard: F,
    exposure: F,
}

impl<F: Real> Likelihood<F> {
    /// The shape β.
    pub fn shape(&self) -> F {
        self.shape
    }

    /// Σ ln(β t^(β−1)) over the failures, with ages in units of the reference age, and allowing
    /// for maintenance.
    pub fn log_hazard(&self) -> F {
        self.log_hazard
    }

    /// Σ (v^β − u^β) over the observed stretches (u, v), likewise.
    pub fn exposure(&self) -> F {
        self.exposure
    }
}

impl<F: Real, const CELLS: usize> Evidence<F, CELLS> {
    /// The likelihood in each cell of the grid. A `reference_age` near the oldest age keeps the
    /// exposures near 1.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] unless `reference_age` is positive, and [`Error::Precision`] if it is so
    /// small that an exposure overflows.
    pub fn likelihood(
        &self,
        reference_age: F,
    ) -> Result<impl Iterator<Item = Likelihood<F>> + '_, Error> {
        let ratio = self.scale() / check::setting(Key::ReferenceAge, reference_age)?;
        let shapes = self.grid.shapes();
        let mut exposures = Vec::<F, CELLS>::new();
        fill(&mut exposures, self.grid.len(), F::ZERO)?;
        self.exposures(&mut exposures);
        for (exposure, factor) in exposures.iter_mut().zip(shapes.powers(ratio)) {
            *exposure = check::result(*exposure * factor)?;
        }
        let failures = F::count(self.failures);
        let log_ages = self.log_ages.value + failures * ratio.ln();
        let reliefs = iter::repeat_n(F::ZERO, self.grid.steady())
            .chain(self.reliefs.iter().map(|relief| relief.value))
            .chain(iter::repeat(F::ZERO));
        Ok(exposures
            .into_iter()
            .zip(reliefs)
            .enumerate()
            .map(move |(cell, (exposure, relief))| {
                let shape = shapes.at(cell);
                let log_hazard = failures * shape.ln() + (shape - F::ONE) * log_ages + relief;
                Likelihood {
                    shape,
                    log_hazard,
                    exposure,
                }
            }))
    }
}
