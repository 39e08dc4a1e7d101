//! An asset in the first two pages of a NOR flash with an async driver. `docs/snapshots.md` shows
//! this code.

use embedded_storage_async::nor_flash::NorFlash;
use wearout_core::Event;
use wearout_core::snapshot::{self, Slot};

use super::eeprom::{Asset, Problem};

const SLOT: usize = snapshot::size_with_maintenance(32);

fn address<S: NorFlash>(slot: Slot) -> u32 {
    (slot.index() * SLOT.next_multiple_of(S::ERASE_SIZE)) as u32
}

pub(crate) async fn restore<S: NorFlash>(
    flash: &mut S,
    asset: &mut Asset,
) -> Result<(), Problem<S::Error>> {
    let mut buffer = [0; SLOT];
    while let Some(slot) = asset.slot_to_restore() {
        let start = address::<S>(slot);
        flash.read(start, &mut buffer).await.map_err(Problem::Bus)?;
        asset.restore(&buffer)?;
    }
    Ok(())
}

pub(crate) async fn record<S: NorFlash>(
    flash: &mut S,
    asset: &mut Asset,
    event: Event<f32>,
) -> Result<(), Problem<S::Error>> {
    let mut buffer = [0xFF; SLOT];
    let write = asset.record(event, &mut buffer)?;
    let start = address::<S>(write.slot());
    let end = start + address::<S>(Slot::Second);
    flash.erase(start, end).await.map_err(Problem::Bus)?;
    let bytes = write.whole_buffer();
    flash.write(start, bytes).await.map_err(Problem::Bus)?;
    write.done();
    Ok(())
}
