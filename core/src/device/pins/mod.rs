//! A fault input, an hour meter and a service lamp, over the `embedded-hal` digital traits.
//!
//! Time comes from the caller, as the value `now` of any free-running counter that wraps at 2³².
//! Sample at least once between wraps, and several times within the debounce time. A sample takes
//! a few integer operations, so it can run in a timer interrupt and miss nothing while the main
//! loop computes.

mod fault;
mod lamp;
mod meter;
mod panel;

use embedded_hal::digital::{InputPin, PinState};

pub use fault::FaultInput;
pub use lamp::{Service, ServiceLamp};
pub use meter::HourMeter;
pub use panel::{Panel, Reading};

fn is_at<P: InputPin>(pin: &mut P, level: PinState) -> Result<bool, P::Error> {
    Ok(PinState::from(pin.is_high()?) == level)
}
