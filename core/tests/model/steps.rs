//! Advice in steps, and the short cuts that make the slow policies faster.

use wearout_core::{
    Advisor, Belief, Costs, Discount, Downtime, Event, Maintenance, Planner, Policy, Prior,
    Schedule, ShapeGrid, Warranty,
};

use crate::Outcome;
use crate::random::{Case, Dice};

#[test]
fn advice_in_steps_is_the_same_to_the_last_bit() -> Outcome {
    for seed in 0..100 {
        let dice = &mut Dice::new(seed);
        let case = Case::new(dice, 1000.0, 3.0);
        let advisor = case.advisor(&case.log(dice, 10), |x| x as f32)?;
        let mut steps = 0;
        let advice = advisor.advice_in_steps(|| steps += 1);
        assert_eq!(advice, advisor.advice(), "seed {seed}");
        assert!(steps > 0 || advice.is_err(), "seed {seed}");
    }
    Ok(())
}

/// The benchmark measures how long a step is. This checks that each long loop has its pause.
#[test]
fn every_loop_that_the_settings_lengthen_has_a_pause_in_each_round() -> Outcome {
    let plain = Policy::new(Costs::new(9000.0, 1200.0)?);
    let extension = wearout_core::Extension::up_to(99, 10.0, 5.0)?;
    for (policy, least) in [
        (
            plain.with_warranty(Warranty::minimal_repair(10.0)?.with_extension(extension)),
            100,
        ),
        (
            plain.with_warranty(Warranty::free_replacement(100.0, 0.0)?),
            32,
        ),
        // Each of 2 to 20 periods is priced at least once.
        (
            plain.with_maintenance(Maintenance::new(300.0, 1.0, 20)?),
            209,
        ),
        (plain.with_discount(Discount::new(0.08, 6000.0)?), 10 * 32),
        (Policy::for_part(100.0, 450.0)?, 2 * 32),
    ] {
        let mut advisor = Advisor::<f32, 32>::new(Prior::gamma_beta(2000.0, 3.0, 2.0)?, policy)?;
        advisor.record(Event::Failure(1500.0))?;
        let mut steps = 0;
        advisor.advice_in_steps(|| steps += 1)?;
        assert!(steps >= least, "{steps} steps for {policy:?}");
    }
    Ok(())
}

/// Beliefs that are split between a falling hazard and wear-out give rates with several dips, which
/// is where the bounds that replace the scan could go wrong.
#[test]
fn no_schedule_beats_the_plan_under_a_split_belief() -> Outcome {
    let cases = std::env::var("WEAROUT_CASES").map_or(40, |count| count.parse().unwrap());
    for seed in 0..cases {
        let dice = &mut Dice::new(seed);
        let grid = ShapeGrid::new(dice.between(0.05, 0.6), dice.between(2.0, 8.0), 8)?;
        let cells: Vec<_> = (0..8)
            .map(|cell| {
                (
                    dice.size(1e-6, 1.0) + f64::from(cell == 0),
                    dice.size(0.1, 10.0),
                )
            })
            .collect();
        let belief = Belief::<f64, 8>::from_cells(grid, 1.0, None, cells)?;
        let end = dice.size(1e-3, 1.0);
        let costs =
            Costs::new(dice.size(0.1, 30.0), 1.0)?.with_repair_per_age(f64::from(seed % 3 == 0))?;
        let mut policy = Policy::new(costs)
            .with_warranty(Warranty::minimal_repair(end)?)
            .with_maintenance(Maintenance::new(
                dice.size(1e-3, 1.0),
                dice.between(0.1, 0.99),
                3,
            )?)
            .with_max_age(dice.size(2.0, 100.0))?;
        if seed % 2 == 0 {
            policy = policy.with_downtime(Downtime::new(
                dice.size(0.01, 1.0),
                0.03,
                dice.between(0.0, 1.0),
            )?);
        }
        let planner = Planner::new(&belief, &policy)?;
        let plan = planner.best()?;
        for (periods, step) in (1..=3).flat_map(|periods| (0..200).map(move |step| (periods, step)))
        {
            let age = end + (plan.max_age() - end) * 0.95_f64.powi(step);
            let rates = planner.evaluate(&Schedule::replace_at(age)?.with_periods(periods)?)?;
            let gain = match plan.value().zip(plan.value_of(&rates)) {
                Some((best, other)) => other / best,
                None => plan.cost_rate() / rates.cost_rate(),
            };
            assert!(
                gain < 1.0 + 1e-9,
                "seed {seed}: {periods} periods to {age} gain {gain}"
            );
        }
    }
    Ok(())
}
