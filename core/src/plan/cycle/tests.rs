//! The derivatives that steer the search. A wrong one would only slow it down, or miss a dip.

use super::{Cycle, Terms};
use crate::numeric::Jet;
use crate::{Advisor, Costs, Error, Maintenance, Policy, Prior, ShapeGrid, Warranty};

/// Calls `check` on a cycle of `periods` after a warranty of `length`, with shapes up to `max`.
fn with_cycle(
    max: f64,
    length: f64,
    restoration: f64,
    periods: u32,
    check: impl Fn(&Cycle<'_, f64>),
) -> Result<(), Error> {
    let prior =
        Prior::gamma_beta(1.0, 2.0, 3.0)?.with_shapes(ShapeGrid::new(0.2, max, 9)?, 1.0, 1.0)?;
    let (costs, warranty) = (
        Costs::new(9.0, 1.0)?.with_repair_per_age(1.0)?,
        Warranty::minimal_repair(length)?,
    );
    let maintenance = Maintenance::new(1.0, restoration, 8)?;
    let belief = Advisor::<f64, 9>::new(prior, Policy::new(costs))?.belief()?;
    let policy = crate::Policy::new(costs)
        .with_warranty(warranty)
        .with_maintenance(maintenance);
    let terms = Terms::new(&belief, &policy, 100.0, crate::numeric::Pause::NONE)?;
    check(&Cycle {
        terms: &terms,
        phase: &terms.phase(0),
        periods,
    });
    Ok(())
}

#[test]
fn slopes_and_curvatures_match_finite_differences() -> Result<(), Error> {
    for (length, restoration, periods) in [
        (0.0, 1.0, 1),
        (0.4, 1.0, 1),
        (0.0, 1.0, 3),
        (0.4, 1.0, 4),
        (0.4, 0.6, 4),
    ] {
        with_cycle(4.0, length, restoration, periods, |cycle| {
            let (speed, step) = (0.7, 1e-4);
            let at = |period| cycle.cost().amount(&cycle.wear(Jet::line(period, speed)));
            let [left, here, right] = [-step, 0.0, step].map(|shift| at(0.3 + speed * shift));
            let slope = (right.value - left.value) / (2.0 * step);
            let curvature = (right.value - 2.0 * here.value + left.value) / (step * step);
            assert!(
                (here.slope / slope - 1.0).abs() < 1e-6
                    && (here.curvature / curvature - 1.0).abs() < 1e-5
            );
            if length > 0.0 {
                let start = cycle
                    .cost()
                    .amount(&cycle.wear_at_start(speed * f64::from(periods)));
                let near = at(1e-9);
                assert!(
                    (start.slope / near.slope - 1.0).abs() < 1e-6
                        && (start.curvature / near.curvature - 1.0).abs() < 1e-6
                );
            }
        })?;
    }
    Ok(())
}

#[test]
fn only_partial_restoration_after_a_warranty_with_low_shapes_needs_the_scan() -> Result<(), Error> {
    for (max, length, restoration, periods, bends_once) in [
        (2.3, 0.1, 0.9, 2, false),
        (2.3, 0.1, 0.9, 1, true),
        (2.3, 0.1, 1.0, 2, true),
        (2.3, 0.0, 0.9, 2, true),
        (2.3, 2.0, 0.9, 2, true),
        (1.9, 50.0, 0.9, 2, false),
    ] {
        with_cycle(max, length, restoration, periods, |cycle| {
            assert_eq!(cycle.bends_once(), bends_once)
        })?;
    }
    Ok(())
}
