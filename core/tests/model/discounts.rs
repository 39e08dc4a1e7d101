//! Repaired units under a discount, against closed forms and plain integration.

use wearout_core::{
    Advisor, Belief, Costs, Discount, Error, Event, Key, Planner, Policy, Prior, Schedule, Value,
    Warranty, Weibull,
};

use crate::random::{Case, Dice, cases};
use crate::{Outcome, assert_close};

/// Any repaired unit that can have a discount, with one, and a short log.
fn discounted(seed: u64) -> (Case, Vec<Event<f64>>) {
    let dice = &mut Dice::new(seed);
    let life = dice.size(1e-3, 1e9);
    let mut case = Case::new(dice, life, 3.0);
    if let Some(length) = case.number(Key::RepairLength) {
        for key in [Key::ReplacementLength, Key::RepairLength, Key::ProRata] {
            case.settings.remove(key);
        }
        case.settings
            .set(Key::WarrantyKind, Value::Word("minimal-repair"))
            .unwrap();
        case.set(Key::WarrantyLength, length);
    }
    let (least, most) = if dice.chance(0.3) {
        (1e-12, 1e15)
    } else {
        (0.01, 30.0)
    };
    case.set(Key::DiscountRate, dice.size(least, most));
    case.set(Key::DiscountPer, life);
    let failures = dice.size(0.7, 100.0) as u32;
    let events = case.log(dice, failures);
    (case, events)
}

/// ∫ f from `from` to `to`, by the trapezoid rule after a substitution that flattens both ends.
fn integral(from: f64, to: f64, f: impl Fn(f64) -> f64) -> f64 {
    let points = (-330..=330).map(|point| {
        let s = f64::from(point) / 64.0;
        let share = 1.0 / (1.0 + (-3.0 * s.sinh()).exp());
        let weight = 3.0 * s.cosh() * share / (1.0 + (3.0 * s.sinh()).exp()) / 64.0;
        weight * (to - from) * f(from + (to - from) * share)
    });
    if to > from { points.sum() } else { 0.0 }
}

struct Model<'a> {
    case: &'a Case,
    belief: &'a Belief<f64, 32>,
}

impl Model<'_> {
    fn number(&self, key: Key) -> f64 {
        self.case.number(key).unwrap_or(0.0)
    }

    fn interest(&self) -> f64 {
        self.number(Key::DiscountRate).ln_1p() / self.case.life
    }

    fn worth(&self, age: f64) -> f64 {
        (-self.interest() * age).exp()
    }

    fn warranty_end(&self, extensions: u32) -> f64 {
        self.number(Key::WarrantyLength) + f64::from(extensions) * self.number(Key::ExtensionLength)
    }

    fn hazard(&self, age: f64, shapes: impl Fn(f64) -> bool) -> f64 {
        let scale = self.belief.reference_age();
        let cells = self.belief.cells().filter(|cell| shapes(cell.shape()));
        let hazards = cells.map(|cell| {
            let rate = cell.probability() * cell.expected_failures() / scale;
            rate * cell.shape() * (age / scale).powf(cell.shape() - 1.0)
        });
        hazards.sum()
    }

    fn failure(&self, age: f64) -> f64 {
        self.number(Key::RepairCost)
            + self.number(Key::RepairCostPerAge) * age
            + self.number(Key::FailureCost)
    }

    fn covered(&self) -> f64 {
        self.number(Key::CoveredRepairCost) + self.number(Key::CoveredFailureCost)
    }

    fn cost_rate(&self, age: f64, periods: u32, extensions: u32) -> f64 {
        let start = self.warranty_end(extensions);
        let mut cost = f64::from(extensions) * self.number(Key::ExtensionPrice)
            + self.covered() * integral(0.0, start, |t| self.worth(t) * self.hazard(t, |_| true))
            + self.number(Key::ReplacementCost) * self.worth(age);
        let period = (age - start) / f64::from(periods);
        let (mut cut, mut lift) = (0.0, 0.0);
        let wearing = |age| self.hazard(age, |shape| shape > 1.0);
        for index in 0..periods {
            let from = start + f64::from(index) * period;
            if index > 0 {
                let before = wearing(from - cut);
                cut += self.number(Key::Restoration) * period;
                lift += before - wearing((from - cut).max(0.0));
                cost += self.number(Key::MaintenanceCost) * self.worth(from);
            }
            let effective =
                start + f64::from(index) * (1.0 - self.number(Key::Restoration)) * period;
            cost += integral(0.0, period, |time| {
                let t = from + time;
                let hazard =
                    self.hazard(t, |shape| shape <= 1.0) + lift + wearing(effective + time);
                self.worth(t) * self.failure(t) * hazard
            });
        }
        cost * self.interest() / -(-self.interest() * age).exp_m1()
    }

    fn break_even(&self, extensions: u32) -> f64 {
        integral(self.warranty_end(0), self.warranty_end(extensions), |t| {
            self.worth(t) * (self.failure(t) - self.covered()) * self.hazard(t, |_| true)
        })
    }
}

#[test]
fn rates_and_break_even_prices_match_plain_integration() {
    let (mut worst, mut offers) = (0.0f64, 0);
    for seed in 0..cases(60) {
        let (case, events) = discounted(seed);
        let advisor = case.advisor(&events, |x| x).unwrap();
        let Ok(belief) = advisor.belief() else {
            continue;
        };
        let (planner, dice) = (
            Planner::new(&belief, advisor.policy()).unwrap(),
            &mut Dice::new(!seed),
        );
        let model = Model {
            case: &case,
            belief: &belief,
        };
        let periods = case.number(Key::MaxPeriods).map_or(1, |_| dice.whole(1, 5));
        let extensions = case
            .number(Key::ExtensionPrice)
            .map_or(0, |_| dice.whole(1, 3));
        let age = model.warranty_end(extensions) + case.life * dice.size(0.01, 10.0);
        let schedule = Schedule::replace_at(age)
            .and_then(|at| at.with_periods(periods)?.with_extensions(extensions));
        let rate = planner.evaluate(&schedule.unwrap()).unwrap().cost_rate();
        let mut errors = vec![rate / model.cost_rate(age, periods, extensions) - 1.0];
        if let Some(price) = planner.extension_break_even(extensions).unwrap() {
            errors.push(price / model.break_even(extensions) - 1.0);
            offers += 1;
        }
        for error in errors {
            assert!(error.abs() < 1e-8, "seed {seed}: off by {error:e}");
            worst = worst.max(error.abs());
        }
    }
    println!("worst error {worst:.1e}");
    assert!(offers > 5);
}

#[test]
fn no_schedule_beats_a_discounted_plan() {
    for seed in 0..cases(60) {
        let (case, events) = discounted(seed);
        let advisor = case.advisor(&events, |x| x).unwrap();
        let Ok(belief) = advisor.belief() else {
            continue;
        };
        let (planner, model) = (
            Planner::new(&belief, advisor.policy()).unwrap(),
            Model {
                case: &case,
                belief: &belief,
            },
        );
        let plan = match planner.best() {
            Err(Error::Conflict(Key::ReplacementExtendsCycle, _)) => continue,
            plan => plan.unwrap_or_else(|error| panic!("seed {seed}: {error}")),
        };
        let own = plan.value().map_or(plan.cost_rate(), f64::recip);
        let most = |key| model.number(key) as u32;
        let bought = most(Key::ExtensionCount);
        for extensions in bought..=bought.max(most(Key::ExtensionMaxCount)) {
            let start = model.warranty_end(extensions) * (1.0 + 1e-12);
            let everywhere =
                (0..100).map(|step| start + (plan.max_age() - start) * 0.85f64.powi(step));
            let near = [0.999, 1.001].map(|factor| factor * plan.schedule().age());
            for age in everywhere
                .chain(near)
                .filter(|&age| age > start && age <= plan.max_age())
            {
                for periods in 1..=most(Key::MaxPeriods).max(1) {
                    let schedule = Schedule::replace_at(age)
                        .and_then(|at| at.with_periods(periods)?.with_extensions(extensions));
                    let rates = planner.evaluate(&schedule.unwrap()).unwrap();
                    let gain =
                        own / plan.value_of(&rates).map_or(rates.cost_rate(), f64::recip) - 1.0;
                    assert!(
                        gain < 1e-9,
                        "seed {seed}: {age} with {periods} is better by {gain:e}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_discounted_f32_plan_loses_under_a_hundredth_of_a_percent_or_is_refused() {
    let total = cases(300);
    let (mut compared, mut refused, mut worst) = (0, 0, (0.0f64, 0.0f64));
    for seed in 0..total {
        let (case, events) = discounted(seed);
        let exact = case.advisor(&events, |x| x).unwrap();
        if exact.advice().is_err() {
            continue;
        }
        match case
            .advisor(&events, |x| x as f32)
            .and_then(|advisor| advisor.advice())
        {
            Ok(advice) => {
                let (loss, misstated) = crate::precision::loss(&exact, advice.plan()).unwrap();
                assert!(
                    loss < 1e-4 && misstated < 1e-3,
                    "seed {seed}: {loss:e} {misstated:e}"
                );
                (compared, worst) = (compared + 1, (worst.0.max(loss), worst.1.max(misstated)));
            }
            Err(error) => {
                assert_eq!(error, Error::Precision, "seed {seed}");
                println!("seed {seed}: refused");
                refused += 1;
            }
        }
    }
    println!(
        "{compared} compared, {refused} refused by f32 alone; worst loss {:.1e}, worst error of the cost rate {:.1e}",
        worst.0, worst.1
    );
    assert!(compared > total * 4 / 5 && refused <= total / 50);
}

fn known(shape: f64, policy: Policy<f64>) -> Result<Advisor<f64, 1>, Error> {
    Advisor::new(Prior::known(Weibull::new(1000.0, shape)?), policy)
}

#[test]
fn a_linear_hazard_has_a_closed_form_however_little_money_is_worth() -> Outcome {
    // With h = 2t/1000², the best age has δT − 1 + e^(−δT) = replacement·δ²·1000²/(2·repair).
    for interest in [1e-5, 1e-3, 1e-2] {
        let discount = Discount::new(f64::exp_m1(interest), 1.0)?;
        let policy = Policy::new(Costs::new(900.0, 100.0)?).with_discount(discount);
        let x = interest * known(2.0, policy)?.advice()?.due_age().unwrap();
        assert_close(x + (-x).exp_m1(), 4.5e6 * interest * interest, 1e-8);
    }
    Ok(())
}

#[test]
fn a_unit_that_does_not_wear_keeps_running_although_its_cost_levels_off() -> Outcome {
    for (shape, rate) in [(0.7, 0.1), (1.0, 0.1), (1.0, 1e6), (0.7, 1e-9)] {
        let policy =
            Policy::new(Costs::new(900.0, 100.0)?).with_discount(Discount::new(rate, 100.0)?);
        assert_eq!(
            known(shape, policy)?.advice()?.due_age(),
            None,
            "{shape} {rate}"
        );
    }
    Ok(())
}

#[test]
fn a_rate_of_zero_changes_nothing() {
    for seed in 0..40 {
        let (mut case, events) = discounted(seed);
        case.set(Key::DiscountRate, 0.0);
        let with = case.advisor(&events, |x| x).unwrap().advice();
        case.settings.remove(Key::DiscountRate);
        case.settings.remove(Key::DiscountPer);
        match (with, case.advisor(&events, |x| x).unwrap().advice()) {
            (Ok(with), Ok(without)) => {
                assert_close(with.cost_rate(), without.cost_rate(), 1e-8);
                assert_close(
                    with.plan().schedule().age(),
                    without.plan().schedule().age(),
                    1e-7,
                );
            }
            (with, without) => assert_eq!(with, without, "seed {seed}"),
        }
    }
}

#[test]
fn what_cannot_be_discounted_is_refused_with_the_reason() -> Outcome {
    let policy = Policy::new(Costs::new(900.0, 100.0)?).with_discount(Discount::new(0.1, 1000.0)?);
    let renewing = policy.with_warranty(Warranty::free_replacement(100.0, 50.0)?);
    let error = known(2.0, renewing)
        .and_then(|advisor| advisor.advice())
        .unwrap_err();
    assert!(error.to_string().contains("replacement-repair"), "{error}");

    let belief = known(2.0, policy)?.belief()?;
    let planner = Planner::new(&belief, &policy)?.with_repair_cost(&|_| 1.0);
    let refusal = Error::Conflict(Key::RepairCost, Key::DiscountRate);
    assert_eq!(planner.best(), Err(refusal));
    assert_eq!(planner.evaluate(&Schedule::replace_at(10.0)?), Err(refusal));
    Ok(())
}
