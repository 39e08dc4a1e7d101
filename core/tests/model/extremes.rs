//! Parts and discounts at the ends of every setting's range: a finite answer, or a clear refusal.

use wearout_core::{Advisor, Error, Key, Real, Value};

use crate::random::{Case, Dice, cases};

const KEYS: [Key; 14] = [
    Key::MaxAge,
    Key::ReferenceAge,
    Key::ExpectedFailures,
    Key::Strength,
    Key::ShapeMin,
    Key::ShapeMax,
    Key::Scale,
    Key::KnownShape,
    Key::ReplacementCost,
    Key::FailureCost,
    Key::ReplacementDowntime,
    Key::RepairDowntime,
    Key::DiscountRate,
    Key::DiscountPer,
];

/// Whether it answers.
fn is_sound<F: Real + Into<f64>>(advisor: Result<Advisor<F, 32>, Error>, seed: u64) -> bool {
    let Ok(advice) = advisor.and_then(|advisor| advisor.advice()) else {
        return false;
    };
    let plan = advice.plan();
    let positive = [
        Some(plan.cost_rate()),
        plan.replace_at_age(),
        plan.downtime_rate(),
        plan.value(),
        plan.run_to_failure_cost_rate(),
    ];
    for figure in positive.into_iter().flatten().map(F::into) {
        assert!(figure > 0.0 && figure.is_finite(), "seed {seed}: {plan:?}");
    }
    let chance = plan.failure_probability().map_or(0.0, F::into);
    let is_in_range = plan.schedule().age().into() <= 1.001 * plan.max_age().into();
    assert!(
        (0.0..=1.0).contains(&chance) && is_in_range,
        "seed {seed}: {plan:?}"
    );
    true
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn parts_and_discounts_never_give_nan() {
    let (total, mut answered) = (cases(600), [0, 0]);
    for seed in 0..total {
        let dice = &mut Dice::new(seed);
        let mut case = Case::new(dice, 1.0, 10.0);
        let is_part = dice.chance(0.7);
        if is_part {
            let of_repair = |key: &Key| {
                matches!(
                    key,
                    Key::RepairCost | Key::RepairCostPerAge | Key::ReplacementExtendsCycle
                ) || key.is_in("warranty")
                    || key.is_in("maintenance")
            };
            Key::ALL
                .iter()
                .copied()
                .filter(of_repair)
                .for_each(|key| case.settings.remove(key));
            case.settings
                .set(Key::OnFailure, Value::Word("replace"))
                .unwrap();
            case.set(Key::FailureCost, dice.size(1.0, 1e4));
        }
        if !is_part || dice.chance(0.3) {
            case.set(Key::DiscountRate, 0.1);
            case.set(Key::DiscountPer, 1.0);
        }
        for key in KEYS {
            if case.number(key).is_some() && dice.chance(0.2) {
                let value = [0.0, 1e-18, 1e-6, 1e-2, 50.0, 1e6, 1e18][dice.whole(0, 6) as usize];
                // A value outside the key's range is refused, and the earlier one stays.
                let _ = case.settings.set(key, Value::Number(value));
            }
        }
        let failures = dice.whole(0, 3);
        let events = case.log(dice, failures);
        answered[0] += u64::from(is_sound(case.advisor(&events, |x| x), seed));
        answered[1] += u64::from(is_sound(case.advisor(&events, |x| x as f32), seed));
    }
    println!(
        "of {total}, f64 answers {} and f32 {}",
        answered[0], answered[1]
    );
    assert!(answered.iter().all(|&count| count > total / 2));
}
