//! The code of `docs/integration.md`, on mock hardware and with dirty events.

use std::cell::Cell;
use std::convert::Infallible;

use embedded_hal::digital::{ErrorType, InputPin, OutputPin};

use crate::flash::Flash;
use crate::rig::Nrf;

#[test]
fn the_guide_shows_the_code_that_runs_here() {
    let guide = include_str!("../../../docs/integration.md");
    for code in [
        include_str!("guide/storage.rs"),
        include_str!("guide/pins.rs"),
        include_str!("guide/totals.rs"),
        include_str!("guide/console.rs"),
    ] {
        assert!(guide.contains(&format!("```rust\n{code}```")), "{code}");
    }
}

mod storage {
    include!("guide/storage.rs");

    /// Starts the guide's firmware.
    pub(super) fn boot(flash: &super::Flash<4, 1024>, main_loop: impl FnOnce(&mut super::Nrf)) {
        run(flash.clone(), 0..32_768, 1, main_loop).unwrap();
    }

    #[test]
    fn an_update_brings_its_run_in_and_hold_off_to_an_existing_history() {
        let flash = super::Flash::blank(32);
        let prior = Prior::gamma_beta(2000.0, 3.0, 2.0).unwrap();
        let plain = Settings::of(&prior, &Policy::new(Costs::new(9000.0, 1200.0).unwrap()));
        let mut earlier = super::Nrf::open(flash.clone(), 0..32_768, &plain, 1).unwrap();
        for age in [0.001, 870.0, 870.1, 1530.0] {
            earlier.record(wearout_core::Event::Failure(age)).unwrap();
        }
        boot(&flash, |controller| {
            assert_eq!(controller.evidence().failures(), 2);
        });
    }
}

/// A pin whose level the test holds. High is `true`.
struct Pin<'a>(&'a Cell<bool>);

impl ErrorType for Pin<'_> {
    type Error = Infallible;
}

impl InputPin for Pin<'_> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.0.get())
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.0.get())
    }
}

impl OutputPin for Pin<'_> {
    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0.set(true);
        Ok(())
    }

    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0.set(false);
        Ok(())
    }
}

mod pins {
    include!("guide/pins.rs");

    use super::storage::boot;
    use super::{Cell, Flash, Nrf, Pin};

    const WEAR: [f64; 8] = [
        870.0, 1530.0, 2100.0, 2500.0, 2800.0, 3000.0, 3200.0, 3400.0,
    ];

    /// Runs for `hours` with a trip at each of `trips`. Gives the lamp at the end, and the problems.
    fn operate(controller: &mut Nrf, trips: &[f64], hours: f64) -> (bool, Vec<Error>) {
        let [fault, running, lamp] = [true, true, false].map(Cell::new);
        let ms = |hours: f64| (hours * 3.6e6) as u64;
        let ticks = (0..ms(hours)).step_by(ms(10.0) as usize);
        let mut samples: Vec<_> = ticks.map(|at| (at + 1000, true)).collect();
        for &trip in trips {
            let edges = [(0, true), (60, true), (100, false), (160, false)];
            samples.extend(edges.map(|(after, level)| (ms(trip) + after, level)));
            samples.extend([(ms(trip) + 200, true), (ms(trip) + 260, true)]);
        }
        samples.extend([(ms(hours) + 1000, true), (ms(hours) + 1001, true)]);
        samples.sort_unstable();
        let clock = samples.into_iter().map(|(at, level)| {
            fault.set(level);
            // The unit starts after a second, so a trip at 0 hours comes at age 0.
            running.set(at < 1000);
            at as u32
        });
        let (pins, mut problems) = ((Pin(&fault), Pin(&running), Pin(&lamp)), Vec::new());
        watch(controller, pins, clock, |problem| problems.push(problem));
        (lamp.get(), problems)
    }

    #[test]
    fn trips_at_commissioning_and_bursts_of_retries_change_no_advice() {
        let burst = (1..10).map(|retry| 2100.0 + f64::from(retry) / 600.0);
        let dirty: Vec<_> = [0.0, 0.0006].into_iter().chain(WEAR).chain(burst).collect();
        let mut due_ages = Vec::new();
        for trips in [&WEAR[..], &dirty] {
            boot(&Flash::blank(32), |controller| {
                assert_eq!(operate(controller, trips, 3410.0), (true, Vec::new()));
                let advice = controller.advice().unwrap();
                assert_eq!(advice.failures(), 8);
                due_ages.push(advice.due_age().unwrap());
            });
        }
        assert_eq!(due_ages[0], due_ages[1]);
    }

    #[test]
    fn the_lamp_holds_until_a_person_has_been_there() {
        for replaced in [true, false] {
            let flash = Flash::blank(32);
            boot(&flash, |controller| {
                drop(operate(controller, &WEAR, 3410.0))
            });
            boot(&flash, |controller| {
                assert!(operate(controller, &[], 9000.0).0);
                assert!(!controller.advice().unwrap().is_due_within(100.0));
                serviced(controller, replaced).unwrap();
                assert!(!operate(controller, &[], 10.0).0);
            });
        }
    }

    #[test]
    fn a_maintenance_is_recorded_where_the_policy_has_one() {
        let mut controller: Nrf = crate::rig::open(&Flash::blank(32));
        // This policy has no run-in, so the first trip is refused, and the loop goes on.
        let refused = Error::Advisor(wearout_core::Error::DeadOnArrival);
        assert_eq!(operate(&mut controller, &[0.0, 870.0], 900.0).1, [refused]);
        serviced(&mut controller, false).unwrap();
        let evidence = controller.evidence();
        assert_eq!(evidence.failures(), 1);
        assert_eq!(evidence.unit().last_maintenance(), Some(controller.age()));
    }

    #[test]
    fn locked_flash_lights_the_lamp() {
        boot(&Flash::holding(vec![0x5A; 32_768]), |controller| {
            let (lit, problems) = operate(controller, &[], 10.0);
            assert!(lit && matches!(problems[..], [Error::Locked(_), ..]));
        });
    }
}

mod totals {
    include!("guide/totals.rs");

    #[test]
    fn a_drive_is_counted_once_across_boots() {
        let flash = super::Flash::blank(32);
        for totals in [(5000, 12), (5870, 13), (5870, 13), (65_535, 13), (6000, 13)] {
            super::storage::boot(&flash, |controller| {
                let mut monitor = MONITOR;
                assert_eq!(on_poll(totals, &mut monitor, controller), Service::NotDue);
            });
        }
        super::storage::boot(&flash, |controller| {
            assert_eq!(controller.age(), 1000.0);
            assert_eq!(controller.evidence().failures(), 1);
        });
    }
}

mod console {
    include!("guide/console.rs");

    #[test]
    fn a_mistyped_failure_is_taken_back() {
        super::storage::boot(&super::Flash::blank(32), |controller| {
            let (mut console, mut uart) = (Console::new(), String::new());
            for &byte in b"failure 9100\nundo\nfailure 910\n" {
                on_byte(byte, &mut console, controller, &mut uart, || panic!()).unwrap();
            }
            assert!(uart.contains("\nok sequence=3 age=910 "), "{uart}");
        });
    }
}
