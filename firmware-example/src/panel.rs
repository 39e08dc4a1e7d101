//! The fault input, the hour meter and the lamp, sampled 100 times a second by a timer interrupt.

use core::cell::RefCell;

use critical_section::Mutex;
use embedded_hal::digital::PinState;
use nrf51_hal::gpio::{Input, Output, Pin, PullUp, PushPull};
use nrf51_hal::pac::{Interrupt, NVIC, TIMER0, interrupt};
use wearout_core::pins::{FaultInput, HourMeter, Panel, Reading, Service, ServiceLamp};

/// TIMER0 counts 16 MHz / 2⁹, and wraps after 38 hours.
pub const SECOND: u32 = 31_250;

/// A contact that closes to ground.
type Contact = Pin<Input<PullUp>>;
type Lamp = Pin<Output<PushPull>>;
type Shared = (TIMER0, Panel<Contact, Contact, Lamp>);

static SHARED: Mutex<RefCell<Option<Shared>>> = Mutex::new(RefCell::new(None));

pub fn start(timer: TIMER0, fault: Contact, running: Contact, lamp: Lamp) {
    let panel = Panel::new(
        FaultInput::new(fault, PinState::Low, SECOND / 20),
        HourMeter::new(running, PinState::Low),
        ServiceLamp::new(lamp, PinState::High, SECOND / 2),
    );
    timer.bitmode.write(|w| w.bitmode()._32bit());
    timer.intenset.write(|w| w.compare0().set());
    // SAFETY: 9 is the largest prescaler, and 1 triggers a task.
    unsafe {
        timer.prescaler.write(|w| w.bits(9));
        timer.tasks_start.write(|w| w.bits(1));
    }
    critical_section::with(|cs| SHARED.replace(cs, Some((timer, panel))));
    // SAFETY: no critical section here relies on masking this interrupt.
    unsafe { NVIC::unmask(Interrupt::TIMER0) };
    NVIC::pend(Interrupt::TIMER0);
}

pub fn reading() -> Reading {
    with(|(_, panel)| panel.reading())
}

pub fn show(service: Service) {
    with(|(_, panel)| panel.show(service));
}

fn with<T: Default>(task: impl FnOnce(&mut Shared) -> T) -> T {
    critical_section::with(|cs| {
        SHARED
            .borrow_ref_mut(cs)
            .as_mut()
            .map(task)
            .unwrap_or_default()
    })
}

#[interrupt]
fn TIMER0() {
    with(|(timer, panel)| {
        // Time is read from the counter, not counted in interrupts, so an erase loses none.
        // SAFETY: 1 triggers a task.
        timer.tasks_capture[1].write(|w| unsafe { w.bits(1) });
        let now = timer.cc[1].read().bits();
        // SAFETY: a compare register takes any value.
        timer.cc[0].write(|w| unsafe { w.bits(now.wrapping_add(SECOND / 100)) });
        timer.events_compare[0].reset();
        // This chip's pins cannot fail.
        let _ = panel.sample(now);
    });
}
