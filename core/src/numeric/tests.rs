//! The private routines against closed forms.

use core::cell::Cell;

use super::{Evaluation, SearchError, Sum, integrate, scan};

#[test]
fn a_sum_keeps_what_f32_drops_through_scaling_and_conversion() {
    let mut sum = Sum::<f32>::ZERO;
    [1024.0, 1e-5, 1e-5]
        .into_iter()
        .for_each(|term| sum.add(term));
    sum.scale(0.25);
    let wide = sum.convert::<f64>();
    assert!((wide.value - 256.000_005).abs() < 1e-11);
    let back = Sum {
        value: 256.0,
        rest: 5e-6f64,
    }
    .convert::<f32>();
    assert_eq!((back.value, back.rest), (256.0, 5e-6));
}

#[test]
fn a_quintic_is_integrated_exactly_in_the_first_eight_panels() {
    let calls = Cell::new(0);
    let quintic = |x: f64| {
        calls.set(calls.get() + 1);
        x * x * x * x * x
    };
    assert!((integrate(quintic, 1.0, 3.0, 1e-3).unwrap() - 728.0 / 6.0).abs() < 1e-12);
    assert_eq!(calls.get(), 40);
}

#[test]
fn an_integral_that_never_settles_is_an_error() {
    let rough = |x: f64| libm::sin(1e9 * x);
    assert_eq!(
        integrate(rough, 0.0, 1.0, 1e-12),
        Err(SearchError::NotConverged)
    );
}

/// Dips of these depths at 0.03, 1 and 30, with or without a slope.
fn deepest(depths: [f64; 3], sloped: bool, floor: f64) -> f64 {
    let f = |x: f64| {
        let (mut value, mut slope) = (0.0, 0.0);
        for (depth, centre) in depths.into_iter().zip([0.03, 1.0, 30.0]) {
            let distance = libm::log(x.max(1e-9) / centre);
            let bump = depth * libm::exp(-4.0 * distance * distance);
            (value, slope) = (value - bump, slope + bump * distance);
        }
        Evaluation {
            value,
            slope: if sloped { slope } else { f64::NAN },
            floor,
        }
    };
    scan(&f, 1e-3, 100.0).unwrap()
}

#[test]
fn the_scan_finds_the_deepest_dip_and_trusts_its_floor() {
    for (depths, best) in [
        ([1.001, 1.0, 1.0], 0.03),
        ([1.0, 1.001, 1.0], 1.0),
        ([1.0, 1.0, 1.001], 30.0),
    ] {
        assert!((deepest(depths, true, -2.0) / best - 1.0).abs() < 1e-10);
        assert!((deepest(depths, false, -2.0) / best - 1.0).abs() < 1e-7);
    }
    assert!((deepest([3.0, 2.0, 1.0], true, -1.5) - 1.0).abs() < 1e-10);
}

#[test]
fn the_scan_returns_an_end_exactly() {
    let line = |slope: f64| {
        scan(
            &|x| Evaluation {
                value: 9.0 + slope * x,
                slope,
                floor: 0.0,
            },
            0.01,
            3.0,
        )
    };
    assert_eq!((line(1.0), line(-1.0)), (Ok(0.0), Ok(3.0)));
}
