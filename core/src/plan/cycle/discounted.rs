//! A repaired unit's cycle when money loses value with time.
//!
//! Each cost is weighted by e^(−δt) at the age when it is paid, and the cycle's length T becomes
//! (1 − e^(−δT))/δ. Every integral is an incomplete gamma function in each cell. Those are summed to
//! 10⁻⁶ in `f32` and 10⁻¹² in `f64`.
//!
//! The jets here have a value and a slope. Their curvature is not worked out.

use super::wear::{Point, Surcharge};
use super::{Cycle, Terms};
use crate::input::Discount;
use crate::learn::belief::Mixture;
use crate::numeric::{Evaluation, Jet, Real, ln_gamma, lower_gamma, upper_gamma};

/// δ, per the belief's scale of age.
#[derive(Clone, Copy)]
struct Interest<F>(F);

/// The failures over a stretch, and the sum of their ages. Both are discounted to its start.
#[derive(Clone, Copy)]
struct Failures<F> {
    count: Jet<F>,
    ages: Jet<F>,
}

/// The cost rate of `cycle` with periods of the length `period`. Its slope is the derivative of its
/// logarithm, by the logarithm of the replacement age.
pub(crate) fn discounted_rate<F: Real>(
    cycle: &Cycle<'_, F>,
    discount: &Discount<F>,
    period: F,
) -> Evaluation<F> {
    let (terms, interest) = (cycle.terms, Interest::new(cycle.terms, discount));
    let age = cycle.replacement_age(period);
    let (age, period) = (
        Jet::line(age, age),
        Jet::line(period, age / F::count(cycle.periods)),
    );
    let replacement = interest.factor(age).times(terms.policy.costs.replacement);
    let fixed = replacement.plus(interest.warranty(cycle));
    let amount = fixed + interest.after_warranty(cycle, period);
    let length = interest.steady(age, false).count;
    let overflowed = !(amount.value + amount.slope).is_finite();
    Evaluation {
        value: if overflowed {
            F::INFINITY
        } else {
            amount.value / length.value
        },
        slope: amount.slope / amount.value.at_least(F::TINY) - length.slope / length.value,
        floor: fixed.value / length.value,
    }
}

/// What the owner saves by cover from the age `from` to the age `to`, discounted to age 0.
pub(crate) fn discounted_saving<F: Real>(
    terms: &Terms<'_, F>,
    discount: &Discount<F>,
    (from, to): (F, F),
) -> F {
    let (interest, tariff) = (Interest::new(terms, discount), terms.failure_tariff());
    let (from, to) = (Jet::constant(from), Jet::constant(to));
    let failures = interest.failures(&terms.view.mixture, from, to, true);
    let each = tariff.per_failure - terms.policy.warranty.owners_share();
    let saving = each * failures.count.value + tariff.per_surcharge * failures.ages.value;
    interest.factor(from).value * saving
}

impl<F: Real> Interest<F> {
    fn new(terms: &Terms<'_, F>, discount: &Discount<F>) -> Self {
        Self(discount.continuous_rate() * terms.view.scale)
    }

    /// What money that is paid after `time` is worth now.
    #[inline(never)]
    fn factor(self, time: Jet<F>) -> Jet<F> {
        let factor = (-self.0 * time.value).exp();
        Jet::line(factor, -self.0 * factor * time.slope)
    }

    /// The price of the extensions, and the owner's share of the covered failures.
    fn warranty(self, cycle: &Cycle<'_, F>) -> F {
        let (terms, phase) = (cycle.terms, cycle.phase);
        let (warranty, end) = (&terms.policy.warranty, Jet::constant(phase.end.age));
        let mut cost = phase.prices;
        if warranty.owners_share() > F::ZERO {
            let failures = self.failures(&terms.view.mixture, Jet::ZERO, end, false);
            cost += warranty.owners_share() * failures.count.value;
        }
        cost
    }

    /// The cost of the failures and the maintenance after the warranty. The effective ages and the
    /// lift of each period are those of [`maintained`](super::maintenance::maintained).
    fn after_warranty(self, cycle: &Cycle<'_, F>, period: Jet<F>) -> Jet<F> {
        let (terms, start) = (cycle.terms, Jet::constant(cycle.phase.end.age));
        let tariff = terms.failure_tariff();
        let with_ages = tariff.per_surcharge > F::ZERO;
        // The real age is `lead` more than the ages that `failures` has summed.
        let price = |failures: Failures<F>, lead: Jet<F>| {
            let ages = failures.ages + lead * failures.count;
            failures.count.times(tariff.per_failure) + ages.times(tariff.per_surcharge)
        };
        let unmaintained = |cells: &Mixture<'_, F>| {
            let end = start + period.times(F::count(cycle.periods));
            self.factor(start) * price(self.failures(cells, start, end, with_ages), Jet::ZERO)
        };
        let Some(maintenance) = terms.policy.maintenance.filter(|_| cycle.periods > 1) else {
            return unmaintained(&terms.view.mixture);
        };

        let (steady, wearing) = terms.view.mixture.steady_and_wearing();
        let hazard = |age| hazard(&wearing, age);
        let restoration = maintenance.restoration();
        let lifted = self.steady(period, with_ages);
        let (mut total, mut from, mut age) = (unmaintained(&steady), start, start);
        let mut ageing = self.failures(&wearing, from, from + period, with_ages);
        let (mut lift, mut rise) = (Jet::ZERO, hazard(from + period) - hazard(from));
        total = total + self.factor(age) * price(ageing, Jet::ZERO);
        for _ in 1..cycle.periods {
            wearing.pause.here();
            age = age + period;
            let factor = self.factor(age);
            if factor.value == F::ZERO {
                break;
            }
            // With full restoration every period covers the same effective ages.
            if restoration < F::ONE {
                let before = hazard(from + period);
                from = from + period.times(F::ONE - restoration);
                ageing = self.failures(&wearing, from, from + period, with_ages);
                rise = before - hazard(from);
            }
            lift = lift + rise;
            let failures = price(ageing, age - from) + lift * price(lifted, age);
            total = total + factor * failures.plus(maintenance.cost);
        }
        total
    }

    /// The failures at a hazard of 1, from age 0 for the time `length`.
    fn steady(self, length: Jet<F>, with_ages: bool) -> Failures<F> {
        let (time, last) = (length.value, self.factor(length).value);
        let integral = |power, at_end| self.integral(power, (F::ZERO, F::ZERO), (time, at_end));
        let ages = || integral(F::of(2.0), time * time * last);
        Failures {
            count: Jet::line(integral(F::ONE, time * last), last * length.slope),
            ages: if with_ages {
                Jet::line(ages(), time * last * length.slope)
            } else {
                Jet::ZERO
            },
        }
    }

    /// The failures of `cells` between two effective ages.
    fn failures(
        self,
        cells: &Mixture<'_, F>,
        from: Jet<F>,
        to: Jet<F>,
        with_ages: bool,
    ) -> Failures<F> {
        let (a, b, shapes) = (from.value, to.value, cells.shapes());
        // The discount goes into the exponent, so that it tames a power that would overflow.
        let mut at_b = (shapes.first * b.ln() - self.0 * (b - a)).exp();
        let ratio = shapes.first_and_ratio(b).1;
        // The sums at the two ends are the age times the discounted hazard.
        let (mut count, mut ages, mut ends) = (F::ZERO, F::ZERO, (F::ZERO, F::ZERO));
        for (cell, at_a) in cells.components().zip(shapes.powers(a)) {
            let weight = cell.probability * cell.mean * cell.shape;
            if weight > F::ZERO {
                cells.pause.here();
                count += weight * self.integral(cell.shape, (a, at_a), (b, at_b));
                if with_ages {
                    let power = cell.shape + F::ONE;
                    ages += weight * self.integral(power, (a, a * at_a), (b, b * at_b));
                }
                ends = (ends.0 + weight * at_a, ends.1 + weight * at_b);
            }
            at_b *= ratio;
        }
        // Moving the start also moves the age that the sums are discounted to.
        let drift = self.0 * from.slope;
        let pace = |age: Jet<F>| age.slope / age.value.at_least(F::TINY);
        Failures {
            count: Jet::line(
                count,
                ends.1 * pace(to) - ends.0 * pace(from) + drift * count,
            ),
            ages: Jet::line(ages, ends.1 * to.slope - ends.0 * from.slope + drift * ages),
        }
    }

    /// ∫ t^(p−1)·e^(−δ(t − a)) dt from a to b. Each end comes with t^p·e^(−δ(t − a)) there.
    ///
    /// It subtracts the smaller of the two tails at each end, so a stretch keeps its digits however
    /// little is left of the value of money.
    fn integral(self, p: F, (a, at_a): (F, F), (b, at_b): (F, F)) -> F {
        let tolerance = F::of(0.1) * F::TOLERANCE;
        let below = |age: F, height: F| height / p * lower_gamma(p, self.0 * age, tolerance);
        let above = |age: F, height: F| {
            if height > F::ZERO {
                height * upper_gamma(p, self.0 * age, tolerance)
            } else {
                F::ZERO
            }
        };
        let peak = p + F::ONE;
        if self.0 * b <= peak {
            below(b, at_b) - below(a, at_a)
        } else if self.0 * a >= peak {
            above(a, at_a) - above(b, at_b)
        } else {
            let whole = (ln_gamma(p) - p * self.0.ln() + self.0 * a).exp();
            whole - below(a, at_a) - above(b, at_b)
        }
    }
}

#[inline(never)]
fn hazard<F: Real>(cells: &Mixture<'_, F>, age: Jet<F>) -> Jet<F> {
    Point::new::<3>(cells, &Surcharge::None, age.value).hazard(age.slope)
}
