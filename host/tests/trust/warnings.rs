//! Each warning, on both sides of its condition.

use crate::support::*;

/// The message of the warning `code`, if it is raised.
fn warning(code: &str, config: &[&str], rows: &str) -> Option<String> {
    let answer = answer(config, rows);
    let mut warnings = answer["warnings"].as_array().unwrap().iter();
    let warning = warnings.find(|warning| warning["code"] == code)?;
    Some(warning["message"].as_str().unwrap().to_owned())
}

#[track_caller]
fn assert_says(message: Option<String>, words: &str) {
    assert!(
        message.as_ref().is_some_and(|m| m.contains(words)),
        "{message:?}"
    );
}

/// The warnings of `answer`, but for `repairs-renew`. The failures of [`unit`] are perfectly even,
/// so they rightly raise that one.
fn other_warnings(answer: &serde_json::Value) -> Vec<&str> {
    let warnings = answer["warnings"].as_array().unwrap().iter();
    let codes = warnings.map(|warning| warning["code"].as_str().unwrap());
    codes.filter(|&code| code != "repairs-renew").collect()
}

fn fleet(units: u32, failures: u32, shape: f64) -> String {
    let unit = |k| {
        unit(
            &format!("U{k}"),
            failures,
            shape,
            1000.0 + f64::from(k) / 7.0,
        )
    };
    (0..units).map(unit).collect()
}

#[test]
fn a_sound_log_raises_none() {
    let prior = guess("expected_failures = 8, strength = 2");
    for prior in [OPEN, &prior] {
        let answer = answer(&[prior, COSTS], &fleet(3, 10, 2.0));
        assert_eq!(other_warnings(&answer), [""; 0]);
    }
}

#[test]
fn weak_evidence_needs_an_advised_age() {
    let rows = fleet(1, 8, 1.2);
    assert_says(
        warning("weak-evidence", &[OPEN, COSTS], &rows),
        "keep logging",
    );
    assert_eq!(
        warning("weak-evidence", &["max_age = 500", OPEN, COSTS], &rows),
        None
    );
}

#[test]
fn extrapolated_is_past_twice_the_oldest_age() {
    // The best age is 2738.6.
    let check = |rows| warning("extrapolated", &[KNOWN, COSTS], rows);
    assert_says(check("A,1369,end B,20,end"), "1369");
    assert_eq!(check("A,900,failure A,1370,replacement A,20,end"), None);
    assert_eq!(check(""), None);
}

#[test]
fn shape_at_edge_names_the_end() {
    let guess = guess("expected_failures = 20, strength = 1");
    for prior in [OPEN, &guess] {
        let check = |shape| warning("shape-at-edge", &[prior, COSTS], &fleet(2, 20, shape));
        assert_says(check(9.0), "shape_max");
        assert_says(check(0.2), "shape_min");
        assert_eq!(check(2.0), None);
    }
    // Close to the end is not against it.
    assert_eq!(
        warning("shape-at-edge", &[OPEN, COSTS], &fleet(1, 900, 0.5)),
        None
    );
    assert_eq!(warning("shape-at-edge", &[&guess, COSTS], ""), None);
    assert_eq!(
        warning("shape-at-edge", &[KNOWN, COSTS], &fleet(2, 20, 9.0)),
        None
    );
}

#[test]
fn coarse_grid_goes_away_with_the_cells_that_it_asks_for() {
    let check = |cells: u32, shape| {
        let prior = format!("prior = {{ kind = 'non-informative', cells = {cells} }}");
        warning("coarse-grid", &[&prior, COSTS], &fleet(10, 100, shape))
    };
    // The cells meet at 2.2.
    assert_says(check(8, 1.9), "prior.cells to 128");
    assert_says(check(8, 2.18), "prior.cells to 128");
    assert_eq!(check(128, 1.9), None);
    assert_eq!(warning("coarse-grid", &[KNOWN, COSTS], ""), None);
}

#[test]
fn prior_conflict_tells_the_rate_from_the_shape() {
    let check = |keys, rows: &str| warning("prior-conflict", &[&guess(keys), COSTS], rows);
    let rows = fleet(3, 10, 2.0);
    assert_says(
        check("expected_failures = 1, strength = 5", &rows),
        "expected_failures",
    );
    assert_says(
        check("expected_failures = 100, strength = 5", &rows),
        "expected_failures",
    );
    assert_says(
        check("expected_failures = 30, strength = 5", "A,1000,end"),
        "0 failures",
    );
    assert_eq!(check("expected_failures = 1, strength = 0.05", &rows), None);

    let sure = "expected_failures = 10, strength = 1, shape_c = 30, shape_d = 30";
    assert_says(check(sure, &fleet(3, 10, 1.0)), "shape_c");
    assert_says(check(sure, &fleet(3, 10, 7.0)), "shape_c");
    assert_eq!(check(sure, &fleet(3, 10, 2.6)), None);
    assert_says(
        warning("prior-conflict", &[KNOWN, COSTS], &rows),
        "prior.scale",
    );
}

#[test]
fn poor_fit_finds_a_bathtub_within_lives_and_across_them() {
    let early = |name: &str| unit(name, 15, 1.0, 50.0).replace(&format!("{name},50,end"), "");
    let bathtub = early("A") + &unit("A", 20, 6.0, 1000.0);
    assert_says(
        warning("poor-fit", &[OPEN, COSTS], &bathtub),
        "early faults",
    );

    // Ties are taken for rounding, which must not hide the failures at age 1.
    let alike = |k| {
        [1, 1, 1, 700, 800, 900, 1000]
            .map(|age| format!("U{k},{age},failure "))
            .concat()
    };
    let alike: String = (0..9)
        .map(|k| alike(k) + &format!("U{k},1100,end "))
        .collect();
    assert_says(warning("poor-fit", &[OPEN, COSTS], &alike), "early faults");

    // Each unit fails once: half of them young, and half old.
    let lifetime = |k: u32| format!("U{k},{},failure ", 1 + k + 2000 * (k % 2));
    let lifetimes: String = (0..80).map(lifetime).collect();
    assert_says(
        warning("poor-fit", &[OPEN, COSTS], &lifetimes),
        "power of age",
    );
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn units_differ_names_a_unit_that_stands_out() {
    let check = |rows: &str| warning("units-differ", &[OPEN, COSTS], rows);
    let two_kinds = fleet(10, 6, 2.0) + &fleet(10, 16, 2.0).replace('U', "V");
    assert_says(check(&two_kinds), "vary by about");
    assert_says(
        check(&(fleet(2000, 3, 2.0) + &unit("bad", 25, 2.0, 1000.0))),
        "\"bad\" had 25",
    );
    // Twice the age is four times the failures.
    assert_eq!(
        check(&(unit("A", 20, 2.0, 1000.0) + &unit("B", 80, 2.0, 2000.0))),
        None
    );
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn a_huge_log_is_forgiven_small_departures() {
    // The rates differ by 10%, and the shapes by as much; the prior is off by 3%.
    let rows = unit("A", 45_000, 1.96, 1000.0) + &unit("B", 50_000, 2.16, 1000.0);
    let prior = "prior = { kind = 'known', scale = 4.66, shape = 2 }";
    let answer = answer(&[prior, COSTS], &rows);
    assert!(answer["trust"]["one_rate"]["p_value"].as_f64().unwrap() < 1e-9);
    assert_eq!(other_warnings(&answer), [""; 0]);
}

#[test]
fn tail_driven_is_for_a_cost_that_the_steepest_shapes_make() {
    let check = |rows: &str| {
        warning(
            "tail-driven",
            &[OPEN, "costs = { replacement = 1000, repair = 1 }"],
            rows,
        )
    };
    assert_says(check(&fleet(1, 6, 1.0)), "shape_max");
    assert_eq!(check(&fleet(1, 900, 2.0)), None);
}

#[test]
fn max_periods_is_for_a_plan_at_the_limit() {
    let steep = "prior = { kind = 'known', scale = 1000, shape = 4 }";
    assert_says(
        warning("max-periods", &[steep, COSTS, MAINTENANCE], ""),
        "max_periods",
    );
    assert_eq!(
        warning("max-periods", &[KNOWN, COSTS, MAINTENANCE], ""),
        None
    );
}

#[test]
fn the_logs_own_warnings_say_where() {
    let rows = "A,0,failure A,5,end B,7,failure C,9,failure";
    assert_says(
        warning("no-end-row", &[KNOWN, COSTS], rows),
        "\"B\" and 1 other",
    );
    assert_says(warning("dead-on-arrival", &[KNOWN, COSTS], rows), "line 2");
}
