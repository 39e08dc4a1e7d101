//! The age at which a part's rate, or its value, is best.
//!
//! A mean over parts that wear out at different ages can have several dips. So the search walks up
//! from an age that is known to be too early, refines each dip that it steps over, and stops when
//! the floor rules out all later ages. It can miss only a dip that is narrower than one step.

use super::rate::AgeProbe;
use crate::error::Error;
use crate::numeric::{Accuracy, ROUGH_ERROR, Real, mean_error};

/// Covers every age that `F` can hold, in the shortest steps.
const MAX_STEPS: u32 = 4096;
/// Newton's method usually needs one or two in `f32`, and three in `f64`. Halving needs 18 at most.
const MAX_REFINEMENTS: u32 = 32;

/// A function's probe at an age.
#[derive(Clone, Copy)]
pub(super) struct AtAge<F> {
    pub(super) age: F,
    pub(super) probe: AgeProbe<F>,
}

/// An age, and the value that was minimised.
#[derive(Clone, Copy)]
pub(super) struct BestAge<F> {
    pub(super) age: F,
    pub(super) value: F,
}

pub(super) struct AgeSearch<'a, F> {
    pub(super) function: &'a dyn Fn(F, Accuracy) -> AgeProbe<F>,
    /// The function at the latest age.
    pub(super) last: AtAge<F>,
    /// The function changes on the scale of 1/`steepness` in ln T.
    pub(super) steepness: F,
}

impl<F: Real> AgeSearch<'_, F> {
    /// The lowest dip from the age `first` on, if there is one with a value below `to_beat`.
    pub(super) fn lowest(&self, first: F, mut to_beat: F) -> Result<Option<BestAge<F>>, Error> {
        let stride = (F::of(1.5) / self.steepness).at_most(F::of(0.7)).exp();
        let (mut here, mut best) = (self.at(first)?, None);
        for _ in 0..MAX_STEPS {
            if here.age >= self.last.age || here.probe.floor >= to_beat - noise(to_beat) {
                return Ok(best);
            }
            let next = self.at(here.age * stride)?;
            if here.probe.slope < F::ZERO && is_past(&here, &next) {
                let dip = self.refine(here, next)?;
                if dip.value < to_beat {
                    (to_beat, best) = (dip.value, Some(dip));
                    if next.probe.floor < to_beat && self.rises_for_good(&next, stride, to_beat) {
                        return Ok(best);
                    }
                }
            }
            here = next;
        }
        Err(Error::Precision)
    }

    /// Whether the function rises at `here`, and is clearly never below `value` from one `stride` on.
    /// That is usual after a dip, and a rough probe spares a chip the dearest one of the search.
    fn rises_for_good(&self, here: &AtAge<F>, stride: F, value: F) -> bool {
        here.probe.slope > F::ZERO && here.age * stride < self.last.age && {
            let probe = (self.function)(here.age * stride, Accuracy::Rough);
            probe.floor - F::of(ROUGH_ERROR) * probe.value.abs() >= value
        }
    }

    fn at(&self, age: F) -> Result<AtAge<F>, Error> {
        if age >= self.last.age {
            return Ok(self.last);
        }
        let probe = (self.function)(age, Accuracy::Full);
        if (probe.value + probe.slope + probe.curvature + probe.floor).is_finite() {
            Ok(AtAge { age, probe })
        } else {
            Err(Error::Precision)
        }
    }

    /// The bottom of the dip between two points, by Newton's method in ln T inside that bracket.
    fn refine(&self, mut low: AtAge<F>, mut high: AtAge<F>) -> Result<BestAge<F>, Error> {
        let last_step = F::of(6.0) * F::LAST_STEP / self.steepness;
        let newton = |point: &AtAge<F>| match point.probe.curvature {
            curvature if curvature > F::ZERO => -point.probe.slope / curvature,
            _ => F::INFINITY,
        };
        for _ in 0..MAX_REFINEMENTS {
            let width = (high.age / low.age).ln();
            // Where every part has failed the function is flat, but that is not the bottom.
            let from_high = high.probe.slope > F::ZERO
                && high.probe.value <= low.probe.value + noise(low.probe.value)
                && newton(&high).abs() < newton(&low).abs();
            let from = if from_high { &high } else { &low };
            let step = newton(from);
            let is_inside = step.abs() < width;
            if is_inside && step.abs() <= last_step {
                // The last step is taken on the parabola, which saves a probe.
                return Ok(BestAge {
                    age: from.age * step.exp(),
                    value: from.probe.value + F::of(0.5) * step * from.probe.slope,
                });
            }
            if width <= last_step {
                break;
            }
            let here = self.at(if is_inside {
                from.age * step.exp()
            } else {
                low.age * (F::of(0.5) * width).exp()
            })?;
            if is_past(&low, &here) {
                high = here;
            } else {
                low = here;
            }
        }
        Ok(BestAge {
            age: low.age,
            value: low.probe.value,
        })
    }
}

/// Whether the function, which falls at `low`, has a dip before `high`.
fn is_past<F: Real>(low: &AtAge<F>, high: &AtAge<F>) -> bool {
    high.probe.slope > F::ZERO || high.probe.value > low.probe.value + noise(low.probe.value)
}

/// Values that differ by less than this cannot be told apart.
fn noise<F: Real>(value: F) -> F {
    mean_error::<F>() * value.abs()
}
