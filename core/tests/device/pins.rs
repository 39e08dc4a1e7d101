//! The pins, against embedded-hal-mock.

use embedded_hal::digital::PinState;
use embedded_hal_mock::eh1::MockError;
use embedded_hal_mock::eh1::digital::{Mock, State, Transaction};
use wearout_core::pins::{FaultInput, HourMeter, Panel, Reading, Service, ServiceLamp};

/// A pin that goes through `levels`: `#` is high, `_` low and `!` an error.
fn pin(levels: &str, transaction: fn(State) -> Transaction) -> Mock {
    let each = levels.chars().map(|level| match level {
        '#' => transaction(State::High),
        '_' => transaction(State::Low),
        _ => transaction(State::High).with_error(MockError::Io(std::io::ErrorKind::Other)),
    });
    Mock::new(&each.collect::<Vec<_>>())
}

/// The samples, 10 ticks apart from `start`, at which a fault counts after 30 ticks of debounce.
fn faults(levels: &str, active: PinState, start: u32) -> Vec<u32> {
    let mut mock = pin(levels, Transaction::get);
    let mut input = FaultInput::new(mock.clone(), active, 30);
    let counted: Vec<_> = (0..levels.len() as u32)
        .filter(|sample| {
            input
                .sample(start.wrapping_add(10 * sample))
                .unwrap_or(false)
        })
        .collect();
    assert_eq!(input.faults() as usize, counted.len());
    mock.done();
    counted
}

#[test]
fn a_fault_counts_once_however_it_bounces() {
    for start in [0, u32::MAX - 95] {
        assert_eq!(
            faults("____#_##_######_#__#####____####", PinState::High, start),
            [12, 31]
        );
    }
    assert_eq!(faults("####_#__#______#_##_____", PinState::Low, 0), [12]);
}

#[test]
fn glitches_and_a_fault_present_at_start_up_do_not_count() {
    assert_eq!(faults("____###_###_###_", PinState::High, 0), [0_u32; 0]);
    assert_eq!(faults("########___#####____####", PinState::High, 0), [23]);
}

#[test]
fn a_failed_read_is_left_out() {
    assert_eq!(faults("____#!!#!###", PinState::High, 0), [7]);
}

#[test]
fn the_meter_counts_only_running_time_and_survives_the_wrap() {
    let mut mock = pin("_##!__#_", Transaction::get);
    let mut meter = HourMeter::new(mock.clone(), PinState::High);
    let mut ticks = Vec::new();
    for now in [0, 100, 103, 110, 120, 500, u32::MAX - 1, 5] {
        assert_eq!(meter.sample(now).is_err(), now == 110);
        ticks.push(meter.ticks());
    }
    assert_eq!(ticks, [0, 0, 3, 3, 20, 20, 20, 27]);
    mock.done();
}

#[test]
fn the_meter_counts_single_ticks_after_twenty_years() {
    const DAY: u32 = 31_250 * 86_400;
    let mut mock = pin(&"#".repeat(7307), Transaction::get);
    let mut meter = HourMeter::new(mock.clone(), PinState::High);
    (0..=7305_u32).for_each(|day| meter.sample(day.wrapping_mul(DAY)).unwrap());
    meter.sample(7305_u32.wrapping_mul(DAY) + 1).unwrap();
    assert_eq!(meter.ticks(), 7305 * u64::from(DAY) + 1);
    mock.done();
}

#[test]
fn the_lamp_is_off_blinks_or_stays_on() {
    use Service::{DueSoon, NotDue, Overdue};
    let mut mock = pin("", Transaction::set);
    let mut lamp = ServiceLamp::new(mock.clone(), PinState::Low, 50);
    let start = u32::MAX - 120;
    let steps = [
        (NotDue, 0, "#"),
        (NotDue, 90, ""),
        (DueSoon, 100, "_"),
        (DueSoon, 149, ""),
        (DueSoon, 150, "#"),
        (DueSoon, 200, "_"),
        (Overdue, 300, ""),
        (Overdue, 900, ""),
        (NotDue, 901, "#"),
    ];
    for (service, time, level) in steps {
        let state = if level == "#" {
            State::High
        } else {
            State::Low
        };
        mock.update_expectations(&vec![Transaction::set(state); level.len()]);
        lamp.show(service, start.wrapping_add(time)).unwrap();
    }
    mock.done();
}

#[test]
fn a_panel_serves_every_pin_even_if_one_fails() {
    let mut pins = [
        pin("_!#", Transaction::get),
        pin("###", Transaction::get),
        pin("_!#", Transaction::set),
    ];
    let mut panel = Panel::new(
        FaultInput::new(pins[0].clone(), PinState::High, 0),
        HourMeter::new(pins[1].clone(), PinState::High),
        ServiceLamp::new(pins[2].clone(), PinState::High, 50),
    );
    panel.sample(0).unwrap();
    panel.show(Service::Overdue);
    assert!(panel.sample(10).is_err());
    panel.sample(25).unwrap();
    assert_eq!(panel.reading(), Reading::new(25, 1));
    pins.iter_mut().for_each(Mock::done);
}
