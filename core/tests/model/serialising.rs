//! Serialised values come back the same, and are validated on the way in.

use serde_json::{Value, from_str, from_value, json, to_value};
use wearout_core::{Advisor, Evidence, Policy, Prior, Settings, Weibull};

use crate::random::{Case, Dice};

#[test]
fn an_advisor_comes_back_the_same_from_json_and_postcard() {
    for seed in 0..300 {
        let dice = &mut Dice::new(seed);
        let life = dice.size(1e-3, 1e9);
        let case = Case::new(dice, life, 1000.0);
        let advisor = case.advisor(&case.log(dice, 30), |x| x as f32).unwrap();
        let mut buffer = [0; 1024];
        let bytes = postcard::to_slice(&advisor, &mut buffer).unwrap();
        assert_eq!(
            postcard::from_bytes::<Advisor<f32, 32>>(bytes).unwrap(),
            advisor
        );
        assert_eq!(
            from_value::<Advisor<f32, 32>>(to_value(&advisor).unwrap()).unwrap(),
            advisor
        );
        assert_eq!(
            from_value::<Prior<f32>>(to_value(advisor.prior()).unwrap()).unwrap(),
            *advisor.prior()
        );
        assert_eq!(
            from_value::<Policy<f32>>(to_value(advisor.policy()).unwrap()).unwrap(),
            *advisor.policy()
        );
    }
}

#[test]
fn deserialising_validates_as_the_constructors_do() {
    let policy = |text| from_str::<Policy<f64>>(text).unwrap_err().to_string();
    assert!(
        policy(r#"{"costs.replacement": 5, "costs.repair": -1}"#)
            .contains("costs.repair is negative")
    );
    assert!(policy(r#"{"costs.replacement": 5}"#).contains("costs.repair is missing"));
    assert!(policy(r#"{"costs.repair": 5, "costs.repair": 6}"#).contains("duplicate"));
    assert!(policy(r#"{"costs.repare": 5}"#).contains("unknown"));
    assert!(policy(r#"{"prior.kind": "known"}"#).contains("prior.kind"));
    assert!(
        from_str::<Prior<f64>>(r#"{"prior.kind": "non-informative", "prior.shape_min": 9}"#)
            .is_err()
    );
    assert!(from_str::<Weibull<f64>>(r#"{"scale": 0, "shape": 2}"#).is_err());
    assert_eq!(
        from_str::<Weibull<f64>>(r#"{"scale": 3, "shape": 2}"#).unwrap(),
        Weibull::new(3.0, 2.0).unwrap()
    );
    // One entry: the kind of prior, with a word that does not exist; and a key that does not.
    let three = 3f32.to_le_bytes();
    for key in [1, 200] {
        assert!(postcard::from_bytes::<Settings<f32>>(&[&[1, key][..], &three].concat()).is_err());
    }
}

/// Version 1 of an advisor: a failure at 1, a maintenance at 2 and an age of 3, at shape 3.
fn stored() -> Value {
    json!({
        "settings": {
            "prior.kind": "non-informative", "prior.shape_min": 2.5, "prior.shape_max": 3.5, "prior.cells": 1,
            "costs.replacement": 50, "costs.repair": 8,
            "maintenance.cost": 1, "maintenance.restoration": 0.5, "maintenance.max_periods": 4
        },
        "evidence": { "v1": {
            "shape_min": 2.5, "shape_max": 3.5, "restoration": [0.5, 0.0], "maintained": true,
            "failures": 1, "oldest_age": 3.0, "log_ages": [-(4f64.ln()), 0.0],
            "exposures": [[0.125, 0.0]], "reliefs": [[0.0, 0.0]],
            "age": 3.0, "open_from": 2.0, "maintained_at": 2.0, "restored_to": 1.0, "lifts": [0.75]
        } }
    })
}

#[test]
fn version_1_opens_with_its_meaning() {
    let advisor: Advisor<f64, 1> = from_value(stored()).unwrap();
    let sums = advisor.evidence().likelihood(1.0).unwrap().next().unwrap();
    // 2³ before the maintenance; then 2³ − 1³ of ageing, and a lift of 3·2² − 3·1² for one unit.
    crate::assert_close(sums.exposure(), 8.0 + 7.0 + 9.0, 1e-12);
    crate::assert_close(sums.log_hazard(), 3f64.ln(), 1e-12);
}

#[test]
fn evidence_whose_parts_do_not_fit_is_refused() {
    let damage = json!([
        {"shape_min": 4.0}, {"restoration": null}, {"restoration": [1.5, 0.0]}, {"maintained": false},
        {"failures": 0}, {"oldest_age": 2.9}, {"log_ages": [0.5, 0.0]}, {"log_ages": [-101.0, 0.0]},
        {"exposures": []}, {"exposures": [[-0.1, 0.0]]}, {"exposures": [[0.1, 0.1]]}, {"exposures": [[1e30, 0.0]]},
        {"exposures": [[0.1, 0.0], [0.1, 0.0], [0.1, 0.0]]}, {"reliefs": []}, {"reliefs": [[-1e30, 0.0]]},
        {"age": 1.9}, {"open_from": 1.9}, {"maintained_at": 0.0, "restored_to": 0.0}, {"restored_to": 2.1},
        {"restored_to": -0.1}, {"lifts": []}, {"lifts": [-0.1]}, {"lifts": [1e30]}, {"surprise": 1},
        {"maintained": false, "maintained_at": 0.0, "restored_to": 0.0, "lifts": []},
        {"maintained_at": 0.0, "restored_to": 0.0, "lifts": [], "open_from": 0.0, "age": 0.0, "oldest_age": 0.0},
    ]);
    for changes in damage.as_array().unwrap() {
        let mut evidence = stored()["evidence"].take();
        evidence["v1"]
            .as_object_mut()
            .unwrap()
            .extend(changes.as_object().unwrap().clone());
        assert!(
            from_value::<Evidence<f64, 2>>(evidence).is_err(),
            "{changes}"
        );
    }
}
