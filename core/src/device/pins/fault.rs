//! One failure per fault, however the contact bounces.

use embedded_hal::digital::{InputPin, PinState};

/// A debounced input that is active while the equipment has a fault.
///
/// A fault counts once, when the input has been active for the debounce time. The next can count
/// after the input has been clear for as long. A fault that is present at start-up does not count,
/// or every reboot during a repair would log it again.
#[derive(Debug)]
pub struct FaultInput<P> {
    pin: P,
    active: PinState,
    debounce: u32,
    faulted: bool,
    /// Since when every sample has contradicted `faulted`.
    changing_since: Option<u32>,
    faults: u32,
}

impl<P: InputPin> FaultInput<P> {
    /// `pin` is at the level `active` during a fault. `debounce` is in ticks.
    pub const fn new(pin: P, active: PinState, debounce: u32) -> Self {
        Self {
            pin,
            active,
            debounce,
            faulted: true,
            changing_since: None,
            faults: 0,
        }
    }

    /// Reads the pin, and says whether a new fault has just counted.
    ///
    /// # Errors
    ///
    /// The pin's own. The sample is then left out.
    pub fn sample(&mut self, now: u32) -> Result<bool, P::Error> {
        if super::is_at(&mut self.pin, self.active)? == self.faulted {
            self.changing_since = None;
            return Ok(false);
        }
        if now.wrapping_sub(*self.changing_since.get_or_insert(now)) < self.debounce {
            return Ok(false);
        }
        self.changing_since = None;
        self.faulted = !self.faulted;
        self.faults = self.faults.wrapping_add(self.faulted.into());
        Ok(self.faulted)
    }

    /// The faults counted since [`new`](Self::new). The count wraps.
    pub fn faults(&self) -> u32 {
        self.faults
    }
}
