//! The period that minimises a rate A(τ)/L(τ), where L is linear and A is concave and then convex.
//!
//! The rate's slope has the sign of the excess A′L/L′ − A, which falls while A is concave and then
//! rises. So the rate is least at τ = 0, at the last root of the excess, or at the longest period.
//! "The excess is positive and rising" is false up to that root and true after it, which gives every
//! step a bracket, and bisection something to fall back on.

use crate::error::Error;
use crate::numeric::{Jet, Real, boundary};
use crate::plan::cycle::{Cycle, Tariff};

/// Newton steps before bisection takes over. Two or three are usual in `f32`.
const MAX_STEPS: u32 = 10;

/// A period, and the value that was minimised.
#[derive(Clone, Copy)]
pub(super) struct Minimum<F> {
    pub(super) period: F,
    pub(super) value: F,
}

/// The amount A at one period. Its derivatives are taken by the relative change of the length L.
#[derive(Clone, Copy)]
struct Probe<F> {
    period: F,
    length: F,
    amount: Jet<F>,
    excess: F,
}

impl<F: Real> Probe<F> {
    fn new(period: F, length: F, amount: Jet<F>) -> Self {
        Self {
            period,
            length,
            amount,
            excess: amount.slope - amount.value,
        }
    }

    fn at_start(cycle: &Cycle<'_, F>, tariff: &Tariff<F>) -> Self {
        Self::new(
            F::ZERO,
            tariff.length,
            tariff.amount(&cycle.wear_at_start(tariff.length)),
        )
    }

    fn overflowed(&self) -> bool {
        !(self.excess.is_finite() && self.amount.curvature.is_finite())
    }

    /// Whether the last root lies to the left. Overflow counts as far to the right.
    fn is_past(&self) -> bool {
        self.overflowed() || (self.excess > F::ZERO && self.amount.curvature > F::ZERO)
    }

    fn minimum(&self) -> Minimum<F> {
        Minimum {
            period: self.period,
            value: self.amount.value / self.length,
        }
    }
}

struct Problem<'a, F: Real> {
    cycle: &'a Cycle<'a, F>,
    tariff: &'a Tariff<F>,
    periods: F,
    per_period: F,
    longest: F,
}

/// Whether the rate is known to fall from τ = 0 to its minimum, and to rise from there.
pub(super) fn has_one_minimum<F: Real>(cycle: &Cycle<'_, F>, tariff: &Tariff<F>) -> bool {
    // At age 0 the hazard may be infinite, which only a length of 0 makes up for.
    let slope_is_known = cycle.phase.length > F::ZERO || tariff.length == F::ZERO;
    slope_is_known && cycle.bends_once() && Probe::at_start(cycle, tariff).excess < F::ZERO
}

/// Finds the best period from `hint`, or from a guess of its own.
///
/// It sums over the cells at most 12 times, and if it has to bisect, 26 times more in `f32` and 48
/// in `f64`.
pub(super) fn lowest<F: Real>(
    cycle: &Cycle<'_, F>,
    tariff: &Tariff<F>,
    hint: Option<F>,
) -> Result<Minimum<F>, Error> {
    let periods = F::count(cycle.periods);
    let problem = Problem {
        cycle,
        tariff,
        periods,
        per_period: F::ONE / periods,
        longest: cycle.longest_period(),
    };
    let start = Probe::at_start(cycle, tariff);
    if start.is_past() || problem.longest == F::ZERO {
        return Ok(start.minimum());
    }
    let found = problem.last_root(hint.unwrap_or_else(|| problem.guess()), start.excess)?;
    let start_wins = start.minimum().value <= found.value;
    Ok(if start_wins { start.minimum() } else { found })
}

impl<F: Real> Problem<'_, F> {
    #[inline(never)]
    fn probe(&self, period: F) -> Probe<F> {
        let length = self.tariff.length + self.periods * period;
        let wear = self.cycle.wear(Jet::line(period, length * self.per_period));
        Probe::new(period, length, self.tariff.amount(&wear))
    }

    /// The closed form for a single power law with the belief's mean shape.
    fn guess(&self) -> F {
        let (view, tariff) = (&self.cycle.terms.view, self.tariff);
        let shape = view.shape_mean.at_least(F::of(1.1));
        let each = tariff.per_failure + tariff.per_surcharge;
        let net = (tariff.fixed - each * self.cycle.failures_at_start())
            .at_least(tariff.fixed * F::of(0.1));
        let ratio = net / (each * view.failures_by_scale * (shape - F::ONE));
        let age = ratio.rough_power(F::ONE / shape);
        (age - tariff.length).at_least(age * F::of(0.1)) * self.per_period
    }

    fn last_root(&self, guess: F, first_excess: F) -> Result<Minimum<F>, Error> {
        let (mut low, mut high) = (F::ZERO, F::INFINITY);
        let mut next = guess;
        for _ in 0..MAX_STEPS {
            if !(next > low && next < high) {
                next = low + (high - low) * F::of(0.25);
            }
            let here = self.probe(next.at_most(self.longest));
            if here.is_past() {
                high = here.period;
            } else if here.period < self.longest {
                low = here.period;
            } else {
                return Ok(here.minimum());
            }
            next = F::NAN;
            if here.amount.curvature > F::ZERO {
                let (stride, close) = self.stride(&here, first_excess);
                next = here.period + here.period * stride;
                if close && next < self.longest {
                    return Ok(self.finish(&here, next));
                }
            }
        }
        self.bisect(low, high)
    }

    /// The step to the root as a share of the period, and whether it is small enough to be the last.
    ///
    /// It improves on Newton's step: the excess gains on its value at τ = 0 almost as a power of τ.
    fn stride(&self, here: &Probe<F>, first_excess: F) -> (F, bool) {
        let excess = here.excess;
        let newton = -excess * here.length / (here.amount.curvature * self.periods * here.period);
        let gain = excess - first_excess;
        if first_excess >= F::ZERO || gain <= F::ZERO {
            return (newton, newton.abs() <= F::of(0.1) * F::LAST_STEP);
        }
        let missing = -excess / gain;
        let distance = missing.abs().at_least(newton.abs());
        if distance < F::of(0.25) {
            // The same to second order, without the logarithm and the exponential.
            (
                newton / (F::ONE + F::of(0.5) * (missing - newton)),
                distance <= F::LAST_STEP,
            )
        } else {
            (
                (-first_excess / gain).rough_power(newton / missing) - F::ONE,
                false,
            )
        }
    }

    /// Takes the last step on the Taylor series, which saves a sum over the cells.
    fn finish(&self, here: &Probe<F>, period: F) -> Minimum<F> {
        let Jet {
            value,
            slope,
            curvature,
        } = here.amount;
        let added = self.periods * (period - here.period);
        let share = added / here.length;
        let amount = value + share * (slope + F::of(0.5) * share * curvature);
        Minimum {
            period,
            value: amount / (here.length + added),
        }
    }

    #[cold]
    #[inline(never)]
    fn bisect(&self, low: F, high: F) -> Result<Minimum<F>, Error> {
        let high = high.at_most(self.longest);
        let at = |log| self.probe_below(high, log);
        let least = (low / high).ln().at_least(F::of(-80.0));
        let log = if !self.is_past(high, F::ZERO) {
            F::ZERO
        } else if !self.is_past(high, least) {
            boundary(|log| self.is_past(high, log), least, F::ZERO, F::TOLERANCE)
        } else if at(least).length == self.tariff.length {
            // The root is too close to τ = 0 to be told apart from it.
            least
        } else {
            return Err(Error::Precision);
        };
        // The point that was found may be where the amount overflows. That is not a root.
        if at(log + F::of(4.0) * F::TOLERANCE).overflowed() {
            return Err(Error::Precision);
        }
        Ok(at(log).minimum())
    }

    /// Probes the period `high`·e^`log`. A `log` of 0 gives `high` exactly.
    #[inline(never)]
    fn probe_below(&self, high: F, log: F) -> Probe<F> {
        self.cycle.terms.view.mixture.pause.here();
        self.probe(high * log.exp())
    }

    /// Whether that period is past the last root.
    #[inline(never)]
    fn is_past(&self, high: F, log: F) -> bool {
        self.probe_below(high, log).is_past()
    }
}
