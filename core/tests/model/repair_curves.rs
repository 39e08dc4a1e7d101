//! Repair costs that the caller supplies.

use wearout_core::{Costs, Error, Extension, Key, Planner, Policy, Schedule, Warranty};

use crate::plans::known;
use crate::random::{Case, Dice};
use crate::{Outcome, assert_close};

#[test]
fn a_straight_line_gives_the_closed_form_for_any_policy() -> Outcome {
    let mut compared = 0;
    for seed in 0..40 {
        let dice = &mut Dice::new(seed);
        let mut case = Case::new(dice, 1000.0, 3.0);
        case.set(Key::RepairCostPerAge, 0.002);
        let advisor = case.advisor(&case.log(dice, 20), |x| x)?;
        let belief = advisor.belief()?;
        let Ok(planner) = Planner::new(&belief, advisor.policy()) else {
            continue;
        };
        let repair = case.number(Key::RepairCost).unwrap();
        let line = |age| repair + 0.002 * age;
        let curved = planner.clone().with_repair_cost(&line);
        let best = planner.best()?;
        assert_close(
            curved.evaluate(&best.schedule())?.cost_rate(),
            best.cost_rate(),
            1e-8,
        );
        assert_close(
            curved.extension_break_even(2)?.unwrap_or(1.0),
            planner.extension_break_even(2)?.unwrap_or(1.0),
            1e-8,
        );
        if seed < 8 {
            let found = curved.best()?;
            assert_close(found.schedule().age(), best.schedule().age(), 1e-4);
            assert_close(
                found.value().unwrap_or(found.cost_rate()),
                best.value().unwrap_or(best.cost_rate()),
                1e-8,
            );
        }
        compared += 1;
    }
    assert!(compared > 30);
    Ok(())
}

#[test]
fn a_curve_against_its_integral() -> Outcome {
    // With M = √t and a cost of t², the rate is (50 + t^2.5/5)/t.
    let policy = Policy::new(Costs::new(50.0, 0.0)?);
    let belief = known(1.0, 0.5, policy)?.belief()?;
    let plan = Planner::new(&belief, &policy)?
        .with_repair_cost(&|age| age * age)
        .best()?;
    let age = (250.0f64 / 1.5).powf(0.4);
    assert_close(plan.replace_at_age().unwrap(), age, 1e-5);
    assert_close(plan.cost_rate(), (50.0 + age.powf(2.5) / 5.0) / age, 1e-9);
    Ok(())
}

#[test]
fn a_jump_is_integrated_exactly_and_can_be_the_best_age() -> Outcome {
    let policy = Policy::new(Costs::new(9.0, 0.0)?);
    let belief = known(1.0, 2.0, policy)?.belief()?;
    let step = |age| if age < 2.3 { 1.0 } else { 4.0 };
    let planner = Planner::new(&belief, &policy)?.with_repair_cost(&step);
    assert_close(
        planner.evaluate(&Schedule::replace_at(3.0)?)?.cost_rate(),
        (9.0 + 5.29 + 4.0 * 3.71) / 3.0,
        1e-9,
    );
    assert_close(planner.best()?.replace_at_age().unwrap(), 2.3, 1e-8);
    Ok(())
}

#[test]
fn a_curve_that_breaks_the_rules_is_refused() -> Outcome {
    let warranty = Warranty::minimal_repair(1.0)?.with_extension(Extension::bought(0, 4.0, 1.0)?);
    let policy = Policy::new(Costs::new(9.0, 0.0)?).with_warranty(warranty);
    let belief = known(1.0, 2.0, policy)?.belief()?;
    let curves: [fn(f64) -> f64; 4] = [
        |_| -1.0,
        |_| f64::NAN,
        |age| 1.0 / age,
        |age| if (2.0..4.0).contains(&age) { 0.5 } else { 1.0 },
    ];
    for curve in &curves {
        let planner = Planner::new(&belief, &policy)?.with_repair_cost(curve);
        assert_eq!(planner.best(), Err(Error::BadRepairCost));
        assert_eq!(
            planner.evaluate(&Schedule::replace_at(5.0)?),
            Err(Error::BadRepairCost)
        );
        assert_eq!(planner.extension_break_even(1), Err(Error::BadRepairCost));
    }
    Ok(())
}
