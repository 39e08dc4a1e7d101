//! `f32` against `f64`: the same plan, or a refusal.

use wearout_core::{
    Advisor, Costs, Error, Event, Plan, Planner, Policy, Prior, Schedule, ShapeGrid,
};

use crate::random::{Case, Dice, cases};
use crate::{Outcome, assert_close};

/// What following the `f32` plan loses under the `f64` belief, as a share of the cost or the value,
/// and how far off its own cost rate is.
pub(crate) fn loss(exact: &Advisor<f64, 32>, plan: &Plan<f32>) -> Result<(f64, f64), Error> {
    let belief = exact.belief()?;
    let planner = Planner::new(&belief, exact.policy())?;
    let best = planner.best()?;
    // Rounding can put a replacement at the warranty's end a hair inside the warranty.
    let age = f64::from(plan.schedule().age()) * (1.0 + 3e-7);
    let schedule = Schedule::replace_at(age)?.with_periods(plan.periods())?;
    let rates = planner.evaluate(&schedule.with_extensions(plan.extensions())?)?;
    let loss = match best.value().zip(best.value_of(&rates)) {
        Some((best, own)) => 1.0 - own / best,
        None => rates.cost_rate() / best.cost_rate() - 1.0,
    };
    Ok((
        loss.abs(),
        (f64::from(plan.cost_rate()) / rates.cost_rate() - 1.0).abs(),
    ))
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn an_f32_plan_costs_within_a_hundredth_of_a_percent_or_is_refused() {
    let total = cases(2000);
    let (mut compared, mut refused, mut fewest_refused, mut worst) =
        (0, 0, u32::MAX, (0.0f64, 0.0f64));
    for seed in 0..total {
        let dice = &mut Dice::new(seed);
        let life = dice.size(1e-3, 1e9);
        let case = Case::new(dice, life, 1000.0);
        let failures = match seed % 200 {
            0 => 1_000_000,
            1..=4 => dice.size(1e4, 1e6) as u32,
            _ => dice.size(0.8, 1e4) as u32,
        };
        let events = case.log(dice, failures);
        let exact = case.advisor(&events, |x| x).unwrap();
        let narrow = case
            .advisor(&events, |x| x as f32)
            .and_then(|advisor| advisor.advice());
        match (exact.advice(), narrow) {
            (Ok(_), Ok(advice)) => {
                let (loss, misstated) = loss(&exact, advice.plan()).unwrap();
                assert!(loss <= 1e-4, "seed {seed}: the plan loses {loss:e}");
                assert!(
                    misstated <= 1e-3,
                    "seed {seed}: the cost rate is off by {misstated:e}"
                );
                worst = (worst.0.max(loss), worst.1.max(misstated));
                compared += 1;
            }
            (Ok(_), Err(error)) => {
                assert!(
                    matches!(error, Error::Precision | Error::EndlessWarranty),
                    "seed {seed}: {error}"
                );
                (refused, fewest_refused) = (refused + 1, fewest_refused.min(failures));
                println!("seed {seed}: refused with {failures} failures: {error:?}");
            }
            (Err(error), narrow) => {
                assert!(
                    matches!(
                        error,
                        Error::NoFailureYet | Error::EndlessWarranty | Error::Conflict(..)
                    ),
                    "seed {seed}: {error}"
                );
                assert!(narrow.is_err(), "seed {seed}: only f32 answers");
            }
        }
    }
    println!(
        "{compared} compared, {refused} refused by f32 alone; worst loss {:.1e}, worst error of the cost rate {:.1e}",
        worst.0, worst.1
    );
    assert!(compared > total * 4 / 5 && refused < total / 50);
}

/// Two coarse cells that nearly tie under a million failures are more than `f32` can weigh.
#[test]
fn a_near_tie_under_a_million_failures_is_refused() -> Outcome {
    let prior = Prior::non_informative(ShapeGrid::new(1.5, 3.5, 2)?)?;
    let mut advisor = Advisor::<f32, 2>::new(prior, Policy::new(Costs::new(10.0, 1.0)?))?;
    // Shapes 2 and 3 are equally likely where ln(3/2) + ln t = 0.
    advisor.record(Event::Failure(2.0 / 3.0))?;
    advisor.record(Event::Replacement(1.0))?;
    for doublings in 1..=20 {
        advisor.merge(&advisor.evidence().clone())?;
        // The bound on rounding passes 0.2% of the shape at 32,000 failures.
        assert_eq!(advisor.advice().is_ok(), doublings <= 14, "{doublings}");
    }
    assert_eq!(advisor.advice(), Err(Error::Precision));
    Ok(())
}

/// A high shape too unlikely for `f32` still ends the life, if the search goes far enough out.
#[test]
fn a_dropped_cell_that_could_decide_is_refused() -> Outcome {
    let mut case = Case::new(&mut Dice::new(0), 1.0, 1.0);
    let prior =
        Prior::gamma_beta(1.0, 1.0, 1.0)?.with_shapes(ShapeGrid::new(0.0, 3.6, 2)?, 1.0, 110.0)?;
    let policy = Policy::new(Costs::new(10.0, 1.0)?);
    case.settings = wearout_core::Settings::of(&prior, &policy);
    assert!(case.advisor(&[], |x| x as f32)?.advice().is_ok());

    case.settings = wearout_core::Settings::of(&prior, &policy.with_max_age(1e18)?);
    assert_eq!(
        case.advisor(&[], |x| x as f32)?.advice(),
        Err(Error::Precision)
    );
    Ok(())
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn a_million_equal_lives_add_up_in_f32() -> Outcome {
    let mut evidence = wearout_core::Evidence::<f32, 1>::new(ShapeGrid::point(2.0)?)?;
    for _ in 0..1_000_000 {
        evidence.record(Event::Failure(0.3))?;
        evidence.record(Event::Replacement(0.7))?;
    }
    let sums = evidence.likelihood(1.0)?.next().unwrap();
    assert_close(sums.exposure().into(), 1e6 * 0.49, 5e-7);
    assert_close(sums.log_hazard().into(), 1e6 * 0.6f64.ln(), 5e-7);
    Ok(())
}
