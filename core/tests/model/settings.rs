//! Settings by name.

use wearout_core::{Error, Fault, Key, Settings, Value};

use crate::Outcome;
use crate::random::{Case, Dice};

#[test]
fn a_prior_and_a_policy_describe_the_settings_that_built_them() -> Outcome {
    for seed in 0..300 {
        let given = Case::new(&mut Dice::new(seed), 1000.0, 3.0).settings;
        let described = Settings::of(&given.prior()?, &given.policy()?);
        assert!(
            given
                .iter()
                .all(|(key, value)| described.get(key) == Some(value)),
            "seed {seed}"
        );
        assert_eq!(
            (described.prior()?, described.policy()?),
            (given.prior()?, given.policy()?)
        );
    }
    Ok(())
}

#[test]
fn each_key_is_needed_or_has_its_documented_default() -> Outcome {
    use Key::*;
    let defaults = [
        (ShapeMin, 0.4),
        (ShapeMax, 5.2),
        (ShapeC, 2.0),
        (ShapeD, 3.0),
        (Cells, 32.0),
    ];
    let zeros = [
        RepairCostPerAge,
        FailureCost,
        CoveredRepairCost,
        CoveredFailureCost,
        MaintenanceDowntime,
    ];
    for seed in 0..100 {
        let given = Case::new(&mut Dice::new(seed), 1000.0, 3.0).settings;
        for (key, _) in given.iter() {
            let mut fewer = given.clone();
            fewer.remove(key);
            let default = defaults
                .iter()
                .find(|(own, _)| *own == key)
                .map(|&(_, number)| number);
            let wanted = match (key, default.or(zeros.contains(&key).then_some(0.0))) {
                (_, Some(number)) => Ok(Some(Value::Number(number))),
                (ProRata | ReplacementExtendsCycle, _) => Ok(Some(Value::Flag(false))),
                (MaxAge, _) => Ok(None),
                (ExtensionMaxCount, _) => Err(Error::Setting(ExtensionCount, Fault::Missing)),
                _ => Err(Error::Setting(key, Fault::Missing)),
            };
            let got = fewer
                .prior()
                .and_then(|prior| Ok(Settings::of(&prior, &fewer.policy()?).get(key)));
            assert_eq!(got, wanted, "{key}");
        }
    }
    Ok(())
}

#[test]
fn a_key_of_another_kind_is_a_conflict() -> Outcome {
    use Key::*;
    let prior = [
        ReferenceAge,
        ExpectedFailures,
        Strength,
        ShapeMin,
        ShapeMax,
        ShapeC,
        ShapeD,
        Cells,
        Scale,
        KnownShape,
    ];
    let exclusive = [
        (PriorKind, &prior[..]),
        (
            WarrantyKind,
            &[WarrantyLength, ReplacementLength, RepairLength],
        ),
        (ExtensionMaxCount, &[ExtensionCount]),
    ];
    for seed in 0..100 {
        let given = Case::new(&mut Dice::new(seed), 1000.0, 3.0).settings;
        for (cause, keys) in exclusive
            .into_iter()
            .filter(|(cause, _)| given.get(*cause).is_some())
        {
            for &key in keys.iter().filter(|&&key| given.get(key).is_none()) {
                let mut more = given.clone();
                more.set(key, Value::Number(1.0))?;
                assert_eq!(
                    more.prior().and(more.policy()),
                    Err(Error::Conflict(key, cause))
                );
            }
        }
    }
    Ok(())
}

#[test]
fn a_value_of_the_wrong_kind_changes_nothing() {
    let mut settings = Settings::<f32>::new();
    for (key, value) in [
        (Key::Cells, Value::Number(2.5)),
        (Key::Cells, Value::Flag(true)),
        (Key::ProRata, Value::Number(1.0)),
        (Key::PriorKind, Value::Word("minimal-repair")),
        (Key::PriorKind, Value::Number(0.0)),
        (Key::RepairCost, Value::Word("known")),
    ] {
        assert_eq!(
            settings.set(key, value),
            Err(Error::Setting(key, Fault::WrongKind))
        );
    }
    assert_eq!(settings, Settings::default());
}

#[test]
fn keys_are_found_by_name_and_section() {
    assert!(
        Key::ALL
            .iter()
            .all(|&key| Key::from_name(&key.to_string()) == Some(key))
    );
    assert_eq!(Key::from_name("costs"), None);
    let sections = ["warranty", "warranty.extension", "warranty.ext", "costs"];
    assert_eq!(
        sections.map(|section| Key::ExtensionPrice.is_in(section)),
        [true, true, false, false]
    );
}
