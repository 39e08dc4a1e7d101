//! The lowest rate over all extensions, periods and period lengths.

use super::bounded;
use super::newton::{self, Minimum};
use crate::error::Error;
use crate::input::check;
use crate::numeric::{Evaluation, Jet, Real, SearchError, scan};
use crate::plan::cycle::{Cycle, Tariff, Terms, Wear};

/// The best k, N and τ, and the value that was minimised.
#[derive(Clone, Copy)]
pub(crate) struct Choice<F> {
    pub(crate) extensions: u32,
    pub(crate) periods: u32,
    pub(crate) period: F,
    pub(crate) at_max_age: bool,
    pub(crate) value: F,
}

/// A way to find the period with the lowest rate under a tariff, given a hint.
#[derive(Clone, Copy)]
pub(crate) struct Search<F: Real>(PeriodSearch<F>);

/// A global search, with its function, its resolution and its upper end.
pub(crate) type Scan<F> = fn(&dyn Fn(F) -> Evaluation<F>, F, F) -> Result<F, SearchError>;

type PeriodSearch<F> = fn(&Cycle<'_, F>, &Tariff<F>, Option<F>) -> Result<Minimum<F>, Error>;

impl<F: Real> Search<F> {
    /// Enough for one period and a linear repair cost. It links no global search.
    pub(crate) const SIMPLE: Self = Self(newton::lowest);
    pub(crate) const GENERAL: Self = Self(lowest_cost);

    /// The plan with the lowest cost rate.
    pub(crate) fn cheapest(self, terms: &Terms<'_, F>) -> Result<Choice<F>, Error> {
        choose(terms, |cycle, hint| (self.0)(cycle, &cycle.cost(), hint))
    }
}

/// Tries every k and N, since neither has a single minimum, and leaves τ to `best_period`. That
/// gets a hint from the previous N. A tie goes to fewer extensions, then to fewer periods.
pub(super) fn choose<F: Real>(
    terms: &Terms<'_, F>,
    best_period: impl Fn(&Cycle<'_, F>, Option<F>) -> Result<Minimum<F>, Error>,
) -> Result<Choice<F>, Error> {
    let mut best: Option<Choice<F>> = None;
    let mut best_age = F::ZERO;
    for extensions in terms.policy.warranty.extensions() {
        let phase = terms.phase(extensions);
        if phase.room < F::ZERO {
            break;
        }
        let mut hint = None;
        let most_periods = (terms.policy.maintenance).map_or(1, |plan| plan.max_periods);
        for periods in 1..most_periods + 1 {
            let cycle = Cycle {
                terms,
                phase: &phase,
                periods,
            };
            terms.view.mixture.pause.here();
            let Minimum { period, value } = best_period(&cycle, hint)?;
            if !value.is_finite() {
                return Err(Error::Precision);
            }
            if best.is_none_or(|best| value < best.value - F::of(16.0) * F::EPSILON * value.abs()) {
                let at_max_age = period >= cycle.longest_period();
                best = Some(Choice {
                    extensions,
                    periods,
                    period,
                    at_max_age,
                    value,
                });
                best_age = cycle.replacement_age(period);
            }
            // The best period shrinks about as 1/√N.
            hint = (period > F::ZERO).then(|| period - period / F::count(2 * periods + 2));
        }
    }
    let best = best.ok_or(Error::WarrantyPastMaxAge)?;
    terms.view.check_reach(best_age)?;
    Ok(best)
}

/// The period with the lowest cost rate, where `cost` is the cycle's tariff without a discount.
pub(super) fn lowest_cost<F: Real>(
    cycle: &Cycle<'_, F>,
    cost: &Tariff<F>,
    hint: Option<F>,
) -> Result<Minimum<F>, Error> {
    if cycle.terms.policy.discount.is_none() {
        return lowest(cycle, cost, hint);
    }
    globally(cycle, None, &|period, wear| cost_rate(cycle, period, wear))
}

/// The period with the lowest rate under `tariff`.
pub(super) fn lowest<F: Real>(
    cycle: &Cycle<'_, F>,
    tariff: &Tariff<F>,
    hint: Option<F>,
) -> Result<Minimum<F>, Error> {
    cycle.terms.view.mixture.pause.here();
    if cycle.bends_once() {
        newton::lowest(cycle, tariff, hint)
    } else if let Some(found) = bounded::lowest(cycle, tariff, hint) {
        Ok(found)
    } else {
        globally(cycle, None, &|period, wear| {
            rate(cycle, tariff, period, wear)
        })
    }
}

/// The period that minimises `score`, a function of the period and its wear. It may be known to lie
/// `between` two periods.
pub(super) fn globally<F: Real>(
    cycle: &Cycle<'_, F>,
    between: Option<(F, F)>,
    score: &dyn Fn(F, &Wear<F>) -> Evaluation<F>,
) -> Result<Minimum<F>, Error> {
    let periods = F::count(cycle.periods);
    let sample = |period: F| {
        cycle.terms.view.mixture.pause.here();
        let scale = cycle.phase.length / periods + period;
        score(period, &cycle.wear(Jet::line(period, scale)))
    };
    // Next to the warranty's end, rates change on the scale of its length.
    let resolution = cycle.phase.length / (F::of(256.0) * periods);
    // A step of the scan on either side keeps both of those periods inside a bracket.
    let (low, high) = between.map_or((resolution, F::INFINITY), |(low, high)| {
        (low * F::of(0.7), high * F::of(1.4))
    });
    let discount = cycle.terms.discount()?;
    let scan = discount.map_or(scan as Scan<F>, |discount| discount.formulas.get().scan);
    match scan(&sample, low, high.at_most(cycle.longest_period())) {
        Ok(period) => Ok(Minimum {
            period,
            value: sample(period).value,
        }),
        Err(SearchError::NotANumber) if !cycle.terms.is_smooth() => Err(Error::BadRepairCost),
        Err(_) => Err(Error::Precision),
    }
}

/// The rate under `tariff`. Its slope is the derivative of its logarithm, by the logarithm of the
/// cycle's length.
pub(super) fn rate<F: Real>(
    cycle: &Cycle<'_, F>,
    tariff: &Tariff<F>,
    period: F,
    wear: &Wear<F>,
) -> Evaluation<F> {
    let after = F::count(cycle.periods) * period;
    let (amount, length) = (tariff.amount(wear), tariff.length + after);
    let smooth = cycle.terms.is_smooth() || tariff.per_surcharge == F::ZERO;
    // A NaN is an overflow, unless it comes from the caller's repair cost.
    let overflowed = !amount.value.is_finite() && (smooth || !wear.failures.value.is_finite());
    let slope = amount.slope / amount.value - (cycle.phase.length + after) / length;
    Evaluation {
        value: if overflowed {
            F::INFINITY
        } else {
            amount.value / length
        },
        slope: if smooth { slope } else { F::NAN },
        floor: tariff.fixed / length,
    }
}

/// The cost rate, which is the only rate that a discount changes.
pub(super) fn cost_rate<F: Real>(cycle: &Cycle<'_, F>, period: F, wear: &Wear<F>) -> Evaluation<F> {
    match &cycle.terms.policy.discount {
        Some(discount) => (discount.formulas.get().rate)(cycle, discount, period),
        None => rate(cycle, &cycle.cost(), period, wear),
    }
}

/// The cost rate at one period.
pub(crate) fn cost_at<F: Real>(cycle: &Cycle<'_, F>, period: F) -> Result<F, Error> {
    let Some(discount) = cycle.terms.discount()? else {
        return rate_at(cycle, &cycle.cost(), period);
    };
    cycle
        .terms
        .view
        .check_reach(cycle.replacement_age(period))?;
    check::result((discount.formulas.get().rate)(cycle, discount, period).value)
}

/// The rate under `tariff` at one period.
pub(crate) fn rate_at<F: Real>(
    cycle: &Cycle<'_, F>,
    tariff: &Tariff<F>,
    period: F,
) -> Result<F, Error> {
    cycle
        .terms
        .view
        .check_reach(cycle.replacement_age(period))?;
    match rate(cycle, tariff, period, &cycle.wear(Jet::constant(period))).value {
        value if value.is_nan() => Err(Error::BadRepairCost),
        value => check::result(value),
    }
}
