//! The UART, at 115,200 baud, 8N1, with RTS and CTS.
//!
//! An interrupt moves bytes to a queue while the main loop computes. During an erase no interrupt
//! runs, and the UART's own 6 bytes last half a millisecond, but the UART holds the sender off with
//! RTS by itself. So it does when the queue is full, because the interrupt then stops reading.

use core::cell::RefCell;
use core::fmt;

use critical_section::Mutex;
use heapless::Deque;
use nrf51_hal::gpio::{Input, Output, Pin, PullDown, PullUp, PushPull};
use nrf51_hal::pac::{Interrupt, NVIC, UART0, interrupt, uart0};

static RECEIVED: Mutex<RefCell<Deque<Received, 256>>> = Mutex::new(RefCell::new(Deque::new()));

pub enum Received {
    Byte(u8),
    /// Bytes were lost or garbled here.
    Lost,
}

pub struct Pins {
    pub txd: Pin<Output<PushPull>>,
    pub rxd: Pin<Input<PullUp>>,
    pub rts: Pin<Output<PushPull>>,
    /// Pulled to "clear", so the UART also works with nothing connected here.
    pub cts: Pin<Input<PullDown>>,
}

pub struct Serial(UART0);

impl Serial {
    pub fn new(uart: UART0, pins: Pins) -> Self {
        // SAFETY: each value is the number of a pin that `pins` owned, or a task's trigger.
        unsafe {
            uart.pseltxd.write(|w| w.bits(pins.txd.psel_bits()));
            uart.pselrxd.write(|w| w.bits(pins.rxd.psel_bits()));
            uart.pselrts.write(|w| w.bits(pins.rts.psel_bits()));
            uart.pselcts.write(|w| w.bits(pins.cts.psel_bits()));
            uart.baudrate.write(|w| w.baudrate().baud115200());
            uart.config.write(|w| w.hwfc().enabled());
            uart.enable.write(|w| w.enable().enabled());
            uart.tasks_starttx.write(|w| w.bits(1));
            uart.tasks_startrx.write(|w| w.bits(1));
        }
        uart.intenset.write(|w| w.rxdrdy().set());
        // SAFETY: no critical section here relies on masking this interrupt.
        unsafe { NVIC::unmask(Interrupt::UART0) };
        Self(uart)
    }

    pub fn read(&mut self) -> Option<Received> {
        let received = critical_section::with(|cs| RECEIVED.borrow_ref_mut(cs).pop_front());
        self.0.intenset.write(|w| w.rxdrdy().set());
        received
    }
}

impl fmt::Write for Serial {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        /// A few seconds. A receiver that holds CTS for longer loses the rest of its reply.
        const PATIENCE: u32 = 10_000_000;
        for byte in text.bytes() {
            self.0.events_txdrdy.reset();
            // SAFETY: TXD takes any byte.
            self.0.txd.write(|w| unsafe { w.bits(byte.into()) });
            (0..PATIENCE)
                .find(|_| self.0.events_txdrdy.read().bits() != 0)
                .ok_or(fmt::Error)?;
        }
        Ok(())
    }
}

#[interrupt]
fn UART0() {
    // SAFETY: only this handler touches the receiver's events and data.
    let uart = unsafe { &*UART0::ptr() };
    critical_section::with(|cs| {
        let mut queue = RECEIVED.borrow_ref_mut(cs);
        if queue.is_full() {
            uart.intenclr.write(|w| w.rxdrdy().clear());
        } else if let Some(byte) = take(uart) {
            let _ = queue.push_back(checked(uart, byte));
        }
    });
}

fn take(uart: &uart0::RegisterBlock) -> Option<u8> {
    (uart.events_rxdrdy.read().bits() != 0).then(|| {
        // Reading RXD brings up the next byte and its event, so the event is cleared first.
        uart.events_rxdrdy.reset();
        uart.rxd.read().bits() as u8
    })
}

/// After an overrun or a framing error, any byte still in the UART may belong to the spoiled line.
/// They all become one loss, so that `failure 1200` can never arrive as `failure 120`.
fn checked(uart: &uart0::RegisterBlock, byte: u8) -> Received {
    const FIFO: usize = 6;
    let errors = uart.errorsrc.read().bits();
    if errors == 0 {
        return Received::Byte(byte);
    }
    // SAFETY: writing a 1 clears that error.
    uart.errorsrc.write(|w| unsafe { w.bits(errors) });
    for _ in 0..FIFO {
        take(uart);
    }
    Received::Lost
}
