//! The search for the plan that balances cost and downtime best.

use core::cell::Cell;

use super::Best;
use super::newton::{Minimum, has_one_minimum};
use super::rate::{self, Choice, cost_at, cost_rate, globally, lowest, lowest_cost, rate, rate_at};
use crate::error::Error;
use crate::input::{Downtime, Key};
use crate::numeric::{Evaluation, Real};
use crate::plan::cycle::{Cycle, Tariff, Terms};

/// The plan of the highest value. Its choice's value is its cost rate.
struct Balance<F> {
    choice: Choice<F>,
    downtime: F,
    value_scale: ValueScale<F>,
}

impl<F: Real> Balance<F> {
    fn value(&self) -> F {
        self.value_scale.value(self.choice.value, self.downtime)
    }
}

/// The two parts of the value: (1 − weight)·C_min and weight·D_min.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct ValueScale<F> {
    cost: F,
    downtime: F,
}

impl<F: Real> ValueScale<F> {
    /// For the `weight` of downtime, and the least cost and downtime of any plan.
    pub(crate) fn new(weight: F, cost: F, downtime: F) -> Self {
        Self {
            cost: (F::ONE - weight) * cost,
            downtime: weight * downtime,
        }
    }

    pub(crate) fn value(&self, cost: F, downtime: F) -> F {
        self.cost / cost + self.downtime / downtime
    }

    /// For rates per 1/`scale` of the present unit of time.
    pub(crate) fn per(&self, scale: F) -> Self {
        Self {
            cost: self.cost / scale,
            downtime: self.downtime / scale,
        }
    }

    /// The value, negated so that the least is the best.
    fn score(&self, cost: &Evaluation<F>, downtime: &Evaluation<F>) -> Evaluation<F> {
        let overflowed = cost.value == F::INFINITY && downtime.value == F::INFINITY;
        Evaluation {
            value: if overflowed {
                F::INFINITY
            } else {
                -self.value(cost.value, downtime.value)
            },
            slope: self.cost / cost.value * cost.slope
                + self.downtime / downtime.value * downtime.slope,
            floor: -self.value(cost.floor, downtime.floor),
        }
    }
}

/// The minima of the first cycles that [`choose`] tries, kept for its next pass over the same cycles.
///
/// Those of later cycles are found again, so that the stack does not grow with the settings.
struct Minima<F> {
    kept: [Cell<Option<Minimum<F>>>; 8],
    position: Cell<usize>,
}

impl<F: Real> Minima<F> {
    fn new() -> Self {
        Self {
            kept: Default::default(),
            position: Cell::new(0),
        }
    }

    /// The minimum of the next cycle. It calls `find` unless an earlier pass has kept that.
    fn next(&self, find: impl FnOnce() -> Result<Minimum<F>, Error>) -> Result<Minimum<F>, Error> {
        let place = self
            .kept
            .get(self.position.replace(self.position.get() + 1));
        let minimum = place.and_then(Cell::get).map_or_else(find, Ok)?;
        place.inspect(|place| place.set(Some(minimum)));
        Ok(minimum)
    }

    fn rewind(&self) {
        self.position.set(0);
    }
}

type BestPeriod<'a, F> = &'a dyn Fn(&Cycle<'_, F>, Option<F>) -> Result<Minimum<F>, Error>;

/// One copy of [`rate::choose`] for all three passes.
#[inline(never)]
fn choose<F: Real>(
    terms: &Terms<'_, F>,
    best_period: BestPeriod<'_, F>,
) -> Result<Choice<F>, Error> {
    rate::choose(terms, best_period)
}

impl<F: Real> Downtime<F> {
    pub(crate) fn tariff(&self, cycle: &Cycle<'_, F>) -> Tariff<F> {
        let phase = cycle.phase;
        let extra = if self.replacement_extends_cycle {
            self.replacement
        } else {
            F::ZERO
        };
        Tariff {
            fixed: self.replacement * (F::ONE + phase.replacements)
                + self.repair * phase.repairs
                + self.maintenance * cycle.maintenances(),
            per_failure: self.repair,
            per_surcharge: F::ZERO,
            length: phase.length + extra / cycle.terms.view.scale,
        }
    }

    pub(crate) fn balance(&self, terms: &Terms<'_, F>) -> Result<Best<F>, Error> {
        (self.search.get())(self, terms)
    }

    pub(crate) fn search_best_value(&self, terms: &Terms<'_, F>) -> Result<Best<F>, Error> {
        let (costs, downtimes) = (Minima::new(), Minima::new());
        let least_cost =
            |cycle: &Cycle<'_, F>, hint| costs.next(|| lowest_cost(cycle, &cycle.cost(), hint));
        let least_downtime = |cycle: &Cycle<'_, F>, hint| {
            downtimes.next(|| lowest(cycle, &self.tariff(cycle), hint))
        };
        let (cheapest, quickest) = (choose(terms, &least_cost)?, choose(terms, &least_downtime)?);
        costs.rewind();
        downtimes.rewind();
        let optima = |cycle: &Cycle<'_, F>, hint| {
            Ok((least_cost(cycle, hint)?, least_downtime(cycle, hint)?))
        };
        let value_scale = ValueScale::new(self.weight, cheapest.value, quickest.value);
        // Suppose that repairs keep a new unit down for longer than it runs, and that replacements
        // extend the cycle. Then a life of length 0 has the least downtime, and its value equals the
        // weight. If no real plan has a higher value, there is no plan to advise.
        let has_no_length =
            quickest.period == F::ZERO && terms.policy.warranty.end(quickest.extensions) == F::ZERO;
        let is_real = |best: &Balance<F>| best.value() > self.weight + F::TOLERANCE;
        let favoured = if self.weight > F::of(0.5) {
            quickest
        } else {
            cheapest
        };
        match self.most_valuable(terms, value_scale, favoured, optima) {
            best if has_no_length && !best.as_ref().is_ok_and(is_real) => Err(Error::Conflict(
                Key::ReplacementExtendsCycle,
                Key::RepairDowntime,
            )),
            best => best
                .and_then(|best| Best::of(best.choice).balanced(terms, best.downtime, value_scale)),
        }
    }

    /// The value can have a peak near each of the two optima, so it takes the global search. That
    /// is skipped for a k and N whose two optima together are worth less than a known `plan`.
    fn most_valuable(
        &self,
        terms: &Terms<'_, F>,
        value_scale: ValueScale<F>,
        plan: Choice<F>,
        optima: impl Fn(&Cycle<'_, F>, Option<F>) -> Result<(Minimum<F>, Minimum<F>), Error>,
    ) -> Result<Balance<F>, Error> {
        let known = self.rates(terms, value_scale, plan);
        let to_beat = Cell::new(known.map_or(F::ZERO, |known| -known.value()));
        let choice = choose(terms, &|cycle, hint| {
            let (cost, downtime) = (cycle.cost(), self.tariff(cycle));
            let (cheapest, quickest) = optima(cycle, hint)?;
            let at_best = -value_scale.value(cheapest.value, quickest.value);
            if at_best > to_beat.get() + F::TOLERANCE {
                return Ok(Minimum {
                    value: at_best,
                    ..cheapest
                });
            }
            // Outside the two optima, both rates get worse if each has but one minimum.
            let between = (terms.policy.discount.is_none()
                && has_one_minimum(cycle, &cost)
                && has_one_minimum(cycle, &downtime))
            .then(|| {
                (
                    cheapest.period.at_most(quickest.period),
                    cheapest.period.at_least(quickest.period),
                )
            });
            let found = globally(cycle, between, &|period, wear| {
                value_scale.score(
                    &cost_rate(cycle, period, wear),
                    &rate(cycle, &downtime, period, wear),
                )
            })?;
            to_beat.set(found.value.at_most(to_beat.get()));
            Ok(found)
        })?;
        self.rates(terms, value_scale, choice)
    }

    fn rates(
        &self,
        terms: &Terms<'_, F>,
        value_scale: ValueScale<F>,
        choice: Choice<F>,
    ) -> Result<Balance<F>, Error> {
        let phase = terms.phase(choice.extensions);
        let cycle = Cycle {
            terms,
            phase: &phase,
            periods: choice.periods,
        };
        Ok(Balance {
            choice: Choice {
                value: cost_at(&cycle, choice.period)?,
                ..choice
            },
            downtime: rate_at(&cycle, &self.tariff(&cycle), choice.period)?,
            value_scale,
        })
    }
}
