//! Prints the instructions of the longest step of `Advisor::advice_in_steps`, with 32 cells.
//!
//! The policies are chosen to make each of the planner's loops long. This program is apart from
//! `count`, where a second size of advisor would change what is inlined.
#![no_std]
#![no_main]

#[path = "../meter.rs"]
#[expect(dead_code, reason = "the stack is not measured here")]
mod meter;

use cortex_m::peripheral::SYST;
use cortex_m_semihosting::hprintln;
use wearout_core::{
    Advisor, Costs, Discount, Downtime, Error, Event, Extension, Maintenance, Policy, Prior,
    Warranty,
};

use meter::Meter;

#[cortex_m_rt::entry]
fn main() -> ! {
    let meter = Meter::take();
    let longest = longest_of_all(&meter).expect("an answer");
    hprintln!("step.instructions: {}", longest);
    meter::finish()
}

fn longest_of_all(meter: &Meter) -> Result<u32, Error> {
    let plain = Policy::new(Costs::new(50.0, 5.0)?.with_repair_per_age(1.0)?);
    let warranty = Warranty::minimal_repair(0.01)?;
    let extended = warranty.with_extension(Extension::up_to(255, 0.01, 0.1)?);
    let (downtime, discount) = (Downtime::new(0.05, 0.04, 0.3)?, Discount::new(0.08, 1.0)?);
    let maintained = |restoration, periods| {
        let maintenance = Maintenance::new(2.0, restoration, periods)?;
        Ok::<_, Error>(plain.with_warranty(warranty).with_maintenance(maintenance))
    };
    let part = Policy::for_part(1.0, 10.0)?;
    let mut longest = 0;
    for policy in [
        Policy::new(Costs::new(50.0, 0.001)?).with_warranty(warranty),
        Policy::new(Costs::new(50.0, 1000.0)?).with_warranty(warranty),
        plain.with_warranty(extended),
        plain
            .with_warranty(Warranty::pro_rata_replacement(1.0, 0.3)?)
            .with_downtime(downtime),
        maintained(1.0, 255)?.with_max_age(0.011)?,
        maintained(0.8, 12)?.with_downtime(downtime),
        maintained(0.8, 2)?
            .with_downtime(downtime)
            .with_discount(discount),
        part.with_downtime(downtime),
        part.with_discount(discount),
    ] {
        longest = longest.max(longest_step(meter, &policy)?);
    }
    Ok(longest)
}

#[inline(never)]
fn longest_step(meter: &Meter, policy: &Policy<f32>) -> Result<u32, Error> {
    // The guess is so weak that the renewing warranty is close to endless.
    let mut advisor = Advisor::<f32, 32>::new(Prior::gamma_beta(1.0, 0.99, 1.0)?, *policy)?;
    advisor.record(Event::Age(0.02))?;
    let (mut longest, mut start) = (0, SYST::get_current());
    let mut lap = || {
        longest = longest.max(meter.instructions(start.wrapping_sub(SYST::get_current())));
        start = SYST::get_current();
    };
    advisor.advice_in_steps(&mut lap)?;
    lap();
    Ok(longest)
}
