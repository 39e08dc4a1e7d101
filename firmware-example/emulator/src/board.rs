//! The emulated board as seen from outside: its flash, its stack and its pins.

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use object::{Object, ObjectSymbol};

use crate::log::Showing;
use crate::qemu::Qemu;

const NVMC_CONFIG: u64 = 0x4001_E504;
const NVMC_ERASEPAGE: u64 = 0x4001_E508;
const PAGE: usize = 1024;
const GPIO_OUT: u64 = 0x5000_0504;
/// What cortex-m-rt fills the stack with at each start.
const PAINT: u8 = 0xCC;

// As in the firmware's `main`.
pub const FAULT_PIN: u8 = 17;
pub const RUNNING_PIN: u8 = 3;
const LAMP_PIN: u8 = 2;

pub struct Board {
    pub qemu: Qemu,
    storage: Range<u64>,
    stack: Range<u64>,
}

impl Board {
    pub fn new(elf: &[u8], showing: Showing) -> Result<Self> {
        let file = object::File::parse(elf)?;
        let address = |name| {
            let symbol = file.symbol_by_name(name);
            symbol
                .map(|symbol| symbol.address())
                .with_context(|| format!("no symbol {name}"))
        };
        Ok(Self {
            storage: address("_storage_start")?..address("_storage_end")?,
            stack: address("_stack_end")?..address("_stack_start")?,
            qemu: Qemu::launch(elf, showing)?,
        })
    }

    pub fn storage_size(&self) -> u64 {
        self.storage.end - self.storage.start
    }

    pub fn read_storage(&mut self) -> Result<Vec<u8>> {
        self.qemu.read(self.storage.start, self.storage_size())
    }

    /// Programs the pages through the flash controller, as a debug probe would. QEMU's own loader
    /// would put the image back at every reset.
    pub fn program_storage(&mut self, image: &[u8]) -> Result<()> {
        let (read_only, write, erase) = (0_u32, 1_u32, 2_u32);
        for (page, address) in image.chunks(PAGE).zip(self.storage.clone().step_by(PAGE)) {
            self.qemu.write(NVMC_CONFIG, &erase.to_le_bytes())?;
            self.qemu
                .write(NVMC_ERASEPAGE, &u32::try_from(address)?.to_le_bytes())?;
            self.qemu.write(NVMC_CONFIG, &write.to_le_bytes())?;
            self.qemu.write(address, page)?;
        }
        self.qemu.write(NVMC_CONFIG, &read_only.to_le_bytes())?;
        ensure!(
            self.read_storage()? == image,
            "QEMU's flash did not take the image"
        );
        Ok(())
    }

    /// The most stack in use since the chip last started.
    pub fn stack_used(&mut self) -> Result<usize> {
        let stack = self
            .qemu
            .read(self.stack.start, self.stack.end - self.stack.start)?;
        Ok(stack.iter().skip_while(|&&byte| byte == PAINT).count())
    }

    /// Closes or opens a contact to ground.
    pub fn set_contact(&mut self, pin: u8, closed: bool) -> Result<()> {
        let level = u8::from(!closed);
        self.qemu
            .request(&format!(
                "set_irq_in /machine/nrf51 unnamed-gpio-in {pin} {level}"
            ))
            .map(drop)
    }

    pub fn lamp_is_lit(&mut self) -> Result<bool> {
        Ok(self
            .qemu
            .read(GPIO_OUT, 4)?
            .first()
            .is_some_and(|pins| pins >> LAMP_PIN & 1 == 1))
    }
}
