//! What must hold for any configuration and log.

use wearout_core::{Advice, Advisor, Error, Event, Key, Planner, Schedule, Value};

use crate::random::{Case, Dice, cases, with_age};
use crate::{Outcome, assert_close};

/// Runs `check` on seeded cases that have an answer, which most must.
fn for_cases(
    count: u64,
    check: impl Fn(&mut Dice, Case, Vec<Event<f64>>, Advisor<f64, 32>) -> Outcome,
) {
    let (count, mut answered) = (cases(count), 0);
    for seed in 0..count {
        let dice = &mut Dice::new(seed);
        let case = Case::new(dice, 1000.0, 3.0);
        let failures = dice.size(0.7, 100.0) as u32;
        let events = case.log(dice, failures);
        let advisor = case.advisor(&events, |x| x).unwrap();
        if !matches!(
            advisor.advice(),
            Err(Error::NoFailureYet | Error::EndlessWarranty | Error::Conflict(..))
        ) {
            // Shown only if the check fails.
            println!("seed {seed}");
            check(dice, case, events, advisor).unwrap();
            answered += 1;
        }
    }
    assert!(answered > count * 4 / 5);
}

/// The same plan, where `other` counts time in units `factor` times shorter.
#[track_caller]
fn assert_same(advice: &Advice<f64>, other: &Advice<f64>, factor: f64) {
    let (plan, other_plan) = (advice.plan(), other.plan());
    assert_eq!(advice.failures(), other.failures());
    assert_eq!(
        (plan.extensions(), plan.periods()),
        (other_plan.extensions(), other_plan.periods())
    );
    assert_eq!(
        plan.replace_at_age().is_some(),
        other_plan.replace_at_age().is_some()
    );
    assert_close(
        other_plan.schedule().age(),
        plan.schedule().age() * factor,
        1e-7,
    );
    assert_close(other.cost_rate(), advice.cost_rate() / factor, 1e-7);
    assert_close(other.shape_mean(), advice.shape_mean(), 1e-10);
    assert_close(
        other_plan.downtime_rate().unwrap_or(1.0),
        plan.downtime_rate().unwrap_or(1.0),
        1e-7,
    );
}

#[test]
fn the_answer_does_not_depend_on_the_unit_of_time() {
    use Key::*;
    let ages = [
        MaxAge,
        ReferenceAge,
        Scale,
        WarrantyLength,
        ReplacementLength,
        RepairLength,
        ExtensionLength,
    ];
    let times = [ReplacementDowntime, RepairDowntime, MaintenanceDowntime];
    for_cases(500, |dice, mut case, events, advisor| {
        let factor = dice.size(1e-6, 1e6);
        let scalings = ages.iter().chain(&times).map(|&key| (key, factor));
        for (key, factor) in scalings.chain([(RepairCostPerAge, 1.0 / factor)]) {
            if let Some(number) = case.number(key) {
                case.set(key, number * factor);
            }
        }
        let events: Vec<_> = events
            .iter()
            .map(|&event| with_age(event, event.age() * factor))
            .collect();
        assert_same(
            &advisor.advice()?,
            &case.advisor(&events, |x| x)?.advice()?,
            factor,
        );
        Ok(())
    });
}

#[test]
fn merged_evidence_equals_evidence_gathered_in_one_run() {
    for_cases(500, |dice, case, events, whole| {
        // Each life goes to a machine of its own, which may be left running at its last age.
        let mut lives: Vec<_> = events
            .split_inclusive(|event| matches!(event, Event::Replacement(_)))
            .collect();
        let mut merged = case.advisor(lives.pop().unwrap(), |x| x)?;
        for life in lives.into_iter().rev() {
            let mut life = life.to_vec();
            if let (Some(last), true) = (life.last_mut(), dice.chance(0.5)) {
                *last = Event::Age(last.age());
            }
            merged.merge(case.advisor(&life, |x| x)?.evidence())?;
        }
        assert_same(&whole.advice()?, &merged.advice()?, 1.0);
        assert_eq!(merged.evidence().unit(), whole.evidence().unit());
        assert_close(
            merged.forecast(100.0)?.expected_failures(),
            whole.forecast(100.0)?.expected_failures(),
            1e-9,
        );
        Ok(())
    });
}

#[test]
fn checkpoints_of_age_change_nothing() {
    for_cases(100, |_, case, events, advisor| {
        let with_checkpoints = events.iter().flat_map(|&event| match event {
            Event::Start(_) => vec![event, Event::Age(event.age())],
            _ => vec![Event::Age(event.age()), event],
        });
        assert_eq!(
            case.advisor(&with_checkpoints.collect::<Vec<_>>(), |x| x)?,
            advisor
        );
        Ok(())
    });
}

#[test]
fn evidence_keeps_its_meaning_in_another_type() {
    for_cases(200, |_, _, _, advisor| {
        let there_and_back = advisor
            .evidence()
            .convert::<f32, 40>()?
            .convert::<f64, 32>()?;
        let other = Advisor::with_evidence(*advisor.prior(), *advisor.policy(), there_and_back)?;
        assert_close(
            other.belief()?.shape_mean(),
            advisor.belief()?.shape_mean(),
            1e-5,
        );
        assert_close(
            other.forecast(100.0)?.expected_failures(),
            advisor.forecast(100.0)?.expected_failures(),
            1e-4,
        );
        assert_eq!(other.evidence().failures(), advisor.evidence().failures());
        Ok(())
    });
}

#[test]
fn a_dense_scan_finds_no_better_schedule() {
    for_cases(300, |_, case, _, advisor| {
        let belief = advisor.belief()?;
        let planner = Planner::new(&belief, advisor.policy())?;
        let best = planner.best()?;
        let own = planner.evaluate(&best.schedule())?;
        assert_close(own.cost_rate(), best.cost_rate(), 1e-9);

        let whole = |key, default| case.number(key).map_or(default, |count| count as u32);
        let bought = whole(Key::ExtensionCount, 0);
        let step = case.number(Key::ExtensionLength).unwrap_or(0.0);
        let (mut least_cost, mut least_downtime) = (f64::INFINITY, f64::INFINITY);
        for extensions in bought..=whole(Key::ExtensionMaxCount, bought) {
            let start =
                best.warranty_end() + (f64::from(extensions) - f64::from(best.extensions())) * step;
            // A life of no length is all replacement, which no scan gets close enough to.
            if start == 0.0
                && case.settings.get(Key::ReplacementExtendsCycle) == Some(Value::Flag(true))
            {
                least_downtime = least_downtime.min(1.0);
            }
            let after = (0..=600).map(|i| (best.max_age() - start) * 0.965f64.powi(i));
            for after in after.chain((start > 0.0).then_some(start * 1e-14)) {
                for periods in 1..=whole(Key::MaxPeriods, 1) {
                    let schedule =
                        Schedule::replace_at(start + after)?.with_extensions(extensions)?;
                    let rates = planner.evaluate(&schedule.with_periods(periods)?)?;
                    match best.value().zip(best.value_of(&rates)) {
                        Some((best, other)) => {
                            assert!(other <= best * (1.0 + 1e-9), "{other} > {best}")
                        }
                        None => assert!(rates.cost_rate() >= best.cost_rate() * (1.0 - 1e-9)),
                    }
                    least_cost = least_cost.min(rates.cost_rate());
                    least_downtime = least_downtime.min(rates.downtime_rate().unwrap_or(0.0));
                }
            }
        }
        if let Some(weight) = case.number(Key::DowntimeWeight) {
            let downtime = weight * least_downtime / own.downtime_rate().unwrap();
            assert_close(
                best.value().unwrap(),
                (1.0 - weight) * least_cost / own.cost_rate() + downtime,
                2e-3,
            );
        }
        Ok(())
    });
}
