//! An event-by-event simulation that shares no formula with the core. It knows the hazard at an
//! instant, draws failures by thinning, and adds up the bills.

use wearout_core::{
    Advisor, Costs, Downtime, Error, Event, Extension, Maintenance, Planner, Policy, Prior,
    Schedule, ShapeGrid, Warranty, Weibull,
};

use crate::random::Dice;
use crate::{Outcome, assert_close};

/// A unit whose hazard is lift + αβ(age − cut)^(β−1), for β ≥ 1.
pub(crate) struct Machine {
    alpha: f64,
    shape: f64,
    pub(crate) age: f64,
    cut: f64,
    lift: f64,
}

impl Machine {
    pub(crate) fn new(alpha: f64, shape: f64) -> Self {
        Self {
            alpha,
            shape,
            age: 0.0,
            cut: 0.0,
            lift: 0.0,
        }
    }

    fn hazard(&self, age: f64) -> f64 {
        self.lift + self.alpha * self.shape * (age - self.cut).max(0.0).powf(self.shape - 1.0)
    }

    /// Runs to the next failure, or to `stop` if there is none before it.
    pub(crate) fn fails_before(&mut self, stop: f64, dice: &mut Dice) -> bool {
        let ceiling = self.hazard(stop);
        loop {
            self.age = stop.min(self.age + dice.exponential() / ceiling);
            if self.age == stop {
                return false;
            } else if dice.between(0.0, ceiling) < self.hazard(self.age) {
                return true;
            }
        }
    }

    /// Takes `years` off the effective age, and keeps the hazard where it is.
    pub(crate) fn maintain(&mut self, years: f64) {
        let before = self.hazard(self.age);
        self.cut += years;
        self.lift += before - self.hazard(self.age);
    }
}

const REPLACEMENT: (f64, f64) = (20.0, 0.05);
const REPAIR: (f64, f64) = (3.0, 0.02);
const MAINTENANCE: (f64, f64) = (1.0, 0.004);
const PER_AGE: f64 = 1.5;
const FAILURE: f64 = 1.0;
const COVERED_REPAIR: f64 = 0.8;
const COVERED_FAILURE: f64 = 2.5;
const EXTENSION: (f64, f64) = (0.1, 0.7);
const RESTORATION: f64 = 0.7;
const AFTER_WARRANTY: f64 = 1.2;

#[derive(Clone, Copy, Debug)]
struct Deal {
    renewing: f64,
    pro_rata: bool,
    repairing: f64,
    extensions: u32,
    periods: u32,
}

impl Deal {
    fn warranty_end(self) -> f64 {
        self.renewing + self.repairing + f64::from(self.extensions) * EXTENSION.0
    }

    fn policy(self) -> Result<Policy<f64>, Error> {
        let warranty = match (self.renewing > 0.0, self.pro_rata) {
            (false, _) => Warranty::minimal_repair(self.repairing),
            (true, false) => Warranty::free_replacement(self.renewing, self.repairing),
            (true, true) => Warranty::pro_rata_replacement(self.renewing, self.repairing),
        };
        let warranty = warranty?
            .with_repair_cost(COVERED_REPAIR)?
            .with_failure_cost(COVERED_FAILURE)?;
        let costs = Costs::new(REPLACEMENT.0, REPAIR.0)?
            .with_repair_per_age(PER_AGE)?
            .with_failure(FAILURE)?;
        Ok(Policy::new(costs)
            .with_warranty(warranty.with_extension(Extension::bought(
                self.extensions,
                EXTENSION.0,
                EXTENSION.1,
            )?))
            .with_maintenance(Maintenance::new(MAINTENANCE.0, RESTORATION, 8)?)
            .with_downtime(
                Downtime::new(REPLACEMENT.1, REPAIR.1, 0.5)?.with_maintenance(MAINTENANCE.1)?,
            ))
    }

    /// One cycle's cost, downtime and length. The events go to `log`.
    fn cycle(
        self,
        alpha: f64,
        shape: f64,
        dice: &mut Dice,
        log: &mut impl FnMut(Event<f64>),
    ) -> [f64; 3] {
        let (mut cost, mut downtime, mut length) =
            (f64::from(self.extensions) * EXTENSION.1, 0.0, 0.0);
        let mut pay = |money, time| (cost, downtime) = (cost + money, downtime + time);
        let mut unit = Machine::new(alpha, shape);
        while unit.fails_before(self.renewing, dice) {
            let used = if self.pro_rata {
                unit.age / self.renewing
            } else {
                0.0
            };
            pay(COVERED_FAILURE + REPLACEMENT.0 * used, REPLACEMENT.1);
            log(Event::Failure(unit.age));
            log(Event::Replacement(unit.age));
            length += unit.age;
            unit = Machine::new(alpha, shape);
        }
        while unit.fails_before(self.warranty_end(), dice) {
            pay(COVERED_REPAIR + COVERED_FAILURE, REPAIR.1);
            log(Event::Failure(unit.age));
        }
        let period = AFTER_WARRANTY / f64::from(self.periods);
        for number in 1..=self.periods {
            let stop = unit.age + period;
            while unit.fails_before(stop, dice) {
                pay(REPAIR.0 + PER_AGE * unit.age + FAILURE, REPAIR.1);
                log(Event::Failure(unit.age));
            }
            if number < self.periods {
                unit.maintain(RESTORATION * period);
                pay(MAINTENANCE.0, MAINTENANCE.1);
                log(Event::Maintenance(unit.age));
            }
        }
        pay(REPLACEMENT.0, REPLACEMENT.1);
        log(Event::Replacement(unit.age));
        [cost, downtime, length + unit.age]
    }
}

fn deals() -> impl Iterator<Item = Deal> {
    let warranties = [
        (0.0, false, 0.0, 0),
        (0.0, false, 0.5, 2),
        (0.5, false, 0.2, 0),
        (0.5, true, 0.2, 1),
    ];
    warranties
        .into_iter()
        .flat_map(|(renewing, pro_rata, repairing, extensions)| {
            [1, 4].map(|periods| Deal {
                renewing,
                pro_rata,
                repairing,
                extensions,
                periods,
            })
        })
}

/// Simulates every deal with parameters from `draw`, and compares with the core under `prior`.
fn confirm(prior: Prior<f64>, mut draw: impl FnMut(&mut Dice) -> (f64, f64)) -> Outcome {
    let dice = &mut Dice::new(1);
    for deal in deals() {
        let cycles: Vec<_> = (0..100_000)
            .map(|_| {
                let (alpha, shape) = draw(dice);
                deal.cycle(alpha, shape, dice, &mut |_| ())
            })
            .collect();
        let policy = deal.policy()?;
        let belief = Advisor::<f64, 4>::new(prior, policy)?.belief()?;
        let schedule = Schedule::replace_at(deal.warranty_end() + AFTER_WARRANTY)?
            .with_periods(deal.periods)?;
        let rates = Planner::new(&belief, &policy)?.evaluate(&schedule)?;

        let total = |part: usize| cycles.iter().map(|cycle| cycle[part]).sum::<f64>();
        for (part, ours) in [rates.cost_rate(), rates.downtime_rate().unwrap()]
            .into_iter()
            .enumerate()
        {
            let rate = total(part) / total(2);
            let squares: f64 = cycles
                .iter()
                .map(|cycle| (cycle[part] - rate * cycle[2]).powi(2))
                .sum();
            let error = squares.sqrt() / total(2);
            println!(
                "{deal:?}: {ours:.5} against {rate:.5}: {:+.3}%, {:+.1} standard errors",
                100.0 * (ours / rate - 1.0),
                (ours - rate) / error
            );
            assert!((ours - rate).abs() < 4.0 * error && error < 0.002 * rate);
        }
    }
    Ok(())
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn cost_and_downtime_with_known_parameters() -> Outcome {
    confirm(
        Prior::known(Weibull::new(2f64.powf(-1.0 / 2.5), 2.5)?),
        |_| (2.0, 2.5),
    )
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn cost_and_downtime_under_a_belief() -> Outcome {
    let prior =
        Prior::gamma_beta(1.0, 1.5, 6.0)?.with_shapes(ShapeGrid::new(1.0, 3.0, 4)?, 1.0, 1.0)?;
    confirm(prior, |dice| {
        (
            dice.gamma(6.0, 1.5),
            1.25 + 0.5 * f64::from(dice.whole(0, 3)),
        )
    })
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn a_known_shape_is_recovered_from_logs_with_maintenance() -> Outcome {
    let prior = Prior::non_informative(ShapeGrid::new(0.5, 4.5, 200)?)?;
    let dice = &mut Dice::new(2);
    for deal in deals().filter(|deal| deal.periods > 1) {
        let mut advisor = Advisor::<f64, 200>::new(prior, deal.policy()?)?;
        let mut unaware = advisor.clone();
        for _ in 0..8000 {
            deal.cycle(2.0, 3.0, dice, &mut |event| {
                advisor.record(event).unwrap();
                unaware
                    .record(if let Event::Maintenance(age) = event {
                        Event::Age(age)
                    } else {
                        event
                    })
                    .unwrap();
            });
        }
        let belief = advisor.belief()?;
        let mean = belief.shape_mean();
        let deviation = belief
            .cells()
            .map(|cell| cell.probability() * (cell.shape() - mean).powi(2))
            .sum::<f64>()
            .sqrt();
        let unaware = unaware.belief()?.shape_mean();
        println!(
            "{deal:?}: shape {mean:.3} ± {deviation:.3}; {unaware:.3} if maintenance is ignored"
        );
        assert!((mean - 3.0).abs() < 4.0 * deviation && deviation < 0.05);
        assert!(unaware < 3.0 - 8.0 * deviation);
        assert_close(belief.expected_failures(1.0)?, 2.0, 0.05);
    }
    Ok(())
}

#[test]
fn the_forecast_for_a_maintained_unit() -> Outcome {
    let deal = deals().next().unwrap();
    let prior =
        Prior::gamma_beta(1.0, 1.5, 3.0)?.with_shapes(ShapeGrid::new(1.0, 4.0, 3)?, 1.0, 1.0)?;
    let mut advisor = Advisor::<f64, 3>::new(prior, deal.policy()?)?;
    [
        Event::Maintenance(0.4),
        Event::Maintenance(0.7),
        Event::Age(0.8),
    ]
    .into_iter()
    .try_for_each(|e| advisor.record(e))?;
    let forecast = advisor.forecast(0.6)?;

    // The posterior is the prior's machines that lived the same history.
    let (dice, mut counts) = (&mut Dice::new(3), Vec::new());
    while counts.len() < 100_000 {
        let mut unit = Machine::new(dice.gamma(3.0, 1.5), 1.5 + f64::from(dice.whole(0, 2)));
        let sound = [(0.4, 0.4), (0.7, 0.3), (0.8, 0.0)]
            .into_iter()
            .all(|(stop, period)| {
                let sound = !unit.fails_before(stop, dice);
                unit.maintain(RESTORATION * period);
                sound
            });
        if sound {
            counts.push((0..).take_while(|_| unit.fails_before(1.4, dice)).count());
        }
    }
    assert_close(
        forecast.expected_failures(),
        counts.iter().sum::<usize>() as f64 / 1e5,
        0.015,
    );
    assert_close(
        forecast.failure_probability(),
        counts.iter().filter(|&&count| count > 0).count() as f64 / 1e5,
        0.01,
    );
    Ok(())
}
