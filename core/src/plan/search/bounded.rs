//! Newton's method where the wear may bend more than once, with bounds that rule out other minima.
//!
//! A cycle's amount A(τ) is the sum of a concave part S, which pays for the failures of the cells
//! that do not wear out, and a convex part G. G lies above its tangent at any period, and S lies
//! above its chord from that period to either end of the range. So A lies above a straight line
//! there. A line divided by the cycle's length has its least value at an end, which bounds the rate
//! on that whole side.

use super::newton::{self, Minimum};
use crate::numeric::{Jet, Real};
use crate::plan::cycle::{Cycle, Tariff};

/// The most periods that are tried on each side, before the scan takes over.
const MAX_STEPS: u32 = 6;

/// The period with the lowest rate, or `None` if only the scan can tell.
///
/// It steps away from what Newton's method finds by factors of √2, as the scan does. The rate must
/// rise at each step, until a bound rules out the rest of that side. One step each way is usual.
pub(super) fn lowest<F: Real>(
    cycle: &Cycle<'_, F>,
    tariff: &Tariff<F>,
    hint: Option<F>,
) -> Option<Minimum<F>> {
    if !cycle.terms.is_smooth() {
        return None;
    }
    let found = newton::lowest(cycle, tariff, hint).ok()?;
    let rules_out = |end, factor| rules_out(cycle, tariff, found, end, factor);
    let is_lowest = found.period > F::ZERO
        && rules_out(F::ZERO, F::of(core::f64::consts::FRAC_1_SQRT_2))
        && rules_out(cycle.longest_period(), F::of(core::f64::consts::SQRT_2));
    is_lowest.then_some(found)
}

/// Whether no period from `found` to `end` has a lower rate. `factor` takes one step that way.
fn rules_out<F: Real>(
    cycle: &Cycle<'_, F>,
    tariff: &Tariff<F>,
    found: Minimum<F>,
    end: F,
    factor: F,
) -> bool {
    let length = |period| tariff.length + F::count(cycle.periods) * period;
    let concave = |period| cycle.steady_failures(period).times(tariff.per_failure);
    let concave_at_end = concave(Jet::constant(end)).value;
    let (mut period, mut previous) = (found.period, found.value);
    for _ in 0..MAX_STEPS {
        if period == end {
            return true;
        }
        period = (period * factor).at_most(cycle.longest_period());
        let here = Jet::line(period, period);
        let amount = tariff.amount(&cycle.wear(here));
        let (rate, convex) = (amount.value / length(period), amount - concave(here));
        let least_amount = convex.value + convex.slope * (end / period - F::ONE) + concave_at_end;
        if rate < previous || !(rate + least_amount).is_finite() {
            return false;
        }
        if least_amount >= found.value * length(end) {
            return true;
        }
        previous = rate;
    }
    false
}
