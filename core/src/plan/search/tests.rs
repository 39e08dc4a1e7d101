//! Table 1 of the maintenance paper, PM in `docs/validation.md`.
//!
//! The paper's warranty phase is wrong, and nothing public can make the planner use it. So this
//! test is inside the crate, where it can hand the optimiser the paper's cost and length.

extern crate std;

use super::rate::{choose, lowest};
use crate::plan::cycle::{Tariff, Terms};
use crate::{Advisor, Costs, Error, Maintenance, Policy, Prior, Warranty, Weibull};

/// Shape, replacement length, replacement cost; the cost and length of the warranty phase as the
/// paper computes them; and its printed period, number of periods and cost rate.
type Row = (f64, f64, f64, f64, f64, f64, u32, f64);

#[rustfmt::skip]
const TABLE: [Row; 27] = [
    (3.0, 0.1, 10.0, 0.642216438, 0.400084938, 0.59092, 1, 16.06664),
    (3.0, 0.1, 20.0, 0.650710197, 0.400084938, 0.85879, 1, 24.92509),
    (3.0, 0.1, 30.0, 0.659203956, 0.400084938, 0.60484, 2, 32.05306),
    (3.0, 0.15, 10.0, 0.654037748, 0.350429414, 0.61933, 1, 16.91386),
    (3.0, 0.15, 20.0, 0.682665317, 0.350429414, 0.88678, 1, 25.96299),
    (3.0, 0.15, 30.0, 0.711292886, 0.350429414, 0.62011, 2, 33.09639),
    (3.0, 0.2, 10.0, 0.676901649, 0.301353579, 0.64909, 1, 17.82547),
    (3.0, 0.2, 20.0, 0.744580618, 0.301353579, 0.91615, 1, 27.07373),
    (3.0, 0.2, 30.0, 0.812259587, 0.301353579, 0.63607, 2, 34.204),
    (4.0, 0.1, 10.0, 0.323120836, 0.400079791, 0.46387, 1, 16.11892),
    (4.0, 0.1, 20.0, 0.331099984, 0.400079791, 0.6388, 1, 26.58462),
    (4.0, 0.1, 30.0, 0.339079132, 0.400079791, 0.35542, 3, 34.3293),
    (4.0, 0.15, 10.0, 0.340612925, 0.350403397, 0.48328, 1, 17.11185),
    (4.0, 0.15, 20.0, 0.367506037, 0.350403397, 0.40519, 2, 27.86483),
    (4.0, 0.15, 30.0, 0.394399149, 0.350403397, 0.36349, 3, 35.56157),
    (4.0, 0.2, 10.0, 0.373470196, 0.301271570, 0.50389, 1, 18.21082),
    (4.0, 0.2, 20.0, 0.437048704, 0.301271570, 0.41686, 2, 29.14544),
    (4.0, 0.2, 30.0, 0.500627212, 0.301271570, 0.30886, 4, 36.80806),
    (5.0, 0.1, 10.0, 0.164688767, 0.400077337, 0.41599, 1, 15.8392),
    (5.0, 0.1, 20.0, 0.172422422, 0.400077337, 0.35161, 2, 26.81881),
    (5.0, 0.1, 30.0, 0.180156077, 0.400077337, 0.27073, 4, 34.4744),
    (5.0, 0.15, 10.0, 0.182790028, 0.350390985, 0.43066, 1, 16.87968),
    (5.0, 0.15, 20.0, 0.208855726, 0.350390985, 0.36031, 2, 28.10744),
    (5.0, 0.15, 30.0, 0.234921424, 0.350390985, 0.24298, 5, 35.69207),
    (5.0, 0.2, 10.0, 0.217492514, 0.301232448, 0.44638, 1, 18.04818),
    (5.0, 0.2, 20.0, 0.279114917, 0.301232448, 0.29215, 3, 29.38021),
    (5.0, 0.2, 30.0, 0.340737319, 0.301232448, 0.24766, 5, 36.90973),
];

#[test]
fn pm_table_1_follows_from_the_papers_warranty_phase() -> Result<(), Error> {
    for (shape, renewing, replacement, cost, length, period, periods, rate) in TABLE {
        let costs = Costs::new(replacement, 3.0)?.with_failure(1.5)?;
        let warranty = Warranty::pro_rata_replacement(renewing, 0.5 - renewing)?
            .with_repair_cost(2.0)?
            .with_failure_cost(1.5)?;
        let maintenance = Maintenance::new(2.0, 1.0, 8)?;
        let policy = Policy::new(costs)
            .with_warranty(warranty)
            .with_maintenance(maintenance);
        let advisor = Advisor::<f64, 1>::new(Prior::known(Weibull::new(1.0, shape)?), policy)?;

        let belief = advisor.belief()?;
        let policy = crate::Policy::new(costs)
            .with_warranty(warranty)
            .with_maintenance(maintenance);
        let terms = Terms::new(&belief, &policy, 100.0, crate::numeric::Pause::NONE)?;
        let found = choose(&terms, |cycle, hint| {
            let ours = cycle.cost();
            let fixed = ours.fixed - cycle.phase.cost + cost;
            lowest(
                cycle,
                &Tariff {
                    fixed,
                    length,
                    ..ours
                },
                hint,
            )
        })?;
        let ours = *advisor.advice()?.plan();
        std::println!(
            "| {shape} | {renewing} | {replacement} | {period:.5}, {periods}, {rate:.5} | {:.5}, {}, {:.5} | {:.5}, {}, {:.5} |",
            found.period,
            found.periods,
            found.value,
            ours.period_length(),
            ours.periods(),
            ours.cost_rate(),
        );
        assert_eq!(found.periods, periods);
        // The cost rate is right as rounded. The paper's search left the period off in its last place.
        assert!((found.value - rate).abs() <= 5e-6 && (found.period - period).abs() <= 2e-5);
    }
    Ok(())
}
