//! Prints `name: number` lines of instruction counts and stack use, through semihosting.
#![no_std]
#![no_main]

mod direct;
#[path = "../../meter.rs"]
mod meter;

use cortex_m_semihosting::hprintln;
use wearout_benchmark::{Advisor, events, policy, prior, update};
use wearout_core::{Costs, Downtime, Error, Event, Maintenance, Policy, Prior, Warranty};

use direct::Direct;
use meter::{Meter, Use};

#[cortex_m_rt::entry]
fn main() -> ! {
    let meter = Meter::take();
    example(&meter)
        .and_then(|()| policies(&meter))
        .and_then(|()| hard_cases(&meter))
        .expect("an answer");
    meter::finish()
}

fn print(name: &str, used: Use) {
    hprintln!("{}.instructions: {}", name, used.instructions);
    hprintln!("{}.stack: {}", name, used.stack);
}

#[inline(never)]
fn example(meter: &Meter) -> Result<(), Error> {
    let (prior, policy) = (prior(1.0, 3.0)?, policy()?);
    let setup = meter.measure(|| Advisor::new(prior, policy));
    let (mut advisor, mut direct) = (Advisor::new(prior, policy)?, Direct::new());
    let (mut worst, mut total, mut worst_direct) = (Use::default(), 0, 0);
    for event in events() {
        let used = meter.measure(|| update(&mut advisor, event));
        let (failed, mut answer) = (matches!(event, Event::Failure(_)), (0.0, 0.0));
        let used_directly = meter.measure(|| {
            answer = direct.update(event.age().into(), failed);
            Ok::<_, Error>(())
        });
        let ((age, cost), plan) = (answer, *advisor.advice()?.plan());
        let close = |ours: f32, theirs: f64| (f64::from(ours) / theirs - 1.0).abs() < 1e-3;
        assert!(
            plan.replace_at_age().is_some_and(|ours| close(ours, age)),
            "the ages differ"
        );
        assert!(close(plan.cost_rate(), cost), "the cost rates differ");
        worst = worst.max(used);
        worst_direct = worst_direct.max(used_directly.instructions);
        total += used.instructions;
    }
    print("update", worst);
    hprintln!(
        "update.mean.instructions: {}",
        total / events().count() as u32
    );
    hprintln!("direct.instructions: {}", worst_direct);
    hprintln!("state.bytes: {}", size_of::<Advisor>());
    hprintln!(
        "state.32-cells.bytes: {}",
        size_of::<wearout_core::Advisor<f32, 32>>()
    );
    print("setup", setup);
    let used = meter.measure(|| advisor.record(Event::Age(1.0)));
    hprintln!("age-event.instructions: {}", used.instructions);

    // 16 doublings make 1.3 million failures.
    for _ in 0..16 {
        advisor.merge(&advisor.evidence().clone())?;
    }
    let used = meter.measure(|| update(&mut advisor, Event::Failure(1.5)));
    assert!(advisor.advice()?.failures() > 1_000_000);
    hprintln!("long-history.instructions: {}", used.instructions);
    Ok(())
}

/// The worst update over `events`.
#[inline(never)]
fn worst(
    meter: &Meter,
    prior: Prior<f32>,
    policy: Policy<f32>,
    events: &mut dyn Iterator<Item = Event<f32>>,
) -> Result<Use, Error> {
    let (mut advisor, mut worst) = (Advisor::new(prior, policy)?, Use::default());
    for event in events {
        let used = meter.measure(|| update(&mut advisor, event));
        worst = worst.max(used);
    }
    Ok(worst)
}

#[inline(never)]
fn policies(meter: &Meter) -> Result<(), Error> {
    let (wearing, unsure, example) = (prior(1.0, 3.0)?, prior(0.5, 5.5)?, policy()?);
    let maintained = example.with_maintenance(Maintenance::new(2.0, 1.0, 8)?);
    let renewing = Warranty::pro_rata_replacement(0.2, 0.3)?;
    let downtime = Downtime::new(0.05, 0.04, 0.3)?;
    let partial = example.with_maintenance(Maintenance::new(2.0, 0.8, 8)?);
    let mut stack = 0;
    for (name, prior, policy) in [
        ("maintenance", wearing, maintained),
        ("maintenance.partial", wearing, partial),
        ("maintenance.scan", unsure, partial),
        ("maintenance.shapes-below-1", unsure, maintained),
        (
            "maintenance.renewing",
            wearing,
            maintained.with_warranty(renewing),
        ),
        ("renewing", wearing, example.with_warranty(renewing)),
        ("downtime", wearing, example.with_downtime(downtime)),
        (
            "downtime.maintenance",
            wearing,
            maintained.with_downtime(downtime),
        ),
    ] {
        let used = worst(meter, prior, policy, &mut events())?;
        hprintln!("{}.instructions: {}", name, used.instructions);
        stack = stack.max(used.stack);
    }
    hprintln!("policies.stack: {}", stack);
    Ok(())
}

/// The worst over beliefs and costs that defeat the first guess, with late starts and new scales.
#[inline(never)]
fn hard_cases(meter: &Meter) -> Result<(), Error> {
    let mut hardest = Use::default();
    for (min, max) in [(0.1, 1.1), (0.2, 1.8), (0.2, 10.0)] {
        for repair in [0.001, 0.1, 10.0, 1000.0] {
            let warranty = Warranty::minimal_repair(0.01)?;
            let policy = Policy::new(Costs::new(50.0, repair)?).with_warranty(warranty);
            let events = [
                Event::Failure(0.02),
                Event::Start(0.3),
                Event::Failure(0.9),
                Event::Replacement(5.0),
            ];
            hardest = hardest.max(worst(
                meter,
                prior(min, max)?,
                policy,
                &mut events.into_iter(),
            )?);
        }
    }
    print("hardest", hardest);
    Ok(())
}
