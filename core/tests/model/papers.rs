//! The papers' tables. With `--nocapture`, these print the rows of `docs/validation.md`.

use wearout_core::{
    Advisor, Costs, Downtime, Error, Event, Extension, Planner, Policy, Prior, ShapeGrid, Warranty,
    Weibull,
};

use crate::printed::{EW, EW_LIVES, TC};
use crate::{Outcome, assert_close};

/// EW's example, with the replacement cost of 50 that its tables were computed with.
pub(crate) fn ew(repair: f64, extension: Extension<f64>) -> Result<Advisor<f64, 20>, Error> {
    let prior =
        Prior::gamma_beta(1.0, 0.7, 2.1)?.with_shapes(ShapeGrid::new(1.0, 3.0, 20)?, 2.0, 2.0)?;
    let warranty = Warranty::minimal_repair(0.5)?
        .with_failure_cost(3.0)?
        .with_extension(extension);
    Advisor::new(
        prior,
        Policy::new(Costs::new(50.0, repair)?.with_failure(3.0)?).with_warranty(warranty),
    )
}

#[test]
fn ew_tables_2_and_3() -> Outcome {
    for (table, count, repair, price, after_warranty, cost_rate) in EW {
        let plan = *ew(repair, Extension::bought(count, 0.05, price)?)?
            .advice()?
            .plan();
        let (period, cost) = (plan.period_length(), plan.cost_rate());
        println!(
            "EW {table} | {count} | {repair} | {price} | {after_warranty:.3}, {cost_rate:.6} | {period:.3}, {cost:.6}"
        );
        // The paper searched in steps of 0.002, so its cost is never below the true minimum.
        assert!((period - after_warranty).abs() <= 0.0011);
        assert!((-1e-6..=2e-5).contains(&(cost_rate - cost)));
    }
    Ok(())
}

#[test]
fn ew_table_2_has_two_best_counts_and_the_cheaper_is_chosen() -> Outcome {
    // At a repair cost of 30 the printed cost rises up to 5 extensions, and is least at 10.
    let count = |most| {
        ew(30.0, Extension::up_to(most, 0.05, 1.5)?)?
            .advice()
            .map(|a| a.plan().extensions())
    };
    assert_eq!((count(7)?, count(10)?), (0, 10));
    Ok(())
}

/// The printed figures do not follow from the paper's equations. These do, by a separate
/// implementation.
#[test]
fn ew_table_4_by_its_equations() -> Outcome {
    let mut advisor = ew(5.0, Extension::bought(3, 0.05, 1.5)?)?;
    let wanted = [
        (3.588459386, 39.12458149, 1.509350632),
        (7.133507922, 33.32477135, 1.232008375),
    ];
    for ((failures, end), (age, cost, shape)) in EW_LIVES.into_iter().zip(wanted) {
        failures
            .into_iter()
            .try_for_each(|age| advisor.record(Event::Failure(age)))?;
        advisor.record(Event::Replacement(end))?;
        let advice = advisor.advice()?;
        assert_close(advice.due_age().unwrap(), age, 1e-7);
        assert_close(advice.cost_rate(), cost, 1e-9);
        assert_close(advice.shape_mean(), shape, 1e-9);
    }
    Ok(())
}

#[test]
fn tc_tables_3_1_and_3_2() -> Outcome {
    for (table, alpha, shape, printed) in TC {
        let (repair, per_age) = if table == 1 { (1.0, 0.0) } else { (5.0, 1.0) };
        let break_even = |per_age| {
            let warranty =
                Warranty::minimal_repair(0.5)?.with_extension(Extension::bought(1, 0.5, 1.0)?);
            let policy = Policy::new(Costs::new(100.0, repair)?.with_repair_per_age(per_age)?)
                .with_warranty(warranty);
            let process = Weibull::new(alpha.powf(-1.0 / shape), shape)?;
            let belief = Advisor::<f64, 1>::new(Prior::known(process), policy)?.belief()?;
            Planner::new(&belief, &policy)?
                .extension_break_even(1)
                .map(Option::unwrap)
        };
        let ours = break_even(per_age)?;
        println!("TC 3.{table} | {alpha} | {shape} | {printed:.3} | {ours:.3}");
        let rise = shape / (shape + 1.0) * (1.0 - 0.5f64.powf(shape + 1.0));
        assert_close(
            ours,
            alpha * (repair * (1.0 - 0.5f64.powf(shape)) + per_age * rise),
            1e-12,
        );
        // The paper leaves α off the rising part, which is the same as a rise α times slower.
        assert!((break_even(per_age / alpha)? - printed).abs() <= 0.000_501);
    }
    Ok(())
}

/// NI's tables cannot be reproduced. With its inputs, the two optima have closed forms, and the
/// printed 1.558 lies outside them.
#[test]
fn ni_inputs_give_an_age_between_the_two_optima() -> Outcome {
    let age = |weight| {
        let prior = Prior::known(Weibull::new(2.1f64.powf(-1.0 / 1.75), 1.75)?);
        let policy =
            Policy::new(Costs::new(25.0, 10.0)?).with_downtime(Downtime::new(35.0, 15.0, weight)?);
        Advisor::<f64, 1>::new(prior, policy)?
            .advice()
            .map(|advice| advice.due_age().unwrap())
    };
    let optimum = |ratio: f64| (ratio / (2.1 * 0.75)).powf(1.0 / 1.75);
    assert_close(age(0.0)?, optimum(25.0 / 10.0), 1e-9);
    assert_close(age(1.0)?, optimum(35.0 / 15.0), 1e-9);
    assert_close(age(0.3)?, 1.28690084, 1e-7);
    Ok(())
}
