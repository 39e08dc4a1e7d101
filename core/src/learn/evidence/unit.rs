//! The unit now running.

use crate::numeric::Real;

/// The age and the last maintenance of the unit that is running now.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Unit<F> {
    pub(super) age: F,
    /// The unit has been observed from this age up to `age`. That time is not in the exposures yet.
    pub(super) open_from: F,
    /// The age at the last maintenance that had an effect, or 0.
    pub(super) maintained_at: F,
    /// The effective age just after that maintenance.
    pub(super) restored_to: F,
    /// The age of the last failure that counted. It is 0 if there is none, or if there is no
    /// hold-off, because only a hold-off needs it stored.
    pub(super) last_failure: F,
}

impl<F: Real> Unit<F> {
    pub(crate) const NEW: Self = Self {
        age: F::ZERO,
        open_from: F::ZERO,
        maintained_at: F::ZERO,
        restored_to: F::ZERO,
        last_failure: F::ZERO,
    };

    /// Its age at the latest event.
    pub fn age(&self) -> F {
        self.age
    }

    /// Its age at its last maintenance, leaving out any inside the warranty.
    pub fn last_maintenance(&self) -> Option<F> {
        (self.maintained_at > F::ZERO).then_some(self.maintained_at)
    }

    /// After a maintenance, the unit wears as a younger one does. This gives the age of that one.
    pub(super) fn effective_age(&self, age: F) -> F {
        self.restored_to + (age - self.maintained_at)
    }

    pub(super) fn convert<G: Real>(&self) -> Unit<G> {
        let to = |age: F| G::of(age.to_f64());
        Unit {
            age: to(self.age),
            open_from: to(self.open_from),
            maintained_at: to(self.maintained_at),
            restored_to: to(self.restored_to),
            last_failure: to(self.last_failure),
        }
    }
}
