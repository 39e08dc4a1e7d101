//! A part that is not repaired: it is replaced at the age T, or at an earlier failure.
//!
//! `life` and `discounted` say what to expect of one known part, `rate` averages its cost or downtime
//! over the belief, and `search` finds the best T. Ages here are in units of the belief's scale.

mod discounted;
mod life;
mod rate;
mod search;

pub(crate) use discounted::discounted_life;
pub(crate) use rate::DiscountedLife;

use crate::error::Error;
use crate::input::{Downtime, check};
use crate::numeric::{Accuracy, GammaMean, Real, mean_error};
use crate::plan::Rates;
use crate::plan::cycle::Terms;
use crate::plan::search::{Best, Choice, ValueScale};
use rate::{AgeProbe, MeanRate, PartTariff};
use search::{AgeSearch, AtAge, BestAge};

/// The share of the cost of running to failure that a replacement age must save to be advised.
const LEAST_SAVING: f64 = 1e-3;

/// The best plan for a part.
pub(crate) fn best<F: Real>(terms: &Terms<'_, F>) -> Result<Best<F>, Error> {
    let gamma = GammaMean::new(terms.view.mixture.strength());
    let cost = RateCurve::new(terms, money(terms)?, &gamma)?;
    let (found, balance) = match &terms.policy.downtime {
        None => (cost.lowest(least_saving())?, None),
        Some(downtime) => {
            let time = RateCurve::new(terms, time(downtime), &gamma)?;
            let (found, value_scale) = most_valuable(&cost, &time, downtime.weight)?;
            let downtime = found
                .map_or(time.last.probe, |found| time.at(found.age, Accuracy::Full))
                .value;
            let priced = |BestAge { age, .. }| BestAge {
                age,
                value: cost.at(age, Accuracy::Full).value,
            };
            (found.map(priced), Some((downtime, value_scale)))
        }
    };
    let age = found.map_or(cost.last.age, |found| found.age);
    let best = Best {
        choice: Choice {
            extensions: 0,
            periods: 1,
            period: age,
            at_max_age: found.is_none(),
            value: found.map_or(cost.last.probe.value, |found| found.value),
        },
        balance: None,
        run_to_failure: cost.last.probe.value / terms.view.scale,
        failure_probability: check::result(terms.view.mixture.failure_probability(age))?,
    };
    match balance {
        Some((downtime, value_scale)) => best.balanced(terms, downtime, value_scale),
        None => Ok(best),
    }
}

/// The rates of replacing a part at `age`.
pub(crate) fn rates<F: Real>(terms: &Terms<'_, F>, age: F) -> Result<Rates<F>, Error> {
    let gamma = GammaMean::new(terms.view.mixture.strength());
    let rate = |tariff| {
        let (steady, wearing) = mean_rate(terms, tariff, &gamma).shares(age);
        steady.value + wearing.value
    };
    Ok(Rates {
        cost: rate(money(terms)?),
        downtime: terms.policy.downtime.as_ref().map(time).map(rate),
    })
}

/// The error of the rates is taken off, so that a true saving of 0.1% is never passed over.
fn least_saving<F: Real>() -> F {
    F::of(LEAST_SAVING) - F::of(2.0) * mean_error()
}

fn money<F: Real>(terms: &Terms<'_, F>) -> Result<PartTariff<F>, Error> {
    terms.check()?;
    let (costs, discount) = (&terms.policy.costs, terms.policy.discount);
    let discount = discount.map(|d| {
        (
            d.continuous_rate() * terms.view.scale,
            d.formulas.get().life,
        )
    });
    Ok(PartTariff {
        replacement: costs.replacement,
        failure: costs.failure,
        discount: discount.filter(|&(rate, _)| rate > F::ZERO),
    })
}

fn time<F: Real>(downtime: &Downtime<F>) -> PartTariff<F> {
    PartTariff {
        replacement: downtime.replacement,
        failure: downtime.repair,
        discount: None,
    }
}

fn mean_rate<'a, F: Real>(
    terms: &'a Terms<'a, F>,
    tariff: PartTariff<F>,
    gamma: &'a GammaMean<F>,
) -> MeanRate<'a, F> {
    MeanRate {
        tariff,
        mixture: &terms.view.mixture,
        gamma,
        accuracy: Accuracy::Full,
    }
}

/// A mean rate over all the ages that a plan may have.
struct RateCurve<'a, F: Real> {
    rate: MeanRate<'a, F>,
    /// The rate falls up to this age. `None` if it falls throughout.
    first: Option<F>,
    last: AtAge<F>,
    /// The least share of the cells that do not wear out, which is that at the last age.
    steady_floor: F,
    steepness: F,
}

impl<'a, F: Real> RateCurve<'a, F> {
    fn new(
        terms: &'a Terms<'a, F>,
        tariff: PartTariff<F>,
        gamma: &'a GammaMean<F>,
    ) -> Result<Self, Error> {
        let (rate, age) = (
            mean_rate(terms, tariff, gamma),
            terms.max_age / terms.view.scale,
        );
        let (steady, mut probe) = rate.shares(age);
        probe.add(F::ONE, &steady);
        check::result(probe.value)?;
        // The sums of P, P·β and P·β² over the cells that wear out.
        let (mut wearing, mut shapes, mut squares) = (F::ZERO, F::ZERO, F::ZERO);
        for cell in rate.mixture.steady_and_wearing().1.components() {
            let weighted = cell.probability * cell.shape;
            wearing += cell.probability;
            (shapes, squares) = (shapes + weighted, squares + weighted * cell.shape);
        }
        Ok(Self {
            first: rate
                .falls_until(wearing, age)
                .filter(|_| tariff.failure > F::ZERO),
            rate,
            last: AtAge { age, probe },
            steady_floor: steady.value,
            steepness: (squares / shapes.at_least(F::TINY)).at_least(F::ONE),
        })
    }

    fn at(&self, age: F, accuracy: Accuracy) -> AgeProbe<F> {
        let (mut steady, mut probe) = MeanRate {
            accuracy,
            ..self.rate
        }
        .shares(age);
        steady.floor = self.steady_floor;
        probe.add(F::ONE, &steady);
        probe
    }

    /// The least rate, if that is below the rate at the last age by the share `saving`.
    fn lowest(&self, saving: F) -> Result<Option<BestAge<F>>, Error> {
        let search = AgeSearch {
            function: &|age, accuracy| self.at(age, accuracy),
            last: self.last,
            steepness: self.steepness,
        };
        let to_beat = self.last.probe.value * (F::ONE - saving);
        self.first
            .map_or(Ok(None), |first| search.lowest(first, to_beat))
    }
}

/// The age with the highest value, unless the last age is as good, and the scale of that value.
fn most_valuable<F: Real>(
    cost: &RateCurve<'_, F>,
    time: &RateCurve<'_, F>,
    weight: F,
) -> Result<(Option<BestAge<F>>, ValueScale<F>), Error> {
    let least = |curve: &RateCurve<'_, F>| {
        let found = curve.lowest(F::ZERO)?;
        Ok::<_, Error>(found.map_or(curve.last.probe.value, |found| found.value))
    };
    let (least_cost, least_time) = (least(cost)?, least(time)?);
    // A term of the value, negated so that the least is the best.
    let term = |least: F, rate: AgeProbe<F>| {
        let (share, slope) = (least / rate.value, rate.slope / rate.value);
        AgeProbe {
            value: -share,
            slope: share * slope,
            curvature: share * (rate.curvature / rate.value - F::of(2.0) * slope * slope),
            floor: -least / rate.floor.at_least(least),
        }
    };
    let score = |cost, time| {
        let mut score = AgeProbe::ZERO;
        score.add(F::ONE - weight, &term(least_cost, cost));
        score.add(weight, &term(least_time, time));
        score
    };
    let search = AgeSearch {
        function: &|age, accuracy| score(cost.at(age, accuracy), time.at(age, accuracy)),
        last: AtAge {
            probe: score(cost.last.probe, time.last.probe),
            ..cost.last
        },
        steepness: cost.steepness,
    };
    let first = [cost.first, time.first]
        .into_iter()
        .flatten()
        .reduce(F::at_most);
    let to_beat = search.last.probe.value * (F::ONE + least_saving());
    Ok((
        first.map_or(Ok(None), |first| search.lowest(first, to_beat))?,
        ValueScale::new(weight, least_cost, least_time),
    ))
}
