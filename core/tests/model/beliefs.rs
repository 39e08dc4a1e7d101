//! Priors, evidence and beliefs against closed forms.

use wearout_core::{
    Advisor, Belief, Costs, Error, Event, Evidence, Policy, Prior, ShapeGrid, Weibull,
};

use crate::{Outcome, assert_close};

/// c, d, and the logarithm of each eighth's probability under Beta(c, d), from mpmath.
#[rustfmt::skip]
const BETA_CELLS: [(f64, f64, [f64; 8]); 6] = [
    (2.0, 3.0, [-2.5401138435, -1.6990271832, -1.5164831322, -1.5784295394, -1.8270426322, -2.2943185738, -3.1303803609, -4.9504703367]),
    (0.5, 0.7, [-1.2521108835, -2.0851942098, -2.2993673104, -2.4095213128, -2.4602743601, -2.4590006100, -2.3850913046, -1.9905277364]),
    (1e-06, 0.001, [-0.0010014447, -13.9824165527, -14.3482751545, -14.4888141217, -14.4890692777, -14.3490790633, -13.9839372726, -6.9107008259]),
    (0.01, 40.0, [-0.0000085150, -11.6748183358, -18.4528912880, -26.1189243317, -35.3146201598, -47.0336538783, -63.4265200731, -91.3004926225]),
    (300.0, 7.5, [-595.0764811927, -388.1301786235, -267.6699377514, -182.8070082056, -117.7191926683, -65.6284444425, -23.7957103568, -0.0000000000]),
    (5000.0, 4000.0, [-4754.0072912828, -1904.5313204833, -605.9664881522, -58.9596849882, -0.0000000000, -94.1898827405, -805.4673738225, -2807.7987027318]),
];

fn advisor<const CELLS: usize>(
    prior: Prior<f64>,
    events: &[Event<f64>],
) -> Result<Advisor<f64, CELLS>, Error> {
    let mut advisor = Advisor::new(prior, Policy::new(Costs::new(10.0, 1.0)?))?;
    events.iter().try_for_each(|&event| advisor.record(event))?;
    Ok(advisor)
}

#[test]
fn beta_weights_are_right_far_into_the_tails() -> Outcome {
    for (c, d, wanted) in BETA_CELLS {
        let wide =
            Prior::gamma_beta(1.0, 1.0, 1.0)?.with_shapes(ShapeGrid::new(1.0, 3.0, 8)?, c, d)?;
        let narrow = Prior::gamma_beta(1.0, 1.0, 1.0)?.with_shapes(
            ShapeGrid::new(1.0, 3.0, 8)?,
            c as f32,
            d as f32,
        )?;
        let wide: Vec<f64> = wide.log_weights().collect::<Result<_, _>>()?;
        let narrow: Vec<f64> = narrow
            .log_weights()
            .map(|w| w.map(f64::from))
            .collect::<Result<_, _>>()?;
        for (got, tolerance) in [(wide, 1e-7), (narrow, 3e-3)] {
            let peak = got.iter().copied().fold(f64::MIN, f64::max);
            let total = peak
                + got
                    .iter()
                    .map(|weight| (weight - peak).exp())
                    .sum::<f64>()
                    .ln();
            for (got, want) in got.iter().zip(wanted) {
                assert!(
                    (got - total - want).abs() <= tolerance,
                    "Beta({c}, {d}): {} for {want}",
                    got - total
                );
            }
        }
    }
    Ok(())
}

#[test]
fn the_weibull_process() -> Outcome {
    let process = Weibull::new(100.0, 2.5)?;
    assert_close(process.cumulative_hazard(400.0)?, 32.0, 1e-14);
    assert_close(process.hazard(400.0)?, 0.2, 1e-14);
    assert_close(process.survival(100.0)?, (-1f64).exp(), 1e-14);
    assert_eq!(
        (
            process.hazard(0.0)?,
            process.cumulative_hazard(0.0)?,
            process.survival(0.0)?
        ),
        (0.0, 0.0, 1.0)
    );
    assert_eq!(Weibull::new(4.0, 1.0)?.hazard(0.0), Ok(0.25));
    assert_eq!(Weibull::new(4.0, 0.5)?.hazard(0.0), Err(Error::Precision));
    let steep = Weibull::new(1.0f32, 10.0)?;
    assert_eq!(
        (steep.cumulative_hazard(1e9), steep.survival(1e9)),
        (Err(Error::Precision), Ok(0.0))
    );
    Ok(())
}

/// One unit seen on (0, u) gives the shape a Gamma(n, Σ ln(u/t)) distribution.
#[test]
fn the_non_informative_posterior_is_the_closed_form() -> Outcome {
    let ages = [310.0, 720.0, 1150.0, 1400.0, 1810.0, 1900.0];
    let events: Vec<_> = ages
        .map(Event::Failure)
        .into_iter()
        .chain([Event::Age(2000.0)])
        .collect();
    let belief = advisor::<2000>(
        Prior::non_informative(ShapeGrid::new(0.01, 20.01, 2000)?)?,
        &events,
    )?
    .belief()?;
    let rate: f64 = ages.iter().map(|age| (2000.0 / age).ln()).sum();
    assert_close(belief.shape_mean(), 6.0 / rate, 1e-5);
    // P(Gamma(6, rate) > 1) is the chance of fewer than 6 Poisson events.
    let terms = (1..6).scan(1.0, |term, k| {
        *term *= rate / f64::from(k);
        Some(*term)
    });
    assert_close(
        belief.wear_out_probability(),
        (-rate).exp() * (1.0 + terms.sum::<f64>()),
        1e-4,
    );
    assert_close(belief.expected_failures(2000.0)?, 6.0, 1e-10);
    assert_close(
        belief.cells().map(|cell| cell.probability()).sum(),
        1.0,
        1e-12,
    );
    Ok(())
}

/// With one cell, the rate is gamma and the next failures are negative binomial.
#[test]
fn one_cell_is_the_conjugate_update_on_either_side_of_the_reference_age() -> Outcome {
    let events = [
        Event::Start(10.0),
        Event::Failure(15.0),
        Event::Age(20.0),
        Event::Start(30.0),
        Event::Failure(40.0),
    ];
    for reference in [5.0, 500.0] {
        let prior = Prior::gamma_beta(reference, 4.0, 3.0)?.with_shapes(
            ShapeGrid::new(1.5, 2.5, 1)?,
            2.0,
            2.0,
        )?;
        let advisor = advisor::<1>(prior, &events)?;
        let rate = 0.75 * reference * reference + (400.0 - 100.0) + (1600.0 - 900.0);
        assert_close(
            advisor.belief()?.expected_failures(10.0)?,
            5.0 / rate * 100.0,
            1e-12,
        );
        let forecast = advisor.forecast(10.0)?;
        assert_close(forecast.expected_failures(), 5.0 / rate * 900.0, 1e-12);
        assert_close(
            forecast.failure_probability(),
            1.0 - (1.0 + 900.0 / rate).powi(-5),
            1e-12,
        );
        assert_eq!(advisor.belief()?.strength(), Some(5.0));
    }
    Ok(())
}

#[test]
fn a_known_prior_learns_nothing() -> Outcome {
    let advisor = advisor::<1>(
        Prior::known(Weibull::new(10.0, 2.0)?),
        &[Event::Failure(1.0), Event::Failure(2.0)],
    )?;
    let forecast = advisor.forecast(8.0)?;
    assert_close(forecast.expected_failures(), 0.96, 1e-12);
    assert_close(
        forecast.failure_probability(),
        1.0 - (-0.96f64).exp(),
        1e-12,
    );
    assert_eq!(
        (advisor.advice()?.failures(), advisor.belief()?.strength()),
        (2, None)
    );
    Ok(())
}

#[test]
fn a_cell_at_shape_1_does_not_count_as_wear_out() -> Outcome {
    for (min, max, cells, above) in [
        (0.5, 5.5, 5, 0.8),
        (0.05, 1.35, 13, 3.0 / 13.0),
        (0.2, 1.0, 4, 0.0),
    ] {
        let prior = Prior::gamma_beta(1.0, 1.0, 1.0)?.with_shapes(
            ShapeGrid::new(min, max, cells)?,
            1.0,
            1.0,
        )?;
        assert_close(
            advisor::<13>(prior, &[])?.advice()?.wear_out_probability(),
            above,
            1e-12,
        );
    }
    Ok(())
}

#[test]
fn a_short_stretch_at_a_great_age_keeps_its_digits_in_f32() -> Outcome {
    let mut evidence = Evidence::<f32, 8>::new(ShapeGrid::new(0.5, 4.5, 8)?)?;
    evidence.record(Event::Start(1_000_000.0))?;
    evidence.record(Event::Failure(1_000_001.0))?;
    for cell in evidence.likelihood(1e6)? {
        let shape = f64::from(cell.shape());
        assert_close(cell.exposure().into(), 1.000_001f64.powf(shape) - 1.0, 1e-5);
        assert!((f64::from(cell.log_hazard()) - shape.ln()).abs() < 1e-5);
    }
    Ok(())
}

/// Rounded to `f32`, the oldest age reaches the next power of two, and so the next scale.
#[test]
fn evidence_converts_across_a_change_of_scale() -> Outcome {
    let mut evidence = Evidence::<f64, 1>::new(ShapeGrid::point(3.0)?)?;
    evidence.record(Event::Failure(1.0))?;
    evidence.record(Event::Replacement(4.0 - 1e-12))?;
    let cell = evidence
        .convert::<f32, 1>()?
        .likelihood(1.0)?
        .next()
        .unwrap();
    assert_close(cell.exposure().into(), 64.0, 1e-6);
    assert_close(cell.log_hazard().into(), 3f64.ln(), 1e-6);
    Ok(())
}

#[test]
fn a_belief_from_cells_is_their_mixture() -> Outcome {
    let grid = ShapeGrid::new(0.5, 3.5, 3)?;
    let belief =
        Belief::<f64, 4>::from_cells(grid, 10.0, None, [(1.0, 2.0), (0.0, f64::NAN), (3.0, 4.0)])?;
    assert_close(
        belief.expected_failures(20.0)?,
        0.25 * 2.0 * 2.0 + 0.75 * 4.0 * 8.0,
        1e-12,
    );
    assert_close(belief.shape_mean(), 2.5, 1e-12);
    assert_close(belief.wear_out_probability(), 0.75, 1e-12);
    assert_eq!((belief.reference_age(), belief.strength()), (10.0, None));
    assert_close(
        belief.cells().last().unwrap().expected_failures(),
        4.0,
        1e-12,
    );

    let refused = |cells: &[(f64, f64)]| {
        Belief::<f64, 4>::from_cells(grid, 10.0, Some(2.0), cells.iter().copied())
    };
    let good = (1.0, 1.0);
    for last in [
        (-1.0, 1.0),
        (f64::INFINITY, 1.0),
        (1.0, 0.0),
        (1.0, -1.0),
        (1.0, f64::INFINITY),
    ] {
        assert_eq!(refused(&[good, good, last]), Err(Error::Inconsistent));
    }
    for cells in [&[good; 2][..], &[good; 4], &[(0.0, 1.0); 3]] {
        assert_eq!(refused(cells), Err(Error::Inconsistent));
    }
    assert_eq!(
        Belief::<f64, 2>::from_cells(grid, 10.0, None, [good; 3]),
        Err(Error::TooManyCells)
    );
    Ok(())
}
