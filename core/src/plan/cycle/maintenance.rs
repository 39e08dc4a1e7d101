//! Periodic imperfect maintenance after the warranty (Canfield's model).

use super::wear::{self, Point, Stretch, Surcharge, Wear};
use crate::input::Maintenance;
use crate::learn::belief::Mixture;
use crate::numeric::{Jet, Real};

/// `count` periods of the same `length`, beginning at the age `start`.
pub(crate) struct Periods<F> {
    pub(super) start: F,
    pub(super) count: u32,
    pub(super) length: Jet<F>,
}

impl<F: Real> Periods<F> {
    pub(super) fn end(&self) -> Jet<F> {
        let count = F::count(self.count);
        Jet::line(
            self.start + count * self.length.value,
            count * self.length.slope,
        )
    }
}

impl<F: Real> Maintenance<F> {
    pub(super) fn wear(
        &self,
        mixture: &Mixture<'_, F>,
        surcharge: &Surcharge<'_, F>,
        periods: &Periods<F>,
    ) -> Wear<F> {
        (self.formulas.get().wear)(mixture, surcharge, periods, self.restoration)
    }

    /// Whether the wear of periods from the age `start` is known to be concave in τ and then
    /// convex, changing at most once.
    ///
    /// Cells below shape 1 are concave in τ, and the others convex. From age 0 each is a power of
    /// τ, and Descartes' rule of signs allows one change. With full restoration, a cell's curvature
    /// times the replacement age falls in size if it is concave and rises if it is convex, which
    /// allows one too. Otherwise it takes a sum that is convex throughout: at τ = 0 the concave
    /// cells curve the most, and those from shape 2 up the least.
    pub(super) fn bends_once(&self, mixture: &Mixture<'_, F>, start: F) -> bool {
        let curvature = |cells: Mixture<'_, F>| cells.derivatives::<3>(start)[2];
        self.restoration == F::ONE
            || curvature(mixture.steady_and_wearing().0)
                + curvature(mixture.split_at_shape(F::of(2.0)).1)
                >= F::ZERO
    }
}

/// Period j runs from the effective age s_j = W + j(1 − ρ)τ to e_j = s_j + τ, while the real age is
/// ahead by jρτ. Its hazard is lift_j + h(v), and lift_(j+1) = lift_j + h(e_j) − h(s_(j+1)).
pub(crate) fn maintained<F: Real>(
    mixture: &Mixture<'_, F>,
    surcharge: &Surcharge<'_, F>,
    periods: &Periods<F>,
    restoration: F,
) -> Wear<F> {
    let (steady, wearing) = mixture.steady_and_wearing();
    let start = Point::new::<1>(&steady, surcharge, periods.start);
    let mut total = wear::unmaintained(&steady, surcharge, &start, periods.end());

    let at = |age| wear_and_hazard(&wearing, surcharge, age);
    let period = periods.length;
    let mut from = Jet::constant(periods.start);
    let (mut at_from, mut at_to) = (at(from), at(from + period));
    let (mut cut, mut lift) = (Jet::ZERO, Jet::ZERO);
    for done in 0..periods.count {
        mixture.pause.here();
        if done > 0 {
            let hazard_before = at_to.1;
            // With full restoration every period covers the same effective ages.
            if restoration < F::ONE {
                from = from + period.times(F::ONE - restoration);
                (at_from, at_to) = (at(from), at(from + period));
            }
            lift = lift + (hazard_before - at_from.1);
            cut = cut + period.times(restoration);
        }
        let (ageing, lifted) = (at_to.0.failures - at_from.0.failures, lift * period);
        let failures = ageing + lifted;
        let surcharge = match surcharge {
            Surcharge::None => Jet::ZERO,
            Surcharge::Age => {
                let middle = from + cut + period.times(F::of(0.5));
                (at_to.0.surcharge - at_from.0.surcharge) + cut * ageing + middle * lifted
            }
            Surcharge::Curve(curve) => {
                let (from, cut, lift) = (from.value, cut.value, lift.value);
                let stretch = Stretch {
                    from,
                    to: from + period.value,
                    cut,
                    lift,
                };
                curve.over(&wearing, &stretch, failures.value)
            }
        };
        total = total
            + Wear {
                failures,
                surcharge,
            };
    }
    total
}

#[inline(never)]
fn wear_and_hazard<F: Real>(
    cells: &Mixture<'_, F>,
    surcharge: &Surcharge<'_, F>,
    age: Jet<F>,
) -> (Wear<F>, Jet<F>) {
    let point = Point::new::<4>(cells, surcharge, age.value);
    (point.wear(age.slope), point.hazard(age.slope))
}
