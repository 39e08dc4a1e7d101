//! Named constructors put each number where its name says, and getters give it back.

use wearout_core::named::{
    DowntimeTerms, ExtensionOffer, Guess, MaintenanceTerms, Prices, ReplacementTerms, ShapeGuess,
    WeibullParameters,
};
use wearout_core::{
    Costs, Downtime, Error, Extension, Maintenance, Policy, Prior, Schedule, Settings, ShapeGrid,
    Value, Warranty, Weibull,
};

use crate::Outcome;

/// The settings as `name=value`, with a space between two.
fn listed(prior: &Prior<f64>, policy: &Policy<f64>) -> String {
    let settings = Settings::of(prior, policy);
    let pairs = settings.iter().map(|(key, value)| match value {
        Value::Number(number) => format!("{key}={number}"),
        Value::Flag(flag) => format!("{key}={flag}"),
        Value::Word(word) => format!("{key}={word}"),
        other => panic!("{key} is {other:?}"),
    });
    pairs.collect::<Vec<_>>().join(" ")
}

#[test]
fn each_named_number_becomes_the_setting_of_that_name() -> Outcome {
    let guess = Guess {
        reference_age: 1.0,
        expected_failures: 2.0,
        strength: 3.0,
    };
    let shapes = ShapeGuess {
        grid: ShapeGrid::new(4.0, 5.0, 8)?,
        shape_c: 6.0,
        shape_d: 7.0,
    };
    let prior = Prior::from_guess(guess)?.with_shape_guess(shapes)?;
    let cover = ReplacementTerms {
        replacement_length: 11.0,
        repair_length: 12.0,
        pro_rata: true,
    };
    let offer = ExtensionOffer {
        length: 13.0,
        price: 14.0,
    };
    let policy = Policy::new(Costs::from_prices(Prices {
        replacement: 9.0,
        repair: 10.0,
    })?)
    .with_warranty(
        Warranty::from_replacement_terms(cover)?.with_extension(Extension::chosen_from(offer, 15)?),
    )
    .with_maintenance(Maintenance::from_terms(MaintenanceTerms {
        cost: 16.0,
        restoration: 0.17,
        max_periods: 18,
    })?)
    .with_downtime(Downtime::from_terms(DowntimeTerms {
        replacement: 19.0,
        repair: 20.0,
        weight: 0.21,
    })?);
    assert_eq!(
        listed(&prior, &policy),
        "prior.kind=gamma-beta prior.reference_age=1 prior.expected_failures=2 prior.strength=3 \
         prior.shape_min=4 prior.shape_max=5 prior.shape_c=6 prior.shape_d=7 prior.cells=8 \
         costs.replacement=9 costs.repair=10 costs.repair_per_age=0 costs.failure=0 \
         warranty.kind=replacement-repair warranty.replacement_length=11 \
         warranty.repair_length=12 warranty.pro_rata=true warranty.repair_cost=0 \
         warranty.failure_cost=0 warranty.extension.length=13 warranty.extension.price=14 \
         warranty.extension.max_count=15 maintenance.cost=16 maintenance.restoration=0.17 \
         maintenance.max_periods=18 downtime.replacement=19 downtime.repair=20 \
         downtime.maintenance=0 downtime.weight=0.21 downtime.replacement_extends_cycle=false"
    );
    assert_eq!(
        Extension::bought_from(offer, 2),
        Extension::bought(2, 13.0, 14.0)
    );
    Ok(())
}

#[test]
fn a_part_that_is_not_in_use_has_no_settings() -> Outcome {
    let process = Weibull::from_parameters(WeibullParameters {
        scale: 1.0,
        shape: 2.0,
    })?;
    assert_eq!(
        listed(&Prior::known(process), &Policy::new(Costs::new(3.0, 4.0)?)),
        "prior.kind=known prior.scale=1 prior.shape=2 costs.replacement=3 costs.repair=4 \
         costs.repair_per_age=0 costs.failure=0"
    );
    Ok(())
}

#[test]
fn a_bad_schedule_blames_no_setting() -> Outcome {
    let schedule = Schedule::replace_at(1.0_f64)?;
    assert_eq!(schedule.with_periods(0), Err(Error::SchedulePeriods));
    assert_eq!(schedule.with_periods(256), Err(Error::SchedulePeriods));
    assert_eq!(
        schedule.with_extensions(256),
        Err(Error::ScheduleExtensions)
    );
    assert_eq!(
        schedule.with_periods(255)?.with_extensions(255)?.periods(),
        255
    );
    Ok(())
}
