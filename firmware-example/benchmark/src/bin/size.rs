//! A program to be linked and measured, never run. `PARTS` says how much of the core it uses.
//!
//! Its panic handler calls a function that does not exist, and it has no allocator. So it links
//! only if the optimiser has proved that nothing in it can panic, and nothing allocates.
#![no_std]
#![no_main]

#[cfg(feature = "planted-allocation")]
extern crate alloc;

use core::hint::black_box;

use wearout_benchmark::{Advisor, policy, prior, snapshots, update};
use wearout_core::{
    Belief, Discount, Downtime, Error, Event, Maintenance, Planner, Policy, Real, Settings, Value,
    Warranty, Weibull, bisect, golden_section,
};

const PARTS: &str = match option_env!("PARTS") {
    Some(parts) => parts,
    None => "all",
};

#[cortex_m_rt::entry]
fn main() -> ! {
    loop {
        let _ =
            black_box(match PARTS {
                "none" => Ok(()),
                "update" => run(Ok),
                "maintenance" => run(|policy| {
                    Ok(policy.with_maintenance(Maintenance::new(any(), any(), any())?))
                }),
                "renewing" => run(|policy| {
                    Ok(policy.with_warranty(Warranty::pro_rata_replacement(any(), any())?))
                }),
                "downtime" => {
                    run(|policy| Ok(policy.with_downtime(Downtime::new(any(), any(), any())?)))
                }
                "part" => run(|_| Policy::for_part(any(), any())),
                "discount" => run(|policy| Ok(policy.with_discount(Discount::new(any(), any())?))),
                "snapshot" => {
                    _ = black_box(snapshots::boot_and_run(unknown(), any()));
                    Ok(())
                }
                "all" => everything::<f32>(),
                _ => everything::<f64>(),
            });
        #[cfg(feature = "planted-panic")]
        black_box([1, 2, 3][any::<usize>()]);
        #[cfg(feature = "planted-allocation")]
        black_box(alloc::boxed::Box::new(1));
    }
}

/// A value that the optimiser knows nothing about.
fn unknown<T>() -> &'static mut T {
    // SAFETY: this program is never run.
    unsafe { &mut *black_box(core::ptr::dangling_mut()) }
}

fn any<T: Copy + 'static>() -> T {
    *unknown()
}

/// Builds an advisor for the example with one more part, and updates it.
fn run(add: impl Fn(Policy<f32>) -> Result<Policy<f32>, Error>) -> Result<(), Error> {
    let mut advisor = Advisor::new(prior(any(), any())?, add(policy()?)?)?;
    loop {
        black_box(update(&mut advisor, any())?);
    }
}

/// Calls every function that computes, on any configuration.
fn everything<F: Real>() -> Result<(), Error> {
    let settings: &mut Settings<F> = unknown();
    settings.set(any(), any::<Value<'_, F>>())?;
    let (prior, policy) = (settings.prior()?, settings.policy()?);
    black_box(Settings::of(&prior, &policy));
    let mut advisor = wearout_core::Advisor::<F, 32>::new(prior, policy)?;
    advisor.merge(&advisor.evidence().convert()?)?;
    let mut advisor =
        wearout_core::Advisor::with_evidence(prior, policy, black_box(advisor.evidence().clone()))?;
    advisor.record(any::<Event<F>>())?;
    black_box((advisor.advice()?, advisor.forecast(any())?));
    advisor
        .evidence()
        .likelihood(any())?
        .for_each(|cell| _ = black_box(cell));

    let belief = Belief::new(&prior, advisor.evidence())?;
    let cells = belief
        .cells()
        .map(|cell| (cell.probability(), cell.expected_failures()));
    let belief = Belief::<F, 32>::from_cells(any(), any(), any(), cells)?;
    let curve = |age| black_box(age);
    let planner = Planner::new(&belief, &policy)?;
    for planner in [planner.clone().with_repair_cost(&curve), planner] {
        black_box((
            planner.best()?,
            planner.evaluate(unknown())?,
            planner.extension_break_even(any())?,
        ));
    }
    let process = Weibull::<F>::new(any(), any())?;
    black_box((
        process.hazard(any())?,
        process.survival(any())?,
        belief.expected_failures(any())?,
        belief.failure_probability(any())?,
    ));
    black_box((
        bisect(curve, any(), any(), any())?,
        golden_section(curve, any(), any(), any())?,
    ));
    Ok(())
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "Rust" {
        safe fn a_panic_is_reachable() -> !;
    }
    a_panic_is_reachable()
}
