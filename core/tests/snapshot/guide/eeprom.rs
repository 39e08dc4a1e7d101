//! One asset or several in an I²C EEPROM. `docs/snapshots.md` shows this code.

use embedded_hal::i2c::{I2c, Operation};
use wearout_core::snapshot::{self, PendingWrite, Slot, TwoSlots};
use wearout_core::{Advisor, Event};

pub(crate) type Asset = TwoSlots<Advisor<f32, 32>, 32>;

/// A multiple of the page, so that no page belongs to two slots.
const SLOT: usize = snapshot::size_without_maintenance(32);
/// A 24C32 has 4 KiB in pages of 32 bytes, which is room for five assets.
const PAGE: usize = 32;
const CHIP: u8 = 0x50;

#[derive(Debug, PartialEq)]
pub(crate) enum Problem<E> {
    Bus(E),
    Snapshot(snapshot::Error),
}

impl<E> From<snapshot::Error> for Problem<E> {
    fn from(error: snapshot::Error) -> Self {
        Self::Snapshot(error)
    }
}

/// The two slots of asset number `number`.
pub(crate) struct Eeprom<'a, I> {
    pub(crate) bus: &'a mut I,
    pub(crate) number: usize,
}

impl<I: I2c> Eeprom<'_, I> {
    pub(crate) fn restore(&mut self, asset: &mut Asset) -> Result<(), Problem<I::Error>> {
        while let Some(slot) = asset.slot_to_restore() {
            asset.restore(&self.read(slot)?)?;
        }
        Ok(())
    }

    pub(crate) fn record(
        &mut self,
        asset: &mut Asset,
        event: Event<f32>,
    ) -> Result<(), Problem<I::Error>> {
        self.write(asset.record(event, &mut [0; SLOT])?)
    }

    pub(crate) fn checkpoint(&mut self, asset: &mut Asset) -> Result<(), Problem<I::Error>> {
        let mut buffer = self.read(asset.current_slot())?;
        self.write(asset.checkpoint(&mut buffer)?)
    }

    pub(crate) fn undo(&mut self, asset: &mut Asset) -> Result<(), Problem<I::Error>> {
        let mut buffer = self.read(asset.current_slot())?;
        self.write(asset.undo(&mut buffer)?)
    }

    fn address(&self, slot: Slot, offset: usize) -> [u8; 2] {
        (((2 * self.number + slot.index()) * SLOT + offset) as u16).to_be_bytes()
    }

    fn read(&mut self, slot: Slot) -> Result<[u8; SLOT], Problem<I::Error>> {
        let (address, mut buffer) = (self.address(slot, 0), [0; SLOT]);
        self.bus
            .write_read(CHIP, &address, &mut buffer)
            .map_err(Problem::Bus)?;
        Ok(buffer)
    }

    fn write(&mut self, write: PendingWrite<'_>) -> Result<(), Problem<I::Error>> {
        for (index, page) in write.bytes().chunks(PAGE).enumerate() {
            let address = self.address(write.slot(), index * PAGE);
            let parts = &mut [Operation::Write(&address), Operation::Write(page)];
            self.bus.transaction(CHIP, parts).map_err(Problem::Bus)?;
            // The chip does not answer until it has programmed the page.
            if !(0..1000).any(|_| self.bus.write(CHIP, &address).is_ok()) {
                self.bus.write(CHIP, &address).map_err(Problem::Bus)?;
            }
        }
        write.done();
        Ok(())
    }
}
