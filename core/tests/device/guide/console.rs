use core::fmt::{self, Write};
use embedded_storage::nor_flash::NorFlash;
use wearout_core::console::{Console, Outcome};
use wearout_core::controller::Controller;

fn on_byte(
    byte: u8,
    console: &mut Console<32>,
    controller: &mut Controller<impl NorFlash, 32>,
    uart: &mut impl Write,
    reboot: fn() -> !,
) -> fmt::Result {
    if console.feed(byte, controller, uart)? == Outcome::Reset {
        // Afterwards, reply with `console.write_status(controller, uart)`.
        reboot();
    }
    Ok(())
}
