//! Prints the instructions of an update for a part, and of one under a discount.
//!
//! It is apart from `count`, where a second size of advisor would change what is inlined.
#![no_std]
#![no_main]

#[path = "../meter.rs"]
mod meter;

use core::hint::black_box;

use cortex_m_semihosting::hprintln;
use wearout_benchmark::{events, policy, prior};
use wearout_core::{Advisor, Discount, Downtime, Error, Event, Maintenance, Policy, Prior};

use meter::{Meter, Use};

/// Twelve lives of a seal, after a first question with no evidence.
const LIVES: [Event<f32>; 13] = [
    Event::Age(1.0),
    Event::Failure(942.0),
    Event::Failure(2063.0),
    Event::Failure(1835.0),
    Event::Failure(1420.0),
    Event::Failure(1763.0),
    Event::Failure(1421.0),
    Event::Failure(1036.0),
    Event::Replacement(2200.0),
    Event::Failure(764.0),
    Event::Replacement(2200.0),
    Event::Replacement(2200.0),
    Event::Failure(1998.0),
];

#[cortex_m_rt::entry]
fn main() -> ! {
    let meter = Meter::take();
    parts(&meter)
        .and_then(|()| discounts(&meter))
        .expect("an answer");
    meter::finish()
}

/// With the default 32 cells, and a prior that is worth one failure.
#[inline(never)]
fn parts(meter: &Meter) -> Result<(), Error> {
    let [age, failures, strength, replacement] = black_box([2000.0, 1.0, 1.0, 117.0]);
    let prior = Prior::gamma_beta(age, failures, strength)?;
    let part = |failure| Policy::for_part(replacement, black_box(failure));
    let seal = part(421.0)?;
    let used = worst(meter, prior, seal, &mut LIVES.into_iter())?;
    // The weakest beliefs take the longest, and the emulator is slow.
    let worst = |policy| worst(meter, prior, policy, &mut LIVES.into_iter().take(2));
    hprintln!("part.instructions: {}", used.instructions);
    hprintln!("part.stack: {}", used.stack);
    let mut hardest = 0;
    for failure in [10.0, 50.0, 117.0, 1e4] {
        hardest = worst(part(failure)?)?.instructions.max(hardest);
    }
    hprintln!("part.hardest.instructions: {}", hardest);
    let used = worst(seal.with_downtime(Downtime::new(2.0, 53.0, 0.5)?))?;
    hprintln!("part.downtime.instructions: {}", used.instructions);
    let used = worst(seal.with_discount(Discount::new(0.08, 6000.0)?))?;
    hprintln!("part.discount.instructions: {}", used.instructions);
    Ok(())
}

/// For the repaired unit that `count` measures.
#[inline(never)]
fn discounts(meter: &Meter) -> Result<(), Error> {
    let discounted = policy()?.with_discount(Discount::new(0.08, 1.0)?);
    let maintained = discounted.with_maintenance(Maintenance::new(2.0, 1.0, 8)?);
    for (name, policy) in [
        ("discount", discounted),
        ("discount.maintenance", maintained),
    ] {
        let used = worst(meter, prior(1.0, 3.0)?, policy, &mut events().take(2))?;
        hprintln!("{}.instructions: {}", name, used.instructions);
    }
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
    let (mut advisor, mut worst) = (Advisor::<f32, 32>::new(prior, policy)?, Use::default());
    for event in events {
        worst = worst.max(meter.measure(|| {
            advisor.record(event)?;
            advisor.advice()
        }));
    }
    Ok(worst)
}
