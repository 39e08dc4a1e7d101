//! The failures expected over a stretch of age.
//!
//! Every quantity is a [`Jet`] in the length of a period, so the planner gets its derivatives from
//! the formula that gives its value.

use core::ops::Add;

use crate::learn::belief::Mixture;
use crate::linked::RepairCostIntegral;
use crate::numeric::{Jet, Real, integrate};

/// The failures expected over a stretch, and what their ages add to their cost.
#[derive(Clone, Copy)]
pub(crate) struct Wear<F> {
    pub(crate) failures: Jet<F>,
    /// The integral of the [`Surcharge`] over those failures.
    pub(crate) surcharge: Jet<F>,
}

impl<F: Real> Add for Wear<F> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            failures: self.failures + other.failures,
            surcharge: self.surcharge + other.surcharge,
        }
    }
}

/// The part of a repair's cost that depends on age.
#[derive(Clone, Copy)]
pub(crate) enum Surcharge<'a, F> {
    None,
    /// The age itself, which has a closed form.
    Age,
    Curve(Curve<'a, F>),
}

/// A repair cost that the caller supplies. Its integral comes without derivatives.
#[derive(Clone, Copy)]
pub(crate) struct Curve<'a, F> {
    cost: &'a dyn Fn(F) -> F,
    /// The caller's age at which the mixture's age is 1.
    scale: F,
    integral: RepairCostIntegral<F>,
}

/// Effective ages `from` and `to`, the real age's lead over them, and the hazard's lift.
pub(crate) struct Stretch<F> {
    pub(crate) from: F,
    pub(crate) to: F,
    pub(crate) cut: F,
    pub(crate) lift: F,
}

impl<'a, F: Real> Curve<'a, F> {
    pub(crate) fn new(cost: &'a dyn Fn(F) -> F, scale: F) -> Self {
        Self {
            cost,
            scale,
            integral: RepairCostIntegral::LINK,
        }
    }

    /// The cost of the `failures` expected over `stretch`. NaN if the curve is not valid.
    pub(crate) fn over(
        &self,
        mixture: &Mixture<'_, F>,
        stretch: &Stretch<F>,
        failures: F,
    ) -> Jet<F> {
        Jet::constant((self.integral.get())(self, mixture, stretch, failures))
    }
}

pub(crate) fn curve_integral<F: Real>(
    curve: &Curve<'_, F>,
    mixture: &Mixture<'_, F>,
    &Stretch {
        from,
        to,
        cut,
        lift,
    }: &Stretch<F>,
    failures: F,
) -> F {
    let cost = |effective_age: F| (curve.cost)((effective_age + cut) * curve.scale);
    let (least, most) = (cost(from), cost(to));
    let slack = F::of(64.0) * F::EPSILON * most;
    if !(least >= F::ZERO && most + slack >= least) {
        return F::NAN;
    }
    if !(most * failures).is_finite() {
        return F::INFINITY;
    }
    // The hazard can be infinite at age 0. With the least cost taken out, what is integrated is not.
    let excess = |age: F| match cost(age) {
        cost if !(cost + slack >= least && cost <= most + slack) => F::NAN,
        cost if cost <= least || age == F::ZERO => F::ZERO,
        cost => {
            let [_, age_times_hazard, ..] = mixture.derivatives::<2>(age);
            (cost - least) * (lift + age_times_hazard / age)
        }
    };
    let tolerance = F::of(0.1) * F::TOLERANCE * most * failures + F::TINY;
    integrate(excess, from, to, tolerance).map_or(F::NAN, |excess| least * failures + excess)
}

/// A mixture at one age.
#[derive(Clone, Copy)]
pub(crate) struct Point<F> {
    pub(crate) age: F,
    /// M, t·M′, t²·M″ and t³·M‴, as far as they were asked for.
    derivatives: [F; 4],
    /// ∫ t dM, if the surcharge needs it.
    age_moment: Option<F>,
}

impl<F: Real> Point<F> {
    /// With `ORDERS` of the derivatives: [`wear`](Self::wear) needs 1 at a fixed age and 3 at a
    /// moving one, and [`hazard`](Self::hazard) needs one more.
    #[inline(always)]
    pub(crate) fn new<const ORDERS: usize>(
        mixture: &Mixture<'_, F>,
        surcharge: &Surcharge<'_, F>,
        age: F,
    ) -> Self {
        let derivatives = mixture.derivatives::<ORDERS>(age);
        let age_moment = matches!(surcharge, Surcharge::Age).then(|| mixture.age_moment(age));
        Self {
            age,
            derivatives,
            age_moment,
        }
    }

    /// M at this age.
    pub(crate) fn failures(&self) -> F {
        self.derivatives[0]
    }

    /// The closed forms from age 0 to this age, which moves at `speed`.
    pub(crate) fn wear(&self, speed: F) -> Wear<F> {
        let [m0, m1, m2, _] = self.derivatives;
        let k = self.relative(speed);
        let failures = Jet {
            value: m0,
            slope: m1 * k,
            curvature: m2 * k * k,
        };
        let surcharge = self.age_moment.map_or(Jet::ZERO, |value| Jet {
            value,
            slope: m1 * speed,
            curvature: (m1 + m2) * k * speed,
        });
        Wear {
            failures,
            surcharge,
        }
    }

    /// The closed forms from `start`, which is fixed, to this age, which moves at `speed`.
    pub(crate) fn wear_since(&self, start: &Self, speed: F) -> Wear<F> {
        let Wear {
            failures,
            surcharge,
        } = self.wear(speed);
        Wear {
            failures: failures.plus(-start.failures()),
            surcharge: start
                .age_moment
                .map_or(surcharge, |moment| surcharge.plus(-moment)),
        }
    }

    /// M′ at this age, which moves at `speed`. Only for cells that wear out, where it starts at 0.
    pub(crate) fn hazard(&self, speed: F) -> Jet<F> {
        let [_, m1, m2, m3] = self.derivatives;
        let k = self.relative(speed);
        Jet {
            value: m1,
            slope: m2 * k,
            curvature: m3 * k * k,
        }
        .times(self.relative(F::ONE))
    }

    fn relative(&self, amount: F) -> F {
        if self.age > F::ZERO {
            amount / self.age
        } else {
            F::ZERO
        }
    }
}

/// The wear without maintenance from `start` to `end`, an age that moves.
pub(crate) fn unmaintained<F: Real>(
    mixture: &Mixture<'_, F>,
    surcharge: &Surcharge<'_, F>,
    start: &Point<F>,
    end: Jet<F>,
) -> Wear<F> {
    let mut wear = Point::new::<3>(mixture, surcharge, end.value).wear_since(start, end.slope);
    if let Surcharge::Curve(curve) = surcharge {
        let stretch = Stretch {
            from: start.age,
            to: end.value,
            cut: F::ZERO,
            lift: F::ZERO,
        };
        wear.surcharge = curve.over(mixture, &stretch, wear.failures.value);
    }
    wear
}
