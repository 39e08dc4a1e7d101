//! Plans and advice against closed forms and a separate implementation.

use wearout_core::{
    Action, Advisor, Costs, Downtime, Error, Event, Extension, Key, Maintenance, Plan, Planner,
    Policy, Prior, Schedule, ShapeGrid, Warranty, Weibull,
};

use crate::{Outcome, assert_close};

pub(crate) fn known(scale: f64, shape: f64, policy: Policy<f64>) -> Result<Advisor<f64, 1>, Error> {
    Advisor::new(Prior::known(Weibull::new(scale, shape)?), policy)
}

fn plan(scale: f64, shape: f64, policy: Policy<f64>) -> Result<Plan<f64>, Error> {
    Ok(*known(scale, shape, policy)?.advice()?.plan())
}

#[test]
fn known_parameters_give_the_textbook_age() -> Outcome {
    for (shape, ratio) in [
        (1.5, 100.0),
        (2.5, 0.2),
        (1.02, 1.0),
        (50.0, 1e-9),
        (3.0, 1e5),
    ] {
        let plan = plan(100.0, shape, Policy::new(Costs::new(7.0 * ratio, 7.0)?))?;
        let age = 100.0 * (ratio / (shape - 1.0)).powf(1.0 / shape);
        assert_close(plan.replace_at_age().unwrap(), age, 1e-9);
        assert_close(
            plan.cost_rate(),
            7.0 * ratio * shape / (shape - 1.0) / age,
            1e-12,
        );
    }
    Ok(())
}

#[test]
fn without_wear_out_or_a_cost_of_failure_the_answer_is_to_keep_running() -> Outcome {
    for (shape, repair) in [(0.8, 8.0), (1.0, 8.0), (3.0, 0.0)] {
        let advice = known(100.0, shape, Policy::new(Costs::new(50.0, repair)?))?.advice()?;
        assert_eq!(
            (advice.action(), advice.due_age(), advice.time_left()),
            (Action::Run, None, None)
        );
        assert_eq!(
            (advice.plan().replace_at_age(), advice.plan().max_age()),
            (None, 10_000.0)
        );
        assert!(!advice.is_due_within(f64::INFINITY));
        assert_close(
            advice.cost_rate(),
            (50.0 + repair * 100f64.powf(shape)) / 10_000.0,
            1e-12,
        );
    }
    Ok(())
}

#[test]
fn the_latest_age_binds_and_defaults_to_a_hundred_times_the_longest() -> Outcome {
    let policy = Policy::new(Costs::new(50.0, 8.0)?);
    // Close enough for the last step in `f32` to land beyond it.
    let near = Policy::new(Costs::new(50.0f32, 8.0)?).with_max_age(249.9)?;
    let near = Advisor::<f32, 1>::new(Prior::known(Weibull::new(100.0, 2.0)?), near)?.advice()?;
    assert_eq!(near.due_age(), None);
    let capped = plan(100.0, 2.0, policy.with_max_age(249.999)?)?;
    assert_eq!(
        (capped.replace_at_age(), capped.schedule().age()),
        (None, 249.999)
    );
    assert_close(
        plan(100.0, 2.0, policy.with_max_age(250.001)?)?
            .replace_at_age()
            .unwrap(),
        250.0,
        1e-9,
    );

    let warranty =
        Warranty::minimal_repair(200.0)?.with_extension(Extension::bought(2, 50.0, 0.0)?);
    let mut advisor = known(100.0, 2.0, policy.with_warranty(warranty))?;
    assert_eq!(advisor.advice()?.plan().max_age(), 30_000.0);
    advisor.record(Event::Replacement(400.0))?;
    assert_eq!(advisor.advice()?.plan().max_age(), 40_000.0);
    Ok(())
}

#[test]
fn extensions_stop_at_the_latest_age() -> Outcome {
    let with = |extension, age| {
        let warranty = Warranty::minimal_repair(0.1)?.with_extension(extension);
        plan(
            1.0,
            2.0,
            Policy::new(Costs::new(1.0, 500.0)?)
                .with_warranty(warranty)
                .with_max_age(age)?,
        )
    };
    // 0.1 + 2 × 0.1 is above 0.3 by a rounding.
    assert_eq!(with(Extension::up_to(9, 0.1, 0.0)?, 0.3)?.extensions(), 2);
    assert_eq!(
        with(Extension::bought(3, 0.1, 0.0)?, 0.39),
        Err(Error::WarrantyPastMaxAge)
    );
    Ok(())
}

/// Past the warranty the rate first rises, so the start competes with whatever comes after the peak.
#[test]
fn a_falling_hazard_after_a_warranty_has_two_candidates() -> Outcome {
    let policy = Policy::new(Costs::new(1.0, 4.0)?).with_warranty(Warranty::minimal_repair(1.0)?);
    let early = plan(1.0, 0.5, policy.with_max_age(8.9)?)?;
    assert_eq!(
        (
            early.replace_at_age(),
            early.period_length(),
            early.cost_rate()
        ),
        (Some(1.0), 0.0, 1.0)
    );
    let late = plan(1.0, 0.5, policy.with_max_age(9.1)?)?;
    assert_eq!(late.replace_at_age(), None);
    assert_close(late.cost_rate(), (4.0 * 9.1f64.sqrt() - 3.0) / 9.1, 1e-12);
    Ok(())
}

#[test]
fn the_higher_of_two_peaks_of_value_is_found() -> Outcome {
    for (weight, age) in [(0.48, 19.81452293), (0.52, 0.1009360691)] {
        let policy =
            Policy::new(Costs::new(400.0, 1.0)?).with_downtime(Downtime::new(0.001, 0.1, weight)?);
        let plan = plan(1.0, 2.0, policy)?;
        assert_close(plan.replace_at_age().unwrap(), age, 1e-7);
        assert_close(plan.value().unwrap(), 0.5248222383, 1e-9);
    }
    Ok(())
}

#[test]
fn a_replacement_can_extend_the_cycle() -> Outcome {
    let downtime = Downtime::new(30.0, 10.0, 1.0)?.with_replacement_extending_cycle(true);
    let plan = plan(
        10.0,
        2.0,
        Policy::new(Costs::new(1.0, 1.0)?).with_downtime(downtime),
    )?;
    // (30 + t²/10)/(t + 30) is least where t² + 60t = 300.
    let age = 1200f64.sqrt() - 30.0;
    assert_close(plan.replace_at_age().unwrap(), age, 1e-9);
    assert_close(plan.downtime_rate().unwrap(), age / 5.0, 1e-9);
    Ok(())
}

#[test]
fn a_life_of_no_length_is_not_advised() -> Outcome {
    // Two hours of repairs for each hour of running: standing still for ever is less downtime.
    let with = |weight| {
        let downtime = Downtime::new(1.0, 2.0, weight)?.with_replacement_extending_cycle(true);
        plan(
            1.0,
            1.0,
            Policy::new(Costs::new(1.0, 1.0)?).with_downtime(downtime),
        )
    };
    assert_close(
        with(0.2)?.value().unwrap(),
        0.8 + 0.2 * 101.0 / 201.0,
        1e-12,
    );
    assert_eq!(
        with(0.9),
        Err(Error::Conflict(
            Key::ReplacementExtendsCycle,
            Key::RepairDowntime
        ))
    );
    Ok(())
}

/// From a separate implementation, which integrates the renewing warranty numerically.
#[test]
fn every_part_together_after_a_log_with_maintenance() -> Outcome {
    let prior =
        Prior::gamma_beta(1.0, 0.7, 2.1)?.with_shapes(ShapeGrid::new(0.5, 5.5, 20)?, 4.0, 2.0)?;
    let warranty = Warranty::pro_rata_replacement(0.2, 0.3)?
        .with_repair_cost(2.0)?
        .with_failure_cost(1.5)?;
    let policy = Policy::new(Costs::new(60.0, 3.0)?.with_failure(1.5)?)
        .with_warranty(warranty)
        .with_maintenance(Maintenance::new(2.0, 0.9, 8)?);
    let mut advisor = Advisor::<f64, 20>::new(prior, policy)?;
    assert_close(advisor.advice()?.cost_rate(), 43.73666652, 1e-9);
    let (fail, maintain) = (Event::Failure, Event::Maintenance);
    let first = [
        fail(0.55),
        maintain(0.6),
        fail(1.05),
        fail(1.18),
        maintain(1.2),
        fail(1.41),
        fail(1.66),
        fail(1.72),
        fail(1.79),
    ];
    let second = [
        Event::Replacement(1.8),
        maintain(0.5),
        fail(0.93),
        Event::Age(1.0),
    ];
    first
        .into_iter()
        .chain(second)
        .try_for_each(|event| advisor.record(event))?;
    let advice = advisor.advice()?;
    assert_eq!(
        (advice.plan().periods(), advice.plan().is_at_max_periods()),
        (5, false)
    );
    assert_close(advice.plan().period_length(), 0.3073470712, 1e-7);
    assert_close(advice.cost_rate(), 48.87389567, 1e-9);
    assert_close(advice.shape_mean(), 4.038098038, 1e-9);
    Ok(())
}

#[test]
fn a_renewing_warranty_that_never_ends_is_refused() -> Outcome {
    // One cell at shape 2 with b = 1: R = 1/(1 − r²) − 1, and J = ∫ (1/(1 − r² + t²) − 1) dt.
    let prior =
        Prior::gamma_beta(1.0, 1.0, 1.0)?.with_shapes(ShapeGrid::new(1.5, 2.5, 1)?, 1.0, 1.0)?;
    let rate = |length: f64| {
        let warranty = Warranty::free_replacement(length, 0.0)?.with_failure_cost(2.0)?;
        let policy = Policy::new(Costs::new(5.0, 1.0)?).with_warranty(warranty);
        let belief = Advisor::<f64, 1>::new(prior, policy)?.belief()?;
        Planner::new(&belief, &policy)?
            .evaluate(&Schedule::replace_at(length)?)
            .map(|rates| rates.cost_rate())
    };
    let gap = (1.0f64 - 0.9999 * 0.9999).sqrt();
    assert_close(
        rate(0.9999)?,
        (5.0 + 2.0 * (gap.powi(-2) - 1.0)) / ((0.9999 / gap).atan() / gap),
        1e-10,
    );
    for length in [0.999_999_9, 1.0, 1.5] {
        assert_eq!(rate(length), Err(Error::EndlessWarranty));
    }
    Ok(())
}

#[test]
fn maintenance_that_does_nothing_is_not_advised_even_when_free() -> Outcome {
    let policy =
        Policy::new(Costs::new(50.0, 8.0)?).with_maintenance(Maintenance::new(0.0, 0.9, 8)?);
    // At shape 2 the hazard rises as fast at every age.
    for shape in [0.7, 1.0, 2.0] {
        assert_eq!(plan(1.0, shape, policy)?.periods(), 1);
    }
    assert!(plan(1.0, 3.0, policy)?.is_at_max_periods());
    Ok(())
}

#[test]
fn a_unit_is_led_through_its_maintenances_to_its_replacement() -> Outcome {
    let policy = Policy::new(Costs::new(50.0, 8.0)?)
        .with_warranty(Warranty::minimal_repair(0.5)?)
        .with_maintenance(Maintenance::new(0.1, 1.0, 3)?);
    let mut advisor = known(1.0, 4.0, policy)?;
    let (period, mut late) = (advisor.advice()?.plan().period_length(), advisor.clone());
    // Inside the warranty it does not count.
    advisor.record(Event::Maintenance(0.3))?;
    for (step, action) in [
        (1.0, Action::Maintain),
        (2.0, Action::Maintain),
        (3.0, Action::Replace),
    ] {
        let advice = advisor.advice()?;
        assert_eq!(advice.action(), action);
        assert_close(advice.due_age().unwrap(), 0.5 + step * period, 1e-12);
        assert_close(
            advice.time_left().unwrap(),
            0.5 + step * period - advice.age(),
            1e-12,
        );
        advisor.record(Event::Maintenance(0.5 + step * period))?;
    }

    late.record(Event::Age(0.5 + 2.4 * period))?;
    assert_eq!(late.advice()?.action(), Action::Maintain);
    assert_close(late.advice()?.time_left().unwrap(), -1.4 * period, 1e-12);
    assert!(
        late.advice()?.is_due_within(-1.3 * period) && !late.advice()?.is_due_within(-1.5 * period)
    );
    late.record(Event::Age(0.5 + 2.6 * period))?;
    assert_eq!(late.advice()?.action(), Action::Replace);

    // With no replacement advised, maintenance goes on.
    let mut kept = known(1.0, 4.0, policy.with_max_age(0.8)?)?;
    kept.record(Event::Maintenance(9.0))?;
    assert_eq!(kept.advice()?.action(), Action::Maintain);
    assert_close(
        kept.advice()?.time_left().unwrap(),
        kept.advice()?.plan().period_length(),
        1e-12,
    );
    Ok(())
}

#[test]
fn break_even_counts_the_owners_share_and_at_least_one_extension() -> Outcome {
    let costs = Costs::new(50.0, 8.0)?.with_failure(2.0)?;
    let warranty = Warranty::minimal_repair(10.0)?
        .with_repair_cost(1.0)?
        .with_failure_cost(3.0)?;
    let break_even = |warranty, count| {
        let policy = Policy::new(costs).with_warranty(warranty);
        Planner::new(&known(10.0, 2.0, policy)?.belief()?, &policy)?.extension_break_even(count)
    };
    assert_eq!(break_even(warranty, 1)?, None);
    for (count, failures) in [(0, 3.0), (1, 3.0), (2, 8.0)] {
        let extended = warranty.with_extension(Extension::up_to(5, 10.0, 1.0)?);
        assert_close(break_even(extended, count)?.unwrap(), 6.0 * failures, 1e-12);
    }
    Ok(())
}

#[test]
fn a_schedule_that_the_policy_cannot_follow_is_refused() -> Outcome {
    let plain = Policy::new(Costs::new(50.0, 8.0)?);
    let belief = known(1.0, 2.0, plain)?.belief()?;
    let covered = plain.with_warranty(Warranty::minimal_repair(2.0)?);
    for (policy, schedule) in [
        (plain, Schedule::replace_at(0.0)?),
        (covered, Schedule::replace_at(1.9)?),
        (covered, Schedule::replace_at(3.0)?.with_extensions(1)?),
        (covered, Schedule::replace_at(3.0)?.with_periods(2)?),
    ] {
        assert_eq!(
            Planner::new(&belief, &policy)?.evaluate(&schedule),
            Err(Error::ImpossibleSchedule)
        );
    }
    Ok(())
}
