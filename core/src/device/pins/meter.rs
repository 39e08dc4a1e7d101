//! Running time, in whole ticks.

use embedded_hal::digital::{InputPin, PinState};

/// Counts the ticks during which an input says that the equipment runs.
///
/// The count is a 64-bit integer, so the last tick of the twentieth year counts as exactly as the
/// first. The time between two samples counts if the equipment ran at the earlier one.
#[derive(Debug)]
pub struct HourMeter<P> {
    pin: P,
    active: PinState,
    /// The time of the previous sample, if the equipment ran then.
    ran_at: Option<u32>,
    ticks: u64,
}

impl<P: InputPin> HourMeter<P> {
    /// `pin` is at the level `active` while the equipment runs.
    pub const fn new(pin: P, active: PinState) -> Self {
        Self {
            pin,
            active,
            ran_at: None,
            ticks: 0,
        }
    }

    /// Reads the pin, and counts the time since the previous sample.
    ///
    /// # Errors
    ///
    /// The pin's own. The sample is then left out, and the next one covers its time.
    pub fn sample(&mut self, now: u32) -> Result<(), P::Error> {
        let running = super::is_at(&mut self.pin, self.active)?;
        let elapsed = self.ran_at.map_or(0, |then| now.wrapping_sub(then));
        self.ticks = self.ticks.saturating_add(elapsed.into());
        self.ran_at = running.then_some(now);
        Ok(())
    }

    /// The running time since [`new`](Self::new).
    pub fn ticks(&self) -> u64 {
        self.ticks
    }
}
