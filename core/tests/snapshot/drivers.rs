//! The code of the docs on simulated chips, with the power cut at every byte.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use wearout_core::Event::{self, Age, Failure, Replacement};
use wearout_core::snapshot::TwoSlots;
use wearout_core::{Costs, Policy};

use crate::chips::{AsyncFlash, I2cEeprom};
use crate::guide::eeprom::{Asset, Eeprom};
use crate::guide::flash;
use crate::{HISTORY, Pump, filtered, maintained, plain, pump};

/// Four assets, which need not share a policy.
fn policies() -> [Policy<f32>; 4] {
    let dear = Policy::new(Costs::new(50_000.0, 700.0).unwrap());
    [plain(), filtered(), dear, filtered()]
}

fn boot(bus: &mut I2cEeprom) -> [Asset; 4] {
    bus.cells.budget = usize::MAX;
    std::array::from_fn(|number| {
        let mut asset = TwoSlots::new(pump(policies()[number], &[]), number as u64);
        Eeprom { bus, number }.restore(&mut asset).unwrap();
        asset
    })
}

fn advisors(assets: &[Asset; 4]) -> [Pump; 4] {
    assets
        .each_ref()
        .map(|asset| asset.advisor().unwrap().clone())
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn four_assets_share_one_eeprom_and_a_cut_disturbs_none() {
    let events = [
        (0, Failure(870.0)),
        (3, Failure(5.0)),
        (1, Failure(400.0)),
        (2, Age(100.0)),
        (1, Failure(400.5)),
        (1, Replacement(2000.0)),
        (3, Failure(1530.0)),
    ];
    let mut bus = I2cEeprom::blank();
    let mut wanted = policies().map(|policy| pump(policy, &[]));
    for (number, event) in events {
        let before = wanted.clone();
        wanted[number].record(event).unwrap();
        let attempts = (0..1000).map(|budget| {
            let mut bus = bus.clone();
            let mut assets = boot(&mut bus);
            bus.cells.budget = budget;
            let outcome = Eeprom {
                bus: &mut bus,
                number,
            }
            .record(&mut assets[number], event);
            let found = advisors(&boot(&mut bus));
            assert!(
                found == wanted || (outcome.is_err() && found == before),
                "{budget}"
            );
            outcome.ok().map(|()| (budget, bus))
        });
        let (cuts, finished) = attempts.flatten().next().unwrap();
        assert!(cuts > 300);
        bus = finished;
    }
}

#[test]
fn a_mistyped_event_is_taken_back_from_the_eeprom_after_checkpoints() {
    let mut bus = I2cEeprom::blank();
    let [_, mut asset, ..] = boot(&mut bus);
    let mut eeprom = Eeprom {
        bus: &mut bus,
        number: 1,
    };
    eeprom.record(&mut asset, Failure(870.0)).unwrap();
    eeprom.record(&mut asset, Failure(9100.0)).unwrap();
    for age in [9101.0, 9102.0, 9103.0] {
        asset.run_to(age).unwrap();
        eeprom.checkpoint(&mut asset).unwrap();
    }
    let [_, mut asset, ..] = boot(&mut bus);
    assert_eq!(asset.advisor().unwrap().evidence().unit().age(), 9103.0);
    let mut eeprom = Eeprom {
        bus: &mut bus,
        number: 1,
    };
    eeprom.undo(&mut asset).unwrap();
    eeprom.record(&mut asset, Failure(910.0)).unwrap();
    assert_eq!(
        advisors(&boot(&mut bus))[1],
        pump(filtered(), &[Failure(870.0), Failure(910.0)])
    );
}

/// Runs `future` to its end, or drops it after it has waited `patience` times.
fn run<T>(future: impl Future<Output = T>, patience: usize) -> Option<T> {
    let mut future = pin!(future);
    (0..=patience).find_map(|_| {
        match future
            .as_mut()
            .poll(&mut Context::from_waker(Waker::noop()))
        {
            Poll::Ready(value) => Some(value),
            Poll::Pending => None,
        }
    })
}

fn boot_async(chip: &mut AsyncFlash) -> Asset {
    chip.0.budget = usize::MAX;
    let mut asset = TwoSlots::new(pump(maintained(), &[]), 1);
    run(flash::restore(chip, &mut asset), 3).unwrap().unwrap();
    asset
}

fn record_async(chip: &mut AsyncFlash, asset: &mut Asset, event: Event<f32>) -> bool {
    run(flash::record(chip, asset, event), 2).unwrap().is_ok()
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn async_flash_survives_a_cut_at_every_byte_of_an_erase_and_a_write() {
    let mut chip = AsyncFlash::blank();
    for (index, &event) in HISTORY[..5].iter().enumerate() {
        let [before, after] = [index, index + 1].map(|count| pump(maintained(), &HISTORY[..count]));
        for budget in 0..1024 + 768 {
            let mut chip = chip.clone();
            let mut asset = boot_async(&mut chip);
            chip.0.budget = budget;
            assert!(!record_async(&mut chip, &mut asset, event));
            let found = boot_async(&mut chip);
            assert!(
                [&before, &after].contains(&found.advisor().unwrap()),
                "{budget}"
            );
        }
        let mut asset = boot_async(&mut chip);
        assert!(record_async(&mut chip, &mut asset, event));
        assert_eq!(boot_async(&mut chip).advisor().unwrap(), &after);
    }
}

#[test]
fn a_cancelled_async_write_is_made_good_by_the_next() {
    for patience in 0..2 {
        let mut chip = AsyncFlash::blank();
        let mut asset = boot_async(&mut chip);
        assert!(record_async(&mut chip, &mut asset, HISTORY[0]));
        assert!(run(flash::record(&mut chip, &mut asset, HISTORY[1]), patience).is_none());
        assert!(record_async(&mut chip, &mut asset, HISTORY[2]));
        assert_eq!(
            boot_async(&mut chip).advisor().unwrap(),
            &pump(maintained(), &HISTORY[..3])
        );
    }
}
