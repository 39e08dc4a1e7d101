//! The credible intervals and the near-best ages, against closed forms.

use statrs::distribution::{ContinuousCDF, Gamma};

use crate::support::*;

#[test]
fn the_shapes_interval_is_a_gammas() {
    let rows = "A,400,failure A,550,failure A,700,failure A,820,failure A,950,failure A,1000,end";
    let rate: f64 = [0.4, 0.55, 0.7, 0.82, 0.95]
        .map(|t: f64| -t.ln())
        .iter()
        .sum();
    let prior =
        "prior = { kind = 'non-informative', shape_min = 0.01, shape_max = 15, cells = 1500 }";
    let interval = &answer(&[prior, COSTS], rows)["trust"]["shape_interval"];
    // Half the 5% and 95% points of chi-square on 10 degrees of freedom.
    assert_near(&interval["low"], 0.5 * 3.940_30 / rate, 1e-4);
    assert_near(&interval["high"], 0.5 * 18.307_04 / rate, 1e-4);
}

#[test]
fn with_a_sure_shape_the_best_age_follows_the_rate() {
    for strength in [0.8, 5.0, 5000.0] {
        let keys = "shape_min = 1.9999, shape_max = 2.0001, cells = 1";
        let prior = guess(&format!(
            "expected_failures = 3, strength = {strength}, {keys}"
        ));
        let interval = &answer(&[&prior, COSTS], "")["trust"]["replace_at_age_interval"];
        let rate = Gamma::new(strength, strength / 3.0).unwrap();
        let best = |p| 1000.0 * (7.5 / rate.inverse_cdf(p)).sqrt();
        assert_near(&interval["low"], best(0.95), 0.005);
        assert_near(&interval["high"], best(0.05), 0.005);
    }
}

#[test]
fn an_end_may_be_to_keep_running() {
    let answer = answer(&[OPEN, COSTS], &unit("A", 8, 1.2, 1000.0));
    let interval = &answer["trust"]["replace_at_age_interval"];
    assert!(interval["low"].is_f64() && interval["high"].is_null());
}

#[test]
fn near_best_ages_solve_a_quadratic() {
    // At shape 2, the cost at x times the best age is (x + 1/x)/2 times the best.
    let (best, root) = (1000.0 * 7.5_f64.sqrt(), (1.01_f64.powi(2) - 1.0).sqrt());
    let trust = &answer(&[KNOWN, COSTS], "")["trust"];
    assert_near(&trust["near_best_ages"]["low"], best * (1.01 - root), 1e-7);
    assert_near(&trust["near_best_ages"]["high"], best * (1.01 + root), 1e-7);
    assert!(trust["shape_interval"].is_null() && trust["replace_at_age_interval"].is_null());

    // With all weight on a downtime in proportion to the costs, the value is the inverse of that.
    let downtime = "downtime = { replacement = 90, repair = 12, weight = 1 }";
    let ages = &answer(&[KNOWN, COSTS, downtime], "")["trust"]["near_best_ages"];
    let ratio = 1.0 / 0.99_f64;
    assert_near(
        &ages["high"],
        best * (ratio + (ratio * ratio - 1.0).sqrt()),
        1e-6,
    );
}

#[test]
fn near_best_ages_stop_at_the_warranty_and_run_on_past_the_latest_age() {
    let warranty = "warranty = { kind = 'minimal-repair', length = 5000 }";
    let ages = &answer(&[KNOWN, COSTS, warranty], "")["trust"]["near_best_ages"];
    assert_near(&ages["low"], 5000.0, 0.0);

    let steady = "prior = { kind = 'known', scale = 1000, shape = 1 }";
    let ages = &answer(&["max_age = 30000", steady, COSTS], "")["trust"]["near_best_ages"];
    assert_near(&ages["low"], 9000.0 / (1.01 * 1.5 - 1.2), 1e-7);
    assert!(ages["high"].is_null());
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn limits_far_above_the_plan_leave_the_interval_much_as_it_is() {
    let interval = |most: u32| {
        let maintenance =
            format!("maintenance = {{ cost = 3000, restoration = 0.7, max_periods = {most} }}");
        let warranty = "warranty = { kind = 'minimal-repair', length = 100, extension = { length = 50, price = 900, max_count = 3 } }";
        let mut answer = answer(
            &[OPEN, COSTS, &maintenance, warranty],
            &unit("A", 60, 2.0, 5000.0),
        );
        answer["trust"]["replace_at_age_interval"].take()
    };
    let (light, heavy) = (interval(3), interval(255));
    for end in ["low", "high"] {
        assert_near(&heavy[end], light[end].as_f64().unwrap(), 1e-9);
    }
}
