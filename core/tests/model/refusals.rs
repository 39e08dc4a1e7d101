//! Bad input gets a typed error and changes nothing, and extreme input never gives NaN.

use wearout_core::{
    Advisor, Belief, Costs, Error, Event, Evidence, Fault, Key, Maintenance, Policy, Prior,
    ShapeGrid, Value, Warranty,
};

use crate::Outcome;
use crate::random::{Case, Dice, cases, with_age};

const BAD_NUMBERS: [(f32, Fault); 6] = [
    (f32::NAN, Fault::NotANumber),
    (f32::INFINITY, Fault::Infinite),
    (f32::NEG_INFINITY, Fault::Infinite),
    (-1.0, Fault::Negative),
    (1e-30, Fault::TooSmall),
    (1e30, Fault::TooLarge),
];

fn plain() -> Result<Policy<f32>, Error> {
    Costs::new(50.0, 8.0).map(Policy::new)
}

fn maintained(restoration: f32) -> Result<Policy<f32>, Error> {
    Ok(plain()?.with_maintenance(Maintenance::new(1.0, restoration, 4)?))
}

fn advisor(policy: Policy<f32>) -> Result<Advisor<f32, 32>, Error> {
    Advisor::new(Prior::gamma_beta(10.0, 1.0, 1.0)?, policy)
}

#[test]
fn a_bad_event_changes_nothing() -> Outcome {
    let mut advisor = advisor(plain()?)?;
    assert_eq!(
        advisor.record(Event::Failure(0.0)),
        Err(Error::DeadOnArrival)
    );
    advisor.record(Event::Failure(5.0))?;
    let before = advisor.clone();
    for kind in [
        Event::Failure,
        Event::Maintenance,
        Event::Replacement,
        Event::Age,
        Event::Start,
    ] {
        for (age, fault) in BAD_NUMBERS {
            assert_eq!(advisor.record(kind(age)), Err(Error::Age(fault)));
            assert_eq!(advisor.forecast(age), Err(Error::Age(fault)));
        }
        assert_eq!(advisor.record(kind(4.9)), Err(Error::TimeRanBackwards));
    }
    assert_eq!(
        advisor.record(Event::Maintenance(6.0)),
        Err(Error::NoRestoration)
    );
    assert_eq!(advisor, before);
    Ok(())
}

#[test]
fn a_bad_value_names_its_key_and_its_fault() {
    for (value, fault) in BAD_NUMBERS {
        assert_eq!(
            Costs::new(1.0, value),
            Err(Error::Setting(Key::RepairCost, fault))
        );
        assert_eq!(
            Prior::gamma_beta(1.0, 1.0, value),
            Err(Error::Setting(Key::Strength, fault))
        );
        assert_eq!(
            Warranty::free_replacement(value, 1.0),
            Err(Error::Setting(Key::ReplacementLength, fault))
        );
    }
    assert_eq!(
        Costs::new(0.0, 1.0),
        Err(Error::Setting(Key::ReplacementCost, Fault::TooSmall))
    );
    assert_eq!(
        Maintenance::new(0.0, 1.1, 1),
        Err(Error::Setting(Key::Restoration, Fault::TooLarge))
    );
    assert_eq!(
        Maintenance::new(0.0, 1.0, 0),
        Err(Error::Setting(Key::MaxPeriods, Fault::TooSmall))
    );
    assert_eq!(
        Maintenance::new(0.0, 1.0, 256),
        Err(Error::Setting(Key::MaxPeriods, Fault::TooLarge))
    );
    assert!(Maintenance::new(0.0, 1.0, 255).is_ok());
    assert_eq!(ShapeGrid::new(2.0, 2.0, 4), Err(Error::EmptyShapeRange));
    let message = Error::Setting(Key::WarrantyKind, Fault::Missing).to_string();
    assert_eq!(
        message,
        "warranty.kind is missing; give one of minimal-repair, replacement-repair"
    );
}

#[test]
fn a_prior_that_cannot_be_held_is_refused() -> Outcome {
    let prior = Prior::gamma_beta(1.0, 1.0, 1.0)?;
    assert_eq!(
        Advisor::<f32, 31>::new(prior, plain()?),
        Err(Error::TooManyCells)
    );
    let sharp = prior.with_shapes(ShapeGrid::default(), 1e9, 2.0)?;
    assert_eq!(
        Advisor::<f32, 32>::new(sharp, plain()?),
        Err(Error::Setting(Key::ShapeC, Fault::TooLarge))
    );
    assert_eq!(
        prior.with_shapes(ShapeGrid::point(2.0)?, 1.0, 1.0),
        Err(Error::EmptyShapeRange)
    );
    let from_zero = Prior::non_informative(ShapeGrid::new(0.0, 2.0, 4)?);
    assert_eq!(
        from_zero,
        Err(Error::Conflict(Key::ShapeMin, Key::PriorKind))
    );
    Ok(())
}

#[test]
fn a_non_informative_prior_waits_for_a_failure_in_observed_time() -> Outcome {
    let blank = Advisor::<f32, 32>::new(Prior::non_informative(ShapeGrid::default())?, plain()?)?;
    for (first, second) in [
        (Event::Age(5.0), Event::Failure(5.0)),
        (Event::Failure(5.0), Event::Age(6.0)),
    ] {
        let mut advisor = blank.clone();
        advisor.record(Event::Start(if first == Event::Age(5.0) {
            0.0
        } else {
            5.0
        }))?;
        advisor.record(first)?;
        assert_eq!(advisor.advice(), Err(Error::NoFailureYet));
        advisor.record(second)?;
        assert!(advisor.advice().is_ok());
    }
    Ok(())
}

#[test]
fn evidence_is_tied_to_its_grid() -> Outcome {
    let mut advisor = advisor(plain()?)?;
    let before = advisor.clone();
    for (min, max, cells) in [(0.41, 5.2, 32), (0.4, 5.21, 32), (0.4, 5.2, 31)] {
        let other = Evidence::new(ShapeGrid::new(min, max, cells)?)?;
        assert_eq!(advisor.merge(&other), Err(Error::GridMismatch));
        assert_eq!(
            Belief::new(advisor.prior(), &other),
            Err(Error::GridMismatch)
        );
        assert_eq!(
            advisor.belief()?.forecast(&other, 1.0),
            Err(Error::GridMismatch)
        );
        assert_eq!(
            Advisor::with_evidence(*advisor.prior(), plain()?, other),
            Err(Error::GridMismatch)
        );
    }
    assert_eq!(advisor, before);
    Ok(())
}

#[test]
fn evidence_is_tied_to_its_restoration_once_it_holds_a_maintenance() -> Outcome {
    let mut source = advisor(maintained(0.5)?)?;
    let later_warranty = maintained(0.5)?.with_warranty(Warranty::minimal_repair(1.0)?);
    let others = [
        (maintained(0.6)?, Error::RestorationMismatch),
        (later_warranty, Error::RestorationMismatch),
        (plain()?, Error::NoRestoration),
    ];
    let follow = |source: &Advisor<f32, 32>, policy| {
        Advisor::with_evidence(*source.prior(), policy, source.evidence().clone())
    };
    for (policy, _) in others {
        follow(&source, policy)?.merge(source.evidence())?;
    }
    source.record(Event::Maintenance(3.0))?;
    let mut heir = advisor(maintained(0.5)?)?;
    heir.merge(source.evidence())?;
    for (policy, error) in others {
        assert_eq!(follow(&heir, policy), Err(Error::RestorationMismatch));
        assert_eq!(advisor(policy)?.merge(source.evidence()), Err(error));
    }
    Ok(())
}

#[test]
fn the_count_of_failures_does_not_wrap() -> Outcome {
    let mut advisor = advisor(plain()?)?;
    for _ in 0..32 {
        advisor.merge(&advisor.evidence().clone())?;
        advisor.record(Event::Failure(1.0))?;
    }
    let before = advisor.clone();
    assert_eq!(
        advisor.record(Event::Failure(2.0)),
        Err(Error::TooManyFailures)
    );
    assert_eq!(
        advisor.merge(before.evidence()),
        Err(Error::TooManyFailures)
    );
    assert_eq!((advisor.evidence().failures(), advisor), (u32::MAX, before));
    Ok(())
}

#[test]
fn extreme_values_give_a_finite_answer_or_an_error() {
    let extremes = [0.0, 1e-18, 1e-9, 1e-3, 1.0, 50.0, 1e9, 1e18];
    let (total, mut answered) = (cases(3000), 0);
    for seed in 0..total {
        let dice = &mut Dice::new(seed);
        let mut case = Case::new(dice, 1.0, 10.0);
        let mut events = case.log(dice, 5);
        let extreme = |dice: &mut Dice| extremes[dice.whole(0, 7) as usize];
        for (key, _) in case
            .settings
            .clone()
            .iter()
            .filter(|(key, _)| *key != Key::Cells)
        {
            if dice.chance(0.15) && !matches!(key, Key::MaxPeriods | Key::ExtensionMaxCount) {
                // A refused value leaves the ordinary one in place.
                let _ = case.settings.set(key, Value::Number(extreme(dice)));
            }
        }
        for event in &mut events {
            *event = with_age(
                *event,
                if dice.chance(0.1) {
                    extreme(dice)
                } else {
                    event.age()
                },
            );
        }
        let Ok(mut advisor) = case.advisor(&[], |x| x as f32) else {
            continue;
        };
        for event in events {
            let before = advisor.clone();
            if advisor.record(with_age(event, event.age() as f32)).is_err() {
                assert_eq!(advisor, before, "seed {seed}");
            }
        }
        if let Ok(forecast) = advisor.forecast(extreme(dice) as f32) {
            assert!(
                forecast.expected_failures() >= 0.0
                    && (0.0..=1.0).contains(&forecast.failure_probability()),
                "seed {seed}"
            );
        }
        if let Ok(advice) = advisor.advice() {
            let text = format!("{advice:?}");
            assert!(
                !text.contains("NaN") && !text.contains("inf") && !text.contains(" -"),
                "seed {seed}: {text}"
            );
            assert!(
                advice.cost_rate() > 0.0 && advice.wear_out_probability() <= 1.0,
                "seed {seed}: {text}"
            );
            answered += 1;
        }
    }
    assert!(answered > total / 3, "{answered}");
}
