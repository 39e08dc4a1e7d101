//! The firmware that the `snapshot` figures measure: an advisor with 32 cells, kept in two slots.

use core::hint::black_box;

use wearout_core::snapshot::{self, Error, PendingWrite, TwoSlots};
use wearout_core::{Advisor, Event, FailureFilter, Prior};

const SLOT: usize = snapshot::size_without_maintenance(32);

/// It stands for an EEPROM, and so is not on the stack that is measured.
pub type Memory = [[u8; SLOT]; 2];

type Asset<'a> = TwoSlots<&'a mut Advisor<f32, 32>, 32>;

/// Boots, and stores each event twice, with a checkpoint and an undo in between. It asks for advice
/// after each, and gives the last count of failures. The advisor and the buffer are on its stack.
#[inline(never)]
pub fn boot_and_run(memory: &mut Memory, events: &[Event<f32>]) -> Result<u32, Error> {
    // Taking it out of the `Result` would put a second copy on the stack.
    let mut advisor = new_advisor();
    let advisor = advisor.as_mut().map_err(|error| *error)?;
    let mut asset = TwoSlots::new(advisor, black_box(1));
    restore(memory, &mut asset)?;
    let mut failures = 0;
    for &event in events {
        store(memory, &mut asset, event)?;
        failures = advise(&asset)?;
    }
    Ok(failures)
}

#[inline(never)]
fn new_advisor() -> Result<Advisor<f32, 32>, wearout_core::Error> {
    let [age, failures, strength, run_in, hold_off] = black_box([1.0, 0.7, 2.1, 0.01, 0.001]);
    let filter = FailureFilter::NONE
        .with_run_in(run_in)?
        .with_hold_off(hold_off)?;
    let policy = crate::policy()?.with_failure_filter(filter);
    Advisor::new(Prior::gamma_beta(age, failures, strength)?, policy)
}

#[inline(never)]
fn advise(asset: &Asset<'_>) -> Result<u32, Error> {
    Ok(black_box(&asset.advisor()?.advice()?).failures())
}

#[inline(never)]
fn restore(memory: &Memory, asset: &mut Asset<'_>) -> Result<(), Error> {
    while let Some(slot) = asset.slot_to_restore() {
        let buffer = black_box(memory[slot.index()]);
        asset.restore(&buffer)?;
    }
    Ok(())
}

#[inline(never)]
fn store(memory: &mut Memory, asset: &mut Asset<'_>, event: Event<f32>) -> Result<(), Error> {
    // The buffer keeps the latest snapshot, so the checkpoint and the undo need no read.
    let mut buffer = [0; SLOT];
    write(memory, asset.record(event, &mut buffer)?);
    asset.run_to(event.age())?;
    write(memory, asset.checkpoint(&mut buffer)?);
    write(memory, asset.undo(&mut buffer)?);
    write(memory, asset.record(event, &mut buffer)?);
    Ok(())
}

#[inline(never)]
fn write(memory: &mut Memory, write: PendingWrite<'_>) {
    for (place, &byte) in memory[write.slot().index()].iter_mut().zip(write.bytes()) {
        *place = byte;
    }
    write.done();
}
