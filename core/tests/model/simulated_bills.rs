//! Parts and discounts, by an event-by-event simulation that shares no formula with the core. One
//! unit follows another on a running clock, and each bill is discounted from the moment it is paid.

use wearout_core::{
    Advisor, Belief, Costs, Discount, Downtime, Error, Extension, Maintenance, Planner, Policy,
    Prior, Rates, Schedule, ShapeGrid, Warranty, Weibull,
};

use crate::Outcome;
use crate::random::Dice;
use crate::simulation::Machine;

const REPLACEMENT: (f64, f64) = (20.0, 0.05);
const FAILURE: (f64, f64) = (70.0, 0.3);
const RATE: f64 = 0.35;

/// An owner's clock, and what has been paid so far.
#[derive(Default)]
struct Books {
    rate: f64,
    /// When the present unit was new.
    fitted_at: f64,
    worth: f64,
    downtime: f64,
}

impl Books {
    fn pay(&mut self, age: f64, amount: f64) {
        self.worth += amount / (1.0 + self.rate).powf(self.fitted_at + age);
    }

    /// Runs `life` again and again: until money has no worth left or, without a discount, for long
    /// enough. Gives the steady payment that is worth as much as the bills, and the downtime rate.
    fn keep(rate: f64, mut life: impl FnMut(&mut Self) -> f64) -> [f64; 2] {
        let mut books = Self {
            rate,
            ..Self::default()
        };
        let span = if rate > 0.0 {
            12.0 / rate.ln_1p()
        } else {
            600.0
        };
        while books.fitted_at < span {
            books.fitted_at += life(&mut books);
        }
        let per_time = if rate > 0.0 {
            rate.ln_1p()
        } else {
            books.fitted_at.recip()
        };
        [books.worth * per_time, books.downtime / books.fitted_at]
    }
}

/// Fails unless `ours` is within 3.5 standard errors of the mean of `owners`, which is precise.
fn confirm(name: &str, ours: f64, owners: impl Iterator<Item = f64> + Clone) {
    let count = owners.clone().count() as f64;
    let mean = owners.clone().sum::<f64>() / count;
    let error = (owners.map(|rate| (rate - mean).powi(2)).sum::<f64>()).sqrt() / count;
    println!(
        "{name}: {ours:.5} against {mean:.5}: {:+.3}%, {:+.1} standard errors",
        100.0 * (ours / mean - 1.0),
        (ours - mean) / error
    );
    assert!(
        (ours - mean).abs() < 3.5 * error && error < 0.004 * mean,
        "{name}"
    );
}

/// Shapes of 0.75 and 2.25 with equal chances, and a rate that is known only roughly.
fn unsure() -> Result<Belief<f64, 2>, Error> {
    Belief::from_cells(
        ShapeGrid::new(0.0, 3.0, 2)?,
        1.0,
        Some(3.0),
        [(1.0, 0.8), (1.0, 1.5)],
    )
}

fn draw_unsure(dice: &mut Dice) -> (f64, f64) {
    let (mean, shape) = if dice.chance(0.5) {
        (0.8, 0.75)
    } else {
        (1.5, 2.25)
    };
    (dice.gamma(3.0, mean), shape)
}

fn known() -> Result<Belief<f64, 2>, Error> {
    let prior = Prior::known(Weibull::new(2f64.powf(-1.0 / 2.5), 2.5)?);
    Advisor::new(prior, Policy::new(Costs::new(1.0, 1.0)?))?.belief()
}

fn rates(
    belief: &Belief<f64, 2>,
    policy: Policy<f64>,
    schedule: Schedule<f64>,
) -> Result<Rates<f64>, Error> {
    Planner::new(belief, &policy)?.evaluate(&schedule)
}

/// Each owner's parts share one truth, so the mean over the owners is the mean of the ratio.
#[test]
#[ignore = "slow: tests/run runs it"]
fn parts() -> Outcome {
    let dice = &mut Dice::new(1);
    for (is_known, age, rate, owners) in [
        (true, 0.4, 0.0, 500),
        (true, 50.0, 0.0, 500),
        (true, 0.4, RATE, 20_000),
        (true, 50.0, RATE, 20_000),
        (false, 0.6, 0.0, 15_000),
        (false, 0.6, RATE, 100_000),
    ] {
        let owner = |_| {
            let (alpha, shape) = if is_known {
                (2.0, 2.5)
            } else {
                draw_unsure(dice)
            };
            Books::keep(rate, |books| {
                let life = (dice.exponential() / alpha).powf(1.0 / shape);
                let failed = f64::from(life < age);
                books.pay(life.min(age), REPLACEMENT.0 + failed * FAILURE.0);
                books.downtime += REPLACEMENT.1 + failed * FAILURE.1;
                life.min(age)
            })
        };
        let owners: Vec<_> = (0..owners).map(owner).collect();
        let policy = Policy::for_part(REPLACEMENT.0, FAILURE.0)?
            .with_downtime(Downtime::new(REPLACEMENT.1, FAILURE.1, 0.5)?)
            .with_discount(Discount::new(rate, 1.0)?);
        let belief = if is_known { known()? } else { unsure()? };
        let ours = rates(&belief, policy, Schedule::replace_at(age)?)?;
        let name = format!("a part, known: {is_known}, to age {age}, at the rate {rate}");
        confirm(&name, ours.cost_rate(), owners.iter().map(|rates| rates[0]));
        if rate == 0.0 {
            confirm(
                "  its downtime",
                ours.downtime_rate().unwrap(),
                owners.iter().map(|rates| rates[1]),
            );
        }
    }
    Ok(())
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn repaired_units_under_a_discount() -> Outcome {
    let dice = &mut Dice::new(2);
    let (repair, per_age, covered, price, service, restoration) = (4.0, 1.5, 2.5, 0.7, 1.0, 0.7);
    for (warranty, extensions, periods) in [(0.0, 0, 1), (0.0, 0, 4), (0.5, 2, 1), (0.5, 2, 4)] {
        let covered_until = warranty + 0.1 * f64::from(extensions);
        let life = |books: &mut Books, dice: &mut Dice| {
            let mut unit = Machine::new(2.0, 2.5);
            books.pay(0.0, f64::from(extensions) * price);
            while unit.fails_before(covered_until, dice) {
                books.pay(unit.age, covered);
            }
            for number in 1..=periods {
                let period = 1.2 / f64::from(periods);
                let stop = unit.age + period;
                while unit.fails_before(stop, dice) {
                    books.pay(unit.age, repair + per_age * unit.age);
                }
                unit.maintain(restoration * period);
                books.pay(
                    stop,
                    if number < periods {
                        service
                    } else {
                        REPLACEMENT.0
                    },
                );
            }
            unit.age
        };
        let owner = |_| Books::keep(RATE, |books| life(books, dice))[0];
        let owners: Vec<_> = (0..60_000).map(owner).collect();
        let cover = Warranty::minimal_repair(warranty)?
            .with_repair_cost(covered)?
            .with_extension(Extension::bought(extensions, 0.1, price)?);
        let policy = Policy::new(Costs::new(REPLACEMENT.0, repair)?.with_repair_per_age(per_age)?)
            .with_warranty(cover)
            .with_maintenance(Maintenance::new(service, restoration, 8)?)
            .with_discount(Discount::new(RATE, 1.0)?);
        let schedule = Schedule::replace_at(covered_until + 1.2)?.with_periods(periods)?;
        let name = format!("a repaired unit, covered to {covered_until}, with {periods} periods");
        confirm(
            &name,
            rates(&known()?, policy, schedule)?.cost_rate(),
            owners.into_iter(),
        );
    }
    Ok(())
}
