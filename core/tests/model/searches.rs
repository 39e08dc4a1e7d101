//! The two public searches.

use wearout_core::{SearchError, bisect, golden_section};

#[test]
fn bisection_meets_its_tolerance_in_either_direction() {
    for sign in [1.0, -1.0] {
        let mut calls = 0;
        let f = |x: f64| {
            calls += 1;
            sign * (x.cos() - x)
        };
        let root = bisect(f, -1.0, 1.0, 1e-6).unwrap();
        assert!((root - 0.739_085_133_215).abs() <= 1e-6);
        assert_eq!(calls, 22);
    }
}

#[test]
fn bisection_takes_exact_roots_jumps_and_no_tolerance() {
    for root in [1.0, 2.0, 3.0] {
        assert_eq!(bisect(|x: f32| x - root, 1.0, 3.0, 0.3), Ok(root));
    }
    let jump = bisect(
        |x: f32| if x < 1.3 { f32::NEG_INFINITY } else { 1.0 },
        1.0,
        3.0,
        0.0,
    )
    .unwrap();
    assert!((jump - 1.3).abs() <= f32::EPSILON);
}

#[test]
fn bisection_says_why_it_failed() {
    assert_eq!(
        bisect(|x: f64| x * x + 1.0, -1.0, 1.0, 1e-6),
        Err(SearchError::NoBracket)
    );
    assert_eq!(
        bisect(|x: f64| -x, 1.0, 2.0, 1e-6),
        Err(SearchError::NoBracket)
    );
    assert_eq!(
        bisect(|x: f64| x - 1e-200, 0.0, 1.0, 0.0),
        Err(SearchError::NotConverged)
    );
    assert_eq!(
        bisect(f64::ln, -1.0, 2.0, 1e-6),
        Err(SearchError::NotANumber)
    );
    assert_eq!(
        bisect(|x: f64| x / x.abs(), -1.0, 1.0, 1e-6),
        Err(SearchError::NotANumber)
    );
}

#[test]
fn golden_section_meets_its_tolerance_inside_and_at_the_ends() {
    for least in [-2.0, -0.7, 0.1, 2.4, 3.0] {
        let mut calls = 0;
        let f = |x: f64| {
            calls += 1;
            (x - least).abs()
        };
        assert!((golden_section(f, -2.0, 3.0, 1e-9).unwrap() - least).abs() <= 1e-9);
        assert!(calls <= 48, "{calls}");
    }
}

#[test]
fn golden_section_leaves_an_infinite_plateau_and_takes_no_tolerance() {
    let best = golden_section(
        |x: f32| {
            if x > 2.0 {
                f32::INFINITY
            } else {
                (x - 1.0).abs()
            }
        },
        0.0,
        99.0,
        0.0,
    );
    assert!((best.unwrap() - 1.0).abs() <= 2.0 * f32::EPSILON);
}

#[test]
fn golden_section_says_why_it_failed() {
    assert_eq!(
        golden_section(|x: f64| x, 0.0, 1.0, 0.0),
        Err(SearchError::NotConverged)
    );
    assert_eq!(
        golden_section(f64::sqrt, -1.0, 3.0, 1e-6),
        Err(SearchError::NotANumber)
    );
}

#[test]
fn both_refuse_a_bad_interval() {
    let (nan, max) = (f64::NAN, f64::MAX);
    for (low, high, tolerance) in [
        (1.0, -1.0, 0.1),
        (nan, 1.0, 0.1),
        (-max, max, 0.1),
        (-1.0, 1.0, -0.1),
        (-1.0, 1.0, nan),
    ] {
        assert_eq!(
            bisect(|x| x, low, high, tolerance),
            Err(SearchError::BadInterval)
        );
        assert_eq!(
            golden_section(|x| x, low, high, tolerance),
            Err(SearchError::BadInterval)
        );
    }
}
