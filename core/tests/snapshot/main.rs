//! Snapshots: their bytes, the two slots, and the examples in the docs.

mod chips;
mod drivers;
mod format;
mod guide;
mod slots;

use wearout_core::{Advisor, Costs, Event, FailureFilter, Maintenance, Policy, Prior};

type Pump = Advisor<f32, 32>;
type Outcome = Result<(), wearout_core::snapshot::Error>;

fn plain() -> Policy<f32> {
    Policy::new(Costs::new(9000.0, 1200.0).unwrap())
}

fn filtered() -> Policy<f32> {
    let filter = FailureFilter::NONE
        .with_run_in(20.0)
        .and_then(|f| f.with_hold_off(1.0));
    plain().with_failure_filter(filter.unwrap())
}

fn maintained() -> Policy<f32> {
    filtered().with_maintenance(Maintenance::new(300.0, 0.8, 4).unwrap())
}

/// An advisor that has seen `events` and was never stored.
fn pump(policy: Policy<f32>, events: &[Event<f32>]) -> Pump {
    let mut advisor = Advisor::new(Prior::gamma_beta(2000.0, 3.0, 1.0).unwrap(), policy).unwrap();
    events
        .iter()
        .for_each(|&event| advisor.record(event).unwrap());
    advisor
}

/// Every kind of event, a trip in the run-in, and a repeat.
const HISTORY: [Event<f32>; 9] = [
    Event::Failure(0.5),
    Event::Failure(870.0),
    Event::Failure(870.5),
    Event::Maintenance(1000.0),
    Event::Failure(1530.0),
    Event::Start(1700.0),
    Event::Replacement(3000.0),
    Event::Age(400.0),
    Event::Maintenance(900.0),
];
