//! Parts that are replaced when they fail, against peers, closed forms and plain integration.

use wearout_core::{
    Action, Advisor, Belief, Costs, Discount, Downtime, Error, Event, Key, Maintenance, Planner,
    Policy, Prior, Schedule, Settings, ShapeGrid, Value, Warranty, Weibull,
};

use crate::random::{Dice, cases};
use crate::random_parts::PartCase;
use crate::{Outcome, assert_close};

fn known(scale: f64, shape: f64, policy: Policy<f64>) -> Result<Advisor<f64, 1>, Error> {
    Advisor::new(Prior::known(Weibull::new(scale, shape)?), policy)
}

fn seal() -> Result<Prior<f64>, Error> {
    Prior::gamma_beta(2000.0, 1.0, 1.0)?.with_shapes(ShapeGrid::new(0.4, 5.2, 32)?, 2.0, 3.0)
}

/// The cost rate for a known H(`age`) = e^`log_hazard`, by the trapezoid rule in ln(−ln(t/`age`)).
fn known_rate(shape: f64, log_hazard: f64, age: f64, [new, failure, interest]: [f64; 3]) -> f64 {
    // Nothing is left of the integrands beyond H = 60 + 3/β, or beyond δt = 150.
    let end = (((60.0 + 3.0 / shape).ln() - log_hazard) / shape)
        .min((150.0 / (interest * age)).ln())
        .min(0.0);
    let (mut length, mut failures) = (0.0, 0.0);
    for point in -140..320 {
        let s = 0.025 * f64::from(point);
        let depth = (s - (-s).exp()).exp();
        let (log, weight) = (end - depth, 0.025 * depth * (1.0 + (-s).exp()));
        let (t, hazard) = (age * log.exp(), (log_hazard + shape * log).exp());
        let alive = weight * (-interest * t - hazard).exp();
        length += alive * t;
        failures += alive * shape * hazard;
    }
    let survival = (-interest * age - log_hazard.exp()).exp();
    (new * (survival + failures) + failure * failures) / length
}

/// Its mean over `belief`, by the trapezoid rule in ln α with a fine step.
fn mean_rate(belief: &Belief<f64, 32>, age: f64, terms: [f64; 3]) -> f64 {
    let cells = belief.cells().filter(|cell| cell.probability() > 1e-25);
    let rates = cells.map(|cell| {
        let shape = cell.shape();
        let log_mean = cell.expected_failures().ln() + shape * (age / belief.reference_age()).ln();
        let rate = |log| known_rate(shape, log_mean + log, age, terms);
        let Some(a) = belief.strength() else {
            return cell.probability() * rate(0.0);
        };
        let (step, power) = (0.3 / (a + 1.0 / shape + 1.0).sqrt(), a + 1.0 / shape);
        let (mut log, flawless) = (((power + 8.0 * power.sqrt() + 30.0) / a).ln(), rate(-800.0));
        let (mut sum, mut term) = (flawless, 0.0);
        while log > 0.0 || term > 1e-13 * sum {
            let density = (a * (a.ln() + log - log.exp()) - libm::lgamma(a)).exp();
            term = step * density * (rate(log) - flawless);
            (sum, log) = (sum + term, log - step);
        }
        cell.probability() * sum
    });
    rates.sum()
}

#[test]
fn a_constant_hazard_has_a_closed_form() -> Outcome {
    // C = (replacement + failure)·λ + replacement·(λ + δ)/(e^((λ + δ)T) − 1).
    for rate in [0.0, 1e-12, 0.05, 1e9] {
        let discount = Discount::new(rate, 100.0)?;
        let advisor = known(
            250.0,
            1.0,
            Policy::for_part(3.0, 8.0)?.with_discount(discount),
        )?;
        let belief = advisor.belief()?;
        let planner = Planner::new(&belief, advisor.policy())?;
        let fading = 0.004 + (1.0f64 + rate).ln() / 100.0;
        for age in [0.001, 70.0, 900.0, 1e7] {
            let want = 11.0 * 0.004 + 3.0 * fading / (fading * age).exp_m1();
            assert_close(
                planner.evaluate(&Schedule::replace_at(age)?)?.cost_rate(),
                want,
                1e-9,
            );
        }
        let plan = planner.best()?;
        assert_eq!((plan.replace_at_age(), plan.saving()), (None, Some(0.0)));
    }
    Ok(())
}

#[test]
fn running_to_failure_under_a_weak_prior_has_a_closed_form() -> Outcome {
    // The mean of 1/life is Γ(a + 1/β) / (Γ(a)·Γ(1 + 1/β)·a^(1/β)) for a mean rate of 1.
    for (shape, a) in [(0.3, 0.5), (1.0, 1.0), (2.5, 0.2), (4.0, 30.0)] {
        let belief =
            Belief::<f64, 1>::from_cells(ShapeGrid::point(shape)?, 1.0, Some(a), [(1.0, 1.0)])?;
        let policy = Policy::for_part(1.0, 4.0)?.with_max_age(1e18)?;
        let (s, gamma) = (1.0 / shape, libm::lgamma);
        let want = 5.0 * (gamma(a + s) - gamma(a) - gamma(1.0 + s) - s * f64::ln(a)).exp();
        let plan = Planner::new(&belief, &policy)?.best()?;
        assert_close(plan.run_to_failure_cost_rate().unwrap(), want, 3e-8);
    }
    Ok(())
}

fn check_rates(total: u64) {
    let mut worst = 0.0f64;
    for seed in 0..total {
        let dice = &mut Dice::new(seed);
        let case = PartCase::new(dice);
        let advisor = case.advisor(|x| x).unwrap();
        let Ok(belief) = advisor.belief() else {
            continue;
        };
        let planner = Planner::new(&belief, advisor.policy()).unwrap();
        let age = case.life * dice.size(0.03, 30.0);
        let got = planner
            .evaluate(&Schedule::replace_at(age).unwrap())
            .unwrap();
        let mut errors = vec![got.cost_rate() / mean_rate(&belief, age, case.money()) - 1.0];
        errors.extend(
            got.downtime_rate()
                .map(|got| got / mean_rate(&belief, age, case.time()) - 1.0),
        );
        for error in errors {
            assert!(error.abs() < 1e-7, "seed {seed}: off by {error:e}");
            worst = worst.max(error.abs());
        }
    }
    println!("worst error of a rate {worst:.1e}");
}

#[test]
fn rates_match_plain_integration() {
    check_rates(12);
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn many_rates_match_plain_integration() {
    check_rates(cases(300));
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn no_age_beats_the_plan() {
    let (mut replaced, mut kept) = (0, 0);
    for seed in 0..cases(150) {
        let advisor = PartCase::new(&mut Dice::new(seed)).advisor(|x| x).unwrap();
        let Ok(belief) = advisor.belief() else {
            continue;
        };
        let planner = Planner::new(&belief, advisor.policy()).unwrap();
        let plan = planner.best().unwrap();
        // Lower is better.
        let score = |age: f64| {
            let rates = planner
                .evaluate(&Schedule::replace_at(age).unwrap())
                .unwrap();
            plan.value_of(&rates).map_or(rates.cost_rate(), f64::recip)
        };
        let (own, last) = (score(plan.schedule().age()), score(plan.max_age()));
        assert_close(plan.value().map_or(plan.cost_rate(), f64::recip), own, 1e-7);
        let allowed = if plan.replace_at_age().is_some() {
            assert!(own < 0.9991 * last, "seed {seed}: it saves too little");
            replaced += 1;
            1e-7
        } else {
            kept += 1;
            1.002e-3
        };
        let near = [0.999, 1.001].map(|factor| factor * plan.schedule().age());
        let everywhere = (0..150).map(|step| plan.max_age() * 0.9f64.powi(step));
        for age in everywhere.chain(near).filter(|&age| age <= plan.max_age()) {
            let gain = own / score(age) - 1.0;
            assert!(
                gain < allowed,
                "seed {seed}: age {age} is better by {gain:e}"
            );
        }
    }
    assert!(replaced > 30 && kept > 10, "{replaced} {kept}");
}

#[test]
fn the_later_of_two_dips_is_found() -> Outcome {
    // Either the part wears out sharply near age 1, or gently and much later.
    let grid = ShapeGrid::new(0.0, 12.0, 2)?;
    let cells = [(0.9, 1e-6), (0.1, 1.0)];
    let belief = Belief::<f64, 2>::from_cells(grid, 1.0, None, cells)?;
    let best_age = |failure| {
        let policy = Policy::for_part(1.0, failure)?.with_max_age(1e4)?;
        Ok::<_, Error>(Planner::new(&belief, &policy)?.best()?.schedule().age())
    };
    assert!((0.5..0.7).contains(&best_age(100.0)?));
    assert!((40.0..60.0).contains(&best_age(5.0)?));
    Ok(())
}

#[test]
fn an_f32_plan_for_a_part_loses_under_a_tenth_of_a_percent_or_is_refused() {
    let total = cases(200);
    let (mut compared, mut refused, mut worst) = (0, 0, [0.0f64; 3]);
    for seed in 0..total {
        let case = PartCase::new(&mut Dice::new(seed));
        let exact = case.advisor(|x| x).unwrap();
        let Ok(belief) = exact.belief() else { continue };
        let plan = match case
            .advisor(|x| x as f32)
            .and_then(|advisor| advisor.advice())
        {
            Ok(advice) => *advice.plan(),
            Err(error) => {
                assert_eq!(error, Error::Precision, "seed {seed}");
                println!("seed {seed}: refused");
                refused += 1;
                continue;
            }
        };
        let planner = Planner::new(&belief, exact.policy()).unwrap();
        let (best, age) = (planner.best().unwrap(), f64::from(plan.schedule().age()));
        let rates = planner
            .evaluate(&Schedule::replace_at(age).unwrap())
            .unwrap();
        let loss = match best.value().zip(best.value_of(&rates)) {
            Some((best, own)) => 1.0 - own / best,
            None => rates.cost_rate() / best.cost_rate() - 1.0,
        };
        let chance = f64::from(plan.failure_probability().unwrap());
        let errors = [
            loss,
            (f64::from(plan.cost_rate()) / rates.cost_rate() - 1.0).abs(),
            (chance - belief.failure_probability(age).unwrap()).abs(),
        ];
        assert!(
            errors.iter().all(|&error| error < 1e-3),
            "seed {seed}: {errors:?}"
        );
        worst = [0, 1, 2].map(|index| worst[index].max(errors[index]));
        compared += 1;
    }
    let [loss, rate, chance] = worst;
    println!(
        "{compared} compared, {refused} refused by f32 alone; worst loss {loss:.1e}, worst error of \
         the cost rate {rate:.1e}, and of the chance of failure {chance:.1e}"
    );
    assert!(compared > total * 4 / 5 && refused <= total / 50);
}

#[test]
fn a_failure_ends_the_life_of_a_part() -> Outcome {
    let mut advisor = Advisor::<f64, 32>::new(seal()?, Policy::for_part(102.0, 462.0)?)?;
    for age in [1894.0, 1039.0, 1873.0, 1888.0] {
        advisor.record(Event::Failure(age))?;
    }
    advisor.record(Event::Age(300.0))?;
    let advice = advisor.advice()?;
    assert_eq!(
        (advice.failures(), advice.age(), advice.action()),
        (4, 300.0, Action::Replace)
    );
    // From a separate implementation, which allows 3% in the age and 0.5% in the rates.
    assert_close(advice.due_age().unwrap(), 912.2, 0.01);
    assert_close(advice.cost_rate(), 0.179908, 1e-4);
    assert_close(
        advice.plan().run_to_failure_cost_rate().unwrap(),
        0.340655,
        1e-4,
    );

    let forecast = advisor.forecast(1e4)?;
    assert!(forecast.failure_probability() > 0.99);
    assert_eq!(forecast.expected_failures(), forecast.failure_probability());
    assert_eq!(
        advisor.record(Event::Maintenance(400.0)),
        Err(Error::NoRestoration)
    );
    Ok(())
}

#[test]
fn the_chance_of_failing_first_is_the_distribution_of_the_life() -> Outcome {
    let plan = *known(1000.0, 2.73, Policy::for_part(118.0, 400.0)?)?
        .advice()?
        .plan();
    let hazard = (plan.replace_at_age().unwrap() / 1000.0).powf(2.73);
    assert_close(
        plan.failure_probability().unwrap(),
        1.0 - (-hazard).exp(),
        1e-12,
    );
    let repaired = *known(1000.0, 2.73, Policy::new(Costs::new(118.0, 400.0)?))?
        .advice()?
        .plan();
    assert_eq!(
        (repaired.failure_probability(), repaired.saving()),
        (None, None)
    );
    Ok(())
}

#[test]
fn what_a_part_cannot_have_is_refused_with_the_reason() -> Outcome {
    let part = Policy::for_part(100.0, 400.0)?;
    let downtime = Downtime::new(1.0, 9.0, 0.5)?.with_replacement_extending_cycle(true);
    for (policy, reason) in [
        (
            part.with_warranty(Warranty::minimal_repair(10.0)?),
            "[warranty]",
        ),
        (
            part.with_maintenance(Maintenance::new(1.0, 1.0, 3)?),
            "[maintenance]",
        ),
        (part.with_downtime(downtime), "running time"),
    ] {
        let error = known(1000.0, 2.0, policy)
            .and_then(|advisor| advisor.advice())
            .unwrap_err();
        assert!(error.to_string().contains(reason), "{error}");
        assert_eq!(
            Settings::of(&seal()?, &policy)
                .policy()
                .unwrap_err()
                .to_string(),
            error.to_string()
        );
    }
    let mut settings = Settings::of(&seal()?, &part);
    settings.set(Key::RepairCost, Value::Number(0.0))?;
    assert_eq!(settings.policy(), Ok(part));
    settings.set(Key::RepairCost, Value::Number(5.0))?;
    let refusal = Err(Error::Conflict(Key::RepairCost, Key::OnFailure));
    assert_eq!(settings.policy().map(drop), refusal);

    let belief = known(1000.0, 2.0, part)?.belief()?;
    let planner = Planner::new(&belief, &part)?;
    let maintained = Schedule::replace_at(500.0)?.with_periods(2)?;
    assert_eq!(
        planner.evaluate(&maintained),
        Err(Error::ImpossibleSchedule)
    );
    assert_eq!(planner.with_repair_cost(&|_| 1.0).best().map(drop), refusal);
    Ok(())
}
