//! The decision, on one lamp.

use embedded_hal::digital::{OutputPin, PinState};

/// How near the next maintenance or replacement is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Service {
    /// Nothing is due for a while. The lamp is off.
    #[default]
    NotDue,
    /// Time to plan for it. The lamp blinks.
    DueSoon,
    /// Its age has come, or there is no advice and a person is needed. The lamp stays on.
    Overdue,
}

/// A lamp that is off, blinks when service is due soon, and stays on when it is overdue.
#[derive(Debug)]
pub struct ServiceLamp<P> {
    pin: P,
    lit: PinState,
    blink: u32,
    /// Whether the lamp is on and since when. Unknown until the pin has been set.
    shown: Option<(bool, u32)>,
}

impl<P: OutputPin> ServiceLamp<P> {
    /// The level `lit` on `pin` lights the lamp. A blink is `blink` ticks on and as many off.
    pub const fn new(pin: P, lit: PinState, blink: u32) -> Self {
        Self {
            pin,
            lit,
            blink,
            shown: None,
        }
    }

    /// Sets the pin, if it has to change. Call it often enough for the blinking.
    ///
    /// # Errors
    ///
    /// The pin's own. The next call tries again.
    pub fn show(&mut self, service: Service, now: u32) -> Result<(), P::Error> {
        let on = match (service, self.shown) {
            (Service::NotDue, _) => false,
            (Service::DueSoon, Some((on, since))) => on != (now.wrapping_sub(since) >= self.blink),
            (Service::DueSoon | Service::Overdue, _) => true,
        };
        if self.shown.is_none_or(|(was_on, _)| was_on != on) {
            self.shown = None;
            self.pin.set_state(if on { self.lit } else { !self.lit })?;
            self.shown = Some((on, now));
        }
        Ok(())
    }
}
