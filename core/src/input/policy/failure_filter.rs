//! Which failures are learned from.

use crate::error::Error;
use crate::input::grid::same_in_f32;
use crate::input::{Key, check};
use crate::numeric::Real;

/// Which failures are learned from. The default counts all of them.
///
/// One trip a second after commissioning outweighs eight failures from wear, and ten retries of
/// one fault look like ten failures. A run-in leaves out the first, and a hold-off the second.
/// A failure that is left out is still a valid event, and still shows that the unit reached its age.
///
/// ```
/// use wearout_core::{Event, Evidence, FailureFilter, ShapeGrid};
///
/// let mut evidence = Evidence::<f32, 32>::new(ShapeGrid::default())?;
/// evidence.set_failure_filter(FailureFilter::NONE.with_run_in(20.0)?.with_hold_off(1.0)?)?;
/// for age in [0.0003, 870.0, 870.01, 870.02, 1530.0] {
///     evidence.record(Event::Failure(age))?;
/// }
/// assert_eq!(evidence.failures(), 2);
/// # Ok::<(), wearout_core::Error>(())
/// ```
///
/// An [`Advisor`](crate::Advisor) gets its filter from
/// [`Policy::with_failure_filter`](crate::Policy::with_failure_filter).
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct FailureFilter<F> {
    run_in: F,
    hold_off: F,
}

impl<F: Real> FailureFilter<F> {
    /// No run-in and no hold-off, so every failure counts.
    pub const NONE: Self = Self {
        run_in: F::ZERO,
        hold_off: F::ZERO,
    };

    /// Observes each life from `age` on. Nothing is learned from the time or the failures before
    /// it, so the cost of those failures belongs in the cost of a replacement.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] unless `age` ≥ 0.
    pub fn with_run_in(self, age: F) -> Result<Self, Error> {
        Ok(Self {
            run_in: check::setting(Key::RunIn, age)?,
            ..self
        })
    }

    /// Takes a failure less than `time` after the last counted one of its life to be the same
    /// failure. The time in between still counts as observed.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] unless `time` ≥ 0.
    pub fn with_hold_off(self, time: F) -> Result<Self, Error> {
        Ok(Self {
            hold_off: check::setting(Key::HoldOff, time)?,
            ..self
        })
    }

    /// The age from which each life is observed.
    pub fn run_in(&self) -> F {
        self.run_in
    }

    /// For how long after a counted failure another is taken to be the same one.
    pub fn hold_off(&self) -> F {
        self.hold_off
    }

    /// Whether a failure at `age` is learned from. `previous` is the age of the last failure that
    /// counted in the same life, if there was one.
    pub fn counts(&self, age: F, previous: Option<F>) -> bool {
        // Two ages that were exactly one hold-off apart may be a little closer once they are
        // rounded. Allowing for that makes `f32` and `f64` agree on them.
        let rounding = (F::EPSILON * age).at_most(F::of(0.5) * self.hold_off);
        age >= self.run_in && previous.is_none_or(|last| age - last + rounding >= self.hold_off)
    }

    /// This filter, unless it counts every failure.
    pub(crate) fn in_use(self) -> Option<Self> {
        (self != Self::NONE).then_some(self)
    }

    /// Whether two are the same, even if one has been through `f32`.
    pub(crate) fn matches(&self, other: &Self) -> bool {
        same_in_f32(self.run_in, other.run_in) && same_in_f32(self.hold_off, other.hold_off)
    }

    pub(crate) fn convert<G: Real>(&self) -> FailureFilter<G> {
        FailureFilter {
            run_in: G::of(self.run_in.to_f64()),
            hold_off: G::of(self.hold_off.to_f64()),
        }
    }
}

impl<F: Real> Default for FailureFilter<F> {
    fn default() -> Self {
        Self::NONE
    }
}
