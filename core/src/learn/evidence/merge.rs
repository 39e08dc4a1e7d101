//! Adds evidence from other machines, and converts evidence to another number type.

use heapless::Vec;

use super::Evidence;
use crate::error::Error;
use crate::input::Restoration;
use crate::input::grid::fill;
use crate::numeric::{Real, Sum};

impl<F: Real, const CELLS: usize> Evidence<F, CELLS> {
    /// Adds all that `other` has seen, its running unit's time included. The unit running here
    /// stays as it is.
    ///
    /// Evidence does not know where it came from: merging the same twice counts it twice.
    ///
    /// # Errors
    ///
    /// [`Error::GridMismatch`] for another grid, [`Error::RestorationMismatch`] if `other` holds
    /// maintenance and this has another restoration, [`Error::FilterMismatch`] if it was gathered
    /// under another failure filter, and [`Error::TooManyFailures`].
    pub fn merge(&mut self, other: &Self) -> Result<(), Error> {
        if !self.grid.matches(&other.grid) {
            return Err(Error::GridMismatch);
        }
        other.check_filter(&self.filter)?;
        let restoration_differs =
            self.restoration.is_some() && !self.has_restoration(other.restoration.as_ref());
        if other.maintained && restoration_differs {
            return Err(Error::RestorationMismatch);
        }
        let failures = self
            .failures
            .checked_add(other.failures)
            .ok_or(Error::TooManyFailures)?;
        let mut exposures = Vec::<F, CELLS>::new();
        fill(&mut exposures, self.grid.len(), F::ZERO)?;
        other.exposures(&mut exposures);
        if !other.reliefs.is_empty() {
            fill(&mut self.reliefs, other.reliefs.len(), Sum::ZERO)?;
        }

        self.cover(other.oldest);
        let ratio = other.scale() / self.scale();
        let factors = self.grid.shapes().powers(ratio);
        for ((own, &other), factor) in self.exposures.iter_mut().zip(&exposures).zip(factors) {
            own.add(other * factor);
        }
        for (own, other) in self.reliefs.iter_mut().zip(&other.reliefs) {
            own.add(other.value);
        }
        self.log_ages
            .add(other.log_ages.value + F::count(other.failures) * ratio.ln());
        self.failures = failures;
        if other.maintained {
            self.maintained = true;
            self.restoration = self.restoration.or(other.restoration);
        }
        Ok(())
    }

    /// The same evidence in another number type or capacity, as between a controller and a host.
    ///
    /// # Errors
    ///
    /// [`Error::TooManyCells`] if the grid does not fit, and [`Error::Precision`] if `G` cannot
    /// tell which cells wear out.
    pub fn convert<G: Real, const TO: usize>(&self) -> Result<Evidence<G, TO>, Error> {
        let to = |value: F| G::of(value.to_f64());
        let mut new = Evidence::new(self.grid.convert())?;
        if new.grid.steady() != self.grid.steady() {
            return Err(Error::Precision);
        }
        let restoration = self
            .restoration
            .map(|r| Restoration::new(to(r.share), to(r.warranty_end)));
        new.restoration = restoration.transpose()?;
        new.filter = self.filter.convert();
        new.maintained = self.maintained;
        new.failures = self.failures;
        new.log_ages = self.log_ages.convert();
        new.unit = self.unit.convert();
        for (new, old) in new.exposures.iter_mut().zip(&self.exposures) {
            *new = old.convert();
        }
        for old in &self.reliefs {
            new.reliefs
                .push(old.convert())
                .map_err(|_| Error::TooManyCells)?;
        }
        for &old in &self.lifts {
            new.lifts.push(to(old)).map_err(|_| Error::TooManyCells)?;
        }
        // Rounding can raise the oldest age to a power of two, which changes the scale of the sums.
        // So begin with an age that is sure to have the old scale, and let `cover` rescale them.
        new.oldest = to(self.scale() * F::of(0.5));
        new.cover(to(self.oldest));
        new.oldest = to(self.oldest);
        Ok(new)
    }
}
