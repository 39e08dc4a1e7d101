//! The run-in and the hold-off.

use wearout_core::Event::{Age, Failure, Maintenance, Replacement, Start};
use wearout_core::{
    Advisor, Costs, Error, Event, Evidence, FailureFilter, Key, Policy, Prior, Real, Settings,
    ShapeGrid, Value,
};

use crate::random::{Case, Dice};
use crate::{Outcome, assert_close};

fn filter<F: Real>(run_in: F, hold_off: F) -> Result<FailureFilter<F>, Error> {
    FailureFilter::NONE
        .with_run_in(run_in)?
        .with_hold_off(hold_off)
}

fn policy(run_in: f32, hold_off: f32) -> Result<Policy<f32>, Error> {
    Ok(Policy::new(Costs::new(9000.0, 1200.0)?).with_failure_filter(filter(run_in, hold_off)?))
}

fn pump(run_in: f32, hold_off: f32) -> Result<Advisor<f32, 32>, Error> {
    Advisor::new(
        Prior::gamma_beta(2000.0, 3.0, 1.0)?,
        policy(run_in, hold_off)?,
    )
}

/// Evidence at shape 2 alone.
fn gathered<F: Real>(
    filter: FailureFilter<F>,
    two: F,
    events: &[Event<F>],
) -> Result<Evidence<F, 1>, Error> {
    let mut evidence = Evidence::new(ShapeGrid::point(two)?)?;
    evidence.set_failure_filter(filter)?;
    events
        .iter()
        .try_for_each(|&event| evidence.record(event))?;
    Ok(evidence)
}

/// The expected figures come from a separate implementation in `f64`.
#[test]
fn trips_and_bursts_leave_the_advice_as_the_reference_has_it() -> Outcome {
    let first = [
        0.1, 0.11, 1844.0, 2365.0, 2582.0, 2582.01, 2582.02, 2582.4, 2582.9, 2583.25, 2610.0,
        2776.0, 3244.0, 3391.0, 3393.0,
    ];
    let second = [3.0, 1089.0, 2343.0, 2408.0, 2821.0, 2841.0, 3147.0, 3193.0];
    let mut advisor = pump(20.0, 1.0)?;
    for (failures, end) in [(&first[..], Replacement(3500.0)), (&second, Age(3460.0))] {
        failures
            .iter()
            .try_for_each(|&age| advisor.record(Failure(age)))?;
        advisor.record(end)?;
    }
    let advice = advisor.advice()?;
    assert_eq!(advice.failures(), 16);
    assert_close(advice.due_age().unwrap().into(), 2712.644213, 1e-4);
    assert_close(advice.cost_rate().into(), 5.066546198, 1e-4);
    Ok(())
}

#[test]
fn the_sums_are_those_of_the_failures_and_the_time_that_count() -> Outcome {
    let events = [
        Failure(0.0),
        // It does not count, so it starts no hold-off.
        Failure(1.5),
        Failure(2.0),
        // It is the same failure, and does not make the hold-off longer.
        Failure(2.75),
        Failure(3.0),
        // A gap in the observation does not end the hold-off.
        Start(3.25),
        Failure(3.5),
        Replacement(3.5),
        // A life that ends within the run-in adds nothing.
        Replacement(1.0),
        // The hold-off does not reach into another life.
        Failure(2.5),
        Age(4.0),
    ];
    let evidence = gathered(filter(2.0, 1.0)?, 2.0, &events)?;
    let sums = evidence.likelihood(1.0)?.next().unwrap();
    assert_eq!(evidence.failures(), 3);
    assert_close(sums.log_hazard(), f64::ln(4.0 * 6.0 * 5.0), 1e-12);
    let exposure = (9.0 - 4.0) + (3.5 * 3.5 - 3.25 * 3.25) + (16.0 - 4.0);
    assert_close(sums.exposure(), exposure, 1e-12);
    Ok(())
}

#[test]
fn a_run_in_is_a_start_in_every_life_under_any_policy() -> Outcome {
    let mut with_early_maintenance = 0;
    for seed in 0..200 {
        let dice = &mut Dice::new(seed);
        let mut case = Case::new(dice, 1000.0, 3.0);
        let (log, run_in) = (case.log(dice, 30), dice.between(1.0, 900.0));
        let mut plain = case.advisor(&[], |x| x)?;
        for &event in &log {
            if event.age() < run_in {
                plain.record(Start(event.age()))?;
                with_early_maintenance += u32::from(matches!(event, Maintenance(_)));
            } else if plain.evidence().unit().age() < run_in {
                plain.record(Start(run_in))?;
            }
            if !matches!(event, Failure(age) if age < run_in) {
                plain.record(event)?;
            }
        }
        case.set(Key::RunIn, run_in);
        let filtered = case.advisor(&log, |x| x)?;
        let (got, want) = (filtered.evidence(), plain.evidence());
        assert_eq!(
            (got.failures(), got.unit().age()),
            (want.failures(), want.unit().age())
        );
        for (got, want) in got.likelihood(1000.0)?.zip(want.likelihood(1000.0)?) {
            assert_close(got.exposure(), want.exposure(), 1e-9);
            assert_close(got.log_hazard(), want.log_hazard(), 1e-9);
        }
    }
    assert!(with_early_maintenance > 0);
    Ok(())
}

#[test]
fn failures_one_hold_off_apart_count_in_both_number_types() -> Outcome {
    for (step, counted) in [(0.1, 500), (0.099, 250)] {
        let ages = (0..500).map(|i| (2_582_300.0 + f64::from(i) * step * 1e3).round() / 1e3);
        let wide: Vec<_> = ages.clone().map(Failure).collect();
        let narrow: Vec<_> = ages.map(|age| Failure(age as f32)).collect();
        assert_eq!(gathered(filter(0.0, 0.1)?, 2.0, &wide)?.failures(), counted);
        assert_eq!(
            gathered(filter(0.0, 0.1)?, 2.0, &narrow)?.failures(),
            counted
        );
    }
    // A hold-off below the resolution of the ages still joins failures at one age.
    let twice = [Failure(1e7_f32); 2];
    assert_eq!(gathered(filter(0.0, 1e-3)?, 2.0, &twice)?.failures(), 1);
    assert_eq!(gathered(FailureFilter::NONE, 2.0, &twice)?.failures(), 2);
    Ok(())
}

#[test]
fn a_failure_that_is_left_out_still_moves_the_age() -> Outcome {
    let mut advisor = pump(20.0, 1.0)?;
    advisor.record(Failure(5.0))?;
    assert_eq!(advisor.record(Age(4.0)), Err(Error::TimeRanBackwards));
    assert_eq!(
        pump(0.0, 1.0)?.record(Failure(0.0)),
        Err(Error::DeadOnArrival)
    );
    Ok(())
}

#[test]
fn evidence_is_tied_to_its_filter_once_time_has_passed() -> Outcome {
    let mut seen = pump(20.0, 0.1)?;
    seen.record(Failure(900.0))?;
    for (run_in, hold_off) in [(0.0, 0.0), (20.0, 0.0), (21.0, 0.1)] {
        let mut other = pump(run_in, hold_off)?;
        let before = other.clone();
        assert_eq!(other.merge(seen.evidence()), Err(Error::FilterMismatch));
        assert_eq!(other, before);
        let moved =
            Advisor::with_evidence(*other.prior(), *other.policy(), seen.evidence().clone());
        assert_eq!(moved, Err(Error::FilterMismatch));
        // Evidence that has seen nothing fits any filter.
        seen.merge(other.evidence())?;
        let moved = Advisor::with_evidence(*seen.prior(), *seen.policy(), other.evidence().clone());
        assert_eq!(moved, pump(20.0, 0.1));
    }
    // A host's 0.1 is not the same number as a controller's.
    let mut host = Evidence::<f64, 32>::new(ShapeGrid::default())?;
    host.set_failure_filter(filter(20.0, 0.1)?)?;
    host.merge(&seen.evidence().convert()?)?;
    assert_eq!(host.failures(), 1);
    Ok(())
}

#[test]
fn a_hold_off_goes_on_after_a_merge_and_a_conversion() -> Outcome {
    let (mut own, mut other) = (pump(20.0, 1.0)?, pump(20.0, 1.0)?);
    own.record(Failure(900.0))?;
    other.record(Failure(950.0))?;
    own.merge(other.evidence())?;
    let mut evidence = own.evidence().convert::<f64, 32>()?;
    evidence.record(Failure(900.5))?;
    assert_eq!(evidence.failures(), 2);
    evidence.record(Failure(950.0))?;
    assert_eq!(evidence.failures(), 3);
    Ok(())
}

#[test]
fn settings_have_the_keys_only_if_the_policy_has_a_filter() -> Outcome {
    let keys = |advisor: Advisor<f32, 32>| {
        let settings = Settings::of(advisor.prior(), advisor.policy());
        assert_eq!(settings.policy().as_ref(), Ok(advisor.policy()));
        [Key::RunIn, Key::HoldOff].map(|key| settings.get(key))
    };
    assert_eq!(keys(pump(0.0, 0.0)?), [None, None]);
    assert_eq!(
        keys(pump(20.0, 0.0)?),
        [20.0, 0.0].map(|n| Some(Value::Number(n)))
    );
    Ok(())
}

#[cfg(feature = "serde")]
mod stored {
    use serde_json::{from_str, from_value, to_value};

    use super::*;

    const JSON: &str = include_str!("golden/evidence-v2.json");
    const POSTCARD: &str = include_str!("golden/evidence-v2.hex");

    /// The golden files were written from the specification, not by the code. They hold a failure
    /// at 2 and an age of 2.5, at shape 2, with a run-in of 0.5 and a hold-off of 1.
    #[test]
    fn version_2_is_what_the_docs_say_and_keeps_the_hold_off_going() -> Outcome {
        let evidence = gathered(filter(0.5, 1.0)?, 2.0_f32, &[Failure(2.0), Age(2.5)])?;
        let fields = POSTCARD
            .lines()
            .flat_map(|line| line.split('#').next().unwrap().split_whitespace());
        let bytes: Vec<u8> = fields
            .map(|byte| u8::from_str_radix(byte, 16).unwrap())
            .collect();
        assert_eq!(postcard::to_slice(&evidence, &mut [0; 128]).unwrap(), bytes);
        assert_eq!(from_str::<Evidence<f32, 1>>(JSON).unwrap(), evidence);

        let mut read: Evidence<f32, 1> = postcard::from_bytes(&bytes).unwrap();
        read.record(Failure(2.9))?;
        assert_eq!(read.failures(), 1);
        Ok(())
    }

    #[test]
    fn evidence_without_a_filter_stays_at_version_1() -> Outcome {
        let evidence = gathered(FailureFilter::NONE, 2.0_f32, &[Failure(2.0)])?;
        let stored = to_value(&evidence).unwrap();
        assert!(stored.get("v1").is_some());
        assert_eq!(from_value::<Evidence<f32, 1>>(stored).unwrap(), evidence);
        Ok(())
    }

    #[test]
    fn a_filter_that_does_not_fit_is_refused() {
        for (field, value) in [
            ("run_in", -1.0),
            ("hold_off", -1.0),
            ("hold_off", 0.0),
            ("last_failure", 2.6),
            ("last_failure", -1.0),
        ] {
            let mut stored: serde_json::Value = from_str(JSON).unwrap();
            stored["v2"][field] = value.into();
            assert!(
                from_value::<Evidence<f32, 1>>(stored).is_err(),
                "{field} = {value}"
            );
        }
    }
}
